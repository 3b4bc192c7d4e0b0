//! Blends colours with the pixels behind them, sixteen at a time.
//!
//! The arithmetic is that of `scalar::blend`. It runs in 16-bit lanes, once for the even bytes and
//! once for the odd bytes.

use fearless_simd::prelude::*;
use fearless_simd::{mask32x16, u8x16, u8x64, u16x32, u32x16};

use super::tiles::GROUP;
use crate::asset::{Opacity, Rgba};

/// The colours of sixteen pixels.
pub(super) type Colors<S> = u8x64<S>;

/// A rule for combining a part's colours with the pixels behind them.
pub(super) trait Blender: Copy {
    fn apply<S: Simd>(self, colors: Colors<S>, behind: Colors<S>) -> Colors<S>;
}

/// Blends `colors` into those of the first sixteen `pixels` whose bits are set in `drawn`. At the
/// end of a row, `pixels` may hold fewer than sixteen.
#[inline(always)]
pub(super) fn blend_group<S: Simd>(
    blender: impl Blender,
    colors: Colors<S>,
    drawn: u16,
    pixels: &mut [Rgba],
) {
    let (simd, mut spare) = (colors.simd, None);
    let whole = match pixels.first_chunk_mut::<GROUP>() {
        Some(whole) => whole,
        None => spare.insert(padded(pixels)),
    };
    let behind = u8x64::from_slice(simd, whole.as_flattened());
    let blended: u32x16<S> = blender.apply(colors, behind).bitcast();
    let merged = mask32x16::from_bitmask(simd, drawn.into()).select(blended, behind.bitcast());
    merged.to_bytes().store_slice(whole.as_flattened_mut());
    if let Some(spare) = &spare {
        pixels.copy_from_slice(&spare[..pixels.len()]);
    }
}

#[cold]
fn padded(pixels: &[Rgba]) -> [Rgba; GROUP] {
    let mut group = [[0; 4]; GROUP];
    group[..pixels.len()].copy_from_slice(pixels);
    group
}

/// The blender for a solid part, whose colours replace the pixels behind.
#[derive(Clone, Copy)]
pub(super) struct Solid;

impl Blender for Solid {
    #[inline(always)]
    fn apply<S: Simd>(self, colors: Colors<S>, _: Colors<S>) -> Colors<S> {
        colors
    }
}

#[derive(Clone, Copy)]
pub(super) struct Translucent(pub SourceAlpha);

impl Blender for Translucent {
    #[inline(always)]
    fn apply<S: Simd>(self, colors: Colors<S>, behind: Colors<S>) -> Colors<S> {
        let coverage = self.0.of(colors);
        let (low, high) = split(colors | splat(colors.simd, [0, 0, 0, u8::MAX]));
        let ((behind_low, behind_high), kept) = (split(behind), coverage ^ 255);
        join_255ths(
            low * coverage + behind_low * kept,
            high * coverage + behind_high * kept,
        )
    }
}

#[derive(Clone, Copy)]
pub(super) struct Additive(pub SourceAlpha);

impl Blender for Additive {
    #[inline(always)]
    fn apply<S: Simd>(self, colors: Colors<S>, behind: Colors<S>) -> Colors<S> {
        let light = with_brightness_as_alpha(colors);
        if let SourceAlpha::Uniform(255) = self.0 {
            return light.saturating_add(behind);
        }
        let (coverage, (low, high)) = (self.0.of(colors), split(light));
        join_255ths(low * coverage, high * coverage).saturating_add(behind)
    }
}

/// The weight of a part's colour in the blend, in 255ths.
#[derive(Clone, Copy)]
pub(super) enum SourceAlpha {
    Uniform(u16),
    PerPixel(Opacity),
}

impl SourceAlpha {
    #[inline(always)]
    pub(super) fn new(opacity: Opacity, colors_are_opaque: bool) -> Self {
        match colors_are_opaque {
            true => Self::Uniform((255 * opacity.in_256ths() + 128) >> 8),
            false => Self::PerPixel(opacity),
        }
    }

    #[inline(always)]
    fn of<S: Simd>(self, colors: Colors<S>) -> u16x32<S> {
        const ALPHAS: [u8; 16] = [3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15];
        match self {
            Self::Uniform(alpha) => u16x32::splat(colors.simd, alpha),
            Self::PerPixel(opacity) => {
                (split(shuffled(colors, ALPHAS)).0 * opacity.in_256ths() + 128) >> 8
            }
        }
    }
}

#[inline(always)]
fn with_brightness_as_alpha<S: Simd>(colors: Colors<S>) -> Colors<S> {
    // Each shuffle keeps the colour, and copies one of its channels into the alpha byte.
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

/// Undoes [`split`], after dividing each lane by 255 and rounding to the nearest integer.
#[inline(always)]
fn join_255ths<S: Simd>(low: u16x32<S>, high: u16x32<S>) -> Colors<S> {
    let (low, high) = (low + 128, high + 128);
    ((low + (low >> 8)) >> 8 | (high + (high >> 8)) & 0xFF00).bitcast()
}

#[inline(always)]
fn splat<S: Simd>(simd: S, color: Rgba) -> Colors<S> {
    u32x16::splat(simd, u32::from_ne_bytes(color)).bitcast()
}
