//! The rules of the game. Nothing here knows of a window or a GPU.

use std::time::Duration;

use retrocel::glam::{Affine2, UVec2, Vec2};
use retrocel::{ActorIndex, AttachmentKind, DrawList, Edit, Field, Opacity, Player, Repeat};
use serde::{Deserialize, Serialize};

use crate::Outcome;
use crate::cast::{Cast, GOLEM, IMP, KNIGHT};
use crate::fighter::{FINISHER, Fighter, Stats};

pub const SCREEN: UVec2 = UVec2::new(640, 400);
pub const FLOOR: i32 = 378;
const CAT: ActorIndex = ActorIndex(5);
const FOES: u32 = 20;
const BETWEEN_FOES: Duration = Duration::from_millis(2500);
/// The mage's animations: standing with his hand out, and casting.
const HOLD: u32 = 5;
const SPELL: u32 = 4;

/// `attack` and `spell` are presses, and last for one frame.
#[derive(Clone, Copy, Default)]
pub struct Controls {
    pub heading: f32,
    pub attack: bool,
    pub spell: bool,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Progress {
    pub time: Duration,
    pub arrivals: u32,
    /// A finisher lights the mage's flame, and his spell spends it.
    pub has_flame: bool,
    pub is_won: bool,
}

/// Players share their assets, so a clone of the whole scene is cheap enough for every frame.
#[derive(Clone)]
pub struct Scene {
    pub progress: Progress,
    pub room: Player,
    mage: Player,
    /// The knight comes first.
    pub fighters: Vec<Fighter>,
}

type Saved = (Progress, [Vec<u8>; 2], Vec<(Stats, Vec<u8>)>);

impl Scene {
    pub fn new(cast: &Cast) -> Outcome<Self> {
        let mut mage = Player::new(&cast.mage);
        mage.play(HOLD)?;
        mage.set_position([70, FLOOR - 14]);
        Ok(Self {
            progress: Progress::default(),
            room: Player::new(&cast.room),
            mage,
            fighters: vec![Fighter::new(&cast.kinds, KNIGHT, 320.0)],
        })
    }

    pub fn save(&self) -> Outcome<Vec<u8>> {
        let fighters = (self.fighters.iter()).map(|it| (it.stats, it.player.to_bytes()));
        let others = [self.room.to_bytes(), self.mage.to_bytes()];
        Ok(serde_json::to_vec::<Saved>(&(
            self.progress,
            others,
            fighters.collect(),
        ))?)
    }

    pub fn load(cast: &Cast, file: &[u8]) -> Outcome<Self> {
        let (progress, [room, mage], fighters): Saved = serde_json::from_slice(file)?;
        let fighter = |(stats, bytes): (Stats, Vec<u8>)| {
            let kind = cast.kinds.get(stats.kind).ok_or("a fighter is unknown")?;
            let player = Player::from_bytes(&kind.asset, &bytes)?;
            Ok(Fighter { player, stats })
        };
        Ok(Self {
            progress,
            room: Player::from_bytes(&cast.room, &room)?,
            mage: Player::from_bytes(&cast.mage, &mage)?,
            fighters: fighters.into_iter().map(fighter).collect::<Outcome<_>>()?,
        })
    }

    /// Every actor is given the same time, and turns it into ticks at its own game's rate.
    pub fn elapse(&mut self, cast: &Cast, elapsed: Duration, controls: Controls) -> Outcome {
        let (kinds, progress) = (&cast.kinds, &mut self.progress);
        progress.time += elapsed;
        if progress.arrivals < FOES && progress.time > BETWEEN_FOES * progress.arrivals {
            progress.arrivals += 1;
            let kind = if progress.arrivals % 5 == 0 {
                GOLEM
            } else {
                IMP
            };
            let x = [-20.0, 660.0][(progress.arrivals * 3 / 2 % 2) as usize];
            self.fighters.push(Fighter::new(kinds, kind, x));
        }
        let (knight, foes) = self
            .fighters
            .split_first_mut()
            .ok_or("the knight is missing")?;
        let is_standing = knight.is_alive(kinds);
        if is_standing {
            knight.walk(&kinds[KNIGHT], controls.heading)?;
            if controls.attack {
                knight.attack(&kinds[KNIGHT])?;
            }
        }
        knight.stats.x = knight.stats.x.clamp(100.0, 600.0);
        progress.has_flame |= knight.stats.combo == FINISHER;
        if controls.spell && progress.has_flame && self.mage.queued().len() == 0 {
            self.mage.play(SPELL)?;
            self.mage.queue(HOLD, Repeat::Loop)?;
        }
        // The spell gathers in a waiting loop, and goes off when that is released.
        let burns = self.mage.is_waiting() && self.mage.tick().0 > 60;
        if burns {
            self.mage.release();
            progress.has_flame = false;
        }
        for foe in foes
            .iter_mut()
            .filter(|foe| is_standing && foe.is_alive(kinds))
        {
            let (kind, gap) = (&kinds[foe.stats.kind], knight.stats.x - foe.stats.x);
            foe.walk(kind, gap)?;
            if gap.abs() < kind.reach && foe.stats.combo == 0 {
                foe.attack(kind)?;
            }
            foe.strike(knight);
            knight.strike(foe);
            if burns {
                foe.hurt(2);
            }
        }
        if progress.arrivals == FOES && foes.is_empty() && !progress.is_won {
            // The coast is clear. Alfred Pelrock wakes a hidden sprite by giving it a depth.
            self.room.edit(Edit::new(Field::Z, 30).of(CAT))?;
            progress.is_won = true;
        }
        for fighter in &mut self.fighters {
            fighter.elapse(&kinds[fighter.stats.kind], elapsed);
        }
        (self.fighters).retain(|it| it.stats.kind == KNIGHT || it.player.opacity().in_256ths() > 0);
        self.room.elapse(elapsed);
        self.mage.elapse(elapsed);
        Ok(())
    }

    pub fn draw(&self, cast: &Cast, list: &mut DrawList) {
        self.room.draw(list);
        self.mage.draw(list);
        let hand = (self.mage.attachments()).find(|it| it.kind == AttachmentKind::Weapon(2));
        if let Some(hand) = hand.filter(|_| self.progress.has_flame) {
            let mut flame = Player::new(&cast.flame);
            flame.elapse(self.progress.time);
            let view = flame.natural_view();
            let foot = view.max().as_vec2() - view.size().as_vec2() * Vec2::new(0.5, 0.2);
            let halved = Affine2::from_scale(Vec2::splat(0.5)) * Affine2::from_translation(-foot);
            flame.set_transform(hand.transform * halved);
            flame.draw(list);
        }
        self.fighters
            .iter()
            .rev()
            .for_each(|it| it.player.draw(list));
        let (mut heart, hearts) = (Player::new(&cast.heart), cast.kinds[KNIGHT].hearts);
        heart.set_transform(Affine2::from_scale(Vec2::splat(2.0)));
        for place in 0..hearts {
            let is_lost = hearts - place <= self.fighters[0].stats.wounds;
            heart.set_opacity(Opacity::from_256ths(if is_lost { 64 } else { 256 }));
            heart.set_position([8 + 18 * i32::from(place), 8]);
            heart.draw(list);
        }
    }
}
