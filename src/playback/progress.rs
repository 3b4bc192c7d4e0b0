//! Moving a player through time.

use std::time::Duration;

use super::composite;
use super::event::{Event, EventKind};
use super::player::{Player, State, StateRef};
use super::reverse::Direction;
use super::timeline::{Cursor, reporting};
use crate::asset::{Content, StepIndex};
use crate::time::Ticks;

impl Player {
    /// Returns the number of ticks since the animation started.
    pub fn tick(&self) -> Ticks {
        self.tick
    }

    /// Jumps to the state `tick` ticks after the start, forwards or backwards, without passing
    /// through the ticks between.
    ///
    /// Seeking reports no events, and does not release a waiting loop on the way.
    #[doc(alias = "set_time")]
    pub fn seek(&mut self, tick: impl Into<Ticks>) {
        (self.tick, self.phase) = (Ticks(0), 0);
        self.restart_cursors();
        if let Some(room) = self.room_mut() {
            room.rewind();
        }
        if let Some(extras) = &mut self.extras {
            extras.releases.clear();
            if extras.direction == Direction::BackAtStart {
                extras.direction = Direction::Backward;
            }
        }
        self.go_forward(tick.into().0);
    }

    /// Seeks to a step of the animation's first pass, or to the last step of that pass if `step`
    /// lies beyond it.
    ///
    /// `progress` is how much of the step is over, from 0 to 1. This does nothing while a still
    /// frame is shown.
    #[doc(alias = "set_frame")]
    pub fn seek_step(&mut self, step: impl Into<StepIndex>, progress: f64) {
        let animation = self
            .animation()
            .map(|it| &self.asset.animations()[it.get()]);
        let steps = animation.map(|it| it.first_pass()).unwrap_or_default();
        if let Some(step) = steps.get(step.into().get()).or(steps.last()) {
            let within = (progress * f64::from(step.ticks)).round() as u16;
            self.seek(step.start + u64::from(within.min(step.ticks.saturating_sub(1))));
        }
    }

    /// Returns how much of the current step is over, from 0 to 1, counting whole ticks.
    ///
    /// The result is 0 for a still frame, and for rooms and other items whose actors each keep
    /// their own time.
    pub fn step_progress(&self) -> f64 {
        let (StateRef::Timeline(cursor), Some(animation)) = (self.state(), self.animation()) else {
            return 0.0;
        };
        let steps = self.asset.animations()[animation.get()].steps();
        let ticks = cursor.step().map_or(0, |step| steps[step.get()].ticks);
        f64::from(ticks.saturating_sub(cursor.left)) / f64::from(ticks.max(1))
    }

