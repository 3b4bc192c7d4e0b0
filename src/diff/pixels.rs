//! Compares the pixels that the parts of two assets show.

use std::collections::HashMap;

use glam::IVec2;

use super::lists::PartsEdit;
use super::{Change, Difference, Subject, ground_shift};
use crate::asset::{
    Asset, ColorTable, Frame, FramePart, Image, ImageSlot, IndexSet, PaletteSlot, VariantIndex,
};
use crate::geometry::Rect;
use crate::time::Ticks;

/// The bound on pixel reads, as a multiple of the area of the two assets' images.
///
/// The bound is needed because any number of parts may overlap in an image. Equal assets need one
/// read of each pixel. Past the bound, pixels that might differ are reported as different.
const MAX_READS_PER_PIXEL: u64 = 16;

/// A palette of the old asset, its counterpart in the new asset, and the indices drawn with both.
pub(super) type PalettePair = ([PaletteSlot; 2], IndexSet);

/// The rectangle of an image that one part shows at one tick.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ImageRegion {
    image: ImageSlot,
    source: Rect,
    /// The part's palette, given when indices mean nothing by themselves and colours must be
    /// compared.
    palette: Option<PaletteSlot>,
}

pub(super) struct ArtComparison<'a> {
    assets: [&'a Asset; 2],
    compares_colors: bool,
    pixels_left: u64,
    are_equal: HashMap<[ImageSlot; 2], bool>,
    /// The number of differing pixels, cached by the two regions and the offset of the new one.
    counts: HashMap<([ImageRegion; 2], IVec2), Option<u64>>,
    palettes: Vec<PalettePair>,
    palette_positions: HashMap<[PaletteSlot; 2], usize>,
}

impl<'a> ArtComparison<'a> {
    pub(super) fn new(old: &'a Asset, new: &'a Asset) -> Self {
        let images = old.images().iter().chain(new.images());
        let has_no_order = |it: &Asset| matches!(it.color_storage(), ColorTable::Distinct);
        Self {
            assets: [old, new],
            compares_colors: has_no_order(old) || has_no_order(new),
            pixels_left: MAX_READS_PER_PIXEL * images.map(|it| it.rect().area()).sum::<u64>(),
            are_equal: HashMap::new(),
            counts: HashMap::new(),
            palettes: Vec::new(),
            palette_positions: HashMap::new(),
        }
    }

    /// Returns the palette pairs of the parts compared so far. The list is empty if pixels were
    /// compared by colour and not by index.
    pub(super) fn palette_pairs(&self) -> &[PalettePair] {
        &self.palettes
    }

    /// Returns any difference between two frames that their records do not already show. `edit` is
    /// how the records of their parts differ.
    pub(super) fn compare(
        &mut self,
        subject: Subject,
        (old, new): (&Frame, &Frame),
        edit: Option<PartsEdit>,
    ) -> Option<Difference> {
        let uncounted = Difference::in_field(subject, "picture", None, None);
        if edit == Some(PartsEdit::OtherArt) || old.parts.len() != new.parts.len() {
            return edit.is_none().then_some(uncounted);
        }
        let (mut count, mut is_placed_alike) = (Some(0), true);
        for (old, new) in old.parts.iter().zip(&new.parts) {
            is_placed_alike &= self.is_placed_alike(old, new);
            count = count.zip(self.count([old, new])).map(|(sum, it)| sum + it);
        }
        let is_explained = edit.is_some() || is_placed_alike;
        // A derived picture's hitboxes have no records, so they are compared here.
        let has_same_boxes = subject.noun == Subject::FRAME || old.hitboxes() == new.hitboxes();
        match count {
            Some(0) if is_explained && has_same_boxes => None,
            Some(1..) if is_explained => Some(Difference {
                field: Some("pixels"),
                pixels: count,
                ..Difference::of(subject, Change::Changed)
            }),
            _ => Some(uncounted),
        }
    }

    fn is_placed_alike(&self, old: &FramePart, new: &FramePart) -> bool {
        let look = |part: &FramePart, shift| {
            let placement = part.placement.translated(shift);
            (
                placement.bounds,
                placement.transform(),
                part.opacity,
                part.blend,
            )
        };
        look(old, ground_shift(self.assets[0], self.assets[1])) == look(new, IVec2::ZERO)
    }

