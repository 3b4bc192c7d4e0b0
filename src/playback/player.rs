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

/// The playback state of one [`Asset`]: its time, its position in the world, and how it is shown.
///
/// A player is small and shares its asset, so cloning it is a cheap way to save its state.
/// [`Player::to_bytes`] saves the state in a form that can be stored.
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
#[doc(alias = "AnimationState", alias = "AnimatedSprite", alias = "Animator")]
#[derive(Clone, Debug)]
pub struct Player {
    pub(super) asset: Asset,
    pub(super) tick: Ticks,
    /// The position in the animation. It applies while the state is [`State::Timeline`].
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

/// The state that few players need. Advancing many players is limited by reading them from memory,
/// so this is boxed to keep them small.
#[derive(Clone, Debug, Default)]
pub(super) struct Extras {
    pub state: State,
    /// A stored frame shown in place of the animation.
    pub still: Option<FrameIndex>,
    pub rate: Option<TickRate>,
    /// The host's opacity, tint and transform, or `None` if they would change nothing.
    pub look: Option<Look>,
    pub queue: VecDeque<(AnimationIndex, Repeat)>,
    pub direction: Direction,
    /// The latest releases of waiting loops in this animation, oldest first.
    pub releases: Vec<Release>,
}

/// The state that changes on each tick. Its kind matches the asset's [`Content`].
#[derive(Clone, Debug, Default)]
pub(super) enum State {
    /// A single animation. Its cursor is stored in the player, so that most players need no
    /// [`Extras`].
    #[default]
    Timeline,
    Room(RoomState),
    Composite(Vec<Cursor>),
}

/// A view of a player's [`State`], together with the matching data from its asset.
pub(super) enum StateRef<'a> {
    Timeline(Cursor),
    Room(&'a RoomLayout, &'a RoomState),
    Composite(&'a Composite, &'a [Cursor]),
}

impl Player {
    /// Creates a player at tick 0 of the first animation. An Alfred Pelrock item starts in its
    /// stored state.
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

    /// Creates a player that shows the item as it is best known, which is what the viewer shows
    /// first.
    ///
    /// This skips an animation that shows only a placard or a loose limb, and may choose a still
    /// frame.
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

    /// Switches to a newer asset of a city, and continues from the same moment. If the player was
    /// not showing a city, it starts afresh.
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
    pub(super) fn state(&self) -> StateRef<'_> {
        let Some(extras) = &self.extras else {
            return StateRef::Timeline(self.cursor);
        };
        match (&extras.state, self.asset.content()) {
            (State::Room(room), Content::Room(layout)) => StateRef::Room(layout, room),
            (State::Composite(cursors), Content::Composite(it)) => StateRef::Composite(it, cursors),
            _ => StateRef::Timeline(self.cursor),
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

    /// Returns the asset that the player plays.
    pub fn asset(&self) -> &Asset {
        &self.asset
    }

    /// Returns the current animation, or `None` while a still frame is shown. For a lone Alfred
    /// Pelrock sprite this is the current sequence, which changes by itself.
    pub fn animation(&self) -> Option<AnimationIndex> {
        let animation = match self.state() {
            StateRef::Room(layout, room) if layout.background.is_none() => {
                AnimationIndex(room.sprites[0].now.record.sequence.into())
            }
            _ => self.cursor.animation(),
        };
        let is_stored = animation.get() < self.asset.animations().len();
        (is_stored && self.still().is_none()).then_some(animation)
    }

    /// Starts an animation from tick 0, and empties the [queue](Player::queue).
    ///
    /// A lone Alfred Pelrock sprite starts at that sequence, and moves on to the others as usual.
    ///
    /// # Errors
    /// Fails if the asset has no such animation. Animation 0 is always accepted.
    #[doc(alias = "set_animation")]
    pub fn play(&mut self, animation: impl Into<AnimationIndex>) -> Result<()> {
        self.start(self.check_animation(animation.into())?);
        self.clear_queue();
        Ok(())
    }

    pub(super) fn check_animation(&self, animation: AnimationIndex) -> Result<AnimationIndex> {
        let count = self.asset.animations().len();
        match animation.get() < count.max(1) {
            true => Ok(animation),
            false => Err(Error::no_such("animation", animation, count)),
        }
    }

    /// Starts an animation, which the asset must have.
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
    /// Fails if the asset has no such frame. A swing has no stored frames.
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

    /// Writes a field of an Alfred Pelrock sprite. Fields can be read from
    /// [`Actor::record`](crate::Actor::record).
    ///
    /// The edit takes effect now and also at tick 0, so a later [`Player::seek`] starts from the
    /// edited record.
    ///
    /// # Errors
    /// Fails if there is no such sprite or field, or if the value is out of the field's range.
    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        match self.room_mut() {
            Some(room) => room.edit(edit),
            None => Err(
                Error::new(ErrorKind::Argument, "this item has no fields to set")
                    .remedy("only Alfred Pelrock's rooms, room sprites and records have them"),
            ),
        }
    }

