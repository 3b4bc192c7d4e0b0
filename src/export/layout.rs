//! Decides on which page of a sheet each output frame lies, and where.

use glam::UVec2;

use super::budget::too_large;
use super::clip::Clip;
use super::pack::{Packer, previous_power_of_two};
use super::page::Page;
use super::sheet_frames::{SheetFrames, UniqueImage};
use super::{Engine, Export};
use crate::message::{Hint, message};
use crate::{Error, ErrorKind, Result, Warning};

/// A page side that phones can draw as a texture. One such page takes 64 MiB of memory.
const SAFE_SIDE: u32 = 4096;

/// How the output frames of a sheet are arranged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Each distinct picture is stored once, in as little room as possible.
    #[default]
    Packed,
    /// Each animation has a row of equal cells, and the origin is at the same place in every cell.
    Rows,
}

/// A page's number, and the top-left corner of an output frame on that page.
pub(super) type Place = (usize, UVec2);

pub(super) struct Arrangement<'a> {
    pub pages: Vec<Page<'a>>,
    /// The place of each output frame, in order.
    pub places: Vec<Place>,
}

/// The longest side that a page may have.
#[derive(Clone, Copy)]
pub(super) struct PageSides {
    /// The limit when everything fits on one page.
    pub alone: u32,
    pub among_several: u32,
}

pub(super) fn arrange<'a>(
    export: &Export,
    clips: &[Clip],
    sheet: &'a SheetFrames<'a>,
    warnings: &mut Vec<Warning>,
) -> Result<Arrangement<'a>> {
    let border = UVec2::splat(export.extrusion);
    let sizes = Vec::from_iter(sheet.images.iter().map(|it| it.size() + 2 * border));
    let longest = sizes.iter().map(|size| size.max_element()).max();
    let sides = page_sides(export, longest.unwrap_or(1))?;
    let frames = || sheet.frames.iter().flatten();
    let (images, places): (Vec<&UniqueImage<'_>>, _) = match export.layout {
        Layout::Packed => {
            // A gap of one pixel keeps texture filtering from bleeding one image into the next.
            let packer = Packer {
                gap: export.padding.unwrap_or(1),
                has_power_of_two_sides: export.has_power_of_two_sides,
            };
            let places = packer.paginate(&sizes, sides);
            let places = places.ok_or_else(|| past_the_limit(export))?;
            (sheet.images.iter().collect(), places)
        }
        Layout::Rows => {
            let grid = Grid {
                cell: sizes[0],
                gap: export.padding.unwrap_or(0),
            };
            let places = grid.places(&row_lengths(clips, sheet), sides, warnings);
            (frames().map(|it| &sheet.images[it.image]).collect(), places)
        }
    };
    let places = Vec::from_iter(places.into_iter().map(|(page, at)| (page, at + border)));
    let mut pages = Vec::new();
    for (&image, &(page, corner)) in images.iter().zip(&places) {
        pages.resize_with(pages.len().max(page + 1), || Page::empty(export));
        pages[page].images.push((image, corner));
    }
    let places = match export.layout {
        Layout::Packed => frames().map(|frame| places[frame.image]).collect(),
        Layout::Rows => places,
    };
    Ok(Arrangement { pages, places })
}

/// Returns the limits on a page's side. `longest` is the longest side of any output frame,
/// including its extrusion.
fn page_sides(export: &Export, longest: u32) -> Result<PageSides> {
    let allowed = |side: u32| match export.has_power_of_two_sides {
        true => previous_power_of_two(side.min(export.limits.side)),
        false => side.min(export.limits.side),
    };
    let largest = allowed(u32::MAX);
    let (alone, among_several) = match export.page_size.map(allowed) {
        _ if largest < longest => return Err(past_the_limit(export)),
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
        Some(side) => (side, side),
        None => {
            let needed = match export.has_power_of_two_sides {
                true => longest.next_power_of_two(),
                false => longest,
            };
            let safe = SAFE_SIDE.max(needed).min(largest);
            match export.engine.is_some_and(Engine::reads_pages) {
                true => (safe, safe),
                false => (largest, safe),
            }
        }
    };
    Ok(PageSides {
        alone,
        among_several,
    })
}

fn past_the_limit(export: &Export) -> Error {
    let limit = export.limits.side;
    too_large(format_args!(
        "needs a page past the limit of {limit} pixels for a side"
    ))
}

/// A row of cells, which wraps onto further lines if the page is too narrow.
struct Row {
    cells: u32,
    is_animation: bool,
}

/// Returns a row for each animation. The stored frames that are in no animation share the last row.
fn row_lengths(clips: &[Clip], sheet: &SheetFrames<'_>) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (clip, frames) in clips.iter().zip(&sheet.frames) {
        let (cells, is_animation) = (frames.len() as u32, clip.stored_frame.is_none());
        match rows.last_mut() {
            Some(last) if !last.is_animation && !is_animation => last.cells += cells,
            _ => rows.push(Row {
                cells,
                is_animation,
            }),
        }
    }
    rows
}

struct Grid {
    cell: UVec2,
    gap: u32,
}

impl Grid {
    /// Returns how many columns and lines fit on a page.
    fn capacity(&self, side: u32) -> UVec2 {
        UVec2::splat(side + self.gap) / (self.cell + self.gap)
    }

    fn places(&self, rows: &[Row], sides: PageSides, warnings: &mut Vec<Warning>) -> Vec<Place> {
        let lines = |row: &Row, capacity: UVec2| row.cells.div_ceil(capacity.x);
        let alone = self.capacity(sides.alone);
        let capacity = match rows.iter().map(|row| lines(row, alone)).sum::<u32>() <= alone.y {
            true => alone,
            false => self.capacity(sides.among_several),
        };
        if (rows.iter()).any(|row| row.is_animation && lines(row, capacity) > 1) {
            warnings.push(Warning::guessed(format_args!(
                "a page has room for {} cells in a row, so longer animations go on in the next row",
                capacity.x
            )));
        }
        let (mut places, mut first_line) = (Vec::new(), 0);
        for row in rows {
            // A row starts a new page if that keeps it in one piece.
            let (length, left) = (lines(row, capacity), capacity.y - first_line % capacity.y);
            if length > left && length <= capacity.y {
                first_line += left;
            }
            places.extend((0..row.cells).map(|cell| {
                let line = first_line + cell / capacity.x;
                let on_page = UVec2::new(cell % capacity.x, line % capacity.y);
                (
                    (line / capacity.y) as usize,
                    on_page * (self.cell + self.gap),
                )
            }));
            first_line += length;
        }
        places
    }
}
