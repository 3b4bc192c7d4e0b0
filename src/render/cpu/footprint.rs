//! Finds the pixels of a band that a straight part covers, and their positions in its image.

use std::ops::Range;

use glam::IVec2;

use super::job::Job;
use super::tiles::CELL;
use crate::asset::{Holes, PADDING};
use crate::draw::CompactMapping;

#[derive(Clone)]
pub(super) struct Footprint {
    /// The job's columns and rows, without the empty margins of its image. If either range is
    /// empty, the part draws nothing.
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    pub is_reversed: bool,
    /// The position that the band's first pixel would have in the padded indices. `across` and
    /// `down` are the strides to the next column and row. The arithmetic wraps, but is right for
    /// every pixel that the part touches.
    start: u32,
    across: u32,
    pub down: u32,
}

impl Footprint {
    /// Returns the job's footprint, or `None` if its image cannot be read directly: the part is not
    /// straight, the camera is zoomed, or the holes are in a separate mask.
    #[inline(always)]
    pub(super) fn of(job: &Job<'_>) -> Option<Self> {
        let (CompactMapping::Straight(straight), layout) = (job.entry.shape, job.band.layout)
        else {
            return None;
        };
        if layout.zoom() != 1 || job.image.holes() == Holes::Mask {
            return None;
        }
        let (bounds, flips, corner) = (
            job.entry.bounds,
            straight.flips,
            IVec2::from(straight.corner.map(i32::from)),
        );
        // This is where the image's top-left corner lands in the band, after any flips.
        let origin = IVec2::select(
            flips,
            bounds.max().wrapping_add(corner),
            bounds.min().wrapping_sub(corner),
        )
        .wrapping_sub(layout.world_corner(job.band.top));
        let [first, last] = job.image.drawn().map(|texel| texel.as_ivec2());
        let (from, to) = (
            origin + IVec2::select(flips, -last, first),
            origin + IVec2::select(flips, -first, last),
        );
        let texel = IVec2::select(flips, origin - 1, -origin).as_uvec2();
        let (width, signs) = (job.image.size().x, straight.signs().as_uvec2());
        Some(Self {
            columns: within(&job.columns, from.x..to.x),
            rows: within(&job.rows, from.y..to.y),
            is_reversed: flips.x,
            start: texel
                .y
                .wrapping_mul(width)
                .wrapping_add(texel.x)
                .wrapping_add(PADDING as u32),
            across: signs.x,
            down: signs.y.wrapping_mul(width),
        })
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.columns.is_empty() || self.rows.is_empty()
    }

    #[inline(always)]
    pub(super) fn tiles(&self) -> Range<usize> {
        self.columns.start / CELL..(self.columns.end - 1) / CELL + 1
    }

    /// Returns a pixel's position in the padded indices.
    #[inline(always)]
    pub(super) fn texel(&self, column: usize, row: usize) -> u32 {
        let (across, down) = (
            self.across.wrapping_mul(column as u32),
            self.down.wrapping_mul(row as u32),
        );
        self.start.wrapping_add(across).wrapping_add(down)
    }
}

#[inline(always)]
fn within(range: &Range<usize>, limits: Range<i32>) -> Range<usize> {
    let (start, end) = (
        limits.start.max(range.start as i32),
        limits.end.min(range.end as i32).max(0),
    );
    start as u32 as usize..end as u32 as usize
}
