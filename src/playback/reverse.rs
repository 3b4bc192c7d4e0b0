//! Playing backwards. Each earlier tick is worked out afresh, as a seek would, so it is exact.

use std::slice;

use super::composite::cursor_at;
use super::event::{Event, EventKind, Repeat};
use super::player::{Extras, Motion, Player, State};
use super::timeline::Cursor;
use crate::asset::{ActorIndex, Animation, Content};
use crate::time::Ticks;

/// Going back undoes this many releases of waiting loops. Before those, it shows the first loop.
pub(super) const MOST_RELEASES: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    Forward,
    Backward,
    /// It was to play once, and has gone back past its first tick.
    BackAtStart,
}

/// The cursor just after a waiting loop was released, which no seek from tick 0 would arrive at.
#[derive(Clone, Copy, Debug)]
pub(super) struct Release {
    pub tick: Ticks,
    pub cursor: Cursor,
}

/// Returns the setting under which the past is played again. It has no end unless the present has.
pub(super) fn past_repeat(has_ended: bool) -> Repeat {
    if has_ended {
        Repeat::Once
    } else {
        Repeat::Loop
    }
}

impl Player {
    /// Returns whether it plays backwards.
    pub fn is_reversed(&self) -> bool {
        self.direction() != Direction::Forward
    }

    /// Plays backwards from the current tick, or forwards again.
    ///
    /// [`Player::advance`] and [`Player::elapse`] then count [`Player::tick`] down, through the same
    /// pictures in the opposite order. Past tick 0, a loop goes on from its last tick, and an
    /// animation that plays once ends. While it is reversed, [`Player::play`] and the queue start
    /// each animation at its last tick.
    ///
    /// The tick goes on counting after an animation has ended, and that time is gone back through
    /// too. To turn round at once, call [`Player::play`] after this.
    ///
    /// Released loops are entered again, but the animation before a queued one is not.
    /// An [edit](Player::edit) counts from tick 0, as in a seek.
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
        if releases.len() == MOST_RELEASES {
            releases.remove(0);
        }
        releases.push(Release { tick, cursor });
    }

    pub(super) fn releases(&self) -> &[Release] {
        self.extras.as_ref().map_or(&[], |extras| &extras.releases)
    }

    /// Returns the tick from which going backwards starts.
    pub(super) fn last_tick(&self) -> u64 {
        let whole = self.loop_ticks().0;
        let own = match self.motion() {
            Motion::Timeline(cursor) if self.still().is_none() => {
                let animation = self.asset.animations().get(cursor.animation().get());
                animation.map_or(0, |animation| animation.duration().0)
            }
            _ => whole,
        };
        // A palette's cycle may be waited for, but not at the cost of a jump in the animation.
        let closes_both = self.repeat == Repeat::Loop && whole.is_multiple_of(own.max(1));
        if closes_both {
            whole - 1
        } else {
            own.saturating_sub(1)
        }
    }

    /// Returns the ticks until going backwards leaves this pass of the loop, or the animation.
    pub(super) fn ticks_back_to_loop(&self) -> u64 {
        let within_pass = match self.motion() {
            Motion::Timeline(cursor) if self.releases().is_empty() && !cursor.is_waiting() => {
                cursor.ticks_into_pass(self.asset.animations(), self.tick)
            }
            _ => None,
        };
        within_pass.unwrap_or(self.tick.0).saturating_add(1)
    }

    pub(super) fn retreat(&mut self, ticks: u64) {
        let Some(beyond) = ticks.checked_sub(self.tick.0).filter(|&beyond| beyond > 0) else {
            return self.go_back_to(self.tick.0 - ticks, &mut |_| {});
        };
        self.go_back_to(0, &mut |_| {});
        if self.goes_round() {
            let last = self.last_tick();
            self.go_round_to(last - (beyond - 1) % (last + 1));
        } else {
            self.extras_mut().direction = Direction::BackAtStart;
        }
    }

    pub(super) fn retreat_with(&mut self, mut ticks: u64, on_event: &mut dyn FnMut(Event)) {
        // The first step goes alone, since an edit may have left a state that the past does not lead to.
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

    fn goes_round(&self) -> bool {
        let is_going = self.direction() == Direction::Backward && self.still().is_none();
        is_going && !self.plays_once() && self.last_tick() > 0
    }

    /// An animation may be built to end, whatever the player's setting.
    fn plays_once(&self) -> bool {
        let (index, animations) = (self.cursor.animation(), self.asset.animations());
        let length = animations.get(index.get()).map_or(0, |it| it.duration().0);
        let ends = length > 0 && Cursor::at(index, animations, length, Repeat::Loop).has_ended();
        self.repeat == Repeat::Once || ends
    }

    fn go_round_to(&mut self, tick: u64) {
        let phase = self.phase;
        self.seek(tick);
        self.phase = phase;
    }

    /// Takes the one step back from tick 0.
    fn pass_start(&mut self, on_event: &mut dyn FnMut(Event)) {
        let first_step = self.actors().next().map(|actor| actor.step);
        let goes_round = self.goes_round();
        match goes_round {
            true => self.go_round_to(self.last_tick()),
            false => self.extras_mut().direction = Direction::BackAtStart,
        }
        let tick = self.tick;
        let mut report = |actor, kind| on_event(Event { tick, actor, kind });
        if !goes_round {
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

    /// Returns for how many ticks nothing has moved, so that a long rest takes no time to cross.
    fn ticks_at_rest(&self) -> u64 {
        let was_at_rest = |tick: u64| match self.motion() {
            _ if self.still().is_some() => true,
            Motion::Timeline(_) => self.earlier_cursor(tick).left == 0,
            Motion::Room(layout, room) => {
                room.had_stopped_by(tick) && !layout.scene.moves_after(tick)
            }
            Motion::Composite(it, cursors) => (it.layers.iter().zip(cursors))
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

    /// Goes back to `tick`. The events are right if that is one tick back, or within a rest.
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
