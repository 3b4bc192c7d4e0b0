//! Pictures and animations as files.

mod save;
mod still;

pub use save::Saver;
pub use still::png;

/// Named near the start of each file, which is how a [`Saver`] knows an earlier output.
const SOFTWARE: &str = "retrocel";
