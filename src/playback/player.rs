//! The player's state and settings.

use glam::IVec2;

use super::cast::Cast;
use super::clock::{Clock, Speed};
use super::ensemble::Moment;
use super::event::Repeat;
use super::timeline::Cursor;
use crate::asset::{AnimationIndex, Asset, Edit, FrameIndex, MovementBits, Stage, VariantIndex};
use crate::error::{Error, ErrorKind, Result};
use crate::time::{TickRate, Ticks};

/// One item in play: where it is in time and in the world, and how it is shown.
///
/// It is small and shares its [`Asset`], so a clone is a save state.
///
/// ```
/// use std::time::Duration;
/// use retrocel::{EventKind, Game, Player, Repeat};
///
/// let mut knight = Player::new(&Game::demo().load("castlevania/knight")?);
/// knight.set_repeat(Repeat::Once);
/// knight.play(3)?;
/// let mut ended = false;
/// knight.elapse_with(Duration::from_secs(10), |event| ended |= event.kind == EventKind::Ended);
/// assert!(ended && knight.has_ended());
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Player {
    pub(super) asset: Asset,
    pub(super) tick: Ticks,
    /// Unused if there is a cast.
    pub(super) cursor: Cursor,
    /// The clock's.
    pub(super) phase: u64,
    speed: Speed,
    pub(super) position: IVec2,
    variant: u16,
    pub(super) mirrored: bool,
    pub(super) repeat: Repeat,
    pub(super) extras: Option<Box<Extras>>,
}

/// What few players have. Ticking a large crowd takes as long as reading its players from memory,
/// so this is kept out of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Extras {
    cast: Option<Cast>,
    /// A stored frame shown in place of the animation.
    still: Option<FrameIndex>,
    rate: Option<TickRate>,
}

