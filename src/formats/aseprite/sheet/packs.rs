//! Joins the JSONs of a sheet that was exported for PixiJS, which has one for each page.

use super::json::{Frame, MOST_ENTRIES};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::aseprite::invalid;

/// Returns whether this is the start of such a sheet's second or later JSON, with no whitespace.
/// It is no sheet by itself: the first has the pages and the tags.
pub(super) fn is_further_pack(head: &str) -> bool {
    head.starts_with("{\"meta\":{\"app\":\"retrocel\",\"image\":")
}

/// Holds the packs together to the frames that one JSON may have.
pub(super) fn check_count(frames: usize) -> Result<()> {
    if frames <= MOST_ENTRIES {
        return Ok(());
    }
    let problem = format_args!("its pages' frames are past the limit of {MOST_ENTRIES}");
    Err(Error::new(ErrorKind::Limit, problem))
}

/// Puts the frames of all the packs in the order that the tags count in, which ends their names.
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
