//! Where a list's parts are on the canvas, and which bands each touches.

use std::ops::Range;

use glam::UVec2;

use super::Canvas;
use super::job::Job;
use super::openings::{BAND_ROWS, Rows, low_bits, ones};
use super::projection::Projection;
use crate::draw::DrawList;
use crate::geometry::Rect;
use crate::render::Camera;

/// The parts in one word of a bin.
const WORD: usize = u64::BITS as usize;

#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    /// The world's x for each column.
    world_columns: Vec<i32>,
    /// The world's y for each row.
    world_rows: Vec<i32>,
    zoom: u32,
    /// For each part, its pixels.
    areas: Vec<Rect>,
    /// For each band, one bit for each part that touches it.
    bins: Vec<u64>,
    /// The pixels of all areas, added up.
    covered: u64,
}

impl Layout {
    #[inline(always)]
    pub(super) fn measure(&mut self, list: &DrawList, camera: Camera, canvas: &Canvas<'_>) {
        let (size, top) = (canvas.size(), canvas.top());
        let world = |position| camera.to_world(UVec2::splat(position));
        self.zoom = camera.zoom();
        self.world_columns.clear();
        self.world_columns.extend((0..size.x).map(|x| world(x).x));
        self.world_rows.clear();
        self.world_rows
            .extend((top..top + size.y).map(|y| world(y).y));

        let projection = Projection::new(canvas, camera);
        self.areas.resize(list.entries().len(), Rect::default());
        for (area, entry) in self.areas.iter_mut().zip(list.entries()) {
            *area = projection.area_of(entry.placement.bounds);
        }
        self.sort_into_bands();
    }

    #[inline(always)]
    fn sort_into_bands(&mut self) {
        let (words, mut covered) = (self.areas.len().div_ceil(WORD), 0_u64);
        self.bins.clear();
        self.bins
            .resize(words * self.world_rows.len().div_ceil(BAND_ROWS), 0);
        let bins = &mut self.bins[..];
        for (part, area) in self.areas.iter().enumerate() {
            if area.is_empty() {
                continue;
            }
            covered = covered.saturating_add(area.area());
            let (first, last) = (
                area.min().y as usize / BAND_ROWS,
                (area.max().y as usize - 1) / BAND_ROWS,
            );
            let mut add = |band: usize| bins[band * words + part / WORD] |= 1 << (part % WORD);
            // Most parts touch one band or two, and this way no branch has to guess which.
            add(first);
            add(last);
            (first + 1..last).for_each(add);
        }
        self.covered = covered;
    }

    /// How many parts' bounds lie over the average pixel.
    pub(super) fn depth(&self) -> u64 {
        let pixels = self.world_columns.len() as u64 * self.world_rows.len() as u64;
        self.covered / pixels.max(1)
    }

    /// The canvas's rows, band by band.
    #[inline(always)]
    pub(super) fn bands(&self) -> impl Iterator<Item = Range<usize>> {
        let height = self.world_rows.len();
        (0..height)
            .step_by(BAND_ROWS)
            .map(move |top| top..height.min(top + BAND_ROWS))
    }

    /// The parts that touch the band at `top`, in paint order.
    #[inline(always)]
    pub(super) fn back_to_front(&self, top: usize) -> impl Iterator<Item = usize> {
        self.bin(top)
            .flat_map(|(first, parts)| ones(parts).map(move |bit| first + bit))
    }

    #[inline(always)]
    pub(super) fn front_to_back(&self, top: usize) -> impl Iterator<Item = usize> {
        self.bin(top).rev().flat_map(|(first, parts)| {
            ones(parts.reverse_bits()).map(move |bit| first + WORD - 1 - bit)
        })
    }

    /// Each word, with the part of its lowest bit.
    #[inline(always)]
    fn bin(&self, top: usize) -> impl DoubleEndedIterator<Item = (usize, u64)> {
        let words = self.areas.len().div_ceil(WORD);
        let bin = &self.bins[top / BAND_ROWS * words..][..words];
        bin.iter()
            .enumerate()
            .map(|(word, &parts)| (word * WORD, parts))
    }

    #[inline(always)]
    pub(super) fn columns_of(&self, part: usize) -> Range<usize> {
        self.areas[part].min().x as usize..self.areas[part].max().x as usize
    }

    /// A part's rows in the band at `top`, which it must touch.
    #[inline(always)]
    pub(super) fn rows_of(&self, part: usize, top: usize) -> Rows {
        let area = self.areas[part];
        let first = (area.min().y as usize).saturating_sub(top);
        low_bits(area.max().y as usize - top) & Rows::MAX << first
    }

    #[inline(always)]
    pub(super) fn job<'a>(
        &'a self,
        list: &'a DrawList,
        part: usize,
        top: usize,
        rows: Rows,
    ) -> Job<'a> {
        let entry = &list.entries()[part];
        Job {
            entry,
            image: &list.images()[entry.image as usize],
            palette: &list.palettes()[entry.palette as usize],
            columns: self.columns_of(part),
            rows,
            top,
            world_columns: &self.world_columns,
            world_rows: &self.world_rows[top..],
            zoom: self.zoom,
        }
    }
}
