//! Encodes a sprite sheet: its output frames on as many pages as they need, and the JSON that
//! locates them.

use std::path::{Path, PathBuf};

use super::budget::Budget;
use super::clip::Clip;
use super::encode::Files;
use super::json::{Document, PageFile};
use super::layout::{Arrangement, Layout, arrange};
use super::names::page_path;
use super::page::{self, Page};
use super::{Engine, Export, sheet_frames};
use crate::message::{Hint, message};
use crate::{Rect, Result, Warning};

/// Returns the pages, then the JSON at `path`, then whatever else the engine needs.
pub(super) fn encode(
    export: &Export,
    clips: &[Clip],
    view: Rect,
    path: &Path,
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Files> {
    let json = export.json_path(path);
    let trims = export.trims
        && export.layout == Layout::Packed
        && export.engine.is_none_or(Engine::reads_trim);
    let sheet = sheet_frames::collect(export, clips, view, trims, budget)?;
    let Arrangement { pages, places } = arrange(export, clips, &sheet, warnings)?;
    let paths: Vec<_> = (0..pages.len())
        .map(|page| page_path(&json, page, "png"))
        .collect();
    let pngs = page::encode(export, &pages, budget, warnings)?;
    if pages.len() > 1 && export.engine.is_none() {
        warnings.push(Warning::guessed(message!(
            format_args!(
                "the sheet has {} pages, of which an Aseprite importer reads only the first; ",
                pages.len()
            ),
            Hint::option("for"),
            " writes one that an engine reads whole"
        )));
    }

    let file = |(page, path): (&Page<'_>, &PathBuf)| PageFile::new(path, page.size());
    let files = pages.iter().zip(&paths).map(file).collect();
    let document = Document::new(clips, &sheet, (view, export.zoom), files, &places);
    let documents = match export.engine {
        Some(engine) => engine.files(document, &json),
        None => vec![(json, document.to_bytes())],
    };
    Ok(paths.into_iter().zip(pngs).chain(documents).collect())
}
