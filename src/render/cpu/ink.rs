//! Puts colours on pixels, sixteen at a time.

use fearless_simd::prelude::*;
use fearless_simd::{mask32x16, u8x16, u8x64, u16x32, u32x16};

use crate::asset::{Blend, Opacity, RUN, Rgba};

/// The pixels of a run, in groups.
pub(super) type Run = [[Rgba; GROUP]; RUN / GROUP];

/// Pixels in a vector of colours.
pub(super) const GROUP: usize = 16;

/// Sixteen pixels.
pub(super) type Colors<S> = u8x64<S>;

/// What becomes of the colours that a part draws.
pub(super) trait Ink: Copy {
    /// Whether it hides what is behind.
    const IS_SOLID: bool;

    fn apply<S: Simd>(self, colors: Colors<S>, behind: Colors<S>) -> Colors<S>;

    /// Inks those of the pixels whose bits are set in the low 16 of `drawn`.
    #[inline(always)]
    fn put<S: Simd>(self, colors: Colors<S>, drawn: u64, pixels: &mut [Rgba; GROUP]) {
        let behind = u8x64::from_slice(colors.simd, pixels.as_flattened());
        let inked: u32x16<S> = self.apply(colors, behind).bitcast();
        let merged = mask32x16::from_bitmask(colors.simd, drawn).select(inked, behind.bitcast());
        merged.to_bytes().store_slice(pixels.as_flattened_mut());
    }
}

/// For a part all of whose colours are opaque.
#[derive(Clone, Copy)]
pub(super) struct Solid;

impl Ink for Solid {
    const IS_SOLID: bool = true;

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
    const IS_SOLID: bool = false;

    #[inline(always)]
    fn apply<S: Simd>(self, colors: Colors<S>, behind: Colors<S>) -> Colors<S> {
        const ALPHAS: [u8; 16] = [3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15];
        let simd = colors.simd;
        let alphas =
            colors.swizzle_dyn_within_blocks(u8x64::block_splat(u8x16::load_array(simd, ALPHAS)));
        let coverage = (split(alphas).0 * self.opacity.in_256ths() + 128) >> 8;
        let (low, high) = split(colors | splat(simd, [0, 0, 0, u8::MAX]));
        let (low, high) = (low * coverage, high * coverage);
        match self.blend {
            Blend::Additive => join_255ths(low, high).saturating_add(behind),
            Blend::Normal => {
                let ((behind_low, behind_high), kept) = (split(behind), coverage ^ 255);
                join_255ths(low + behind_low * kept, high + behind_high * kept)
            }
        }
    }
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
pub(super) fn splat<S: Simd>(simd: S, color: Rgba) -> Colors<S> {
    u32x16::splat(simd, u32::from_ne_bytes(color)).bitcast()
}
