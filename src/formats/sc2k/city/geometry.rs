//! Converts between the squares of the map and the pixels of the picture.

use glam::{IVec2, Vec2};

use super::City;
use super::blit::ground_position;
use super::map::{Coord, HIGHEST_LEVEL, LAST, Square};
use super::rules;

impl Square {
    /// Returns the levels of the surface's corners: far, right, near and left.
    pub(super) fn corner_levels(&self) -> [u8; 4] {
        let raised = rules::raised_corners(self.terrain());
        [0, 1, 2, 3].map(|corner| self.floor_level() + (raised >> corner & 1))
    }
}

impl City {
    /// Returns the pixel in the middle of a square's ground, or of the water over it.
    ///
    /// On a slope, that pixel is halfway between the far and near corners. A square off the map is
    /// treated as the nearest one on it.
    pub fn position_of(&self, square: [u8; 2]) -> IVec2 {
        self.position_at(square.map(f32::from))
    }

    /// Returns the pixel for a place that may lie between squares, following any slope.
    ///
    /// This is [`City::position_of`] with fractions: `[3.5, 7.0]` is halfway from the middle of
    /// `[3, 7]` to the middle of `[4, 7]`.
    pub fn position_at(&self, place: impl Into<Vec2>) -> IVec2 {
        let place = clamp_to_map(place.into());
        let flat = Vec2::new(4.0 * (place.x - place.y), 2.0 * (place.x + place.y));
        let offset = flat + Vec2::new(4.0, -2.0 - 3.0 * self.level_at(place));
        let size = self.size();
        ground_position(Coord { a: 0, b: 0 }, size)
            + (offset * size.unit() as f32).floor().as_ivec2()
    }

    /// Returns the pixels at the corners of a square's ground, for drawing a cursor. The order is
    /// far, right, near and left.
    pub fn outline_of(&self, square: [u8; 2]) -> [IVec2; 4] {
        let (coord, size) = (nearest(square.map(f32::from).into()), self.size());
        let (levels, flat) = (
            self.map.at(coord).corner_levels(),
            [[4, -4], [8, -2], [4, 0], [0, -2]],
        );
        std::array::from_fn(|corner| {
            let offset = IVec2::from(flat[corner]) - IVec2::Y * 3 * i32::from(levels[corner]);
            ground_position(coord, size) + offset * size.unit()
        })
    }

    /// Returns the square whose ground or water lies at this pixel, whatever is built there.
    ///
    /// Where a hill hides other ground, the hill's square is returned. The result is `None` outside
    /// the map, and on the cross-section along its front edges.
    #[doc(alias = "pick", alias = "local_to_map")]
    pub fn square_at(&self, pixel: IVec2) -> Option<[u8; 2]> {
        let unit = self.size().unit();
        let origin = ground_position(Coord { a: 0, b: 0 }, self.size());
        let offset = pixel.saturating_sub(origin);
        // Two diagonals of the map cross each column of pixels. The candidates are the squares on
        // them that some level could lift to the pixel's row.
        let (column, row) = (offset.x.div_euclid(4 * unit), offset.y.div_euclid(2 * unit));
        let reach = 4 + 3 * i32::from(HIGHEST_LEVEL + 1) / 2;
        let sums = row.max(0)..=row.saturating_add(reach).min(2 * i32::from(LAST));
        let coords = sums.rev().filter_map(|sum| {
            let difference = column - ((column ^ sum) & 1);
            let [a, b] = [sum + difference, sum - difference].map(|it| u8::try_from(it / 2).ok());
            Coord::new([a?, b?])
        });
        let mut under = coords.filter(|&coord| self.has_ground_at(coord, pixel));
        under.next().map(Coord::to_array)
    }

    /// Returns the level of the surface at `place`. A square's surface is two flat triangles, which
    /// meet along the line from the far corner to the near one.
    pub(super) fn level_at(&self, place: Vec2) -> f32 {
        let coord = nearest(place);
        let [far, right, near, left] = self.map.at(coord).corner_levels().map(f32::from);
        let along = place - Vec2::new(coord.a.into(), coord.b.into()) + 0.5;
        let side = if along.x > along.y { right } else { left };
        far + (side - far) * along.max_element() + (near - side) * along.min_element()
    }

    /// Returns whether a pixel's centre lies on a square's surface, or on the sides under its
    /// raised corners. The pixel must be within the square's columns.
    fn has_ground_at(&self, coord: Coord, pixel: IVec2) -> bool {
        let (square, unit) = (self.map.at(coord), self.size().unit());
        let row_of = |down: i32, level: u8| (down - 3 * i32::from(level)) * unit;
        let (tops, floor) = (square.corner_levels(), square.floor_level());
        // Positions below are in half pixels, measured from the near corner at level 0.
        let center = 2 * (pixel - ground_position(coord, self.size()) - IVec2::X * 4 * unit) + 1;
        let (side, across, span) = (if center.x > 0 { 1 } else { 3 }, center.x.abs(), 8 * unit);
        let edge = |middle: i32, outer: i32| 2 * (middle * (span - across) + outer * across);
        // A ridge from the left corner to the right one hides a far corner that is lower.
        let ridge = row_of(-2, tops[1].min(tops[3]));
        let top = edge(row_of(-4, tops[0]).min(ridge), row_of(-2, tops[side]));
        let bottom = edge(row_of(0, floor), row_of(-2, floor));
        (top..bottom).contains(&(center.y * span))
    }
}

/// Clamps a place to the map. A coordinate that is NaN becomes the lowest one.
pub(super) fn clamp_to_map(place: Vec2) -> Vec2 {
    place.map(|it| f32::max(it, -0.5).min(f32::from(LAST) + 0.5))
}

pub(super) fn nearest(place: Vec2) -> Coord {
    let [a, b] = place.to_array().map(|it| ((it + 0.5) as u8).min(LAST));
    Coord { a, b }
}
