//! A folder on a disk, in an archive or in memory, whose names match in any letter case.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Access, Source};
use crate::error::{Error, Result};

/// Entries of an archive that lie deeper than this are left out, which bounds every recursion here.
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
    /// `None` for a folder in an archive or in memory, whose entries are there from the start.
    path: Option<PathBuf>,
    access: Access,
    /// By lower-case name. Names that differ only in case are all kept, in byte order.
    entries: OnceLock<BTreeMap<(String, OsString), Entry>>,
}

#[derive(Debug)]
enum Entry {
    File(Unopened),
    Folder(Arc<Listing>),
}

/// A file of a folder, which costs nothing until it is opened.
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

    /// Returns what messages call it.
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

    /// A folder of files whose paths use `/` or `\`.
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
            match names.pop().filter(|first| !is_litter(first)) {
                Some(first) if names.is_empty() => {
                    insert_apart(&mut entries, &first, Entry::File(Unopened::Ready(file)));
                }
                Some(first) => folders.entry(first).or_default().push((names, file)),
                None => {}
            }
        }
        for (child, files) in folders {
            let folder = Self::of_reversed_paths(&format!("{name}/{child}"), files, access);
            insert_apart(&mut entries, &child, Entry::Folder(folder.listing));
        }
        let (name, entries) = (name.to_owned(), entries.into());
        Self::top(Listing {
            name,
            path: None,
            access: access.clone(),
            entries,
        })
    }

    /// As a folder inside `parent`, which is where an archive's members lie.
    pub(super) fn below(self, parent: Option<Self>) -> Self {
        let above = parent.map(Arc::new);
        Self { above, ..self }
    }

    /// The folder of a file on a disk.
    pub(super) fn holding(file: &Source) -> Option<Self> {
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

    /// What messages call it.
    pub(crate) fn name(&self) -> &str {
        &self.listing.name
    }

    /// The same for every route to one folder on a disk, so that a walk can spot a link loop.
    pub(crate) fn identity(&self) -> Option<PathBuf> {
        fs::canonicalize(self.listing.path.as_ref()?).ok()
    }

    /// The file at a `/`-separated path below this folder: `None` if absent, an error if unreadable.
    pub(crate) fn file(&self, path: &str) -> Result<Option<Source>> {
        let (parent, name) = path.rsplit_once('/').unwrap_or(("", path));
        let Some(parent) = self.folder(parent) else {
            return Ok(None);
        };
        let found = parent.named(name).find_map(Entry::file);
        found.map(Unopened::open).transpose()
    }

    /// The folder at a `/`-separated path below this one.
    pub(crate) fn folder(&self, path: &str) -> Option<Self> {
        let mut names = path.split('/').filter(|name| !name.is_empty());
        names.try_fold(self.clone(), |parent, name| {
            parent.named(name).find_map(|entry| parent.enter(entry))
        })
    }

    /// The files directly inside, with their names in lower case.
    pub(crate) fn named_files(&self) -> impl Iterator<Item = (&str, &Unopened)> {
        let entries = self.entries().iter();
        entries.filter_map(|((name, _), entry)| Some((name.as_str(), entry.file()?)))
    }

    /// The folders directly inside, by name.
    pub(crate) fn folders(&self) -> impl Iterator<Item = Self> {
        self.named_folders().map(|(_, folder)| folder)
    }

    /// The folders directly inside, with their names in lower case.
    pub(crate) fn named_folders(&self) -> impl Iterator<Item = (&str, Self)> {
        let entries = self.entries().iter();
        entries.filter_map(|((name, _), entry)| Some((name.as_str(), self.enter(entry)?)))
    }

    /// The very name first, and then those that differ from it in case.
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

    /// What cannot be read, such as a dangling link or a locked folder, is as good as absent.
    fn entries(&self) -> &BTreeMap<(String, OsString), Entry> {
        self.listing.entries.get_or_init(|| {
            let found = self
                .listing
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

/// An archive can hold one name twice. Later ones get a number, so that none is lost.
fn insert_apart(entries: &mut BTreeMap<(String, OsString), Entry>, name: &str, entry: Entry) {
    let mut unique = key(name.into());
    while entries.contains_key(&unique) {
        unique = key(format!("{} ({})", unique.1.to_string_lossy(), entries.len()).into());
    }
    entries.insert(unique, entry);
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
