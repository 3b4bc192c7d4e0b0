//! Codes a solid part that has one texel to a pixel, where it is not hidden.
//!
//! What shows is first worked out from bits alone, eight rows at a time. Only the pieces with
//! something to show then touch an index or a pixel.

use fearless_simd::prelude::*;
use fearless_simd::{mask64x8, u32x16, u64x8};

use super::brush::{Brush, PIECE, Piece};
use super::codes::Coder;
use super::job::{Job, Strip, kernel};
use super::openings::{BAND_ROWS, Openings, ROWS_AT_ONCE, funnel, ones, spans};
use crate::asset::RUN;

#[inline(never)]
pub(super) fn draw<S: Simd>(simd: S, job: &Job<'_>, openings: &mut Openings, mut coder: Coder<'_>) {
    kernel!(simd, {
        let mut shown = [0; BAND_ROWS];
        for (x, columns) in spans::<RUN>(job.columns.clone(), job.world_columns.len()) {
            let pieces = find_shown(simd, job, openings, x, columns, &mut shown);
            openings.remember_rows(x, job.rows, &shown);
            let strip = Strip::new(job, x);
            for (pieces, first) in pieces.into_iter().zip([0, BAND_ROWS]) {
                for piece in ones(pieces) {
                    let (row, offset) = ((first + piece) / 2 % BAND_ROWS, piece % 2 * PIECE);
                    let drawn = (shown[row] >> offset) as u32;
                    coder.paint(
                        x + offset,
                        row,
                        Piece::from_bits(strip.indices(simd, offset, row), drawn),
                    );
                }
            }
        }
    })
}

/// Covers what shows of the run at `x`. Returns a bit for each piece that has any of it: two
/// to a row, with the upper half of the band in the first word.
#[inline(always)]
fn find_shown<S: Simd>(
    simd: S,
    job: &Job<'_>,
    openings: &mut Openings,
    x: usize,
    columns: u64,
    shown: &mut [u64; BAND_ROWS],
) -> [u64; 2] {
    let (inverse, first) = (&job.entry.placement.inverse, job.texel_above(x));
    let (reversed, down) = (inverse.across.x < 0, inverse.down.y);
    let left = first.x - i32::from(reversed) * (RUN as i32 - 1);
    let (column, shift) = (
        left.div_euclid(RUN as i32),
        left.rem_euclid(RUN as i32) as u32,
    );
    let coverage = job.image.coverage();
    let (low, high) = (coverage.column(column), coverage.column(column + 1));
    // Upside down, a group's rows are loaded from the last of them.
    let top = first.y + down.min(0) * (ROWS_AT_ONCE as i32 - 1);

    let (mut run, mut rows, mut pieces) = (openings.run(x), job.rows, [0; 2]);
    while rows != 0 {
        let row = rows.trailing_zeros() as usize / ROWS_AT_ONCE * ROWS_AT_ONCE % BAND_ROWS;
        let y = top + down * row as i32;
        let solid = funnel(
            u64x8::from_slice(simd, low.rows(y)),
            u64x8::from_slice(simd, high.rows(y)),
            shift,
        );
        let solid = if down < 0 { solid.reverse() } else { solid };
        let solid = if reversed {
            solid.reverse_bits()
        } else {
            solid
        };
        let wanted = mask64x8::from_bitmask(simd, rows >> row)
            .select(u64x8::splat(simd, columns), u64x8::splat(simd, 0));
        let covered = run.cover(row, solid & wanted);
        covered.store_slice(&mut shown[row..][..ROWS_AT_ONCE]);
        let found = covered.bitcast::<u32x16<S>>().simd_ne(0).to_bitmask();
        pieces[row * 2 / BAND_ROWS] |= found << (row * 2 % BAND_ROWS);
        rows &= !(0xFF << row);
    }
    pieces
}
