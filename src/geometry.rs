//! Rectangles of whole pixels, and turns that come out the same on every machine.

use glam::{DAffine2, DVec2, IVec2, UVec2};

/// A rectangle of whole pixels, with y down. It holds `min` and stops short of `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    min: IVec2,
    max: IVec2,
}

impl Rect {
    /// The rectangle with this top-left corner and size, cut off where `i32` ends.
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

    #[inline]
    pub(crate) fn between(min: IVec2, max: IVec2) -> Self {
        Self {
            min,
            max: max.max(min),
        }
    }

    /// [`Rect::between`] corners that are known to be in order.
    #[inline(always)]
    pub(crate) fn ordered(min: IVec2, max: IVec2) -> Self {
        Self { min, max }
    }

    /// The top-left pixel.
    #[inline]
    pub fn min(self) -> IVec2 {
        self.min
    }

    /// The corner just past the bottom-right pixel.
    #[inline]
    pub fn max(self) -> IVec2 {
        self.max
    }

    /// The width and the height.
    #[inline]
    pub fn size(self) -> UVec2 {
        UVec2::new(
            self.max.x.abs_diff(self.min.x),
            self.max.y.abs_diff(self.min.y),
        )
    }

    /// Whether it holds no pixel.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.min.x == self.max.x || self.min.y == self.max.y
    }

    /// Whether it holds this pixel.
    #[inline]
    pub fn contains(self, pixel: IVec2) -> bool {
        pixel.cmpge(self.min).all() && pixel.cmplt(self.max).all()
    }

    /// Whether the two share a pixel.
    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    /// The pixels that both hold.
    #[inline]
    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        Self::between(self.min.max(other.min), self.max.min(other.max))
    }

    /// The smallest rectangle that holds the pixels of both.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (_, true) => self,
            (true, false) => other,
            (false, false) => Self::between(self.min.min(other.min), self.max.max(other.max)),
        }
    }

    /// Moved by `offset`, and cut off where `i32` ends.
    #[inline]
    #[must_use]
    pub fn translated(self, offset: IVec2) -> Self {
        Self {
            min: self.min.saturating_add(offset),
            max: self.max.saturating_add(offset),
        }
    }

    /// Reflected about x = 0.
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

    /// The pixels whose centres the rectangle from zero to `size` may cover under `transform`.
    pub(crate) fn covered_by(size: DVec2, transform: DAffine2) -> Self {
        /// Keeps every difference of two corners well inside `i32`.
        const REACH: DVec2 = DVec2::splat((1 << 28) as f64);
        /// A centre that lies on an edge is left for the part's own rule to decide.
        const SLACK: f64 = 1e-6;
        let (across, down) = (transform.x_axis * size.x, transform.y_axis * size.y);
        let low = transform.translation + across.min(DVec2::ZERO) + down.min(DVec2::ZERO);
        let high = transform.translation + across.max(DVec2::ZERO) + down.max(DVec2::ZERO);
        let whole = |corner: DVec2| corner.max(-REACH).min(REACH).as_ivec2();
        Self::between(
            whole((low - 0.5 - SLACK).ceil()),
            whole((high + 0.5 + SLACK).floor()),
        )
    }
}

/// An angle as a share of a full turn, clockwise on screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Turns(pub f64);

impl Turns {
    /// The cosine and sine. Quarter turns are exact, and the rest never comes from the platform.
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

    /// The rotation about the origin.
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
