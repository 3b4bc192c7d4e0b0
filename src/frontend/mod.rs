//! What the command and the viewer have in common. It is public only for this project's own
//! hosts, and may change in any release.

mod link;
mod names;
mod notes;
#[cfg(feature = "cli")]
mod ration;
mod settings;
mod setup;

pub use link::Link;
pub use names::{distinct_file_stems, file_stem};
pub use notes::{Note, grouped};
#[cfg(feature = "cli")]
pub use ration::Ration;
pub use settings::{Form, SETTINGS, Setting};
pub use setup::Setup;

pub use crate::source::progress::{Progress, observing_progress};
pub use crate::text::{counted, printable};
