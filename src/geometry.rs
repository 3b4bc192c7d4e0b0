//! Rectangles of whole pixels, and rotations that give the same result on every machine.

use glam::{DAffine2, DVec2, IVec2, UVec2};

/// A rectangle of whole pixels, with y pointing down. It includes `min` and excludes `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    min: IVec2,
    max: IVec2,
}

impl Rect {
    /// Creates a rectangle from its top-left corner and size, clipped to the range of `i32`.
    #[inline]
    pub const fn new(x: i32, y: i32, width: u32, height: u32) -> Self {
        Self {
            min: IVec2::new(x, y),
            max: IVec2::new(
                x.saturating_add_unsigned(width),
                y.saturating_add_unsigned(height),
            ),
        }
    }

    /// Creates a rectangle from two corners. It is empty unless `max` lies past `min` on both axes.
    #[inline]
    pub(crate) fn between(min: IVec2, max: IVec2) -> Self {
        Self {
            min,
            max: max.max(min),
        }
    }

    /// Creates a rectangle from corners that are known to be in order, without the check that
    /// [`Rect::between`] makes.
    #[inline(always)]
    pub(crate) fn ordered(min: IVec2, max: IVec2) -> Self {
        Self { min, max }
    }

    /// Returns the top-left pixel.
    #[inline]
    pub fn min(self) -> IVec2 {
        self.min
    }

    /// Returns the corner just past the bottom-right pixel.
    #[inline]
    pub fn max(self) -> IVec2 {
        self.max
    }

    /// Returns the width and the height.
    #[inline]
    pub fn size(self) -> UVec2 {
        UVec2::new(
            self.max.x.abs_diff(self.min.x),
            self.max.y.abs_diff(self.min.y),
        )
    }

    /// Returns whether the rectangle contains no pixels.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.min.x == self.max.x || self.min.y == self.max.y
    }

    /// Returns whether the rectangle contains this pixel.
    #[inline]
    pub fn contains(self, pixel: IVec2) -> bool {
        pixel.cmpge(self.min).all() && pixel.cmplt(self.max).all()
    }

    /// Returns whether the two rectangles share a pixel.
    #[doc(alias = "intersects")]
    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    /// Returns the rectangle of the pixels that both rectangles contain.
    #[inline]
    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        Self::between(self.min.max(other.min), self.max.min(other.max))
    }

    /// Returns the smallest rectangle that contains the pixels of both rectangles.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (_, true) => self,
            (true, false) => other,
            (false, false) => Self::between(self.min.min(other.min), self.max.max(other.max)),
        }
    }

    /// Returns the rectangle moved by `offset`, and clipped to the range of `i32`.
    #[inline]
    #[must_use]
    pub fn translated(self, offset: IVec2) -> Self {
        Self {
            min: self.min.saturating_add(offset),
            max: self.max.saturating_add(offset),
        }
    }

    /// Returns the rectangle reflected about x = 0.
    #[inline]
    pub(crate) fn mirrored(self) -> Self {
        Self {
            min: self.min.with_x(self.max.x.saturating_neg()),
            max: self.max.with_x(self.min.x.saturating_neg()),
        }
    }

    #[inline]
    pub(crate) fn area(self) -> u64 {
        u64::from(self.size().x) * u64::from(self.size().y)
    }

    /// Returns each pixel, row by row.
    pub(crate) fn pixels(self) -> impl Iterator<Item = IVec2> {
        let (min, max) = (self.min(), self.max());
        (min.y..max.y).flat_map(move |y| (min.x..max.x).map(move |x| IVec2::new(x, y)))
    }

    /// Returns the pixels whose centres may be covered when `transform` is applied to the rectangle
    /// from zero to `size`.
    pub(crate) fn covered_by(size: DVec2, transform: DAffine2) -> Self {
        /// This bound keeps the difference of any two corners well inside `i32`.
        const MAX_COORDINATE: DVec2 = DVec2::splat((1 << 28) as f64);
        /// This margin includes a centre that lies on an edge, so the part's own rule decides it.
        const EDGE_MARGIN: f64 = 1e-6;
        let (across, down) = (transform.x_axis * size.x, transform.y_axis * size.y);
        let low = transform.translation + across.min(DVec2::ZERO) + down.min(DVec2::ZERO);
        let high = transform.translation + across.max(DVec2::ZERO) + down.max(DVec2::ZERO);
        let whole = |corner: DVec2| corner.max(-MAX_COORDINATE).min(MAX_COORDINATE).as_ivec2();
        Self::between(
            whole((low - 0.5 - EDGE_MARGIN).ceil()),
            whole((high + 0.5 + EDGE_MARGIN).floor()),
        )
    }
}

/// An angle as a fraction of a full turn, clockwise on screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Turns(pub f64);

impl Turns {
    /// Returns the cosine and sine. Quarter turns are exact, and other angles use `libm`, so the
    /// result does not depend on the platform.
    pub(crate) fn direction(self) -> DVec2 {
        let quarters = self.0 * 4.0;
        let whole = quarters.floor();
        let (sin, cos) = libm::sincos((quarters - whole) * std::f64::consts::FRAC_PI_2);
        match (whole as i64).rem_euclid(4) {
            0 => DVec2::new(cos, sin),
            1 => DVec2::new(-sin, cos),
            2 => DVec2::new(-cos, -sin),
            _ => DVec2::new(sin, -cos),
        }
    }

    /// Returns the rotation by this angle about the origin.
    pub(crate) fn rotation(self) -> DAffine2 {
        let direction = self.direction();
        DAffine2::from_cols(direction, direction.perp(), DVec2::ZERO)
    }
}

impl std::ops::Add for Turns {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quarter_turns_are_exact_and_clockwise_with_y_down() {
        assert_eq!(Turns(0.25).direction(), DVec2::Y);
        assert_eq!(Turns(-0.25).direction(), DVec2::NEG_Y);
        assert_eq!(Turns(2.5).direction(), DVec2::NEG_X);
    }

    #[test]
    fn an_empty_rectangle_adds_nothing_to_a_union() {
        let rect = Rect::new(5, 5, 2, 2);
        assert_eq!(rect.union(Rect::new(-90, 0, 0, 7)), rect);
        assert_eq!(Rect::default().union(rect), rect);
    }

    #[test]
    fn rectangles_stop_where_i32_ends() {
        let wide = Rect::new(i32::MIN, 0, u32::MAX, 1);
        assert_eq!(wide.size().x, u32::MAX);
        assert_eq!(wide.translated(IVec2::MAX).size().y, 0);
        assert_eq!(wide.mirrored().max().x, i32::MAX);
    }
}
