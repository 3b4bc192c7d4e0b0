//! Sets of rows, pixels and parts, as the bits of a word.

use std::ops::Range;

/// The number of rows in a band: one for each bit of [`Rows`].
pub(super) const BAND_ROWS: usize = 64;

/// A set of a band's rows, with one bit for each.
pub(super) type Rows = u64;

/// Returns a mask of the bits in `range`, which must start below 64 and end from 1 to 64.
#[inline(always)]
pub(super) fn bits_of(range: Range<usize>) -> u64 {
    u64::MAX << range.start & u64::MAX >> (64 - range.end)
}

/// Returns the positions of the bits that are set, lowest first.
#[inline(always)]
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize % 64);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Splits `columns`, which must not be empty, at the multiples of `N`. Yields each piece's number,
/// and its columns counted from the start of that piece.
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
