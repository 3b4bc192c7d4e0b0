//! The terms on which one game's files are opened.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Replacements, Source};
use crate::error::Warning;
use crate::limits::Limits;
use crate::text::printable;

#[derive(Clone, Debug, Default)]
pub(crate) struct Access {
    pub limits: Limits,
    pub journal: Journal,
    pub replacements: Replacements,
}

/// The files on a disk that have been read, the work that has been done, and what was odd about
/// the archives on the way. Clones share it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Journal {
    entries: Arc<Entries>,
    /// Each with the name of the folder or archive that it is about.
    warnings: Arc<Mutex<Vec<(String, Warning)>>>,
}

#[derive(Debug, Default)]
struct Entries {
    paths: Mutex<BTreeSet<PathBuf>>,
    /// The name of each file or member that could have been replaced. It is kept only if any is.
    names: Mutex<BTreeSet<String>>,
    /// Each such file that was opened, by its printable name, while they are being kept.
    files: Mutex<Option<BTreeMap<String, Source>>>,
    /// Bytes that have been read or decoded, as often as they were.
    work: AtomicU64,
    /// The sizes of packed files that count as if they were stored unpacked, by name.
    credits: Mutex<BTreeMap<String, u64>>,
}

impl Journal {
    /// Runs `work` with a new journal, and also returns each whole file or member that it opens.
    pub(crate) fn keeping_files<T>(work: impl FnOnce(Self) -> T) -> (T, BTreeMap<String, Source>) {
        let journal = Self::default();
        *locked(&journal.entries.files) = Some(BTreeMap::new());
        let outcome = work(journal.clone());
        // Each file holds the journal, which must let go of them for either to be freed.
        let files = locked(&journal.entries.files).take();
        (outcome, files.unwrap_or_default())
    }

    pub(super) fn keep(&self, file: &Source) {
        if let Some(files) = locked(&self.entries.files).as_mut() {
            files.insert(printable(file.name()), file.clone());
        }
    }

    pub(crate) fn count_work(&self, bytes: u64) {
        self.entries.work.fetch_add(bytes, Ordering::Relaxed);
    }

    #[cfg(feature = "cli")]
    pub(crate) fn work(&self) -> u64 {
        self.entries.work.load(Ordering::Relaxed)
    }

    pub(super) fn credit(&self, name: &str, bytes: u64) {
        locked(&self.entries.credits).insert(name.to_owned(), bytes);
    }

    #[cfg(feature = "cli")]
    pub(crate) fn credited_bytes(&self) -> u64 {
        locked(&self.entries.credits).values().sum()
    }

    /// Returns the same journal with a list of warnings of its own, for one call to collect.
    pub(crate) fn with_own_warnings(&self) -> Self {
        Self {
            entries: Arc::clone(&self.entries),
            warnings: Arc::default(),
        }
    }

    pub(crate) fn warn(&self, about: &str, warning: Warning) {
        let (mut warnings, entry) = (locked(&self.warnings), (about.to_owned(), warning));
        if !warnings.contains(&entry) {
            warnings.push(entry);
        }
    }

    /// Forgets the warnings about whatever lies inside `root` and is not used.
    pub(crate) fn keep_warnings_within(&self, root: &str, is_used: impl Fn(&str) -> bool) {
        locked(&self.warnings).retain(|(about, _)| !about.starts_with(root) || is_used(about));
    }

    pub(crate) fn take_warnings(&self) -> Vec<Warning> {
        let mut warnings = locked(&self.warnings);
        warnings.drain(..).map(|(_, warning)| warning).collect()
    }

    pub(crate) fn note(&self, path: &Path) {
        let mut paths = self.lock();
        if !paths.contains(path) {
            paths.insert(path.to_owned());
        }
    }

    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.lock().iter().cloned().collect()
    }

    pub(super) fn note_name(&self, name: &str) {
        locked(&self.entries.names).insert(name.to_owned());
    }

    pub(crate) fn names(&self) -> BTreeSet<String> {
        locked(&self.entries.names).clone()
    }

    /// Runs `glance`, and forgets whatever only that has read.
    pub(crate) fn without_recording<T>(&self, glance: impl FnOnce() -> T) -> T {
        let before = (self.lock().clone(), self.names());
        let outcome = glance();
        (*self.lock(), *locked(&self.entries.names)) = before;
        outcome
    }

    fn lock(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        locked(&self.entries.paths)
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
