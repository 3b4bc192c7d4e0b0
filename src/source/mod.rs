//! Reads byte ranges from files, folders, archives and memory. This module knows nothing of games.

mod access;
pub(crate) mod archive;
mod byte_budget;
mod disk;
mod file;
mod folder;
mod input;
mod located;
#[cfg(feature = "archives")]
pub(crate) mod progress;
mod read_at;
mod reader;
mod replacement;

pub(crate) use access::{Access, Journal};
pub(crate) use byte_budget::ByteBudget;
pub(crate) use file::{Source, Store};
pub(crate) use folder::{Folder, Unopened};
pub use input::Input;
#[cfg(feature = "export")]
pub(crate) use input::possible_ancestors;
pub(crate) use located::{ClosedFile, Located, Node};
pub use read_at::ReadAt;
pub(crate) use reader::Reader;
pub(crate) use replacement::Replacements;
