//! Reads a straight part cell by cell.

use fearless_simd::prelude::*;
use fearless_simd::{mask8x32, u8x32};

use super::footprint::Footprint;
use super::tiles::CELL;
use crate::asset::{Holes, Image};

/// A reader of a part's pixels in `N` adjacent tiles. The part must touch each of them.
pub(super) struct Cells<'a, S: Simd, const N: usize, const REVERSED: bool> {
    texels: &'a [u8],
    /// The position of the first row's cells in `texels`. `down` is the stride to the next row. The
    /// arithmetic wraps.
    start: u32,
    down: u32,
    key: u8x32<S>,
    has_key: mask8x32<S>,
    outside: [mask8x32<S>; N],
}

impl<'a, S: Simd, const N: usize, const REVERSED: bool> Cells<'a, S, N, REVERSED> {
    #[inline(always)]
    pub(super) fn new(simd: S, image: &'a Image, footprint: &Footprint, first_tile: usize) -> Self {
        let (key, keyed) = match image.holes() {
            Holes::Key(key) => (key, CELL),
            Holes::None | Holes::Mask => (0, 0),
        };
        let (left, columns) = (first_tile * CELL, &footprint.columns);
        let mut outside = [mask8x32::splat(simd, false); N];
        outside[0] = first_lanes(simd, columns.start.saturating_sub(left));
        outside[N - 1] |= !first_lanes(simd, columns.end - left - (N - 1) * CELL);
        Self {
            texels: image.padded(),
            // Reversed cells are loaded from their last pixel.
            start: footprint.texel(left + if REVERSED { N * CELL - 1 } else { 0 }, 0),
            down: footprint.down,
            key: u8x32::splat(simd, key),
            has_key: first_lanes(simd, keyed),
            outside,
        }
    }

    /// Returns, for each tile, the part's indices in this row and a mask of the pixels that it does
    /// not draw.
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> [(u8x32<S>, mask8x32<S>); N] {
        let start = self.start.wrapping_add(self.down.wrapping_mul(row as u32)) as usize;
        let stored = self.texels[start..start + N * CELL].as_chunks().0;
        let mut cells = [(self.key, self.has_key); N];
        for (tile, cell) in cells.iter_mut().enumerate() {
            let indices = match REVERSED {
                false => u8x32::load_array_ref(self.key.simd, &stored[tile]),
                true => u8x32::load_array_ref(self.key.simd, &stored[N - 1 - tile]).reverse(),
            };
            *cell = (
                indices,
                indices.simd_eq(self.key) & self.has_key | self.outside[tile],
            );
        }
        cells
    }
}

/// Returns a mask of the first `count` pixels of a cell, or of all if there are fewer.
#[inline(always)]
pub(super) fn first_lanes<S: Simd>(simd: S, count: usize) -> mask8x32<S> {
    static EDGE: [[i8; CELL]; 2] = [[-1; CELL], [0; CELL]];
    mask8x32::from_slice(simd, &EDGE.as_flattened()[CELL - count.min(CELL)..][..CELL])
}
