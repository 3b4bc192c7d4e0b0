//! The rules of the game. Nothing here knows of a window or a GPU.

use std::time::Duration;

use retrocel::glam::{Affine2, IVec2, UVec2, Vec2};
use retrocel::{ActorIndex, DrawList, Edit, EventKind, Field, Game, Image, Palette, Part, Player};

use crate::Outcome;
use crate::duelist::{Act, Duelist, Stats};
use crate::mage::Mage;

pub const SCREEN: UVec2 = UVec2::new(640, 400);
pub const FLOOR: i32 = 378;

static KNIGHT: Stats = Stats {
    animations: [1, 2, 3],
    strike: 3..6,
    pixels_per_second: 90.0,
    hearts: 4,
};
static GOLEM: Stats = Stats {
    animations: [1, 1, 2],
    strike: 4..7,
    pixels_per_second: 36.0,
    hearts: 8,
};
/// How near the golem comes before it smashes.
const GOLEM_REACH: f32 = 52.0;
const CAT: ActorIndex = ActorIndex(5);
const CAT_DEPTH: i32 = 30;

/// The keys that are down.
#[derive(Clone, Copy, Default)]
pub struct Controls {
    pub left: bool,
    pub right: bool,
    pub attack: bool,
    pub spell: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub cuts: u32,
    pub burns: u32,
    pub wounds: u32,
    pub cat_has_crossed: bool,
}

/// Players share their assets, so a clone of the whole scene is a cheap save state.
#[derive(Clone)]
pub struct Scene {
    pub room: Player,
    pub knight: Duelist,
    pub golem: Duelist,
    pub mage: Mage,
    pub tally: Tally,
    hearts: Hearts,
}

impl Scene {
    pub fn new(game: &Game) -> Outcome<Self> {
        Ok(Self {
            room: Player::new(&game.load("alfred/room")?),
            knight: Duelist::new(&game.load("castlevania/knight")?, &KNIGHT, 150.0)?,
            golem: Duelist::new(&game.load("castlevania/golem")?, &GOLEM, 540.0)?,
            mage: Mage::new(game)?,
            tally: Tally::default(),
            hearts: Hearts::new()?,
        })
    }

    /// Every actor is given the same time, and turns it into ticks at its own game's rate.
    pub fn elapse(&mut self, elapsed: Duration, controls: Controls) -> Outcome {
        let golem_stood = self.golem.hearts > 0;
        self.command(controls)?;
        self.knight.elapse(elapsed)?;
        self.golem.elapse(elapsed)?;
        self.tally.cuts += u32::from(self.knight.strike(&mut self.golem));
        self.tally.wounds += u32::from(self.golem.strike(&mut self.knight));
        if self.mage.elapse(elapsed, controls.spell, &self.golem)? {
            self.golem.hurt();
            self.tally.burns += 1;
        }

        if golem_stood && self.golem.hearts == 0 {
            // The coast is clear. Alfred Pelrock wakes a hidden sprite by giving it a depth.
            self.room.edit(Edit::new(Field::Z, CAT_DEPTH).of(CAT))?;
        }
        self.room.elapse_with(elapsed, |event| {
            self.tally.cat_has_crossed |= (event.actor, event.kind) == (CAT, EventKind::Hidden);
        });
        Ok(())
    }

    fn command(&mut self, controls: Controls) -> retrocel::Result<()> {
        let heading = f32::from(controls.right) - f32::from(controls.left);
        let act = match (controls.attack, heading != 0.0) {
            (true, _) => Act::Attack,
            (false, true) => Act::Walk,
            (false, false) => Act::Stand,
        };
        self.knight.command(act, heading)?;

        let gap = self.knight.x - self.golem.x;
        let act = match gap.abs() < GOLEM_REACH {
            true => Act::Attack,
            false => Act::Walk,
        };
        self.golem.command(act, gap)
    }

    pub fn draw(&self, list: &mut DrawList, hitboxes: bool) {
        self.room.draw(list);
        self.mage.draw(list);
        for duelist in [&self.golem, &self.knight] {
            if duelist.shows() {
                duelist.player.draw(list);
                if hitboxes {
                    duelist.player.draw_hitboxes(list);
                }
            }
        }
        self.mage.draw_fire(list);
        self.hearts.draw(list, &self.knight, 8, 18);
        self.hearts
            .draw(list, &self.golem, SCREEN.x as i32 - 22, -18);
    }
}

/// The host's own art, which goes into the same list.
#[derive(Clone)]
struct Hearts {
    image: Image,
    full: Palette,
    lost: Palette,
}

impl Hearts {
    fn new() -> retrocel::Result<Self> {
        #[rustfmt::skip]
        const INDICES: [u8; 42] = [
            0, 1, 1, 0, 1, 1, 0,
            1, 2, 1, 1, 1, 1, 1,
            1, 1, 1, 1, 1, 1, 1,
            0, 1, 1, 1, 1, 1, 0,
            0, 0, 1, 1, 1, 0, 0,
            0, 0, 0, 1, 0, 0, 0,
        ];
        Ok(Self {
            image: Image::new(7, 6, &INDICES, Some(0))?,
            full: Palette::new([[0; 4], [224, 40, 56, 255], [255; 4]]),
            lost: Palette::new([[0, 0, 0, 128]; 3]),
        })
    }

    fn draw(&self, list: &mut DrawList, duelist: &Duelist, first_x: i32, spacing: i32) {
        for heart in 0..duelist.stats.hearts {
            let palette = match heart < duelist.hearts {
                true => &self.full,
                false => &self.lost,
            };
            let doubled = Affine2::from_scale(Vec2::splat(2.0));
            let corner = IVec2::new(first_x + heart as i32 * spacing, 8);
            let part = Part::new(&self.image, palette).transformed(doubled);
            list.push(part.translated(corner));
        }
    }
}
