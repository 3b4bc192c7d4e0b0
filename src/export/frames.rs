//! Encodes a folder with a PNG for each output frame, all of one size, and a JSON of their timing.

use std::path::Path;

use glam::UVec2;

use super::budget::Budget;
use super::clip::Clip;
use super::encode::Files;
use super::json::{Document, PageFile};
use super::names::{FRAMES_MANIFEST, frame_path};
use super::page::{self, Page};
use super::{Export, sheet_frames};
use crate::{Rect, Result, Warning};

pub(super) fn encode(
    export: &Export,
    clips: &[Clip],
    view: Rect,
    folder: &Path,
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Files> {
    let sheet = sheet_frames::collect(export, clips, view, false, budget)?;
    let alone = |frame: &sheet_frames::SheetFrame| Page::alone(&sheet.images[frame.image]);
    let pages: Vec<_> = sheet.frames.iter().flatten().map(alone).collect();
    let pngs = page::encode(export, &pages, budget, warnings)?;
    let paths: Vec<_> = (0..pages.len())
        .map(|frame| frame_path(folder, frame, pages.len()))
        .collect();

    let files = (paths.iter().zip(&pages)).map(|(path, page)| PageFile::new(path, page.size()));
    let places = Vec::from_iter((0..pages.len()).map(|page| (page, UVec2::ZERO)));
    let mut document = Document::new(clips, &sheet, (view, export.zoom), files.collect(), &places);
    for (frame, page) in document.frames.iter_mut().zip(&document.meta.pages) {
        frame.filename.clone_from(&page.image);
    }
    let timing = (folder.join(FRAMES_MANIFEST), document.to_bytes());
    Ok(paths.into_iter().zip(pngs).chain([timing]).collect())
}
