//! Shows a picture on a `Sprite3D`, so that the engine handles billboards, lights and shadows.

use std::rc::Rc;

use godot::prelude::*;

use super::playback::Drawable;
use crate::render::{ColorPicture, Filter};

pub struct Quad {
    pub node: Gd<Node3D>,
    child: Gd<Node3D>,
    shown: Option<Rc<ColorPicture>>,
}

impl Quad {
    pub fn new(node: Gd<Node3D>, child: Gd<Node3D>) -> Self {
        Self {
            node,
            child,
            shown: None,
        }
    }

    /// Updates the child's texture, unless the node is hidden.
    pub fn draw(&mut self, drawable: Drawable<'_>) {
        if !self.node.is_inside_tree() || !self.node.is_visible_in_tree() {
            return;
        }
        let is_smooth = self.child.get("texture_filter").booleanize();
        let filter = if is_smooth {
            Filter::Linear
        } else {
            Filter::Nearest
        };
        self.shown = drawable
            .gpu_asset
            .colored(drawable.player, filter, self.shown.take());
        let Some(shown) = &self.shown else {
            return self.child.set("texture", &Variant::nil());
        };
        // A `Sprite3D`'s offset is that of its lower-left corner, with y up.
        let rect = drawable.placement.rect(shown.rect);
        let corner = Vector2::new(rect.position.x, -rect.end().y);
        self.child.set("texture", &shown.texture.to_variant());
        self.child.set("offset", &corner.to_variant());
        self.child
            .set("flip_v", &drawable.placement.is_upside_down.to_variant());
    }

    /// Converts an offset in the picture's pixels to the node's own coordinates.
    pub fn to_node(&self, Vector2 { x, y }: Vector2) -> Vector3 {
        let step = match self.child.get("axis").to::<i32>() {
            0 => Vector3::new(0.0, -y, -x),
            1 => Vector3::new(x, 0.0, y),
            _ => Vector3::new(x, -y, 0.0),
        };
        step * self.child.get("pixel_size").to::<f32>()
    }
}
