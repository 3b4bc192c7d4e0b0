//! Lays out a square's fixed contents: the map's edge, the ground, what is built there, and its
//! traffic.

use glam::IVec2;

use super::blit::{Appearance, BlitList, PaintMode};
use super::map::{Coord, Kind, LAST, Map, Square, Terrain};
use super::rules;
use crate::formats::sc2k::shape::{Tile, TileSize};

const EARTH_BLOCK: Tile = Tile(269);
const WATER_BLOCK: Tile = Tile(284);
/// The base number of the tiles for zoned ground, to which the zone's number is added.
const ZONED_GROUND: u16 = 290;
const NO_POWER_SIGN: Tile = Tile(386);
const DRAWBRIDGE_DOWN: Tile = Tile(88);
const DRAWBRIDGE_UP: Tile = Tile(89);
/// Highway traffic in the two directions of the map.
const TRAFFIC_ALONG_B: Tile = Tile(410);
const TRAFFIC_ALONG_A: Tile = Tile(411);

pub(super) fn add_blits(blits: &mut BlitList, map: &Map, coord: Coord) {
    let square = map.at(coord);
    let floor = blits.ground_position(coord) + blits.rise(square.floor_level());
    let mut layout = ContentsLayout {
        top: floor + blits.rise((square.terrain() == Terrain::RAISED).into()),
        unit: blits.size.unit(),
        blits,
        map,
        coord,
        square,
        floor,
    };
    if coord.a == LAST || coord.b == LAST {
        layout.edge();
    }
    let own_tile = match square.tile {
        0..=28 => layout.open_land(),
        29..=96 | 108..=111 => Some(layout.road()),
        _ if !map.is_anchor(square) => None,
        97..=107 => {
            layout.highway_block();
            None
        }
        _ => Some(layout.building()),
    };
    if let Some(tile) = own_tile.filter(|_| square.needs_power && !square.has_power) {
        layout.no_power_sign(tile);
    }
}

/// Adds the blits for one square's contents. A method that returns a tile returns the one over
/// which a no-power sign would hang.
struct ContentsLayout<'a> {
    blits: &'a mut BlitList,
    map: &'a Map,
    coord: Coord,
    square: &'a Square,
    unit: i32,
    /// The pixel at the bottom left of the square's ground.
    floor: IVec2,
    /// The same pixel for what stands on the ground, which is a level higher on a raised block.
    top: IVec2,
}

