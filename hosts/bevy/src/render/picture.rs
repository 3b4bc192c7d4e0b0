//! Builds each sprite's picture from blocks of the heap that all sprites share.

use std::hash::Hash;
use std::sync::Arc;

use bevy::camera::primitives::Aabb;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use retrocel::{Appearance, Blend, DrawList, Identity, Part, Player};

use super::heap::{Address, Block, Heap, TEXEL_BYTES};
use crate::RetrocelSprite;
use crate::hitbox::with_y_up;

/// The number of display frames between sweeps of unused cache entries. The delay lets a looping
/// animation find its pictures again.
const SWEEP_FRAMES: u32 = 120;

/// A part as `parts.wgsl` reads it.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Record {
    bounds: [[i32; 2]; 2],
    across: [i32; 2],
    down: [i32; 2],
    start: [i32; 2],
    /// The width is in the low 16 bits, and the height in the high.
    source_size: u32,
    /// The image's width is in the low 16 bits. Above it are 9 bits of opacity, 5 bits for the
    /// number of fraction bits, and 1 bit for whether the part is additive.
    width_and_style: u32,
    indices: Address,
    mask: Address,
    palette: Address,
    /// The index of the source rectangle's first pixel in the image.
    first_pixel: u32,
}

pub(super) const RECORD_TEXELS: u32 = (size_of::<Record>() / TEXEL_BYTES) as u32;

impl Record {
    fn new(part: &Part<'_>, indices: Address, palette: Address) -> Self {
        let (bounds, source, rule) = (part.bounds(), part.source(), part.sampling());
        let (corner, width) = (source.min().as_uvec2(), part.image().size().x);
        Self {
            bounds: [bounds.min().into(), bounds.max().into()],
            across: rule.across.into(),
            down: rule.down.into(),
            start: rule.start.into(),
            source_size: source.size().x | source.size().y << 16,
            width_and_style: width
                | u32::from(part.opacity().in_256ths()) << 16
                | u32::from(rule.fraction_bits) << 25
                | u32::from(part.blend() == Blend::Additive) << 30,
            indices,
            mask: Address(indices.0 + (mask_offset(part.image()) / TEXEL_BYTES) as u32),
            palette,
            first_pixel: corner.y * width + corner.x,
        }
    }
}

fn mask_offset(image: &retrocel::Image) -> usize {
    image.indices().len().next_multiple_of(TEXEL_BYTES)
}

/// Returns a byte for each pixel's palette index, followed by a bit for each pixel, which is set
/// unless the pixel is a hole.
fn image_bytes(image: &retrocel::Image) -> Vec<u8> {
    let (indices, offset) = (image.indices(), mask_offset(image));
    let mut bytes = vec![0; offset + indices.len().div_ceil(8)];
    bytes[..indices.len()].copy_from_slice(indices);
    for (pixel, is_drawn) in image.mask().enumerate() {
        bytes[offset + pixel / 8] |= u8::from(is_drawn) << (pixel % 8);
    }
    bytes
}

pub(super) struct Picture {
    pub records: Block,
    pub part_count: u32,
    bounds: Aabb,
    /// The images and palettes that the records point to.
    _blocks: Vec<Arc<Block>>,
    /// Keeps the asset alive, so that no other asset can get the same [`AssetKey`].
    _asset: retrocel::Asset,
}

/// Identifies an asset, for as long as it lives, by the address of its list of images.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
struct AssetKey(usize);

/// The cache key of a picture. Players with equal keys draw the same parts.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
struct PictureKey(AssetKey, Appearance, [i32; 2]);

impl PictureKey {
    fn of(player: &Player) -> Option<Self> {
        let asset = AssetKey(player.asset().images().as_ptr().addr());
        Some(Self(asset, player.appearance()?, player.position().into()))
    }
}

#[derive(Clone, Component, Default)]
pub(super) struct CurrentPicture {
    key: Option<PictureKey>,
    pub picture: Option<Arc<Picture>>,
}

