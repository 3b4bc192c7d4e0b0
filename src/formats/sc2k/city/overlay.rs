//! Lays out what passes over a square: a disaster, a vehicle or a creature.

use glam::IVec2;

use super::blit::{Appearance, BlitList, PaintMode};
use super::map::{Coord, Kind, Map, Square, Terrain, Thing};
use super::{monster, rules};
use crate::formats::sc2k::shape::{Tile, TileSize};

const FIRST_THING: u8 = 201;
const FIRST_BUILDING: Tile = Tile(112);

pub(super) fn add_blits(blits: &mut BlitList, map: &Map, coord: Coord) {
    let square = map.at(coord);
    if square.overlay < FIRST_THING {
        return;
    }
    let level = if square.is_wet {
        square.water
    } else {
        square.land
    };
    let middle = blits.ground_position(coord) + IVec2::X * 4 * blits.size.unit();
    let mut layout = OverlayLayout {
        base: middle + blits.rise(level),
        blits,
        coord,
        square,
        level,
        middle,
    };
    match map.things.get(usize::from(square.overlay - FIRST_THING)) {
        Some(thing) if thing.kind == Kind::Train => layout.train(thing),
        Some(thing) if thing.coord == coord => layout.thing(thing),
        Some(_) => {}
        None => layout.disaster(),
    }
}

struct OverlayLayout<'a> {
    blits: &'a mut BlitList,
    coord: Coord,
    square: &'a Square,
    /// The level of the water if the square is wet, or else of the land, whatever the terrain is.
    level: u8,
    /// The pixel at the square's front corner at level 0.
    middle: IVec2,
    /// The pixel at the square's front corner on its surface.
    base: IVec2,
}

impl OverlayLayout<'_> {
    fn disaster(&mut self) {
        let (first, pictures) = match (self.square.overlay, self.square.is_wet) {
            (251, _) => (496, 1),
            (252, _) => (492, 1),
            (253 | 254, false) => (493, 2),
            (255, false) => (396, 4),
            _ => return,
        };
        for appearance in Appearance::of(Tile(first)).animated(pictures, self.coord) {
            self.blits.add_by_bottom_center(appearance, self.base);
        }
    }

    fn thing(&mut self, thing: &Thing) {
        match thing.kind {
            Kind::Police => self.marker(Tile(382)),
            Kind::FireBrigade => self.marker(Tile(383)),
            Kind::Army => self.marker(Tile(384)),
            Kind::Monster => monster::add_blits(self.blits, thing, self.level, self.square.tile()),
            Kind::Tornado => {
                for appearance in Appearance::of(Tile(497)).animated(3, self.coord) {
                    let width = self.blits.sprite_size(appearance.tile).x;
                    self.blits
                        .add_by_bottom_left(appearance, self.base - IVec2::X * width);
                }
            }
            _ => self.vehicle(thing),
        }
    }

    fn marker(&mut self, tile: Tile) {
        let foot = self.middle + self.blits.rise(self.square.land);
        self.blits.add_by_bottom_center(Appearance::of(tile), foot);
    }

    fn vehicle(&mut self, thing: &Thing) {
        let Some(appearance) = vehicle_appearance(thing, self.blits.size) else {
            return;
        };
        let (unit, [p, q]) = (self.blits.size.unit(), thing.offset.map(i32::from));
        let below = self.base + IVec2::new((p - q) / (4 / unit), (p + q) / (8 / unit));
        let flies = matches!(thing.kind, Kind::Aeroplane | Kind::Helicopter | Kind::Hero);
        if flies && self.square.tile() < FIRST_BUILDING {
            let foot = below - IVec2::Y * 4 * unit;
            self.blits
                .add_by_bottom_center(appearance.with_mode(PaintMode::Shadow), foot);
        }
        let altitude = 2 * unit * i32::from(thing.height);
        self.blits
            .add_by_bottom_center(appearance, below - IVec2::Y * altitude);
    }

    /// Adds a train. It is drawn on every square that names it, in the shape of the rails there.
    fn train(&mut self, train: &Thing) {
        const JUNCTION: u8 = 50;
        let Square {
            land,
            water,
            is_flipped,
            ..
        } = *self.square;
        let tile = self.square.tile();
        let on_land = land + u8::from(self.square.terrain() == Terrain::RAISED);
        let (shape, level) = match (tile.0, rules::track(tile)) {
            _ if self.blits.size != TileSize::Large => return,
            (90 | 91, _) => (is_flipped.into(), water + 1),
            (_, Some(JUNCTION)) => ([0, 17, 1, 16][usize::from(train.extra[0] % 4)], on_land),
            (_, Some(shape)) => (shape, on_land),
            (_, None) => return,
        };
        let (tile, is_mirrored, shift) = match shape {
            0 | 1 => (374, shape == 1, [0, 0]),
            2 | 3 => (377, shape == 2, [0, 0]),
            4 | 5 => (378, shape == 5, [0, 0]),
            6 => (376, false, [16, 0]),
            7 => (375, false, [0, 8]),
            8 => (376, false, [0, 0]),
            9 => (375, false, [0, 0]),
            10 | 11 => (377, shape == 10, [0, 8]),
            12 | 13 => (378, shape == 13, [0, 6]),
            16 => (376, false, [8, 0]),
            _ => (375, false, [0, 6]),
        };
        let foot = self.middle + self.blits.rise(level) + IVec2::from(shift);
        self.blits
            .add_by_bottom_center(Appearance::of(Tile(tile)).mirrored_if(is_mirrored), foot);
    }
}

/// Returns how a vehicle is drawn, or `None` if it is not drawn in this size.
fn vehicle_appearance(thing: &Thing, size: TileSize) -> Option<Appearance> {
    let heading = usize::from(thing.heading);
    let of_five = |first: u16| {
        (
            first + [1, 2, 3, 4, 3, 2, 1, 0][heading],
            matches!(heading, 4..=6),
        )
    };
    let of_two = |first: u16| (first + [0, 1, 1, 0, 0, 0, 1, 1][heading], heading >= 2);
    let (tile, is_mirrored) = match (thing.kind, size) {
        (Kind::Aeroplane, _) => of_five(359),
        (Kind::Helicopter, TileSize::Large) => of_five(364),
        (Kind::Ship, _) => of_five(369),
        (Kind::Bulldozer, _) => of_two(390),
        (Kind::SailingBoat, TileSize::Large) if thing.state == 0 => of_two(380),
        // The lake monster has eaten the boat.
        (Kind::SailingBoat, TileSize::Large) => (379, false),
        (Kind::Explosion, TileSize::Medium | TileSize::Large) => {
            (387 + u16::from(thing.heading), false)
        }
        (Kind::Hero, TileSize::Large) => (495, heading >= 4),
        _ => return None,
    };
    Some(Appearance::of(Tile(tile)).mirrored_if(is_mirrored))
}
