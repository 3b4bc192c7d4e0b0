//! Samples the indices of any part at any zoom, by mapping each pixel through the part's inverse
//! transform.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16, u8x16, u32x16};
use glam::{IVec2, UVec2};

use super::bits::{BAND_ROWS, Rows, bits_of, ones};
use super::job::{Job, kernel};
use super::outline::Outline;
use super::tiles::GROUP;
use crate::asset::{Holes, Image, Inverse, PADDING};

/// The samples of one part in one group of columns, by row.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Samples {
    pub indices: [[u8; GROUP]; BAND_ROWS],
    /// One bit for each pixel, set if the part draws it.
    pub drawn: [u16; BAND_ROWS],
    /// The position of each sample in the image, which is worked out before its index is loaded.
    positions: [[u32; GROUP]; BAND_ROWS],
}

impl Default for Samples {
    #[inline(always)]
    fn default() -> Self {
        Self {
            indices: [[0; GROUP]; BAND_ROWS],
            drawn: [0; BAND_ROWS],
            positions: [[0; GROUP]; BAND_ROWS],
        }
    }
}

pub(super) struct Sampler<'a> {
    image: &'a Image,
    inverse: Inverse,
    /// The corner of the part's bounds.
    corner: IVec2,
    source_size: UVec2,
    /// The position of the source's corner in the padded indices.
    source_start: u32,
    world_columns: &'a [[i32; GROUP]],
    world_rows: &'a [i32; BAND_ROWS],
    /// The outline of a rotated or sheared part. It is `None` for an upright part, in which each
    /// column of pixels shows one column of texels and each row shows one row.
    outline: Option<Outline>,
}

impl<'a> Sampler<'a> {
    #[inline(always)]
    pub(super) fn new(job: &Job<'a>) -> Self {
        let (image, placement) = (job.image, job.band.list.placement_of(job.entry));
        let (source, inverse) = (placement.source(), placement.inverse());
        let (first, is_upright) = (
            source.min().as_uvec2(),
            inverse.across.y == 0 && inverse.down.x == 0,
        );
        Self {
            image,
            inverse,
            corner: placement.bounds.min(),
            source_size: source.size(),
            source_start: PADDING as u32 + first.y * image.size().x + first.x,
            world_columns: job.band.layout.world_columns(),
            world_rows: job.band.layout.world_rows(job.band.top),
            outline: if is_upright {
                None
            } else {
                Some(Outline::new(job, &placement))
            },
        }
    }

    /// Returns a superset of the rows in which the part draws within these `columns` of a group.
    #[inline(always)]
    pub(super) fn reachable_rows(&self, group: usize, columns: &Range<usize>) -> Rows {
        let Some(outline) = &self.outline else {
            return Rows::MAX;
        };
        let offset = |column: usize| self.world_columns[group][column].wrapping_sub(self.corner.x);
        outline.rows_in(offset(columns.start)..=offset(columns.end - 1))
    }

    /// Samples these `columns` and `rows` of a group, and returns the rows in which the part draws.
    #[inline(never)]
    pub(super) fn sample<S: Simd>(
        &self,
        simd: S,
        group: usize,
        columns: Range<usize>,
        rows: Rows,
        samples: &mut Samples,
    ) -> Rows {
        kernel!(simd, {
            if rows == 0 {
                return 0;
            }
            let offsets = i32x16::load_array_ref(simd, &self.world_columns[group]) - self.corner.x;
            let Inverse { start, across, .. } = self.inverse;
            let top = [offsets * across.x + start.x, offsets * across.y + start.y];
            let wanted = bits_of(columns) as u16;
            if self.outline.is_none()
                && self.image.holes() != Holes::Mask
                && let Some(rows) = self.shuffle(top[0], wanted, rows, samples)
            {
                return rows;
            }
            self.gather(top, wanted, rows, samples)
        })
    }

