//! The one integer rule that decides which texel each pixel shows.

use glam::{Affine2, BVec2, DAffine2, DVec2, IVec2, UVec2, Vec2};

use crate::geometry::Rect;

/// A source rectangle and where it is drawn. Both renderers follow it exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    /// The rectangle that contains every drawn pixel.
    pub bounds: Rect,
    pub mapping: Mapping,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mapping {
    Straight(Straight),
    Sampled(Sampled),
}

/// A mapping of one texel to one pixel, so the bounds show the source rectangle, perhaps flipped.
/// Most parts use this mapping, which is cheap to move and to store in a draw list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Straight {
    pub corner: U16Vec2,
    pub flips: BVec2,
    /// The sub-pixel offset from the bounds to where the transform put the part. It affects only
    /// the transform that hosts read.
    nudge: Vec2,
}

/// The mapping of a scaled or rotated part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sampled {
    corner: U16Vec2,
    size: U16Vec2,
    inverse: Inverse,
    /// The columns of the transform, for hosts that do their own drawing. The built-in renderers
    /// never read them. An `Affine2` here would make a part a quarter larger through alignment.
    transform: [Vec2; 3],
}

/// Two coordinates within an image.
type U16Vec2 = [u16; 2];

/// The fixed-point mapping from a pixel's centre back to the source rectangle.
///
/// Inside the bounds the result always fits `i32`, so wrapping arithmetic gives the true value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Inverse {
    /// The source position under the top-left pixel of the bounds.
    pub start: IVec2,
    /// The change in source position for one pixel to the right.
    pub across: IVec2,
    /// The change in source position for one pixel down.
    pub down: IVec2,
    pub fraction_bits: u8,
}

impl Inverse {
    /// Returns the source position under the pixel at `offset` from the corner of the bounds.
    #[inline(always)]
    pub(crate) fn at(&self, offset: IVec2) -> IVec2 {
        let across = self.across.wrapping_mul(IVec2::splat(offset.x));
        let down = self.down.wrapping_mul(IVec2::splat(offset.y));
        self.start.wrapping_add(across).wrapping_add(down)
    }

    /// Inverts `transform`, using as many fraction bits as leave room for every corner of `bounds`.
    fn new(transform: DAffine2, size: DVec2, bounds: Rect) -> Option<Self> {
        let inverse = transform.matrix2.try_inverse()?;
        let start = inverse * (bounds.min().as_dvec2() + 0.5 - transform.translation);
        let extent = bounds.size().as_dvec2();
        let reach = start.abs() + inverse.x_axis.abs() * extent.x + inverse.y_axis.abs() * extent.y;
        if !reach.is_finite() {
            return None;
        }
        // One bit below the sign is left spare, to absorb the rounding error and a flip.
        let largest = (reach + size).max_element() as u64;
        let fraction_bits = 29_u32.checked_sub(largest.max(1).ilog2())?.min(24);
        let one = f64::from(1 << fraction_bits);
        // A centre exactly on a texel's edge belongs to the texel after it. Adding the most that
        // rounding can lose keeps that true for scales such as 1.5.
        let bias = ((extent.x + extent.y) / 2.0 + 1.0).min(one / 256.0);
        let fixed = |value: DVec2| (value + 0.5).floor().as_ivec2();
        Some(Self {
            start: fixed(start * one + bias),
            across: fixed(inverse.x_axis * one),
            down: fixed(inverse.y_axis * one),
            fraction_bits: fraction_bits as u8,
        })
    }
}

impl Straight {
    /// Returns the direction through the source on each axis: -1 if it is flipped, or else 1.
    #[inline(always)]
    pub(crate) fn signs(self) -> IVec2 {
        IVec2::select(self.flips, IVec2::NEG_ONE, IVec2::ONE)
    }

    /// Returns the corner of `bounds` at which the source begins.
    #[inline(always)]
    fn origin(self, bounds: Rect) -> IVec2 {
        IVec2::select(self.flips, bounds.max(), bounds.min())
    }
}

