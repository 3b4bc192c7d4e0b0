//! Finds where a list's parts are on the canvas, sorts them into bands, and chooses a method.

use std::ops::Range;

use fearless_simd::Simd;
use glam::{IVec2, UVec2};

use super::Canvas;
use super::bits::{BAND_ROWS, ones};
use super::projection::Projection;
use super::tiles::{GROUP, Tiles};
use crate::asset::{Blend, Opacity};
use crate::draw::{CompactMapping, DrawList};
use crate::geometry::Rect;
use crate::render::Camera;

/// The number of parts in one word of a bin.
const WORD: usize = u64::BITS as usize;

/// A way of drawing a list. The parent module's documentation describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Paint,
    /// Falls back to `Stack` if the colour cache declines the list.
    Copy,
    Stack,
    /// Replaces `Copy` and `Stack` if the list draws only the first 16 indices.
    SmallPalette,
    Cover,
}

impl Method {
    /// Chooses a method. `all` is the total area of the parts' bounds, and `unstacked` is the area
    /// of the parts that cannot be stacked.
    fn choose(canvas: UVec2, palettes: usize, all: u64, unstacked: u64) -> Self {
        /// The average overdraw from which it is faster to find out what is hidden.
        const CROWDED: u64 = 8;
        /// Below this overdraw, copying four bytes for each layer is faster than stacking one byte
        /// and looking it up.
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
    /// The number of rows of the whole picture above the canvas.
    skipped: u32,
    height: usize,
    /// The rectangle of the canvas that each part covers.
    areas: Vec<Rect>,
    /// One bin for each band. A bin has a bit for each part, which is set if the part touches the
    /// band.
    bins: Vec<u64>,
    is_interrupted: bool,
}

impl Layout {
    /// Sorts these `parts` of the list into bands, and returns the method that suits them. The
    /// other parts count as out of view.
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
            if !looks_solid || !matches!(entry.shape, CompactMapping::Straight(_)) {
                below_unstacked.get_or_insert(all - area.area());
                unstacked = unstacked.saturating_add(area.area());
            }
            let (first, last) = (
                area.min().y as usize / BAND_ROWS,
                (area.max().y as usize - 1) / BAND_ROWS,
            );
            let mut add = |band: usize| bins[band * words + part / WORD] |= 1 << (part % WORD);
            // Most parts touch one band or two, and adding both ends avoids a branch to mispredict.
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

    /// Returns whether much of the stackable area comes after a part that cannot be stacked.
    pub(super) fn is_interrupted(&self) -> bool {
        self.is_interrupted
    }

    pub(super) fn pixels(&self) -> usize {
        self.world_columns.len() * self.height
    }

    /// Returns the parts that touch the canvas.
    pub(super) fn shown(&self) -> impl Iterator<Item = usize> {
        (0..self.areas.len()).filter(|&part| !self.areas[part].is_empty())
    }

    /// Returns the world pixel at the left end of this row of the canvas.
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

    /// Returns the camera of the whole picture, and the number of its rows above the canvas.
    #[inline(always)]
    pub(super) fn view(&self) -> (Camera, u32) {
        (self.camera, self.skipped)
    }

    /// Returns the canvas's rows, band by band.
    #[inline(always)]
    pub(super) fn bands(&self) -> impl Iterator<Item = Range<usize>> {
        let height = self.height;
        (0..height)
            .step_by(BAND_ROWS)
            .map(move |top| top..height.min(top + BAND_ROWS))
    }

    /// Returns the parts that touch the band at `top`, in paint order.
    #[inline(always)]
    pub(super) fn back_to_front(&self, top: usize) -> impl Iterator<Item = usize> {
        self.bin(top)
            .flat_map(|(first, parts)| ones(parts).map(move |bit| first + bit))
    }

    /// Returns the parts that touch the band at `top` as words of bits. Each word comes with the
    /// position of the part that its lowest bit stands for.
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

    /// Returns a part's rows within the band at `top`, which the part must touch.
    #[inline(always)]
    pub(super) fn rows_of(&self, part: usize, top: usize) -> Range<usize> {
        let area = self.areas[part];
        (area.min().y as usize).saturating_sub(top)..BAND_ROWS.min(area.max().y as usize - top)
    }
}
