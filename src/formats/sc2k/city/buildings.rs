//! Buildings that take several squares, and the corner bits that say where they begin.

use super::map::{Map, Spot, Square};
use crate::formats::sc2k::tiles::footprint;

const LARGEST_SIDE: i8 = 4;

/// Returns whether the game draws this tile only from the square that has its left corner.
pub(super) fn has_corners(tile: u8) -> bool {
    matches!(tile, 97..=107 | 112..)
}

/// Returns the squares of a tile whose leftmost is `anchor`, with `None` for each that is off the map.
pub(super) fn squares_of(anchor: Spot, tile: u8) -> impl Iterator<Item = Option<Spot>> {
    let side = footprint(tile).cast_signed();
    (0..side).flat_map(move |by_a| (0..side).map(move |by_b| anchor.moved(by_a, -by_b)))
}

impl Map {
    /// Returns the leftmost square of what covers this one. Only a damaged map has several.
    pub(super) fn anchors_over(&self, spot: Spot) -> impl Iterator<Item = Spot> {
        let steps = (0..LARGEST_SIDE).flat_map(|a| (0..LARGEST_SIDE).map(move |b| (a, b)));
        steps.filter_map(move |(by_a, by_b)| {
            let anchor = spot.moved(-by_a, by_b)?;
            let square = self.at(anchor);
            let is_drawn = match has_corners(square.tile) {
                true => self.is_anchor(square),
                false => square.tile != 0,
            };
            (is_drawn && by_a.max(by_b) < footprint(square.tile).cast_signed()).then_some(anchor)
        })
    }

    /// Returns the writes that clear all that is in the way, and then put up a tile, in that order.
    pub(super) fn building(&self, anchor: Spot, tile: u8) -> Vec<(Spot, Square)> {
        let with = |spot, tile, corners| {
            let square = Square {
                tile,
                corners,
                ..*self.at(spot)
            };
            (spot, square)
        };
        let own = || squares_of(anchor, tile).flatten();
        let in_the_way = own().flat_map(|spot| self.anchors_over(spot));
        let cleared = in_the_way.flat_map(|other| {
            let tile = self.at(other).tile;
            (squares_of(other, tile).flatten()).filter(move |&it| self.at(it).tile == tile)
        });
        let last = footprint(tile) - 1;
        let corners_of = |spot: Spot| {
            let steps = (spot.a - anchor.a, anchor.b - spot.b);
            // They run clockwise from the far one.
            let corners = (self.compass..).zip([(0, last), (last, last), (last, 0), (0, 0)]);
            let own = corners.filter(|&(_, corner)| has_corners(tile) && corner == steps);
            own.map(|(bit, _)| 1 << (bit % 4)).sum()
        };
        let built = own().map(|spot| with(spot, tile, corners_of(spot)));
        cleared.map(|spot| with(spot, 0, 0)).chain(built).collect()
    }
}