impl Sampled {
    fn flipped(mut self, flips: BVec2) -> Self {
        let size = IVec2::from(self.size.map(i32::from));
        let (signs, inverse) = (
            IVec2::select(flips, IVec2::NEG_ONE, IVec2::ONE),
            &mut self.inverse,
        );
        let last = (size << inverse.fraction_bits) - 1;
        inverse.start = IVec2::select(flips, last.wrapping_sub(inverse.start), inverse.start);
        inverse.across = inverse.across.wrapping_mul(signs);
        inverse.down = inverse.down.wrapping_mul(signs);
        let (far, signs) = (
            IVec2::select(flips, size, IVec2::ZERO).as_vec2(),
            signs.as_vec2(),
        );
        let [across, down, origin] = self.transform;
        self.transform = [
            across * signs.x,
            down * signs.y,
            origin + across * far.x + down * far.y,
        ];
        self
    }
}

impl Placement {
    /// Places `source` unscaled, with its top-left corner at the origin. The rectangle must lie
    /// within an image.
    #[inline]
    pub(crate) fn new(source: Rect) -> Self {
        Self {
            bounds: Rect::new(0, 0, source.size().x, source.size().y),
            mapping: Mapping::Straight(Straight {
                corner: narrowed(source.min().as_uvec2()),
                flips: BVec2::FALSE,
                nudge: Vec2::ZERO,
            }),
        }
    }

    /// Places `source` by applying `transform` to the rectangle from zero to its size. A transform
    /// that is singular, not finite or extremely large draws nothing.
    pub(crate) fn transformed(source: Rect, transform: DAffine2) -> Self {
        let bounds = Rect::covered_by(source.size().as_dvec2(), transform);
        let (x_axis, y_axis) = (transform.x_axis, transform.y_axis);
        let keeps_texels = x_axis.abs() == DVec2::X && y_axis.abs() == DVec2::Y;
        if !keeps_texels || bounds.size() != source.size() {
            return Self::sampled(source, transform, bounds);
        }
        let mut straight = Straight {
            corner: narrowed(source.min().as_uvec2()),
            flips: BVec2::new(x_axis.x < 0.0, y_axis.y < 0.0),
            nudge: Vec2::ZERO,
        };
        straight.nudge = (transform.translation - straight.origin(bounds).as_dvec2()).as_vec2();
        let mapping = Mapping::Straight(straight);
        Self { bounds, mapping }
    }

    fn sampled(source: Rect, transform: DAffine2, bounds: Rect) -> Self {
        let inverse = Inverse::new(transform, source.size().as_dvec2(), bounds)
            .filter(|_| !source.is_empty());
        let columns = [transform.x_axis, transform.y_axis, transform.translation];
        Self {
            bounds: inverse.map_or(Rect::default(), |_| bounds),
            mapping: Mapping::Sampled(Sampled {
                corner: narrowed(source.min().as_uvec2()),
                size: narrowed(source.size()),
                inverse: inverse.unwrap_or_default(),
                transform: columns.map(|column| column.as_vec2()),
            }),
        }
    }

    /// Applies `transform` after the placement's own transform. Unless `transform` maps whole
    /// pixels to whole pixels, the result is sampled, so that a fine shot shows the fractions.
    pub(crate) fn followed_by(self, transform: DAffine2) -> Self {
        let (source, whole) = (self.source(), transform * self.transform().as_daffine2());
        match transform.translation.floor() == transform.translation {
            _ if self.bounds.is_empty() => self,
            true => Self::transformed(source, whole),
            false => Self::sampled(
                source,
                whole,
                Rect::covered_by(source.size().as_dvec2(), whole),
            ),
        }
    }

