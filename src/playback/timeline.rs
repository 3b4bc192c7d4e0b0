//! A place in an animation of timed steps.

use super::event::{EventKind, Repeat};
use crate::asset::{Animation, AnimationIndex, Mark, StepIndex};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cursor {
    pub animation: AnimationIndex,
    pub step: StepIndex,
    /// Ticks until the step is over; 0 once play has stopped.
    pub left: u16,
    /// False while no step has had any time.
    pub shows: bool,
    /// The [`Mark::Wait`] step that sent play back, until it is released.
    pub waiting_at: Option<u16>,
}

impl Cursor {
    /// The state `elapsed` ticks after the start.
    pub(super) fn at(
        index: AnimationIndex,
        animations: &[Animation],
        elapsed: u64,
        repeat: Repeat,
    ) -> Self {
        let mut cursor = Self {
            animation: index,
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

    /// Goes on by any number of ticks at once. Only a walk of at most `left` ticks reports every jump.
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
        } else if self.left > 0 {
            let animation = &animations()[self.animation.get()];
            let (step, next) = (self.step.get(), self.step.0 + 1);
            // Nearly every change is simply to the next step, which is worth knowing for a crowd.
            if let Some([this, following]) = animation.steps().get(step..step + 2)
                && ticks == u64::from(self.left)
                && next <= this.leg_end
                && following.ticks > 0
            {
                (self.step, self.left) = (StepIndex(next), following.ticks);
                return;
            }
            let spent = animation.steps()[step].ticks - self.left;
            self.travel(
                animation,
                self.step.get(),
                ticks.saturating_add(spent.into()),
                repeat,
                report,
            );
        }
    }

    /// Leaves a waiting loop at once, if it is in one.
    pub(super) fn release(
        &mut self,
        animation: &Animation,
        repeat: Repeat,
        mut report: impl FnMut(EventKind),
    ) {
        let Some(wait) = self.waiting_at.take().map(usize::from) else {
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

    /// Lands `elapsed` ticks after the start of step `from`. A jump goes to a loop start, and the
    /// leg from there jumps back to the same one, so this goes round at most three times.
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
            let (first, last) = (&steps[from], &steps[steps[from].leg_end as usize]);
            let length = last.end() - first.start;
            if elapsed < length {
                return self.show(animation, first.start + elapsed, from);
            }
            elapsed -= length;
            if length > 0 {
                // Should play stop from here on, this is the picture it keeps.
                self.show(animation, last.end() - 1, from);
            }
            let target = &steps[last.loop_start as usize];
            let closes = target.leg_end == first.leg_end;
            let period = last.end() - target.start;
            let waits = last.mark() == Some(Mark::Wait);
            self.waiting_at = waits.then_some(first.leg_end as u16);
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
        self.step = StepIndex(position as u32);
        self.left = (animation.steps()[position].end() - time) as u16;
        self.shows = true;
    }
}
