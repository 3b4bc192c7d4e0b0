//! Keeps images or palettes on the GPU.
//!
//! The shader reads by integer address, so an atlas is one long run of texels folded into the
//! rows and layers of a texture. That needs no packer, wastes no space, and holds an image that is
//! wider than the texture.

use std::marker::PhantomData;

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

    /// Whether it is likely to be drawn for one frame only.
    fn is_transient(&self) -> bool {
        false
    }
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

    fn is_transient(&self) -> bool {
        Self::is_transient(self)
    }
}

pub(super) struct Atlas<T> {
    texture: wgpu::Texture,
    /// Each resident's address and size, in texels.
    places: IdentityMap<(u32, u64)>,
    /// Rows are handed out in order, and come back only all at once.
    rows_used: u32,
    /// How much of those rows transient residents have taken.
    transient_texels: u64,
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
            rows_used: 0,
            transient_texels: 0,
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
        self.places[&resident.key()].0
    }

    /// Makes all of `wanted` resident, and returns the bytes that it uploaded.
    pub(super) fn admit(
        &mut self,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        wanted: &[T],
    ) -> Result<u64> {
        let absent = wanted
            .iter()
            .filter(|resident| !self.places.contains_key(&resident.key()));
        let absent_texels: u64 = absent.map(T::texels).sum();
        if absent_texels == 0 {
            return Ok(0);
        }
        if u64::from(self.rows_used) * u64::from(T::SIDE) + absent_texels > self.capacity() {
            self.start_again(device, wanted.iter().map(T::texels).sum())?;
        }
        let mut bytes = Vec::new();
        for resident in wanted {
            let address = self.rows_used * T::SIDE + (bytes.len() / T::TEXEL_BYTES as usize) as u32;
            self.places.entry(resident.key()).or_insert_with(|| {
                resident.write(&mut bytes);
                self.transient_texels += u64::from(resident.is_transient()) * resident.texels();
                (address, resident.texels())
            });
        }
        let uploaded = bytes.len() as u64;
        self.append_rows(queue, bytes);
        Ok(uploaded)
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
        let live: u64 = self.places.values().map(|&(_, texels)| texels).sum();
        if self.layers() > MIN_LAYERS && live < self.capacity() / 4 {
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
        // What filled it for a frame at a time is no reason to grow.
        let growth = if self.transient_texels > self.capacity() / 4 {
            1
        } else {
            2
        };
        let roomy = (self.layers() * growth)
            .min(ROOMY_LAYERS)
            .max(self.layers());
        let layers = roomy.max(needed as u32 * 3 / 2).min(most);
        let layers = layers + u32::from(layers.is_multiple_of(CUBE_FACES));
        if layers == self.layers() {
            self.places.clear();
            (self.rows_used, self.transient_texels) = (0, 0);
        } else {
            *self = Self::with_layers(device, layers);
        }
        Ok(())
    }

    fn append_rows(&mut self, queue: &wgpu::Queue, mut bytes: Vec<u8>) {
        let row_bytes = T::SIDE * T::TEXEL_BYTES;
        bytes.resize(bytes.len().next_multiple_of(row_bytes as usize), 0);
        let mut rest = &bytes[..];
        while !rest.is_empty() {
            let origin = wgpu::Origin3d {
                x: 0,
                y: self.rows_used % T::SIDE,
                z: self.rows_used / T::SIDE,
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
            self.rows_used += rows;
            rest = after;
        }
    }
}