pub(super) enum Motion<'a> {
    Timeline(Cursor),
    Cast(&'a Cast),
    Ensemble(Moment<'a>),
}

impl Player {
    /// A player at tick 0 of the first animation; for an Alfred Pelrock item, of the stored state.
    pub fn new(asset: &Asset) -> Self {
        let repeat = Repeat::default();
        let extras = || {
            Box::new(Extras {
                cast: asset.stage().map(Cast::new),
                ..Extras::default()
            })
        };
        Self {
            asset: asset.clone(),
            tick: Ticks(0),
            cursor: Cursor::at(AnimationIndex(0), asset.animations(), 0, repeat),
            phase: 0,
            speed: Speed::NORMAL,
            position: IVec2::ZERO,
            variant: 0,
            mirrored: false,
            repeat,
            extras: (asset.stage().is_some() || asset.ensemble().is_some()).then(extras),
        }
    }

    #[inline]
    pub(super) fn motion(&self) -> Motion<'_> {
        // A player of an ensemble always has extras, so the others need not ask their asset.
        let Some(extras) = &self.extras else {
            return Motion::Timeline(self.cursor);
        };
        match (&extras.cast, self.asset.ensemble()) {
            (Some(cast), _) => Motion::Cast(cast),
            (None, Some(ensemble)) => Motion::Ensemble(Moment {
                ensemble,
                tick: self.tick,
                repeat: self.repeat,
            }),
            (None, None) => Motion::Timeline(self.cursor),
        }
    }

    #[inline]
    pub(crate) fn still(&self) -> Option<FrameIndex> {
        self.extras.as_ref()?.still
    }

    #[inline]
    pub(super) fn clock(&self) -> Clock {
        Clock {
            phase: self.phase,
            rate: self.rate(),
            speed: self.speed,
        }
    }

    /// What it plays.
    pub fn asset(&self) -> &Asset {
        &self.asset
    }

    /// Starts an animation from tick 0. A lone Alfred Pelrock sprite starts at that sequence, and
    /// goes on to the others as usual.
    ///
    /// # Errors
    /// If the asset has no such animation. Number 0 is always accepted.
    pub fn play(&mut self, animation: impl Into<AnimationIndex>) -> Result<()> {
        let (animation, count) = (animation.into(), self.asset.animations().len());
        if animation.get() >= count.max(1) {
            return Err(Error::no_such("animation", animation, count));
        }
        let is_lone = self
            .asset
            .stage()
            .is_some_and(|stage| stage.background.is_none());
        self.cursor = Cursor::at(animation, self.asset.animations(), 0, self.repeat);
        if let Some(cast) = cast_in(&mut self.extras).filter(|_| is_lone) {
            let start = &mut cast.members[0].start;
            start.sequence = animation.0 as u8;
            (start.frame, start.tick_counter, start.pass_counter) = (0, 0, 0);
        }
        if let Some(extras) = &mut self.extras {
            extras.still = None;
        }
        self.seek(0);
        Ok(())
    }

    /// Shows one stored frame, in the colours of tick 0, until the next [`Player::play`].
    ///
    /// # Errors
    /// If the asset has no such frame.
    pub fn show_frame(&mut self, frame: impl Into<FrameIndex>) -> Result<()> {
        let (frame, count) = (frame.into(), self.asset.frames().len());
        if frame.get() >= count {
            return Err(Error::no_such("frame", frame, count));
        }
        self.extras.get_or_insert_default().still = Some(frame);
        self.seek(0);
        Ok(())
    }

    /// Writes a field of an Alfred Pelrock sprite. It takes effect now, and also at tick 0, so a
    /// later [`Player::seek`] starts from the edited record. Read fields from [`Actor::record`](crate::Actor::record).
    ///
    /// # Errors
    /// If there is no such sprite, or the value does not fit.
    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        match cast_in(&mut self.extras) {
            Some(cast) => cast.edit(edit),
            None => Err(
                Error::new(ErrorKind::Argument, "this item has no fields to set")
                    .remedy("only Alfred Pelrock's rooms, room sprites and records have them"),
            ),
        }
    }

    /// How movement words are read.
    pub fn movement_bits(&self) -> MovementBits {
        match self.motion() {
            Motion::Cast(cast) => cast.bits,
            _ => MovementBits::default(),
        }
    }

    /// Chooses how movement words are read from now on. Items without them ignore it.
    pub fn set_movement_bits(&mut self, bits: MovementBits) {
        if let Some(cast) = cast_in(&mut self.extras) {
            cast.bits = bits;
        }
    }

    /// What happens at the animation's end.
    pub fn repeat(&self) -> Repeat {
        self.repeat
    }

    /// Chooses what happens at the animation's end. One that has ended stays so until a seek.
    pub fn set_repeat(&mut self, repeat: Repeat) {
        self.repeat = repeat;
        if self.tick == Ticks(0) {
            // Steps of no length may reach the end before any time has passed.
            self.restart_cursor();
        }
    }

    /// The rate at which elapsed time becomes ticks.
    #[inline]
    pub fn rate(&self) -> TickRate {
        let chosen = self.extras.as_ref().and_then(|extras| extras.rate);
        chosen.unwrap_or(self.asset.rate())
    }

    /// Overrides the game's own rate.
    pub fn set_rate(&mut self, rate: TickRate) {
        let mut clock = self.clock();
        clock.set_rate(rate);
        self.phase = clock.phase;
        self.extras.get_or_insert_default().rate = Some(rate);
    }

    /// How fast elapsed time counts.
    pub fn speed(&self) -> Speed {
        self.speed
    }

    /// Scales elapsed time. Advancing by ticks is not affected.
    pub fn set_speed(&mut self, speed: Speed) {
        self.speed = speed;
    }

    /// Where the item's origin is in the world.
    pub fn position(&self) -> IVec2 {
        self.position
    }

    /// Puts the item's origin at a pixel of the world.
    pub fn set_position(&mut self, position: impl Into<IVec2>) {
        self.position = position.into();
    }

    /// Whether it faces the other way.
    pub fn is_mirrored(&self) -> bool {
        self.mirrored
    }

    /// Reflects the picture, hitboxes and joints about the item's origin.
    pub fn set_mirrored(&mut self, mirrored: bool) {
        self.mirrored = mirrored;
    }

    /// The set of colours in use.
    #[inline]
    pub fn variant(&self) -> VariantIndex {
        VariantIndex(self.variant.into())
    }

    /// Swaps the palettes for another stored set, or one added by [`Asset::with_variant`].
    ///
    /// # Errors
    /// If the asset has no such variant.
    pub fn set_variant(&mut self, variant: impl Into<VariantIndex>) -> Result<()> {
        let (variant, count) = (variant.into(), self.asset.variant_count());
        let known = u16::try_from(variant.0).ok().filter(|_| variant.0 < count);
        self.variant = known.ok_or_else(|| Error::no_such("variant", variant, count as usize))?;
        Ok(())
    }
}

/// Takes the field alone, so that the player's others stay free.
#[inline]
pub(super) fn cast_in(extras: &mut Option<Box<Extras>>) -> Option<&mut Cast> {
    extras.as_mut()?.cast.as_mut()
}

pub(super) fn stage_of(asset: &Asset) -> &Stage {
    asset.stage().expect("a cast is only made from a stage")
}
