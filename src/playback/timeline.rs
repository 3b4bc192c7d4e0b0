//! Tracks the playback position in an animation of timed steps.

use std::num::NonZeroU16;

use super::event::{Event, EventKind, Repeat};
use crate::asset::ActorIndex;
use crate::asset::{Animation, AnimationIndex, Mark, Step, StepIndex};
use crate::time::Ticks;

/// A playback position in an animation. Its fields are 16 bits wide, since no format counts
/// animations or steps in more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cursor {
    animation: u16,
    /// The step that shows, or `None` if no step has shown yet.
    shown: Option<Position>,
    /// The ticks until the step is over, or 0 once playback has stopped.
    pub left: u16,
    /// The [`Mark::Wait`] step that caused the last jump back, until the loop is released.
    waiting_at: Option<Position>,
}

/// A step's index. It is stored plus one, so that an `Option` of it takes no more space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Position(NonZeroU16);

impl Position {
    #[inline]
    fn new(step: usize) -> Self {
        Self(NonZeroU16::MIN.saturating_add(step as u16))
    }

    #[inline]
    fn get(self) -> usize {
        usize::from(self.0.get() - 1)
    }
}

impl Cursor {
    #[inline]
    pub(super) fn animation(self) -> AnimationIndex {
        AnimationIndex(self.animation.into())
    }

    /// Returns the step that shows, or `None` if no step has shown yet.
    #[inline]
    pub(super) fn step(self) -> Option<StepIndex> {
        self.shown.map(|shown| StepIndex(shown.get() as u32))
    }

    pub(super) fn is_waiting(self) -> bool {
        self.waiting_at.is_some()
    }

    pub(super) fn waiting_step(self) -> Option<StepIndex> {
        self.waiting_at.map(|step| StepIndex(step.get() as u32))
    }

    pub(super) fn has_ended(self) -> bool {
        self.left == 0 && !self.is_waiting()
    }

    /// Returns the cursor with these saved values, or `None` if the animation has no such position.
    pub(super) fn restored(
        index: AnimationIndex,
        animations: &[Animation],
        shown: Option<StepIndex>,
        left: u16,
        waiting_at: Option<StepIndex>,
    ) -> Option<Self> {
        let step = |step: StepIndex| animations.get(index.get())?.steps().get(step.get());
        let is_timed = |shown| step(shown).is_some_and(|it| it.ticks >= left.max(1));
        let waits = |wait| step(wait).is_some_and(|it| it.mark() == Some(Mark::Wait));
        (shown.map_or(left == 0, is_timed) && waiting_at.is_none_or(waits)).then(|| Self {
            animation: index.0 as u16,
            shown: shown.map(|step| Position::new(step.get())),
            left,
            waiting_at: waiting_at.map(|step| Position::new(step.get())),
        })
    }

    /// Returns the animation's steps and the current step, or `None` if playback has stopped.
    fn playing(self, animations: &[Animation]) -> Option<(&[Step], &Step)> {
        let shown = self.shown.filter(|_| self.left > 0)?;
        let steps = animations[usize::from(self.animation)].steps();
        Some((steps, &steps[shown.get()]))
    }

    /// Returns the ticks until the animation would end or loop, or `None` if it will wait instead.
    pub(super) fn ticks_to_jump(self, animations: &[Animation]) -> Option<u64> {
        let (steps, step) = self.playing(animations)?;
        let last = &steps[step.jump_at as usize];
        (last.mark() != Some(Mark::Wait)).then(|| last.end() - step.end() + u64::from(self.left))
    }

    /// Returns the ticks since the animation last looped, or `None` if it has not looped by `tick`.
    pub(super) fn ticks_into_pass(self, animations: &[Animation], tick: Ticks) -> Option<u64> {
        let (steps, step) = self.playing(animations)?;
        let time = step.end() - u64::from(self.left);
        let loop_start = steps[step.jump_at as usize].loop_start;
        time.checked_sub(steps[loop_start as usize].start)
            .filter(|_| time < tick.0)
    }

    /// Moves back to `earlier`, the cursor of the previous tick, and reports what changes.
    pub(super) fn go_back_to(
        &mut self,
        earlier: Self,
        animations: &[Animation],
        mut report: impl FnMut(EventKind),
    ) {
        let mut replayed = earlier;
        if !self.has_ended() {
            replayed.advance(|| animations, 1, Repeat::Loop, &mut report);
        }
        if let Some(step) = earlier.step().filter(|&step| Some(step) != self.step()) {
            report(EventKind::FrameChanged(step));
        }
        *self = earlier;
    }

