//! Combines colours with the pixels behind them, sixteen at a time.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x64, u16x32, u32x16};

use crate::asset::{Blend, Opacity, Rgba};

/// Pixels in a vector of colours.
pub(super) const GROUP: usize = 16;

/// Sixteen pixels.
pub(super) type Colors<S> = u8x64<S>;

/// What becomes of the colours that a part draws.
pub(super) trait Ink: Copy {
    fn apply<S: Simd>(self, colors: Colors<S>, behind: Colors<S>) -> Colors<S>;
}

/// For a part all of whose colours are opaque.
#[derive(Clone, Copy)]
pub(super) struct Solid;

impl Ink for Solid {
    #[inline(always)]
    fn apply<S: Simd>(self, colors: Colors<S>, _: Colors<S>) -> Colors<S> {
        colors
    }
}

/// The arithmetic of `scalar::blend`, on every other byte in 16-bit lanes, twice.
#[derive(Clone, Copy)]
pub(super) struct Translucent {
    pub opacity: Opacity,
    pub blend: Blend,
}

impl Ink for Translucent {
    #[inline(always)]
    fn apply<S: Simd>(self, colors: Colors<S>, behind: Colors<S>) -> Colors<S> {
        const ALPHAS: [u8; 16] = [3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15];
        let simd = colors.simd;
        let alphas = shuffled(colors, ALPHAS);
        let coverage = (split(alphas).0 * self.opacity.in_256ths() + 128) >> 8;
        match self.blend {
            Blend::Additive => {
                let (low, high) = split(with_brightness_as_alpha(colors));
                join_255ths(low * coverage, high * coverage).saturating_add(behind)
            }
            Blend::Normal => {
                let (low, high) = split(colors | splat(simd, [0, 0, 0, u8::MAX]));
                let ((behind_low, behind_high), kept) = (split(behind), coverage ^ 255);
                join_255ths(
                    low * coverage + behind_low * kept,
                    high * coverage + behind_high * kept,
                )
            }
        }
    }
}

#[inline(always)]
fn with_brightness_as_alpha<S: Simd>(colors: Colors<S>) -> Colors<S> {
    // Each keeps the colour, and puts one of its channels in the alpha's place.
    const RED: [u8; 16] = [0, 1, 2, 0, 4, 5, 6, 4, 8, 9, 10, 8, 12, 13, 14, 12];
    const GREEN: [u8; 16] = [0, 1, 2, 1, 4, 5, 6, 5, 8, 9, 10, 9, 12, 13, 14, 13];
    const BLUE: [u8; 16] = [0, 1, 2, 2, 4, 5, 6, 6, 8, 9, 10, 10, 12, 13, 14, 14];
    shuffled(colors, RED)
        .max(shuffled(colors, GREEN))
        .max(shuffled(colors, BLUE))
}

#[inline(always)]
fn shuffled<S: Simd>(colors: Colors<S>, order: [u8; 16]) -> Colors<S> {
    colors.swizzle_dyn_within_blocks(u8x64::block_splat(u8x16::load_array(colors.simd, order)))
}

#[inline(always)]
fn split<S: Simd>(colors: Colors<S>) -> (u16x32<S>, u16x32<S>) {
    let pairs: u16x32<S> = colors.bitcast();
    (pairs & 255, pairs >> 8)
}

/// Undoes [`split`], dividing each lane by 255 to the nearest.
#[inline(always)]
fn join_255ths<S: Simd>(low: u16x32<S>, high: u16x32<S>) -> Colors<S> {
    let (low, high) = (low + 128, high + 128);
    ((low + (low >> 8)) >> 8 | (high + (high >> 8)) & 0xFF00).bitcast()
}

#[inline(always)]
fn splat<S: Simd>(simd: S, color: Rgba) -> Colors<S> {
    u32x16::splat(simd, u32::from_ne_bytes(color)).bitcast()
}
