//! The data that the panels pass to whichever painter draws the window.

use std::sync::Arc;

use egui::epaint::{
    ClippedPrimitive, PaintCallback, PaintCallbackInfo, Primitive, ViewportInPixels,
};
use glam::UVec2;

use crate::{Camera, DrawList};

/// The maximum side of any texture that the panels use. Every GPU that wgpu supports can hold this
/// size.
pub const MAX_TEXTURE_SIDE: usize = 2048;

/// The stage's picture. It is passed among egui's shapes, so that it is painted in order with them.
pub struct Scene {
    pub list: DrawList,
    pub camera: Camera,
}

impl Scene {
    pub fn into_shape(self, rect: egui::Rect) -> egui::Shape {
        let callback = Arc::new(self);
        PaintCallback { rect, callback }.into()
    }
}

/// One display frame: everything that is needed to paint the window.
pub struct Frame {
    pub primitives: Vec<ClippedPrimitive>,
    pub size: UVec2,
    pub pixels_per_point: f32,
}

impl Frame {
    /// Returns the scene that a primitive carries, if any, and the device pixels that it fills.
    pub fn scene_of<'a>(
        &self,
        primitive: &'a ClippedPrimitive,
    ) -> Option<(&'a Scene, ViewportInPixels)> {
        let Primitive::Callback(callback) = &primitive.primitive else {
            return None;
        };
        let pixels = self.pixels_of(callback.rect);
        let scene = callback.callback.downcast_ref()?;
        (pixels.width_px > 0 && pixels.height_px > 0).then_some((scene, pixels))
    }

    /// Converts a rectangle in points to device pixels, clipped to the window. It rounds as egui's
    /// GPU renderer does.
    pub fn pixels_of(&self, rect: egui::Rect) -> ViewportInPixels {
        let info = PaintCallbackInfo {
            viewport: rect,
            clip_rect: rect,
            pixels_per_point: self.pixels_per_point,
            screen_size_px: self.size.to_array(),
        };
        info.viewport_in_pixels()
    }
}
