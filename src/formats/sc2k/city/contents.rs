//! What stays put on a square: the map's edge, the ground, what is built there, and its traffic.

use glam::IVec2;

use super::map::{Kind, LAST, Map, Spot, Square, Terrain};
use super::rules;
use super::stamp::{Ink, Look, Stamps};
use crate::formats::sc2k::shape::{Tile, TileSize};

const EARTH_BLOCK: Tile = Tile(269);
const WATER_BLOCK: Tile = Tile(284);
/// The zone's number is added to it.
const ZONED_GROUND: u16 = 290;
const NO_POWER_SIGN: Tile = Tile(386);
const DRAWBRIDGE_DOWN: Tile = Tile(88);
const DRAWBRIDGE_UP: Tile = Tile(89);
/// Highway traffic in the two directions of the map.
const TRAFFIC_ALONG_B: Tile = Tile(410);
const TRAFFIC_ALONG_A: Tile = Tile(411);

pub(super) fn stamp(stamps: &mut Stamps, map: &Map, spot: Spot) {
    let square = map.at(spot);
    let floor = stamps.place_of(spot) + stamps.rise(square.floor_level());
    let mut site = Site {
        top: floor + stamps.rise((square.terrain() == Terrain::RAISED).into()),
        unit: stamps.size.unit(),
        stamps,
        map,
        spot,
        square,
        floor,
    };
    if spot.a == LAST || spot.b == LAST {
        site.edge();
    }
    let own_tile = match square.tile {
        0..=28 => site.open_land(),
        29..=96 | 108..=111 => Some(site.road()),
        _ if !map.is_anchor(square) => None,
        97..=107 => {
            site.highway_block();
            None
        }
        _ => Some(site.building()),
    };
    if let Some(tile) = own_tile.filter(|_| square.needs_power && !square.has_power) {
        site.no_power_sign(tile);
    }
}

/// A square being stamped. Its methods return the tile over which a no-power sign would hang.
struct Site<'a> {
    stamps: &'a mut Stamps,
    map: &'a Map,
    spot: Spot,
    square: &'a Square,
    unit: i32,
    /// Where its ground stands.
    floor: IVec2,
    /// Where things stand on that ground.
    top: IVec2,
}

impl Site<'_> {
    fn edge(&mut self) {
        let Square {
            land,
            water,
            is_wet,
            ..
        } = *self.square;
        let lowest =
            self.stamps.place_of(self.spot) - IVec2::Y * self.stamps.measure(EARTH_BLOCK).y;
        for level in 0..if is_wet { land.max(water) } else { land } {
            let block = if level < land {
                EARTH_BLOCK
            } else {
                WATER_BLOCK
            };
            self.stamps
                .hang(Look::of(block), lowest + self.stamps.rise(level));
        }
    }

    fn open_land(&mut self) -> Option<Tile> {
        let (terrain, zone, tile) = (self.square.terrain(), self.square.zone, self.square.tile());
        let ground = match (terrain, zone) {
            (Terrain::FLAT, 1..) => Tile(ZONED_GROUND + u16::from(zone)),
            _ => rules::ground(terrain),
        };
        self.stamps.stand(Look::of(ground), self.floor);
        (tile.0 != 0).then(|| {
            self.stamps.stand(Look::of(tile), self.top);
            tile
        })
    }

    fn road(&mut self) -> Tile {
        let (terrain, tile, is_flipped) = (
            self.square.terrain(),
            self.square.tile(),
            self.square.is_flipped,
        );
        let is_small = self.stamps.size == TileSize::Small;
        if !is_small || terrain == Terrain::RAISED {
            self.stamps
                .stand(Look::of(rules::ground(terrain)), self.floor);
        }
        let is_up = tile == DRAWBRIDGE_DOWN && !is_small && self.is_near_the_ship();
        let tile = if is_up { DRAWBRIDGE_UP } else { tile };
        self.stamps
            .stand(Look::of(tile).mirrored_if(is_flipped), self.top);
        if let Some(traffic) = self.traffic(tile) {
            self.stamps.stand(traffic, self.top);
        }
        tile
    }

    fn is_near_the_ship(&self) -> bool {
        let ship = self.map.things[1..]
            .iter()
            .find(|thing| thing.kind == Kind::Ship);
        ship.is_some_and(|ship| {
            let Spot { a, b } = ship.spot;
            a.abs_diff(self.spot.a)
                .saturating_add(b.abs_diff(self.spot.b))
                < 8
        })
    }

    /// A piece of highway that takes two squares each way.
    fn highway_block(&mut self) {
        let (tile, is_flipped) = (self.square.tile(), self.square.is_flipped);
        let size = self.stamps.size;
        for (by_a, by_b) in [(0, 0), (0, -1), (1, -1), (1, 0)] {
            if let Some(spot) = self
                .spot
                .moved(by_a, by_b)
                .filter(|_| size != TileSize::Small)
            {
                let shift = self.stamps.place_of(spot) - self.stamps.place_of(self.spot);
                let ground = rules::ground(self.map.at(spot).terrain());
                self.stamps.stand(Look::of(ground), self.floor + shift);
            }
        }
        let foot = self.floor + IVec2::Y * 2 * self.unit;
        self.stamps
            .stand(Look::of(tile).mirrored_if(is_flipped), foot);
        if let Some(traffic) = self.traffic(tile) {
            let ink = if size == TileSize::Large {
                Ink::Solid
            } else {
                Ink::OnAsphalt
            };
            self.stamps
                .stand(traffic.mirrored_if(false).in_ink(ink), foot);
        }
    }

    fn traffic(&self, road: Tile) -> Option<Look> {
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
            TRAFFIC_ALONG_B => (cars + u16::from(self.spot.a % 2), self.square.is_flipped),
            TRAFFIC_ALONG_A => (cars - u16::from(self.spot.b % 2), true),
            _ => (cars, self.square.is_flipped),
        };
        Some(
            Look::of(Tile(cars))
                .mirrored_if(is_mirrored)
                .in_ink(Ink::OnAsphalt),
        )
    }

    fn building(&mut self) -> Tile {
        let (tile, is_flipped) = (self.square.tile(), self.square.is_flipped);
        let is_mirrored = is_flipped != (self.map.compass % 2 == 1);
        let to_front_corner = self.stamps.measure(tile).x / 4 - 2 * self.unit;
        let foot = self.floor + IVec2::Y * to_front_corner;
        self.stamps
            .stand(Look::of(tile).mirrored_if(is_mirrored), foot);
        tile
    }

    fn no_power_sign(&mut self, over: Tile) {
        let corner = self.floor + IVec2::X * (self.stamps.measure(over).x / 2) - 4 * self.unit;
        self.stamps.hang(Look::of(NO_POWER_SIGN), corner);
    }
}
