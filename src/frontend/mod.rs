//! What the command and the viewer have in common. It is public only for this project's own
//! hosts, and may change in any release.
//!
//! Both let a user choose the same things. A [`Setup`] is how an item plays, and [`SETTINGS`] lists
//! its fields as text. [`ItemOptions`] are how the item is loaded, and a [`Moment`] is how far it has
//! played. The command reads these from flags, and a [`Link`] holds them all. The rest is wording and
//! file names that must be the same in both.

#[cfg(feature = "cli")]
mod budget;
mod item_options;
mod link;
mod moment;
mod movement;
mod names;
mod notes;
mod settings;
mod setup;

#[cfg(feature = "cli")]
pub use budget::WorkBudget;
pub use item_options::ItemOptions;
pub use link::Link;
pub use moment::Moment;
pub use movement::moves;
pub use names::{distinct_file_stems, file_stem, readable_file_stem};
pub use notes::{Note, grouped};
pub use settings::{Form, SETTINGS, Setting};
pub use setup::Setup;

pub use crate::source::progress::{Progress, observing_progress};
pub use crate::text::{counted, hex, printable};
