//! The groups of flags that commands share.

mod look;
mod setup;
mod source;

pub use look::{Backend, Look};
pub use setup::{Reading, Setup};
pub use source::{Selection, Source};
