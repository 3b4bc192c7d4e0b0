//! The groups of flags that commands share.

mod format_flags;
mod game_flags;
mod look;
mod matching;
mod moment;
mod play;
mod replacing;
mod setup;
mod source;

pub use format_flags::FormatFlags;
pub use look::{Backend, Look};
pub use matching::Matching;
pub use moment::Moment;
pub use play::Play;
pub use setup::{Setup, assignment};
pub use source::{Selection, Source};
