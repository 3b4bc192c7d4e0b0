//! Buildings that take several squares, and the corner bits that say where they begin.

use super::map::{Coord, Map, Square};
use crate::formats::sc2k::tiles::footprint;

const LARGEST_SIDE: i8 = 4;

/// Returns whether the game draws this tile only from the square that has its left corner.
pub(super) fn has_corners(tile: u8) -> bool {
    matches!(tile, 97..=107 | 112..)
}

/// Returns the squares that a tile covers when its leftmost square is `anchor`. Each square that is
/// off the map is `None`.
pub(super) fn squares_of(anchor: Coord, tile: u8) -> impl Iterator<Item = Option<Coord>> {
    let side = footprint(tile).cast_signed();
    (0..side).flat_map(move |by_a| (0..side).map(move |by_b| anchor.moved(by_a, -by_b)))
}

impl Map {
    /// Returns the leftmost square of each tile that covers `coord`. Only a damaged map has
    /// several.
    pub(super) fn anchors_over(&self, coord: Coord) -> impl Iterator<Item = Coord> {
        let steps = (0..LARGEST_SIDE).flat_map(|a| (0..LARGEST_SIDE).map(move |b| (a, b)));
        steps.filter_map(move |(by_a, by_b)| {
            let anchor = coord.moved(-by_a, by_b)?;
            let square = self.at(anchor);
            let is_drawn = match has_corners(square.tile) {
                true => self.is_anchor(square),
                false => square.tile != 0,
            };
            (is_drawn && by_a.max(by_b) < footprint(square.tile).cast_signed()).then_some(anchor)
        })
    }

    /// Returns the writes that build a tile: first those that clear whatever it overlaps, and then
    /// those for its own squares.
    pub(super) fn building(&self, anchor: Coord, tile: u8) -> Vec<(Coord, Square)> {
        let with = |coord, tile, corners| {
            let square = Square {
                tile,
                corners,
                ..*self.at(coord)
            };
            (coord, square)
        };
        let own = || squares_of(anchor, tile).flatten();
        let in_the_way = own().flat_map(|coord| self.anchors_over(coord));
        let cleared = in_the_way.flat_map(|other| {
            let tile = self.at(other).tile;
            (squares_of(other, tile).flatten()).filter(move |&it| self.at(it).tile == tile)
        });
        let last = footprint(tile) - 1;
        let corners_of = |coord: Coord| {
            let steps = (coord.a - anchor.a, anchor.b - coord.b);
            // The corners run clockwise from the far one.
            let corners = (self.compass..).zip([(0, last), (last, last), (last, 0), (0, 0)]);
            let own = corners.filter(|&(_, corner)| has_corners(tile) && corner == steps);
            own.map(|(bit, _)| 1 << (bit % 4)).sum()
        };
        let built = own().map(|coord| with(coord, tile, corners_of(coord)));
        cleared
            .map(|coord| with(coord, 0, 0))
            .chain(built)
            .collect()
    }
}
