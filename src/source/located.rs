//! A file together with its folder, so that neighbouring files can be found.

use std::ops::Deref;

use super::{Folder, Source, Unopened};
use crate::error::Result;

/// A file that a user named or a search found, with the folder that holds it.
#[derive(Clone, Debug)]
pub(crate) struct Located {
    file: Source,
    /// The folder in which the file was found, or `None` if it was given by itself.
    home: Option<Folder>,
}

impl Located {
    pub(crate) fn alone(file: Source) -> Self {
        Self { file, home: None }
    }

    pub(crate) fn inside(folder: &Folder, file: Source) -> Self {
        let home = Some(folder.clone());
        Self { file, home }
    }

    /// Returns the folder that holds the file, and then each folder above that.
    pub(crate) fn folders(&self) -> impl Iterator<Item = Folder> + use<> {
        let home = self.home.clone().or_else(|| Folder::containing(&self.file));
        std::iter::successors(home, Folder::parent)
    }

    /// Returns a reference by which the file can be reopened. For a file that was found in a folder
    /// on a disk, the reference holds no open handle.
    pub(crate) fn closed(&self) -> ClosedFile {
        let file = match self.path().filter(|_| self.home.is_some()) {
            Some(path) => Unopened::OnDisk(path.to_owned(), self.access().clone()),
            None => Unopened::Ready(self.file.clone()),
        };
        ClosedFile {
            name: self.name().to_owned(),
            file,
            home: self.home.clone(),
        }
    }
}

/// A reference to a [`Located`] file, by which it can be opened again.
#[derive(Clone, Debug)]
pub(crate) struct ClosedFile {
    name: String,
    file: Unopened,
    home: Option<Folder>,
}

impl ClosedFile {
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn open(&self) -> Result<Located> {
        let (file, home) = (self.file.open()?, self.home.clone());
        Ok(Located { file, home })
    }
}

impl Deref for Located {
    type Target = Source;

    fn deref(&self) -> &Source {
        &self.file
    }
}

/// The file or folder that a path leads to.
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
