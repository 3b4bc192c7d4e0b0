//! Palette PNGs that keep the game's own indices.
//!
//! The indices are found by drawing the same parts in a palette that spells them out. One palette
//! serves if each index then comes out in only one colour.

use std::sync::LazyLock;

use super::cel::Cel;
use super::still;
use crate::asset::Holes;
use crate::{Blend, DrawList, Opacity, Palette, Part, Picture, Result, Rgba, Shot, Warning};

/// `picture` as a palette PNG with the game's own indices, or `None` if no one palette serves.
/// `picture` is what either renderer made of `shot` and `list`.
///
/// # Errors
/// As for [`Shot::draw`] and [`png`](super::png).
pub fn indexed_png(picture: &Picture, shot: &Shot, list: &DrawList) -> Result<Option<Vec<u8>>> {
    let mut table = OwnPalette::new(list);
    let indices = draw_indices(shot, list)?;
    table.note(&Cel::of(picture), &indices);
    let palette = table.shared().filter(|_| indices.size == picture.size());
    palette.map(|palette| palette.png(&indices)).transpose()
}

/// A cel with the index in the red of each pixel that is drawn.
pub(super) fn draw_indices(shot: &Shot, list: &DrawList) -> Result<Cel> {
    static SPELLING: LazyLock<Palette> = LazyLock::new(|| Palette::new((0..=u8::MAX).map(spelt)));
    // An index whose colour is clear must not hide what is behind it.
    let spelling = |palette: &Palette| match palette.colors().iter().all(|color| color[3] > 0) {
        true => SPELLING.clone(),
        false => Palette::new((0..=u8::MAX).map(|index| {
            if palette.color(index)[3] > 0 {
                spelt(index)
            } else {
                [0; 4]
            }
        })),
    };
    let spellings: Vec<_> = list.palettes().iter().map(spelling).collect();
    let mut spelt_out = DrawList::new();
    for (part, entry) in list.parts().zip(list.entries()) {
        if part.opacity.in_256ths() > 0 {
            spelt_out.push(Part {
                palette: &spellings[entry.palette as usize],
                opacity: Opacity::SOLID,
                blend: Blend::Normal,
                ..part
            });
        }
    }
    Ok(Cel::of(&shot.without_backdrop().draw(&spelt_out)?))
}

fn spelt(index: u8) -> Rgba {
    [index, 0, 0, u8::MAX]
}

/// In a cel of indices, this marks the room between frames. That stays clear where they have a backdrop.
pub(super) const GAP: Rgba = [0, 1, 0, 0];
const GAP_SLOT: usize = 256;
const BACKDROP_SLOT: usize = 257;

fn slot_of(pixel: Rgba) -> usize {
    match pixel {
        GAP => GAP_SLOT,
        [.., 0] => BACKDROP_SLOT,
        [index, ..] => index.into(),
    }
}

/// Gathers the colour of each index.
pub(super) struct OwnPalette {
    /// The last two are for where nothing is drawn.
    seen: [Option<Rgba>; 258],
    has_clash: bool,
    /// For the indices that no pixel has.
    stored: Option<Palette>,
    /// The index that the game leaves clear.
    key: u8,
}

/// One palette that serves every pixel.
pub(super) struct SharedPalette {
    /// There are at most 256.
    pub colors: Vec<Rgba>,
    /// The index for where nothing is drawn.
    pub spare: u8,
    /// The index for the room between frames.
    pub gap: u8,
}

impl OwnPalette {
    pub fn new(first: &DrawList) -> Self {
        let key = first.images().iter().find_map(|image| match image.holes() {
            Holes::Key(key) => Some(key),
            _ => None,
        });
        Self {
            seen: [None; 258],
            has_clash: false,
            stored: first.palettes().first().cloned(),
            key: key.unwrap_or(0),
        }
    }

    pub fn note(&mut self, colors: &Cel, indices: &Cel) {
        for (&color, &index) in colors.pixels.iter().zip(&indices.pixels) {
            let slot = slot_of(index);
            self.has_clash |= *self.seen[slot].get_or_insert(color) != color;
        }
    }

    pub fn shared(&self) -> Option<SharedPalette> {
        let stored = |index| {
            self.stored
                .as_ref()
                .map_or([0; 4], |palette| palette.color(index))
        };
        let mut seen = self.seen;
        let mut claim = |slot: usize| {
            let Some(color) = seen[slot] else {
                return Some(0);
            };
            let is_free = |&index: &u8| seen[usize::from(index)].is_none_or(|it| it == color);
            let index = [self.key]
                .into_iter()
                .chain((0..=u8::MAX).rev())
                .find(is_free)?;
            seen[usize::from(index)] = Some(color);
            Some(index)
        };
        let (gap, spare) = (claim(GAP_SLOT)?, claim(BACKDROP_SLOT)?);
        let color = |index| seen[usize::from(index)].unwrap_or(stored(index));
        let colors = (0..=u8::MAX).map(color).collect();
        (!self.has_clash).then_some(SharedPalette { colors, spare, gap })
    }
}

impl SharedPalette {
    pub fn declare(&self, encoder: &mut png::Encoder<'static, impl std::io::Write>) {
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(Vec::from_iter(
            self.colors.iter().flat_map(|&[rgb @ .., _]| rgb),
        ));
        encoder.set_trns(Vec::from_iter(self.colors.iter().map(|&[.., alpha]| alpha)));
    }

    pub fn bytes_of(&self, indices: &Cel) -> Vec<u8> {
        let byte = |&pixel: &Rgba| match slot_of(pixel) {
            GAP_SLOT => self.gap,
            BACKDROP_SLOT => self.spare,
            index => index as u8,
        };
        indices.pixels.iter().map(byte).collect()
    }

    pub fn png(&self, indices: &Cel) -> Result<Vec<u8>> {
        still::encode(indices.size, Some(self), &self.bytes_of(indices))
    }
}

pub(super) fn no_one_palette() -> Warning {
    Warning::skipped(
        "no one palette serves, because of several palettes, colours that change or translucency, so the file is in full colour",
    )
}
