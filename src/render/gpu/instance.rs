//! Encodes a part as the instance data that the vertex shader reads.

use crate::asset::{Blend, Holes, Image, Placement};
use crate::draw::Entry;

/// The `Part` struct of `shaders/parts.wgsl`, as 32-bit words.
pub(super) type Instance = [u32; 17];

pub(super) const INSTANCE_BYTES: usize = size_of::<Instance>();

pub(super) const ATTRIBUTES: [wgpu::VertexAttribute; 5] = wgpu::vertex_attr_array![0 => Sint32x4, 1 => Sint32x4, 2 => Sint32x2, 3 => Uint32x4, 4 => Uint32x3];

/// An image's address in the atlas, and what else the shader needs to read it.
#[derive(Clone, Copy)]
pub(super) struct PlacedImage {
    address: u32,
    width: u32,
    key: u32,
    mask_distance: u32,
}

impl PlacedImage {
    pub(super) fn new(image: &Image, address: u32) -> Self {
        const NO_KEY: u32 = 256;
        let (key, mask_distance) = match image.holes() {
            Holes::None => (NO_KEY, 0),
            Holes::Key(key) => (key.into(), 0),
            Holes::Mask => (NO_KEY, image.indices().len() as u32),
        };
        Self {
            address,
            width: image.size().x,
            key,
            mask_distance,
        }
    }
}

#[inline]
pub(super) fn instance(
    entry: &Entry,
    placement: Placement,
    image: PlacedImage,
    palette_address: u32,
) -> Instance {
    let (bounds, inverse, source) = (placement.bounds, placement.inverse(), placement.source());
    let signed = [
        bounds.min(),
        bounds.max(),
        inverse.across,
        inverse.down,
        inverse.start,
    ];
    let corner = source.min().as_uvec2();
    let additive = u32::from(entry.blend == Blend::Additive);
    let unsigned = [
        image.address + corner.y * image.width + corner.x,
        image.width,
        image.key,
        image.mask_distance,
        palette_address,
        source.size().x | source.size().y << 16,
        u32::from(entry.opacity.in_256ths())
            | u32::from(inverse.fraction_bits) << 16
            | additive << 24,
    ];
    let mut words = [0; 17];
    words[..10].copy_from_slice(signed.map(|pair| pair.as_uvec2().to_array()).as_flattened());
    words[10..].copy_from_slice(&unsigned);
    words
}
