//! Lays out the cells of a contact sheet on pages. Lengths are in pixels before the zoom.

use std::path::Path;

use glam::UVec2;

use super::text::{self, GLYPH_SIZE};
use super::{BACKDROP, ContactEntry, PICTURE_SIDE};
use crate::export::cel::Cel;
use crate::export::encode::Files;
use crate::export::names::contact_page_path;
use crate::export::{Export, still};
use crate::message::{Hint, message};
use crate::{Error, ErrorKind, Result, Rgba};

/// The default limit on a page's side. A page of this size can still be read when it fills a
/// screen.
const PAGE_SIDE: u32 = 2048;
const GAP: u32 = 4;
pub(super) const PAGE_COLOR: Rgba = [0x20, 0x22, 0x28, 0xFF];
pub(super) const NAME_COLOR: Rgba = [0xFF; 4];
pub(super) const LABEL_COLOR: Rgba = [0xB4, 0xBA, 0xC8, 0xFF];
const MAX_NAME_LINES: usize = 4;
const MAX_LABEL_LINES: usize = 2;
/// The height of the footer. The footer numbers the page, so that a page left over from a longer
/// sheet is not mistaken for part of this one.
const FOOTER: u32 = GLYPH_SIZE.y + GAP;

struct Cell<'a> {
    picture: Option<&'a Cel>,
    caption: Vec<(String, Rgba)>,
}

/// A row of cells, whose pictures are aligned and have their captions below.
struct Row<'a> {
    cells: &'a [Cell<'a>],
    picture_height: u32,
    height: u32,
}

pub(super) fn encode(export: &Export, entries: &[ContactEntry], path: &Path) -> Result<Files> {
    let zoom = export.zoom;
    let side = export.page_size.unwrap_or(PAGE_SIDE.saturating_mul(zoom));
    let side = side.min(export.limits.side) / zoom;
    let cells = Vec::from_iter(entries.iter().map(Cell::new));
    let max_columns = side.saturating_sub(GAP) / (PICTURE_SIDE + GAP);
    let columns = (cells.len().isqrt() + 1).min(cells.len());
    let columns = columns.min(max_columns as usize).max(1);
    let rows = Vec::from_iter(cells.chunks(columns).map(|cells| Row::new(cells, zoom)));
    let room = side.saturating_sub(GAP + FOOTER);
    if max_columns == 0 || rows.iter().any(|row| row.height > room) {
        let problem = format_args!("a cell does not fit a page of {} pixels", side * zoom);
        return Err(Error::new(ErrorKind::Argument, problem).remedy(message!(
            "give a larger ",
            Hint::option("page-size"),
            ", or a smaller ",
            Hint::option("scale")
        )));
    }
    let mut used = rows[0].height;
    let pages = Vec::from_iter(rows.chunk_by(|_, next| {
        let fits = used + next.height <= room;
        used = next.height + if fits { used } else { 0 };
        fits
    }));
    let [red, green, blue] = export.background.unwrap_or(BACKDROP);
    let file = |(number, rows): (usize, &&[Row<'_>])| {
        let height = rows.iter().map(|row| row.height).sum::<u32>() + GAP;
        let size = UVec2::new(columns as u32 * (PICTURE_SIDE + GAP) + GAP, height + FOOTER);
        let mut page = Painter {
            page: Cel::filled(size * zoom, PAGE_COLOR),
            backdrop: [red, green, blue, u8::MAX],
            zoom,
        };
        rows.iter().fold(GAP, |top, row| page.paint_row(row, top));
        let footer = format!("page {} of {}", number + 1, pages.len());
        page.write(&footer, LABEL_COLOR, UVec2::new(GAP, height));
        let png = still::encode(size * zoom, None, page.page.pixels.as_flattened())?;
        Ok((contact_page_path(path, number), png))
    };
    pages.iter().enumerate().map(file).collect()
}

impl<'a> Cell<'a> {
    fn new(entry: &'a ContactEntry) -> Self {
        let lines = |text, max_lines, color| {
            let lines = text::wrapped(text, (PICTURE_SIDE / GLYPH_SIZE.x) as usize, max_lines);
            lines.into_iter().map(move |line| (line, color))
        };
        let name = lines(&entry.name, MAX_NAME_LINES, NAME_COLOR);
        let label = lines(&entry.label, MAX_LABEL_LINES, LABEL_COLOR);
        Self {
            picture: entry.picture.as_ref(),
            caption: name.chain(label).collect(),
        }
    }
}

impl<'a> Row<'a> {
    fn new(cells: &'a [Cell<'a>], zoom: u32) -> Self {
        let heights = cells.iter().filter_map(|cell| cell.picture);
        let tallest = heights.map(|picture| picture.size.y.div_ceil(zoom)).max();
        let picture_height = tallest.unwrap_or(0).clamp(GLYPH_SIZE.y, PICTURE_SIDE) + 2 * GAP;
        let lines = cells.iter().map(|cell| cell.caption.len() as u32).max();
        Self {
            cells,
            picture_height,
            height: picture_height + lines.unwrap_or(0) * GLYPH_SIZE.y + 3 * GAP,
        }
    }
}

struct Painter {
    page: Cel,
    backdrop: Rgba,
    zoom: u32,
}

impl Painter {
    /// Paints `row` at the height `top`, and returns the top of the next row.
    fn paint_row(&mut self, row: &Row<'_>, top: u32) -> u32 {
        let room = UVec2::new(PICTURE_SIDE, row.picture_height) * self.zoom;
        let backdrop = Cel::filled(room, self.backdrop);
        let nothing = text::line("no picture", LABEL_COLOR, self.backdrop).enlarged(self.zoom);
        for (column, cell) in (0..).zip(row.cells) {
            let corner = UVec2::new(GAP + column * (PICTURE_SIDE + GAP), top);
            // An entry that was made at a larger zoom is cropped to fit.
            let picture = cell.picture.unwrap_or(&nothing);
            let size = picture.size.min(room);
            let picture = picture.crop(crate::Rect::new(0, 0, size.x, size.y));
            self.page.paste(&backdrop, corner * self.zoom);
            self.page
                .paste(&picture, corner * self.zoom + (room - size) / 2);
            for (line, (text, color)) in (0..).zip(&cell.caption) {
                let down = row.picture_height + GAP / 2 + line * GLYPH_SIZE.y;
                self.write(text, *color, corner + UVec2::new(0, down));
            }
        }
        top + row.height
    }

    fn write(&mut self, text: &str, color: Rgba, corner: UVec2) {
        let line = text::line(text, color, PAGE_COLOR).enlarged(self.zoom);
        self.page.paste(&line, corner * self.zoom);
    }
}
