//! The buffer in which a band's solid parts are composed as indices, before any colour is looked
//! up.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32, u8x64};

use super::bits::{BAND_ROWS, Rows, bits_of};

/// The number of pixels in one row of a tile.
pub(super) const CELL: usize = 32;
/// The number of pixels that are sampled and blended at once.
pub(super) const GROUP: usize = CELL / 2;

/// The depth of a pixel that no solid part has covered. It is behind everything.
pub(super) const OPEN: u8 = u8::MAX;

/// One byte for each pixel of a tile. The rows are contiguous, and every store is aligned. Two
/// spare rows keep the planes out of one another's cache sets.
type Plane = [[u8; CELL]; BAND_ROWS + 2];

/// The plane that holds each pixel's palette index.
pub(super) const INDICES: usize = 0;
/// The plane that holds each pixel's slot, which is the position of its palette in the list.
pub(super) const SLOTS: usize = 1;
/// The plane that holds the high byte of each slot, under [`Encoding::WideSlots`].
pub(super) const HIGH_SLOTS: usize = 2;
/// The plane that counts the layers of translucent parts in front of each pixel. Only the cover
/// method uses it.
pub(super) const DEPTHS: usize = 3;

/// A column of a band that is one cell wide.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Tile {
    pub planes: [Plane; 4],
    /// The greatest depth in each row of the left group, and in each row of the right group.
    deepest: [[u8; BAND_ROWS]; 2],
}

impl Tile {
    #[inline(always)]
    pub(super) fn cell<S: Simd>(&self, simd: S, plane: usize, row: usize) -> u8x32<S> {
        u8x32::load_array_ref(simd, &self.planes[plane][row])
    }

    /// Returns the left or right half of a cell, whichever holds this group of columns.
    #[inline(always)]
    pub(super) fn half<S: Simd>(
        &self,
        simd: S,
        plane: usize,
        row: usize,
        group: usize,
    ) -> u8x16<S> {
        u8x16::load_array_ref(simd, &self.planes[plane][row].as_chunks().0[group % 2])
    }

    #[inline(always)]
    pub(super) fn half_mut(&mut self, plane: usize, row: usize, group: usize) -> &mut [u8; GROUP] {
        &mut self.planes[plane][row].as_chunks_mut().0[group % 2]
    }
}

/// The way in which the tiles store a pixel's colour, and mark a pixel that no part has drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    /// A pixel is an index into the only palette. Undrawn pixels hold `spare`, an index that no
    /// image draws.
    Indices { spare: u8 },
    /// A pixel is an index and a slot. Undrawn pixels have the slot [`Encoding::EMPTY_SLOT`].
    Slots,
    /// A pixel is an index and a two-byte slot. Undrawn pixels have 255 as the slot's high byte.
    WideSlots,
}

impl Encoding {
    /// The slot of an undrawn pixel. A list with more palettes than this needs wide slots.
    pub(super) const EMPTY_SLOT: u8 = 239;
    /// The lowest wide slot of an undrawn pixel. Parts with this palette or a later one are painted
    /// one by one.
    pub(super) const EMPTY_WIDE_SLOT: u16 = 0xFF00;
}

#[derive(Clone, Default)]
pub(super) struct Tiles {
    /// The tiles, from left to right. Their number is even, because they are looked up in pairs.
    pub all: Vec<Tile>,
    /// The rows of each tile that still have an open pixel. The cover method rejects most hidden
    /// parts with this alone.
    pub open_rows: Vec<Rows>,
}

impl Tiles {
    /// The widest canvas that uses tiles. It keeps them within 4.2 MiB.
    pub(super) const MAX_WIDTH: usize = 1 << 14;

    fn count(width: usize) -> usize {
        width.div_ceil(CELL).next_multiple_of(2)
    }

    pub(super) fn reserve(&mut self, width: usize) {
        let count = Self::count(width.min(Self::MAX_WIDTH));
        self.all.reserve(count.saturating_sub(self.all.len()));
        self.open_rows.clear();
        self.open_rows.reserve(count);
    }

    /// Resizes the tiles to `width`, and marks every pixel as undrawn.
    #[inline(always)]
    pub(super) fn clear(&mut self, width: usize, encoding: Encoding) {
        self.all.resize_with(Self::count(width), || Tile {
            planes: [[[0; CELL]; _]; _],
            deepest: [[0; BAND_ROWS]; 2],
        });
        for tile in &mut self.all {
            match encoding {
                Encoding::Indices { spare } => tile.planes[INDICES].fill([spare; CELL]),
                Encoding::Slots => tile.planes[SLOTS].fill([Encoding::EMPTY_SLOT; CELL]),
                Encoding::WideSlots => tile.planes[HIGH_SLOTS].fill([u8::MAX; CELL]),
            }
        }
    }

    /// Marks the pixels of a band of this size as open, and all others as covered.
    #[inline(always)]
    pub(super) fn open(&mut self, width: usize, height: usize) {
        self.open_rows.clear();
        for (tile, left) in self.all.iter_mut().zip((0..width).step_by(CELL)) {
            let mut cell = [0; CELL];
            cell[..CELL.min(width - left)].fill(OPEN);
            tile.planes[DEPTHS].fill(cell);
            self.open_rows.push(bits_of(0..height));
        }
    }

    /// Returns a superset of the rows that have an open pixel in `columns`, which must not be
    /// empty.
    #[inline(always)]
    pub(super) fn rows_open_in(&self, columns: &Range<usize>) -> Rows {
        let (first, last) = (columns.start / CELL, (columns.end - 1) / CELL);
        // Three tiles cover any part up to 65 pixels wide, and there is no loop to mispredict.
        let rows =
            self.open_rows[first] | self.open_rows[first.midpoint(last)] | self.open_rows[last];
        if last - first > 2 { Rows::MAX } else { rows }
    }

    #[inline(always)]
    pub(super) fn is_covered(&self) -> bool {
        self.open_rows.iter().fold(0, |all, rows| all | rows) == 0
    }

    /// Prepares [`Tiles::rows_deeper_than`]. Call it after all solid parts have been added.
    #[inline(always)]
    pub(super) fn find_deepest<S: Simd>(&mut self, simd: S) {
        for tile in &mut self.all {
            for row in 0..BAND_ROWS {
                let (left, right) = tile.cell(simd, DEPTHS, row).split();
                (tile.deepest[0][row], tile.deepest[1][row]) =
                    (left.reduce_max(), right.reduce_max());
            }
        }
    }

    /// Returns the rows of this group of columns in which a translucent part at `depth` may show.
    #[inline(always)]
    pub(super) fn rows_deeper_than<S: Simd>(&self, simd: S, group: usize, depth: u8) -> Rows {
        u8x64::load_array_ref(simd, &self.all[group / 2].deepest[group % 2])
            .simd_gt(depth)
            .to_bitmask()
    }
}
