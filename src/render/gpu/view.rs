//! The transform from the world to the render target.

use glam::{IVec2, Mat4, UVec2, Vec2, Vec3};

use crate::geometry::Rect;
use crate::render::Camera;

/// The `View` struct of `shaders/parts.wgsl`, as 32-bit words.
pub(super) type ViewUniform = [u32; 24];

/// The mapping from the world to the viewport of the host's render pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    to_clip: Mat4,
    visible: Rect,
    origin: IVec2,
}

impl View {
    /// Creates the view of `camera` on a viewport of this size in pixels. It gives the same picture
    /// as the CPU renderer.
    pub fn new(camera: Camera, width: u32, height: u32) -> Self {
        let size = UVec2::new(width, height).max(UVec2::ONE);
        let scale = Vec2::new(2.0, -2.0) * camera.zoom() as f32 / size.as_vec2();
        let to_clip =
            Mat4::from_translation(Vec3::new(-1.0, 1.0, 0.0)) * Mat4::from_scale(scale.extend(1.0));
        let visible = camera.visible(size);
        Self {
            to_clip,
            visible,
            origin: visible.min(),
        }
    }

    /// Creates a view from the host's own camera: any matrix that maps world pixels, at z = 0, to
    /// clip space. World pixels stay crisp under fractional zoom, rotation and perspective.
    pub fn projected(world_to_clip: Mat4) -> Self {
        Self {
            to_clip: world_to_clip,
            visible: Rect::between(IVec2::MIN, IVec2::MAX),
            origin: IVec2::ZERO,
        }
    }

    pub(super) fn uniform(&self, is_linear: bool) -> ViewUniform {
        let corners = [self.visible.min(), self.visible.max(), self.origin];
        let mut words = [0; 24];
        words[..16].copy_from_slice(&self.to_clip.to_cols_array().map(f32::to_bits));
        words[16..22].copy_from_slice(
            corners
                .map(|pair| pair.as_uvec2().to_array())
                .as_flattened(),
        );
        words[22] = is_linear.into();
        words
    }
}
