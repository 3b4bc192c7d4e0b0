//! Several timelines that play at once. Where each stands follows from the tick alone.

use std::slice;

use glam::IVec2;

use super::event::{Event, Repeat};
use super::timeline::{Cursor, reporting};
use crate::asset::{ActorIndex, Animation, AnimationIndex, Ensemble, FrameIndex};
use crate::time::Ticks;

/// An ensemble as of one tick.
#[derive(Clone, Copy)]
pub(super) struct Moment<'a> {
    pub ensemble: &'a Ensemble,
    pub tick: Ticks,
    pub repeat: Repeat,
}

impl<'a> Moment<'a> {
    fn cursor(self, animation: &Animation) -> Cursor {
        Cursor::at(
            AnimationIndex(0),
            slice::from_ref(animation),
            self.tick.0,
            self.repeat,
        )
    }

    /// A member's place, its cursor and the frame that it shows.
    pub(super) fn member(self, position: usize) -> (IVec2, Cursor, Option<FrameIndex>) {
        let (place, animation) = &self.ensemble.members[position];
        let cursor = self.cursor(animation);
        let step = cursor
            .step()
            .and_then(|step| animation.steps().get(step.get()));
        (*place, cursor, step.and_then(|step| step.frame()))
    }

    pub(super) fn members(self) -> impl Iterator<Item = (IVec2, Cursor, Option<FrameIndex>)> + 'a {
        (0..self.ensemble.members.len()).map(move |position| self.member(position))
    }

    pub(super) fn has_ended(self) -> bool {
        self.members().all(|(_, cursor, _)| cursor.left == 0)
    }

    /// Reports what the next `ticks` bring, in order.
    pub(super) fn report(mut self, ticks: u64, mut on_event: impl FnMut(Event)) {
        for _ in 0..ticks {
            if self.has_ended() {
                return;
            }
            let next = Ticks(self.tick.0 + 1);
            for (actor, (_, animation)) in (0..).map(ActorIndex).zip(&self.ensemble.members) {
                let mut of_actor = |event| on_event(Event { actor, ..event });
                reporting(
                    &mut self.cursor(animation),
                    next,
                    &mut of_actor,
                    |cursor, report| {
                        cursor.advance(|| slice::from_ref(animation), 1, self.repeat, report);
                    },
                );
            }
            self.tick = next;
        }
    }
}
