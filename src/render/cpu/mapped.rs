//! Draws any part under any zoom: each pixel goes back through the part's inverse.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u8x16, u32x16};
use glam::{DVec2, IVec2, UVec2};

use super::brush::{Brush, PIECE, Piece};
use super::job::{Job, kernel};
use super::openings::{Openings, ones, spans};
use crate::asset::{Holes, Image, Inverse, PADDING};

/// Lanes in a vector of 32-bit positions.
const LANES: usize = 16;

/// Without `openings`, nothing in front has been drawn yet.
#[inline(never)]
pub(super) fn draw<S: Simd, B: Brush<S>>(
    simd: S,
    job: &Job<'_>,
    mut openings: Option<&mut Openings>,
    mut brush: B,
) {
    kernel!(simd, {
        let sampler = Sampler::new(job);
        for row in ones(job.rows) {
            let start = sampler
                .inverse
                .at(IVec2::new(0, job.world_rows[row] - sampler.corner.y));
            for (x, columns) in
                spans::<PIECE>(sampler.span(start, &job.columns), job.world_columns.len())
            {
                let open = openings
                    .as_ref()
                    .map_or(u64::MAX, |openings| openings.run_at(x, row));
                let wanted = (open & columns) as u32;
                if wanted == 0 {
                    continue;
                }
                let (left, left_drawn) = sampler.fetch(simd, start, x, wanted as u16);
                let (right, right_drawn) =
                    sampler.fetch(simd, start, x + LANES, (wanted >> LANES) as u16);
                let drawn = u32::from(left_drawn) | u32::from(right_drawn) << LANES;
                if drawn != 0 {
                    brush.paint(x, row, Piece::from_bits(left.combine(right), drawn));
                    if let Some(openings) = openings.as_mut().filter(|_| B::COVERS) {
                        openings.cover(x, row, drawn.into());
                    }
                }
            }
        }
    })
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
    fn new(job: &Job<'a>) -> Self {
        let (image, source, inverse) = (
            job.image,
            job.entry.placement.source(),
            job.entry.placement.inverse,
        );
        let (image_width, first) = (image.size().x, source.min().as_uvec2());
        Self {
            image,
            texels: image.padded(),
            holes: image.holes(),
            inverse,
            corner: job.entry.placement.bounds.min(),
            source_size: source.size(),
            source_start: PADDING as u32 + first.y * image_width + first.x,
            image_width,
            world_columns: job.world_columns,
            zoom: job.zoom.into(),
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

    /// The indices of 16 pixels, and which of the `wanted` ones the part draws.
    #[inline(always)]
    fn fetch<S: Simd>(&self, simd: S, start: IVec2, x: usize, wanted: u16) -> (u8x16<S>, u16) {
        let mut indices = [0; LANES];
        if wanted == 0 {
            return (u8x16::load_array(simd, indices), 0);
        }
        let (positions, inside) = self.locate(simd, start, x);
        for (index, position) in indices.iter_mut().zip(positions) {
            *index = self.texels[position as usize];
        }
        let indices = u8x16::load_array(simd, indices);
        let drawn = match self.holes {
            Holes::None => inside,
            Holes::Key(key) => inside & !indices.simd_eq(key).to_bitmask(),
            Holes::Mask => inside & self.masked(positions),
        };
        (indices, drawn as u16 & wanted)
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