    /// Returns the cursor for `elapsed` ticks after the start of an animation.
    pub(super) fn at(
        index: AnimationIndex,
        animations: &[Animation],
        elapsed: u64,
        repeat: Repeat,
    ) -> Self {
        let mut cursor = Self {
            animation: index.0 as u16,
            ..Self::default()
        };
        if let Some(animation) = animations
            .get(index.get())
            .filter(|a| !a.steps().is_empty())
        {
            cursor.travel(animation, 0, elapsed, repeat, |_| {});
        }
        cursor
    }

    /// Advances by any number of ticks at once. Every jump is reported only if `ticks` is at most
    /// `left`.
    #[inline]
    pub(super) fn advance<'a>(
        &mut self,
        animations: impl FnOnce() -> &'a [Animation],
        ticks: u64,
        repeat: Repeat,
        report: impl FnMut(EventKind),
    ) {
        if ticks < self.left.into() {
            self.left -= ticks as u16;
        } else if let Some(step) = self.shown.filter(|_| self.left > 0).map(Position::get) {
            let animation = &animations()[usize::from(self.animation)];
            // Nearly every change is to the next step, so this fast path pays off with many
            // players.
            if let Some([this, next]) = animation.steps().get(step..step + 2)
                && ticks == u64::from(self.left)
                && step < this.jump_at as usize
                && next.ticks > 0
            {
                (self.shown, self.left) = (Some(Position::new(step + 1)), next.ticks);
                return;
            }
            let spent = animation.steps()[step].ticks - self.left;
            self.travel(
                animation,
                step,
                ticks.saturating_add(spent.into()),
                repeat,
                report,
            );
        }
    }

    /// Leaves a waiting loop at once, if the cursor is in one.
    pub(super) fn release(
        &mut self,
        animation: &Animation,
        repeat: Repeat,
        mut report: impl FnMut(EventKind),
    ) {
        let Some(wait) = self.waiting_at.take().map(Position::get) else {
            return;
        };
        let steps = animation.steps();
        if wait + 1 < steps.len() {
            self.travel(animation, wait + 1, 0, repeat, report);
        } else if repeat == Repeat::Loop && self.left > 0 {
            report(EventKind::Looped);
            self.travel(
                animation,
                steps[wait].loop_start as usize,
                0,
                repeat,
                report,
            );
        } else {
            self.left = 0;
            report(EventKind::Ended);
        }
    }

    /// Moves to `elapsed` ticks after the start of step `from`.
    ///
    /// A jump goes to a loop start, and the steps from there jump back to that same start, so the
    /// loop in this function runs at most three times.
    fn travel(
        &mut self,
        animation: &Animation,
        mut from: usize,
        mut elapsed: u64,
        repeat: Repeat,
        mut report: impl FnMut(EventKind),
    ) {
        let steps = animation.steps();
        loop {
            let (first, last) = (&steps[from], &steps[steps[from].jump_at as usize]);
            let length = last.end() - first.start;
            if elapsed < length {
                return self.show(animation, first.start + elapsed, from);
            }
            elapsed -= length;
            if length > 0 {
                // If playback stops after this point, this is the picture that it holds.
                self.show(animation, last.end() - 1, from);
            }
            let target = &steps[last.loop_start as usize];
            let closes = target.jump_at == first.jump_at;
            let period = last.end() - target.start;
            let waits = last.mark() == Some(Mark::Wait);
            self.waiting_at = waits.then_some(Position::new(first.jump_at as usize));
            if (closes && period == 0) || (repeat == Repeat::Once && !waits) {
                self.left = 0;
                return report(if waits {
                    EventKind::Waiting
                } else {
                    EventKind::Ended
                });
            }
            report(if waits {
                EventKind::Waiting
            } else {
                EventKind::Looped
            });
            if closes && elapsed >= period {
                elapsed %= period;
            }
            from = last.loop_start as usize;
        }
    }

    #[inline]
    fn show(&mut self, animation: &Animation, time: u64, from: usize) {
        let position = animation.step_holding(time, from);
        self.shown = Some(Position::new(position));
        self.left = (animation.steps()[position].end() - time) as u16;
    }
}

/// Applies `change` to a cursor. It reports the cursor's jumps and then any new step, as events at
/// `tick`.
#[inline]
pub(super) fn reporting(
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
    let before = cursor.step();
    change(cursor, &mut report);
    if let Some(step) = cursor.step().filter(|&step| Some(step) != before) {
        report(EventKind::FrameChanged(step));
    }
}
