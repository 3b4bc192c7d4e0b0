//! A rectangle of pixels that can be compared, trimmed and enlarged.

use std::iter::repeat_n;

use glam::UVec2;

use crate::{Picture, Rect, Rgba};

pub(super) const CLEAR: Rgba = [0; 4];

/// Straight-alpha pixels in rows from the top. It is never empty.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Cel {
    pub size: UVec2,
    pub pixels: Vec<Rgba>,
}

/// Stands in where a format needs a rectangle and there is nothing to show.
pub(super) const DOT: Rect = Rect::new(0, 0, 1, 1);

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

    /// Returns it with its edges repeated outwards by this many pixels.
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

    /// `other` must fit at `corner`.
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

    /// Around the pixels that are not clear.
    pub fn content(&self) -> Rect {
        let clear = vec![CLEAR; self.size.x as usize];
        self.rect_unlike(std::iter::repeat(&*clear))
    }

    /// Around the pixels that differ from those of a cel of the same size.
    pub fn change_from(&self, earlier: &Self) -> Rect {
        self.rect_unlike(earlier.rows())
    }

    /// Around the pixels that putting this cel on `earlier` would not bring about, since they have
    /// become clear or translucent. It is `None` if there are none.
    pub fn uncovered(&self, earlier: &Self) -> Option<Rect> {
        self.rect_where(earlier.rows(), |new, old| new != old && new[3] < u8::MAX)
    }

    /// Makes `rect`, which must lie within it, clear.
    pub fn wipe(&mut self, rect: Rect) {
        self.paste(&Self::clear(rect.size()), rect.min().as_uvec2());
    }

    fn rect_unlike<'a>(&self, others: impl Iterator<Item = &'a [Rgba]>) -> Rect {
        self.rect_where(others, |a, b| a != b).unwrap_or(DOT)
    }

    /// `counts` is asked only about rows that differ.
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

    /// `rect` must lie within it.
    pub fn cut(&self, rect: Rect) -> Self {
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

    /// As [`Cel::cut`], and clear wherever `earlier` has the same pixel, which compresses well.
    pub fn cut_over(&self, earlier: &Self, rect: Rect) -> Self {
        let mut cel = self.cut(rect);
        for (pixel, old) in cel.pixels.iter_mut().zip(earlier.cut(rect).pixels) {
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

/// Makes each pixel of rows that are `width` long a square with the side `zoom`.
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
