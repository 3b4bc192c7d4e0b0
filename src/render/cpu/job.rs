//! A job is one part within one band. It is the unit of work of every kernel.

use std::ops::Range;

use super::bits::{Rows, bits_of};
use super::layout::Layout;
use super::tiles::Encoding;
use crate::asset::{Blend, Image, Opacity, Palette};
use crate::draw::{DrawList, Entry};

/// Compiles the body of a kernel for the instructions of `simd`. A kernel is never inlined, because
/// as a function of its own it keeps its values in registers.
macro_rules! kernel {
    ($simd:ident, $body:block) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(super) use kernel;

/// The source of the jobs for one band.
#[derive(Clone, Copy)]
pub(super) struct Jobs<'a> {
    pub list: &'a DrawList,
    pub layout: &'a Layout,
    /// The band's first row on the canvas.
    pub top: usize,
}

impl<'a> Jobs<'a> {
    /// Returns the job for the part at this position in the list. The part must touch the band.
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
    /// The columns of the canvas that the part covers. There is at least one.
    pub columns: Range<usize>,
    /// The rows of the band that the part covers. There is at least one.
    pub rows: Range<usize>,
    pub band: Jobs<'a>,
}

/// Returns whether every pixel that a part draws hides what is behind it.
#[inline(always)]
pub(super) fn is_solid(entry: &Entry, image: &Image, palette: &Palette) -> bool {
    entry.blend == Blend::Normal
        && entry.opacity == Opacity::SOLID
        && image.used().is_subset(palette.opaque())
}

impl Job<'_> {
    #[inline(always)]
    pub(super) fn is_solid(&self) -> bool {
        is_solid(self.entry, self.image, self.palette)
    }

    /// Returns whether every colour that the part draws has an alpha of 255.
    #[inline(always)]
    pub(super) fn is_opaque(&self) -> bool {
        self.image.used().is_subset(self.palette.opaque())
    }

    /// Returns the slot of the part's palette, or `None` if the part cannot go into the tiles.
    #[inline(always)]
    pub(super) fn slot(&self) -> Option<u16> {
        let fits = self.entry.palette < Encoding::EMPTY_WIDE_SLOT.into() && self.is_solid();
        fits.then_some(self.entry.palette as u16)
    }

    #[inline(always)]
    pub(super) fn row_bits(&self) -> Rows {
        bits_of(self.rows.clone())
    }
}
