//! What happens as time passes, and whether an animation goes round.

use crate::asset::{ActorIndex, AnimationIndex, StepIndex};
use crate::time::Ticks;

/// What an animation does at its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repeat {
    /// It goes round, as stored.
    #[default]
    Loop,
    /// It holds its last picture. A waiting loop still goes round until it is released.
    Once,
}

/// Something that happened to an actor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Event {
    /// The first tick that shows the result.
    pub tick: Ticks,
    /// To whom it happened; always 0 outside a room or an ending.
    pub actor: ActorIndex,
    /// What happened.
    pub kind: EventKind,
}

/// What an [`Event`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// Another step now shows. It follows whichever event caused it.
    FrameChanged(StepIndex),
    /// A pass ended and the next began.
    Looped,
    /// The animation stopped on its last picture.
    Ended,
    /// A waiting loop finished a pass, and goes round until it is [released](crate::Player::release).
    Waiting,
    /// A sprite went on to another of its sequences.
    SequenceChanged(AnimationIndex),
    /// A sprite left the screen, reached depth 255, or finished its single pass.
    Hidden,
    /// The game's clock woke a passer-by that was hidden.
    Woken,
    /// An animation from the [queue](crate::Player::queue) started.
    Started(AnimationIndex),
}

impl EventKind {
    /// Returns its name in small letters, such as `frame_changed`, for a host that passes on every kind.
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

    /// Returns the step, sequence or animation that it is about, if it has one.
    pub fn value(self) -> Option<u32> {
        match self {
            Self::FrameChanged(step) => Some(step.0),
            Self::SequenceChanged(animation) | Self::Started(animation) => Some(animation.0),
            Self::Looped | Self::Ended | Self::Waiting | Self::Hidden | Self::Woken => None,
        }
    }
}
