//! One PNG of a sheet or of a folder of frames.

use glam::UVec2;

use super::budget::Budget;
use super::cel::{CLEAR, Cel};
use super::indexed::{GAP, PaletteBuilder, no_shared_palette};
use super::sheet_frames::UniqueImage;
use super::{Export, still};
use crate::{Limits, Result, Rgba, Warning};

pub(super) struct Page<'a> {
    /// Each image and its top-left corner, inside the extrusion. A finished page has at least one.
    pub images: Vec<(&'a UniqueImage<'a>, UVec2)>,
    extrusion: u32,
    has_power_of_two_sides: bool,
}

impl<'a> Page<'a> {
    pub fn empty(export: &Export) -> Self {
        Self {
            images: Vec::new(),
            extrusion: export.extrusion,
            has_power_of_two_sides: export.has_power_of_two_sides,
        }
    }

    pub fn alone(image: &'a UniqueImage<'a>) -> Self {
        Self {
            images: vec![(image, UVec2::ZERO)],
            extrusion: 0,
            has_power_of_two_sides: false,
        }
    }

    pub fn size(&self) -> UVec2 {
        let ends = self.images.iter().map(|(image, at)| at + image.size());
        let size = ends.fold(UVec2::ONE, UVec2::max) + self.extrusion;
        match self.has_power_of_two_sides {
            true => size.map(u32::next_power_of_two),
            false => size,
        }
    }

    fn composed(&self, gap: Rgba, draw: impl Fn(&UniqueImage<'_>) -> Result<Cel>) -> Result<Cel> {
        let mut page = Cel::filled(self.size(), gap);
        for &(image, corner) in &self.images {
            page.paste(
                &draw(image)?.extruded(self.extrusion),
                corner - self.extrusion,
            );
        }
        Ok(page)
    }

    fn in_full_color(&self) -> Result<Vec<u8>> {
        let page = self.composed(CLEAR, |image| image.colors())?;
        still::encode(page.size, None, page.pixels.as_flattened())
    }

    fn indexed(&self) -> Result<Option<Vec<u8>>> {
        let (mut palette, indices) = (
            PaletteBuilder::new(&self.images[0].0.list()),
            self.composed(GAP, |image| image.indices())?,
        );
        palette.add(&self.composed(CLEAR, |image| image.colors())?, &indices);
        palette
            .shared()
            .map(|palette| palette.png(&indices))
            .transpose()
    }
}

/// Encodes a PNG for each page. Only one page at a time is held as pixels.
pub(super) fn encode(
    export: &Export,
    pages: &[Page<'_>],
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Vec<u8>>> {
    check_area(pages, export.limits)?;
    let mut lacks_palette = false;
    let encode = |page: &Page<'_>| {
        let indexed = export.is_indexed.then(|| page.indexed()).transpose()?;
        lacks_palette |= indexed == Some(None);
        let png = indexed.flatten().map_or_else(|| page.in_full_color(), Ok)?;
        budget.spend_bytes(png.len()).map(|()| png)
    };
    let files = pages.iter().map(encode).collect();
    warnings.extend(lacks_palette.then(no_shared_palette));
    files
}

/// Checks the pages' total area against the limit. The budget has been charged for drawing the
/// images, but not for enlarging them.
fn check_area(pages: &[Page<'_>], limits: Limits) -> Result<()> {
    let areas = pages
        .iter()
        .map(|page| u64::from(page.size().x) * u64::from(page.size().y));
    Budget::new(limits).spend_pixels(areas.fold(0, u64::saturating_add))
}
