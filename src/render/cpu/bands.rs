//! The fast renderer. It works on one band of rows at a time, which stays in cache.
//!
//! 1. Solid parts go front to back, each drawing only the pixels that are still open. A pixel is
//!    looked up and stored once however many parts overlap it, and a full band skips the rest.
//! 2. The background fills what is left.
//! 3. Translucent parts go back to front. Before each, the solid parts behind it are uncovered
//!    again, so it reaches just the pixels that nothing in front of it hides.

use std::ops::Range;

use fearless_simd::Simd;
use glam::{IVec2, UVec2};

use super::canvas::Strip;
use super::ink::{self, GROUP, Ink, Solid, Translucent};
use super::lookup::{AnyIndices, Lookup, Nibbles};
use super::openings::{BAND_ROWS, Openings, runs};
use super::{Canvas, area_on, mapped, straight};
use crate::asset::{Blend, Image, Opacity, Placement, Rgba};
use crate::draw::{DrawList, Entry};
use crate::geometry::Rect;
use crate::render::Camera;

/// The parts in one word of a bin.
const WORD: usize = u64::BITS as usize;

/// Memory that is kept from one picture to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Scratch {
    /// The world's x for each column of the canvas.
    columns: Vec<i32>,
    /// For each part, its pixels on the canvas.
    areas: Vec<Rect>,
    /// For each band, one bit for each part that touches it.
    bins: Vec<u64>,
    openings: Openings,
    covers: Vec<Cover>,
    /// The translucent parts of the band, front first, each with the length of `covers` before it.
    deferred: Vec<(usize, usize)>,
}

/// Pixels that a solid part covered behind a translucent one.
#[derive(Clone, Copy, Debug)]
struct Cover {
    x: u32,
    row: u32,
    pixels: u64,
}

impl Scratch {
    #[inline(always)]
    pub(super) fn draw<S: Simd>(
        &mut self,
        simd: S,
        background: Option<Rgba>,
        list: &DrawList,
        camera: Camera,
        canvas: &mut Canvas<'_>,
    ) {
        let (width, height) = (canvas.size().x as usize, canvas.size().y as usize);
        let bin_words = self.sort_into_bands(list, camera, canvas);
        for (number, top) in (0..height).step_by(BAND_ROWS).enumerate() {
            let rows = top..height.min(top + BAND_ROWS);
            self.openings.open_all(width, rows.len());
            self.covers.clear();
            self.deferred.clear();
            let mut band = Band {
                simd,
                list,
                canvas,
                camera,
                world_columns: &self.columns,
                areas: &self.areas,
                rows,
                openings: &mut self.openings,
                covers: &mut self.covers,
                deferred: &mut self.deferred,
            };
            band.draw_solid_parts(&self.bins[number * bin_words..][..bin_words]);
            if let Some(background) = background {
                band.fill(background);
            }
            band.draw_translucent_parts();
        }
    }

    /// Returns the words in each bin.
    #[inline(always)]
    fn sort_into_bands(&mut self, list: &DrawList, camera: Camera, canvas: &Canvas<'_>) -> usize {
        /// A cover takes at least one pixel, so up to this width a band cannot outgrow the reserve.
        const RESERVED_WIDTH: usize = 4096;
        let (size, parts) = (canvas.size(), list.entries().len());
        self.columns.clear();
        self.columns
            .extend((0..size.x).map(|x| camera.to_world(UVec2::new(x, 0)).x));
        self.covers.clear();
        self.covers
            .reserve(RESERVED_WIDTH.min(size.x as usize) * BAND_ROWS);
        self.deferred.clear();
        self.deferred.reserve(parts);
        self.areas.clear();
        self.areas.extend(
            list.entries()
                .iter()
                .map(|entry| area_on(canvas, camera, entry.placement.bounds)),
        );

        let bin_words = parts.div_ceil(WORD);
        self.bins.clear();
        self.bins
            .resize(bin_words * (size.y as usize).div_ceil(BAND_ROWS), 0);
        for (part, area) in self
            .areas
            .iter()
            .enumerate()
            .filter(|(_, area)| !area.is_empty())
        {
            for band in
                area.min().y as usize / BAND_ROWS..(area.max().y as usize).div_ceil(BAND_ROWS)
            {
                self.bins[band * bin_words + part / WORD] |= 1 << (part % WORD);
            }
        }
        bin_words
    }
}

/// One part within one band.
pub(super) struct Job<'a> {
    pub image: &'a Image,
    pub placement: &'a Placement,
    pub columns: Range<usize>,
    /// Counted from the top of the band.
    pub rows: Range<usize>,
}

pub(super) struct Band<'a, 'pixels, S> {
    pub simd: S,
    pub camera: Camera,
    pub world_columns: &'a [i32],
    pub openings: &'a mut Openings,
    list: &'a DrawList,
    canvas: &'a mut Canvas<'pixels>,
    areas: &'a [Rect],
    rows: Range<usize>,
    covers: &'a mut Vec<Cover>,
    deferred: &'a mut Vec<(usize, usize)>,
}

