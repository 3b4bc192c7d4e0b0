//! The first thing in every pixel: the background's colour, or a part that hides all of it.

use std::ops::Range;

use super::Canvas;
use super::job::Job;
use super::openings::low_bits;
use crate::asset::{Holes, Rgba};

#[inline(always)]
pub(super) fn fill(color: Rgba, rows: Range<usize>, canvas: &mut Canvas<'_>) {
    let color = canvas.order().arrange(color);
    for y in rows {
        canvas.row(y as u32).fill(color);
    }
}

/// Whether a part hides a whole band of this many rows, and can simply be read from left to right.
#[inline(always)]
pub(super) fn fits(job: &Job<'_>, rows: usize) -> bool {
    job.rows == low_bits(rows)
        && job.columns.len() == job.world_columns.len()
        && job.is_straight()
        && job.entry.placement.inverse.across.x > 0
        && job.image.holes() == Holes::None
        && job.is_solid()
}

// Kept out of the vector code, where it might become gathers, which are slower than loads.
#[inline(never)]
pub(super) fn look_up(job: &Job<'_>, canvas: &mut Canvas<'_>) {
    let (first, down) = (job.texel_above(0), job.entry.placement.inverse.down.y);
    let (image_width, colors) = (
        job.image.size().x as usize,
        canvas.order().colors_of(job.palette),
    );
    for row in job.row_range() {
        let start = (first.y + down * row as i32) as usize * image_width + first.x as usize;
        let pixels = canvas.row((job.top + row) as u32);
        let (eights, rest) = job.image.indices()[start..][..pixels.len()].as_chunks::<8>();
        let (groups, last_pixels) = pixels.as_chunks_mut::<8>();
        for (pixels, &indices) in groups.iter_mut().zip(eights) {
            // One load for eight indices leaves the processor's loads for the colours.
            let mut word = u64::from_le_bytes(indices);
            for pixel in pixels {
                *pixel = colors[usize::from(word as u8)];
                word >>= 8;
            }
        }
        for (pixel, &index) in last_pixels.iter_mut().zip(rest) {
            *pixel = colors[usize::from(index)];
        }
    }
}
