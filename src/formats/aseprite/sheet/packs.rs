//! Joins the JSON files of a sheet that was exported for PixiJS, which has one, called a pack, for
//! each page.

use super::json::{Frame, MAX_ENTRIES};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::aseprite::invalid;

/// Returns whether `head`, which has no whitespace, starts the second or a later pack. Such a pack
/// is not a sheet by itself, since only the first lists the pages and the tags.
pub(super) fn is_further_pack(head: &str) -> bool {
    head.starts_with("{\"meta\":{\"app\":\"retrocel\",\"image\":")
}

/// Fails if the packs together have more frames than one JSON file may have.
pub(super) fn check_count(frames: usize) -> Result<()> {
    if frames <= MAX_ENTRIES {
        return Ok(());
    }
    let problem = format_args!("its pages' frames are past the limit of {MAX_ENTRIES}");
    Err(Error::new(ErrorKind::Limit, problem))
}

/// Sorts the frames of all the packs by the number that ends their names, which is the order that
/// tags count in.
pub(super) fn in_order(mut frames: Vec<Frame>) -> Result<Vec<Frame>> {
    let number = |frame: &Frame| frame.filename.rsplit('-').next()?.parse::<usize>().ok();
    frames.sort_by_cached_key(number);
    match (0..frames.len()).find(|&position| number(&frames[position]) != Some(position)) {
        Some(position) => Err(invalid(format_args!(
            "the JSONs of its pages do not have frame {position} once"
        ))),
        None => Ok(frames),
    }
}
