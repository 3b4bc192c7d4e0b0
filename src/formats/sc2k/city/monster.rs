//! The monster: a body, a beam and four legs of three parts, laid out in large pixels.

use glam::IVec2;

use super::map::{Spot, Thing};
use super::stamp::{Ink, Look, Stamps};
use crate::formats::sc2k::shape::{Tile, TileSize};

const BEAM: Tile = Tile(385);
const BODY: Tile = Tile(490);
/// Unlike craft, it casts a shadow on the first of the buildings too.
const LAST_SHADED: Tile = Tile(112);

/// A left leg and its mirror image. Each part has two pictures, chosen by a bit of the pose.
struct Legs {
    first: u16,
    hips: [[i32; 2]; 2],
    thighs: [[i32; 2]; 2],
    shins: [[i32; 2]; 2],
    is_painted_foot_first: bool,
}

const REAR: Legs = Legs {
    first: 478,
    hips: [[-20, 35], [82, 35]],
    thighs: [[-15, 6], [-3, 52]],
    shins: [[-24, 43], [14, 33]],
    is_painted_foot_first: true,
};
const FRONT: Legs = Legs {
    first: 484,
    hips: [[-20, 60], [80, 60]],
    thighs: [[-15, 6], [2, 32]],
    shins: [[-20, 49], [18, 46]],
    is_painted_foot_first: false,
};

impl Legs {
    fn parts(&self, pose: u8) -> impl Iterator<Item = (Look, IVec2)> {
        [false, true].into_iter().flat_map(move |is_mirrored| {
            let side = usize::from(is_mirrored);
            let bits = [0, 1, 2].map(|bit| usize::from(pose >> (3 * side + bit) & 1));
            let facing = IVec2::new(if is_mirrored { -1 } else { 1 }, 1);
            let hip = IVec2::from(self.hips[side]);
            let knee = hip + facing * IVec2::from(self.thighs[bits[0]]);
            let places = [hip, knee, knee + facing * IVec2::from(self.shins[bits[1]])];
            let order = if self.is_painted_foot_first {
                [2, 1, 0]
            } else {
                [0, 1, 2]
            };
            order.map(|part: usize| {
                let tile = Tile(self.first + (2 * part + bits[part]) as u16);
                (Look::of(tile).mirrored_if(is_mirrored), places[part])
            })
        })
    }
}

pub(super) fn stamp(stamps: &mut Stamps, monster: &Thing, level: u8, over: Tile) {
    let [rear_pose, front_pose] = monster.extra;
    let mut parts: Vec<_> = REAR.parts(rear_pose).collect();
    parts.extend((rear_pose >= 0x80).then_some((Look::of(BEAM), IVec2::new(46, 92))));
    for (is_mirrored, left) in [(false, 0), (true, 60)] {
        let body = Look::of(BODY).mirrored_if(is_mirrored);
        let picks = body.picks(1 + front_pose / 0x80, monster.spot);
        parts.extend(picks.map(|look| (look, IVec2::new(left, 0))));
    }
    parts.extend(FRONT.parts(front_pose));

    let [a, b, level, height] =
        [monster.spot.a, monster.spot.b, level, monster.height].map(i32::from);
    let origin = IVec2::new(16 * (a - b) - 48, 8 * (a + b) - 12 * (level + height) - 110);
    let unit = stamps.size.unit();
    for (look, place) in parts {
        let mut corner = stamps.place_of(Spot { a: 0, b: 0 }) + (origin + place) / (4 / unit);
        corner.x -= i32::from(look.is_mirrored && stamps.size == TileSize::Medium);
        if over <= LAST_SHADED {
            stamps.hang(
                look.in_ink(Ink::Shadow),
                corner + IVec2::Y * 2 * unit * height,
            );
        }
        stamps.hang(look, corner);
    }
}