impl<S: Simd> Band<'_, '_, S> {
    #[inline(always)]
    fn draw_solid_parts(&mut self, bin: &[u64]) {
        for (word, mut parts) in bin.iter().copied().enumerate().rev() {
            while let Some(bit) = parts.checked_ilog2() {
                parts ^= 1 << bit;
                let part = word * WORD + bit as usize;
                if self.openings.is_full() {
                    return;
                }
                if self.is_solid(&self.list.entries()[part]) {
                    self.draw_part(part, Solid);
                } else {
                    self.deferred.push((part, self.covers.len()));
                }
            }
        }
    }

    #[inline(always)]
    fn is_solid(&self, entry: &Entry) -> bool {
        let (image, palette) = (
            &self.list.images()[entry.image as usize],
            &self.list.palettes()[entry.palette as usize],
        );
        entry.blend == Blend::Normal
            && entry.opacity == Opacity::SOLID
            && image.used().is_within(palette.opaque())
    }

    #[inline(always)]
    fn fill(&mut self, background: Rgba) {
        let colors = ink::splat(self.simd, self.canvas.order().arrange(background));
        for row in 0..if self.openings.is_full() {
            0
        } else {
            self.rows.len()
        } {
            for (x, columns) in runs(0..self.width(), self.width()) {
                let open = self.openings.run_at(x, row) & columns;
                for (group, pixels) in self.strip(x).run(row).iter_mut().enumerate() {
                    Solid.put(colors, open >> (group * GROUP), pixels);
                }
            }
        }
    }

    #[inline(always)]
    fn draw_translucent_parts(&mut self) {
        while let Some((part, covers_in_front)) = self.deferred.pop() {
            for cover in self.covers.drain(covers_in_front..) {
                self.openings
                    .uncover(cover.x as usize, cover.row as usize, cover.pixels);
            }
            let Entry { opacity, blend, .. } = self.list.entries()[part];
            self.draw_part(part, Translucent { opacity, blend });
        }
    }

    #[inline(always)]
    fn draw_part(&mut self, part: usize, ink: impl Ink) {
        let (list, order) = (self.list, self.canvas.order());
        let (entry, min, max) = (
            &list.entries()[part],
            self.areas[part].min(),
            self.areas[part].max(),
        );
        let (image, palette) = (
            &list.images()[entry.image as usize],
            &list.palettes()[entry.palette as usize],
        );
        let top = self.rows.start;
        let job = Job {
            image,
            placement: &entry.placement,
            columns: min.x as usize..max.x as usize,
            rows: (min.y as usize).saturating_sub(top)..self.rows.end.min(max.y as usize) - top,
        };
        if image.used().fits_a_nibble() {
            self.draw_job(&job, &Nibbles::new(self.simd, palette, order), ink);
        } else {
            self.draw_job(&job, &AnyIndices::new(palette, order), ink);
        }
    }

    #[inline(always)]
    fn draw_job(&mut self, job: &Job<'_>, lookup: &impl Lookup<S>, ink: impl Ink) {
        if job.placement.inverse.is_unscaled && self.camera.zoom() == 1 {
            self.simd.vectorize(
                #[inline(always)]
                || straight::draw(self, job, lookup, ink),
            );
        } else {
            self.simd.vectorize(
                #[inline(always)]
                || mapped::draw(self, job, lookup, ink),
            );
        }
    }

    #[inline(always)]
    pub(super) fn width(&self) -> usize {
        self.world_columns.len()
    }

    /// The pixel of the world under one of the band.
    #[inline(always)]
    pub(super) fn to_world(&self, pixel: UVec2) -> IVec2 {
        self.camera
            .to_world(pixel.with_y(pixel.y + self.canvas.top() + self.rows.start as u32))
    }

    #[inline(always)]
    pub(super) fn strip(&mut self, x: usize) -> Strip<'_> {
        self.canvas.strip(x, self.rows.start)
    }

    #[inline(always)]
    pub(super) fn cover(&mut self, x: usize, row: usize, pixels: u64) {
        self.openings.cover(x, row, pixels);
        if !self.deferred.is_empty() {
            self.covers.push(Cover {
                x: x as u32,
                row: row as u32,
                pixels,
            });
        }
    }

    /// Notes what the `rows` whose bits are set have covered, if a translucent part is in front.
    #[inline(always)]
    pub(super) fn remember(&mut self, x: usize, rows: u64, covered: &[u64; BAND_ROWS]) {
        if !self.deferred.is_empty() {
            let drawn = (0..).zip(covered).filter(|(row, _)| rows >> row & 1 != 0);
            self.covers.extend(drawn.map(|(row, &pixels)| Cover {
                x: x as u32,
                row,
                pixels,
            }));
        }
    }
}
