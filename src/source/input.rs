//! The ways in which a host supplies data: as a path, as bytes in memory, or through [`ReadAt`].

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::{Access, ByteBudget, Folder, Located, Node, ReadAt, Source, archive};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::text::abbreviated_list;

/// A file or a folder to open, on a disk or in memory.
///
/// Any path converts into an `Input`. A path may continue inside an archive, as in
/// `sets.zip/town.mif`.
///
/// ```
/// use retrocel::{ErrorKind, Game, Input};
///
/// let download: Vec<u8> = b"not a game".to_vec();
/// let error = Game::open(Input::bytes("download.bin", download)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Unrecognized);
/// ```
#[derive(Clone, Debug)]
pub struct Input(InputKind);

#[derive(Clone, Debug)]
enum InputKind {
    Path(PathBuf),
    Bytes(Source),
    Files(String, Vec<(String, Source)>),
    /// A file or folder that is already open, in an archive or in memory. It keeps access to its
    /// neighbours.
    Found(Node),
    /// A `/`-separated path inside another input.
    Inside(Box<Input>, String),
}

impl Input {
    /// Creates an input from a file in memory, without copying it. `name` is used only in messages.
    pub fn bytes(name: &str, bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        Self(InputKind::Bytes(Source::from_bytes(
            name,
            bytes,
            &Limits::default(),
        )))
    }

    /// Creates a folder in memory from pairs of a `/`-separated path and that file's bytes.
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
        Self(InputKind::Files(
            name.to_owned(),
            files.into_iter().map(named).collect(),
        ))
    }

    /// Creates an input from a file that the host reads by range. `name` is used only in messages.
    pub fn ranged(name: &str, file: impl ReadAt + 'static) -> Self {
        Self(InputKind::Bytes(Source::from_ranged(name, file)))
    }

    /// Creates a folder from pairs of a `/`-separated path and a file that the host reads by range.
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
        Self(InputKind::Files(
            name.to_owned(),
            files.into_iter().map(named).collect(),
        ))
    }

    /// Returns the input at a `/`-separated path inside this folder or archive.
    ///
    /// The path may continue through further archives. A wrong path is not reported until the input
    /// is opened.
    #[must_use]
    pub fn join(self, path: &str) -> Self {
        Self(InputKind::Inside(Box::new(self), path.to_owned()))
    }

    /// Returns the path, if the input was created from one.
    #[doc(hidden)]
    pub fn path(&self) -> Option<&Path> {
        match &self.0 {
            InputKind::Path(path) => Some(path),
            _ => None,
        }
    }

    /// Returns the name that messages use for this input.
    #[doc(hidden)]
    pub fn name(&self) -> Cow<'_, str> {
        match &self.0 {
            InputKind::Path(path) => path.to_string_lossy(),
            InputKind::Bytes(file) => file.name().into(),
            InputKind::Files(name, _) => name.into(),
            InputKind::Found(node) => node.name().into(),
            InputKind::Inside(outer, path) => format!("{}/{path}", outer.name()).into(),
        }
    }

    /// Wraps a file or folder that is already open. Opening the input does not read it again.
    pub(crate) fn found(node: Node) -> Self {
        Self(InputKind::Found(node))
    }

    /// Creates an input for `node`. It uses the node's path if it has one, so that opening the
    /// input reads it again.
    #[cfg(feature = "viewer-core")]
    pub(crate) fn of(node: Node) -> Self {
        let path = match &node {
            Node::File(file) => file.path().map(Path::to_owned),
            Node::Folder(folder) => folder.identity(),
        };
        Self(path.map_or(InputKind::Found(node), InputKind::Path))
    }

    /// Combines separate files that have no path into one folder. Returns `None` if any input has a
    /// path or is a folder.
    #[cfg(feature = "viewer-core")]
    pub(crate) fn gathered(inputs: &[Self]) -> Option<Self> {
        let files = inputs.iter().map(|input| match &input.0 {
            InputKind::Bytes(file) => Some((file.base_name().to_owned(), file.clone())),
            _ => None,
        });
        Some(Self(InputKind::Files(
            "the chosen files".to_owned(),
            files.collect::<Option<_>>()?,
        )))
    }

    pub(crate) fn open(&self, access: &Access) -> Result<Node> {
        let lone = |file| Node::File(Located::alone(file));
        match &self.0 {
            InputKind::Path(path) if path.is_dir() => Folder::open(path, access).map(Node::Folder),
            InputKind::Path(path) => {
                let outermost = possible_ancestors(path)
                    .find(|outer| outer.is_file())
                    .unwrap_or(path);
                let (file, budget) = (
                    Source::open(outermost, access)?,
                    ByteBudget::new(&access.limits),
                );
                let mut inner_names = path.iter().skip(outermost.iter().count());
                inner_names.try_fold(lone(file), |outer, name| {
                    enter(outer, &name.to_string_lossy(), &budget)
                })
            }
            InputKind::Bytes(file) => Ok(lone(file.with_access(access)?.or_replacement())),
            InputKind::Found(node) => Ok(node.clone()),
            InputKind::Inside(outer, path) => {
                let budget = ByteBudget::new(&access.limits);
                let mut names = path.split('/').filter(|name| !matches!(*name, "" | "."));
                names.try_fold(outer.open(access)?, |outer, name| {
                    enter(outer, name, &budget)
                })
            }
            InputKind::Files(name, files) => {
                let limited =
                    |(path, file): &(String, Source)| Ok((path.clone(), file.with_access(access)?));
                let files = files.iter().map(limited).collect::<Result<_>>()?;
                Ok(Node::Folder(Folder::of_files(name, files, access)))
            }
        }
    }

    /// Opens the input as one file. For an archive, that is its only file, or else the only one
    /// that `fits` accepts.
    pub(crate) fn open_file(&self, access: &Access, fits: fn(&Source) -> bool) -> Result<Source> {
        match self.open(access)? {
            Node::File(file) => single_file(file, fits, &ByteBudget::new(&access.limits)),
            Node::Folder(folder) => Err(Error::new(ErrorKind::Argument, "this is a folder")
                .remedy("name a file inside it")
                .in_file(folder.name())),
        }
    }
}

