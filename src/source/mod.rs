//! Files, folders, zips and memory, read by range. Nothing here knows a game.

mod allowance;
mod file;
mod folder;
mod input;
mod located;
mod reader;
#[cfg(feature = "zip")]
mod zip;

pub(crate) use allowance::Allowance;
pub(crate) use file::{Source, Store};
pub(crate) use folder::{Folder, Unopened};
pub use input::Input;
pub(crate) use located::Located;
pub(crate) use reader::Reader;

/// What a path or an entry of a folder leads to.
#[derive(Clone, Debug)]
pub(crate) enum Node {
    File(Located),
    Folder(Folder),
}

impl Node {
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::File(file) => file.name(),
            Self::Folder(folder) => folder.name(),
        }
    }
}

/// Opens a zip as a folder.
#[cfg(feature = "zip")]
pub(crate) use zip::open as open_zip;

#[cfg(not(feature = "zip"))]
pub(crate) fn open_zip(file: &Source, _: &Allowance) -> crate::error::Result<Folder> {
    use crate::error::{Error, ErrorKind};
    Err(
        Error::new(ErrorKind::Unsupported, "this build does not read zip files")
            .remedy("unpack it, or turn on the `zip` feature")
            .in_file(file.name()),
    )
}
