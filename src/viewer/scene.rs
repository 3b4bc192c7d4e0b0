//! What the panels hand to whichever painter draws the window.

use std::sync::Arc;

use egui::epaint::{
    ClippedPrimitive, PaintCallback, PaintCallbackInfo, Primitive, ViewportInPixels,
};
use glam::UVec2;

use crate::{Camera, DrawList};

/// Every texture of the panels stays within this, which any GPU that wgpu drives can hold.
pub const MAX_TEXTURE_SIDE: usize = 2048;

/// The stage's picture. It travels among egui's shapes, so it is painted in their order.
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

/// One whole picture of the window.
pub struct Frame {
    pub primitives: Vec<ClippedPrimitive>,
    pub size: UVec2,
    pub pixels_per_point: f32,
}

impl Frame {
    /// The scene that a primitive stands for, and the device pixels that it fills.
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

    /// The device pixels of a rectangle in points, cut to the window, as egui's GPU painter rounds them.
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