    /// Seeks as [`Player::seek`] does, but releases a waiting loop at each tick in `releases`.
    #[cfg(feature = "export")]
    pub(crate) fn seek_releasing(&mut self, tick: Ticks, releases: &[Ticks]) {
        let mut releases = Vec::from_iter(releases.iter().copied().filter(|&it| it <= tick));
        releases.sort_unstable();
        self.seek(releases.first().copied().unwrap_or(tick));
        for release in releases {
            self.advance(release.0 - self.tick().0);
            self.release();
        }
        self.advance(tick.0 - self.tick().0);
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

    /// Advances by `ticks`. The cost does not grow with the number of ticks.
    #[inline]
    pub fn advance(&mut self, ticks: impl Into<Ticks>) {
        let Ticks(ticks) = ticks.into();
        match self.extras {
            None => self.go_forward(ticks),
            Some(_) => self.advance_through_queue(ticks, None),
        }
    }

    /// Advances by `ticks`, and passes every event on the way to `on_event`, in order.
    #[inline]
    pub fn advance_with(&mut self, ticks: impl Into<Ticks>, mut on_event: impl FnMut(Event)) {
        let Ticks(ticks) = ticks.into();
        match self.extras {
            None => self.go_forward_with(ticks, on_event),
            Some(_) => self.advance_through_queue(ticks, Some(&mut on_event)),
        }
    }

    /// Advances a player that has extras, such as a queue. This is not inlined, so that a loop over
    /// many players contains only the code that a plain player needs.
    #[inline(never)]
    fn advance_through_queue(
        &mut self,
        mut ticks: u64,
        mut on_event: Option<&mut dyn FnMut(Event)>,
    ) {
        while ticks > 0 {
            let due = self.ticks_to_next_animation().filter(|&due| due <= ticks);
            let within = due.map_or(ticks, |due| due - 1);
            match (self.is_reversed(), &mut on_event) {
                (false, None) => self.go_forward(within),
                (false, Some(on_event)) => self.go_forward_with(within, on_event),
                (true, None) => self.go_backward(within),
                (true, Some(on_event)) => self.go_backward_with(within, on_event),
            }
            let Some(due) = due else {
                return;
            };
            self.start_next(|event| on_event.iter_mut().for_each(|report| report(event)));
            ticks -= due;
        }
    }

    #[inline(always)]
    fn go_forward(&mut self, ticks: u64) {
        let from = self.tick;
        let ticks = self.count_ticks(ticks);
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

    #[inline(always)]
    fn go_forward_with(&mut self, ticks: u64, mut on_event: impl FnMut(Event)) {
        let mut now = self.tick;
        let mut ticks = self.count_ticks(ticks);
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
            Some(State::Room(room)) => {
                if let Content::Room(layout) = asset.content() {
                    room.advance_with(&layout.scene, (now, ticks), repeat, on_event);
                }
            }
            Some(State::Composite(cursors)) => {
                if let Content::Composite(it) = asset.content() {
                    composite::advance_with(it, cursors, (now, ticks), repeat, on_event);
                }
            }
        }
    }

    /// Adds to the tick count, and returns how many ticks the animation must advance by.
    #[inline]
    fn count_ticks(&mut self, ticks: u64) -> u64 {
        let ticks = ticks.min(u64::MAX - self.tick.0);
        self.tick.0 += ticks;
        if self.still().is_some() { 0 } else { ticks }
    }

    /// Advances by the ticks that fall due in `elapsed`, and returns their number.
    ///
    /// The time that is left over counts towards the next tick, so no display rate causes drift.
    #[doc(alias = "update")]
    #[inline]
    pub fn elapse(&mut self, elapsed: Duration) -> Ticks {
        let due = self.take_due(elapsed);
        self.advance(due);
        due
    }

    /// Advances as [`Player::elapse`] does, and passes every event on the way to `on_event`, in
    /// order.
    pub fn elapse_with(&mut self, elapsed: Duration, on_event: impl FnMut(Event)) -> Ticks {
        let due = self.take_due(elapsed);
        self.advance_with(due, on_event);
        due
    }

    /// Runs the clock for `elapsed`, and returns the ticks that fall due without advancing by them.
    #[inline]
    pub(crate) fn take_due(&mut self, elapsed: Duration) -> Ticks {
        let mut clock = self.clock();
        let due = clock.elapse(elapsed);
        self.phase = clock.phase;
        due
    }

    /// Returns the time until the next tick falls due, or `None` at
    /// [`Speed::PAUSED`](crate::Speed::PAUSED).
    pub fn until_next_tick(&self) -> Option<Duration> {
        self.clock().until_next_tick()
    }

    /// Returns whether the animation is repeating a loop that waits for [`Player::release`].
    pub fn is_waiting(&self) -> bool {
        self.cursor.is_waiting()
    }

    /// Leaves a waiting loop at once. This does nothing unless [`Player::is_waiting`] is true.
    pub fn release(&mut self) {
        self.release_with(|_| {});
    }

    /// Leaves a waiting loop as [`Player::release`] does, and passes the resulting events to
    /// `on_event`.
    pub fn release_with(&mut self, mut on_event: impl FnMut(Event)) {
        if !self.is_waiting() {
            return;
        }
        let animation = &self.asset.animations()[self.cursor.animation().get()];
        let (mut released, mut is_over, repeat) = (self.cursor, false, self.repeat);
        released.release(animation, repeat, |kind| {
            is_over |= matches!(kind, EventKind::Looped | EventKind::Ended);
        });
        if is_over && self.queued().next().is_some() {
            return self.start_next(on_event);
        }
        reporting(
            &mut self.cursor,
            self.tick,
            &mut on_event,
            |cursor, report| {
                cursor.release(animation, repeat, report);
            },
        );
        self.remember_release();
    }

    /// Returns whether playback is over: no actor will change again by itself, and no animation is
    /// queued. Colours may still cycle.
    #[doc(alias = "is_finished", alias = "is_complete")]
    pub fn has_ended(&self) -> bool {
        self.has_played_out() && self.queued().next().is_none()
    }

    /// Returns whether the current animation has nothing left to show in the direction of play.
    pub(super) fn has_played_out(&self) -> bool {
        match self.direction() {
            Direction::Forward => {
                self.is_at_rest() && (self.still().is_some() || !self.is_waiting())
            }
            Direction::Backward => self.still().is_some(),
            Direction::BackAtStart => true,
        }
    }

    /// Returns whether advancing further would change no actor.
    pub(super) fn is_at_rest(&self) -> bool {
        match self.state() {
            _ if self.still().is_some() => true,
            StateRef::Timeline(cursor) => cursor.left == 0,
            StateRef::Room(layout, room) => {
                room.has_stopped() && !layout.scene.moves_after(self.tick.0)
            }
            StateRef::Composite(_, cursors) => cursors.iter().all(|cursor| cursor.left == 0),
        }
    }
}
