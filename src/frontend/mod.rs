//! Code that the command and the viewer share. The module is public only for this project's own
//! hosts, and may change in any release.
//!
//! The command and the viewer let a user choose the same things. A [`Setup`] says how an item
//! plays, and [`SETTINGS`] reads and writes its fields as text. [`ItemOptions`] say how the item is
//! loaded, and a [`Moment`] says how far it has played. The command reads these from flags, and a
//! [`Link`] holds them all. The rest of the module makes the wording and the file names that must
//! be the same in both.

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