    /// Reverses the texels within the rectangle, which stays where it is.
    #[inline]
    pub(crate) fn flipped(mut self, left_right: bool, top_bottom: bool) -> Self {
        let flips = BVec2::new(left_right, top_bottom);
        match &mut self.mapping {
            Mapping::Straight(straight) => straight.flips ^= flips,
            Mapping::Sampled(sampled) => *sampled = sampled.flipped(flips),
        }
        self
    }

    /// Moves the placement by whole pixels. A part that would leave the range of `i32` is dropped
    /// rather than clipped.
    #[inline]
    pub(crate) fn translated(mut self, offset: IVec2) -> Self {
        let (min, max) = (self.bounds.min(), self.bounds.max());
        self.bounds = match (min.checked_add(offset), max.checked_add(offset)) {
            (Some(min), Some(max)) => Rect::ordered(min, max),
            _ => Rect::default(),
        };
        if let Mapping::Sampled(sampled) = &mut self.mapping {
            sampled.transform[2] += offset.as_vec2();
        }
        self
    }

    /// Clips an unscaled, unflipped part by shrinking its source rectangle, so that no renderer
    /// needs a scissor test.
    pub(crate) fn cropped(self, clip: Rect) -> Self {
        let kept = self.bounds.intersection(clip);
        if kept.is_empty() {
            return Self::new(Rect::default());
        }
        let source = kept.translated(self.source().min() - self.bounds.min());
        Self::new(source).translated(kept.min())
    }

    /// Returns the placement in the pixels of a picture that shows `view` at this zoom. An unscaled
    /// part is only enlarged, and any other part is sampled again.
    pub(crate) fn resampled(self, view: Rect, zoom: u32) -> Self {
        let (source, to_world) = match self.mapping {
            // Keeping only the visible texels leaves enough fixed-point bits for an exact result.
            Mapping::Straight(straight) => self.straight_within(straight, view),
            Mapping::Sampled(_) => (self.source(), self.transform().as_daffine2()),
        };
        let transform = DAffine2::from_scale(DVec2::splat(zoom.into()))
            * DAffine2::from_translation(-view.min().as_dvec2())
            * to_world;
        let (size, picture) = (
            source.size().as_dvec2(),
            view.size().saturating_mul(UVec2::splat(zoom)),
        );
        let bounds =
            Rect::covered_by(size, transform).intersection(Rect::new(0, 0, picture.x, picture.y));
        Self::sampled(source, transform, bounds)
    }

    /// Returns the texels of an unscaled part that lie in `view`, and their transform to the world.
    fn straight_within(&self, straight: Straight, view: Rect) -> (Rect, DAffine2) {
        let shown = self.bounds.intersection(view);
        let ends =
            [shown.min(), shown.max().saturating_sub(IVec2::ONE)].map(|pixel| self.texel_at(pixel));
        let (false, [Some(first), Some(last)]) = (shown.is_empty(), ends) else {
            return (Rect::default(), DAffine2::IDENTITY);
        };
        let (origin, signs) = (straight.origin(shown), straight.signs());
        (
            Rect::between(first.min(last), first.max(last) + 1),
            DAffine2::from_translation(origin.as_dvec2()) * DAffine2::from_scale(signs.as_dvec2()),
        )
    }

    /// Reflects the placement about x = 0, pixel for pixel.
    #[inline]
    pub(crate) fn mirrored(mut self) -> Self {
        match &mut self.mapping {
            Mapping::Straight(Straight { flips, nudge, .. }) => {
                (flips.x, nudge.x) = (!flips.x, -nudge.x)
            }
            Mapping::Sampled(Sampled {
                inverse, transform, ..
            }) => {
                let last_column = self.bounds.size().x as i32 - 1;
                inverse.start = inverse.at(IVec2::new(last_column, 0));
                inverse.across = IVec2::ZERO.wrapping_sub(inverse.across);
                *transform = transform.map(|column| column.with_x(-column.x));
            }
        }
        let whole =
            Some(self.bounds.mirrored()).filter(|bounds| bounds.size() == self.bounds.size());
        self.bounds = whole.unwrap_or_default();
        self
    }

