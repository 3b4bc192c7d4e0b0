//! A file together with the way to its neighbours.

use std::ops::Deref;

use super::{Folder, Source, Unopened};
use crate::error::Result;

/// A file that a user pointed at, or that a search found.
#[derive(Clone, Debug)]
pub(crate) struct Located {
    file: Source,
    /// `None` for a file that came by itself.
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

    /// The folder that holds it, and then each one above.
    pub(crate) fn folders(&self) -> impl Iterator<Item = Folder> + use<> {
        let home = self.home.clone().or_else(|| Folder::holding(&self.file));
        std::iter::successors(home, Folder::parent)
    }

    /// Returns the way back to it. One that was found in a folder on a disk holds no handle meanwhile.
    pub(crate) fn closed(&self) -> Closed {
        let file = match self.path().filter(|_| self.home.is_some()) {
            Some(path) => Unopened::OnDisk(path.to_owned(), self.access().clone()),
            None => Unopened::Ready(self.file.clone()),
        };
        Closed {
            name: self.name().to_owned(),
            file,
            home: self.home.clone(),
        }
    }
}

/// A [`Located`] that can be opened again.
#[derive(Clone, Debug)]
pub(crate) struct Closed {
    name: String,
    file: Unopened,
    home: Option<Folder>,
}

impl Closed {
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

/// What a path leads to.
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
