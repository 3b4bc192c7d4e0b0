//! From prints to PNG files.

use glam::UVec2;

use super::budget::Budget;
use super::cel::Cel;
use super::own_indices::{OwnPalette, no_one_palette};
use super::takes::Print;
use super::{Export, still};
use crate::{Limits, Result, Warning};

/// Some prints, each with its top-left corner. There is at least one.
pub(super) struct Page<'a>(pub Vec<(&'a Print<'a>, UVec2)>);

impl Page<'_> {
    pub fn size(&self) -> UVec2 {
        let ends = self.0.iter().map(|(print, corner)| corner + print.size());
        ends.fold(UVec2::ONE, UVec2::max)
    }

    fn composed(&self, draw: impl Fn(&Print<'_>) -> Result<Cel>) -> Result<Cel> {
        let mut page = Cel::clear(self.size());
        for &(print, corner) in &self.0 {
            page.paste(&draw(print)?, corner);
        }
        Ok(page)
    }

    fn in_full_color(&self) -> Result<Vec<u8>> {
        let page = self.composed(|print| print.colors())?;
        still::encode(page.size, None, page.pixels.as_flattened())
    }

    fn indexed(&self) -> Result<Option<Vec<u8>>> {
        let (mut palette, indices) = (
            OwnPalette::new(&self.0[0].0.list()),
            self.composed(|print| print.indices())?,
        );
        palette.note(&self.composed(|print| print.colors())?, &indices);
        palette
            .settled()
            .map(|palette| palette.png(&indices))
            .transpose()
    }
}

/// One PNG for each. Only one page at a time is held as pixels.
pub(super) fn encode(
    export: &Export,
    pages: &[Page<'_>],
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Vec<u8>>> {
    admit_area(pages, export.limits)?;
    let mut lacks_palette = false;
    let encode = |page: &Page<'_>| {
        let indexed = export.is_indexed.then(|| page.indexed()).transpose()?;
        lacks_palette |= indexed == Some(None);
        let png = indexed.flatten().map_or_else(|| page.in_full_color(), Ok)?;
        budget.spend_bytes(png.len()).map(|()| png)
    };
    let files = pages.iter().map(encode).collect();
    warnings.extend(lacks_palette.then(no_one_palette));
    files
}

/// Drawing has been paid for already, but not its enlargement.
fn admit_area(pages: &[Page<'_>], limits: Limits) -> Result<()> {
    let areas = pages
        .iter()
        .map(|page| u64::from(page.size().x) * u64::from(page.size().y));
    Budget::new(limits).spend_pixels(areas.fold(0, u64::saturating_add))
}
