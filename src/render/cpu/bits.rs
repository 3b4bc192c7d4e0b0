//! Sets of rows, pixels and parts, as the bits of a word.

use std::ops::Range;

/// The rows in a band: one for each bit of [`Rows`].
pub(super) const BAND_ROWS: usize = 64;

/// One bit for each row of a band.
pub(super) type Rows = u64;

/// The bits of `range`, which starts below 64 and ends from 1 to 64.
#[inline(always)]
pub(super) fn bits_of(range: Range<usize>) -> u64 {
    u64::MAX << range.start & u64::MAX >> (64 - range.end)
}

/// The positions of the bits that are set, lowest first.
#[inline(always)]
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize % 64);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Cuts `columns`, which must not be empty, at the multiples of `N`: each piece's number, and its
/// share of them.
#[inline(always)]
pub(super) fn pieces<const N: usize>(
    columns: Range<usize>,
) -> impl Iterator<Item = (usize, Range<usize>)> {
    (columns.start / N..columns.end.div_ceil(N)).map(move |piece| {
        let left = piece * N;
        (
            piece,
            columns.start.saturating_sub(left)..N.min(columns.end - left),
        )
    })
}
