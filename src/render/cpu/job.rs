//! One part within one band: the unit of work of every kernel.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u8x32;
use glam::IVec2;

use super::brush::PIECE;
use super::openings::Rows;
use crate::asset::{Blend, Image, Opacity, PADDING, Palette};
use crate::draw::Entry;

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

pub(super) struct Job<'a> {
    pub entry: &'a Entry,
    pub image: &'a Image,
    pub palette: &'a Palette,
    pub columns: Range<usize>,
    /// Those of its rows that may show. There is at least one.
    pub rows: Rows,
    /// The band's first row on the canvas.
    pub top: usize,
    pub world_columns: &'a [i32],
    /// From the top of the band.
    pub world_rows: &'a [i32],
    pub zoom: u32,
}

impl Job<'_> {
    /// Whether every pixel that it draws hides what is behind.
    #[inline(always)]
    pub(super) fn is_solid(&self) -> bool {
        self.entry.blend == Blend::Normal
            && self.entry.opacity == Opacity::SOLID
            && self.image.used().is_within(self.palette.opaque())
    }

    /// Whether it has one texel to a pixel.
    #[inline(always)]
    pub(super) fn is_straight(&self) -> bool {
        self.entry.placement.inverse.is_unscaled && self.zoom == 1
    }

    #[inline(always)]
    pub(super) fn row_range(&self) -> Range<usize> {
        self.rows.trailing_zeros() as usize..(Rows::BITS - self.rows.leading_zeros()) as usize
    }

    /// The texel of a straight part at the top of a column of the band. It may lie outside the image.
    #[inline(always)]
    pub(super) fn texel_above(&self, x: usize) -> IVec2 {
        let (placement, inverse) = (&self.entry.placement, &self.entry.placement.inverse);
        let pixel = IVec2::new(self.world_columns[x], self.world_rows[0]);
        let offset = pixel.wrapping_sub(placement.bounds.min());
        placement.source().min()
            + inverse.start
            + offset * IVec2::new(inverse.across.x, inverse.down.y)
    }
}

/// The indices of a straight part from one column of the band on.
pub(super) struct Strip<'a> {
    texels: &'a [u8],
    /// Where the first row starts in `texels`, and the step to the next. Both may be negative.
    start: u32,
    step: u32,
    reversed: bool,
}

impl<'a> Strip<'a> {
    #[inline(always)]
    pub(super) fn new(job: &Job<'a>, x: usize) -> Self {
        let (first, inverse) = (job.texel_above(x), &job.entry.placement.inverse);
        let (width, reversed) = (job.image.size().x as i32, inverse.across.x < 0);
        let left = first.x - i32::from(reversed) * (PIECE as i32 - 1);
        Self {
            texels: job.image.padded(),
            start: (PADDING as i32 + first.y * width + left) as u32,
            step: (width * inverse.down.y) as u32,
            reversed,
        }
    }

    /// The piece that starts `offset` pixels to the right.
    #[inline(always)]
    pub(super) fn indices<S: Simd>(&self, simd: S, offset: usize, row: usize) -> u8x32<S> {
        let across = if self.reversed {
            offset.wrapping_neg()
        } else {
            offset
        } as u32;
        let start = self
            .start
            .wrapping_add(across)
            .wrapping_add(self.step.wrapping_mul(row as u32)) as usize;
        let indices = u8x32::from_slice(simd, &self.texels[start..start + PIECE]);
        if self.reversed {
            indices.reverse()
        } else {
            indices
        }
    }
}
