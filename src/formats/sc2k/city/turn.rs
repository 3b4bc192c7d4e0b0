//! Turns a city's view as the game does, by rewriting the map.

use super::map::{Coord, Kind, LAST, Map, Square, Thing};
use super::rules;
use crate::formats::sc2k::shape::Tile;

pub(super) fn turned_by(map: Map, quarters: u8) -> Map {
    (0..quarters % 4).fold(map, |map, _| turned(&map))
}

/// Returns the map turned one quarter clockwise.
fn turned(map: &Map) -> Map {
    let comes_to = |Coord { a, b }| Coord { a: b, b: LAST - a };
    let mut things = map.things;
    things[1..].iter_mut().for_each(turn_thing);
    Map {
        compass: (map.compass + 3) % 4,
        squares: (Coord::all().map(|coord| turned_square(map.at(comes_to(coord))))).collect(),
        things,
    }
}

/// Returns a square's contents after a quarter turn. Bridges and ramps have one picture for two
/// directions, and use its mirror image for the others.
fn turned_square(square: &Square) -> Square {
    const FIRST_RAMP: u16 = 93;
    let (tile, was_flipped) = (square.tile(), square.is_flipped);
    let (tile, is_flipped) = match tile.0 {
        81..=92 | 106 | 107 if was_flipped => (tile, false),
        81..=92 | 106 | 107 => (rules::tile_turned(tile), true),
        FIRST_RAMP..=96 => {
            let change = if was_flipped { 1 } else { 3 };
            (
                Tile(FIRST_RAMP + ((tile.0 - FIRST_RAMP) ^ change)),
                !was_flipped,
            )
        }
        _ => (rules::tile_turned(tile), was_flipped),
    };
    Square {
        terrain: rules::terrain_turned(square.terrain()).0,
        tile: tile.0 as u8,
        is_flipped,
        ..*square
    }
}

fn turn_thing(thing: &mut Thing) {
    let (Coord { a, b }, [e, f]) = (thing.coord, thing.extra);
    thing.coord = Coord {
        a: LAST.wrapping_sub(b),
        b: a,
    };
    if matches!(thing.kind, Kind::Train | Kind::Subway) {
        thing.extra = [e.wrapping_add(2) % 8, f];
    } else {
        thing.heading = (thing.heading + 2) % 8;
        thing.extra = [LAST.wrapping_sub(f), e];
    }
}
