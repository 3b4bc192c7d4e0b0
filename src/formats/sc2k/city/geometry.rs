//! From a square of the map to a pixel of the picture, and back.

use glam::{IVec2, Vec2};

use super::City;
use super::map::{HIGHEST_LEVEL, LAST, Spot, Square};
use super::rules;
use super::stamp::place_of;

impl Square {
    /// Returns the levels of its surface's corners: far, right, near and left.
    pub(super) fn corner_levels(&self) -> [u8; 4] {
        let raised = rules::raised_corners(self.terrain());
        [0, 1, 2, 3].map(|corner| self.floor_level() + (raised >> corner & 1))
    }
}

impl City {
    /// Returns the pixel in the middle of a square's ground, or of the water over it. On a slope that
    /// is halfway between its far and near corners. A square off the map counts as the nearest on it.
    pub fn position_of(&self, square: [u8; 2]) -> IVec2 {
        self.position_at(square.map(f32::from))
    }

    /// As [`City::position_of`], for a place that may lie between squares: `[3.5, 7.0]` is halfway
    /// from the middle of `[3, 7]` to that of `[4, 7]`. It follows slopes.
    pub fn position_at(&self, place: impl Into<Vec2>) -> IVec2 {
        let place = on_the_map(place.into());
        let flat = Vec2::new(4.0 * (place.x - place.y), 2.0 * (place.x + place.y));
        let offset = flat + Vec2::new(4.0, -2.0 - 3.0 * self.level_at(place));
        let size = self.size();
        place_of(Spot { a: 0, b: 0 }, size) + (offset * size.unit() as f32).floor().as_ivec2()
    }

    /// Returns the corners of a square's ground, for a cursor: far, right, near and left.
    pub fn outline_of(&self, square: [u8; 2]) -> [IVec2; 4] {
        let (spot, size) = (nearest(square.map(f32::from).into()), self.size());
        let (levels, flat) = (
            self.map.at(spot).corner_levels(),
            [[4, -4], [8, -2], [4, 0], [0, -2]],
        );
        std::array::from_fn(|corner| {
            let offset = IVec2::from(flat[corner]) - IVec2::Y * 3 * i32::from(levels[corner]);
            place_of(spot, size) + offset * size.unit()
        })
    }

    /// Returns the square whose ground or water lies at this pixel, whatever is built there. Where a
    /// hill hides other ground, it is the hill's. There is none around the map or on its cut edge.
    #[doc(alias = "pick", alias = "local_to_map")]
    pub fn square_at(&self, pixel: IVec2) -> Option<[u8; 2]> {
        let unit = self.size().unit();
        let origin = place_of(Spot { a: 0, b: 0 }, self.size());
        let offset = pixel.saturating_sub(origin);
        // Two diagonals of the map cross each column, and the pixel is on one of the squares of those
        // that a level can lift to its row.
        let (column, row) = (offset.x.div_euclid(4 * unit), offset.y.div_euclid(2 * unit));
        let reach = 4 + 3 * i32::from(HIGHEST_LEVEL + 1) / 2;
        let sums = row.max(0)..=row.saturating_add(reach).min(2 * i32::from(LAST));
        let spots = sums.rev().filter_map(|sum| {
            let difference = column - ((column ^ sum) & 1);
            let [a, b] = [sum + difference, sum - difference].map(|it| u8::try_from(it / 2).ok());
            Spot::new([a?, b?])
        });
        let mut under = spots.filter(|&spot| self.has_ground_at(spot, pixel));
        under.next().map(Spot::to_array)
    }

    /// Returns the level of the surface, which is flat on each side of the line from the far corner to the near one.
    pub(super) fn level_at(&self, place: Vec2) -> f32 {
        let spot = nearest(place);
        let [far, right, near, left] = self.map.at(spot).corner_levels().map(f32::from);
        let along = place - Vec2::new(spot.a.into(), spot.b.into()) + 0.5;
        let side = if along.x > along.y { right } else { left };
        far + (side - far) * along.max_element() + (near - side) * along.min_element()
    }

    /// Returns whether the centre of a pixel in a square's columns lies on its surface, or on the sides under its raised corners.
    fn has_ground_at(&self, spot: Spot, pixel: IVec2) -> bool {
        let (square, unit) = (self.map.at(spot), self.size().unit());
        let row_of = |down: i32, level: u8| (down - 3 * i32::from(level)) * unit;
        let (tops, floor) = (square.corner_levels(), square.floor_level());
        // These count half pixels from the near corner at level 0.
        let centre = 2 * (pixel - place_of(spot, self.size()) - IVec2::X * 4 * unit) + 1;
        let (side, across, span) = (if centre.x > 0 { 1 } else { 3 }, centre.x.abs(), 8 * unit);
        let edge = |middle: i32, outer: i32| 2 * (middle * (span - across) + outer * across);
        // A ridge from the left corner to the right one hides a far corner that is lower.
        let ridge = row_of(-2, tops[1].min(tops[3]));
        let top = edge(row_of(-4, tops[0]).min(ridge), row_of(-2, tops[side]));
        let bottom = edge(row_of(0, floor), row_of(-2, floor));
        (top..bottom).contains(&(centre.y * span))
    }
}

/// A coordinate that is not a number counts as the lowest.
pub(super) fn on_the_map(place: Vec2) -> Vec2 {
    place.map(|it| f32::max(it, -0.5).min(f32::from(LAST) + 0.5))
}

pub(super) fn nearest(place: Vec2) -> Spot {
    let [a, b] = place.to_array().map(|it| ((it + 0.5) as u8).min(LAST));
    Spot { a, b }
}
