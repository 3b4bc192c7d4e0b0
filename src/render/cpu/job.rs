//! One part within one band: the unit of work of every kernel.

use std::ops::Range;

use super::bits::{Rows, bits_of};
use super::layout::Layout;
use super::tiles::Coding;
use crate::asset::{Blend, Image, Opacity, Palette};
use crate::draw::{DrawList, Entry};

/// The body of a kernel, compiled for the instructions of `simd`. A kernel is never inlined: as a
/// function of its own, it keeps its values in registers.
macro_rules! kernel {
    ($simd:ident, $body:block) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(super) use kernel;

/// The parts of a list, as one band sees them.
#[derive(Clone, Copy)]
pub(super) struct Jobs<'a> {
    pub list: &'a DrawList,
    pub layout: &'a Layout,
    /// The band's first row on the canvas.
    pub top: usize,
}

impl<'a> Jobs<'a> {
    /// The part at this position of the list must touch the band.
    #[inline(always)]
    pub(super) fn get(self, part: usize) -> Job<'a> {
        let entry = &self.list.entries()[part];
        Job {
            entry,
            image: &self.list.images()[entry.image as usize],
            palette: &self.list.palettes()[entry.palette as usize],
            columns: self.layout.columns_of(part),
            rows: self.layout.rows_of(part, self.top),
            band: self,
        }
    }
}

pub(super) struct Job<'a> {
    pub entry: &'a Entry,
    pub image: &'a Image,
    pub palette: &'a Palette,
    /// On the canvas. There is at least one.
    pub columns: Range<usize>,
    /// In the band. There is at least one.
    pub rows: Range<usize>,
    pub band: Jobs<'a>,
}

/// Whether every pixel that a part draws hides what is behind.
#[inline(always)]
pub(super) fn is_solid(entry: &Entry, image: &Image, palette: &Palette) -> bool {
    entry.blend == Blend::Normal
        && entry.opacity == Opacity::SOLID
        && image.used().is_within(palette.opaque())
}

impl Job<'_> {
    #[inline(always)]
    pub(super) fn is_solid(&self) -> bool {
        is_solid(self.entry, self.image, self.palette)
    }

    /// Whether every colour that it draws has an alpha of 255.
    #[inline(always)]
    pub(super) fn is_opaque(&self) -> bool {
        self.image.used().is_within(self.palette.opaque())
    }

    /// Its palette's slot, if it can go into the tiles.
    #[inline(always)]
    pub(super) fn slot(&self) -> Option<u16> {
        let fits = self.entry.palette < Coding::EMPTY_WIDE_SLOT.into() && self.is_solid();
        fits.then_some(self.entry.palette as u16)
    }

    #[inline(always)]
    pub(super) fn row_bits(&self) -> Rows {
        bits_of(self.rows.clone())
    }
}
