//! `.aseprite` and `.ase` files.
//!
//! `aseprite-loader` parses the header and the chunks, borrowing their bytes. Walking the file,
//! unpacking and blending are done here, so that each is checked against the limits first.

mod flatten;
mod layers;
mod parse;
mod user_data;

use super::sprite::{Sprite, Timing};
use crate::asset::{Asset, AssetBuilder};
use crate::error::Result;
use crate::options::Options;
use crate::source::Source;
use crate::time::Ticks;

/// Returns whether the file has Aseprite's magic number.
///
/// The number is only two bytes, so one more sign is required: the right file size in the header,
/// the first frame's magic number, or, in a file too short for that, a valid colour depth.
pub(super) fn has_signature(file: &Source) -> Result<bool> {
    if !file.peek(0, 6)?.ends_with(&[0xE0, 0xA5]) || file.len() < 6 {
        return Ok(false);
    }
    let head = file.peek(0, 134)?;
    let has_size = u32::try_from(file.len()).is_ok_and(|len| head.starts_with(&len.to_le_bytes()));
    Ok(has_size
        || match head.get(132..134) {
            Some(magic) => magic == parse::FRAME_MAGIC,
            None => matches!(head.get(12..14), Some([8 | 16 | 32, 0])),
        })
}

pub(super) fn load(file: &Source, options: &Options) -> Result<Asset> {
    options.limits.check_item("the file", file.len())?;
    let bytes = file.read_all()?;
    let mut document = parse::document(&bytes, &options.limits)?;
    let milliseconds = document.frames.iter().map(|it| it.milliseconds.into());
    let exact = document.user_data.timing(milliseconds.clone());
    let timing = exact.unwrap_or_else(|| Timing::of_milliseconds(milliseconds));
    for (tag, data) in document.tags.iter_mut().zip(&document.tag_data) {
        let frames = data
            .number("lead-in")
            .filter(|&it: &u32| it <= tag.to - tag.from);
        let lead_in = timing.durations.iter().skip(tag.from as usize);
        let lead_in = lead_in.take(frames.unwrap_or(0) as usize);
        (tag.id, tag.loop_tick) = (data.number("id"), Ticks(lead_in.map(|it| it.0).sum()));
    }
    let mut builder = AssetBuilder::new(timing.rate, options.access(), false);
    let pictures = flatten::pictures(&document, &options.limits, &mut builder)?;
    let sprite = Sprite {
        durations: &timing.durations,
        tags: &document.tags,
        slices: &super::slices::Slices::new(document.slices),
    };
    sprite.hydrate(builder, &pictures)
}
