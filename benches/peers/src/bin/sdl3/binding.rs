//! The SDL3 version of the calls that differ between SDL2 and SDL3.

pub use sdl3 as sdl;
pub use sdl3::pixels::PixelFormat as Format;
pub use sdl3::render::FRect;
use sdl3::render::{BlendMode, Canvas, ScaleMode, Texture};
use sdl3::surface::Surface;

/// The screen's format, whose bytes are blue, green, red and one unused.
pub const SCREEN: Format = Format::XRGB8888;
pub const SPRITE: Format = Format::ARGB8888;
pub const INDEXED: Format = Format::INDEX8;

pub fn set_up(texture: &mut Texture<'_>, is_additive: bool) {
    texture.set_blend_mode(if is_additive {
        BlendMode::Add
    } else {
        BlendMode::Blend
    });
    texture.set_scale_mode(ScaleMode::Nearest);
}

pub fn set_blend(surface: &mut Surface<'_>, is_additive: bool) {
    let mode = if is_additive {
        BlendMode::Add
    } else {
        BlendMode::Blend
    };
    surface.set_blend_mode(mode).unwrap();
}

pub fn copy_turned(
    canvas: &mut Canvas<Surface<'_>>,
    texture: &Texture<'_>,
    to: FRect,
    degrees: f64,
) {
    canvas
        .copy_ex(texture, None, to, degrees, None, false, false)
        .unwrap();
}