    /// Returns how Alfred Pelrock's movement words are interpreted.
    pub fn movement_bits(&self) -> MovementBits {
        match self.state() {
            StateRef::Room(_, room) => room.bits,
            _ => MovementBits::default(),
        }
    }

    /// Sets how Alfred Pelrock's movement words are interpreted from now on. Other items ignore
    /// this.
    pub fn set_movement_bits(&mut self, bits: MovementBits) {
        if let Some(room) = self.room_mut() {
            room.bits = bits;
        }
    }

    /// Returns what happens at the end of the animation.
    pub fn repeat(&self) -> Repeat {
        self.repeat
    }

    /// Sets what happens at the end of the animation. An animation that has already ended stays
    /// ended until a seek.
    #[doc(alias = "set_loop", alias = "looping")]
    pub fn set_repeat(&mut self, repeat: Repeat) {
        self.repeat = repeat;
        if self.tick == Ticks(0) && self.releases().is_empty() {
            // Steps of no length may reach the end before any time has passed.
            self.restart_cursors();
        }
    }

    /// Returns the rate at which elapsed time becomes ticks.
    #[inline]
    pub fn rate(&self) -> TickRate {
        let chosen = self.extras.as_ref().and_then(|extras| extras.rate);
        chosen.unwrap_or(self.asset.rate())
    }

    /// Overrides the game's own tick rate.
    pub fn set_rate(&mut self, rate: TickRate) {
        let mut clock = self.clock();
        clock.set_rate(rate);
        self.phase = clock.phase;
        self.extras_mut().rate = Some(rate);
    }

    /// Returns the playback speed.
    pub fn speed(&self) -> Speed {
        self.speed
    }

    /// Sets the playback speed, which scales elapsed time. It does not affect [`Player::advance`].
    #[doc(alias = "time_scale", alias = "speed_scale", alias = "pause")]
    pub fn set_speed(&mut self, speed: Speed) {
        self.speed = speed;
    }

    /// Returns the position of the item's origin in the world.
    pub fn position(&self) -> IVec2 {
        self.position
    }

    /// Puts the item's origin at a pixel of the world.
    pub fn set_position(&mut self, position: impl Into<IVec2>) {
        self.position = position.into();
    }

    /// Returns whether the item is mirrored left to right.
    pub fn is_mirrored(&self) -> bool {
        self.mirrored
    }

    /// Sets whether the picture, hitboxes and joints are mirrored left to right about the item's
    /// origin.
    #[doc(alias = "flip_x", alias = "flip_h")]
    pub fn set_mirrored(&mut self, mirrored: bool) {
        self.mirrored = mirrored;
    }

    /// Returns the variant, which is the set of colours in use.
    #[inline]
    pub fn variant(&self) -> VariantIndex {
        VariantIndex(self.variant.into())
    }

    /// Switches to another variant, which is a stored set of colours or one that
    /// [`Asset::with_variant`] added.
    ///
    /// # Errors
    /// Fails if the asset has no such variant.
    #[doc(alias = "palette_swap", alias = "set_skin")]
    pub fn set_variant(&mut self, variant: impl Into<VariantIndex>) -> Result<()> {
        let (variant, count) = (variant.into(), self.asset.variant_count());
        let known = u16::try_from(variant.0).ok().filter(|_| variant.0 < count);
        self.variant = known.ok_or_else(|| Error::no_such("variant", variant, count as usize))?;
        Ok(())
    }
}
