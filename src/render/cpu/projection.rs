//! Maps rectangles of the world to the pixels of a canvas.

use fearless_simd::i32x4;
use fearless_simd::prelude::*;
use glam::{IVec2, UVec2};

use super::Canvas;
use crate::geometry::Rect;
use crate::render::Camera;

pub(super) struct Projection {
    /// The region of the world that the whole picture shows, down to the bottom of this strip.
    visible: Rect,
    zoom: i32,
    /// The offset of this strip within the whole picture, in pixels.
    skipped: IVec2,
    size: IVec2,
}

impl Projection {
    #[inline]
    pub(super) fn new(canvas: &Canvas<'_>, camera: Camera) -> Self {
        let skipped = UVec2::new(0, canvas.top());
        Self {
            visible: camera.visible(canvas.size() + skipped),
            // Any greater zoom looks the same on every canvas, and this one cannot overflow.
            zoom: camera.zoom().min(Canvas::MAX_SIDE) as i32,
            skipped: skipped.as_ivec2(),
            size: canvas.size().as_ivec2(),
        }
    }

    /// Computes [`Projection::area_of`] for both corners at once, in one vector.
    #[inline(always)]
    pub(super) fn area_in<S: Simd>(&self, simd: S, world: Rect) -> Rect {
        let both = |min: IVec2, max: IVec2| i32x4::load_array(simd, [min.x, min.y, max.x, max.y]);
        let (near, far) = (
            both(self.visible.min(), self.visible.min()),
            both(self.visible.max(), self.visible.max()),
        );
        let pixels = (both(world.min(), world.max()).max(near).min(far) - near) * self.zoom
            - both(self.skipped, self.skipped);
        let [left, top, right, bottom] = pixels.max(0).min(both(self.size, self.size)).to_array();
        Rect::ordered(IVec2::new(left, top), IVec2::new(right, bottom))
    }

    #[inline(always)]
    pub(super) fn area_of(&self, world: Rect) -> Rect {
        let (near, far) = (self.visible.min(), self.visible.max());
        let project = |point: IVec2| {
            let pixel = (point.max(near).min(far) - near) * self.zoom - self.skipped;
            pixel.max(IVec2::ZERO).min(self.size)
        };
        Rect::between(project(world.min()), project(world.max()))
    }
}
