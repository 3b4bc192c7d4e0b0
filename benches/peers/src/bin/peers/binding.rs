//! The SDL2 version of the calls that differ between SDL2 and SDL3.

pub use sdl2 as sdl;
pub use sdl2::pixels::PixelFormatEnum as Format;
pub use sdl2::rect::FRect;
use sdl2::render::{BlendMode, Canvas, Texture};
use sdl2::surface::Surface;

/// The screen's format, whose bytes are blue, green, red and one unused.
pub const SCREEN: Format = Format::RGB888;
pub const SPRITE: Format = Format::ARGB8888;
pub const INDEXED: Format = Format::Index8;

pub fn set_up(texture: &mut Texture<'_>, is_additive: bool) {
    texture.set_blend_mode(if is_additive {
        BlendMode::ADD
    } else {
        BlendMode::BLEND
    });
}

pub fn set_blend(surface: &mut Surface<'_>, is_additive: bool) {
    let mode = if is_additive {
        BlendMode::ADD
    } else {
        BlendMode::BLEND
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
        .copy_ex_f(texture, None, to, degrees, None, false, false)
        .unwrap();
}
