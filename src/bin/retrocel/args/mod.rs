//! The groups of flags that commands share.

mod declared;
mod look;
mod matching;
mod moment;
mod packing;
mod play;
mod replacing;
mod setup;
mod source;

#[cfg(feature = "viewer")]
pub use look::{Backend, Look};
pub use matching::Matching;
pub use moment::Moment;
pub use packing::Packing;
pub use play::Play;
pub use setup::{Setup, assignment};
pub use source::{Selection, Source};
