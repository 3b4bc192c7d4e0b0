//! The player's state and settings.

use std::collections::VecDeque;

use glam::IVec2;

use super::alfred::{RoomState, RoomView};
use super::clock::{Clock, Speed};
use super::composite;
use super::event::Repeat;
use super::look::Look;
use super::reverse::{Direction, Release};
use super::timeline::Cursor;
use crate::asset::{
    AnimationIndex, Asset, AssetKind, Composite, Content, Edit, FrameIndex, MovementBits,
    RoomLayout, VariantIndex,
};
use crate::error::{Error, ErrorKind, Result};
use crate::time::{TickRate, Ticks};

/// One item in play: where it is in time and in the world, and how it is shown.
///
/// It is small and shares its [`Asset`], so a clone is a save state. [`Player::to_bytes`] makes one that lasts.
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
    /// Its place in the animation, while its state is [`State::Timeline`].
    pub(super) cursor: Cursor,
    /// Progress towards the next tick.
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
    pub state: State,
    /// A stored frame shown in place of the animation.
    pub still: Option<FrameIndex>,
    pub rate: Option<TickRate>,
    /// It is `None` while it would change nothing.
    pub look: Option<Look>,
    pub queue: VecDeque<(AnimationIndex, Repeat)>,
    pub direction: Direction,
    /// The latest releases of waiting loops in this animation, oldest first.
    pub releases: Vec<Release>,
}

/// What changes as a player ticks. It is of the kind that its asset's [`Content`] calls for.
#[derive(Clone, Debug, Default)]
pub(super) enum State {
    /// Its cursor is kept in the player itself, so that a crowd needs no [`Extras`].
    #[default]
    Timeline,
    Room(RoomState),
    Composite(Vec<Cursor>),
}

/// A player's state, together with the part of its asset that goes with it.
pub(super) enum Motion<'a> {
    Timeline(Cursor),
    Room(&'a RoomLayout, &'a RoomState),
    Composite(&'a Composite, &'a [Cursor]),
}

impl Player {
    /// A player at tick 0 of the first animation; for an Alfred Pelrock item, of the stored state.
    pub fn new(asset: &Asset) -> Self {
        let repeat = Repeat::default();
        let state = match asset.content() {
            Content::Room(layout) => Some(State::Room(RoomState::new(layout))),
            Content::Composite(it) => {
                Some(State::Composite(composite::start(it, repeat).collect()))
            }
            _ => None,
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
            extras: state.map(|state| {
                Box::new(Extras {
                    state,
                    ..Extras::default()
                })
            }),
        }
    }

    /// Returns a player of what the asset is best known by, which is what the viewer shows first.
    /// That passes over a placard or a loose limb, and may be a still frame.
    pub fn featured(asset: &Asset) -> Self {
        let mut player = Self::new(asset);
        // Playing animation 0 would reset the stored state of an Alfred Pelrock sprite.
        if let animation @ AnimationIndex(1..) = asset.featured_animation() {
            player.start(animation);
        }
        if let Some(frame) = asset.featured_frame() {
            player.extras_mut().still = Some(frame);
        }
        player
    }

    /// Goes on from the same moment with a later picture of a city. A player of anything else starts afresh.
    pub(crate) fn continue_with(&mut self, city: Asset) {
        if self.asset.kind() != AssetKind::City {
            *self = Self::new(&city);
        } else if !self.asset.is(&city) {
            let earlier = std::mem::replace(&mut self.asset, city);
            self.variant = 0;
            if earlier.fingerprint().timing != self.asset.fingerprint().timing {
                let phase = self.phase;
                self.seek(self.tick);
                self.phase = phase;
            }
        }
    }

