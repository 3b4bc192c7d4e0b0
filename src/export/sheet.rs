//! A sprite sheet: each different picture once, trimmed and packed onto as many pages as it takes.

use std::path::{Path, PathBuf};

use glam::UVec2;

use super::aseprite::{Document, PageFile};
use super::budget::{Budget, too_large};
use super::clip::Clip;
use super::encode::Files;
use super::names::page_path;
use super::pack::paginate;
use super::pages::{self, Page};
use super::takes::{self, Print};
use super::{Engine, Export};
use crate::message::{Hint, message};
use crate::{Error, ErrorKind, Rect, Result, Warning};

/// Phones draw textures of this side, and one such page is 64 MiB to hold.
const SAFE_SIDE: u32 = 4096;

/// The pages, then the JSON at `path`, then whatever else the engine needs.
pub(super) fn encode(
    export: &Export,
    clips: &[Clip],
    view: Rect,
    path: &Path,
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Files> {
    let json = export.json_path(path);
    let trims = export.trims && export.engine.is_none_or(Engine::reads_trim);
    let takes = takes::cut(export, clips, view, trims, budget)?;
    let pages = packed(export, &takes.prints)?;
    let paths: Vec<_> = (0..pages.len())
        .map(|page| page_path(&json, page, "png"))
        .collect();
    let pngs = pages::encode(export, &pages, budget, warnings)?;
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
    let places = (0..)
        .zip(&pages)
        .flat_map(|(number, page)| page.0.iter().map(move |&(_, corner)| (number, corner)));
    let places: Vec<_> = places.collect();
    let files = pages.iter().zip(&paths).map(file).collect();
    let document = Document::new(clips, &takes, (view, export.zoom), files, |_, print| {
        places[print]
    });
    let documents = match export.engine {
        Some(engine) => engine.files(document, &json),
        None => vec![(json, document.to_bytes())],
    };
    Ok(paths.into_iter().zip(pngs).chain(documents).collect())
}

/// The prints keep their order, so an animation lies on as few pages as it can.
fn packed<'a>(export: &Export, prints: &'a [Print<'a>]) -> Result<Vec<Page<'a>>> {
    let sizes: Vec<_> = prints.iter().map(Print::size).collect();
    let (limit, longest) = (
        export.limits.side,
        sizes
            .iter()
            .fold(UVec2::ONE, |a, &b| a.max(b))
            .max_element(),
    );
    let (lone_side, side) = match export.page_size {
        Some(side) if side < longest => {
            let problem = format_args!(
                "a frame has a side of {longest} pixels, and does not fit a page of {side}"
            );
            return Err(Error::new(ErrorKind::Argument, problem).remedy(message!(
                "give a larger ",
                Hint::option("page-size"),
                ", or a smaller ",
                Hint::option("view"),
                " or ",
                Hint::option("scale")
            )));
        }
        Some(side) => (side.min(limit), side.min(limit)),
        None => {
            let safe = SAFE_SIDE.max(longest).min(limit);
            (
                if export.engine.is_some_and(Engine::reads_pages) {
                    safe
                } else {
                    limit
                },
                safe,
            )
        }
    };
    let corners = paginate(&sizes, lone_side, side).ok_or_else(|| {
        too_large(format_args!(
            "needs a page past the limit of {limit} pixels for a side"
        ))
    })?;
    let mut prints = prints.iter();
    let page = |corners: Vec<UVec2>| {
        Page(
            corners
                .into_iter()
                .zip(&mut prints)
                .map(|(corner, print)| (print, corner))
                .collect(),
        )
    };
    Ok(corners.into_iter().map(page).collect())
}
