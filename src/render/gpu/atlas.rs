//! Keeps images or palettes on the GPU.
//!
//! The shader reads by integer address, so an atlas is one long run of texels folded into the rows
//! and layers of a texture. That needs no packer, wastes no space, and can hold an image that is
//! wider than the texture. When an atlas runs out of rows, it reclaims those that are no longer
//! needed.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::{Arc, Weak};

use super::gpu_error;
use crate::asset::{Holes, Identity, IdentityMap, Image, Palette};
use crate::error::Result;

/// OpenGL would treat a texture with one layer as a plain 2D texture.
const MIN_LAYERS: u32 = 2;
/// A full atlas grows freely up to this many layers. Beyond that, it grows only if one list needs
/// the room. Otherwise it is emptied and refilled with what the list uses.
const SOFT_MAX_LAYERS: u32 = 16;
/// This limit keeps addresses within 32 bits.
const MAX_LAYERS: u32 = 1024;
/// On OpenGL, wgpu treats a square texture with a multiple of this many layers as cube maps.
const CUBE_FACES: u32 = 6;
/// A resident of at least this many rows shares no row with another, so that a later one of the
/// same size fits where it was.
const LARGE_RESIDENT_ROWS: u64 = 8;

/// An image or a palette that can be stored in an atlas.
pub(super) trait Resident {
    const KIND: &'static str;
    const FORMAT: wgpu::TextureFormat;
    const TEXEL_BYTES: u32;
    /// The side of one layer, in texels. The shader has a copy of this value.
    const SIDE: u32;

    fn key(&self) -> Identity;
    fn texels(&self) -> u64;
    fn write(&self, bytes: &mut Vec<u8>);

    fn lifetime(&self) -> Lifetime;
}

/// How long a resident is worth keeping.
pub(super) enum Lifetime {
    /// The resident is kept until it is released or the atlas is reset.
    Long,
    /// The resident is kept until its last clone is dropped.
    Watched(Weak<dyn Send + Sync>),
    /// The resident is kept only while it continues to be drawn.
    Transient,
}

struct Allocation {
    /// The position of the first texel in the atlas.
    address: u32,
    texels: u64,
    lifetime: Lifetime,
}

/// A token that identifies one of the renderers that share an atlas.
#[derive(Default)]
pub(super) struct User(Arc<()>);

/// The rows that one renderer's prepared list reads. They must not be overwritten, because another
/// renderer's uploads would reach the GPU before that list is drawn.
struct Claim {
    user: Weak<()>,
    rows: Vec<(u32, u32)>,
}

impl Resident for Image {
    const KIND: &'static str = "images";
    const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R8Uint;
    const TEXEL_BYTES: u32 = 1;
    const SIDE: u32 = 2048;

    fn key(&self) -> Identity {
        self.identity()
    }

    fn texels(&self) -> u64 {
        self.indices().len() as u64 * if self.holes() == Holes::Mask { 2 } else { 1 }
    }

    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.indices());
        if self.holes() == Holes::Mask {
            bytes.extend(self.mask().map(u8::from));
        }
    }

    fn lifetime(&self) -> Lifetime {
        Lifetime::Watched(self.watch())
    }
}

impl Resident for Palette {
    const KIND: &'static str = "palettes";
    const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Uint;
    const TEXEL_BYTES: u32 = 4;
    const SIDE: u32 = 256;

    fn key(&self) -> Identity {
        self.identity()
    }

    fn texels(&self) -> u64 {
        256
    }

    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.colors().as_flattened());
    }

    fn lifetime(&self) -> Lifetime {
        match self.is_transient() {
            true => Lifetime::Transient,
            false => Lifetime::Long,
        }
    }
}

pub(super) struct Atlas<T> {
    texture: wgpu::Texture,
    allocations: IdentityMap<Allocation>,
    /// The ranges of free rows.
    free_ranges: Vec<Range<u32>>,
    claims: Vec<Claim>,
    resident: PhantomData<fn(T)>,
}

impl<T: Resident> Atlas<T> {
    pub(super) fn new(device: &wgpu::Device) -> Self {
        Self::with_layers(device, MIN_LAYERS)
    }

