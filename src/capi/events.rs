//! A queue of events. C reads it after the call that filled it, rather than in a callback, so the
//! host is free to change or free the player in answer to one.

use std::collections::VecDeque;
use std::mem::MaybeUninit;

use super::boundary::{Failure, answer, create, given};
use super::status::RetrocelStatus;
use crate::{Event, EventKind, Player, Ticks};

/// A queue of events, which keeps them until they are read. However long a step was, none is lost,
/// and they take little memory.
#[derive(Default)]
pub struct RetrocelEvents(VecDeque<Entry>);

/// A step up to this long has few events, so it reports them at once and allocates nothing.
const SHORT_STEP: Ticks = Ticks(64);

enum Entry {
    Event(Event),
    /// A player as it was before a step, whose events are worked out only as they are read.
    Replay {
        player: Player,
        ticks: u64,
    },
}

impl RetrocelEvents {
    pub(super) fn push(&mut self, event: Event) {
        self.0.push_back(Entry::Event(event));
    }

    /// Advances `player`, and queues what happens on the way.
    pub(super) fn advance(&mut self, player: &mut Player, ticks: Ticks) {
        if ticks <= SHORT_STEP {
            return player.advance_with(ticks, |event| self.push(event));
        }
        self.0.push_back(Entry::Replay {
            player: player.clone(),
            ticks: ticks.0,
        });
        player.advance(ticks);
    }

    fn pop(&mut self) -> Option<Event> {
        // Doubling crosses a quiet stretch of any length in a few turns.
        let mut stride: u64 = 1;
        loop {
            let (mut player, ticks) = match self.0.pop_front()? {
                Entry::Event(event) => return Some(event),
                Entry::Replay { player, ticks } => (player, ticks),
            };
            let (taken, mut found) = (stride.min(ticks), Vec::new());
            player.advance_with(taken, |event| found.push(event));
            stride = match ticks - taken {
                0 => 1,
                ticks => {
                    self.0.push_front(Entry::Replay { player, ticks });
                    stride.saturating_mul(2)
                }
            };
            for event in found.into_iter().rev() {
                self.0.push_front(Entry::Event(event));
            }
        }
    }
}

/// What an event is about. Later versions may add kinds.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelEventKind {
    /// The step `value` now shows. This follows whichever event caused it.
    FrameChanged = 0,
    /// A pass ended and the next began.
    Looped = 1,
    /// The animation stopped on its last picture.
    Ended = 2,
    /// A waiting loop finished a pass, and goes round until retrocel_player_release().
    Waiting = 3,
    /// A sprite went on to its sequence `value`.
    SequenceChanged = 4,
    /// A sprite left the screen, reached depth 255, or finished its single pass.
    Hidden = 5,
    /// The game's clock woke a passer-by that was hidden.
    Woken = 6,
    /// The queued animation `value` started.
    Started = 7,
}

/// Something that happened to an actor.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelEvent {
    /// The first tick that shows the result.
    pub tick: u64,
    /// What happened.
    pub kind: RetrocelEventKind,
    /// To whom it happened; always 0 outside a room.
    pub actor: u32,
    /// The new step, sequence or animation, or else 0.
    pub value: u32,
}

impl From<Event> for RetrocelEvent {
    fn from(event: Event) -> Self {
        let kind = match event.kind {
            EventKind::FrameChanged(_) => RetrocelEventKind::FrameChanged,
            EventKind::Looped => RetrocelEventKind::Looped,
            EventKind::Ended => RetrocelEventKind::Ended,
            EventKind::Waiting => RetrocelEventKind::Waiting,
            EventKind::SequenceChanged(_) => RetrocelEventKind::SequenceChanged,
            EventKind::Hidden => RetrocelEventKind::Hidden,
            EventKind::Woken => RetrocelEventKind::Woken,
            EventKind::Started(_) => RetrocelEventKind::Started,
        };
        Self {
            tick: event.tick.0,
            kind,
            actor: event.actor.0,
            value: event.kind.value().unwrap_or(0),
        }
    }
}

/// Makes an empty queue of events.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_events_new(
    out: Option<&mut MaybeUninit<Option<Box<RetrocelEvents>>>>,
) -> RetrocelStatus {
    create(out, || Ok(RetrocelEvents::default()))
}

/// Frees a queue, with any events left in it.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_events_free(events: Option<Box<RetrocelEvents>>) {
    drop(events);
}

/// Takes the oldest event, or returns RETROCEL_STATUS_END.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_events_next(
    events: Option<&mut RetrocelEvents>,
    out: Option<&mut MaybeUninit<RetrocelEvent>>,
) -> RetrocelStatus {
    answer(out, || {
        Ok(given(events, "events")?.pop().ok_or(Failure::End)?.into())
    })
}
