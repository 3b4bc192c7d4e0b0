//! A Castlevania actor with a body, a blow and some hearts.

use std::ops::Range;
use std::time::Duration;

use retrocel::{Asset, EventKind, Palette, Player, Rect, Repeat, Result, Speed};

use crate::scene::{FLOOR, SCREEN};

const FLASH: Duration = Duration::from_millis(120);
const KNOCKBACK: f32 = 10.0;
const WALL: f32 = 40.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Act {
    Stand,
    Walk,
    Attack,
}

/// What the game's code, rather than its files, knows about an actor.
pub struct Stats {
    /// For each [`Act`].
    pub animations: [u32; 3],
    /// The steps of its attack that hurt.
    pub strike: Range<u32>,
    pub pixels_per_second: f32,
    pub hearts: u32,
}

#[derive(Clone)]
pub struct Duelist {
    pub player: Player,
    pub stats: &'static Stats,
    pub hearts: u32,
    pub x: f32,
    act: Act,
    /// Its attack is in the steps that hurt, and has not landed yet.
    armed: bool,
    flash_left: Duration,
}

impl Duelist {
    pub fn new(asset: &Asset, stats: &'static Stats, x: f32) -> Result<Self> {
        let whiten = |old: &Palette| Palette::new(old.colors().map(|[.., a]| [255, 255, 255, a]));
        let mut player = Player::new(&asset.with_variant(whiten));
        player.play(stats.animations[Act::Stand as usize])?;
        Ok(Self {
            player,
            stats,
            hearts: stats.hearts,
            x,
            act: Act::Stand,
            armed: false,
            flash_left: Duration::ZERO,
        })
    }

    /// Turns towards the sign of `heading` and starts `act`, unless an attack is under way.
    pub fn command(&mut self, act: Act, heading: f32) -> Result<()> {
        if self.act == Act::Attack || self.hearts == 0 {
            return Ok(());
        }
        if heading != 0.0 {
            self.player.set_mirrored(heading < 0.0);
        }
        self.start(act)
    }

    fn start(&mut self, act: Act) -> Result<()> {
        if std::mem::replace(&mut self.act, act) == act {
            return Ok(());
        }
        self.player.set_repeat(match act {
            Act::Attack => Repeat::Once,
            Act::Stand | Act::Walk => Repeat::Loop,
        });
        self.player.play(self.stats.animations[act as usize])
    }

    pub fn elapse(&mut self, elapsed: Duration) -> Result<()> {
        let (strike, attacking) = (&self.stats.strike, self.act == Act::Attack);
        let mut ended = false;
        self.player.elapse_with(elapsed, |event| match event.kind {
            EventKind::FrameChanged(step) if step.0 == strike.start => self.armed = attacking,
            EventKind::FrameChanged(step) if step.0 == strike.end => self.armed = false,
            EventKind::Ended => ended = true,
            _ => {}
        });
        if ended {
            self.start(Act::Stand)?;
        }

        if self.act == Act::Walk {
            let forward = if self.player.is_mirrored() { -1.0 } else { 1.0 };
            self.x += forward * self.stats.pixels_per_second * elapsed.as_secs_f32();
        }
        self.x = self.x.clamp(WALL, SCREEN.x as f32 - WALL);
        self.player.set_position([self.x as i32, FLOOR]);

        self.flash_left = self.flash_left.saturating_sub(elapsed);
        let white = self.player.asset().variant_count() - 1;
        let flashing = !self.flash_left.is_zero();
        self.player.set_variant(if flashing { white } else { 0 })
    }

    /// A skeleton's file says what each box is for. A plain sprite's first box is its body.
    fn boxes(&self, blows: bool) -> impl Iterator<Item = Rect> {
        let hitboxes = self.player.hitboxes().enumerate();
        hitboxes
            .filter(move |(index, hitbox)| hitbox.deals_damage().unwrap_or(*index > 0) == blows)
            .map(|(_, hitbox)| hitbox.rect())
    }

    pub fn is_touched_by(&self, rect: Rect) -> bool {
        self.hearts > 0 && self.boxes(false).any(|body| body.overlaps(rect))
    }

    /// Lands its blow if that touches `other`, and says whether it did.
    pub fn strike(&mut self, other: &mut Self) -> bool {
        let lands = self.armed && self.boxes(true).any(|blow| other.is_touched_by(blow));
        if lands {
            self.armed = false;
            other.x += KNOCKBACK.copysign(other.x - self.x);
            other.hurt();
        }
        lands
    }

    pub fn hurt(&mut self) {
        self.hearts = self.hearts.saturating_sub(1);
        self.flash_left = FLASH;
        if self.hearts == 0 {
            (self.act, self.armed) = (Act::Stand, false);
            self.player.set_speed(Speed::PAUSED);
        }
    }

    /// The fallen vanish once their last flash is over.
    pub fn shows(&self) -> bool {
        self.hearts > 0 || !self.flash_left.is_zero()
    }
}
