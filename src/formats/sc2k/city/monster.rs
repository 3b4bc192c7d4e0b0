//! Lays out the monster: a body, a beam and four legs of three parts each. Offsets are in pixels of
//! the large size.

use glam::IVec2;

use super::blit::{Appearance, BlitList, PaintMode};
use super::map::{Coord, Thing};
use crate::formats::sc2k::shape::{Tile, TileSize};

const BEAM: Tile = Tile(385);
const BODY: Tile = Tile(490);
/// The last tile on which the monster casts a shadow. Unlike aircraft, it also shades the first
/// building's tile.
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
    fn parts(&self, pose: u8) -> impl Iterator<Item = (Appearance, IVec2)> {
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
                (Appearance::of(tile).mirrored_if(is_mirrored), places[part])
            })
        })
    }
}

pub(super) fn add_blits(blits: &mut BlitList, monster: &Thing, level: u8, over: Tile) {
    let [rear_pose, front_pose] = monster.extra;
    let mut parts: Vec<_> = REAR.parts(rear_pose).collect();
    parts.extend((rear_pose >= 0x80).then_some((Appearance::of(BEAM), IVec2::new(46, 92))));
    for (is_mirrored, left) in [(false, 0), (true, 60)] {
        let body = Appearance::of(BODY).mirrored_if(is_mirrored);
        let animated = body.animated(1 + front_pose / 0x80, monster.coord);
        parts.extend(animated.map(|appearance| (appearance, IVec2::new(left, 0))));
    }
    parts.extend(FRONT.parts(front_pose));

    let [a, b, level, height] =
        [monster.coord.a, monster.coord.b, level, monster.height].map(i32::from);
    let origin = IVec2::new(16 * (a - b) - 48, 8 * (a + b) - 12 * (level + height) - 110);
    let unit = blits.size.unit();
    for (appearance, place) in parts {
        let mut corner =
            blits.ground_position(Coord { a: 0, b: 0 }) + (origin + place) / (4 / unit);
        corner.x -= i32::from(appearance.is_mirrored && blits.size == TileSize::Medium);
        if over <= LAST_SHADED {
            blits.add_by_top_left(
                appearance.with_mode(PaintMode::Shadow),
                corner + IVec2::Y * 2 * unit * height,
            );
        }
        blits.add_by_top_left(appearance, corner);
    }
}
