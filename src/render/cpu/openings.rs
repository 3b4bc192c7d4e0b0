//! Which pixels of a band no solid part has covered yet.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use crate::asset::RUN;

/// The rows in a band.
pub(super) const BAND_ROWS: usize = 32;

/// The rows in a vector of words.
pub(super) const ROWS_AT_ONCE: usize = 8;

/// Where a run of pixels starts on a row of this width, and which of its bits lie in `columns`.
/// The last run starts early rather than overhang, so no load or store needs a special case.
#[inline(always)]
pub(super) fn runs(columns: Range<usize>, width: usize) -> impl Iterator<Item = (usize, u64)> {
    columns.clone().step_by(RUN).map(move |first| {
        let x = first.min(width - RUN);
        (
            x,
            (u64::MAX >> RUN.saturating_sub(columns.end - first)) << (first - x),
        )
    })
}

/// For each lane, the 64 bits that start `shift` bits into `low` and go on into `high`.
#[inline(always)]
pub(super) fn funnel<S: Simd>(low: u64x8<S>, high: u64x8<S>, shift: u32) -> u64x8<S> {
    (low >> shift) | ((high << 1) << (63 - shift))
}

/// One bit for each pixel of a band, set while the pixel is open. It is laid out in columns, as an
/// image's coverage is.
#[derive(Clone, Debug, Default)]
pub(super) struct Openings {
    columns: Vec<Column>,
    open_pixels: usize,
}

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Column([u64; BAND_ROWS]);

impl Openings {
    pub(super) fn open_all(&mut self, width: usize, rows: usize) {
        self.open_pixels = width * rows;
        self.columns.clear();
        self.columns
            .resize(width / RUN + 2, Column([u64::MAX; BAND_ROWS]));
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.open_pixels == 0
    }

    #[inline(always)]
    pub(super) fn run_at(&self, x: usize, row: usize) -> u64 {
        let pair = &self.columns[x / RUN..][..2];
        ((u128::from(pair[1].0[row]) << RUN | u128::from(pair[0].0[row])) >> (x % RUN)) as u64
    }

    /// The runs at `x` of [`ROWS_AT_ONCE`] rows.
    #[inline(always)]
    pub(super) fn runs_at<S: Simd>(&self, simd: S, x: usize, row: usize) -> u64x8<S> {
        let pair = &self.columns[x / RUN..][..2];
        let low = u64x8::from_slice(simd, &pair[0].0[row..][..ROWS_AT_ONCE]);
        funnel(
            low,
            u64x8::from_slice(simd, &pair[1].0[row..][..ROWS_AT_ONCE]),
            (x % RUN) as u32,
        )
    }

    /// These pixels must be open.
    #[inline(always)]
    pub(super) fn cover(&mut self, x: usize, row: usize, pixels: u64) {
        self.toggle(x, row, pixels);
        self.open_pixels -= pixels.count_ones() as usize;
    }

    /// As [`Openings::cover`], for [`ROWS_AT_ONCE`] rows.
    #[inline(always)]
    pub(super) fn cover_rows<S: Simd>(&mut self, x: usize, row: usize, pixels: u64x8<S>) {
        let shift = (x % RUN) as u32;
        let halves = [pixels << shift, (pixels >> 1) >> (63 - shift)];
        for (column, half) in self.columns[x / RUN..][..2].iter_mut().zip(halves) {
            let words = &mut column.0[row..][..ROWS_AT_ONCE];
            (u64x8::from_slice(pixels.simd, words) ^ half).store_slice(words);
        }
        self.open_pixels -= pixels.count_ones().reduce_sum() as usize;
    }

    /// These pixels must be covered.
    #[inline(always)]
    pub(super) fn uncover(&mut self, x: usize, row: usize, pixels: u64) {
        self.toggle(x, row, pixels);
        self.open_pixels += pixels.count_ones() as usize;
    }

    #[inline(always)]
    fn toggle(&mut self, x: usize, row: usize, pixels: u64) {
        let spread = u128::from(pixels) << (x % RUN);
        let pair = &mut self.columns[x / RUN..][..2];
        pair[0].0[row] ^= spread as u64;
        pair[1].0[row] ^= (spread >> RUN) as u64;
    }
}
