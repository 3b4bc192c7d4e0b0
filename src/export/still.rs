//! One picture as a PNG.

use std::io::Write;

use glam::UVec2;

use super::SOFTWARE;
use super::own_indices::SharedPalette;
use crate::{Error, ErrorKind, Picture, Result};

/// The bytes of an 8-bit RGBA PNG file of `picture`.
///
/// # Errors
/// If the picture is larger than a PNG can be.
pub fn png(picture: &Picture) -> Result<Vec<u8>> {
    encode(picture.size(), None, picture.rgba())
}

/// `pixels` are indices if there is a palette, and else RGBA.
pub(super) fn encode(
    size: UVec2,
    palette: Option<&SharedPalette>,
    pixels: &[u8],
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = encoder(&mut bytes, size, palette)?
        .write_header()
        .map_err(refused)?;
    writer.write_image_data(pixels).map_err(refused)?;
    writer.finish().map_err(refused)?;
    Ok(bytes)
}

pub(super) fn encoder<W: Write>(
    to: W,
    size: UVec2,
    palette: Option<&SharedPalette>,
) -> Result<png::Encoder<'static, W>> {
    let mut encoder = png::Encoder::new(to, size.x, size.y);
    match palette {
        Some(palette) => palette.declare(&mut encoder),
        None => encoder.set_color(png::ColorType::Rgba),
    }
    // Art of few colours repeats exactly, and filters would only hide that from the compressor.
    encoder.set_filter(png::Filter::NoFilter);
    encoder
        .add_text_chunk("Software".into(), SOFTWARE.into())
        .map_err(refused)?;
    Ok(encoder)
}

pub(super) fn refused(error: png::EncodingError) -> Error {
    let problem = format_args!("the picture cannot be stored as a PNG: {error}");
    Error::new(ErrorKind::Limit, problem)
}
