//! Images that have been looked up, kept from one picture to the next.
//!
//! All are in one palette. When some of its entries move, only the groups of pixels that use them
//! are looked up again.

use fearless_simd::prelude::*;
use fearless_simd::{mask32x16, u8x16, u32x16};

use super::job::kernel;
use super::layout::Layout;
use super::tables::load_colors;
use super::tiles::GROUP;
use crate::asset::{Holes, IdentityMap, Image, IndexSet, Rgba};
use crate::draw::DrawList;

/// 4 MiB of colours. One picture may use half, so that the shelf is seldom emptied.
const MOST_GROUPS: usize = (1 << 20) / GROUP;
const MOST_IMAGES: usize = 1024;
/// When more entries move, as in a fade, too little would stay.
const MOST_MOVING: u32 = 64;

#[derive(Clone, Default)]
pub(super) struct Shelf {
    /// The palette of the last picture, in its canvas's order.
    colors: Option<[Rgba; 256]>,
    /// How often that has changed.
    changes: u64,
    /// The entries that have changed since the shelf was emptied.
    moving: IndexSet,
    /// The padded indices of each image, as colours. Holes are all zero.
    groups: Vec<[Rgba; GROUP]>,
    /// The positions in `groups` of those with a moving entry, image by image.
    restless: Vec<u32>,
    images: IdentityMap<Kept>,
    /// For each image of the list that shows, its first group.
    places: Vec<Option<u32>>,
}

#[derive(Clone, Copy)]
struct Kept {
    first_group: u32,
    /// Its stretch of [`Shelf::restless`].
    restless: [u32; 2],
    /// [`Shelf::changes`] when it was last looked up.
    changes: u64,
}

impl Shelf {
    pub(super) fn reserve(&mut self, list: &DrawList) {
        self.groups.reserve_exact(MOST_GROUPS - self.groups.len());
        self.restless
            .reserve_exact(MOST_GROUPS - self.restless.len());
        self.images.reserve(MOST_IMAGES - self.images.len());
        self.places.clear();
        self.places.resize(list.images().len(), None);
    }

    /// Brings the images that show up to date in `colors`. It declines if that is unlikely to pay.
    #[inline(always)]
    pub(super) fn stock<S: Simd>(
        &mut self,
        simd: S,
        list: &DrawList,
        layout: &Layout,
        colors: &[Rgba; 256],
    ) -> bool {
        if !self.follow(colors) || !self.make_room(list, layout) {
            return false;
        }
        for (position, image) in list.images().iter().enumerate() {
            if self.places[position].is_some() {
                self.places[position] = Some(self.keep(simd, image, colors));
            }
        }
        true
    }

    /// The colours for the padded indices of the list's image at this position, once it is stocked.
    #[inline(always)]
    pub(super) fn get(&self, image: u32) -> Option<&[Rgba]> {
        Some(self.groups[self.places[image as usize]? as usize..].as_flattened())
    }

    /// Returns whether the palette is much as it was.
    fn follow(&mut self, colors: &[Rgba; 256]) -> bool {
        let Some(before) = self.colors.replace(*colors) else {
            return false;
        };
        if before == *colors {
            return true;
        }
        self.changes += 1;
        let moved = IndexSet::flagged(std::array::from_fn(|index| before[index] != colors[index]));
        let moving = self.moving.union(moved);
        let is_calm = moving.len() <= MOST_MOVING;
        if moving != self.moving {
            self.empty();
            self.moving = if is_calm { moving } else { IndexSet::default() };
        }
        is_calm
    }

    /// Marks the places of the images that show, and returns whether they fit.
    fn make_room(&mut self, list: &DrawList, layout: &Layout) -> bool {
        let (mut images, mut groups, mut missing) = (0, 0, 0);
        for part in layout.shown() {
            let position = list.entries()[part].image as usize;
            if self.places[position].replace(0).is_none() {
                let image = &list.images()[position];
                let count = image.padded().len().div_ceil(GROUP);
                (images, groups) = (images + 1, count.saturating_add(groups));
                missing += usize::from(!self.images.contains_key(&image.identity()))
                    * count.min(MOST_GROUPS);
            }
            // Pages far larger than the canvas would cost more to keep than to draw from.
            if images > MOST_IMAGES / 2
                || groups > (MOST_GROUPS / 2).min(layout.pixels() / GROUP * 4)
            {
                return false;
            }
        }
        if self.groups.len() + missing > MOST_GROUPS || self.images.len() + images > MOST_IMAGES {
            self.empty();
        }
        true
    }

    fn empty(&mut self) {
        self.groups.clear();
        self.restless.clear();
        self.images.clear();
    }

    /// Returns the image's first group.
    #[inline(never)]
    fn keep<S: Simd>(&mut self, simd: S, image: &Image, colors: &[Rgba; 256]) -> u32 {
        kernel!(simd, {
            let Self {
                groups,
                restless,
                images,
                changes,
                moving,
                ..
            } = self;
            // The padding is longer than a group, so what is left over is never read.
            let indices = image.padded().as_chunks::<GROUP>().0;
            if let Some(kept) = images.get_mut(&image.identity()) {
                if std::mem::replace(&mut kept.changes, *changes) != *changes {
                    for &group in &restless[kept.restless[0] as usize..kept.restless[1] as usize] {
                        let indices = &indices[(group - kept.first_group) as usize];
                        groups[group as usize] = look_up(simd, image, colors, indices);
                    }
                }
                return kept.first_group;
            }
            let (first_group, first_restless) = (groups.len() as u32, restless.len() as u32);
            let is_still = image.used().is_apart_from(*moving);
            for indices in indices {
                if !is_still && indices.iter().any(|&index| moving.contains(index)) {
                    restless.push(groups.len() as u32);
                }
                groups.push(look_up(simd, image, colors, indices));
            }
            let restless = [first_restless, restless.len() as u32];
            images.insert(
                image.identity(),
                Kept {
                    first_group,
                    restless,
                    changes: *changes,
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
