//! A folder on a disk, in an archive or in memory, whose names match in any letter case.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Access, Source};
use crate::error::{Error, Result};

/// Archive entries that are nested deeper than this are left out, which bounds all recursion here.
const MAX_PATH_DEPTH: usize = 32;

/// A folder. It is listed once, on first use, and clones share the listing.
#[derive(Clone, Debug)]
pub(crate) struct Folder {
    listing: Arc<Listing>,
    /// The folder through which this one was reached.
    above: Option<Arc<Folder>>,
}

#[derive(Debug)]
struct Listing {
    name: String,
    /// The path on the disk. It is `None` for a folder in an archive or in memory, whose entries
    /// are filled in when it is created.
    path: Option<PathBuf>,
    access: Access,
    /// The entries, keyed by lower-case name and then exact name. Names that differ only in case
    /// are all kept, in byte order.
    entries: OnceLock<BTreeMap<(String, OsString), Entry>>,
}

#[derive(Debug)]
enum Entry {
    File(Unopened),
    Folder(Arc<Listing>),
}

/// A file in a folder that has not been opened yet, and so costs nothing.
#[derive(Clone, Debug)]
pub(crate) enum Unopened {
    OnDisk(PathBuf, Access),
    Ready(Source),
}

impl Unopened {
    pub(crate) fn open(&self) -> Result<Source> {
        match self {
            Self::OnDisk(path, access) => Source::open(path, access),
            Self::Ready(file) => Ok(file.or_replacement()),
        }
    }

    /// Returns the name that messages use for this file.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::OnDisk(path, _) => path.display().to_string(),
            Self::Ready(file) => file.name().to_owned(),
        }
    }
}

impl Folder {
    pub(crate) fn open(path: &Path, access: &Access) -> Result<Self> {
        fs::read_dir(path).map_err(|error| Error::io(path.display(), &error))?;
        Ok(Self::on_disk(path.to_owned(), access))
    }

    fn on_disk(path: PathBuf, access: &Access) -> Self {
        Self::top(Listing {
            name: path.display().to_string(),
            path: Some(path),
            access: access.clone(),
            entries: OnceLock::new(),
        })
    }

    fn top(listing: Listing) -> Self {
        Self {
            listing: Arc::new(listing),
            above: None,
        }
    }

    /// Builds a folder tree from files whose paths use `/` or `\`.
    pub(crate) fn of_files(name: &str, files: Vec<(String, Source)>, access: &Access) -> Self {
        let split = |(path, file): (String, Source)| {
            let names = path
                .rsplit(['/', '\\'])
                .filter(|name| !matches!(*name, "" | "."));
            let names: Vec<_> = names.take(MAX_PATH_DEPTH + 1).map(str::to_owned).collect();
            (names.len() <= MAX_PATH_DEPTH).then_some((names, file))
        };
        Self::of_reversed_paths(name, files.into_iter().filter_map(split).collect(), access)
    }

    fn of_reversed_paths(name: &str, files: Vec<(Vec<String>, Source)>, access: &Access) -> Self {
        let mut entries = BTreeMap::new();
        let mut folders = BTreeMap::<String, Vec<_>>::new();
        for (mut names, file) in files {
            match names.pop().filter(|first| !is_junk(first)) {
                Some(first) if names.is_empty() => {
                    insert_unique(&mut entries, &first, Entry::File(Unopened::Ready(file)));
                }
                Some(first) => folders.entry(first).or_default().push((names, file)),
                None => {}
            }
        }
        for (child, files) in folders {
            let folder = Self::of_reversed_paths(&format!("{name}/{child}"), files, access);
            insert_unique(&mut entries, &child, Entry::Folder(folder.listing));
        }
        let (name, entries) = (name.to_owned(), entries.into());
        Self::top(Listing {
            name,
            path: None,
            access: access.clone(),
            entries,
        })
    }

    /// Returns this folder with `parent` above it. An archive's members lie below the folder that
    /// holds the archive.
    pub(super) fn with_parent(self, parent: Option<Self>) -> Self {
        let above = parent.map(Arc::new);
        Self { above, ..self }
    }

    /// Returns the folder that holds `file`, if that is a file on a disk.
    pub(super) fn containing(file: &Source) -> Option<Self> {
        let path = fs::canonicalize(file.path()?.parent()?.join(".")).ok()?;
        Some(Self::on_disk(path, file.access()))
    }

    pub(super) fn parent(&self) -> Option<Self> {
        match self.identity() {
            Some(path) => Some(Self::on_disk(
                path.parent()?.to_owned(),
                &self.listing.access,
            )),
            None => self.above.as_deref().cloned(),
        }
    }

    /// Returns the name that messages use for this folder.
    pub(crate) fn name(&self) -> &str {
        &self.listing.name
    }

