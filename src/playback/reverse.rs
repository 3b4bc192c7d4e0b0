//! Backward playback. Each earlier tick is recomputed as a seek would compute it, so it is exact.

use std::slice;

use super::composite::cursor_at;
use super::event::{Event, EventKind, Repeat};
use super::player::{Extras, Player, State, StateRef};
use super::timeline::Cursor;
use crate::asset::{ActorIndex, Animation, Content};
use crate::time::Ticks;

/// The most releases of waiting loops that backward playback can undo. Before the oldest of them,
/// it shows the first loop.
pub(super) const MAX_RELEASES: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    Forward,
    Backward,
    /// The animation plays once, and has gone back past its first tick.
    BackAtStart,
}

/// The cursor just after a waiting loop was released. A seek from tick 0 could not reach it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Release {
    pub tick: Ticks,
    pub cursor: Cursor,
}

/// Returns the repeat setting with which to replay earlier ticks. They loop unless the animation
/// has ended by now.
pub(super) fn past_repeat(has_ended: bool) -> Repeat {
    if has_ended {
        Repeat::Once
    } else {
        Repeat::Loop
    }
}

impl Player {
    /// Returns whether the player plays backwards.
    pub fn is_reversed(&self) -> bool {
        self.direction() != Direction::Forward
    }

    /// Sets whether the player plays backwards from the current tick.
    ///
    /// While it is reversed, [`Player::advance`] and [`Player::elapse`] count [`Player::tick`]
    /// down, and show the same pictures in the opposite order. Past tick 0, a loop continues from
    /// its last tick, and an animation that plays once ends. [`Player::play`] and the queue start
    /// each animation at its last tick.
    ///
    /// The tick keeps counting after an animation has ended, and backward playback passes through
    /// that time too. To start moving backwards at once, call [`Player::play`] after this.
    ///
    /// Backward playback re-enters loops that were released, but does not return to the animation
    /// before a queued one. An [edit](Player::edit) applies from tick 0, as it does in a seek.
    #[doc(alias = "backwards", alias = "rewind")]
    pub fn set_reversed(&mut self, reversed: bool) {
        if reversed != self.is_reversed() {
            self.extras_mut().direction = match reversed {
                true => Direction::Backward,
                false => Direction::Forward,
            };
        }
    }

    #[inline]
    pub(super) fn direction(&self) -> Direction {
        (self.extras.as_ref()).map_or(Direction::Forward, |extras| extras.direction)
    }

    pub(super) fn remember_release(&mut self) {
        let (tick, cursor) = (self.tick, self.cursor);
        let releases = &mut self.extras_mut().releases;
        releases.pop_if(|last| last.tick == tick);
        if releases.len() == MAX_RELEASES {
            releases.remove(0);
        }
        releases.push(Release { tick, cursor });
    }

    pub(super) fn releases(&self) -> &[Release] {
        self.extras.as_ref().map_or(&[], |extras| &extras.releases)
    }

    /// Returns the tick at which backward playback starts.
    pub(super) fn last_tick(&self) -> u64 {
        let whole = self.loop_ticks().0;
        let own = match self.state() {
            StateRef::Timeline(cursor) if self.still().is_none() => {
                let animation = self.asset.animations().get(cursor.animation().get());
                animation.map_or(0, |animation| animation.duration().0)
            }
            _ => whole,
        };
        // Include a palette's cycle only if doing so causes no jump in the animation.
        let closes_both = self.repeat == Repeat::Loop && whole.is_multiple_of(own.max(1));
        if closes_both {
            whole - 1
        } else {
            own.saturating_sub(1)
        }
    }

    /// Returns the ticks until backward playback leaves this pass of the loop, or the animation.
    pub(super) fn ticks_back_to_loop(&self) -> u64 {
        let within_pass = match self.state() {
            StateRef::Timeline(cursor) if self.releases().is_empty() && !cursor.is_waiting() => {
                cursor.ticks_into_pass(self.asset.animations(), self.tick)
            }
            _ => None,
        };
        within_pass.unwrap_or(self.tick.0).saturating_add(1)
    }

    pub(super) fn go_backward(&mut self, ticks: u64) {
        let Some(beyond) = ticks.checked_sub(self.tick.0).filter(|&beyond| beyond > 0) else {
            return self.go_back_to(self.tick.0 - ticks, &mut |_| {});
        };
        self.go_back_to(0, &mut |_| {});
        if self.wraps_around() {
            let last = self.last_tick();
            self.wrap_to(last - (beyond - 1) % (last + 1));
        } else {
            self.extras_mut().direction = Direction::BackAtStart;
        }
    }

    pub(super) fn go_backward_with(&mut self, mut ticks: u64, on_event: &mut dyn FnMut(Event)) {
        // Take the first tick alone, since an edit may have left a state that replay cannot reach.
        let mut stride = 1;
        while ticks > 0 && self.direction() == Direction::Backward {
            stride = stride.clamp(1, ticks);
            ticks -= stride;
            match self.tick.0.checked_sub(stride) {
                Some(earlier) => self.go_back_to(earlier, on_event),
                None => self.pass_start(on_event),
            }
            stride = self.ticks_at_rest();
        }
    }

