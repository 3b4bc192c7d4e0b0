//! The player's state, its settings, and the passing of time.

use std::time::Duration;

use glam::IVec2;

use super::cast::Cast;
use super::clock::{Clock, Speed};
use super::event::{Event, EventKind, Repeat};
use super::timeline::Cursor;
use crate::asset::{
    ActorIndex, AnimationIndex, Asset, Edit, FrameIndex, MovementBits, Stage, VariantIndex,
};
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
    pub(super) motion: Motion,
    pub(super) tick: Ticks,
    clock: Clock,
    /// A stored frame shown in place of the animation.
    pub(super) still: Option<FrameIndex>,
    pub(super) position: IVec2,
    pub(super) variant: VariantIndex,
    pub(super) mirrored: bool,
    pub(super) repeat: Repeat,
}

#[derive(Clone, Debug)]
pub(super) enum Motion {
    Timeline(Cursor),
    Cast(Box<Cast>),
}

impl Player {
    /// A player at tick 0 of the first animation; for an Alfred Pelrock item, of the stored state.
    pub fn new(asset: &Asset) -> Self {
        let repeat = Repeat::default();
        let motion = match asset.stage() {
            Some(stage) => Motion::Cast(Box::new(Cast::new(stage))),
            None => Motion::Timeline(Cursor::at(AnimationIndex(0), asset.animations(), 0, repeat)),
        };
        Self {
            asset: asset.clone(),
            motion,
            tick: Ticks(0),
            clock: Clock::new(asset.rate()),
            still: None,
            position: IVec2::ZERO,
            variant: VariantIndex(0),
            mirrored: false,
            repeat,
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
        match &mut self.motion {
            Motion::Timeline(cursor) => cursor.animation = animation,
            Motion::Cast(cast) if is_lone => {
                let start = &mut cast.members[0].start;
                start.sequence = animation.0 as u8;
                (start.frame, start.tick_counter, start.pass_counter) = (0, 0, 0);
            }
            Motion::Cast(_) => {}
        }
        self.still = None;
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
        self.still = Some(frame);
        self.seek(0);
        Ok(())
    }

    /// The ticks since the animation started.
    pub fn tick(&self) -> Ticks {
        self.tick
    }

    /// Goes to the state `tick` ticks after the start, forward or back, without passing through
    /// the ticks between. It fires no events, and a waiting loop is not released on the way.
    pub fn seek(&mut self, tick: impl Into<Ticks>) {
        self.tick = Ticks(0);
        self.clock.align();
        match &mut self.motion {
            Motion::Timeline(cursor) => {
                *cursor = Cursor::at(cursor.animation, self.asset.animations(), 0, self.repeat);
            }
            Motion::Cast(cast) => cast.rewind(),
        }
        self.advance(tick);
    }

    /// Goes on by `ticks`. The cost does not grow with their number.
    #[inline]
    pub fn advance(&mut self, ticks: impl Into<Ticks>) {
        let ticks = self.count_ticks(ticks.into());
        let asset = &self.asset;
        match &mut self.motion {
            Motion::Timeline(cursor) => {
                cursor.advance(|| asset.animations(), ticks, self.repeat, |_| {})
            }
            Motion::Cast(cast) => cast.advance(ticks, cast.rules(stage_of(asset), self.repeat)),
        }
    }

    /// Goes on by `ticks`, and reports every event on the way, in order.
    #[inline]
    pub fn advance_with(&mut self, ticks: impl Into<Ticks>, mut on_event: impl FnMut(Event)) {
        let mut now = self.tick;
        let mut ticks = self.count_ticks(ticks.into());
        let (asset, repeat) = (&self.asset, self.repeat);
        match &mut self.motion {
            Motion::Timeline(cursor) => {
                while ticks > 0 && cursor.left > 0 {
                    let stride = ticks.min(cursor.left.into());
                    (now.0, ticks) = (now.0 + stride, ticks - stride);
                    reporting(cursor, now, &mut on_event, |cursor, report| {
                        cursor.advance(|| asset.animations(), stride, repeat, report);
                    });
                }
            }
            Motion::Cast(cast) => {
                cast.advance_with(now, ticks, cast.rules(stage_of(asset), repeat), on_event)
            }
        }
    }

    /// Adds to the tick count, and returns how many ticks the motion must go on by.
    #[inline]
    fn count_ticks(&mut self, ticks: Ticks) -> u64 {
        let ticks = ticks.0.min(u64::MAX - self.tick.0);
        self.tick.0 += ticks;
        if self.still.is_some() { 0 } else { ticks }
    }

    /// Lets time pass, and goes on by the ticks that fall due, which it returns.
    /// What is left over counts towards the next tick, so no frame rate causes drift.
    #[inline]
    pub fn elapse(&mut self, elapsed: Duration) -> Ticks {
        let due = self.clock.elapse(elapsed);
        self.advance(due);
        due
    }

    /// As [`Player::elapse`], and reports every event on the way, in order.
    pub fn elapse_with(&mut self, elapsed: Duration, on_event: impl FnMut(Event)) -> Ticks {
        let due = self.clock.elapse(elapsed);
        self.advance_with(due, on_event);
        due
    }

    /// How long until a tick falls due; `None` at [`Speed::PAUSED`].
    pub fn until_next_tick(&self) -> Option<Duration> {
        self.clock.until_next_tick()
    }

    /// Whether it is going round a loop that waits for [`Player::release`].
    pub fn is_waiting(&self) -> bool {
        matches!(
            self.motion,
            Motion::Timeline(Cursor {
                waiting_at: Some(_),
                ..
            })
        )
    }

    /// Leaves a waiting loop at once. It does nothing unless [`Player::is_waiting`].
    pub fn release(&mut self) {
        self.release_with(|_| {});
    }

    /// As [`Player::release`], and reports what that causes.
    pub fn release_with(&mut self, mut on_event: impl FnMut(Event)) {
        if let Motion::Timeline(
            cursor @ Cursor {
                waiting_at: Some(_),
                ..
            },
        ) = &mut self.motion
        {
            let (animation, repeat) = (
                &self.asset.animations()[cursor.animation.get()],
                self.repeat,
            );
            reporting(cursor, self.tick, &mut on_event, |cursor, report| {
                cursor.release(animation, repeat, report);
            });
        }
    }

    /// Whether no actor will change again by itself. Colours may still cycle.
    pub fn has_ended(&self) -> bool {
        match &self.motion {
            _ if self.still.is_some() => true,
            Motion::Timeline(cursor) => cursor.left == 0 && cursor.waiting_at.is_none(),
            Motion::Cast(cast) => cast.has_stopped(),
        }
    }

    /// Writes a field of an Alfred Pelrock sprite. It takes effect now, and also at tick 0, so a
    /// later [`Player::seek`] shows what `--set` would. Read fields from [`Actor::record`](crate::Actor::record).
    ///
    /// # Errors
    /// If there is no such sprite, or the value does not fit.
    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        match &mut self.motion {
            Motion::Cast(cast) => cast.edit(edit),
            Motion::Timeline(_) => Err(Error::new(
                ErrorKind::Argument,
                "this item has no fields to set",
            )
            .remedy("only Alfred Pelrock's rooms, room sprites and records have them")),
        }
    }

