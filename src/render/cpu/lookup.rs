//! Turns a run of indices into colours, in the fastest way that the palette and processor allow.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x64, u16x32};

use super::PixelOrder;
use super::ink::{GROUP, Ink, Run};
use crate::asset::{Palette, RUN, Rgba};

pub(super) trait Lookup<S: Simd> {
    /// Inks the `drawn` pixels of a run.
    fn paint<I: Ink>(&self, ink: I, indices: u8x64<S>, drawn: u64, pixels: &mut Run);
}

/// For indices below 16: one byte shuffle for each channel, on any processor.
pub(super) struct Nibbles<S: Simd>([u8x64<S>; 4]);

impl<S: Simd> Nibbles<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, palette: &Palette, order: PixelOrder) -> Self {
        let mut tables = [u8x64::splat(simd, 0); 4];
        for (table, plane) in tables
            .iter_mut()
            .zip(order.arrange(palette.planes().each_ref()))
        {
            *table = u8x64::block_splat(u8x16::from_slice(simd, &plane[..16]));
        }
        Self(tables)
    }
}

impl<S: Simd> Lookup<S> for Nibbles<S> {
    #[inline(always)]
    fn paint<I: Ink>(&self, ink: I, indices: u8x64<S>, drawn: u64, pixels: &mut Run) {
        put_channels(
            ink,
            #[inline(always)]
            |channel| self.0[channel].swizzle_dyn_within_blocks(indices),
            drawn,
            pixels,
        );
    }
}

/// For any indices.
pub(super) struct AnyIndices<'a> {
    /// In the canvas's order.
    planes: [&'a [u8; 256]; 4],
    colors: &'a [Rgba; 256],
    order: PixelOrder,
}

impl<'a> AnyIndices<'a> {
    #[inline(always)]
    pub(super) fn new(palette: &'a Palette, order: PixelOrder) -> Self {
        Self {
            planes: order.arrange(palette.planes().each_ref()),
            colors: palette.colors(),
            order,
        }
    }

    #[inline(always)]
    fn shuffle<S: Simd>(&self, channel: usize, indices: u8x64<S>) -> u8x64<S> {
        let (simd, within) = (indices.simd, indices & 127);
        let [a, b, c, d]: &[[u8; RUN]; 4] = bytemuck::cast_ref(self.planes[channel]);
        let lower = u8x64::load_array_ref(simd, a)
            .concat_swizzle_dyn(u8x64::load_array_ref(simd, b), within);
        let upper = u8x64::load_array_ref(simd, c)
            .concat_swizzle_dyn(u8x64::load_array_ref(simd, d), within);
        indices.simd_lt(128).select(lower, upper)
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, indices: &[u8; GROUP]) -> u8x64<S> {
        const SWAPPED: [u8; 16] = [2, 1, 0, 3, 6, 5, 4, 7, 10, 9, 8, 11, 14, 13, 12, 15];
        let mut colors = [[0; 4]; GROUP];
        for (color, &index) in colors.iter_mut().zip(indices) {
            *color = self.colors[usize::from(index)];
        }
        let colors = u8x64::from_slice(simd, colors.as_flattened());
        match self.order {
            PixelOrder::Rgba => colors,
            PixelOrder::Bgra => colors
                .swizzle_dyn_within_blocks(u8x64::block_splat(u8x16::load_array(simd, SWAPPED))),
        }
    }
}

impl<S: Simd> Lookup<S> for AnyIndices<'_> {
    /// Shuffles pay only where one instruction picks from 128 bytes. Elsewhere each pixel is a load.
    #[inline(always)]
    fn paint<I: Ink>(&self, ink: I, indices: u8x64<S>, drawn: u64, pixels: &mut Run) {
        if const { S::u8s::LEN >= RUN } {
            return put_channels(
                ink,
                #[inline(always)]
                |channel| self.shuffle(channel, indices),
                drawn,
                pixels,
            );
        }
        for (group, (pixels, some)) in pixels
            .iter_mut()
            .zip(indices.as_array().as_chunks().0)
            .enumerate()
        {
            let drawn = drawn >> (group * GROUP);
            if drawn as u16 != 0 {
                ink.put(self.load(indices.simd, some), drawn, pixels);
            }
        }
    }
}

/// Interleaves a run's four channels into pixels, and inks them. A narrow part skips the far half.
#[inline(always)]
fn put_channels<S: Simd, I: Ink>(
    ink: I,
    channel: impl Fn(usize) -> u8x64<S>,
    drawn: u64,
    pixels: &mut Run,
) {
    let (first, second, third) = (channel(0), channel(1), channel(2));
    let alpha = if I::IS_SOLID {
        u8x64::splat(first.simd, u8::MAX)
    } else {
        channel(3)
    };
    let [a, b, c, d] = pixels;
    put_half(
        ink,
        first.zip_low(second),
        third.zip_low(alpha),
        drawn,
        [a, b],
    );
    if drawn >> 32 != 0 {
        put_half(
            ink,
            first.zip_high(second),
            third.zip_high(alpha),
            drawn >> 32,
            [c, d],
        );
    }
}

/// Takes 32 pixels as their first two bytes and their last two.
#[inline(always)]
fn put_half<S: Simd>(
    ink: impl Ink,
    fronts: u8x64<S>,
    backs: u8x64<S>,
    drawn: u64,
    [left, right]: [&mut [Rgba; GROUP]; 2],
) {
    let (fronts, backs): (u16x32<S>, u16x32<S>) = (fronts.bitcast(), backs.bitcast());
    ink.put(fronts.zip_low(backs).bitcast(), drawn, left);
    ink.put(fronts.zip_high(backs).bitcast(), drawn >> GROUP, right);
}