    #[inline]
    pub(crate) fn source(&self) -> Rect {
        let ([x, y], size) = match self.mapping {
            Mapping::Straight(Straight { corner, .. }) => (corner, self.bounds.size()),
            Mapping::Sampled(Sampled { corner, size, .. }) => (corner, size.map(u32::from).into()),
        };
        Rect::new(x.into(), y.into(), size.x, size.y)
    }

    #[inline]
    pub(crate) fn inverse(&self) -> Inverse {
        match self.mapping {
            Mapping::Straight(straight) => Inverse {
                start: IVec2::select(
                    straight.flips,
                    self.bounds.size().as_ivec2() - 1,
                    IVec2::ZERO,
                ),
                across: straight.signs().with_y(0),
                down: straight.signs().with_x(0),
                fraction_bits: 0,
            },
            Mapping::Sampled(sampled) => sampled.inverse,
        }
    }

    pub(crate) fn transform(&self) -> Affine2 {
        let [across, down, origin] = match self.mapping {
            Mapping::Straight(straight) => {
                let (signs, origin) = (straight.signs().as_vec2(), straight.origin(self.bounds));
                [
                    signs.with_y(0.0),
                    signs.with_x(0.0),
                    origin.as_vec2() + straight.nudge,
                ]
            }
            Mapping::Sampled(sampled) => sampled.transform,
        };
        Affine2::from_cols(across, down, origin)
    }

    /// Returns the texel of the image that `pixel` shows. This function defines the rule, and every
    /// faster path must give the same result.
    pub(crate) fn texel_at(&self, pixel: IVec2) -> Option<IVec2> {
        if !self.bounds.contains(pixel) {
            return None;
        }
        let inverse = self.inverse();
        let within = inverse.at(pixel - self.bounds.min()) >> inverse.fraction_bits;
        let texel = within.saturating_add(self.source().min());
        self.source().contains(texel).then_some(texel)
    }
}

#[inline]
fn narrowed(texels: UVec2) -> U16Vec2 {
    [texels.x as u16, texels.y as u16]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn columns(placement: &Placement, from: i32, count: i32) -> Vec<Option<i32>> {
        let y = placement.bounds.min().y;
        (from..from + count)
            .map(|x| Some(placement.texel_at(IVec2::new(x, y))?.x))
            .collect()
    }

    fn stretched(width: u32, scale: f64) -> Placement {
        let transform = DAffine2::from_scale(DVec2::new(scale, 1.0));
        Placement::transformed(Rect::new(0, 0, width, 1), transform)
    }

    #[test]
    fn every_percent_scale_picks_the_texel_that_exact_arithmetic_picks() {
        for percent in 1..=400 {
            let exact = |x: i32| Some((2 * x + 1) * 50 / percent).filter(|&texel| texel < 256);
            let expected: Vec<_> = (0..1030).map(exact).collect();
            assert_eq!(
                columns(&stretched(256, f64::from(percent) / 100.0), 0, 1030),
                expected,
                "{percent}%"
            );
        }
    }

    #[test]
    fn a_flip_reverses_the_texels_and_moves_nothing() {
        let flipped = stretched(4, 0.5).flipped(true, false);
        assert_eq!(columns(&flipped, -1, 4), [None, Some(2), Some(0), None]);
    }

    #[test]
    fn mirroring_reflects_every_pixel_about_zero() {
        let placement = stretched(5, 1.3).translated(IVec2::new(2, 0));
        let mut reflected = columns(&placement.mirrored(), -12, 12);
        reflected.reverse();
        assert_eq!(reflected, columns(&placement, 0, 12));
    }

    #[test]
    fn a_transform_with_no_inverse_draws_nothing() {
        for scale in [0.0, f64::NAN, f64::INFINITY, 1e-300] {
            assert!(stretched(4, scale).bounds.is_empty(), "{scale}");
        }
    }
}
