//! Solid parts are put together before any colour is looked up.
//!
//! Each pixel of a band gets a 16-bit code: its palette's place in one table of colours, plus its
//! index. So parts of any palettes mix freely, and the lookup is one pass over the band.

use fearless_simd::prelude::*;
use fearless_simd::{mask16x32, u16x32};
use glam::UVec2;

use super::PixelOrder;
use super::brush::{Brush, PIECE, Piece};
use super::openings::{BAND_ROWS, ones};
use crate::asset::{Palette, RUN, Rgba};

const CODES: usize = 1 << u16::BITS;
/// A cache line more than a palette, or the first colours of all would compete for the same sets.
const PALETTE_STRIDE: usize = 256 + 16;
/// Parts of later palettes are blended, which is slower and gives the same picture.
pub(super) const MOST_PALETTES: usize = CODES / PALETTE_STRIDE;

#[derive(Clone, Debug, Default)]
pub(super) struct Codes {
    /// By code, in the canvas's order.
    colors: Vec<Rgba>,
    /// The band's, row by row. Those of open pixels are left over from earlier bands.
    pixels: Vec<u16>,
    width: usize,
}

impl Codes {
    pub(super) fn reserve(&mut self, canvas: UVec2) {
        self.width = canvas.x as usize;
        self.pixels.clear();
        self.pixels
            .reserve(self.width * BAND_ROWS.min(canvas.y as usize));
        self.colors.reserve(CODES - self.colors.len());
    }

    pub(super) fn load_colors(&mut self, palettes: &[Palette], order: PixelOrder) {
        self.colors.resize(CODES, [0; 4]);
        self.pixels.resize(self.pixels.capacity(), 0);
        for (place, palette) in self.colors.chunks_exact_mut(PALETTE_STRIDE).zip(palettes) {
            place[..256].copy_from_slice(order.colors_of(palette));
        }
    }

    /// For a part with the list's palette at this position.
    #[inline(always)]
    pub(super) fn brush(&mut self, palette: usize) -> Coder<'_> {
        Coder {
            pixels: &mut self.pixels,
            width: self.width,
            first_code: (palette * PALETTE_STRIDE) as u16,
        }
    }

    /// Gives a row its colours. `open` has a word for each run. Open pixels get the
    /// background, in the canvas's order, or are left alone.
    // Kept out of the vector code, where it might become gathers, which are slower than loads.
    #[inline(never)]
    pub(super) fn look_up(
        &self,
        row: usize,
        mut open: impl Iterator<Item = u64>,
        background: Option<Rgba>,
        pixels: &mut [Rgba],
    ) {
        let colors: &[Rgba; CODES] = self.colors.first_chunk().expect("the colours are loaded");
        let color = |code: u16| colors[usize::from(code)];
        let (runs, last_pixels) = pixels.as_chunks_mut::<RUN>();
        let (code_runs, last_codes) =
            self.pixels[row * self.width..][..self.width].as_chunks::<RUN>();
        let pixel_by_pixel = |pixels: &mut [Rgba], codes: &[u16], open: u64| {
            for (x, (pixel, &code)) in pixels.iter_mut().zip(codes).enumerate() {
                *pixel = if open >> x & 1 == 0 {
                    color(code)
                } else {
                    background.unwrap_or(*pixel)
                };
            }
        };
        for ((pixels, codes), open) in runs.iter_mut().zip(code_runs).zip(&mut open) {
            match (open, background) {
                (u64::MAX, None) => {}
                (u64::MAX, Some(background)) => pixels.fill(background),
                (1.., None) => pixel_by_pixel(pixels, codes, open),
                _ => {
                    // Two codes to a load leave the processor's loads for the colours.
                    for (pixels, &codes) in pixels
                        .as_chunks_mut()
                        .0
                        .iter_mut()
                        .zip(codes.as_chunks::<2>().0)
                    {
                        let both = u32::from_le_bytes(bytemuck::cast(codes.map(u16::to_le)));
                        *pixels = [color(both as u16), color((both >> 16) as u16)];
                    }
                    ones(open).for_each(|x| pixels[x % RUN] = background.unwrap_or_default());
                }
            }
        }
        pixel_by_pixel(last_pixels, last_codes, open.next().unwrap_or(0));
    }
}

/// Writes a solid part's codes.
pub(super) struct Coder<'a> {
    pixels: &'a mut [u16],
    width: usize,
    first_code: u16,
}

impl<S: Simd> Brush<S> for Coder<'_> {
    const COVERS: bool = true;

    #[inline(always)]
    fn paint(&mut self, x: usize, row: usize, piece: Piece<S>) {
        let (simd, (left, right)) = (piece.indices.simd, piece.indices.widen());
        let start = (row * self.width + x) as u32 as usize;
        let pixels = &mut self.pixels[start..start + PIECE];
        let codes = mask16x32::from_bitmask(simd, piece.bits.into()).select(
            left.combine(right) + self.first_code,
            u16x32::from_slice(simd, pixels),
        );
        codes.store_slice(pixels);
    }
}
