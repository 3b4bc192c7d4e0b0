//! egui's textures, kept in memory: the software painter reads them, and a new GPU device is filled from them.

use std::collections::HashMap;
use std::sync::Arc;

use egui::epaint::ImageDelta;
use egui::{ColorImage, ImageData, TextureId, TextureOptions};

#[derive(Default)]
pub struct Textures(HashMap<TextureId, (Arc<ColorImage>, TextureOptions)>);

impl Textures {
    pub fn update(&mut self, id: TextureId, delta: &ImageDelta) {
        let ImageData::Color(patch) = &delta.image;
        match (delta.pos, self.0.get_mut(&id)) {
            (None, _) => _ = self.0.insert(id, (patch.clone(), delta.options)),
            (Some([left, top]), Some((whole, _))) => {
                let width = whole.width();
                let rows = Arc::make_mut(whole).pixels_mut().chunks_mut(width);
                let patch_rows = patch.pixels().chunks(patch.width().max(1));
                for (row, new) in rows.skip(top).zip(patch_rows) {
                    row[left..][..new.len()].copy_from_slice(new);
                }
            }
            (Some(_), None) => {}
        }
    }

    pub fn free(&mut self, id: TextureId) {
        self.0.remove(&id);
    }

    pub fn get(&self, id: TextureId) -> Option<&ColorImage> {
        self.0.get(&id).map(|(image, _)| &**image)
    }

    /// What brings an empty painter up to date.
    pub fn as_deltas(&self) -> impl Iterator<Item = (TextureId, ImageDelta)> {
        let whole = |(image, options): &(Arc<ColorImage>, TextureOptions)| {
            ImageDelta::full(ImageData::Color(image.clone()), *options)
        };
        self.0.iter().map(move |(&id, kept)| (id, whole(kept)))
    }
}
