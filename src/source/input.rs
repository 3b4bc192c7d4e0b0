//! How a host names data: by path, by handing over the bytes, or by reading them for us.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::{Access, Allowance, Folder, Located, Node, ReadAt, Source, archive};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::text::some_of;

/// A file or a folder, on a disk or in memory. Any path converts into one, and may go on inside
/// an archive, as in `sets.zip/town.mif`.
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
    /// What was found in an archive or in memory, with the way to its neighbours.
    Found(Node),
    /// A `/`-separated path that goes on inside another input.
    Inside(Box<Input>, String),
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

    /// A file that the host reads by range. `name` is only for messages.
    pub fn ranged(name: &str, file: impl ReadAt + 'static) -> Self {
        Self(Place::Bytes(Source::from_ranged(name, file)))
    }

    /// A folder of such files, each with its `/`-separated path.
    pub fn ranged_files<P, F>(name: &str, files: impl IntoIterator<Item = (P, F)>) -> Self
    where
        P: Into<String>,
        F: ReadAt + 'static,
    {
        let named = |(path, file): (P, F)| {
            let path = path.into();
            let file = Source::from_ranged(&format!("{name}/{path}"), file);
            (path, file)
        };
        Self(Place::Files(
            name.to_owned(),
            files.into_iter().map(named).collect(),
        ))
    }

    /// Returns what lies at a `/`-separated path inside this folder or archive. The path may go on
    /// through further archives, and a wrong one is an error when the input is opened.
    #[must_use]
    pub fn join(self, path: &str) -> Self {
        Self(Place::Inside(Box::new(self), path.to_owned()))
    }

    /// The path, if the data was named by one.
    #[doc(hidden)]
    pub fn path(&self) -> Option<&Path> {
        match &self.0 {
            Place::Path(path) => Some(path),
            _ => None,
        }
    }

    /// What messages call it.
    #[doc(hidden)]
    pub fn name(&self) -> Cow<'_, str> {
        match &self.0 {
            Place::Path(path) => path.to_string_lossy(),
            Place::Bytes(file) => file.name().into(),
            Place::Files(name, _) => name.into(),
            Place::Found(node) => node.name().into(),
            Place::Inside(outer, path) => format!("{}/{path}", outer.name()).into(),
        }
    }

    /// What has been opened already, and is not read afresh.
    pub(crate) fn found(node: Node) -> Self {
        Self(Place::Found(node))
    }

    /// By its path if it has one, so that it is read afresh.
    #[cfg(feature = "viewer-core")]
    pub(crate) fn of(node: Node) -> Self {
        let path = match &node {
            Node::File(file) => file.path().map(Path::to_owned),
            Node::Folder(folder) => folder.identity(),
        };
        Self(path.map_or(Place::Found(node), Place::Path))
    }

    /// Files that came together from no folder, as one. `None` if any has a path, or is a folder.
    #[cfg(feature = "viewer-core")]
    pub(crate) fn gathered(inputs: &[Self]) -> Option<Self> {
        let files = inputs.iter().map(|input| match &input.0 {
            Place::Bytes(file) => Some((file.base_name().to_owned(), file.clone())),
            _ => None,
        });
        Some(Self(Place::Files(
            "the chosen files".to_owned(),
            files.collect::<Option<_>>()?,
        )))
    }

    pub(crate) fn open(&self, access: &Access) -> Result<Node> {
        let lone = |file| Node::File(Located::alone(file));
        match &self.0 {
            Place::Path(path) if path.is_dir() => Folder::open(path, access).map(Node::Folder),
            Place::Path(path) => {
                let outermost = path
                    .ancestors()
                    .find(|outer| outer.is_file())
                    .unwrap_or(path);
                let (file, allowance) = (
                    Source::open(outermost, access)?,
                    Allowance::new(&access.limits),
                );
                let mut inner_names = path.iter().skip(outermost.iter().count());
                inner_names.try_fold(lone(file), |outer, name| {
                    enter(outer, &name.to_string_lossy(), &allowance)
                })
            }
            Place::Bytes(file) => Ok(lone(file.under(access)?.or_replacement())),
            Place::Found(node) => Ok(node.clone()),
            Place::Inside(outer, path) => {
                let allowance = Allowance::new(&access.limits);
                let mut names = path.split('/').filter(|name| !matches!(*name, "" | "."));
                names.try_fold(outer.open(access)?, |outer, name| {
                    enter(outer, name, &allowance)
                })
            }
            Place::Files(name, files) => {
                let limited =
                    |(path, file): &(String, Source)| Ok((path.clone(), file.under(access)?));
                let files = files.iter().map(limited).collect::<Result<_>>()?;
                Ok(Node::Folder(Folder::of_files(name, files, access)))
            }
        }
    }

    /// One file. Of an archive, that is its only file, or the only one that `fits`.
    pub(crate) fn open_file(&self, access: &Access, fits: fn(&Source) -> bool) -> Result<Source> {
        match self.open(access)? {
            Node::File(file) => unwrapped(file, fits, &Allowance::new(&access.limits)),
            Node::Folder(folder) => Err(Error::new(ErrorKind::Argument, "this is a folder")
                .remedy("name a file inside it")
                .in_file(folder.name())),
        }
    }
}

