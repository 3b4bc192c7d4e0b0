//! The fighters: a knight and a golem in Castlevania's formats, and an imp drawn in Aseprite.

use std::ops::Range;
use std::time::Duration;

use retrocel::glam::{Affine2, Vec2};
use retrocel::{AnimationIndex, Asset, EventKind, Opacity, Player, Rect};
use retrocel::{Repeat, Result, Speed, Tint};
use serde::{Deserialize, Serialize};

use crate::scene::FLOOR;

/// The number of a combo's last attack, which is the largest and takes two hearts.
pub const FINISHER: u8 = 3;

/// A kind of fighter: its asset, and the rules that come from the game's code, not its files.
pub struct FighterKind {
    pub asset: Asset,
    /// The animations for standing, walking and attacking.
    pub animations: [AnimationIndex; 3],
    /// The steps of the attack animation that deal damage.
    pub strike_steps: Range<u32>,
    /// The walking speed, in pixels per second.
    pub walk_speed: f32,
    /// The speed of the lunge while an attack can deal damage, in pixels per second.
    pub strike_speed: f32,
    /// The distance from its target at which the fighter attacks, in pixels.
    pub reach: f32,
    /// The height above the floor, in pixels.
    pub altitude: i32,
    pub hearts: u8,
}

/// The part of a fighter's state that its `Player` does not hold.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct FighterState {
    /// An index into `Assets::kinds`.
    pub kind: usize,
    pub x: f32,
    pub wounds: u8,
    /// The number of the current attack in its combo, from 1, or 0 when not attacking.
    pub combo: u8,
    /// Whether the attack is in the steps that deal damage, and has not landed yet.
    is_armed: bool,
    /// Seconds since the fighter was last hit.
    since_hit: Option<f32>,
}

#[derive(Clone)]
pub struct Fighter {
    pub player: Player,
    pub state: FighterState,
}

impl Fighter {
    pub fn new(kinds: &[FighterKind], kind: usize, x: f32) -> Self {
        let (player, mut state) = (Player::new(&kinds[kind].asset), FighterState::default());
        (state.kind, state.x) = (kind, x);
        Self { player, state }
    }

    /// Walks left if `heading` is negative and right if it is positive, or stands if it is zero.
    /// Does nothing during an attack.
    pub fn walk(&mut self, kind: &FighterKind, heading: f32) -> Result<()> {
        let wanted = kind.animations[usize::from(heading != 0.0)];
        if self.state.combo == 0 && heading != 0.0 {
            self.player.set_mirrored(heading < 0.0);
        }
        match self.state.combo > 0 || self.player.animation() == Some(wanted) {
            true => Ok(()),
            false => self.player.play(wanted),
        }
    }

    /// Attacks now, or straight after the attack that is under way, and then stands.
    pub fn attack(&mut self, kind: &FighterKind) -> Result<()> {
        let [stand, _, attack] = kind.animations;
        self.player.clear_queue();
        match self.state.combo {
            0 => self.player.play(attack)?,
            1..FINISHER => self.player.queue(attack, Repeat::Once)?,
            _ => {}
        }
        self.state.combo = self.state.combo.max(1);
        self.player.queue(stand, Repeat::Loop)
    }

    /// Advances the animation, then moves the fighter and applies its visual effects.
    pub fn elapse(&mut self, kind: &FighterKind, elapsed: Duration) {
        let (player, state, [stand, walk, _]) =
            (&mut self.player, &mut self.state, kind.animations);
        player.elapse_with(elapsed, |event| match event.kind {
            EventKind::Started(next) if next == stand => state.combo = 0,
            EventKind::Started(_) => state.combo += 1,
            EventKind::FrameChanged(step) if step.0 == kind.strike_steps.start => {
                state.is_armed = true
            }
            EventKind::FrameChanged(step) if step.0 == kind.strike_steps.end => {
                state.is_armed = false
            }
            _ => {}
        });
        state.is_armed &= state.combo > 0;
        let speed = match player.animation() == Some(walk) {
            true => kind.walk_speed,
            false => kind.strike_speed * f32::from(state.is_armed),
        };
        state.x += elapsed.as_secs_f32() * if player.is_mirrored() { -speed } else { speed };
        player.set_position([state.x as i32, FLOOR - kind.altitude]);

        // Each attack of a combo is faster and larger than the one before.
        let earlier_attacks = f32::from(state.combo.max(1) - 1);
        player.set_speed(Speed::new(1.4 + f64::from(earlier_attacks) / 2.0));
        player.set_transform(Affine2::from_scale(Vec2::splat(
            1.0 + earlier_attacks / 4.0,
        )));

        // A hit flashes white, and a dead fighter freezes and fades out.
        if let Some(seconds) = &mut state.since_hit {
            *seconds += elapsed.as_secs_f32();
            player.set_tint(Tint::new([255; 3], (256.0 - *seconds * 1000.0) as u16));
            if state.wounds >= kind.hearts {
                player.set_speed(Speed::PAUSED);
                player.set_opacity(Opacity::from_256ths((256.0 - *seconds * 320.0) as u16));
            }
        }
    }

    pub fn is_alive(&self, kinds: &[FighterKind]) -> bool {
        self.state.wounds < kinds[self.state.kind].hearts
    }

    /// Returns the hitboxes that deal damage, or those that take it.
    ///
    /// A skeleton's file says what each hitbox is for. For a plain sprite, the first is the body
    /// and the last is the attack.
    fn hitboxes(&self, deals_damage: bool) -> impl Iterator<Item = Rect> {
        let last = self.player.hitboxes().count().saturating_sub(1);
        let wanted = if deals_damage { last } else { 0 };
        (self.player.hitboxes().enumerate())
            .filter(move |(at, it)| {
                it.deals_damage()
                    .map_or(*at == wanted, |it| it == deals_damage)
            })
            .map(|(_, hitbox)| hitbox.rect())
    }

    /// Hurts `other` and knocks it back, if this fighter's attack touches its body.
    pub fn strike(&mut self, other: &mut Self) {
        let touches = |attack: Rect| other.hitboxes(false).any(|body| body.overlaps(attack));
        if self.state.is_armed && self.hitboxes(true).any(touches) {
            self.state.is_armed = false;
            other.state.x += 8_f32.copysign(other.state.x - self.state.x);
            other.hurt(1 + self.state.combo / FINISHER);
        }
    }

    pub fn hurt(&mut self, hearts: u8) {
        self.state.wounds += hearts;
        (self.state.since_hit, self.state.is_armed) = (Some(0.0), false);
    }
}
