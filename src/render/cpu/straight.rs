//! Paints a part that has one texel to a pixel, and whose holes can be told from its indices.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::u8x32;

use super::brush::{Brush, PIECE, Piece, spread};
use super::job::{Job, Strip, kernel};
use super::openings::{Openings, ones, spans};
use crate::asset::Holes;

/// Without `openings`, nothing in front has been drawn yet.
#[inline(never)]
pub(super) fn draw<S: Simd>(
    simd: S,
    job: &Job<'_>,
    openings: Option<&Openings>,
    brush: impl Brush<S>,
) {
    kernel!(simd, {
        let mut brush = brush;
        for (x, columns) in spans::<PIECE>(job.columns.clone(), job.world_columns.len()) {
            // Known to be masks, these would be narrowed to bits and widened again on every row.
            let wanted = black_box(spread(simd, columns as u32));
            let (key, at_key) = match job.image.holes() {
                Holes::Key(key) => (key, u8x32::splat(simd, 0)),
                Holes::None | Holes::Mask => (0, wanted),
            };
            let strip = Strip::new(job, x);
            let Some(openings) = openings else {
                for row in job.row_range() {
                    let indices = strip.indices(simd, 0, row);
                    let piece =
                        Piece::from_bytes(indices, indices.simd_eq(key).select(at_key, wanted));
                    if piece.bits != 0 {
                        brush.paint(x, row, piece);
                    }
                }
                continue;
            };
            for row in ones(job.rows) {
                let indices = strip.indices(simd, 0, row);
                let piece = Piece::from_bytes(indices, indices.simd_eq(key).select(at_key, wanted));
                let shown = piece.bits & openings.run_at(x, row) as u32;
                if shown != 0 {
                    brush.paint(x, row, Piece::from_bits(indices, shown));
                }
            }
        }
    })
}
