//! Where a list's parts are on the canvas, which bands each touches, and how best to draw them.

use std::ops::Range;

use fearless_simd::Simd;
use glam::{IVec2, UVec2};

use super::Canvas;
use super::bits::{BAND_ROWS, ones};
use super::projection::Projection;
use super::tiles::{GROUP, Tiles};
use crate::asset::{Blend, Opacity};
use crate::draw::{DrawList, Shape};
use crate::geometry::Rect;
use crate::render::Camera;

/// The parts in one word of a bin.
const WORD: usize = u64::BITS as usize;

/// The introduction to the renderer describes these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Paint,
    /// Or where the shelf declines, stack.
    Copy,
    Stack,
    /// It stands in for the two above, where the list allows.
    Permute,
    Cover,
}

impl Method {
    /// From how many pixels lie within all bounds, and within those of parts that cannot be stacked.
    fn choose(canvas: UVec2, palettes: usize, all: u64, unstacked: u64) -> Self {
        /// The depth of bounds from which it pays to find out what is hidden.
        const CROWDED: u64 = 8;
        /// Below this, copying four bytes for each layer beats stacking one and looking it up.
        const SHALLOW: u64 = 2;
        let pixels = u64::from(canvas.x) * u64::from(canvas.y);
        if canvas.x as usize > Tiles::MAX_WIDTH {
            Self::Paint
        } else if all >= CROWDED * pixels || unstacked >= pixels {
            Self::Cover
        } else if all - unstacked < pixels / 8 {
            Self::Paint
        } else if all < SHALLOW * pixels && palettes == 1 && canvas.x as usize >= GROUP {
            Self::Copy
        } else {
            Self::Stack
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Layout {
    /// The world's x for each column, to the end of the last group.
    world_columns: Vec<i32>,
    /// The world's y for each row, to the end of the last band.
    world_rows: Vec<i32>,
    camera: Camera,
    /// The rows of the whole picture above the canvas, and on it.
    skipped: u32,
    height: usize,
    /// For each part, its pixels.
    areas: Vec<Rect>,
    /// For each band, one bit for each part that touches it.
    bins: Vec<u64>,
    is_interrupted: bool,
}

impl Layout {
    /// Sorts these `parts` of the list into bands. The others count as out of view.
    #[inline(always)]
    pub(super) fn measure<S: Simd>(
        &mut self,
        simd: S,
        list: &DrawList,
        parts: Range<usize>,
        camera: Camera,
        canvas: &Canvas<'_>,
    ) -> Method {
        let (size, top) = (canvas.size(), canvas.top());
        (self.camera, self.skipped, self.height) = (camera, top, size.y as usize);
        let world = |position| camera.to_world(UVec2::splat(position));
        self.world_columns.clear();
        self.world_columns
            .extend((0..size.x.next_multiple_of(GROUP as u32)).map(|x| world(x).x));
        self.world_rows.clear();
        self.world_rows
            .extend((top..top + size.y.next_multiple_of(BAND_ROWS as u32)).map(|y| world(y).y));

        let (entries, projection) = (list.entries(), Projection::new(canvas, camera));
        let words = entries.len().div_ceil(WORD);
        self.areas.resize(entries.len(), Rect::default());
        self.areas[..parts.start].fill(Rect::default());
        self.areas[parts.end..].fill(Rect::default());
        self.bins.clear();
        self.bins.resize(words * self.height.div_ceil(BAND_ROWS), 0);
        let (bins, mut all, mut unstacked) = (&mut self.bins[..], 0_u64, 0_u64);
        let (mut below_unstacked, mut may_hide) = (None, false);
        let slots = self.areas[parts.clone()].iter_mut();
        for (part, (slot, entry)) in parts.clone().zip(slots.zip(&entries[parts])) {
            let area = projection.area_in(simd, entry.bounds);
            *slot = area;
            if area.is_empty() {
                continue;
            }
            all = all.saturating_add(area.area());
            let looks_solid = entry.blend == Blend::Normal && entry.opacity == Opacity::SOLID;
            may_hide |= looks_solid;
            if !looks_solid || !matches!(entry.shape, Shape::Straight(_)) {
                below_unstacked.get_or_insert(all - area.area());
                unstacked = unstacked.saturating_add(area.area());
            }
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
        let above = below_unstacked.map_or(0, |below| (all - below).saturating_sub(unstacked));
        self.is_interrupted = above > all / 4;
        if !may_hide {
            return Method::Paint;
        }
        Method::choose(
            size,
            list.palettes().len(),
            all,
            if self.zoom() == 1 { unstacked } else { all },
        )
    }

    #[inline(always)]
    pub(super) fn zoom(&self) -> u32 {
        self.camera.zoom()
    }

    /// Returns whether much of what could be stacked comes after a part that cannot.
    pub(super) fn is_interrupted(&self) -> bool {
        self.is_interrupted
    }

    pub(super) fn pixels(&self) -> usize {
        self.world_columns.len() * self.height
    }

    /// The parts that touch the canvas.
    pub(super) fn shown(&self) -> impl Iterator<Item = usize> {
        (0..self.areas.len()).filter(|&part| !self.areas[part].is_empty())
    }

    /// The pixel of the world at the left of this row.
    #[inline(always)]
    pub(super) fn world_corner(&self, row: usize) -> IVec2 {
        IVec2::new(self.world_columns[0], self.world_rows[row])
    }

    #[inline(always)]
    pub(super) fn world_columns(&self) -> &[[i32; GROUP]] {
        self.world_columns.as_chunks().0
    }

    #[inline(always)]
    pub(super) fn world_rows(&self, top: usize) -> &[i32; BAND_ROWS] {
        &self.world_rows.as_chunks().0[top / BAND_ROWS]
    }

    /// The camera of the whole picture, and how many of its rows are above the canvas.
    #[inline(always)]
    pub(super) fn view(&self) -> (Camera, u32) {
        (self.camera, self.skipped)
    }

    /// The canvas's rows, band by band.
    #[inline(always)]
    pub(super) fn bands(&self) -> impl Iterator<Item = Range<usize>> {
        let height = self.height;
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

    /// The same as words of bits, each with the part of its lowest.
    #[inline(always)]
    pub(super) fn bin(&self, top: usize) -> impl DoubleEndedIterator<Item = (usize, u64)> {
        let words = self.areas.len().div_ceil(WORD);
        let bin = &self.bins[top / BAND_ROWS * words..][..words];
        bin.iter()
            .enumerate()
            .map(|(word, &parts)| (word * WORD, parts))
    }

    #[inline(always)]
    pub(super) fn columns_of(&self, part: usize) -> Range<usize> {
        let area = self.areas[part];
        area.min().x as u32 as usize..area.max().x as u32 as usize
    }

    /// A part's rows in the band at `top`, which it must touch.
    #[inline(always)]
    pub(super) fn rows_of(&self, part: usize, top: usize) -> Range<usize> {
        let area = self.areas[part];
        (area.min().y as usize).saturating_sub(top)..BAND_ROWS.min(area.max().y as usize - top)
    }
}
