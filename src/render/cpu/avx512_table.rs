//! A lookup table that converts 64 indices to colours at once, with the byte permutes of AVX-512.
//!
//! The code uses only portable operations, so a processor without AVX-512 can test it.

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, u8x64, u16x32};

use super::tables::{RUN, Table, joined};
use super::tiles::{INDICES, Tile};
use crate::asset::Rgba;

/// A palette split into channels. Every colour that is drawn must be opaque.
#[repr(C, align(64))]
pub(super) struct ByPermute {
    /// The first three channels, each in four vectors.
    channels: [[[u8; RUN]; 4]; 3],
    spare: u8,
    spare_alpha: u8,
}

impl ByPermute {
    #[inline(always)]
    pub(super) fn new(colors: &[Rgba; 256], spare: u8) -> Self {
        let mut channels = [[0; 256]; 3];
        for (index, color) in colors.iter().enumerate() {
            [
                channels[0][index],
                channels[1][index],
                channels[2][index],
                _,
            ] = *color;
        }
        Self {
            channels: bytemuck::cast(channels),
            spare,
            spare_alpha: colors[usize::from(spare)][3],
        }
    }

    #[inline(always)]
    fn channel<S: Simd>(&self, channel: usize, indices: u8x64<S>) -> u8x64<S> {
        let (simd, [a, b, c, d]) = (indices.simd, &self.channels[channel]);
        let within = indices & 0x7F;
        let low = u8x64::load_array_ref(simd, a)
            .concat_swizzle_dyn(u8x64::load_array_ref(simd, b), within);
        let high = u8x64::load_array_ref(simd, c)
            .concat_swizzle_dyn(u8x64::load_array_ref(simd, d), within);
        indices.bitcast::<i8x64<S>>().simd_lt(0).select(high, low)
    }
}

impl Table for &ByPermute {
    #[inline(always)]
    fn empty<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize) -> u64 {
        joined(simd, tiles, INDICES, row)
            .simd_eq(self.spare)
            .to_bitmask()
    }

    #[inline(always)]
    fn color<S: Simd>(self, simd: S, tiles: &[Tile; 2], row: usize, pixels: &mut [Rgba; RUN]) {
        let indices = joined(simd, tiles, INDICES, row);
        let alpha = indices.simd_eq(self.spare).select(
            u8x64::splat(simd, self.spare_alpha),
            u8x64::splat(simd, u8::MAX),
        );
        let fronts = self
            .channel(0, indices)
            .interleave(self.channel(1, indices));
        let backs = self.channel(2, indices).interleave(alpha);
        let (a, b) = fronts
            .0
            .bitcast::<u16x32<S>>()
            .interleave(backs.0.bitcast::<u16x32<S>>());
        let (c, d) = fronts
            .1
            .bitcast::<u16x32<S>>()
            .interleave(backs.1.bitcast::<u16x32<S>>());
        for (pixels, colors) in pixels
            .as_flattened_mut()
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip([a, b, c, d])
        {
            colors.to_bytes().store_array(pixels);
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::super::tiles::{CELL, Encoding, Tiles};
    use super::*;

    #[test]
    fn every_index_gets_its_colour_in_every_lane() {
        let spare = 201;
        let mut colors: [Rgba; 256] = std::array::from_fn(|index| {
            let index = index as u8;
            [index, !index, index.wrapping_mul(37), u8::MAX]
        });
        colors[usize::from(spare)][3] = 99;
        let (table, mut tiles) = (ByPermute::new(&colors, spare), Tiles::default());
        tiles.clear(RUN, Encoding::Indices { spare });
        for first in 0..=u8::MAX {
            let indices: [u8; RUN] =
                std::array::from_fn(|lane| first.wrapping_add((lane * 3) as u8));
            for (tile, cell) in tiles.all.iter_mut().zip(indices.as_chunks::<CELL>().0) {
                tile.planes[INDICES][5] = *cell;
            }
            let (pair, mut pixels) = (tiles.all.first_chunk().unwrap(), [[0; 4]; RUN]);
            let empty = dispatch!(Level::new(), simd => {
                table.color(simd, pair, 5, &mut pixels);
                table.empty(simd, pair, 5)
            });
            assert_eq!(pixels, indices.map(|index| colors[usize::from(index)]));
            assert!((0..RUN).all(|lane| (empty >> lane & 1 == 1) == (indices[lane] == spare)));
        }
    }
}
