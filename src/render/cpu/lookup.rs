//! Converts the tiles to colours. Each pixel is looked up and stored once, however many parts
//! overlap it.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::PixelOrder;
use super::avx512_table::ByPermute;
use super::bits::BAND_ROWS;
use super::blend::{Solid, blend_group};
use super::canvas::Band;
use super::job::kernel;
use super::tables::{ByIndex, BySlot, ByWideSlot, CODES, RUN, SLOT_STRIDE, Table};
use super::tiles::{Encoding, GROUP, Tile, Tiles};
use crate::asset::{IndexSet, Palette, Rgba};
use crate::draw::DrawList;

/// The colours of one list's palettes, in the canvas's byte order.
#[derive(Clone, Default)]
pub(super) struct Lookup {
    /// The colours by slot and index. The entries that mean "not drawn" hold the background.
    colors: Vec<Rgba>,
    background: Option<Rgba>,
}

impl Lookup {
    /// Loads the list's palettes, and returns the encoding that suits it. `used` holds the indices
    /// that the list draws. `background` must already be in `order`.
    pub(super) fn load(
        &mut self,
        list: &DrawList,
        used: IndexSet,
        order: PixelOrder,
        background: Option<Rgba>,
    ) -> Encoding {
        if self.colors.is_empty() {
            self.colors = vec![[0; 4]; CODES];
        }
        self.background = background;
        let empty = background.unwrap_or_default();
        if list.palettes().len() > Encoding::EMPTY_SLOT.into() {
            return Encoding::WideSlots;
        }
        let palettes = list.palettes().iter().map(|it| order.colors_of(it));
        for (slot, colors) in self.colors.chunks_exact_mut(SLOT_STRIDE).zip(palettes) {
            slot[..used.end()].copy_from_slice(&colors[..used.end()]);
        }
        if let Some(spare) = used.first_missing().filter(|_| list.palettes().len() == 1) {
            self.colors[usize::from(spare)] = empty;
            return Encoding::Indices { spare };
        }
        self.colors[usize::from(Encoding::EMPTY_SLOT) * SLOT_STRIDE..][..256].fill(empty);
        Encoding::Slots
    }

    /// Writes the colours of `tiles` to `band`. Pixels that no part draws get the background, or
    /// are left alone if there is none.
    #[inline(always)]
    pub(super) fn color<S: Simd, const WIDE: bool>(
        &self,
        simd: S,
        encoding: Encoding,
        palettes: &[Palette],
        tiles: &Tiles,
        band: &mut Band<'_>,
    ) {
        let all: &[Rgba; CODES] = self.colors.first_chunk().expect("the colours are loaded");
        let (colors, background) = (all.first_chunk().expect("a palette fits"), self.background);
        match encoding {
            Encoding::Indices { spare } if WIDE => color_band(
                simd,
                &ByPermute::new(colors, spare),
                background,
                tiles,
                band,
            ),
            Encoding::Indices { spare } => {
                color_band(simd, ByIndex { colors, spare }, background, tiles, band)
            }
            Encoding::Slots => color_band(simd, BySlot(all), background, tiles, band),
            Encoding::WideSlots => {
                let table = ByWideSlot {
                    palettes: &palettes[..palettes.len().min(Encoding::EMPTY_WIDE_SLOT.into())],
                    order: band.order,
                    empty: background.unwrap_or_default(),
                };
                color_band(simd, table, background, tiles, band)
            }
        }
    }
}

#[inline(never)]
pub(super) fn color_band<S: Simd>(
    simd: S,
    table: impl Table,
    background: Option<Rgba>,
    tiles: &Tiles,
    band: &mut Band<'_>,
) {
    kernel!(simd, {
        let pairs = tiles.all.as_chunks().0;
        for row in 0..band.height.min(BAND_ROWS) {
            let (runs, rest) = band.row(row).as_chunks_mut();
            for (pixels, tiles) in runs.iter_mut().zip(pairs) {
                match (table.empty(simd, tiles, row), background) {
                    (u64::MAX, Some(color)) => pixels.fill(color),
                    (u64::MAX, None) => {}
                    (0, None) | (_, Some(_)) => table.color(simd, tiles, row, pixels),
                    (kept, None) => color_some(simd, table, tiles, row, kept, pixels),
                }
            }
            if !rest.is_empty() {
                let tiles = &pairs[runs.len()];
                let kept = background.map_or(table.empty(simd, tiles, row), |_| 0);
                color_some(simd, table, tiles, row, kept, rest);
            }
        }
    })
}

/// Colours a run, which may be cut short, except for the pixels whose bits are set in `kept`.
#[inline(never)]
fn color_some<S: Simd>(
    simd: S,
    table: impl Table,
    tiles: &[Tile; 2],
    row: usize,
    kept: u64,
    pixels: &mut [Rgba],
) {
    kernel!(simd, {
        let mut colors = [[0; 4]; RUN];
        table.color(simd, tiles, row % BAND_ROWS, &mut colors);
        for (group, colors) in colors.as_chunks::<GROUP>().0.iter().enumerate() {
            if let Some(pixels) = pixels.get_mut(group * GROUP..) {
                let colors = u8x64::from_slice(simd, colors.as_flattened());
                blend_group(Solid, colors, (!kept >> (group * GROUP)) as u16, pixels);
            }
        }
    })
}