/// Returns the file or folder with this name inside a folder or an archive.
fn enter(outer: Node, name: &str, budget: &ByteBudget) -> Result<Node> {
    let folder = match outer {
        Node::Folder(folder) => folder,
        Node::File(file) => archive::open(&file, budget)?.ok_or_else(|| {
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
        let held = abbreviated_list(files.chain(folder.named_folders().map(|(name, _)| name)));
        Error::new(ErrorKind::Io, format_args!("there is no {name} in it"))
            .remedy(format_args!(
                "it holds {}",
                if held.is_empty() { "nothing" } else { &held }
            ))
            .in_file(folder.name())
    })
}

/// Returns `file` itself or, if it is an archive, the one file in it that is meant.
fn single_file(file: Located, fits: fn(&Source) -> bool, budget: &ByteBudget) -> Result<Source> {
    let folder = match archive::open_by_signature(&file, budget) {
        Ok(Some(folder)) => folder,
        // Raw pixel data can start with an archive's signature by chance.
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
    archive::scan_each(&members, &mut |folder, member| {
        let Ok(file) = member.open().map(|file| Located::inside(folder, file)) else {
            return;
        };
        fitting.extend(fits(&file).then(|| file.clone()));
        files.push(file);
    })
    .map_err(|error| error.in_file(file.name()))?;
    let files = if fitting.is_empty() { files } else { fitting };
    match &files[..] {
        [only] => single_file(only.clone(), fits, budget),
        [] => Err(Error::new(ErrorKind::Missing, "this archive is empty").in_file(file.name())),
        _ => {
            let names = abbreviated_list(files.iter().map(|file| file.name()));
            let problem = format_args!("this holds {} files: {names}", files.len());
            Err(Error::new(ErrorKind::Argument, problem)
                .remedy("give the path of the one you want")
                .in_file(file.name()))
        }
    }
}

/// Returns `path` and its ancestors, without those that are too long to exist. Asking the system
/// about each would take time in proportion to the square of a long path's length.
pub(crate) fn possible_ancestors(path: &Path) -> impl Iterator<Item = &Path> {
    /// Windows allows the longest paths, of 32,767 UTF-16 units.
    const MAX_PATH_BYTES: usize = 3 * 32_767;
    (path.ancestors()).skip_while(|outer| outer.as_os_str().len() > MAX_PATH_BYTES)
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Self(InputKind::Path(path.as_ref().to_owned()))
    }
}
