//! What becomes of the indices that a part draws.

use fearless_simd::prelude::*;
use fearless_simd::{
    i8x32, i32x8, mask8x32, mask32x16, u8x16, u8x32, u8x64, u16x16, u32x8, u32x16,
};

use super::canvas::Band;
use super::ink::{GROUP, Ink};
use crate::asset::Rgba;

/// The pixels that a brush takes at once.
pub(super) const PIECE: usize = 32;

/// A piece's indices, and which of them are drawn. That is given both as bits and as bytes: the
/// compiler drops the form that a brush does not read.
#[derive(Clone, Copy)]
pub(super) struct Piece<S: Simd> {
    pub indices: u8x32<S>,
    pub bits: u32,
    /// 255 where it is drawn, and 0 elsewhere.
    bytes: u8x32<S>,
}

impl<S: Simd> Piece<S> {
    #[inline(always)]
    pub(super) fn from_bits(indices: u8x32<S>, bits: u32) -> Self {
        let bytes = spread(indices.simd, bits);
        Self {
            indices,
            bits,
            bytes,
        }
    }

    #[inline(always)]
    pub(super) fn from_bytes(indices: u8x32<S>, bytes: u8x32<S>) -> Self {
        let bits = bytes.bitcast::<i8x32<S>>().simd_lt(0).to_bitmask() as u32;
        Self {
            indices,
            bits,
            bytes,
        }
    }
}

/// A byte of 255 or 0 for each bit.
#[inline(always)]
pub(super) fn spread<S: Simd>(simd: S, bits: u32) -> u8x32<S> {
    mask8x32::from_bitmask(simd, bits.into())
        .select(u8x32::splat(simd, u8::MAX), u8x32::splat(simd, 0))
}

pub(super) trait Brush<S: Simd> {
    /// Whether its pixels are closed to the parts behind, which come after it.
    const COVERS: bool = false;

    fn paint(&mut self, x: usize, row: usize, piece: Piece<S>);
}

/// Loads the colour of each pixel, and inks the canvas with it.
pub(super) struct Loader<'a, I> {
    pub band: Band<'a>,
    /// In the canvas's order.
    pub colors: &'a [Rgba; 256],
    pub ink: I,
}

impl<S: Simd, I: Ink> Brush<S> for Loader<'_, I> {
    #[inline(always)]
    fn paint(&mut self, x: usize, row: usize, piece: Piece<S>) {
        let (indices, drawn) = (piece.indices, piece.bits);
        let (simd, pixels) = (indices.simd, self.band.pixels(x, row, PIECE));
        for (group, pixels) in pixels.chunks_exact_mut(GROUP * 4).enumerate() {
            let drawn = (drawn >> (group * GROUP)) as u16;
            if drawn != 0 {
                let mut colors = [[0; 4]; GROUP];
                for (color, &index) in colors.iter_mut().zip(&indices.as_array()[group * GROUP..]) {
                    *color = self.colors[usize::from(index)];
                }
                let behind = u8x64::from_slice(simd, pixels);
                let inked: u32x16<S> = self
                    .ink
                    .apply(u8x64::from_slice(simd, colors.as_flattened()), behind)
                    .bitcast();
                let merged =
                    mask32x16::from_bitmask(simd, drawn.into()).select(inked, behind.bitcast());
                merged.to_bytes().store_slice(pixels);
            }
        }
    }
}

/// For a solid part whose indices are below 16: one byte shuffle for each channel.
pub(super) struct Shuffler<'a, S: Simd> {
    band: Band<'a>,
    /// The first three channels, in the canvas's order.
    tables: [u8x32<S>; 3],
}

impl<'a, S: Simd> Shuffler<'a, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, band: Band<'a>, planes: [&[u8; 16]; 3]) -> Self {
        let mut tables = [u8x32::splat(simd, 0); 3];
        for (table, plane) in tables.iter_mut().zip(planes) {
            *table = u8x32::block_splat(u8x16::load_array_ref(simd, plane));
        }
        Self { band, tables }
    }
}

impl<S: Simd> Brush<S> for Shuffler<'_, S> {
    #[inline(always)]
    fn paint(&mut self, x: usize, row: usize, piece: Piece<S>) {
        let (simd, [first, second, third]) = (piece.indices.simd, self.tables);
        // Alpha is 255 where it draws and 0 elsewhere, so each pixel carries its own mask.
        let (indices, alpha) = (dealt(piece.indices), dealt(piece.bytes));
        let fronts = zip_bytes(
            first.swizzle_dyn_within_blocks(indices),
            second.swizzle_dyn_within_blocks(indices),
        );
        let backs = zip_bytes(third.swizzle_dyn_within_blocks(indices), alpha);
        let ([a, b], [c, d]) = (
            zip_pairs(fronts[0], backs[0]),
            zip_pairs(fronts[1], backs[1]),
        );
        for (pixels, colors) in self
            .band
            .pixels(x, row, PIECE)
            .chunks_exact_mut(32)
            .zip([a, b, c, d])
        {
            let is_drawn = (colors & i32::from_ne_bytes([0, 0, 0, 0x80])).simd_ne(0);
            let behind: i32x8<S> = u8x32::from_slice(simd, pixels).bitcast();
            is_drawn
                .select(colors, behind)
                .to_bytes()
                .store_slice(pixels);
        }
    }
}

/// Deals groups of four bytes to the two halves in turn. Zipping each half by itself, which on
/// AVX2 takes half the shuffles of zipping across them, then leaves the pixels in order.
#[inline(always)]
fn dealt<S: Simd>(bytes: u8x32<S>) -> u8x32<S> {
    let [a, b, c, d, e, f, g, h] = bytes.bitcast::<u32x8<S>>().to_array();
    u32x8::load_array(bytes.simd, [a, c, e, g, b, d, f, h]).bitcast()
}

#[inline(always)]
fn zip_bytes<S: Simd>(a: u8x32<S>, b: u8x32<S>) -> [u16x16<S>; 2] {
    let ((a, c), (b, d)) = (a.split(), b.split());
    [
        a.zip_low(b).combine(c.zip_low(d)).bitcast(),
        a.zip_high(b).combine(c.zip_high(d)).bitcast(),
    ]
}

#[inline(always)]
fn zip_pairs<S: Simd>(a: u16x16<S>, b: u16x16<S>) -> [i32x8<S>; 2] {
    let ((a, c), (b, d)) = (a.split(), b.split());
    [
        a.zip_low(b).combine(c.zip_low(d)).bitcast(),
        a.zip_high(b).combine(c.zip_high(d)).bitcast(),
    ]
}
