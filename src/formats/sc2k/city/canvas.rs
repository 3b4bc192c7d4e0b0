//! Paints stamps in palette indices.

use std::sync::Arc;

use super::stamp::{Ink, Stamp};
use crate::asset::Image;
use crate::formats::sc2k::palette::is_extra;
use crate::formats::sc2k::shape::Tile;
use crate::formats::sc2k::stream::Pixels;
use crate::geometry::Rect;

/// A pixel: a palette index in the low byte, and its [`Layer`] in the high one.
type Code = u16;

/// Which palette a pixel needs. Art of different editions disagrees on 20 entries, and a city may
/// hold both readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layer {
    Main = 0,
    /// Those 20, where a sprite without the extra colours lies among sprites with them.
    Plain = 1,
}

const CLEAR: Code = 0x200;
const ASPHALT: Code = 161;

/// A sprite ready for painting, as it is and mirrored.
pub(super) struct Cutout([Vec<Code>; 2]);

impl Cutout {
    /// What it costs for each pixel, with the stream that it was decoded from.
    pub(super) const BYTES_EACH: u64 = 6;

    /// `extras` is the layer for the indices of the extra colours.
    pub(super) fn new(pixels: &Pixels, width: u16, extras: Layer) -> Self {
        let code = |(&index, &is_drawn): (&u8, &bool)| match is_drawn {
            true if extras != Layer::Main && is_extra(index) => {
                Code::from_le_bytes([index, extras as u8])
            }
            true => index.into(),
            false => CLEAR,
        };
        let plain: Vec<_> = pixels.indices.iter().zip(&pixels.drawn).map(code).collect();
        let mut mirrored = plain.clone();
        (mirrored.chunks_mut(width.max(1).into())).for_each(<[Code]>::reverse);
        Self([plain, mirrored])
    }

    /// Sets a bit for each pixel of `block` that this stamp of it draws. A row is a word, from its lowest bit.
    pub(super) fn mark(&self, stamp: &Stamp, block: Rect, rows: &mut [u64]) {
        let codes = &self.0[usize::from(stamp.look.is_mirrored)];
        let shared = stamp.rect.intersection(block);
        let corner = (shared.min() - block.min()).as_uvec2();
        for (bits, row) in rows[corner.y as usize..]
            .iter_mut()
            .zip(rows_of(shared, stamp.rect))
        {
            for (column, &code) in (corner.x..).zip(&codes[row]) {
                *bits |= u64::from(code != CLEAR) << column;
            }
        }
    }
}

/// By tile, the sprites that have been tried. The inner `None` is for one that cannot be decoded.
#[derive(Clone)]
pub(super) struct Cutouts(Vec<Option<Option<Arc<Cutout>>>>);

impl Cutouts {
    pub(super) fn new() -> Self {
        Self(Tile::all().map(|_| None).collect())
    }

    pub(super) fn has_tried(&self, tile: Tile) -> bool {
        self.0[usize::from(tile.0)].is_some()
    }

    pub(super) fn get(&self, tile: Tile) -> Option<&Cutout> {
        self.0[usize::from(tile.0)].as_ref()?.as_deref()
    }

    pub(super) fn set(&mut self, tile: Tile, cutout: Option<Cutout>) {
        self.0[usize::from(tile.0)] = Some(cutout.map(Arc::new));
    }
}

/// One rectangle of a city's picture.
pub(super) struct Canvas {
    rect: Rect,
    codes: Vec<Code>,
}

impl Canvas {
    pub(super) fn new(rect: Rect) -> Self {
        let codes = vec![CLEAR; rect.area() as usize];
        Self { rect, codes }
    }

    pub(super) fn paint(&mut self, stamp: &Stamp, cutout: &Cutout) {
        let codes = &cutout.0[usize::from(stamp.look.is_mirrored)];
        match stamp.look.ink {
            Ink::Solid => self.mix(stamp.rect, codes, |_, new| new),
            Ink::OnAsphalt => self.mix(stamp.rect, codes, |old, new| match old {
                ASPHALT => new,
                _ => old,
            }),
            Ink::Shadow => self.mix(stamp.rect, codes, |old, _| match old {
                95 => 100,
                116..=126 => 126,
                _ => old,
            }),
        }
    }

    /// `codes` fills `rect`.
    fn mix(&mut self, rect: Rect, codes: &[Code], ink: impl Fn(Code, Code) -> Code) {
        let shared = rect.intersection(self.rect);
        if shared.is_empty() {
            return;
        }
        for (to, from) in rows_of(shared, self.rect).zip(rows_of(shared, rect)) {
            for (old, &new) in self.codes[to].iter_mut().zip(&codes[from]) {
                // Always storing lets this be vectorised.
                *old = if new == CLEAR { *old } else { ink(*old, new) };
            }
        }
    }

    /// `rect` must lie within it.
    pub(super) fn erase(&mut self, rect: Rect) {
        rows_of(rect, self.rect).for_each(|row| self.codes[row].fill(CLEAR));
    }

    pub(super) fn has(&self, layer: Layer) -> bool {
        self.codes.iter().any(|&code| is_in(layer, code))
    }

    pub(super) fn image(&self, layer: Layer) -> Image {
        let indices: Vec<_> = self.codes.iter().map(|&code| code as u8).collect();
        let drawn: Vec<_> = self.codes.iter().map(|&code| is_in(layer, code)).collect();
        Image::masked(self.rect.size().x, self.rect.size().y, &indices, &drawn)
            .expect("a page is small, and has a code for each pixel")
    }
}

fn is_in(layer: Layer, code: Code) -> bool {
    code >> 8 == layer as Code
}

/// The positions of each row of `part` among the pixels of `whole`.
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