/// A cache of shared values. Each has a flag for whether it was used since the last sweep.
struct Cache<K, V>(HashMap<K, (Arc<V>, bool)>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<K: Eq + Hash, V> Cache<K, V> {
    fn get_or_make(&mut self, key: K, make: impl FnOnce() -> Option<V>) -> Option<Arc<V>> {
        if let Some((value, was_used)) = self.0.get_mut(&key) {
            *was_used = true;
            return Some(value.clone());
        }
        let value = Arc::new(make()?);
        self.0.insert(key, (value.clone(), true));
        Some(value)
    }

    fn sweep(&mut self) {
        (self.0).retain(|_, (value, used)| std::mem::take(used) || Arc::strong_count(value) > 1);
    }
}

#[derive(Default, Resource)]
pub(super) struct Pictures {
    shared: Cache<PictureKey, Picture>,
    builder: Builder,
    frames_since_sweep: u32,
}

impl Pictures {
    pub fn heap(&self) -> &Heap {
        &self.builder.heap
    }

    /// Sweeps the caches. Returns whether the heap was reset, in which case every picture must be
    /// rebuilt.
    fn begin_frame(&mut self, max_rows: u32) -> bool {
        let builder = &mut self.builder;
        self.frames_since_sweep = (self.frames_since_sweep + 1) % SWEEP_FRAMES;
        if self.frames_since_sweep == 0 {
            self.shared.sweep();
            builder.stored.sweep();
        }
        builder.tinted.sweep();
        builder.list.clear();
        builder.heap.begin_frame(max_rows);
        // Blocks never move, so without a reset one block near the end would keep the texture at
        // its full size.
        let was_reset = self.frames_since_sweep == 0 && builder.heap.is_sparse();
        if was_reset {
            *self = Self::default();
            self.builder.heap.begin_frame(max_rows);
        }
        was_reset
    }
}

#[derive(Default)]
struct Builder {
    heap: Heap,
    /// The blocks of images and untinted palettes.
    stored: Cache<Identity, Block>,
    /// The blocks of tinted palettes. A tint may change on every display frame, so this cache is
    /// swept that often.
    tinted: Cache<Identity, Block>,
    /// The list that all players draw into during a display frame, so that equal tints share one
    /// palette.
    list: DrawList,
    records: Vec<Record>,
}

impl Builder {
    fn build(&mut self, player: &Player, overlay: Option<&DrawList>) -> Option<Picture> {
        let first = self.list.parts().len();
        player.draw(&mut self.list);
        let own = (first..).map_while(|position| self.list.get(position));
        let (mut blocks, mut bounds) = (Vec::new(), retrocel::Rect::default());
        // Most parts use the same image and palette as the previous part.
        let mut latest = [None::<(Identity, Address)>; 2];
        self.records.clear();
        for part in own.chain(overlay.into_iter().flat_map(DrawList::parts)) {
            let mut find = |latest: &mut Option<_>,
                            cache: &mut Cache<_, _>,
                            identity,
                            add: &dyn Fn(&mut Heap) -> Option<Block>| {
                if latest.is_none_or(|(known, _)| known != identity) {
                    let block = cache.get_or_make(identity, || add(&mut self.heap))?;
                    *latest = Some((identity, block.address()));
                    blocks.push(block);
                }
                latest.map(|(_, address)| address)
            };
            let (image, palette) = (part.image(), part.palette());
            let add_image = |heap: &mut Heap| heap.add(&image_bytes(image));
            let add_palette = |heap: &mut Heap| heap.add(palette.colors().as_flattened());
            let image = find(
                &mut latest[0],
                &mut self.stored,
                image.identity(),
                &add_image,
            )?;
            let cache = match palette.is_transient() {
                true => &mut self.tinted,
                false => &mut self.stored,
            };
            let palette = find(&mut latest[1], cache, palette.identity(), &add_palette)?;
            self.records.push(Record::new(&part, image, palette));
            bounds = bounds.union(part.bounds());
        }
        let bounds = with_y_up(bounds);
        Some(Picture {
            records: self.heap.add(bytemuck::cast_slice(&self.records))?,
            part_count: self.records.len() as u32,
            bounds: Aabb::from_min_max(bounds.min.extend(0.0), bounds.max.extend(0.0)),
            _blocks: blocks,
            _asset: player.asset().clone(),
        })
    }
}

pub(super) fn update(
    device: Res<RenderDevice>,
    pictures: ResMut<Pictures>,
    mut sprites: Query<(Ref<RetrocelSprite>, &mut CurrentPicture, &mut Aabb)>,
) {
    let pictures = pictures.into_inner();
    let was_reset = pictures.begin_frame(device.limits().max_texture_dimension_2d);
    for (sprite, mut shown, mut bounds) in &mut sprites {
        if was_reset {
            *shown = CurrentPicture::default();
        } else if !sprite.is_changed() {
            continue;
        }
        let Some(player) = sprite.player() else {
            *shown = CurrentPicture::default();
            continue;
        };
        let key = PictureKey::of(player).filter(|_| sprite.overlay().is_none());
        if key.is_some() && key == shown.key {
            continue;
        }
        let mut build = || pictures.builder.build(player, sprite.overlay());
        let picture = match key {
            Some(key) => pictures.shared.get_or_make(key, build),
            None => build().map(Arc::new),
        };
        match &picture {
            Some(picture) => _ = bounds.set_if_neq(picture.bounds),
            None => error_once!(
                "a RetrocelSprite is not drawn, because the art in use fills the device's largest texture"
            ),
        }
        let key = key.filter(|_| picture.is_some());
        *shown = CurrentPicture { key, picture };
    }
}

/// Releases the picture of an entity whose sprite is removed.
pub(super) fn release(
    removed: On<Remove, RetrocelSprite>,
    mut all_shown: Query<&mut CurrentPicture>,
) {
    if let Ok(mut shown) = all_shown.get_mut(removed.entity) {
        *shown = CurrentPicture::default();
    }
}
