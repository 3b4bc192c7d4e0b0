//! Encodes one picture as a PNG.

use std::io::Write;

use glam::UVec2;

use super::SOFTWARE;
use super::indexed::SharedPalette;
use crate::{Error, ErrorKind, Picture, Result};

/// Encodes `picture` as an 8-bit RGBA PNG, and returns the file's bytes.
///
/// # Errors
/// Fails if the picture is larger than a PNG can be.
pub fn png(picture: &Picture) -> Result<Vec<u8>> {
    encode(picture.size(), None, picture.rgba())
}

/// Encodes a PNG. `pixels` holds indices if there is a palette, and RGBA otherwise.
pub(super) fn encode(
    size: UVec2,
    palette: Option<&SharedPalette>,
    pixels: &[u8],
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = encoder(&mut bytes, size, palette)?
        .write_header()
        .map_err(encoding_error)?;
    writer.write_image_data(pixels).map_err(encoding_error)?;
    writer.finish().map_err(encoding_error)?;
    Ok(bytes)
}

pub(super) fn encoder<W: Write>(
    to: W,
    size: UVec2,
    palette: Option<&SharedPalette>,
) -> Result<png::Encoder<'static, W>> {
    let mut encoder = png::Encoder::new(to, size.x, size.y);
    match palette {
        Some(palette) => palette.configure(&mut encoder),
        None => encoder.set_color(png::ColorType::Rgba),
    }
    // Art with few colours repeats exactly, and filters would only hide that from the compressor.
    encoder.set_filter(png::Filter::NoFilter);
    encoder
        .add_text_chunk("Software".into(), SOFTWARE.into())
        .map_err(encoding_error)?;
    Ok(encoder)
}

pub(super) fn encoding_error(error: png::EncodingError) -> Error {
    let problem = format_args!("the picture cannot be stored as a PNG: {error}");
    Error::new(ErrorKind::Limit, problem)
}
