//! The lookup tables that convert a row of two tiles to colours, one for each [`Encoding`].

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u32x4};

use super::PixelOrder;
use super::tiles::{CELL, Encoding, GROUP, HIGH_SLOTS, INDICES, SLOTS, Tile};
use crate::asset::{Palette, Rgba};

/// The number of pixels that are looked up at once.
pub(super) const RUN: usize = 2 * CELL;

/// The distance between palettes in the table: a pixel's code is `slot * SLOT_STRIDE + index`. The
/// stride is one cache line longer than a palette. Otherwise the first colours of all palettes
/// would compete for the same cache sets.
pub(super) const SLOT_STRIDE: usize = 256 + 16;
pub(super) const CODES: usize = 1 << u16::BITS;

pub(super) trait Table: Copy {
    /// Returns a mask of the pixels that no part draws. If there is a background, the mask may omit
    /// any of them.
    fn empty<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize) -> u64;

    fn color<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize, pixels: &mut [Rgba; RUN]);
}

/// Returns one plane's bytes in a row of two tiles.
#[inline(always)]
pub(super) fn joined<S: Simd>(
    simd: S,
    [left, right]: &[Tile; 2],
    plane: usize,
    row: usize,
) -> u8x64<S> {
    left.cell(simd, plane, row)
        .combine(right.cell(simd, plane, row))
}

/// The table for one palette. It does one load for each pixel, because gathers take twice as long
/// on Zen 3.
#[derive(Clone, Copy)]
pub(super) struct ByIndex<'a> {
    pub colors: &'a [Rgba; 256],
    pub spare: u8,
}

impl Table for ByIndex<'_> {
    #[inline(always)]
    fn empty<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize) -> u64 {
        joined(simd, tiles, INDICES, row)
            .simd_eq(self.spare)
            .to_bitmask()
    }

    #[inline(always)]
    fn color<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize, pixels: &mut [Rgba; RUN]) {
        for (tile, pixels) in tiles.iter().zip(pixels.as_chunks_mut::<CELL>().0) {
            // Reading the indices again is faster than unpacking the vector that `empty` has
            // loaded.
            let groups = black_box(&tile.planes[INDICES][row]).as_chunks().0;
            for (indices, pixels) in groups.iter().zip(pixels.as_chunks_mut::<GROUP>().0) {
                load_colors(simd, self.colors, indices).store_slice(pixels.as_flattened_mut());
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct BySlot<'a>(pub &'a [Rgba; CODES]);

impl Table for BySlot<'_> {
    #[inline(always)]
    fn empty<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize) -> u64 {
        joined(simd, tiles, SLOTS, row)
            .simd_eq(Encoding::EMPTY_SLOT)
            .to_bitmask()
    }

    #[inline(always)]
    fn color<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize, pixels: &mut [Rgba; RUN]) {
        let mut codes = [[0; CELL]; 2];
        for (codes, tile) in codes.iter_mut().zip(tiles) {
            let (slots, indices) = (
                tile.cell(simd, SLOTS, row).widen(),
                tile.cell(simd, INDICES, row).widen(),
            );
            (slots.0.combine(slots.1) * SLOT_STRIDE as u16 + indices.0.combine(indices.1))
                .store_array(codes);
        }
        // Reading the codes back from memory, two to a load, is faster than unpacking the vectors.
        let groups: &[[[[u16; 2]; 2]; 4]; 4] = bytemuck::cast_ref(black_box(&codes));
        for (group, pixels) in groups.iter().zip(pixels.as_chunks_mut::<GROUP>().0) {
            let colors = in_fours(
                simd,
                #[inline(always)]
                |four| {
                    let [front, back] = group[four]
                        .map(|pair| u32::from_le_bytes(bytemuck::cast(pair.map(u16::to_le))));
                    [front, front >> 16, back, back >> 16]
                        .map(|code| self.0[usize::from(code as u16)])
                },
            );
            colors.store_slice(pixels.as_flattened_mut());
        }
    }
}

/// The table for wide slots. It reads each colour from its own palette, because copying so many
/// palettes into one table would cost more.
#[derive(Clone, Copy)]
pub(super) struct ByWideSlot<'a> {
    pub palettes: &'a [Palette],
    pub order: PixelOrder,
    pub empty: Rgba,
}

impl Table for ByWideSlot<'_> {
    #[inline(always)]
    fn empty<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize) -> u64 {
        joined(simd, tiles, HIGH_SLOTS, row)
            .simd_eq(u8::MAX)
            .to_bitmask()
    }

    #[inline(always)]
    fn color<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize, pixels: &mut [Rgba; RUN]) {
        for (tile, pixels) in tiles.iter().zip(pixels.as_chunks_mut::<CELL>().0) {
            let (low, high) = tile
                .cell(simd, SLOTS, row)
                .interleave(tile.cell(simd, HIGH_SLOTS, row));
            let slots: [[u8; 2]; CELL] = bytemuck::cast([low.to_array(), high.to_array()]);
            let codes = black_box(&slots).iter().zip(&tile.planes[INDICES][row]);
            for (pixel, (&slot, &index)) in pixels.iter_mut().zip(codes) {
                *pixel = match self.palettes.get(usize::from(u16::from_le_bytes(slot))) {
                    Some(palette) => self.order.colors_of(palette)[usize::from(index)],
                    None => self.empty,
                };
            }
        }
    }
}

/// Looks up the colours of a group. It loads four indices at a time, which leaves the processor's
/// load units free for the colours.
#[inline(always)]
pub(super) fn load_colors<S: Simd>(
    simd: S,
    colors: &[Rgba; 256],
    indices: &[u8; GROUP],
) -> u8x64<S> {
    in_fours(
        simd,
        #[inline(always)]
        |four| {
            let word = u32::from_le_bytes(indices.as_chunks().0[four]);
            [word, word >> 8, word >> 16, word >> 24].map(|index| colors[usize::from(index as u8)])
        },
    )
}

/// Builds a group's colours from four sets of four pixels.
#[inline(always)]
fn in_fours<S: Simd>(simd: S, colors: impl Fn(usize) -> [Rgba; 4]) -> u8x64<S> {
    let four = |four| u32x4::load_array(simd, colors(four).map(u32::from_ne_bytes));
    four(0)
        .combine(four(1))
        .combine(four(2).combine(four(3)))
        .to_bytes()
}
