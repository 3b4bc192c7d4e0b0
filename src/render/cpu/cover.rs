//! The cover method, which writes a crowd's solid parts into the tiles from front to back. Each
//! part is written only to the pixels that are still open.

use fearless_simd::prelude::*;
use fearless_simd::{mask8x16, u8x16, u8x32};

use super::bits::{Rows, bits_of, ones, pieces};
use super::cells::Cells;
use super::footprint::Footprint;
use super::job::{Jobs, kernel};
use super::sampler::{Sampler, Samples};
use super::tiles::{DEPTHS, GROUP, HIGH_SLOTS, INDICES, OPEN, SLOTS, Tiles};
use crate::asset::Image;

/// A part that is painted after the lookup. It shows where the depth in the tiles is greater than
/// its own.
#[derive(Clone, Copy)]
pub(super) struct Deferred {
    pub part: usize,
    pub depth: u8,
}

/// The values that a solid part writes to each of its pixels, besides the index.
#[derive(Clone, Copy)]
struct PixelTags {
    /// The palette's slot, low byte first.
    slot: [u8; 2],
    depth: u8,
}

/// Writes the band's solid parts into the tiles. Other parts that may be visible are pushed onto
/// `deferred`, frontmost first.
#[inline(never)]
pub(super) fn cover<S: Simd, const PLANES: usize>(
    simd: S,
    jobs: Jobs<'_>,
    tiles: &mut Tiles,
    samples: &mut Samples,
    deferred: &mut Vec<Deferred>,
) {
    kernel!(simd, {
        let Jobs { layout, top, .. } = jobs;
        // `reached` is the depth of the last solid part, and `depth` is that of the next.
        let (mut reached, mut depth) = (0, 0);
        for (first, parts) in layout.bin(top).rev() {
            // Filtering a word's parts needs no branch, and deep in a crowd few parts pass.
            let mut shown = 0_u64;
            for bit in ones(parts) {
                let rows = bits_of(layout.rows_of(first + bit, top))
                    & tiles.rows_open_in(&layout.columns_of(first + bit));
                shown |= u64::from(rows != 0) << (63 - bit);
            }
            for part in ones(shown).map(|bit| first + 63 - bit) {
                let job = jobs.get(part);
                // Once the depth values run out, every part further back is painted.
                let Some(slot) = job.slot().filter(|_| depth < OPEN) else {
                    deferred.push(Deferred {
                        part,
                        depth: reached,
                    });
                    depth = reached + 1;
                    continue;
                };
                reached = depth;
                let tags = PixelTags {
                    slot: slot.to_le_bytes(),
                    depth,
                };
                match Footprint::of(&job) {
                    None => cover_groups(simd, jobs, part, tags, tiles, samples),
                    Some(footprint) if footprint.is_empty() => {}
                    Some(footprint) if footprint.is_reversed => {
                        cover_cells::<S, PLANES, true>(simd, job.image, &footprint, tags, tiles)
                    }
                    Some(footprint) => {
                        cover_cells::<S, PLANES, false>(simd, job.image, &footprint, tags, tiles)
                    }
                }
            }
            if shown != 0 && tiles.is_covered() {
                break;
            }
        }
    })
}

#[inline(always)]
fn cover_cells<S: Simd, const PLANES: usize, const REVERSED: bool>(
    simd: S,
    image: &Image,
    footprint: &Footprint,
    tags: PixelTags,
    tiles: &mut Tiles,
) {
    let (slot, high_slot, depth) = (
        u8x32::splat(simd, tags.slot[0]),
        u8x32::splat(simd, tags.slot[1]),
        u8x32::splat(simd, tags.depth),
    );
    for tile in footprint.tiles() {
        let rows = bits_of(footprint.rows.clone()) & tiles.open_rows[tile];
        if rows == 0 {
            continue;
        }
        let cells = Cells::<S, 1, REVERSED>::new(simd, image, footprint, tile);
        let (open_rows, tile) = (&mut tiles.open_rows[tile], &mut tiles.all[tile]);
        let mut closed: Rows = 0;
        for row in ones(rows) {
            let [(indices, kept)] = cells.row(row);
            let open = tile.cell(simd, DEPTHS, row).simd_eq(OPEN);
            let mut put = |plane, new| {
                (open & !kept)
                    .select(new, tile.cell(simd, plane, row))
                    .store_array(&mut tile.planes[plane][row])
            };
            put(DEPTHS, depth);
            put(INDICES, indices);
            if PLANES > SLOTS {
                put(SLOTS, slot);
            }
            if PLANES > HIGH_SLOTS {
                put(HIGH_SLOTS, high_slot);
            }
            closed |= Rows::from((open & kept).all_false()) << row;
        }
        *open_rows &= !closed;
    }
}

#[inline(never)]
fn cover_groups<S: Simd>(
    simd: S,
    jobs: Jobs<'_>,
    part: usize,
    tags: PixelTags,
    tiles: &mut Tiles,
    samples: &mut Samples,
) {
    kernel!(simd, {
        let job = jobs.get(part);
        let sampler = Sampler::new(&job);
        let (slot, high_slot, depth) = (
            u8x16::splat(simd, tags.slot[0]),
            u8x16::splat(simd, tags.slot[1]),
            u8x16::splat(simd, tags.depth),
        );
        for (group, columns) in pieces::<GROUP>(job.columns.clone()) {
            let (open_rows, tile) = (&mut tiles.open_rows[group / 2], &mut tiles.all[group / 2]);
            let rows = ones(job.row_bits() & *open_rows & sampler.reachable_rows(group, &columns))
                .fold(
                    0,
                    #[inline(always)]
                    |rows, row| {
                        rows | Rows::from(
                            tile.half(simd, DEPTHS, row, group).simd_eq(OPEN).any_true(),
                        ) << row
                    },
                );
            let mut closed: Rows = 0;
            for row in ones(sampler.sample(simd, group, columns, rows, samples)) {
                let open = tile.half(simd, DEPTHS, row, group).simd_eq(OPEN);
                let beside = tile.half(simd, DEPTHS, row, group + 1).simd_eq(OPEN);
                let drawn = mask8x16::from_bitmask(simd, samples.drawn[row].into());
                let mut put = |plane, new| {
                    let merged: u8x16<S> =
                        (open & drawn).select(new, tile.half(simd, plane, row, group));
                    merged.store_array(tile.half_mut(plane, row, group))
                };
                put(DEPTHS, depth);
                put(INDICES, u8x16::load_array_ref(simd, &samples.indices[row]));
                put(SLOTS, slot);
                put(HIGH_SLOTS, high_slot);
                closed |= Rows::from((open & !drawn | beside).all_false()) << row;
            }
            *open_rows &= !closed;
        }
    })
}
