//! Moving a player through time.

use std::time::Duration;

use super::composite;
use super::event::Event;
use super::player::{Motion, Player, State};
use super::timeline::{Cursor, reporting};
use crate::asset::Content;
use crate::time::Ticks;

impl Player {
    /// The ticks since the animation started.
    pub fn tick(&self) -> Ticks {
        self.tick
    }

    /// Goes to the state `tick` ticks after the start, forward or back, without passing through
    /// the ticks between. It fires no events, and a waiting loop is not released on the way.
    pub fn seek(&mut self, tick: impl Into<Ticks>) {
        (self.tick, self.phase) = (Ticks(0), 0);
        self.restart_cursors();
        if let Some(room) = self.room_mut() {
            room.rewind();
        }
        self.advance(tick);
    }

    pub(super) fn restart_cursors(&mut self) {
        let (animation, repeat) = (self.cursor.animation(), self.repeat);
        self.cursor = Cursor::at(animation, self.asset.animations(), 0, repeat);
        let state = self.extras.as_mut().map(|extras| &mut extras.state);
        if let (Some(State::Composite(cursors)), Content::Composite(it)) =
            (state, self.asset.content())
        {
            cursors.clear();
            cursors.extend(composite::start(it, repeat));
        }
    }

    /// Goes on by `ticks`. The cost does not grow with their number.
    #[inline]
    pub fn advance(&mut self, ticks: impl Into<Ticks>) {
        let from = self.tick;
        let ticks = self.count_ticks(ticks.into());
        let (asset, repeat) = (&self.asset, self.repeat);
        match self.extras.as_mut().map(|extras| &mut extras.state) {
            None | Some(State::Timeline) => {
                self.cursor
                    .advance(|| asset.animations(), ticks, repeat, |_| {})
            }
            Some(State::Room(room)) => room.advance(from, ticks, repeat),
            Some(State::Composite(cursors)) => {
                if let Content::Composite(it) = asset.content() {
                    composite::advance(it, cursors, ticks, repeat);
                }
            }
        }
    }

    /// Goes on by `ticks`, and reports every event on the way, in order.
    #[inline]
    pub fn advance_with(&mut self, ticks: impl Into<Ticks>, mut on_event: impl FnMut(Event)) {
        let mut now = self.tick;
        let mut ticks = self.count_ticks(ticks.into());
        let (asset, cursor, repeat) = (&self.asset, &mut self.cursor, self.repeat);
        match self.extras.as_mut().map(|extras| &mut extras.state) {
            None | Some(State::Timeline) => {
                while ticks > 0 && cursor.left > 0 {
                    let stride = ticks.min(cursor.left.into());
                    (now.0, ticks) = (now.0 + stride, ticks - stride);
                    reporting(cursor, now, &mut on_event, |cursor, report| {
                        cursor.advance(|| asset.animations(), stride, repeat, report);
                    });
                }
            }
            Some(State::Room(room)) => room.advance_with(now, ticks, repeat, on_event),
            Some(State::Composite(cursors)) => {
                if let Content::Composite(it) = asset.content() {
                    composite::advance_with(it, cursors, (now, ticks), repeat, on_event);
                }
            }
        }
    }

    /// Adds to the tick count, and returns how many ticks the motion must go on by.
    #[inline]
    fn count_ticks(&mut self, ticks: Ticks) -> u64 {
        let ticks = ticks.0.min(u64::MAX - self.tick.0);
        self.tick.0 += ticks;
        if self.still().is_some() { 0 } else { ticks }
    }

    /// Lets time pass, and goes on by the ticks that fall due, which it returns.
    /// What is left over counts towards the next tick, so no frame rate causes drift.
    #[inline]
    pub fn elapse(&mut self, elapsed: Duration) -> Ticks {
        let due = self.take_due(elapsed);
        self.advance(due);
        due
    }

    /// As [`Player::elapse`], and reports every event on the way, in order.
    pub fn elapse_with(&mut self, elapsed: Duration, on_event: impl FnMut(Event)) -> Ticks {
        let due = self.take_due(elapsed);
        self.advance_with(due, on_event);
        due
    }

    #[inline]
    fn take_due(&mut self, elapsed: Duration) -> Ticks {
        let mut clock = self.clock();
        let due = clock.elapse(elapsed);
        self.phase = clock.phase;
        due
    }

    /// How long until a tick falls due; `None` at [`Speed::PAUSED`](crate::Speed::PAUSED).
    pub fn until_next_tick(&self) -> Option<Duration> {
        self.clock().until_next_tick()
    }

    /// Whether it is going round a loop that waits for [`Player::release`].
    pub fn is_waiting(&self) -> bool {
        self.cursor.is_waiting()
    }

    /// Leaves a waiting loop at once. It does nothing unless [`Player::is_waiting`].
    pub fn release(&mut self) {
        self.release_with(|_| {});
    }

    /// As [`Player::release`], and reports what that causes.
    pub fn release_with(&mut self, mut on_event: impl FnMut(Event)) {
        if self.is_waiting() {
            let (animation, repeat) = (
                &self.asset.animations()[self.cursor.animation().get()],
                self.repeat,
            );
            reporting(
                &mut self.cursor,
                self.tick,
                &mut on_event,
                |cursor, report| {
                    cursor.release(animation, repeat, report);
                },
            );
        }
    }

    /// Whether no actor will change again by itself. Colours may still cycle.
    pub fn has_ended(&self) -> bool {
        match self.motion() {
            _ if self.still().is_some() => true,
            Motion::Timeline(cursor) => cursor.left == 0 && !cursor.is_waiting(),
            Motion::Room(_, room) => room.has_stopped(),
            Motion::Composite(_, cursors) => cursors.iter().all(|cursor| cursor.left == 0),
        }
    }
}
