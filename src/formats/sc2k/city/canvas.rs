//! Paints blits onto a canvas of palette indices.

use std::sync::Arc;

use super::blit::{Blit, PaintMode};
use crate::asset::Image;
use crate::formats::sc2k::palette::is_extra;
use crate::formats::sc2k::shape::Tile;
use crate::formats::sc2k::stream::Pixels;
use crate::geometry::Rect;

/// A pixel: a palette index in the low byte, and its [`PaletteLayer`] in the high byte.
type PixelCode = u16;

/// The palette that a pixel needs. The editions' art disagrees on 20 palette entries, and one city
/// may use both versions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PaletteLayer {
    Main = 0,
    /// The 20 entries without the extra colours, for a sprite that lacks them when others have
    /// them.
    Plain = 1,
}

const CLEAR: PixelCode = 0x200;
const ASPHALT: PixelCode = 161;

/// A sprite's pixels, ready for painting, both unmirrored and mirrored.
pub(super) struct DecodedSprite([Vec<PixelCode>; 2]);

impl DecodedSprite {
    /// The memory that each pixel takes, including the decoded stream that it was converted from.
    pub(super) const BYTES_PER_PIXEL: u64 = 6;

    /// Converts decoded pixels. `extras` is the layer for the indices of the extra colours.
    pub(super) fn new(pixels: &Pixels, width: u16, extras: PaletteLayer) -> Self {
        let code = |(&index, &is_drawn): (&u8, &bool)| match is_drawn {
            true if extras != PaletteLayer::Main && is_extra(index) => {
                PixelCode::from_le_bytes([index, extras as u8])
            }
            true => index.into(),
            false => CLEAR,
        };
        let plain: Vec<_> = pixels.indices.iter().zip(&pixels.drawn).map(code).collect();
        let mut mirrored = plain.clone();
        (mirrored.chunks_mut(width.max(1).into())).for_each(<[PixelCode]>::reverse);
        Self([plain, mirrored])
    }

    /// Sets a bit in `rows` for each pixel of `block` that `blit` draws with this sprite. Each row
    /// is one word, whose lowest bit is the leftmost pixel.
    pub(super) fn mark(&self, blit: &Blit, block: Rect, rows: &mut [u64]) {
        let codes = &self.0[usize::from(blit.appearance.is_mirrored)];
        let shared = blit.rect.intersection(block);
        let corner = (shared.min() - block.min()).as_uvec2();
        for (bits, row) in rows[corner.y as usize..]
            .iter_mut()
            .zip(rows_of(shared, blit.rect))
        {
            for (column, &code) in (corner.x..).zip(&codes[row]) {
                *bits |= u64::from(code != CLEAR) << column;
            }
        }
    }
}

/// The decoded sprites, by tile. The outer `None` means that a sprite has not been tried, and the
/// inner `None` that it could not be decoded.
#[derive(Clone)]
pub(super) struct SpriteCache(Vec<Option<Option<Arc<DecodedSprite>>>>);

impl SpriteCache {
    pub(super) fn new() -> Self {
        Self(Tile::all().map(|_| None).collect())
    }

    pub(super) fn has_tried(&self, tile: Tile) -> bool {
        self.0[usize::from(tile.0)].is_some()
    }

    pub(super) fn get(&self, tile: Tile) -> Option<&DecodedSprite> {
        self.0[usize::from(tile.0)].as_ref()?.as_deref()
    }

    pub(super) fn set(&mut self, tile: Tile, decoded: Option<DecodedSprite>) {
        self.0[usize::from(tile.0)] = Some(decoded.map(Arc::new));
    }
}

/// One rectangle of a city's picture.
pub(super) struct Canvas {
    rect: Rect,
    codes: Vec<PixelCode>,
}

impl Canvas {
    pub(super) fn new(rect: Rect) -> Self {
        let codes = vec![CLEAR; rect.area() as usize];
        Self { rect, codes }
    }

    pub(super) fn paint(&mut self, blit: &Blit, decoded: &DecodedSprite) {
        let codes = &decoded.0[usize::from(blit.appearance.is_mirrored)];
        match blit.appearance.mode {
            PaintMode::Solid => self.mix(blit.rect, codes, |_, new| new),
            PaintMode::OnAsphalt => self.mix(blit.rect, codes, |old, new| match old {
                ASPHALT => new,
                _ => old,
            }),
            PaintMode::Shadow => self.mix(blit.rect, codes, |old, _| match old {
                95 => 100,
                116..=126 => 126,
                _ => old,
            }),
        }
    }

    /// Combines the pixels `codes`, which fill `rect`, with those on the canvas.
    fn mix(
        &mut self,
        rect: Rect,
        codes: &[PixelCode],
        combine: impl Fn(PixelCode, PixelCode) -> PixelCode,
    ) {
        let shared = rect.intersection(self.rect);
        if shared.is_empty() {
            return;
        }
        for (to, from) in rows_of(shared, self.rect).zip(rows_of(shared, rect)) {
            for (old, &new) in self.codes[to].iter_mut().zip(&codes[from]) {
                // Storing unconditionally lets the compiler vectorise this loop.
                *old = if new == CLEAR {
                    *old
                } else {
                    combine(*old, new)
                };
            }
        }
    }

    /// Clears `rect`, which must lie within the canvas.
    pub(super) fn erase(&mut self, rect: Rect) {
        rows_of(rect, self.rect).for_each(|row| self.codes[row].fill(CLEAR));
    }

    pub(super) fn has(&self, layer: PaletteLayer) -> bool {
        self.codes.iter().any(|&code| is_in(layer, code))
    }

    pub(super) fn image(&self, layer: PaletteLayer) -> Image {
        let indices: Vec<_> = self.codes.iter().map(|&code| code as u8).collect();
        let drawn: Vec<_> = self.codes.iter().map(|&code| is_in(layer, code)).collect();
        Image::masked(self.rect.size().x, self.rect.size().y, &indices, &drawn)
            .expect("a page is small, and has a code for each pixel")
    }
}

fn is_in(layer: PaletteLayer, code: PixelCode) -> bool {
    code >> 8 == layer as PixelCode
}

/// Returns the range that each row of `part` takes among the pixels of `whole`.
fn rows_of(part: Rect, whole: Rect) -> impl Iterator<Item = std::ops::Range<usize>> {
    let (corner, stride) = (
        (part.min() - whole.min()).as_uvec2(),
        whole.size().x as usize,
    );
    (corner.y..corner.y + part.size().y).map(move |row| {
        let start = row as usize * stride + corner.x as usize;
        start..start + part.size().x as usize
    })
}
