//! Whoever fights: the knight and the golem of Castlevania's formats, and an imp drawn in Aseprite.

use std::ops::Range;
use std::time::Duration;

use retrocel::glam::{Affine2, Vec2};
use retrocel::{AnimationIndex, Asset, EventKind, Opacity, Player, Rect};
use retrocel::{Repeat, Result, Speed, Tint};
use serde::{Deserialize, Serialize};

use crate::scene::FLOOR;

/// The third cut of a chain is the largest, and takes two hearts.
pub const FINISHER: u8 = 3;

/// What the game's code, rather than its files, knows about a kind of fighter.
pub struct Kind {
    pub asset: Asset,
    /// Standing, walking and attacking.
    pub animations: [AnimationIndex; 3],
    /// The steps of its attack that hurt.
    pub strike: Range<u32>,
    /// Pixels a second, when it walks and when it strikes.
    pub speeds: [f32; 2],
    pub reach: f32,
    pub altitude: i32,
    pub hearts: u8,
}

/// All of a fighter that its player does not hold.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Stats {
    pub kind: usize,
    pub x: f32,
    pub wounds: u8,
    /// Which attack of a chain it is in, from 1.
    pub combo: u8,
    /// Its attack is in the steps that hurt, and has not landed yet.
    is_armed: bool,
    /// Seconds since it was last hit.
    since_hit: Option<f32>,
}

#[derive(Clone)]
pub struct Fighter {
    pub player: Player,
    pub stats: Stats,
}

impl Fighter {
    pub fn new(kinds: &[Kind], kind: usize, x: f32) -> Self {
        let (player, mut stats) = (Player::new(&kinds[kind].asset), Stats::default());
        (stats.kind, stats.x) = (kind, x);
        Self { player, stats }
    }

    /// Walks towards the sign of `heading`, or stands, unless an attack is under way.
    pub fn walk(&mut self, kind: &Kind, heading: f32) -> Result<()> {
        let wanted = kind.animations[usize::from(heading != 0.0)];
        if self.stats.combo == 0 && heading != 0.0 {
            self.player.set_mirrored(heading < 0.0);
        }
        match self.stats.combo > 0 || self.player.animation() == Some(wanted) {
            true => Ok(()),
            false => self.player.play(wanted),
        }
    }

    /// Attacks now, or straight after the attack that is under way, and then stands.
    pub fn attack(&mut self, kind: &Kind) -> Result<()> {
        let [stand, _, attack] = kind.animations;
        self.player.clear_queue();
        match self.stats.combo {
            0 => self.player.play(attack)?,
            1..FINISHER => self.player.queue(attack, Repeat::Once)?,
            _ => {}
        }
        self.stats.combo = self.stats.combo.max(1);
        self.player.queue(stand, Repeat::Loop)
    }

    pub fn elapse(&mut self, kind: &Kind, elapsed: Duration) {
        let (player, stats, [stand, walk, _]) =
            (&mut self.player, &mut self.stats, kind.animations);
        player.elapse_with(elapsed, |event| match event.kind {
            EventKind::Started(next) if next == stand => stats.combo = 0,
            EventKind::Started(_) => stats.combo += 1,
            EventKind::FrameChanged(step) if step.0 == kind.strike.start => stats.is_armed = true,
            EventKind::FrameChanged(step) if step.0 == kind.strike.end => stats.is_armed = false,
            _ => {}
        });
        stats.is_armed &= stats.combo > 0;
        let speed = match player.animation() == Some(walk) {
            true => kind.speeds[0],
            false => kind.speeds[1] * f32::from(stats.is_armed),
        };
        stats.x += elapsed.as_secs_f32() * if player.is_mirrored() { -speed } else { speed };
        player.set_position([stats.x as i32, FLOOR - kind.altitude]);

        // Each attack of a chain is faster and larger than the one before.
        let link = f32::from(stats.combo.max(1) - 1);
        player.set_speed(Speed::new(1.4 + f64::from(link) / 2.0));
        player.set_transform(Affine2::from_scale(Vec2::splat(1.0 + link / 4.0)));
        if let Some(seconds) = &mut stats.since_hit {
            *seconds += elapsed.as_secs_f32();
            player.set_tint(Tint::new([255; 3], (256.0 - *seconds * 1000.0) as u16));
            if stats.wounds >= kind.hearts {
                player.set_speed(Speed::PAUSED);
                player.set_opacity(Opacity::from_256ths((256.0 - *seconds * 320.0) as u16));
            }
        }
    }

    pub fn is_alive(&self, kinds: &[Kind]) -> bool {
        self.stats.wounds < kinds[self.stats.kind].hearts
    }

    /// A skeleton's file says what each box is for. A sprite's first is its body, and its last its blow.
    fn boxes(&self, blows: bool) -> impl Iterator<Item = Rect> {
        let last = self.player.hitboxes().count().saturating_sub(1);
        let wanted = if blows { last } else { 0 };
        (self.player.hitboxes().enumerate())
            .filter(move |(at, it)| it.deals_damage().map_or(*at == wanted, |it| it == blows))
            .map(|(_, hitbox)| hitbox.rect())
    }

    /// Lands its blow if that touches `other`.
    pub fn strike(&mut self, other: &mut Self) {
        let touches = |blow: Rect| other.boxes(false).any(|body| body.overlaps(blow));
        if self.stats.is_armed && self.boxes(true).any(touches) {
            self.stats.is_armed = false;
            other.stats.x += 8_f32.copysign(other.stats.x - self.stats.x);
            other.hurt(1 + self.stats.combo / FINISHER);
        }
    }

    pub fn hurt(&mut self, hearts: u8) {
        self.stats.wounds += hearts;
        (self.stats.since_hit, self.stats.is_armed) = (Some(0.0), false);
    }
}
