//! A copy of egui's textures in main memory. The CPU painter reads them, and a new GPU device is
//! filled from them.

use std::collections::HashMap;
use std::sync::Arc;

use egui::epaint::ImageDelta;
use egui::{ColorImage, ImageData, TextureId, TextureOptions, TexturesDelta};

use super::gpu::GpuPainter;

#[derive(Default)]
pub struct Textures(HashMap<TextureId, (Arc<ColorImage>, TextureOptions)>);

impl Textures {
    /// Applies new and changed textures, and passes them on to the GPU painter if there is one.
    /// Call this before painting.
    pub fn add(&mut self, changes: &mut TexturesDelta, mut painter: Option<&mut GpuPainter>) {
        for (id, deltas) in changes.set.drain() {
            for delta in &deltas {
                self.update(id, delta);
                if let Some(painter) = &mut painter {
                    painter.update_texture(id, delta);
                }
            }
        }
    }

    /// Removes freed textures, from the GPU painter too if there is one. Call this after painting.
    pub fn remove(&mut self, changes: &mut TexturesDelta, mut painter: Option<&mut GpuPainter>) {
        for id in changes.free.drain() {
            self.0.remove(&id);
            if let Some(painter) = &mut painter {
                painter.free_texture(id);
            }
        }
    }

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

    pub fn get(&self, id: TextureId) -> Option<&ColorImage> {
        self.0.get(&id).map(|(image, _)| &**image)
    }

    /// Uploads every texture to a new painter.
    pub fn fill(&self, painter: &mut GpuPainter) {
        for (&id, (image, options)) in &self.0 {
            painter.update_texture(
                id,
                &ImageDelta::full(ImageData::Color(image.clone()), *options),
            );
        }
    }
}
