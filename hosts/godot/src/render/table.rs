//! A texture of palettes and parts, each written when it is first shown. `parts.gdshader` reads it.

use std::collections::HashMap;

use godot::prelude::*;
use retrocel::glam::UVec2;
use retrocel::{Blend, Identity, Opacity, Palette, Part, Rect, Sampling};

use super::resources::{ImageFormat, SharedResources, Texture};

const WIDTH: usize = 1024;
const SLOT_WORDS: usize = 16;
const PALETTE_SLOTS: usize = 256 / SLOT_WORDS;
/// The table's capacity, which is 16 MiB and fits in a texture on any device.
const MAX_SLOTS: usize = 4096 * WIDTH / SLOT_WORDS;
/// The side of one cell in the grid of texture coordinates that encodes slots. A float represents
/// whole texels exactly across `CELLS_ACROSS` cells of this size.
const CELL: u32 = 16384;
const CELLS_ACROSS: usize = 1000;

/// Everything about a part except its position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PartKey {
    image: Identity,
    palette: Identity,
    source: Rect,
    size: UVec2,
    sampling: Sampling,
    opacity: Opacity,
    blend: Blend,
}

impl PartKey {
    pub fn of(part: &Part<'_>) -> Self {
        Self {
            image: part.image().identity(),
            palette: part.palette().identity(),
            source: part.source(),
            size: part.bounds().size().min(UVec2::splat(CELL - 1)),
            sampling: part.sampling(),
            opacity: part.opacity(),
            blend: part.blend(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Slot(usize);

impl Slot {
    /// Returns the rectangle that a part is drawn into, and the texture coordinates that lead the
    /// shader to this slot.
    pub fn rectangles(self, bounds: Rect) -> [Rect2; 2] {
        let size = bounds.size().map(|side| side.min(CELL - 1));
        let size = Vector2::new(size.x as f32, size.y as f32);
        let cell = Vector2::new(
            -2.0 - (self.0 % CELLS_ACROSS) as f32,
            (self.0 / CELLS_ACROSS) as f32,
        );
        let corner = Vector2::new(bounds.min().x as f32, bounds.min().y as f32);
        [
            Rect2::new(corner, size),
            Rect2::new(cell * CELL as f32, size),
        ]
    }
}

pub struct Table {
    bytes: Vec<u8>,
    used: usize,
    uploaded: usize,
    parts: HashMap<PartKey, Slot>,
    palettes: HashMap<Identity, Slot>,
    texture: Texture,
    pub material: Rid,
    _material: Gd<Resource>,
}

impl Table {
    pub fn new(common: &SharedResources, pixels: Option<&Texture>) -> Self {
        let bytes = vec![0; WIDTH * 4];
        let texture = Texture::new(ImageFormat::Rgba8, [WIDTH, 1], &bytes);
        let material = common.material(pixels, &texture);
        Self {
            bytes,
            used: 0,
            uploaded: 0,
            parts: HashMap::new(),
            palettes: HashMap::new(),
            texture,
            material: material.get_rid(),
            _material: material,
        }
    }

    /// Frees every slot, and keeps the texture for reuse.
    pub fn clear(&mut self) {
        (self.used, self.uploaded) = (0, 0);
        self.parts.clear();
        self.palettes.clear();
    }

    pub fn has_room(&self, parts: usize, palettes: usize) -> bool {
        self.used == 0 || self.used + parts + palettes * PALETTE_SLOTS <= MAX_SLOTS
    }

    /// Returns a part's slot, adding the part if it is new. Returns `None` if the table is full.
    pub fn slot(&mut self, part: &Part<'_>, image_address: u32) -> Option<Slot> {
        let key = PartKey::of(part);
        if let Some(&slot) = self.parts.get(&key) {
            return Some(slot);
        }
        let (rule, width) = (key.sampling, part.image().size().x);
        let (corner, size) = (key.source.min().as_uvec2(), key.source.size());
        let is_additive = u32::from(key.blend == Blend::Additive);
        let steps = [rule.start, rule.across, rule.down].map(|pair| pair.as_uvec2().to_array());
        let rest = [
            image_address + corner.y * width + corner.x,
            size.x | size.y << 16,
            width,
            (self.palette_slot(part.palette())?.0 * SLOT_WORDS) as u32,
            u32::from(key.opacity.in_256ths())
                | u32::from(rule.fraction_bits) << 16
                | is_additive << 24,
            key.size.x | key.size.y << 16,
        ];
        let words = steps.as_flattened().iter().chain(&rest);
        let slot = self.append(
            &words
                .flat_map(|word| word.to_le_bytes())
                .collect::<Vec<_>>(),
        )?;
        self.parts.insert(key, slot);
        Some(slot)
    }

    fn palette_slot(&mut self, palette: &Palette) -> Option<Slot> {
        if let Some(&slot) = self.palettes.get(&palette.identity()) {
            return Some(slot);
        }
        let slot = self.append(palette.colors().as_flattened())?;
        self.palettes.insert(palette.identity(), slot);
        Some(slot)
    }

    fn append(&mut self, bytes: &[u8]) -> Option<Slot> {
        const SLOT_BYTES: usize = SLOT_WORDS * 4;
        let slot = Slot(self.used);
        self.used =
            Some(self.used + bytes.len().div_ceil(SLOT_BYTES)).filter(|&used| used <= MAX_SLOTS)?;
        self.bytes.resize(
            (self.used * SLOT_BYTES)
                .next_power_of_two()
                .max(self.bytes.len()),
            0,
        );
        self.bytes[slot.0 * SLOT_BYTES..][..bytes.len()].copy_from_slice(bytes);
        Some(slot)
    }

    pub fn upload(&mut self) {
        if std::mem::replace(&mut self.uploaded, self.used) != self.used {
            (self.texture).fill(
                ImageFormat::Rgba8,
                [WIDTH, self.bytes.len() / 4 / WIDTH],
                &self.bytes,
            );
        }
    }
}
