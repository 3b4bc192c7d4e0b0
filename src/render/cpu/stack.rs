//! The stack method, which writes straight, solid parts into the tiles from back to front.

use fearless_simd::prelude::*;
use fearless_simd::u8x32;

use super::bits::BAND_ROWS;
use super::cells::Cells;
use super::footprint::Footprint;
use super::job::{Jobs, kernel};
use super::tiles::{Encoding, Tile, Tiles};
use crate::asset::Image;

/// Stacks the band's parts until it meets one that is not straight and solid, and returns that
/// part's position in the list.
#[inline(always)]
pub(super) fn stack<S: Simd>(
    simd: S,
    jobs: Jobs<'_>,
    encoding: Encoding,
    tiles: &mut Tiles,
) -> Option<usize> {
    match encoding {
        Encoding::Indices { .. } => stack_planes::<S, 1>(simd, jobs, tiles),
        Encoding::Slots => stack_planes::<S, 2>(simd, jobs, tiles),
        Encoding::WideSlots => stack_planes::<S, 3>(simd, jobs, tiles),
    }
}

#[inline(never)]
fn stack_planes<S: Simd, const PLANES: usize>(
    simd: S,
    jobs: Jobs<'_>,
    tiles: &mut Tiles,
) -> Option<usize> {
    kernel!(simd, {
        let tiles = &mut tiles.all[..];
        for part in jobs.layout.back_to_front(jobs.top) {
            let job = jobs.get(part);
            let (Some(footprint), Some(slot)) = (Footprint::of(&job), job.slot()) else {
                return Some(part);
            };
            if footprint.is_empty() {
                continue;
            }
            let slot = slot.to_le_bytes().map(
                #[inline(always)]
                |byte| u8x32::splat(simd, byte),
            );
            match footprint.is_reversed {
                false => put::<S, PLANES, false>(simd, job.image, &footprint, slot, tiles),
                true => put::<S, PLANES, true>(simd, job.image, &footprint, slot, tiles),
            }
        }
        None
    })
}

/// Writes one part into the tiles. `slot` has its low byte first.
#[inline(always)]
fn put<S: Simd, const PLANES: usize, const REVERSED: bool>(
    simd: S,
    image: &Image,
    footprint: &Footprint,
    slot: [u8x32<S>; 2],
    tiles: &mut [Tile],
) {
    let touched = footprint.tiles();
    // Tiles are taken in pairs, because few parts fit within one.
    let (first, (pairs, last)) = (touched.start, tiles[touched.clone()].as_chunks_mut::<2>());
    for (number, pair) in pairs.iter_mut().enumerate() {
        let cells = Cells::<S, 2, REVERSED>::new(simd, image, footprint, first + 2 * number);
        put_rows::<S, PLANES, _, REVERSED>(&cells, footprint, slot, pair);
    }
    if let Some(last) = last.first_chunk_mut() {
        let cells = Cells::<S, 1, REVERSED>::new(simd, image, footprint, touched.end - 1);
        put_rows::<S, PLANES, _, REVERSED>(&cells, footprint, slot, last);
    }
}

#[inline(always)]
fn put_rows<S: Simd, const PLANES: usize, const N: usize, const REVERSED: bool>(
    cells: &Cells<'_, S, N, REVERSED>,
    footprint: &Footprint,
    slot: [u8x32<S>; 2],
    tiles: &mut [Tile; N],
) {
    for row in footprint.rows.start..footprint.rows.end.min(BAND_ROWS) {
        for (tile, (indices, kept)) in tiles.iter_mut().zip(cells.row(row)) {
            for (plane, new) in tile.planes[..PLANES]
                .iter_mut()
                .zip([indices, slot[0], slot[1]])
            {
                kept.select(u8x32::load_array_ref(new.simd, &plane[row]), new)
                    .store_array(&mut plane[row]);
            }
        }
    }
}