    /// Returns how many pixels of two parts differ, or `None` if they cannot be counted.
    fn count(&mut self, parts: [&FramePart; 2]) -> Option<u64> {
        let [old, new] = parts;
        let [old_size, new_size] = parts.map(|part| part.placement.source().size().as_ivec2());
        let shift = match self.assets[0].ground_line() {
            Some(_) => IVec2::new(0, old_size.y - new_size.y),
            // A user's own art is trimmed to what it draws, so its corner moves with its size.
            None if old_size != new_size => {
                (new.placement.bounds.min()).saturating_sub(old.placement.bounds.min())
            }
            None => IVec2::ZERO,
        };
        let mut sum = (old.image_count == new.image_count).then_some(0)?;
        for tick in (0..old.image_count.get().into()).map(Ticks) {
            let regions = parts.map(|part| ImageRegion {
                image: part.image_at(tick),
                source: part.placement.source(),
                palette: self.compares_colors.then_some(part.palette),
            });
            self.record_palettes([old.palette, new.palette], regions);
            sum += match self.counts.get(&(regions, shift)) {
                Some(&count) => count,
                None => {
                    let count = self.count_uncached(regions, shift);
                    *self.counts.entry((regions, shift)).or_insert(count)
                }
            }?;
        }
        Some(sum)
    }

    fn record_palettes(&mut self, slots: [PaletteSlot; 2], regions: [ImageRegion; 2]) {
        if self.compares_colors {
            return;
        }
        let position = *self.palette_positions.entry(slots).or_insert_with(|| {
            self.palettes.push((slots, IndexSet::default()));
            self.palettes.len() - 1
        });
        // An index that only one image uses has no counterpart. Its pixels are counted instead.
        let [old, new] = self.images(regions).map(Image::used);
        let both = IndexSet::from_flags(std::array::from_fn(|index| {
            old.contains(index as u8) && new.contains(index as u8)
        }));
        self.palettes[position].1 = self.palettes[position].1.union(both);
    }

    fn images(&self, regions: [ImageRegion; 2]) -> [&'a Image; 2] {
        [0, 1].map(|side| self.assets[side].image(regions[side].image))
    }

    fn spend(&mut self, pixels: u64) -> Option<()> {
        self.pixels_left = self.pixels_left.checked_sub(pixels)?;
        Some(())
    }

    fn count_uncached(&mut self, regions: [ImageRegion; 2], shift: IVec2) -> Option<u64> {
        let ([old, new], images) = (regions, self.images(regions));
        let palettes = [0, 1].map(|side| {
            let slot = regions[side].palette?;
            Some(
                self.assets[side]
                    .palette(slot, VariantIndex(0), Ticks(0))
                    .colors(),
            )
        });
        if old.source == new.source && palettes[0] == palettes[1] {
            let slots = [old.image, new.image];
            if !self.are_equal.contains_key(&slots) {
                self.spend(images[0].rect().area())?;
                self.are_equal
                    .insert(slots, images[0].has_pixels_of(images[1]));
            }
            if self.are_equal[&slots] {
                return Some(0);
            }
        }
        // Both regions are laid on one plane, with the old one's corner at the origin.
        let corners = [IVec2::ZERO, shift];
        let [old_area, new_area] = [0, 1].map(|side| {
            let size = regions[side].source.size();
            Rect::new(corners[side].x, corners[side].y, size.x, size.y)
        });
        self.spend(old_area.area() + new_area.area())?;
        let look = |side: usize, pixel: IVec2| {
            let inside = [old_area, new_area][side]
                .contains(pixel)
                .then_some(pixel)?;
            let index =
                images[side].index_at(inside - corners[side] + regions[side].source.min())?;
            let color = palettes[side].map_or([index, 0, 0, u8::MAX], |it| it[usize::from(index)]);
            (color[3] > 0).then_some(color)
        };
        let beyond = new_area.pixels().filter(|&it| !old_area.contains(it));
        let pixels = old_area.pixels().chain(beyond);
        Some(pixels.filter(|&it| look(0, it) != look(1, it)).count() as u64)
    }
}