impl ContentsLayout<'_> {
    fn edge(&mut self) {
        let Square {
            land,
            water,
            is_wet,
            ..
        } = *self.square;
        let lowest = self.blits.ground_position(self.coord)
            - IVec2::Y * self.blits.sprite_size(EARTH_BLOCK).y;
        for level in 0..if is_wet { land.max(water) } else { land } {
            let block = if level < land {
                EARTH_BLOCK
            } else {
                WATER_BLOCK
            };
            self.blits
                .add_by_top_left(Appearance::of(block), lowest + self.blits.rise(level));
        }
    }

    fn open_land(&mut self) -> Option<Tile> {
        let (terrain, zone, tile) = (self.square.terrain(), self.square.zone, self.square.tile());
        let ground = match (terrain, zone) {
            (Terrain::FLAT, 1..) => Tile(ZONED_GROUND + u16::from(zone)),
            _ => rules::ground(terrain),
        };
        self.blits
            .add_by_bottom_left(Appearance::of(ground), self.floor);
        (tile.0 != 0).then(|| {
            self.blits
                .add_by_bottom_left(Appearance::of(tile), self.top);
            tile
        })
    }

    fn road(&mut self) -> Tile {
        let (terrain, tile, is_flipped) = (
            self.square.terrain(),
            self.square.tile(),
            self.square.is_flipped,
        );
        let is_small = self.blits.size == TileSize::Small;
        if !is_small || terrain == Terrain::RAISED {
            self.blits
                .add_by_bottom_left(Appearance::of(rules::ground(terrain)), self.floor);
        }
        let is_up = tile == DRAWBRIDGE_DOWN && !is_small && self.is_near_the_ship();
        let tile = if is_up { DRAWBRIDGE_UP } else { tile };
        self.blits
            .add_by_bottom_left(Appearance::of(tile).mirrored_if(is_flipped), self.top);
        if let Some(traffic) = self.traffic(tile) {
            self.blits.add_by_bottom_left(traffic, self.top);
        }
        tile
    }

    fn is_near_the_ship(&self) -> bool {
        let ship = self.map.things[1..]
            .iter()
            .find(|thing| thing.kind == Kind::Ship);
        ship.is_some_and(|ship| {
            let Coord { a, b } = ship.coord;
            a.abs_diff(self.coord.a)
                .saturating_add(b.abs_diff(self.coord.b))
                < 8
        })
    }

    /// Adds a piece of highway that covers 2 by 2 squares.
    fn highway_block(&mut self) {
        let (tile, is_flipped) = (self.square.tile(), self.square.is_flipped);
        let size = self.blits.size;
        for (by_a, by_b) in [(0, 0), (0, -1), (1, -1), (1, 0)] {
            if let Some(coord) = self
                .coord
                .moved(by_a, by_b)
                .filter(|_| size != TileSize::Small)
            {
                let shift =
                    self.blits.ground_position(coord) - self.blits.ground_position(self.coord);
                let ground = rules::ground(self.map.at(coord).terrain());
                self.blits
                    .add_by_bottom_left(Appearance::of(ground), self.floor + shift);
            }
        }
        let foot = self.floor + IVec2::Y * 2 * self.unit;
        self.blits
            .add_by_bottom_left(Appearance::of(tile).mirrored_if(is_flipped), foot);
        if let Some(traffic) = self.traffic(tile) {
            let mode = if size == TileSize::Large {
                PaintMode::Solid
            } else {
                PaintMode::OnAsphalt
            };
            self.blits
                .add_by_bottom_left(traffic.mirrored_if(false).with_mode(mode), foot);
        }
    }

    fn traffic(&self, road: Tile) -> Option<Appearance> {
        let [light, heavy] = rules::traffic(road)?;
        let threshold = if matches!(road.0, 73..=80 | 97..=107) {
            28
        } else {
            85
        };
        let Tile(cars) = match self.square.traffic {
            density if density > 2 * threshold => heavy,
            density if density > threshold => light,
            _ => return None,
        };
        // The two carriageways of a highway lie on neighbouring squares, and run opposite ways.
        let (cars, is_mirrored) = match light {
            TRAFFIC_ALONG_B => (cars + u16::from(self.coord.a % 2), self.square.is_flipped),
            TRAFFIC_ALONG_A => (cars - u16::from(self.coord.b % 2), true),
            _ => (cars, self.square.is_flipped),
        };
        Some(
            Appearance::of(Tile(cars))
                .mirrored_if(is_mirrored)
                .with_mode(PaintMode::OnAsphalt),
        )
    }

    fn building(&mut self) -> Tile {
        let (tile, is_flipped) = (self.square.tile(), self.square.is_flipped);
        let is_mirrored = is_flipped != (self.map.compass % 2 == 1);
        let to_front_corner = self.blits.sprite_size(tile).x / 4 - 2 * self.unit;
        let foot = self.floor + IVec2::Y * to_front_corner;
        self.blits
            .add_by_bottom_left(Appearance::of(tile).mirrored_if(is_mirrored), foot);
        tile
    }

    fn no_power_sign(&mut self, over: Tile) {
        let corner = self.floor + IVec2::X * (self.blits.sprite_size(over).x / 2) - 4 * self.unit;
        self.blits
            .add_by_top_left(Appearance::of(NO_POWER_SIGN), corner);
    }
}
