//! Animations that follow one another with no tick lost between them.

use super::event::{Event, EventKind, Repeat};
use super::player::{Motion, Player};
use crate::asset::{ActorIndex, AnimationIndex, AssetKind};
use crate::error::Result;

impl Player {
    /// Adds an animation to play after the current one and any that are queued already.
    ///
    /// When it starts, `repeat` becomes the player's own setting, and stays so for a later [`Player::play`].
    ///
    /// It starts on the tick at which the one before would end or loop, and [`Player::tick`] starts
    /// again at 0. [`EventKind::Started`] is reported in place of that end or loop. Ticks and time
    /// that are left over carry on into it, so a chain does not drift. A waiting loop holds the queue
    /// until it is released, and after an end or a still frame it starts on the next tick. A
    /// room or a composite starts again at the next multiple of [`Player::loop_ticks`].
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
    /// If the asset has no such animation. Number 0 is always accepted.
    #[doc(alias = "add_animation", alias = "chain")]
    pub fn queue(&mut self, animation: impl Into<AnimationIndex>, repeat: Repeat) -> Result<()> {
        let animation = self.checked(animation.into())?;
        self.extras_mut().queue.push_back((animation, repeat));
        Ok(())
    }

    /// Returns the animations that have yet to start, the next one first.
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

    /// Returns the ticks until the next queued animation starts, or `None` if none is due to.
    pub(super) fn ticks_to_next_animation(&self) -> Option<u64> {
        self.queued().next()?;
        let is_scene = matches!(self.asset.kind(), AssetKind::Room | AssetKind::Composite);
        // Its actors may all end in mid-loop, which a long step would not notice.
        let keeps_its_loop = is_scene && !self.is_reversed() && self.still().is_none();
        if self.has_played_out() && !keeps_its_loop {
            return Some(1);
        }
        if self.is_reversed() {
            return Some(self.ticks_back_to_loop());
        }
        match self.motion() {
            Motion::Timeline(cursor) => cursor.ticks_to_jump(self.asset.animations()),
            Motion::Room(layout, room) if layout.background.is_none() => {
                Some(room.ticks_to_end_of_sequence(self.repeat))
            }
            Motion::Room(..) | Motion::Composite(..) => {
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
