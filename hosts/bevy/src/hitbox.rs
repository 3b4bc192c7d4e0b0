//! Hitboxes in Bevy's world.

use bevy::prelude::*;
use retrocel::{ActorIndex, Hitbox};

/// A box that a game tests for hits, in Bevy's world space.
///
/// [`RetrocelSprite::hitboxes`](crate::RetrocelSprite::hitboxes) returns these boxes.
#[derive(Clone, Copy, Debug)]
pub struct WorldHitbox {
    rect: Rect,
    local: Hitbox,
}

impl WorldHitbox {
    pub(crate) fn new(local: Hitbox, transform: &GlobalTransform) -> Self {
        let Rect { min, max } = with_y_up(local.rect());
        let corners = [min, min.with_x(max.x), min.with_y(max.y), max]
            .map(|corner| transform.transform_point(corner.extend(0.0)).truncate());
        let first = Rect::from_corners(corners[0], corners[0]);
        let rect = match local.rect().is_empty() {
            // Rotation must not give an empty hitbox an area.
            true => first,
            false => (corners.iter()).fold(first, |rect, &corner| rect.union_point(corner)),
        };
        Self { rect, local }
    }

    /// Returns the hitbox's rectangle in the world. The rectangle stays axis-aligned, so it grows
    /// to contain a rotated hitbox.
    pub fn rect(&self) -> Rect {
        self.rect
    }

    /// Returns whether two hitboxes share an area. Boxes that only touch do not overlap.
    pub fn overlaps(&self, other: &Self) -> bool {
        !self.rect.intersect(other.rect).is_empty()
    }

    /// Returns the actor that the hitbox belongs to, which is 0 except for the weapon in a swing.
    pub fn actor(&self) -> ActorIndex {
        self.local.actor()
    }

    /// Returns whether the hitbox deals damage, or `None` if the file does not say.
    pub fn deals_damage(&self) -> Option<bool> {
        self.local.deals_damage()
    }

    /// Returns whether the hitbox takes damage, or `None` if the file does not say.
    pub fn takes_damage(&self) -> Option<bool> {
        self.local.takes_damage()
    }
}

/// Converts one of the library's rectangles, where y runs down, to an entity's own space.
pub(crate) fn with_y_up(rect: retrocel::Rect) -> Rect {
    let (min, max) = (rect.min().as_vec2(), rect.max().as_vec2());
    Rect::new(min.x, -max.y, max.x, -min.y)
}
