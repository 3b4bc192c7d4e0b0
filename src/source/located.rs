//! A file together with the way to its neighbours.

use std::ops::Deref;

use super::{Folder, Source};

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