    #[inline]
    pub(super) fn motion(&self) -> Motion<'_> {
        let Some(extras) = &self.extras else {
            return Motion::Timeline(self.cursor);
        };
        match (&extras.state, self.asset.content()) {
            (State::Room(room), Content::Room(layout)) => Motion::Room(layout, room),
            (State::Composite(cursors), Content::Composite(it)) => Motion::Composite(it, cursors),
            _ => Motion::Timeline(self.cursor),
        }
    }

    pub(super) fn view<'a>(&'a self, layout: &'a RoomLayout, room: &'a RoomState) -> RoomView<'a> {
        RoomView {
            player: self,
            layout,
            room,
        }
    }

    pub(super) fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    pub(super) fn room_mut(&mut self) -> Option<&mut RoomState> {
        match &mut self.extras.as_mut()?.state {
            State::Room(room) => Some(room),
            _ => None,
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

    /// Returns the animation that plays, or `None` on a still frame. For a lone Alfred Pelrock
    /// sprite it is the current sequence, which changes by itself.
    pub fn animation(&self) -> Option<AnimationIndex> {
        let animation = match self.motion() {
            Motion::Room(layout, room) if layout.background.is_none() => {
                AnimationIndex(room.sprites[0].now.record.sequence.into())
            }
            _ => self.cursor.animation(),
        };
        let is_stored = animation.get() < self.asset.animations().len();
        (is_stored && self.still().is_none()).then_some(animation)
    }

    /// Starts an animation from tick 0, and empties the [queue](Player::queue). A lone Alfred Pelrock sprite starts at that sequence, and
    /// goes on to the others as usual.
    ///
    /// # Errors
    /// If the asset has no such animation. Number 0 is always accepted.
    pub fn play(&mut self, animation: impl Into<AnimationIndex>) -> Result<()> {
        self.start(self.checked(animation.into())?);
        self.clear_queue();
        Ok(())
    }

    pub(super) fn checked(&self, animation: AnimationIndex) -> Result<AnimationIndex> {
        let count = self.asset.animations().len();
        match animation.get() < count.max(1) {
            true => Ok(animation),
            false => Err(Error::no_such("animation", animation, count)),
        }
    }

    /// The asset must have this animation.
    pub(super) fn start(&mut self, animation: AnimationIndex) {
        self.cursor = Cursor::at(animation, self.asset.animations(), 0, self.repeat);
        let is_lone = self.asset.kind() == AssetKind::RoomSprite;
        if let Some(room) = self.room_mut().filter(|_| is_lone) {
            room.start_at(animation.0 as u8);
        }
        if let Some(extras) = &mut self.extras {
            extras.still = None;
        }
        self.seek(0);
        if self.is_reversed() {
            self.seek(self.last_tick());
        }
    }

    /// Shows one stored frame, in the colours of tick 0, until the next [`Player::play`].
    ///
    /// # Errors
    /// If the asset has no such frame.
    pub fn show_frame(&mut self, frame: impl Into<FrameIndex>) -> Result<()> {
        let (frame, count) = (frame.into(), self.asset.frames().len());
        if self.asset.kind() == AssetKind::Swing {
            let problem = "a swing is made of two sprites, so it has no stored frame to show";
            return Err(Error::new(ErrorKind::Argument, problem)
                .remedy("choose a tick instead, or leave out the weapon"));
        }
        if frame.get() >= count {
            return Err(Error::no_such("frame", frame, count));
        }
        self.extras_mut().still = Some(frame);
        self.clear_queue();
        self.seek(0);
        Ok(())
    }

    /// Writes a field of an Alfred Pelrock sprite. It takes effect now, and also at tick 0, so a
    /// later [`Player::seek`] starts from the edited record. Read fields from [`Actor::record`](crate::Actor::record).
    ///
    /// # Errors
    /// If there is no such sprite, or the value does not fit.
    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        match self.room_mut() {
            Some(room) => room.edit(edit),
            None => Err(
                Error::new(ErrorKind::Argument, "this item has no fields to set")
                    .remedy("only Alfred Pelrock's rooms, room sprites and records have them"),
            ),
        }
    }

    /// How movement words are read.
    pub fn movement_bits(&self) -> MovementBits {
        match self.motion() {
            Motion::Room(_, room) => room.bits,
            _ => MovementBits::default(),
        }
    }

    /// Chooses how movement words are read from now on. Items without them ignore it.
    pub fn set_movement_bits(&mut self, bits: MovementBits) {
        if let Some(room) = self.room_mut() {
            room.bits = bits;
        }
    }

    /// What happens at the animation's end.
    pub fn repeat(&self) -> Repeat {
        self.repeat
    }

    /// Chooses what happens at the animation's end. One that has ended stays so until a seek.
    pub fn set_repeat(&mut self, repeat: Repeat) {
        self.repeat = repeat;
        if self.tick == Ticks(0) && self.releases().is_empty() {
            // Steps of no length may reach the end before any time has passed.
            self.restart_cursors();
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
        self.extras_mut().rate = Some(rate);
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
    #[doc(alias = "flip_x", alias = "flip_h")]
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