    /// Returns the canonical path of a folder on a disk. It is the same for every route to the
    /// folder, so a walk can detect a loop of links.
    pub(crate) fn identity(&self) -> Option<PathBuf> {
        fs::canonicalize(self.listing.path.as_ref()?).ok()
    }

    /// Opens the file at a `/`-separated path below this folder. Returns `None` if the file is
    /// absent, and an error if it cannot be read.
    pub(crate) fn file(&self, path: &str) -> Result<Option<Source>> {
        let (parent, name) = path.rsplit_once('/').unwrap_or(("", path));
        let Some(parent) = self.folder(parent) else {
            return Ok(None);
        };
        let found = parent.named(name).find_map(Entry::file);
        found.map(Unopened::open).transpose()
    }

    /// Returns the folder at a `/`-separated path below this one.
    pub(crate) fn folder(&self, path: &str) -> Option<Self> {
        let mut names = path.split('/').filter(|name| !name.is_empty());
        names.try_fold(self.clone(), |parent, name| {
            parent.named(name).find_map(|entry| parent.enter(entry))
        })
    }

    /// Returns the files directly inside this folder, with their names in lower case.
    pub(crate) fn named_files(&self) -> impl Iterator<Item = (&str, &Unopened)> {
        let entries = self.entries().iter();
        entries.filter_map(|((name, _), entry)| Some((name.as_str(), entry.file()?)))
    }

    /// Returns the folders directly inside this one, sorted by name.
    pub(crate) fn folders(&self) -> impl Iterator<Item = Self> {
        self.named_folders().map(|(_, folder)| folder)
    }

    /// Returns the folders directly inside this one, with their names in lower case.
    pub(crate) fn named_folders(&self) -> impl Iterator<Item = (&str, Self)> {
        let entries = self.entries().iter();
        entries.filter_map(|((name, _), entry)| Some((name.as_str(), self.enter(entry)?)))
    }

    /// Returns the entries with this name: the exact match first, then those that match in any
    /// case.
    fn named(&self, name: &str) -> impl Iterator<Item = &Entry> {
        let exact = key(name.into());
        let wanted = exact.0.clone();
        let from = self.entries().range((wanted.clone(), OsString::new())..);
        let alike = from.take_while(move |((name, _), _)| *name == wanted);
        let exact = self.entries().get(&exact);
        exact.into_iter().chain(alike.map(|(_, entry)| entry))
    }

    fn enter(&self, entry: &Entry) -> Option<Self> {
        let Entry::Folder(listing) = entry else {
            return None;
        };
        Some(Self {
            listing: Arc::clone(listing),
            above: Some(Arc::new(self.clone())),
        })
    }

    /// Returns the entries, listing the folder on first use. Anything unreadable, such as a
    /// dangling link or a locked folder, counts as absent.
    fn entries(&self) -> &BTreeMap<(String, OsString), Entry> {
        self.listing.entries.get_or_init(|| {
            let found = self
                .listing
                .path
                .iter()
                .flat_map(fs::read_dir)
                .flatten()
                .flatten();
            let kept = found.filter(|found| !is_junk(&found.file_name().to_string_lossy()));
            kept.filter_map(|found| Some((key(found.file_name()), self.classify(found.path())?)))
                .collect()
        })
    }

    fn classify(&self, path: PathBuf) -> Option<Entry> {
        let kind = fs::metadata(&path).ok()?;
        let access = self.listing.access.clone();
        if kind.is_dir() {
            return Some(Entry::Folder(Self::on_disk(path, &access).listing));
        }
        let file = Entry::File(Unopened::OnDisk(path, access));
        kind.is_file().then_some(file)
    }
}

impl Entry {
    fn file(&self) -> Option<&Unopened> {
        match self {
            Self::File(file) => Some(file),
            Self::Folder(_) => None,
        }
    }
}

/// Inserts an entry under a unique name. An archive can hold one name twice, so later entries get a
/// number and none is lost.
fn insert_unique(entries: &mut BTreeMap<(String, OsString), Entry>, name: &str, entry: Entry) {
    let mut unique = key(name.into());
    while entries.contains_key(&unique) {
        unique = key(format!("{} ({})", unique.1.to_string_lossy(), entries.len()).into());
    }
    entries.insert(unique, entry);
}

fn key(name: OsString) -> (String, OsString) {
    (name.to_string_lossy().to_lowercase(), name)
}

/// Returns whether this is a file that operating systems and tools leave beside a game. Some of
/// those reuse the names of the game's own files.
fn is_junk(name: &str) -> bool {
    const NAMES: [&str; 6] = [
        "__MACOSX",
        ".DS_Store",
        ".git",
        ".Trashes",
        "$RECYCLE.BIN",
        "Thumbs.db",
    ];
    name.starts_with("._") || NAMES.iter().any(|junk| junk.eq_ignore_ascii_case(name))
}
