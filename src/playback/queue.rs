//! Animations that follow one another with no tick lost between them.

use super::event::{Event, EventKind, Repeat};
use super::player::{Player, StateRef};
use crate::asset::{ActorIndex, AnimationIndex, AssetKind};
use crate::error::Result;

impl Player {
    /// Adds an animation to play after the current one and any that are queued already.
    ///
    /// When the animation starts, `repeat` becomes the player's own setting. It then also applies
    /// to a later [`Player::play`].
    ///
    /// The animation starts on the tick at which the previous one would end or loop, and
    /// [`Player::tick`] restarts at 0. [`EventKind::Started`] is reported in place of that end or
    /// loop. Leftover ticks and time carry over, so a chain of animations does not drift.
    ///
    /// A waiting loop holds up the queue until it is released. After an animation that has already
    /// ended, or a still frame, the queued animation starts on the next tick. A room or a composite
    /// restarts at the next multiple of [`Player::loop_ticks`].
    ///
    /// [`Player::play`] and [`Player::show_frame`] empty the queue. [`Player::seek`] stays within
    /// the current animation, and leaves the queue alone.
    ///
    /// ```
    /// # use retrocel::{AnimationIndex, Game, Player, Repeat};
    /// let mut knight = Player::new(&Game::demo().load("castlevania/knight")?);
    /// knight.play(3)?; // He attacks, and then stands.
    /// knight.queue(1, Repeat::Loop)?;
    /// knight.advance(1000);
    /// assert_eq!(knight.animation(), Some(AnimationIndex(1)));
    /// # Ok::<(), retrocel::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails if the asset has no such animation. Animation 0 is always accepted.
    #[doc(alias = "add_animation", alias = "chain")]
    pub fn queue(&mut self, animation: impl Into<AnimationIndex>, repeat: Repeat) -> Result<()> {
        let animation = self.check_animation(animation.into())?;
        self.extras_mut().queue.push_back((animation, repeat));
        Ok(())
    }

    /// Returns the queued animations in the order in which they will play.
    pub fn queued(&self) -> impl ExactSizeIterator<Item = (AnimationIndex, Repeat)> {
        let queue = self.extras.as_ref().map(|extras| extras.queue.iter());
        queue.unwrap_or_default().copied()
    }

    /// Empties the queue, and leaves the current animation playing.
    pub fn clear_queue(&mut self) {
        if let Some(extras) = &mut self.extras {
            extras.queue.clear();
        }
    }

    /// Returns the ticks until the next queued animation starts, or `None` if none is due to start.
    pub(super) fn ticks_to_next_animation(&self) -> Option<u64> {
        self.queued().next()?;
        let is_scene = matches!(self.asset.kind(), AssetKind::Room | AssetKind::Composite);
        // A scene waits for its loop even if all its actors end earlier, because a single long
        // advance would not notice when they did.
        let keeps_its_loop = is_scene && !self.is_reversed() && self.still().is_none();
        if self.has_played_out() && !keeps_its_loop {
            return Some(1);
        }
        if self.is_reversed() {
            return Some(self.ticks_back_to_loop());
        }
        match self.state() {
            StateRef::Timeline(cursor) => cursor.ticks_to_jump(self.asset.animations()),
            StateRef::Room(layout, room) if layout.background.is_none() => {
                Some(room.ticks_to_end_of_sequence(self.repeat))
            }
            StateRef::Room(..) | StateRef::Composite(..) => {
                let length = self.loop_ticks().0;
                Some(length - self.tick.0 % length)
            }
        }
    }

    /// Starts the next queued animation, if there is one, and keeps the clock's fraction of a tick.
    pub(super) fn start_next(&mut self, mut on_event: impl FnMut(Event)) {
        let Some((animation, repeat)) = self.extras_mut().queue.pop_front() else {
            return;
        };
        let phase = self.phase;
        self.repeat = repeat;
        self.start(animation);
        self.phase = phase;
        let tick = self.tick;
        let mut report = |actor, kind| on_event(Event { tick, actor, kind });
        report(ActorIndex(0), EventKind::Started(animation));
        for (index, actor) in (0..).map(ActorIndex).zip(self.actors()) {
            report(index, EventKind::FrameChanged(actor.step));
        }
    }
}
