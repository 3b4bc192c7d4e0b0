//! Converts an item's pixels to a node's coordinates.

use godot::prelude::*;
use retrocel::Rect;

/// The flip and offset that a node applies to its picture after the player has drawn it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Placement {
    pub is_upside_down: bool,
    pub offset: Vector2,
}

impl Placement {
    pub fn transform(self) -> Transform2D {
        let down = if self.is_upside_down {
            Vector2::UP
        } else {
            Vector2::DOWN
        };
        Transform2D::from_cols(Vector2::RIGHT, down, self.offset)
    }

    pub fn rect(self, rect: Rect) -> Rect2 {
        let target = self.target(rect2(rect));
        Rect2::new(target.position, target.size.abs())
    }

    /// Returns the rectangle to draw into, where a negative height tells Godot to flip the texture.
    pub fn target(
        self,
        Rect2 {
            mut position,
            mut size,
        }: Rect2,
    ) -> Rect2 {
        if self.is_upside_down {
            (position.y, size.y) = (-position.y - size.y, -size.y);
        }
        Rect2::new(position + self.offset, size)
    }
}

pub fn rect2(rect: Rect) -> Rect2 {
    let ([x, y], [width, height]) = (rect.min().as_vec2().into(), rect.size().as_vec2().into());
    Rect2::from_components(x, y, width, height)
}
