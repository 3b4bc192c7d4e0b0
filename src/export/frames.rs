//! A folder with a PNG for each frame, all of one size, and their timing.

use std::path::Path;

use glam::UVec2;

use super::aseprite::{Document, PageFile};
use super::budget::Budget;
use super::clip::Clip;
use super::encode::Files;
use super::names::{FRAMES_MANIFEST, frame_path};
use super::pages::{self, Page};
use super::{Export, takes};
use crate::{Rect, Result, Warning};

pub(super) fn encode(
    export: &Export,
    clips: &[Clip],
    view: Rect,
    folder: &Path,
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Files> {
    let takes = takes::cut(export, clips, view, false, budget)?;
    let alone = |take: &takes::Take| Page(vec![(&takes.prints[take.print], UVec2::ZERO)]);
    let pages: Vec<_> = takes.frames.iter().flatten().map(alone).collect();
    let pngs = pages::encode(export, &pages, budget, warnings)?;
    let paths: Vec<_> = (0..pages.len())
        .map(|frame| frame_path(folder, frame, pages.len()))
        .collect();

    let files = (paths.iter().zip(&pages)).map(|(path, page)| PageFile::new(path, page.size()));
    let mut document = Document::new(
        clips,
        &takes,
        (view, export.zoom),
        files.collect(),
        |frame, _| (frame, UVec2::ZERO),
    );
    for (frame, page) in document.frames.iter_mut().zip(&document.meta.pages) {
        frame.filename.clone_from(&page.image);
    }
    let timing = (folder.join(FRAMES_MANIFEST), document.to_bytes());
    Ok(paths.into_iter().zip(pngs).chain([timing]).collect())
}
