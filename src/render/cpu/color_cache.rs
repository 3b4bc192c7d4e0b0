//! A cache of images converted to colours, which is kept from one picture to the next.
//!
//! All cached images use one palette. When some of its entries change, only the groups of pixels
//! that use those entries are looked up again.

use fearless_simd::prelude::*;
use fearless_simd::{mask32x16, u8x16, u32x16};

use super::job::kernel;
use super::layout::Layout;
use super::tables::load_colors;
use super::tiles::GROUP;
use crate::asset::{Holes, IdentityMap, Image, IndexSet, Rgba};
use crate::draw::DrawList;

/// The capacity, which is 4 MiB of colours. One picture may use half of it, so that the cache is
/// seldom cleared.
const MAX_GROUPS: usize = (1 << 20) / GROUP;
const MAX_IMAGES: usize = 1024;
/// If more palette entries than this change, as in a fade, too little of the cache stays valid.
const MAX_ANIMATED_ENTRIES: u32 = 64;

#[derive(Clone, Default)]
pub(super) struct ColorCache {
    /// The palette of the last picture, in its canvas's byte order.
    colors: Option<[Rgba; 256]>,
    /// The number of times that the palette has changed.
    generation: u64,
    /// The palette entries that have changed since the cache was cleared.
    animated_entries: IndexSet,
    /// The padded indices of each image, as colours. Holes are all zero.
    groups: Vec<[Rgba; GROUP]>,
    /// The positions in `groups` of the groups that use an animated entry, image by image.
    animated_groups: Vec<u32>,
    images: IdentityMap<CachedImage>,
    /// The first group of each of the list's images, or `None` for an image that is out of view.
    first_groups: Vec<Option<u32>>,
}

#[derive(Clone, Copy)]
struct CachedImage {
    first_group: u32,
    /// The image's range within [`ColorCache::animated_groups`].
    animated_groups: [u32; 2],
    /// The value of [`ColorCache::generation`] when the image was last looked up.
    generation: u64,
}

impl ColorCache {
    pub(super) fn reserve(&mut self, list: &DrawList) {
        self.groups.reserve_exact(MAX_GROUPS - self.groups.len());
        self.animated_groups
            .reserve_exact(MAX_GROUPS - self.animated_groups.len());
        self.images.reserve(MAX_IMAGES - self.images.len());
        self.first_groups.clear();
        self.first_groups.resize(list.images().len(), None);
    }

    /// Brings the visible images up to date with the palette `colors`. Returns false instead if
    /// caching is unlikely to save time.
    #[inline(always)]
    pub(super) fn update<S: Simd>(
        &mut self,
        simd: S,
        list: &DrawList,
        layout: &Layout,
        colors: &[Rgba; 256],
    ) -> bool {
        if !self.track_palette(colors) || !self.make_room(list, layout) {
            return false;
        }
        for (position, image) in list.images().iter().enumerate() {
            if self.first_groups[position].is_some() {
                self.first_groups[position] = Some(self.cache_image(simd, image, colors));
            }
        }
        true
    }

    /// Returns the colours of the padded indices of the list's image at this position. It is valid
    /// only after [`ColorCache::update`] has succeeded.
    #[inline(always)]
    pub(super) fn get(&self, image: u32) -> Option<&[Rgba]> {
        Some(self.groups[self.first_groups[image as usize]? as usize..].as_flattened())
    }

    /// Records the new palette, and returns whether few enough entries have changed to use the
    /// cache.
    fn track_palette(&mut self, colors: &[Rgba; 256]) -> bool {
        let Some(before) = self.colors.replace(*colors) else {
            return false;
        };
        if before == *colors {
            return true;
        }
        self.generation += 1;
        let changed =
            IndexSet::from_flags(std::array::from_fn(|index| before[index] != colors[index]));
        let animated_entries = self.animated_entries.union(changed);
        let is_stable = animated_entries.len() <= MAX_ANIMATED_ENTRIES;
        if animated_entries != self.animated_entries {
            self.clear();
            self.animated_entries = if is_stable {
                animated_entries
            } else {
                IndexSet::default()
            };
        }
        is_stable
    }

    /// Marks the visible images in `first_groups`, and returns whether they fit in the cache.
    fn make_room(&mut self, list: &DrawList, layout: &Layout) -> bool {
        let (mut images, mut groups, mut missing) = (0, 0, 0);
        for part in layout.shown() {
            let position = list.entries()[part].image as usize;
            if self.first_groups[position].replace(0).is_none() {
                let image = &list.images()[position];
                let count = image.padded().len().div_ceil(GROUP);
                (images, groups) = (images + 1, count.saturating_add(groups));
                missing += usize::from(!self.images.contains_key(&image.identity()))
                    * count.min(MAX_GROUPS);
            }
            // Images far larger than the canvas would cost more to cache than to draw directly.
            if images > MAX_IMAGES / 2 || groups > (MAX_GROUPS / 2).min(layout.pixels() / GROUP * 4)
            {
                return false;
            }
        }
        if self.groups.len() + missing > MAX_GROUPS || self.images.len() + images > MAX_IMAGES {
            self.clear();
        }
        true
    }

    fn clear(&mut self) {
        self.groups.clear();
        self.animated_groups.clear();
        self.images.clear();
    }

    /// Adds the image to the cache or refreshes it, and returns its first group.
    #[inline(never)]
    fn cache_image<S: Simd>(&mut self, simd: S, image: &Image, colors: &[Rgba; 256]) -> u32 {
        kernel!(simd, {
            let Self {
                groups,
                animated_groups,
                images,
                generation,
                animated_entries,
                ..
            } = self;
            // The padding is longer than a group, so what is left over is never read.
            let indices = image.padded().as_chunks::<GROUP>().0;
            if let Some(cached) = images.get_mut(&image.identity()) {
                if std::mem::replace(&mut cached.generation, *generation) != *generation {
                    for &group in &animated_groups
                        [cached.animated_groups[0] as usize..cached.animated_groups[1] as usize]
                    {
                        let indices = &indices[(group - cached.first_group) as usize];
                        groups[group as usize] = look_up(simd, image, colors, indices);
                    }
                }
                return cached.first_group;
            }
            let (first_group, first_animated) = (groups.len() as u32, animated_groups.len() as u32);
            let is_still = image.used().is_disjoint(*animated_entries);
            for indices in indices {
                if !is_still
                    && indices
                        .iter()
                        .any(|&index| animated_entries.contains(index))
                {
                    animated_groups.push(groups.len() as u32);
                }
                groups.push(look_up(simd, image, colors, indices));
            }
            let animated_groups = [first_animated, animated_groups.len() as u32];
            images.insert(
                image.identity(),
                CachedImage {
                    first_group,
                    animated_groups,
                    generation: *generation,
                },
            );
            first_group
        })
    }
}

#[inline(always)]
fn look_up<S: Simd>(
    simd: S,
    image: &Image,
    colors: &[Rgba; 256],
    indices: &[u8; GROUP],
) -> [Rgba; GROUP] {
    let holes = match image.holes() {
        Holes::Key(key) => u8x16::load_array_ref(simd, indices)
            .simd_eq(key)
            .to_bitmask(),
        Holes::None | Holes::Mask => 0,
    };
    let colors: u32x16<S> = load_colors(simd, colors, indices).bitcast();
    bytemuck::cast(
        mask32x16::from_bitmask(simd, holes)
            .select(u32x16::splat(simd, 0), colors)
            .to_array(),
    )
}
