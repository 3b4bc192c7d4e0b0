//! What passes over a square: a disaster, a vehicle or a creature.

use glam::IVec2;

use super::map::{Kind, Map, Spot, Square, Terrain, Thing};
use super::stamp::{Ink, Look, Stamps};
use super::{monster, rules};
use crate::formats::sc2k::shape::{Tile, TileSize};

const FIRST_THING: u8 = 201;
const FIRST_BUILDING: Tile = Tile(112);

pub(super) fn stamp(stamps: &mut Stamps, map: &Map, spot: Spot) {
    let square = map.at(spot);
    if square.overlay < FIRST_THING {
        return;
    }
    let level = if square.is_wet {
        square.water
    } else {
        square.land
    };
    let middle = stamps.place_of(spot) + IVec2::X * 4 * stamps.size.unit();
    let mut site = Site {
        base: middle + stamps.rise(level),
        stamps,
        spot,
        square,
        level,
        middle,
    };
    match map.things.get(usize::from(square.overlay - FIRST_THING)) {
        Some(thing) if thing.kind == Kind::Train => site.train(thing),
        Some(thing) if thing.spot == spot => site.thing(thing),
        Some(_) => {}
        None => site.disaster(),
    }
}

struct Site<'a> {
    stamps: &'a mut Stamps,
    spot: Spot,
    square: &'a Square,
    /// That of its surface, whatever its terrain says.
    level: u8,
    /// The square's front corner at level 0, and on its surface.
    middle: IVec2,
    base: IVec2,
}

impl Site<'_> {
    fn disaster(&mut self) {
        let (first, pictures) = match (self.square.overlay, self.square.is_wet) {
            (251, _) => (496, 1),
            (252, _) => (492, 1),
            (253 | 254, false) => (493, 2),
            (255, false) => (396, 4),
            _ => return,
        };
        for look in Look::of(Tile(first)).picks(pictures, self.spot) {
            self.stamps.centre(look, self.base);
        }
    }

    fn thing(&mut self, thing: &Thing) {
        match thing.kind {
            Kind::Police => self.marker(Tile(382)),
            Kind::FireBrigade => self.marker(Tile(383)),
            Kind::Army => self.marker(Tile(384)),
            Kind::Monster => monster::stamp(self.stamps, thing, self.level, self.square.tile()),
            Kind::Tornado => {
                for look in Look::of(Tile(497)).picks(3, self.spot) {
                    let width = self.stamps.measure(look.tile).x;
                    self.stamps.stand(look, self.base - IVec2::X * width);
                }
            }
            _ => self.craft(thing),
        }
    }

    fn marker(&mut self, tile: Tile) {
        let foot = self.middle + self.stamps.rise(self.square.land);
        self.stamps.centre(Look::of(tile), foot);
    }

    fn craft(&mut self, thing: &Thing) {
        let Some(look) = look_of_craft(thing, self.stamps.size) else {
            return;
        };
        let (unit, [p, q]) = (self.stamps.size.unit(), thing.fine.map(i32::from));
        let below = self.base + IVec2::new((p - q) / (4 / unit), (p + q) / (8 / unit));
        let flies = matches!(thing.kind, Kind::Aeroplane | Kind::Helicopter | Kind::Hero);
        if flies && self.square.tile() < FIRST_BUILDING {
            let foot = below - IVec2::Y * 4 * unit;
            self.stamps.centre(look.in_ink(Ink::Shadow), foot);
        }
        let altitude = 2 * unit * i32::from(thing.height);
        self.stamps.centre(look, below - IVec2::Y * altitude);
    }

    /// A train is drawn on every square that names it, in the shape of the rails there.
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
            _ if self.stamps.size != TileSize::Large => return,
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
        let foot = self.middle + self.stamps.rise(level) + IVec2::from(shift);
        self.stamps
            .centre(Look::of(Tile(tile)).mirrored_if(is_mirrored), foot);
    }
}

/// `None` for what is not drawn in this size.
fn look_of_craft(thing: &Thing, size: TileSize) -> Option<Look> {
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
        // The lake monster has eaten it.
        (Kind::SailingBoat, TileSize::Large) => (379, false),
        (Kind::Explosion, TileSize::Medium | TileSize::Large) => {
            (387 + u16::from(thing.heading), false)
        }
        (Kind::Hero, TileSize::Large) => (495, heading >= 4),
        _ => return None,
    };
    Some(Look::of(Tile(tile)).mirrored_if(is_mirrored))
}