/// What has this name inside a folder or an archive.
fn enter(outer: Node, name: &str, allowance: &Allowance) -> Result<Node> {
    let folder = match outer {
        Node::Folder(folder) => folder,
        Node::File(file) => archive::open(&file, allowance)?.ok_or_else(|| {
            let problem =
                format_args!("this is neither a folder nor an archive, so it holds no {name}");
            Error::new(ErrorKind::Io, problem).in_file(file.name())
        })?,
    };
    if let Some(file) = folder.file(name)? {
        return Ok(Node::File(Located::inside(&folder, file)));
    }
    folder.folder(name).map(Node::Folder).ok_or_else(|| {
        let files = folder.named_files().map(|(name, _)| name);
        let held = some_of(files.chain(folder.named_folders().map(|(name, _)| name)));
        Error::new(ErrorKind::Io, format_args!("there is no {name} in it"))
            .remedy(format_args!(
                "it holds {}",
                if held.is_empty() { "nothing" } else { &held }
            ))
            .in_file(folder.name())
    })
}

fn unwrapped(file: Located, fits: fn(&Source) -> bool, allowance: &Allowance) -> Result<Source> {
    let folder = match archive::open_if_signed(&file, allowance) {
        Ok(Some(folder)) => folder,
        // Bare pixels can start like anything.
        Err(error) if !fits(&file) => return Err(error),
        Ok(None) | Err(_) => return Ok(Source::clone(&file)),
    };
    let (mut folders, mut members) = (vec![folder], Vec::new());
    while let Some(folder) = folders.pop() {
        members.extend(
            folder
                .named_files()
                .map(|(_, it)| (folder.clone(), it.clone())),
        );
        folders.extend(folder.folders());
    }
    let (mut files, mut fitting) = (Vec::new(), Vec::new());
    archive::glance_at_each(&members, &mut |folder, member| {
        let Ok(file) = member.open().map(|file| Located::inside(folder, file)) else {
            return;
        };
        fitting.extend(fits(&file).then(|| file.clone()));
        files.push(file);
    })
    .map_err(|error| error.in_file(file.name()))?;
    let files = if fitting.is_empty() { files } else { fitting };
    match &files[..] {
        [only] => unwrapped(only.clone(), fits, allowance),
        [] => Err(Error::new(ErrorKind::Missing, "this archive is empty").in_file(file.name())),
        _ => {
            let names = some_of(files.iter().map(|file| file.name()));
            let problem = format_args!("this holds {} files: {names}", files.len());
            Err(Error::new(ErrorKind::Argument, problem)
                .remedy("give the path of the one you want")
                .in_file(file.name()))
        }
    }
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Self(Place::Path(path.as_ref().to_owned()))
    }
}
