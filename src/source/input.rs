//! How a host names data: by path, or by handing over the bytes.

use std::path::{Path, PathBuf};

use super::{Folder, Located, Node, Source};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;

/// A file or a folder, on a disk or in memory. Any path converts into one.
///
/// ```
/// use retrocel::{ErrorKind, Game, Input};
///
/// let download: Vec<u8> = b"not a game".to_vec();
/// let error = Game::open(Input::bytes("download.bin", download)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Unrecognized);
/// ```
#[derive(Clone, Debug)]
pub struct Input(Place);

#[derive(Clone, Debug)]
enum Place {
    Path(PathBuf),
    Bytes(Source),
    Files(String, Vec<(String, Source)>),
}

impl Input {
    /// A file in memory, which is not copied. `name` is only for messages.
    pub fn bytes(name: &str, bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        Self(Place::Bytes(Source::from_bytes(
            name,
            bytes,
            &Limits::default(),
        )))
    }

    /// A folder in memory, from pairs of a `/`-separated path and that file's bytes.
    pub fn files<P, B>(name: &str, files: impl IntoIterator<Item = (P, B)>) -> Self
    where
        P: Into<String>,
        B: AsRef<[u8]> + Send + Sync + 'static,
    {
        let named = |(path, bytes): (P, B)| {
            let path = path.into();
            let file = Source::from_bytes(&format!("{name}/{path}"), bytes, &Limits::default());
            (path, file)
        };
        Self(Place::Files(
            name.to_owned(),
            files.into_iter().map(named).collect(),
        ))
    }

    /// The path, unless the data is in memory.
    pub fn path(&self) -> Option<&Path> {
        match &self.0 {
            Place::Path(path) => Some(path),
            _ => None,
        }
    }

    pub(crate) fn open(&self, limits: &Limits) -> Result<Node> {
        let lone = |file| Node::File(Located::alone(file));
        match &self.0 {
            Place::Path(path) if path.is_dir() => Folder::open(path, limits).map(Node::Folder),
            Place::Path(path) => Source::open(path, limits).map(lone),
            Place::Bytes(file) => file.limited(limits).map(lone),
            Place::Files(name, files) => {
                let limited =
                    |(path, file): &(String, Source)| Ok((path.clone(), file.limited(limits)?));
                let files = files.iter().map(limited).collect::<Result<_>>()?;
                Ok(Node::Folder(Folder::of_files(name, files, limits)))
            }
        }
    }

    pub(crate) fn open_file(&self, limits: &Limits) -> Result<Source> {
        match self.open(limits)? {
            Node::File(file) => Ok(Source::clone(&file)),
            Node::Folder(folder) => Err(Error::new(ErrorKind::Argument, "this is a folder")
                .remedy("name a file inside it")
                .in_file(folder.name())),
        }
    }
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Self(Place::Path(path.as_ref().to_owned()))
    }
}
