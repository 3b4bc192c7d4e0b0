//! The event queue. C reads events after the call that caused them, rather than in a callback, so
//! the host may change or free the player in response to one.

use std::collections::VecDeque;
use std::mem::MaybeUninit;

use super::boundary::{Failure, call_with_out, create, non_null};
use super::status::RetrocelStatus;
use crate::{Event, EventKind, Player, Ticks};

/// A queue that keeps events until they are read. However far a player advances in one call, no
/// event is lost and the queue uses little memory.
#[derive(Default)]
pub struct RetrocelEvents(VecDeque<Entry>);

/// An advance of up to this many ticks has few events, so they are queued at once and the player is
/// not copied.
const MAX_EAGER_TICKS: Ticks = Ticks(64);

enum Entry {
    Event(Event),
    /// A copy of a player from before a long advance. Its events are worked out only as they are
    /// read.
    Replay {
        player: Player,
        ticks: u64,
    },
}

impl RetrocelEvents {
    pub(super) fn push(&mut self, event: Event) {
        self.0.push_back(Entry::Event(event));
    }

    /// Advances `player`, and queues the events that occur.
    pub(super) fn advance(&mut self, player: &mut Player, ticks: Ticks) {
        if ticks <= MAX_EAGER_TICKS {
            return player.advance_with(ticks, |event| self.push(event));
        }
        self.0.push_back(Entry::Replay {
            player: player.clone(),
            ticks: ticks.0,
        });
        player.advance(ticks);
    }

    fn pop(&mut self) -> Option<Event> {
        // Doubling the stride crosses any stretch without events in a few iterations.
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

/// The kind of an event. Later versions may add kinds.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelEventKind {
    /// The step `value` is now showing. This event follows whichever event caused the change.
    FrameChanged = 0,
    /// The animation finished one pass and began the next.
    Looped = 1,
    /// The animation stopped on its last picture.
    Ended = 2,
    /// A waiting loop finished a pass, and repeats until retrocel_player_release().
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
    /// The kind of event.
    pub kind: RetrocelEventKind,
    /// The index of the actor. It is always 0 outside a room or a composite scene.
    pub actor: u32,
    /// The new step, sequence or animation, for the kinds that have one. Otherwise 0.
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

/// Creates an empty event queue.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_events_new(
    out: Option<&mut MaybeUninit<Option<Box<RetrocelEvents>>>>,
) -> RetrocelStatus {
    create(out, || Ok(RetrocelEvents::default()))
}

/// Frees an event queue, and any events left in it.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_events_free(events: Option<Box<RetrocelEvents>>) {
    drop(events);
}

/// Removes the oldest event from the queue and writes it to `out`.
/// Returns RETROCEL_STATUS_END if the queue is empty.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_events_next(
    events: Option<&mut RetrocelEvents>,
    out: Option<&mut MaybeUninit<RetrocelEvent>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        Ok(non_null(events, "events")?
            .pop()
            .ok_or(Failure::End)?
            .into())
    })
}
