//! Which rows a turned part can reach in a few columns. This spares its empty corners.
//!
//! It is a generous estimate in floating point, from the image's hull. The sampler has the last word.

use std::ops::RangeInclusive;

use glam::{DVec4, IVec2, UVec2};

use super::bits::{BAND_ROWS, Rows, bits_of};
use super::job::Job;
use crate::asset::{Hull, Placement};

/// Each lane is an axis of the hull. Distances are in the world, from the corner of the part's bounds.
pub(super) struct Outline {
    /// The heights between which the first column is within the hull.
    enters: DVec4,
    leaves: DVec4,
    /// Their change for one column to the right.
    slope: DVec4,
    /// From the top of the whole picture down to the bounds.
    drop: f64,
    zoom: f64,
    /// The rows of the whole picture above the band.
    rows_above: f64,
}

impl Outline {
    #[inline(always)]
    pub(super) fn new(job: &Job<'_>, placement: &Placement) -> Self {
        /// Stands in for no change down a column: any height is then within the hull, or none.
        const LEAST_STEP: DVec4 = DVec4::splat(1e-12);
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
        let per_unit = (down.abs().max(LEAST_STEP) * down.signum()).recip();
        // Positions are whole units, so the halves keep them off the edges.
        let ends = [
            (low * one - 0.5 - start) * per_unit,
            (high * one + 0.5 - start) * per_unit,
        ];
        let (camera, skipped) = job.band.layout.view();
        Self {
            enters: ends[0].min(ends[1]),
            leaves: ends[0].max(ends[1]),
            slope: -axes(inverse.across) * per_unit,
            drop: f64::from(placement.bounds.min().y) - f64::from(camera.to_world(UVec2::ZERO).y),
            rows_above: f64::from(skipped) + job.band.top as f64,
            zoom: camera.zoom().into(),
        }
    }

    /// `columns` count from the left of the part's bounds.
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
            (((self.drop + height) * self.zoom - self.rows_above) as i32).clamp(0, BAND_ROWS as i32)
                as usize
        };
        let rows = row(first)..row(last + 1.0);
        if rows.is_empty() { 0 } else { bits_of(rows) }
    }
}

/// [`Hull::axes`] where the sums may outgrow `i32`.
#[inline(always)]
fn axes(point: IVec2) -> DVec4 {
    let [x, y] = point.as_dvec2().to_array();
    DVec4::new(x, y, x + y, x - y)
}