    fn with_layers(device: &wgpu::Device, layers: u32) -> Self {
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: Some(T::KIND),
            size: wgpu::Extent3d {
                width: T::SIDE,
                height: T::SIDE,
                depth_or_array_layers: layers,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: T::FORMAT,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        Self {
            texture,
            allocations: IdentityMap::default(),
            free_ranges: std::iter::once(0..layers * T::SIDE).collect(),
            claims: Vec::new(),
            resident: PhantomData,
        }
    }

    pub(super) fn texture(&self) -> &wgpu::Texture {
        &self.texture
    }

    pub(super) fn bytes(&self) -> u64 {
        self.capacity() * u64::from(T::TEXEL_BYTES)
    }

    /// Returns the address of a resident that was passed to the last [`Atlas::make_resident`].
    pub(super) fn address(&self, resident: &T) -> u32 {
        self.allocations[&resident.key()].address
    }

    /// Makes all of `wanted` resident, and returns the number of bytes uploaded.
    pub(super) fn make_resident(
        &mut self,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        user: &User,
        wanted: &[T],
    ) -> Result<u64> {
        let (mut uploaded, user) = (0, Arc::downgrade(&user.0));
        self.claims.retain(|claim| claim.user.strong_count() > 0);
        let own = self.claims.iter().position(|it| it.user.ptr_eq(&user));
        let mut rows = own.map_or_else(Vec::new, |own| self.claims.swap_remove(own).rows);
        if !self.upload(queue, wanted, &mut uploaded) {
            self.collect_garbage(wanted);
            // A nearly full atlas would need another collection at once, so it is reset instead.
            let is_nearly_full = self.live_texels() > self.capacity() / 16 * 15;
            if is_nearly_full || !self.upload(queue, wanted, &mut uploaded) {
                self.reset(device, Self::texels_for(wanted.iter()))?;
                self.upload(queue, wanted, &mut uploaded);
            }
        }
        rows.clear();
        rows.extend(
            wanted
                .iter()
                .map(|it| Self::rows_of(&self.allocations[&it.key()])),
        );
        self.claims.push(Claim { user, rows });
        Ok(uploaded)
    }

    fn rows_of(allocation: &Allocation) -> (u32, u32) {
        let end = (u64::from(allocation.address) + allocation.texels).div_ceil(T::SIDE.into());
        (allocation.address / T::SIDE, end as u32)
    }

    /// Returns how many texels these residents would take in an empty atlas.
    fn texels_for<'a>(residents: impl Iterator<Item = &'a T>) -> u64
    where
        T: 'a,
    {
        let (row, sizes) = (u64::from(T::SIDE), residents.map(T::texels));
        let (large, small): (Vec<_>, Vec<_>) =
            sizes.partition(|&it| it >= LARGE_RESIDENT_ROWS * row);
        let rounded = large.into_iter().chain([small.into_iter().sum()]);
        rounded.map(|texels| texels.next_multiple_of(row)).sum()
    }

    /// Uploads the missing residents into free rows, and returns whether they all fitted.
    fn upload(&mut self, queue: &wgpu::Queue, wanted: &[T], uploaded: &mut u64) -> bool {
        let absent = wanted
            .iter()
            .filter(|it| !self.allocations.contains_key(&it.key()));
        let (mut absent, row) = (Vec::from_iter(absent), u64::from(T::SIDE));
        let free_rows: usize = self.free_ranges.iter().map(Range::len).sum();
        if Self::texels_for(absent.iter().copied()) > free_rows as u64 * row {
            return false;
        }
        absent.sort_by_key(|it| it.texels() < LARGE_RESIDENT_ROWS * row);
        for position in 0..self.free_ranges.len() {
            if absent.is_empty() {
                break;
            }
            let (gap, mut bytes) = (self.free_ranges[position].clone(), Vec::new());
            absent.retain(|resident| {
                let (used, texels) = (bytes.len() as u32 / T::TEXEL_BYTES, resident.texels());
                let fits = u64::from(used) + texels <= gap.len() as u64 * row;
                if fits {
                    let allocation = Allocation {
                        address: gap.start * T::SIDE + used,
                        texels,
                        lifetime: resident.lifetime(),
                    };
                    self.allocations.insert(resident.key(), allocation);
                    resident.write(&mut bytes);
                    *uploaded += texels * u64::from(T::TEXEL_BYTES);
                    if texels >= LARGE_RESIDENT_ROWS * row {
                        Self::pad_to_row(&mut bytes);
                    }
                }
                !fits
            });
            self.free_ranges[position].start = self.write_rows(queue, gap.start, bytes);
        }
        self.free_ranges.retain(|gap| !gap.is_empty());
        absent.is_empty()
    }