    /// How movement words are read.
    pub fn movement_bits(&self) -> MovementBits {
        match &self.motion {
            Motion::Cast(cast) => cast.bits,
            Motion::Timeline(_) => MovementBits::default(),
        }
    }

    /// Chooses how movement words are read from now on. Items without them ignore it.
    pub fn set_movement_bits(&mut self, bits: MovementBits) {
        if let Motion::Cast(cast) = &mut self.motion {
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
        if let (Motion::Timeline(cursor), Ticks(0)) = (&mut self.motion, self.tick) {
            // Steps of no length may reach the end before any time has passed.
            *cursor = Cursor::at(cursor.animation, self.asset.animations(), 0, repeat);
        }
    }

    /// The rate at which elapsed time becomes ticks.
    pub fn rate(&self) -> TickRate {
        self.clock.rate()
    }

    /// Overrides the game's own rate.
    pub fn set_rate(&mut self, rate: TickRate) {
        self.clock.set_rate(rate);
    }

    /// How fast elapsed time counts.
    pub fn speed(&self) -> Speed {
        self.clock.speed
    }

    /// Scales elapsed time. Advancing by ticks is not affected.
    pub fn set_speed(&mut self, speed: Speed) {
        self.clock.speed = speed;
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
    pub fn variant(&self) -> VariantIndex {
        self.variant
    }

    /// Swaps the palettes for another stored set, or one added by [`Asset::with_variant`].
    ///
    /// # Errors
    /// If the asset has no such variant.
    pub fn set_variant(&mut self, variant: impl Into<VariantIndex>) -> Result<()> {
        let (variant, count) = (variant.into(), self.asset.variant_count());
        if variant.0 >= count {
            return Err(Error::no_such("variant", variant, count as usize));
        }
        self.variant = variant;
        Ok(())
    }
}

pub(super) fn stage_of(asset: &Asset) -> &Stage {
    asset.stage().expect("a cast is only made from a stage")
}

/// Makes one change to a cursor, and reports its jumps and then any new step as of `tick`.
#[inline]
fn reporting(
    cursor: &mut Cursor,
    tick: Ticks,
    on_event: &mut impl FnMut(Event),
    change: impl FnOnce(&mut Cursor, &mut dyn FnMut(EventKind)),
) {
    let mut report = |kind| {
        on_event(Event {
            tick,
            actor: ActorIndex(0),
            kind,
        })
    };
    let before = (cursor.shows, cursor.step);
    change(cursor, &mut report);
    if (cursor.shows, cursor.step) != before {
        report(EventKind::FrameChanged(cursor.step));
    }
}
