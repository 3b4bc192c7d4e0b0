//! Encodes APNGs and GIFs, as one file or as a folder with a file for each animation.

use std::path::Path;

use super::budget::Budget;
use super::clip::Clip;
use super::encode::Files;
use super::indexed::no_shared_palette;
use super::merged::MergedFrames;
use super::names::animation_path;
use super::{Export, Format, apng, gif};
use crate::{Result, Warning};

pub(super) fn encode(
    export: &Export,
    clips: &[Clip],
    path: &Path,
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Files> {
    let file = |clip: &Clip| {
        // Each clip gets its own view, so that its file is the same as if it were exported alone.
        let view = export.view_of(std::slice::from_ref(clip))?;
        let merged = MergedFrames::new(export, clip, view, budget)?;
        let bytes = match export.format {
            Format::Gif => gif::encode(&merged, budget, warnings)?,
            _ => {
                let lacks_palette = export.is_indexed && merged.palette.is_none();
                warnings.extend(lacks_palette.then(no_shared_palette));
                apng::encode(&merged, budget)?
            }
        };
        budget.spend_bytes(bytes.len())?;
        Ok(match export.has_file_per_animation() {
            true => (animation_path(path, clip, export.format), bytes),
            false => (path.to_owned(), bytes),
        })
    };
    clips.iter().map(file).collect()
}