    /// Evicts the residents that are no longer worth keeping, and rebuilds the list of free rows.
    fn collect_garbage(&mut self, wanted: &[T]) {
        let wanted = IdentityMap::from_iter(wanted.iter().map(|it| (it.key(), ())));
        self.allocations
            .retain(|key, allocation| match &allocation.lifetime {
                Lifetime::Long => true,
                Lifetime::Watched(resident) => resident.strong_count() > 0,
                Lifetime::Transient => wanted.contains_key(key),
            });
        let mut used = Vec::from_iter(self.allocations.values().map(Self::rows_of));
        used.extend(self.claims.iter().flat_map(|claim| &claim.rows));
        used.sort_unstable();
        let (mut free_from, rows) = (0, self.layers() * T::SIDE);
        self.free_ranges.clear();
        for (start, end) in used.into_iter().chain([(rows, rows)]) {
            self.free_ranges
                .extend((free_from < start).then_some(free_from..start));
            free_from = free_from.max(end);
        }
    }

    fn live_texels(&self) -> u64 {
        self.allocations
            .values()
            .map(|allocation| allocation.texels)
            .sum()
    }

    /// Evicts these residents, and frees the texture if most of it is then unused.
    pub(super) fn release<'a>(
        &mut self,
        device: &wgpu::Device,
        residents: impl Iterator<Item = &'a T>,
    ) where
        T: 'a,
    {
        for resident in residents {
            self.allocations.remove(&resident.key());
        }
        if self.layers() > MIN_LAYERS && self.live_texels() < self.capacity() / 4 {
            *self = Self::new(device);
        }
    }

    fn layers(&self) -> u32 {
        self.texture.depth_or_array_layers()
    }

    fn capacity(&self) -> u64 {
        u64::from(self.layers()) * u64::from(T::SIDE).pow(2)
    }

    /// Empties the atlas, and makes room for at least `texels`.
    fn reset(&mut self, device: &wgpu::Device, texels: u64) -> Result<()> {
        let max_layers = device.limits().max_texture_array_layers.min(MAX_LAYERS);
        let max_layers = max_layers - u32::from(max_layers.is_multiple_of(CUBE_FACES));
        let needed = texels.div_ceil(u64::from(T::SIDE).pow(2));
        if needed > max_layers.into() {
            let problem = format_args!(
                "the list's {} need {needed} texture layers, and the GPU device has {max_layers}",
                T::KIND
            );
            return Err(gpu_error(problem)
                .remedy("draw fewer at once, or ask the device for higher limits"));
        }
        let grown = (self.layers() * 2).min(SOFT_MAX_LAYERS).max(self.layers());
        let layers = grown.max(needed as u32 * 3 / 2).min(max_layers);
        let layers = layers + u32::from(layers.is_multiple_of(CUBE_FACES));
        // Other renderers keep the old texture for as long as their lists need it.
        if layers == self.layers() && self.claims.is_empty() {
            self.allocations.clear();
            self.collect_garbage(&[]);
        } else {
            *self = Self::with_layers(device, layers);
        }
        Ok(())
    }

    fn pad_to_row(bytes: &mut Vec<u8>) {
        let row_bytes = T::SIDE * T::TEXEL_BYTES;
        bytes.resize(bytes.len().next_multiple_of(row_bytes as usize), 0);
    }

    /// Writes `bytes` from the start of `row`, and returns the first row after them.
    fn write_rows(&self, queue: &wgpu::Queue, mut row: u32, mut bytes: Vec<u8>) -> u32 {
        let row_bytes = T::SIDE * T::TEXEL_BYTES;
        Self::pad_to_row(&mut bytes);
        let mut rest = &bytes[..];
        while !rest.is_empty() {
            let origin = wgpu::Origin3d {
                x: 0,
                y: row % T::SIDE,
                z: row / T::SIDE,
            };
            let rows = (T::SIDE - origin.y).min((rest.len() / row_bytes as usize) as u32);
            let (within_layer, after) = rest.split_at((rows * row_bytes) as usize);
            queue.write_texture(
                wgpu::TexelCopyTextureInfo {
                    origin,
                    ..self.texture.as_image_copy()
                },
                within_layer,
                wgpu::TexelCopyBufferLayout {
                    offset: 0,
                    bytes_per_row: Some(row_bytes),
                    rows_per_image: None,
                },
                wgpu::Extent3d {
                    width: T::SIDE,
                    height: rows,
                    depth_or_array_layers: 1,
                },
            );
            row += rows;
            rest = after;
        }
        row
    }
}
