//! Makes palette PNGs that keep the game's own indices.
//!
//! The indices are found by drawing the same parts again, with a palette that puts each index in
//! the red channel. One palette is enough if each index then corresponds to only one colour.

use std::sync::LazyLock;

use super::cel::Cel;
use super::still;
use crate::asset::Holes;
use crate::{Blend, DrawList, Opacity, Palette, Part, Picture, Result, Rgba, Shot, Warning};

/// Encodes `picture` as a palette PNG with the game's own indices.
///
/// `picture` must be what either renderer drew from `shot` and `list`. Returns `None` if one
/// palette cannot represent the picture, as may happen with translucency or several palettes.
///
/// # Errors
/// Fails if [`Shot::draw`] or [`png`](super::png()) does.
pub fn indexed_png(picture: &Picture, shot: &Shot, list: &DrawList) -> Result<Option<Vec<u8>>> {
    let mut table = PaletteBuilder::new(list);
    let indices = draw_indices(shot, list)?;
    table.add(&Cel::of(picture), &indices);
    let palette = table.shared().filter(|_| indices.size == picture.size());
    palette.map(|palette| palette.png(&indices)).transpose()
}

/// Draws `list` into a cel in which the red channel of each drawn pixel holds its palette index.
pub(super) fn draw_indices(shot: &Shot, list: &DrawList) -> Result<Cel> {
    static INDEX_PALETTE: LazyLock<Palette> =
        LazyLock::new(|| Palette::new((0..=u8::MAX).map(index_as_color)));
    // An index whose colour is clear must not hide what is behind it.
    let index_palette = |palette: &Palette| match palette.colors().iter().all(|color| color[3] > 0)
    {
        true => INDEX_PALETTE.clone(),
        false => Palette::new((0..=u8::MAX).map(|index| {
            if palette.color(index)[3] > 0 {
                index_as_color(index)
            } else {
                [0; 4]
            }
        })),
    };
    let index_palettes: Vec<_> = list.palettes().iter().map(index_palette).collect();
    let mut index_list = DrawList::new();
    for (part, entry) in list.parts().zip(list.entries()) {
        if part.opacity.in_256ths() > 0 {
            index_list.push(Part {
                palette: &index_palettes[entry.palette as usize],
                opacity: Opacity::SOLID,
                blend: Blend::Normal,
                ..part
            });
        }
    }
    Ok(Cel::of(&shot.without_background().draw(&index_list)?))
}

fn index_as_color(index: u8) -> Rgba {
    [index, 0, 0, u8::MAX]
}

/// The marker for the space between output frames, in a cel of indices. That space stays clear even
/// if the frames have a backdrop.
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

/// Collects the colour that each index is drawn in, to find out whether one palette is enough.
pub(super) struct PaletteBuilder {
    /// The colour seen for each index. The last two entries are for the gap and the backdrop.
    seen: [Option<Rgba>; 258],
    has_clash: bool,
    /// The stored palette, which supplies the colours of the indices that no pixel uses.
    stored: Option<Palette>,
    /// The index that the game leaves clear.
    key: u8,
}

/// One palette that gives every pixel its right colour.
pub(super) struct SharedPalette {
    /// The colours, of which there are at most 256.
    pub colors: Vec<Rgba>,
    /// The index of the pixels where nothing is drawn.
    pub backdrop: u8,
    /// The index of the space between output frames.
    pub gap: u8,
}

impl PaletteBuilder {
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

    pub fn add(&mut self, colors: &Cel, indices: &Cel) {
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
        let (gap, backdrop) = (claim(GAP_SLOT)?, claim(BACKDROP_SLOT)?);
        let color = |index| seen[usize::from(index)].unwrap_or(stored(index));
        let colors = (0..=u8::MAX).map(color).collect();
        (!self.has_clash).then_some(SharedPalette {
            colors,
            backdrop,
            gap,
        })
    }
}

impl SharedPalette {
    pub fn configure(&self, encoder: &mut png::Encoder<'static, impl std::io::Write>) {
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(Vec::from_iter(
            self.colors.iter().flat_map(|&[rgb @ .., _]| rgb),
        ));
        encoder.set_trns(Vec::from_iter(self.colors.iter().map(|&[.., alpha]| alpha)));
    }

    pub fn bytes_of(&self, indices: &Cel) -> Vec<u8> {
        let byte = |&pixel: &Rgba| match slot_of(pixel) {
            GAP_SLOT => self.gap,
            BACKDROP_SLOT => self.backdrop,
            index => index as u8,
        };
        indices.pixels.iter().map(byte).collect()
    }

    pub fn png(&self, indices: &Cel) -> Result<Vec<u8>> {
        still::encode(indices.size, Some(self), &self.bytes_of(indices))
    }
}

pub(super) fn no_shared_palette() -> Warning {
    Warning::skipped(
        "no one palette serves, because of several palettes, colours that change or translucency, so the file is in full colour",
    )
}
