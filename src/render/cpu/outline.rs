//! Estimates which rows a rotated part can reach in a few columns, so that the empty corners of its
//! bounds are skipped.
//!
//! The estimate is conservative, and is made in floating point from the image's hull. The sampler
//! decides which pixels are really drawn.

use std::ops::RangeInclusive;

use glam::{DVec4, IVec2, UVec2};

use super::bits::{BAND_ROWS, Rows, bits_of};
use super::job::Job;
use crate::asset::{Hull, Placement};

/// The edges of a part's hull, with one lane for each of the hull's axes. Distances are in world
/// pixels, from the corner of the part's bounds.
pub(super) struct Outline {
    /// The heights at which the first column enters and leaves the hull.
    enters: DVec4,
    leaves: DVec4,
    /// The change in those heights for one column to the right.
    slope: DVec4,
    /// The distance from the top of the whole picture down to the part's bounds.
    bounds_top: f64,
    zoom: f64,
    /// The number of rows of the whole picture above the band.
    rows_above: f64,
}

impl Outline {
    #[inline(always)]
    pub(super) fn new(job: &Job<'_>, placement: &Placement) -> Self {
        /// Replaces a step of zero down a column. Either every height is then within the hull, or
        /// none is.
        const MIN_STEP: DVec4 = DVec4::splat(1e-12);
        let (hull, source, inverse) = (job.image.hull(), placement.source(), placement.inverse());
        let (corner, size) = (Hull::axes(source.min()), source.size().as_dvec2());
        let low = (hull.low - corner)
            .as_dvec4()
            .max(DVec4::new(0.0, 0.0, 0.0, -size.y));
        let high = (hull.high - corner).as_dvec4().min(DVec4::new(
            size.x,
            size.y,
            size.x + size.y,
            size.x,
        ));
        let (one, start) = (f64::from(1 << inverse.fraction_bits), axes(inverse.start));
        let down = axes(inverse.down);
        let per_unit = (down.abs().max(MIN_STEP) * down.signum()).recip();
        // Positions are whole units, so a margin of half a unit keeps them off the edges.
        let ends = [
            (low * one - 0.5 - start) * per_unit,
            (high * one + 0.5 - start) * per_unit,
        ];
        let (camera, skipped) = job.band.layout.view();
        Self {
            enters: ends[0].min(ends[1]),
            leaves: ends[0].max(ends[1]),
            slope: -axes(inverse.across) * per_unit,
            bounds_top: f64::from(placement.bounds.min().y)
                - f64::from(camera.to_world(UVec2::ZERO).y),
            rows_above: f64::from(skipped) + job.band.top as f64,
            zoom: camera.zoom().into(),
        }
    }

    /// Returns the rows of the band that the part may reach in `columns`, which count from the left
    /// of its bounds.
    #[inline(always)]
    pub(super) fn rows_in(&self, columns: RangeInclusive<i32>) -> Rows {
        const SLACK: f64 = 1e-3;
        let (left, right) = (
            self.slope * f64::from(*columns.start()),
            self.slope * f64::from(*columns.end()),
        );
        let first = ((self.enters + left.min(right)).max_element() - SLACK).ceil();
        let last = ((self.leaves + left.max(right)).min_element() + SLACK).floor();
        let row = |height: f64| {
            (((self.bounds_top + height) * self.zoom - self.rows_above) as i32)
                .clamp(0, BAND_ROWS as i32) as usize
        };
        let rows = row(first)..row(last + 1.0);
        if rows.is_empty() { 0 } else { bits_of(rows) }
    }
}

/// Computes [`Hull::axes`] in floating point, because the sums may overflow `i32`.
#[inline(always)]
fn axes(point: IVec2) -> DVec4 {
    let [x, y] = point.as_dvec2().to_array();
    DVec4::new(x, y, x + y, x - y)
}
