//! The events that playback reports, and the choice of whether an animation loops.

use crate::asset::{ActorIndex, AnimationIndex, StepIndex};
use crate::time::Ticks;

/// What an animation does at its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repeat {
    /// The animation loops, as it is stored.
    #[default]
    Loop,
    /// The animation plays once and holds its last picture. A waiting loop still repeats until it
    /// is released.
    Once,
}

/// Something that happened to an actor during playback.
///
/// [`Player::advance_with`](crate::Player::advance_with) and
/// [`Player::elapse_with`](crate::Player::elapse_with) report events.
///
/// ```
/// use retrocel::{EventKind, Game, Player};
///
/// let asset = Game::demo().load("castlevania/knight")?;
/// let one_pass = asset.animations()[0].duration();
/// let mut looped_at = Vec::new();
/// Player::new(&asset).advance_with(one_pass, |event| {
///     if event.kind == EventKind::Looped {
///         looped_at.push(event.tick);
///     }
/// });
/// assert_eq!(looped_at, [one_pass]);
/// # Ok::<(), retrocel::Error>(())
/// ```
#[doc(alias = "Signal")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Event {
    /// The first tick that shows the result.
    pub tick: Ticks,
    /// The actor that the event happened to. This is always 0 for an item with one actor.
    pub actor: ActorIndex,
    /// What happened.
    pub kind: EventKind,
}

/// What an [`Event`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// Another step now shows. This event comes after any event that caused it.
    FrameChanged(StepIndex),
    /// A pass ended and the next began.
    Looped,
    /// The animation stopped on its last picture.
    Ended,
    /// A waiting loop finished a pass, and repeats until it is [released](crate::Player::release).
    Waiting,
    /// A sprite moved on to another of its sequences.
    SequenceChanged(AnimationIndex),
    /// A sprite left the screen, reached depth 255, or finished its single pass.
    Hidden,
    /// The game's timer woke a passer-by that was hidden.
    Woken,
    /// An animation from the [queue](crate::Player::queue) started.
    Started(AnimationIndex),
}

impl EventKind {
    /// Returns the kind's name in lowercase, such as `frame_changed`, for a host that forwards
    /// every kind of event.
    pub fn name(self) -> &'static str {
        match self {
            Self::FrameChanged(_) => "frame_changed",
            Self::Looped => "looped",
            Self::Ended => "ended",
            Self::Waiting => "waiting",
            Self::SequenceChanged(_) => "sequence_changed",
            Self::Hidden => "hidden",
            Self::Woken => "woken",
            Self::Started(_) => "started",
        }
    }

    /// Returns the index of the step, sequence or animation that the event is about, if it has one.
    pub fn value(self) -> Option<u32> {
        match self {
            Self::FrameChanged(step) => Some(step.0),
            Self::SequenceChanged(animation) | Self::Started(animation) => Some(animation.0),
            Self::Looped | Self::Ended | Self::Waiting | Self::Hidden | Self::Woken => None,
        }
    }
}
