//! Draws any part under any zoom: each pixel goes back through the part's inverse.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u8x64, u32x16};
use glam::{DVec2, IVec2, UVec2};

use super::bands::{Band, Job};
use super::ink::Ink;
use super::lookup::Lookup;
use super::openings::runs;
use crate::asset::{Holes, Image, Inverse, PADDING, RUN};

/// Lanes in a vector of 32-bit positions.
const LANES: usize = 16;

#[inline(always)]
pub(super) fn draw<S: Simd, I: Ink>(
    band: &mut Band<'_, '_, S>,
    job: &Job<'_>,
    lookup: &impl Lookup<S>,
    ink: I,
) {
    let sampler = Sampler::new(job, band.world_columns, band.camera.zoom());
    for row in job.rows.clone() {
        let y = band.to_world(UVec2::new(0, row as u32)).y;
        let start = sampler.inverse.at(IVec2::new(0, y - sampler.corner.y));
        for (x, columns) in runs(sampler.span(start, &job.columns), band.width()) {
            let wanted = band.openings.run_at(x, row) & columns;
            let (indices, drawn) = sampler.fetch(band.simd, start, x, wanted);
            if drawn != 0 {
                lookup.paint(ink, indices, drawn, band.strip(x).run(row));
                if I::IS_SOLID {
                    band.cover(x, row, drawn);
                }
            }
        }
    }
}

struct Sampler<'a> {
    image: &'a Image,
    texels: &'a [u8],
    holes: Holes,
    inverse: Inverse,
    /// The corner of the part's bounds.
    corner: IVec2,
    source_size: UVec2,
    /// The position in `texels` of the source's corner.
    source_start: u32,
    image_width: u32,
    world_columns: &'a [i32],
    zoom: f64,
    /// For each axis of the source, the pixels across that one fixed-point unit takes.
    pixels_per_unit: DVec2,
}

impl<'a> Sampler<'a> {
    #[inline(always)]
    fn new(job: &Job<'a>, world_columns: &'a [i32], zoom: u32) -> Self {
        let (image, source, inverse) = (job.image, job.placement.source(), job.placement.inverse);
        let (image_width, first) = (image.size().x, source.min().as_uvec2());
        Self {
            image,
            texels: image.padded(),
            holes: image.holes(),
            inverse,
            corner: job.placement.bounds.min(),
            source_size: source.size(),
            source_start: PADDING as u32 + first.y * image_width + first.x,
            image_width,
            world_columns,
            zoom: zoom.into(),
            pixels_per_unit: inverse.across.as_dvec2().recip(),
        }
    }

    /// The columns worth a look on the row whose source position begins at `start`. This is a
    /// generous estimate in floating point: [`Sampler::locate`] has the last word.
    #[inline(always)]
    fn span(&self, start: IVec2, columns: &Range<usize>) -> Range<usize> {
        let far = (self.source_size << u32::from(self.inverse.fraction_bits)).as_dvec2();
        // The halves keep 0 times infinity out of an axis that does not change along the row.
        let enters = (-0.5 - start.as_dvec2()) * self.pixels_per_unit;
        let leaves = (far - 0.5 - start.as_dvec2()) * self.pixels_per_unit;
        let left = f64::from(self.corner.x) - f64::from(self.world_columns[0]);
        let from = (enters.min(leaves).max_element() + left - 0.01) * self.zoom;
        let to = (enters.max(leaves).min_element() + left + 1.01) * self.zoom;
        (from as u32 as usize).max(columns.start)..(to as u32 as usize).min(columns.end)
    }

    /// The indices of the run at `x`, and which of the `wanted` pixels the part draws.
    #[inline(always)]
    fn fetch<S: Simd>(&self, simd: S, start: IVec2, x: usize, wanted: u64) -> (u8x64<S>, u64) {
        let (mut indices, mut drawn) = ([0; RUN], 0);
        for (group, indices) in indices.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let first = group * LANES;
            if (wanted >> first) as u16 == 0 {
                continue;
            }
            let (positions, mut inside) = self.locate(simd, start, x + first);
            for (index, position) in indices.iter_mut().zip(positions) {
                *index = self.texels[position as usize];
            }
            if self.holes == Holes::Mask {
                inside &= self.masked(positions);
            }
            drawn |= inside << first;
        }
        let indices = u8x64::load_array(simd, indices);
        if let Holes::Key(key) = self.holes {
            drawn &= !indices.simd_eq(key).to_bitmask();
        }
        (indices, drawn & wanted)
    }

    /// The positions in `texels` of 16 pixels, and which of them fall in the source rectangle.
    #[inline(always)]
    fn locate<S: Simd>(&self, simd: S, start: IVec2, x: usize) -> ([u32; LANES], u64) {
        let offsets = i32x16::from_slice(simd, &self.world_columns[x..][..LANES]) - self.corner.x;
        let (across, shift) = (self.inverse.across, u32::from(self.inverse.fraction_bits));
        let u: u32x16<S> = ((offsets * across.x + start.x) >> shift).bitcast();
        let v: u32x16<S> = ((offsets * across.y + start.y) >> shift).bitcast();
        let inside = u.simd_lt(self.source_size.x) & v.simd_lt(self.source_size.y);
        let positions =
            inside.select(v * self.image_width + u, u32x16::splat(simd, 0)) + self.source_start;
        (positions.to_array(), inside.to_bitmask())
    }

    #[cold]
    fn masked(&self, positions: [u32; LANES]) -> u64 {
        positions.iter().rfold(0, |bits, position| {
            let position = position - PADDING as u32;
            let texel = UVec2::new(position % self.image_width, position / self.image_width);
            bits << 1 | u64::from(self.image.coverage().is_drawn(texel))
        })
    }
}
