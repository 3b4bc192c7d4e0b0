//! Keeps images or palettes on the GPU.
//!
//! The shader reads by integer address, so an atlas is one long run of texels folded into the
//! rows and layers of a texture. That needs no packer, wastes no space, and holds an image that is
//! wider than the texture. When it runs out of rows, it takes back those that nothing needs any more.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::{Arc, Weak};

use super::gpu_error;
use crate::asset::{Holes, Identity, IdentityMap, Image, Palette};
use crate::error::Result;

/// OpenGL takes a texture with one layer for a plain one.
const MIN_LAYERS: u32 = 2;
/// Up to here a full atlas grows. Beyond, it grows only for a list that needs it, and otherwise
/// starts again with what the list uses.
const ROOMY_LAYERS: u32 = 16;
/// Keeps addresses within 32 bits.
const MAX_LAYERS: u32 = 1024;
/// On OpenGL, wgpu takes a square texture with a multiple of this many layers for cube maps.
const CUBE_FACES: u32 = 6;
/// A resident of this many rows shares none, so that another of its size fits where it was.
const OWN_ROWS: u64 = 8;

/// Something that an atlas holds.
pub(super) trait Resident {
    const KIND: &'static str;
    const FORMAT: wgpu::TextureFormat;
    const TEXEL_BYTES: u32;
    /// The side of a layer. The shader has it too.
    const SIDE: u32;

    fn key(&self) -> Identity;
    fn texels(&self) -> u64;
    fn write(&self, bytes: &mut Vec<u8>);

    fn lifetime(&self) -> Lifetime;
}

/// How long a resident is worth keeping.
pub(super) enum Lifetime {
    /// It is kept until it is released, or the atlas starts again.
    Long,
    /// It is kept until the last of its clones has gone.
    Watched(Weak<dyn Send + Sync>),
    /// It is kept only while it goes on being drawn.
    Transient,
}

struct Place {
    /// These two count texels.
    address: u32,
    texels: u64,
    lifetime: Lifetime,
}

/// Stands for one of the renderers that share an atlas.
#[derive(Default)]
pub(super) struct User(Arc<()>);

