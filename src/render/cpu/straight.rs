//! Draws a part that has one texel to a pixel.
//!
//! What shows is first worked out from bits alone, eight rows at a time. Only the rows with
//! something to show then touch an index or a pixel.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u64x8};
use glam::{IVec2, UVec2};

use super::bands::{Band, Job};
use super::ink::Ink;
use super::lookup::Lookup;
use super::openings::{BAND_ROWS, ROWS_AT_ONCE, funnel, runs};
use crate::asset::{PADDING, RUN};

/// The texels of a run-wide strip of the band.
#[derive(Clone, Copy)]
struct Strip {
    /// The leftmost texel of the strip's first row. It may lie outside the image.
    corner: IVec2,
    reversed: bool,
    /// 1, or -1 for a part that is upside down.
    down: i32,
}

#[inline(always)]
pub(super) fn draw<S: Simd, I: Ink>(
    band: &mut Band<'_, '_, S>,
    job: &Job<'_>,
    lookup: &impl Lookup<S>,
    ink: I,
) {
    let (placement, inverse) = (job.placement, &job.placement.inverse);
    let (texels, image_width) = (job.image.padded(), job.image.size().x as isize);
    for (x, columns) in runs(job.columns.clone(), band.width()) {
        let offset = band
            .to_world(UVec2::new(x as u32, 0))
            .wrapping_sub(placement.bounds.min());
        let reversed = inverse.across.x < 0;
        let first = placement.source().min() + inverse.at(offset);
        let corner = if reversed {
            first - IVec2::new(RUN as i32 - 1, 0)
        } else {
            first
        };
        let strip = Strip {
            corner,
            reversed,
            down: inverse.down.y,
        };

        let mut drawn = [0; BAND_ROWS];
        let mut rows = find_drawn::<S, I>(band, job, strip, x, columns, &mut drawn);
        if I::IS_SOLID {
            band.remember(x, rows, &drawn);
        }
        let start = PADDING as isize + corner.y as isize * image_width + corner.x as isize;
        let (simd, step, mut pixels) =
            (band.simd, image_width * strip.down as isize, band.strip(x));
        while rows != 0 {
            let row = rows.trailing_zeros() as usize % BAND_ROWS;
            rows &= rows - 1;
            let indices = u8x64::from_slice(
                simd,
                &texels[(start + step * row as isize) as usize..][..RUN],
            );
            lookup.paint(
                ink,
                if reversed { indices.reverse() } else { indices },
                drawn[row],
                pixels.run(row),
            );
        }
    }
}

/// Fills in the pixels that each row draws, covers them if they are solid, and returns one bit for
/// each row that has any.
#[inline(always)]
fn find_drawn<S: Simd, I: Ink>(
    band: &mut Band<'_, '_, S>,
    job: &Job<'_>,
    strip: Strip,
    x: usize,
    columns: u64,
    drawn: &mut [u64; BAND_ROWS],
) -> u64 {
    let (simd, coverage) = (band.simd, job.image.coverage());
    let (column, shift) = (
        strip.corner.x.div_euclid(RUN as i32),
        strip.corner.x.rem_euclid(RUN as i32) as u32,
    );
    let within = (u64::MAX >> (64 - job.rows.len())) << job.rows.start;
    let mut rows = 0;
    for group in job.rows.start / ROWS_AT_ONCE..job.rows.end.div_ceil(ROWS_AT_ONCE) {
        let row = group * ROWS_AT_ONCE;
        let wanted = fearless_simd::mask64x8::from_bitmask(simd, within >> row).select(
            band.openings.runs_at(simd, x, row) & columns,
            u64x8::splat(simd, 0),
        );
        // Upside down, the eight rows are loaded from the last of them.
        let y = strip.corner.y
            + strip.down * row as i32
            + strip.down.min(0) * (ROWS_AT_ONCE as i32 - 1);
        let low = u64x8::from_slice(simd, coverage.rows(column, y));
        let solid = funnel(
            low,
            u64x8::from_slice(simd, coverage.rows(column + 1, y)),
            shift,
        );
        let solid = if strip.down < 0 {
            solid.reverse()
        } else {
            solid
        };
        let shown = wanted
            & if strip.reversed {
                solid.reverse_bits()
            } else {
                solid
            };
        let found = shown.simd_ne(0).to_bitmask();
        if found != 0 {
            rows |= found << row;
            shown.store_slice(&mut drawn[row..][..ROWS_AT_ONCE]);
            if I::IS_SOLID {
                band.openings.cover_rows(x, row, shown);
            }
        }
    }
    rows
}
