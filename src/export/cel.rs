//! A rectangle of pixels that can be compared, trimmed and enlarged.

use std::iter::repeat_n;

use glam::UVec2;

use crate::{Picture, Rect, Rgba};

pub(super) const CLEAR: Rgba = [0; 4];

/// An image of straight-alpha pixels, in rows from the top. A cel is never empty.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Cel {
    pub size: UVec2,
    pub pixels: Vec<Rgba>,
}

/// The rectangle to use where a format needs one and there is nothing to show.
pub(super) const ONE_PIXEL: Rect = Rect::new(0, 0, 1, 1);

impl Cel {
    pub fn of(picture: &Picture) -> Self {
        Self {
            size: picture.size(),
            pixels: picture.rgba().as_chunks().0.to_vec(),
        }
    }

    pub fn clear(size: UVec2) -> Self {
        Self::filled(size, CLEAR)
    }

    pub fn filled(size: UVec2, color: Rgba) -> Self {
        Self {
            size,
            pixels: vec![color; size.x as usize * size.y as usize],
        }
    }

    /// Returns the cel with its edges repeated outwards by `width` pixels.
    pub fn extruded(self, width: u32) -> Self {
        if width == 0 {
            return self;
        }
        let (size, count) = (self.size + 2 * width, width as usize);
        let rows = Vec::from_iter(self.rows());
        let (above, below) = (
            repeat_n(&rows[0], count),
            repeat_n(&rows[rows.len() - 1], count),
        );
        let mut pixels = Vec::with_capacity(size.x as usize * size.y as usize);
        for row in above.chain(&rows).chain(below) {
            pixels.extend(repeat_n(row[0], count));
            pixels.extend_from_slice(row);
            pixels.extend(repeat_n(row[row.len() - 1], count));
        }
        Self { size, pixels }
    }

    /// Copies `other` into this cel with its top-left at `corner`, where it must fit.
    pub fn paste(&mut self, other: &Self, corner: UVec2) {
        let lines = self
            .pixels
            .chunks_exact_mut(self.size.x as usize)
            .skip(corner.y as usize);
        for (line, row) in lines.zip(other.rows()) {
            line[corner.x as usize..][..row.len()].copy_from_slice(row);
        }
    }

    pub fn rect(&self) -> Rect {
        Rect::new(0, 0, self.size.x, self.size.y)
    }

    pub fn is_opaque(&self) -> bool {
        self.pixels.iter().all(|&[.., alpha]| alpha == u8::MAX)
    }

    /// Returns the bounds of the pixels that are not clear, or [`ONE_PIXEL`] if there are none.
    pub fn content(&self) -> Rect {
        let clear = vec![CLEAR; self.size.x as usize];
        self.rect_differing_from(std::iter::repeat(&*clear))
    }

    /// Returns the bounds of the pixels that differ from `earlier`, which must be of the same size.
    /// Returns [`ONE_PIXEL`] if none differ.
    pub fn change_from(&self, earlier: &Self) -> Rect {
        self.rect_differing_from(earlier.rows())
    }

    /// Returns the bounds of the pixels that have changed to be clear or translucent, or `None` if
    /// there are none. Drawing this cel over `earlier` would not produce those pixels.
    pub fn needs_clearing(&self, earlier: &Self) -> Option<Rect> {
        self.rect_where(earlier.rows(), |new, old| new != old && new[3] < u8::MAX)
    }

    /// Clears `rect`, which must lie within the cel.
    pub fn wipe(&mut self, rect: Rect) {
        self.paste(&Self::clear(rect.size()), rect.min().as_uvec2());
    }

    fn rect_differing_from<'a>(&self, others: impl Iterator<Item = &'a [Rgba]>) -> Rect {
        self.rect_where(others, |a, b| a != b).unwrap_or(ONE_PIXEL)
    }

    /// Returns the bounds of the pixels for which `counts` is true. `counts` is called only for
    /// rows that differ from their counterpart in `others`.
    fn rect_where<'a>(
        &self,
        others: impl Iterator<Item = &'a [Rgba]>,
        counts: impl Fn(&Rgba, &Rgba) -> bool,
    ) -> Option<Rect> {
        let differing = (0..)
            .zip(self.rows().zip(others))
            .filter(|(_, (row, other))| row != other);
        let runs = differing.filter_map(|(y, (row, other))| {
            let first = row.iter().zip(other).position(|(a, b)| counts(a, b))?;
            let last = row.iter().zip(other).rposition(|(a, b)| counts(a, b))?;
            Some(Rect::new(first as i32, y, (last + 1 - first) as u32, 1))
        });
        runs.reduce(Rect::union)
    }

    /// Returns a copy of `rect`, which must lie within the cel.
    pub fn crop(&self, rect: Rect) -> Self {
        let (columns, size) = (rect.min().x as usize..rect.max().x as usize, rect.size());
        let rows = self
            .rows()
            .skip(rect.min().y as usize)
            .take(size.y as usize);
        Self {
            size,
            pixels: rows
                .map(|row| &row[columns.clone()])
                .collect::<Vec<_>>()
                .concat(),
        }
    }

    /// Crops as [`Cel::crop`] does, and clears each pixel that is the same in `earlier`. The result
    /// compresses well.
    pub fn crop_changes(&self, earlier: &Self, rect: Rect) -> Self {
        let mut cel = self.crop(rect);
        for (pixel, old) in cel.pixels.iter_mut().zip(earlier.crop(rect).pixels) {
            if *pixel == old {
                *pixel = CLEAR;
            }
        }
        cel
    }

    pub fn enlarged(self, zoom: u32) -> Self {
        Self {
            size: self.size * zoom,
            pixels: enlarge(self.pixels, self.size.x, zoom),
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Rgba]> {
        self.pixels.chunks_exact(self.size.x as usize)
    }
}

/// Enlarges each pixel to a square of side `zoom`. `pixels` holds rows of `width` pixels.
pub(super) fn enlarge<T: Copy>(pixels: Vec<T>, width: u32, zoom: u32) -> Vec<T> {
    if zoom == 1 {
        return pixels;
    }
    let zoom = zoom as usize;
    let mut large = Vec::with_capacity(pixels.len() * zoom * zoom);
    for row in pixels.chunks_exact(width as usize) {
        let start = large.len();
        large.extend(row.iter().flat_map(|&pixel| repeat_n(pixel, zoom)));
        let first = start..large.len();
        (1..zoom).for_each(|_| large.extend_from_within(first.clone()));
    }
    large
}