/// The rows that a renderer's prepared list reads. They are not written to, since another renderer's
/// uploads would arrive before that list is drawn.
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
    places: IdentityMap<Place>,
    /// The runs of rows that hold nothing.
    gaps: Vec<Range<u32>>,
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
            places: IdentityMap::default(),
            gaps: std::iter::once(0..layers * T::SIDE).collect(),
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

    /// The address of something that the last [`Atlas::admit`] was given.
    pub(super) fn address(&self, resident: &T) -> u32 {
        self.places[&resident.key()].address
    }

    /// Makes all of `wanted` resident, and returns the bytes that it uploaded.
    pub(super) fn admit(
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
            self.collect(wanted);
            // An atlas that is all but full would have to be searched again at once.
            let is_crowded = self.live_texels() > self.capacity() / 16 * 15;
            if is_crowded || !self.upload(queue, wanted, &mut uploaded) {
                self.start_again(device, Self::texels_for(wanted.iter()))?;
                self.upload(queue, wanted, &mut uploaded);
            }
        }
        rows.clear();
        rows.extend(
            wanted
                .iter()
                .map(|it| Self::rows_of(&self.places[&it.key()])),
        );
        self.claims.push(Claim { user, rows });
        Ok(uploaded)
    }

    fn rows_of(place: &Place) -> (u32, u32) {
        let end = (u64::from(place.address) + place.texels).div_ceil(T::SIDE.into());
        (place.address / T::SIDE, end as u32)
    }

    /// Returns how much of an empty atlas these would take.
    fn texels_for<'a>(residents: impl Iterator<Item = &'a T>) -> u64
    where
        T: 'a,
    {
        let (row, sizes) = (u64::from(T::SIDE), residents.map(T::texels));
        let (large, small): (Vec<_>, Vec<_>) = sizes.partition(|&it| it >= OWN_ROWS * row);
        let rounded = large.into_iter().chain([small.into_iter().sum()]);
        rounded.map(|texels| texels.next_multiple_of(row)).sum()
    }

    /// Puts what is absent into the gaps, and returns whether all of it has fitted.
    fn upload(&mut self, queue: &wgpu::Queue, wanted: &[T], uploaded: &mut u64) -> bool {
        let absent = wanted
            .iter()
            .filter(|it| !self.places.contains_key(&it.key()));
        let (mut absent, row) = (Vec::from_iter(absent), u64::from(T::SIDE));
        let free_rows: usize = self.gaps.iter().map(Range::len).sum();
        if Self::texels_for(absent.iter().copied()) > free_rows as u64 * row {
            return false;
        }
        absent.sort_by_key(|it| it.texels() < OWN_ROWS * row);
        for position in 0..self.gaps.len() {
            if absent.is_empty() {
                break;
            }
            let (gap, mut bytes) = (self.gaps[position].clone(), Vec::new());
            absent.retain(|resident| {
                let (used, texels) = (bytes.len() as u32 / T::TEXEL_BYTES, resident.texels());
                let fits = u64::from(used) + texels <= gap.len() as u64 * row;
                if fits {
                    let place = Place {
                        address: gap.start * T::SIDE + used,
                        texels,
                        lifetime: resident.lifetime(),
                    };
                    self.places.insert(resident.key(), place);
                    resident.write(&mut bytes);
                    *uploaded += texels * u64::from(T::TEXEL_BYTES);
                    if texels >= OWN_ROWS * row {
                        Self::fill_row(&mut bytes);
                    }
                }
                !fits
            });
            self.gaps[position].start = self.write_rows(queue, gap.start, bytes);
        }
        self.gaps.retain(|gap| !gap.is_empty());
        absent.is_empty()
    }

    /// Forgets what is no longer worth keeping, and finds the rows that nothing uses.
    fn collect(&mut self, wanted: &[T]) {
        let wanted = IdentityMap::from_iter(wanted.iter().map(|it| (it.key(), ())));
        self.places.retain(|key, place| match &place.lifetime {
            Lifetime::Long => true,
            Lifetime::Watched(resident) => resident.strong_count() > 0,
            Lifetime::Transient => wanted.contains_key(key),
        });
        let mut used = Vec::from_iter(self.places.values().map(Self::rows_of));
        used.extend(self.claims.iter().flat_map(|claim| &claim.rows));
        used.sort_unstable();
        let (mut free_from, rows) = (0, self.layers() * T::SIDE);
        self.gaps.clear();
        for (start, end) in used.into_iter().chain([(rows, rows)]) {
            self.gaps
                .extend((free_from < start).then_some(free_from..start));
            free_from = free_from.max(end);
        }
    }

    fn live_texels(&self) -> u64 {
        self.places.values().map(|place| place.texels).sum()
    }

    /// Forgets these, and gives the texture back once most of it is unused.
    pub(super) fn release<'a>(
        &mut self,
        device: &wgpu::Device,
        residents: impl Iterator<Item = &'a T>,
    ) where
        T: 'a,
    {
        for resident in residents {
            self.places.remove(&resident.key());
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

    /// Empties the atlas, with room for at least `texels`.
    fn start_again(&mut self, device: &wgpu::Device, texels: u64) -> Result<()> {
        let most = device.limits().max_texture_array_layers.min(MAX_LAYERS);
        let most = most - u32::from(most.is_multiple_of(CUBE_FACES));
        let needed = texels.div_ceil(u64::from(T::SIDE).pow(2));
        if needed > most.into() {
            let problem = format_args!(
                "the list's {} need {needed} texture layers, and the GPU device has {most}",
                T::KIND
            );
            return Err(gpu_error(problem)
                .remedy("draw fewer at once, or ask the device for higher limits"));
        }
        let roomy = (self.layers() * 2).min(ROOMY_LAYERS).max(self.layers());
        let layers = roomy.max(needed as u32 * 3 / 2).min(most);
        let layers = layers + u32::from(layers.is_multiple_of(CUBE_FACES));
        // Other renderers keep the old texture for as long as their lists need it.
        if layers == self.layers() && self.claims.is_empty() {
            self.places.clear();
            self.collect(&[]);
        } else {
            *self = Self::with_layers(device, layers);
        }
        Ok(())
    }

    fn fill_row(bytes: &mut Vec<u8>) {
        let row_bytes = T::SIDE * T::TEXEL_BYTES;
        bytes.resize(bytes.len().next_multiple_of(row_bytes as usize), 0);
    }

    /// Writes from the start of `row`, and returns the row after the last that it has touched.
    fn write_rows(&self, queue: &wgpu::Queue, mut row: u32, mut bytes: Vec<u8>) -> u32 {
        let row_bytes = T::SIDE * T::TEXEL_BYTES;
        Self::fill_row(&mut bytes);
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