    /// Returns whether backward playback continues from the last tick once it passes tick 0.
    fn wraps_around(&self) -> bool {
        let is_going = self.direction() == Direction::Backward && self.still().is_none();
        is_going && !self.plays_once() && self.last_tick() > 0
    }

    /// Returns whether the animation ends, either by the player's setting or because it is built
    /// to.
    fn plays_once(&self) -> bool {
        let (index, animations) = (self.cursor.animation(), self.asset.animations());
        let length = animations.get(index.get()).map_or(0, |it| it.duration().0);
        let ends = length > 0 && Cursor::at(index, animations, length, Repeat::Loop).has_ended();
        self.repeat == Repeat::Once || ends
    }

    fn wrap_to(&mut self, tick: u64) {
        let phase = self.phase;
        self.seek(tick);
        self.phase = phase;
    }

    /// Goes back one tick from tick 0, which either wraps around or ends the animation.
    fn pass_start(&mut self, on_event: &mut dyn FnMut(Event)) {
        let first_step = self.actors().next().map(|actor| actor.step);
        let wraps_around = self.wraps_around();
        match wraps_around {
            true => self.wrap_to(self.last_tick()),
            false => self.extras_mut().direction = Direction::BackAtStart,
        }
        let tick = self.tick;
        let mut report = |actor, kind| on_event(Event { tick, actor, kind });
        if !wraps_around {
            if self.plays_once() && self.still().is_none() {
                report(ActorIndex(0), EventKind::Ended);
            }
            return;
        }
        let is_alone = self.actors().len() == 1;
        for (index, actor) in (0..).map(ActorIndex).zip(self.actors()) {
            report(index, EventKind::Looped);
            if !is_alone || Some(actor.step) != first_step {
                report(index, EventKind::FrameChanged(actor.step));
            }
        }
    }

    /// Returns for how many ticks nothing has moved, so that a long rest can be crossed at once.
    fn ticks_at_rest(&self) -> u64 {
        let was_at_rest = |tick: u64| match self.state() {
            _ if self.still().is_some() => true,
            StateRef::Timeline(_) => self.earlier_cursor(tick).left == 0,
            StateRef::Room(layout, room) => {
                room.had_stopped_by(tick) && !layout.scene.moves_after(tick)
            }
            StateRef::Composite(it, cursors) => (it.layers.iter().zip(cursors))
                .all(|((_, animation), now)| earlier_layer(animation, *now, tick).left == 0),
        };
        if !self.is_at_rest() {
            return 0;
        }
        let released = self.releases().last().map_or(0, |release| release.tick.0);
        let (mut earliest, mut known) = (released, self.tick.0);
        while earliest < known {
            match earliest.midpoint(known) {
                middle if was_at_rest(middle) => known = middle,
                middle => earliest = middle + 1,
            }
        }
        self.tick.0 - known
    }

    fn earlier_cursor(&self, tick: u64) -> Cursor {
        let (animations, repeat) = (
            self.asset.animations(),
            past_repeat(self.cursor.has_ended()),
        );
        let Some(release) = self.releases().iter().rfind(|it| it.tick.0 <= tick) else {
            return Cursor::at(self.cursor.animation(), animations, tick, repeat);
        };
        let mut cursor = release.cursor;
        cursor.advance(|| animations, tick - release.tick.0, repeat, |_| {});
        cursor
    }

    /// Goes back to `tick`. The events are correct only if that is one tick back, or if nothing
    /// moves in between.
    fn go_back_to(&mut self, tick: u64, on_event: &mut dyn FnMut(Event)) {
        if std::mem::replace(&mut self.tick, Ticks(tick)).0 == tick || self.still().is_some() {
            return self
                .extras_mut()
                .releases
                .retain(|release| release.tick.0 <= tick);
        }
        let mut report = |actor, kind| {
            let tick = Ticks(tick);
            on_event(Event { tick, actor, kind })
        };
        let earlier = self.earlier_cursor(tick);
        let Extras {
            state, releases, ..
        } = &mut **self.extras.get_or_insert_default();
        releases.retain(|release| release.tick.0 <= tick);
        match (state, self.asset.content()) {
            (State::Room(room), Content::Room(it)) => room.go_back_to(&it.scene, tick, report),
            (State::Composite(cursors), Content::Composite(it)) => {
                for (actor, ((_, animation), cursor)) in
                    (0..).map(ActorIndex).zip(it.layers.iter().zip(cursors))
                {
                    let earlier = earlier_layer(animation, *cursor, tick);
                    cursor.go_back_to(earlier, slice::from_ref(animation), |kind| {
                        report(actor, kind)
                    });
                }
            }
            _ => (self.cursor).go_back_to(earlier, self.asset.animations(), |kind| {
                report(ActorIndex(0), kind)
            }),
        }
    }
}

fn earlier_layer(animation: &Animation, now: Cursor, tick: u64) -> Cursor {
    cursor_at(animation, tick, past_repeat(now.has_ended()))
}
