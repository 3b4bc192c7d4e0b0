//! An item's colours in the order in which its game stores them.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Asset, Rgba, VariantIndex};
use crate::time::Ticks;

#[derive(Clone)]
pub(crate) enum ColorTable {
    /// The item's first palette is the game's whole table.
    FirstPalette,
    /// The item's palettes are rows of a longer table. Each variant has its own table.
    Stored(Vec<Arc<[Rgba]>>),
    /// The item's palettes were made from pictures, so they share no order.
    Distinct,
}

impl Asset {
    /// Returns a variant's colours as a palette file would hold them, before any palette effect.
    ///
    /// For Castlevania and Disgaea this is the whole table, whose rows of 16 are the palettes.
    /// Giving a file of these colours to [`Options::palette`](crate::Options::palette) changes
    /// nothing. For a host's own art, each colour is listed once. The list is empty for a variant
    /// that the asset lacks.
    pub fn color_table(&self, variant: impl Into<VariantIndex>) -> Vec<Rgba> {
        let variant = variant.into();
        if variant.0 >= self.variant_count() {
            return Vec::new();
        }
        let mut palettes = self.palettes(variant, Ticks(0));
        match &self.0.color_table {
            ColorTable::Stored(tables) if variant.get() < tables.len() => {
                tables[variant.get()].to_vec()
            }
            ColorTable::Distinct if self.0.palettes.len() > 1 => {
                let mut seen = HashSet::new();
                let colors = palettes.flat_map(|palette| palette.colors()).copied();
                colors.filter(|&it| it[3] > 0 && seen.insert(it)).collect()
            }
            _ => (palettes.next()).map_or(Vec::new(), |it| it.stored_colors().to_vec()),
        }
    }

    /// Returns each stored image with the palette of the first part that shows it. An image that no
    /// part shows gets the first palette.
    #[cfg(feature = "export")]
    pub(crate) fn colored_pages(
        &self,
        variant: VariantIndex,
    ) -> Vec<(&super::Image, &super::Palette)> {
        let pictures = self.skeleton().into_iter().flat_map(|it| &it.pictures);
        let frames = self.frames().iter().chain(&self.0.derived_frames);
        let mut slots = std::collections::HashMap::new();
        for part in frames.chain(pictures).flat_map(|frame| &frame.parts) {
            let images = &self.images()[part.image.0 as usize..][..part.image_count.get().into()];
            for image in images {
                slots.entry(image.identity()).or_insert(part.palette);
            }
        }
        let palette_of = |image: &super::Image| match slots.get(&image.identity()) {
            Some(&slot) => Some(self.palette(slot, variant, Ticks(0))),
            None => self.palettes(variant, Ticks(0)).next(),
        };
        let pages = self.stored_images();
        (pages.filter_map(|image| Some((image, palette_of(image)?)))).collect()
    }
}
