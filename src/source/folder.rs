//! A folder on a disk, in a zip or in memory, whose names match in any letter case.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Node, Source};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Entries of a zip that lie deeper than this are left out, which bounds every recursion here.
const MAX_PATH_DEPTH: usize = 32;

/// A folder. It is listed once, on first use, and clones share the listing.
#[derive(Clone, Debug)]
pub(crate) struct Folder(Arc<Listing>);

#[derive(Debug)]
struct Listing {
    name: String,
    /// `None` for a folder in a zip or in memory, whose entries are there from the start.
    path: Option<PathBuf>,
    limits: Limits,
    /// By lower-case name. Names that differ only in case are all kept, in byte order.
    entries: OnceLock<BTreeMap<(String, OsString), Entry>>,
}

#[derive(Debug)]
enum Entry {
    /// Not opened until it is asked for.
    DiskFile(PathBuf),
    Open(Node),
}

impl Folder {
    pub(crate) fn open(path: &Path, limits: &Limits) -> Result<Self> {
        fs::read_dir(path).map_err(|error| Error::io(path.display(), &error))?;
        Ok(Self::on_disk(path.to_owned(), limits))
    }

    fn on_disk(path: PathBuf, limits: &Limits) -> Self {
        Self(Arc::new(Listing {
            name: path.display().to_string(),
            path: Some(path),
            limits: *limits,
            entries: OnceLock::new(),
        }))
    }

    /// A folder of files whose paths use `/` or `\`.
    pub(crate) fn of_files(name: &str, files: Vec<(String, Source)>, limits: &Limits) -> Self {
        let split = |(path, file): (String, Source)| {
            let names = path
                .rsplit(['/', '\\'])
                .filter(|name| !matches!(*name, "" | "."));
            let names: Vec<_> = names.take(MAX_PATH_DEPTH + 1).map(str::to_owned).collect();
            (names.len() <= MAX_PATH_DEPTH).then_some((names, file))
        };
        Self::of_reversed_paths(name, files.into_iter().filter_map(split).collect(), limits)
    }

    fn of_reversed_paths(name: &str, files: Vec<(Vec<String>, Source)>, limits: &Limits) -> Self {
        let mut entries = BTreeMap::new();
        let mut folders = BTreeMap::<String, Vec<_>>::new();
        for (mut names, file) in files {
            match names.pop().filter(|first| !is_litter(first)) {
                Some(first) if names.is_empty() => {
                    entries.insert(key(first.into()), Entry::Open(Node::File(file)));
                }
                Some(first) => folders.entry(first).or_default().push((names, file)),
                None => {}
            }
        }
        for (child, files) in folders {
            let folder = Self::of_reversed_paths(&format!("{name}/{child}"), files, limits);
            entries.insert(key(child.into()), Entry::Open(Node::Folder(folder)));
        }
        let (name, entries) = (name.to_owned(), entries.into());
        Self(Arc::new(Listing {
            name,
            path: None,
            limits: *limits,
            entries,
        }))
    }

    /// The folder `levels` above a file on a disk: 0 is the one that holds it.
    pub(crate) fn around(file: &Source, levels: usize, limits: &Limits) -> Option<Self> {
        let path = fs::canonicalize(file.path()?.parent()?.join(".")).ok()?;
        Some(Self::on_disk(
            path.ancestors().nth(levels)?.to_owned(),
            limits,
        ))
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> &str {
        &self.0.name
    }

    /// The same for every route to one folder on a disk, so that a walk can spot a link loop.
    pub(crate) fn identity(&self) -> Option<PathBuf> {
        fs::canonicalize(self.0.path.as_ref()?).ok()
    }

    /// The file at a `/`-separated path below this folder: `None` if absent, an error if unreadable.
    pub(crate) fn file(&self, path: &str) -> Result<Option<Source>> {
        let (parent, name) = path.rsplit_once('/').unwrap_or(("", path));
        let Some(parent) = self.folder(parent) else {
            return Ok(None);
        };
        parent
            .named(name)
            .find_map(|entry| parent.open_file(entry))
            .transpose()
    }

    /// The folder at a `/`-separated path below this one.
    pub(crate) fn folder(&self, path: &str) -> Option<Self> {
        let mut names = path.split('/').filter(|name| !name.is_empty());
        names.try_fold(self.clone(), |parent, name| {
            parent.named(name).find_map(Entry::folder)
        })
    }

    /// The files directly inside, by name. Each is opened as the iterator reaches it.
    pub(crate) fn files(&self) -> impl Iterator<Item = Result<Source>> {
        self.entries()
            .values()
            .filter_map(|entry| self.open_file(entry))
    }

    /// The folders directly inside, by name.
    pub(crate) fn folders(&self) -> impl Iterator<Item = Self> {
        self.entries().values().filter_map(Entry::folder)
    }

    fn named(&self, name: &str) -> impl Iterator<Item = &Entry> {
        let wanted = name.to_lowercase();
        let from = self.entries().range((wanted.clone(), OsString::new())..);
        from.take_while(move |((name, _), _)| *name == wanted)
            .map(|(_, entry)| entry)
    }

    fn open_file(&self, entry: &Entry) -> Option<Result<Source>> {
        match entry {
            Entry::DiskFile(path) => Some(Source::open(path, &self.0.limits)),
            Entry::Open(Node::File(file)) => Some(Ok(file.clone())),
            Entry::Open(Node::Folder(_)) => None,
        }
    }

    /// What cannot be read, such as a dangling link or a locked folder, is as good as absent.
    fn entries(&self) -> &BTreeMap<(String, OsString), Entry> {
        self.0.entries.get_or_init(|| {
            let found = self
                .0
                .path
                .iter()
                .flat_map(fs::read_dir)
                .flatten()
                .flatten();
            let kept = found.filter(|found| !is_litter(&found.file_name().to_string_lossy()));
            kept.filter_map(|found| Some((key(found.file_name()), self.classify(found.path())?)))
                .collect()
        })
    }

    fn classify(&self, path: PathBuf) -> Option<Entry> {
        let kind = fs::metadata(&path).ok()?;
        if kind.is_dir() {
            return Some(Entry::Open(Node::Folder(Self::on_disk(
                path,
                &self.0.limits,
            ))));
        }
        kind.is_file().then_some(Entry::DiskFile(path))
    }
}

impl Entry {
    fn folder(&self) -> Option<Folder> {
        match self {
            Self::Open(Node::Folder(folder)) => Some(folder.clone()),
            _ => None,
        }
    }
}

fn key(name: OsString) -> (String, OsString) {
    (name.to_string_lossy().to_lowercase(), name)
}

/// What operating systems and tools leave beside a game, some of it under the game's own names.
fn is_litter(name: &str) -> bool {
    const NAMES: [&str; 6] = [
        "__MACOSX",
        ".DS_Store",
        ".git",
        ".Trashes",
        "$RECYCLE.BIN",
        "Thumbs.db",
    ];
    name.starts_with("._") || NAMES.iter().any(|litter| litter.eq_ignore_ascii_case(name))
}
