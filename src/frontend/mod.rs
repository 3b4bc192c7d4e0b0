//! What the command and the viewer have in common. It is public only for this project's own
//! hosts, and may change in any release.

mod link;
mod notes;
#[cfg(feature = "cli")]
mod ration;
mod setup;

pub use link::Link;
pub use notes::{Note, grouped};
#[cfg(feature = "cli")]
pub use ration::Ration;
pub use setup::Setup;

pub use crate::text::counted;

/// An item's name with only letters, digits and hyphens, so that no file can leave its folder.
pub fn file_stem(item: &str) -> String {
    item.replace(|c: char| !c.is_ascii_alphanumeric(), "-")
}
