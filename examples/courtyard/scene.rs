//! The rules of the game. This module uses no window and no GPU.

use std::time::Duration;

use retrocel::glam::{Affine2, UVec2, Vec2};
use retrocel::{ActorIndex, AttachmentKind, DrawList, Edit, Field, Opacity, Player, Repeat};
use serde::{Deserialize, Serialize};

use crate::AppResult;
use crate::assets::{Assets, GOLEM, IMP, KNIGHT};
use crate::fighter::{FINISHER, Fighter, FighterState};

pub const SCREEN: UVec2 = UVec2::new(640, 400);
pub const FLOOR: i32 = 378;
const CAT: ActorIndex = ActorIndex(5);
const FOE_COUNT: u32 = 20;
const FOE_INTERVAL: Duration = Duration::from_millis(2500);
/// The animation in which the mage stands with his hand out.
const MAGE_IDLE: u32 = 5;
/// The animation in which the mage casts his spell.
const MAGE_SPELL: u32 = 4;

/// The input for one display frame. `attack` and `spell` are set only when their key goes down.
#[derive(Clone, Copy, Default)]
pub struct Controls {
    pub heading: f32,
    pub attack: bool,
    pub spell: bool,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Progress {
    pub time: Duration,
    /// How many foes have entered so far.
    pub arrivals: u32,
    /// Whether the mage's flame is lit. A combo's last attack lights it, and his spell spends it.
    pub has_flame: bool,
    pub is_won: bool,
}

/// The whole state of the game. Players share their assets, so a scene is cheap enough to clone in
/// every display frame.
#[derive(Clone)]
pub struct Scene {
    pub progress: Progress,
    pub room: Player,
    mage: Player,
    /// The knight, followed by his foes.
    pub fighters: Vec<Fighter>,
}

/// A save file: the progress, the players of the room and the mage, and each fighter.
type SaveFile = (Progress, [Vec<u8>; 2], Vec<(FighterState, Vec<u8>)>);

impl Scene {
    pub fn new(assets: &Assets) -> AppResult<Self> {
        let mut mage = Player::new(&assets.mage);
        mage.play(MAGE_IDLE)?;
        mage.set_position([70, FLOOR - 14]);
        Ok(Self {
            progress: Progress::default(),
            room: Player::new(&assets.room),
            mage,
            fighters: vec![Fighter::new(&assets.kinds, KNIGHT, 320.0)],
        })
    }

    pub fn save(&self) -> AppResult<Vec<u8>> {
        let fighters = (self.fighters.iter()).map(|it| (it.state, it.player.to_bytes()));
        let others = [self.room.to_bytes(), self.mage.to_bytes()];
        Ok(serde_json::to_vec::<SaveFile>(&(
            self.progress,
            others,
            fighters.collect(),
        ))?)
    }

    pub fn load(assets: &Assets, file: &[u8]) -> AppResult<Self> {
        let (progress, [room, mage], fighters): SaveFile = serde_json::from_slice(file)?;
        let fighter = |(state, bytes): (FighterState, Vec<u8>)| {
            let kind = assets.kinds.get(state.kind).ok_or("a fighter is unknown")?;
            let player = Player::from_bytes(&kind.asset, &bytes)?;
            Ok(Fighter { player, state })
        };
        Ok(Self {
            progress,
            room: Player::from_bytes(&assets.room, &room)?,
            mage: Player::from_bytes(&assets.mage, &mage)?,
            fighters: fighters
                .into_iter()
                .map(fighter)
                .collect::<AppResult<_>>()?,
        })
    }

    /// Advances the game. Every player is given the same time, and turns it into ticks at its own
    /// game's rate.
    pub fn elapse(&mut self, assets: &Assets, elapsed: Duration, controls: Controls) -> AppResult {
        let (kinds, progress) = (&assets.kinds, &mut self.progress);
        progress.time += elapsed;
        if progress.arrivals < FOE_COUNT && progress.time > FOE_INTERVAL * progress.arrivals {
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
        let is_knight_alive = knight.is_alive(kinds);
        if is_knight_alive {
            knight.walk(&kinds[KNIGHT], controls.heading)?;
            if controls.attack {
                knight.attack(&kinds[KNIGHT])?;
            }
        }
        knight.state.x = knight.state.x.clamp(100.0, 600.0);
        progress.has_flame |= knight.state.combo == FINISHER;
        if controls.spell && progress.has_flame && self.mage.queued().len() == 0 {
            self.mage.play(MAGE_SPELL)?;
            self.mage.queue(MAGE_IDLE, Repeat::Loop)?;
        }
        // The spell charges in a waiting loop, and takes effect when the loop is released.
        let burns = self.mage.is_waiting() && self.mage.tick().0 > 60;
        if burns {
            self.mage.release();
            progress.has_flame = false;
        }
        for foe in foes
            .iter_mut()
            .filter(|foe| is_knight_alive && foe.is_alive(kinds))
        {
            let (kind, gap) = (&kinds[foe.state.kind], knight.state.x - foe.state.x);
            foe.walk(kind, gap)?;
            if gap.abs() < kind.reach && foe.state.combo == 0 {
                foe.attack(kind)?;
            }
            foe.strike(knight);
            knight.strike(foe);
            if burns {
                foe.hurt(2);
            }
        }
        if progress.arrivals == FOE_COUNT && foes.is_empty() && !progress.is_won {
            // The cat comes out. Alfred Pelrock shows a hidden sprite by giving it a depth.
            self.room.edit(Edit::new(Field::Z, 30).of(CAT))?;
            progress.is_won = true;
        }
        for fighter in &mut self.fighters {
            fighter.elapse(&kinds[fighter.state.kind], elapsed);
        }
        (self.fighters).retain(|it| it.state.kind == KNIGHT || it.player.opacity().in_256ths() > 0);
        self.room.elapse(elapsed);
        self.mage.elapse(elapsed);
        Ok(())
    }

    pub fn draw(&self, assets: &Assets, list: &mut DrawList) {
        self.room.draw(list);
        self.mage.draw(list);
        let hand = (self.mage.attachments()).find(|it| it.kind == AttachmentKind::Weapon(2));
        if let Some(hand) = hand.filter(|_| self.progress.has_flame) {
            let mut flame = Player::new(&assets.flame);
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
        let (mut heart, hearts) = (Player::new(&assets.heart), assets.kinds[KNIGHT].hearts);
        heart.set_transform(Affine2::from_scale(Vec2::splat(2.0)));
        for place in 0..hearts {
            let is_lost = hearts - place <= self.fighters[0].state.wounds;
            heart.set_opacity(Opacity::from_256ths(if is_lost { 64 } else { 256 }));
            heart.set_position([8 + 18 * i32::from(place), 8]);
            heart.draw(list);
        }
    }
}
