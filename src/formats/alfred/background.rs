//! A full-screen background, which is stored in eight strips.

use crate::error::{Result, Warning};

const SCREEN_PIXELS: usize = 640 * 400;
pub(super) const STRIP_PIXELS: usize = 0x8000;
const STRIPS: usize = SCREEN_PIXELS.div_ceil(STRIP_PIXELS);
/// The most bytes that a packed background can take: a pair for every pixel of every strip, plus
/// the end marks.
pub(super) const MAX_PACKED_BYTES: u64 = (STRIPS * (2 * STRIP_PIXELS + 4)) as u64;

/// Joins the strips into one screen of pixels. `strip` is called with each strip's number and pixel
/// count, and returns the strip's name and pixels.
pub(super) fn join_strips(
    mut strip: impl FnMut(usize, usize) -> Result<(String, Vec<u8>)>,
    mut warn: impl FnMut(Warning),
) -> Result<Vec<u8>> {
    let mut pixels = Vec::with_capacity(SCREEN_PIXELS);
    for number in 0..STRIPS {
        let wanted = STRIP_PIXELS.min(SCREEN_PIXELS - pixels.len());
        let (name, mut strip) = strip(number, wanted)?;
        if strip.len() < wanted {
            warn(Warning::guessed(format_args!(
                "{name} holds {} of its {wanted} pixels, so its last colour fills the rest",
                strip.len()
            )));
        }
        strip.resize(wanted, strip.last().copied().unwrap_or(0));
        pixels.append(&mut strip);
    }
    Ok(pixels)
}
