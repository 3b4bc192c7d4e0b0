//! Where the solid parts of a band are put together, before any colour is looked up.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32, u8x64};

use super::bits::{BAND_ROWS, Rows, bits_of};

/// The pixels in a row of a tile.
pub(super) const CELL: usize = 32;
/// The pixels that are sampled and inked at once.
pub(super) const GROUP: usize = CELL / 2;

/// The depth of a pixel that no solid part has covered. It is behind everything.
pub(super) const OPEN: u8 = u8::MAX;

/// A byte for each pixel of a tile. Every store to it is aligned, and its rows lie together.
/// Two spare rows keep the planes out of one another's cache sets.
type Plane = [[u8; CELL]; BAND_ROWS + 2];

/// The planes of a tile.
pub(super) const INDICES: usize = 0;
/// The position of each pixel's palette in the list.
pub(super) const SLOTS: usize = 1;
/// Under [`Coding::WideSlots`], the high byte of that.
pub(super) const HIGH_SLOTS: usize = 2;
/// In a crowd, how many layers of translucent parts lie in front of each pixel.
pub(super) const DEPTHS: usize = 3;

/// A band's whole height, one cell wide.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Tile {
    pub planes: [Plane; 4],
    /// For the left groups and the right ones, the greatest of their depths.
    deepest: [[u8; BAND_ROWS]; 2],
}

impl Tile {
    #[inline(always)]
    pub(super) fn cell<S: Simd>(&self, simd: S, plane: usize, row: usize) -> u8x32<S> {
        u8x32::load_array_ref(simd, &self.planes[plane][row])
    }

    /// The left or right half of a cell, for a group of columns.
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

/// How the tiles tell a pixel's colour, and that no part has drawn it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Coding {
    /// By its index. There is one palette, and no image draws the index `spare`.
    Indices { spare: u8 },
    /// By its index and its slot. Pixels that are not drawn have [`Coding::EMPTY_SLOT`].
    Slots,
    /// The same with two bytes for a slot. Pixels that are not drawn have 255 as the high one.
    WideSlots,
}

impl Coding {
    /// A list with more palettes than this needs wide slots.
    pub(super) const EMPTY_SLOT: u8 = 239;
    /// Parts of this palette and later ones are painted one by one.
    pub(super) const EMPTY_WIDE_SLOT: u16 = 0xFF00;
}

#[derive(Clone, Default)]
pub(super) struct Tiles {
    /// An even number, as they are looked up in pairs.
    pub all: Vec<Tile>,
    /// In a crowd, for each tile, the rows that have an open pixel. Most hidden parts get no further.
    pub open_rows: Vec<Rows>,
}

impl Tiles {
    /// Keeps the tiles within 4.2 MiB.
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

    /// Leaves no pixel drawn.
    #[inline(always)]
    pub(super) fn clear(&mut self, width: usize, coding: Coding) {
        self.all.resize_with(Self::count(width), || Tile {
            planes: [[[0; CELL]; _]; _],
            deepest: [[0; BAND_ROWS]; 2],
        });
        for tile in &mut self.all {
            match coding {
                Coding::Indices { spare } => tile.planes[INDICES].fill([spare; CELL]),
                Coding::Slots => tile.planes[SLOTS].fill([Coding::EMPTY_SLOT; CELL]),
                Coding::WideSlots => tile.planes[HIGH_SLOTS].fill([u8::MAX; CELL]),
            }
        }
    }

    /// Opens the pixels of a band of this size, and no others.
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

    /// At least the rows that have an open pixel in `columns`, which must not be empty.
    #[inline(always)]
    pub(super) fn rows_open_in(&self, columns: &Range<usize>) -> Rows {
        let (first, last) = (columns.start / CELL, (columns.end - 1) / CELL);
        // This asks every tile of a part up to 65 pixels wide, with no loop whose end must be guessed.
        let rows =
            self.open_rows[first] | self.open_rows[first.midpoint(last)] | self.open_rows[last];
        if last - first > 2 { Rows::MAX } else { rows }
    }

    #[inline(always)]
    pub(super) fn is_covered(&self) -> bool {
        self.open_rows.iter().fold(0, |all, rows| all | rows) == 0
    }

    /// Prepares [`Tiles::rows_deeper_than`], once the solid parts are in.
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

    /// The rows of this group of columns in which a translucent part at `depth` may show.
    #[inline(always)]
    pub(super) fn rows_deeper_than<S: Simd>(&self, simd: S, group: usize, depth: u8) -> Rows {
        u8x64::load_array_ref(simd, &self.all[group / 2].deepest[group % 2])
            .simd_gt(depth)
            .to_bitmask()
    }
}