    /// Samples an upright part with one load and one shuffle for each row. Returns `None` if the
    /// part is scaled down too far for that.
    #[inline(always)]
    fn shuffle<S: Simd>(
        &self,
        across: i32x16<S>,
        wanted: u16,
        rows: Rows,
        samples: &mut Samples,
    ) -> Option<Rows> {
        let (
            simd,
            Inverse {
                start,
                down,
                fraction_bits,
                ..
            },
        ) = (across.simd, self.inverse);
        let u: u32x16<S> = (across >> u32::from(fraction_bits)).bitcast();
        let inside = u.simd_lt(self.source_size.x) & mask32x16::from_bitmask(simd, wanted.into());
        let left = inside
            .select(u, u32x16::splat(simd, self.source_size.x))
            .reduce_min();
        let order = inside.select(u - left, u32x16::splat(simd, 0));
        if order.simd_ge(GROUP as u32).any_true() {
            return None;
        }
        let order = u8x16::from_fn(
            simd,
            #[inline(always)]
            |lane| order[lane] as u8,
        );
        let (texels, width, inside) = (
            self.image.padded(),
            self.image.size().x,
            inside.to_bitmask() as u16,
        );
        let mut writer = RowWriter::new(simd, self.image, samples);
        for row in ones(rows) {
            let height = self.world_rows[row].wrapping_sub(self.corner.y);
            let v = (start.y.wrapping_add(down.y.wrapping_mul(height)) >> fraction_bits) as u32;
            if v < self.source_size.y {
                let first = (self.source_start + v * width + left) as usize;
                let stored = u8x16::from_slice(simd, &texels[first..first + GROUP]);
                writer.write(row, stored.swizzle_dyn(order), inside);
            }
        }
        Some(writer.rows)
    }

    /// Samples any part with one load for each pixel. `top` is the source position of each column
    /// at the top of the part's bounds.
    ///
    /// Each stage goes through all rows before the next begins, so that no stage waits for the
    /// stores of another.
    #[inline(always)]
    fn gather<S: Simd>(
        &self,
        top: [i32x16<S>; 2],
        wanted: u16,
        rows: Rows,
        samples: &mut Samples,
    ) -> Rows {
        let (
            simd,
            Inverse {
                down,
                fraction_bits,
                ..
            },
        ) = (top[0].simd, self.inverse);
        let (width, last) = (self.image.size().x, self.source_size - 1);
        let (world_rows, corner) = (self.world_rows, self.corner);
        for row in ones(rows) {
            let step = down.wrapping_mul(IVec2::splat(world_rows[row].wrapping_sub(corner.y)));
            let (u, v) = (
                (top[0] + step.x) >> u32::from(fraction_bits),
                (top[1] + step.y) >> u32::from(fraction_bits),
            );
            // A position left of the source or above it becomes huge when unsigned, so `min` clamps
            // it too.
            let (u, v): (u32x16<S>, u32x16<S>) = (u.bitcast(), v.bitcast());
            let (x, y) = (u.min(last.x), v.min(last.y));
            (y * width + x).store_array(&mut samples.positions[row]);
            samples.drawn[row] = wanted & (x.simd_eq(u) & y.simd_eq(v)).to_bitmask() as u16;
        }
        let texels = &self.image.padded()[self.source_start as usize..];
        for row in ones(rows) {
            for (index, &position) in samples.indices[row].iter_mut().zip(&samples.positions[row]) {
                *index = texels[position as usize];
            }
        }
        if self.image.holes() == Holes::Mask {
            ones(rows).for_each(|row| samples.drawn[row] &= self.covered(&samples.positions[row]));
        }
        let mut writer = RowWriter::new(simd, self.image, samples);
        for row in ones(rows) {
            writer.write(
                row,
                u8x16::load_array_ref(simd, &writer.samples.indices[row]),
                writer.samples.drawn[row],
            );
        }
        writer.rows
    }

    #[cold]
    fn covered(&self, positions: &[u32; GROUP]) -> u16 {
        let width = self.image.size().x;
        positions.iter().rfold(0, |bits, position| {
            let position = self.source_start - PADDING as u32 + position;
            bits << 1
                | u16::from(
                    self.image
                        .coverage()
                        .is_drawn(UVec2::new(position % width, position / width)),
                )
        })
    }
}

/// Stores sampled rows without their holes, and records which rows still draw something.
struct RowWriter<'a, S: Simd> {
    samples: &'a mut Samples,
    key: u8x16<S>,
    /// All ones if the image has a key index, and zero otherwise.
    keyed: u16,
    rows: Rows,
}

impl<'a, S: Simd> RowWriter<'a, S> {
    #[inline(always)]
    fn new(simd: S, image: &Image, samples: &'a mut Samples) -> Self {
        let (key, keyed) = match image.holes() {
            Holes::Key(key) => (key, u16::MAX),
            Holes::None | Holes::Mask => (0, 0),
        };
        Self {
            samples,
            key: u8x16::splat(simd, key),
            keyed,
            rows: 0,
        }
    }

    #[inline(always)]
    fn write(&mut self, row: usize, indices: u8x16<S>, inside: u16) {
        let drawn = inside & !(indices.simd_eq(self.key).to_bitmask() as u16 & self.keyed);
        indices.store_array(&mut self.samples.indices[row]);
        self.samples.drawn[row] = drawn;
        self.rows |= Rows::from(drawn != 0) << row;
    }
}
