//! Which pixels of a band no solid part has covered yet.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use crate::asset::RUN;

/// The rows in a band: one for each bit of [`Rows`]. With 32, `crowd` takes a tenth longer.
pub(super) const BAND_ROWS: usize = 64;

/// The rows in a vector of words.
pub(super) const ROWS_AT_ONCE: usize = 8;

/// One bit for each row of a band.
pub(super) type Rows = u64;

/// The lowest `count` bits, for a count from 1 up.
#[inline(always)]
pub(super) fn low_bits(count: usize) -> u64 {
    u64::MAX >> RUN.saturating_sub(count)
}

/// The positions of the bits that are set, lowest first.
#[inline(always)]
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Cuts `columns` into spans of `N` pixels: where each starts, and which of its bits are wanted.
/// The last starts early rather than overhang `width`, so no load or store needs a special case.
#[inline(always)]
pub(super) fn spans<const N: usize>(
    mut columns: Range<usize>,
    width: usize,
) -> impl Iterator<Item = (usize, u64)> {
    std::iter::from_fn(move || {
        let (first, left) = (columns.start, columns.len());
        let x = first.min(width - N);
        columns.start += N;
        (left > 0).then(|| (x, low_bits(left) << (first - x)))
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
    /// For each column, the rows that have an open pixel. Most hidden parts get no further.
    open_rows: Vec<Rows>,
    /// What has been covered since the first mark.
    covers: Vec<Cover>,
    is_marked: bool,
}

/// The openings as they once were.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark(usize);

#[derive(Clone, Copy, Debug)]
struct Cover {
    x: u32,
    row: u32,
    pixels: u64,
}

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Column([u64; BAND_ROWS]);

impl Openings {
    pub(super) fn reserve(&mut self, width: usize) {
        /// A cover takes at least one pixel, so up to this width a band cannot outgrow the reserve.
        const RESERVED_WIDTH: usize = 4096;
        self.covers.clear();
        self.covers.reserve(RESERVED_WIDTH.min(width) * BAND_ROWS);
        self.open_all(width);
    }

    pub(super) fn open_all(&mut self, width: usize) {
        self.covers.clear();
        self.is_marked = false;
        // Runs straddle two columns, so a spare one follows the last.
        let words = (0..width)
            .step_by(RUN)
            .map(|x| low_bits(width - x))
            .chain([0]);
        self.columns.clear();
        self.columns
            .extend(words.map(|word| Column([word; BAND_ROWS])));
        self.open_rows.clear();
        self.open_rows.resize(self.columns.len(), Rows::MAX);
    }

    /// At least the rows that have an open pixel in `columns`, which must not be empty.
    #[inline(always)]
    pub(super) fn rows_open_in(&self, columns: &Range<usize>) -> Rows {
        let (first, last) = (columns.start / RUN, (columns.end - 1) / RUN);
        let ends = self.open_rows[first] | self.open_rows[last];
        if last - first > 1 { Rows::MAX } else { ends }
    }

    #[inline(always)]
    pub(super) fn run_at(&self, x: usize, row: usize) -> u64 {
        let pair = &self.columns[x / RUN..][..2];
        ((u128::from(pair[1].0[row]) << RUN | u128::from(pair[0].0[row])) >> (x % RUN)) as u64
    }

    /// The run-wide strip at `x`, for covering.
    #[inline(always)]
    pub(super) fn run(&mut self, x: usize) -> Run<'_> {
        let spare = "a spare column follows the last";
        Run {
            columns: self.columns[x / RUN..].first_chunk_mut().expect(spare),
            open_rows: self.open_rows[x / RUN..].first_chunk_mut().expect(spare),
            shift: (x % RUN) as u32,
        }
    }

    /// A row's words, from the left.
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = u64> {
        self.columns.iter().map(move |column| column.0[row])
    }

    #[inline(always)]
    pub(super) fn mark(&mut self) -> Mark {
        self.is_marked = true;
        Mark(self.covers.len())
    }

    /// Opens what has been covered since `mark`.
    #[inline(always)]
    pub(super) fn reopen_to(&mut self, Mark(mark): Mark) {
        for position in mark..self.covers.len() {
            let Cover { x, row, pixels } = self.covers[position];
            self.toggle(x as usize, row as usize, pixels);
        }
        self.covers.truncate(mark);
    }

    /// These pixels must be open.
    #[inline(always)]
    pub(super) fn cover(&mut self, x: usize, row: usize, pixels: u64) {
        self.toggle(x, row, pixels);
        if self.is_marked {
            self.remember(x, row, pixels);
        }
    }

    /// Notes what [`Run::cover`] has covered in these rows, should it have to be opened again.
    #[inline(always)]
    pub(super) fn remember_rows(&mut self, x: usize, rows: Rows, covered: &[u64; BAND_ROWS]) {
        if self.is_marked {
            for row in ones(rows).filter(|&row| covered[row] != 0) {
                self.remember(x, row, covered[row]);
            }
        }
    }

    #[inline(always)]
    fn remember(&mut self, x: usize, row: usize, pixels: u64) {
        let (x, row) = (x as u32, row as u32);
        self.covers.push(Cover { x, row, pixels });
    }

    #[inline(always)]
    fn toggle(&mut self, x: usize, row: usize, pixels: u64) {
        let spread = u128::from(pixels) << (x % RUN);
        for (column, half) in (x / RUN..).zip([spread as u64, (spread >> RUN) as u64]) {
            let word = &mut self.columns[column].0[row];
            *word ^= half;
            let open_rows = &mut self.open_rows[column];
            *open_rows = *open_rows & !(1 << row) | Rows::from(*word != 0) << row;
        }
    }
}

/// The two columns that a run straddles.
pub(super) struct Run<'a> {
    columns: &'a mut [Column; 2],
    open_rows: &'a mut [Rows; 2],
    shift: u32,
}

impl Run<'_> {
    /// Covers pixels of [`ROWS_AT_ONCE`] rows, and returns those that were open.
    #[inline(always)]
    pub(super) fn cover<S: Simd>(&mut self, row: usize, pixels: u64x8<S>) -> u64x8<S> {
        let mut before = [pixels << self.shift, (pixels >> 1) >> (63 - self.shift)];
        for ((column, open_rows), half) in self
            .columns
            .iter_mut()
            .zip(&mut *self.open_rows)
            .zip(&mut before)
        {
            let words = &mut column.0[row..][..ROWS_AT_ONCE];
            let open = u64x8::from_slice(pixels.simd, words);
            let left = open & !*half;
            left.store_slice(words);
            *open_rows &= !(left.simd_eq(0).to_bitmask() << row);
            *half = open;
        }
        funnel(before[0], before[1], self.shift) & pixels
    }
}
