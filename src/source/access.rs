//! The limits, journal and replacements that apply to all of one game's files.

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

/// A record of the disk files that have been read, the work that has been done, and the warnings
/// about archives. Clones share the record.
#[derive(Clone, Debug, Default)]
pub(crate) struct Journal {
    entries: Arc<Entries>,
    /// The warnings, each with the name of the folder or archive that it is about.
    warnings: Arc<Mutex<Vec<(String, Warning)>>>,
}

#[derive(Debug, Default)]
struct Entries {
    paths: Mutex<BTreeSet<PathBuf>>,
    /// The name of each file or member that could have been replaced. Names are recorded only if
    /// there are replacements.
    names: Mutex<BTreeSet<String>>,
    /// The whole files and members that were opened, by printable name. It is `None` unless they
    /// are being recorded.
    files: Mutex<Option<BTreeMap<String, Source>>>,
    /// The number of bytes read or decoded. Bytes that are read again count again.
    work: AtomicU64,
    /// The sizes of packed files that count as if they were stored unpacked, by name.
    credits: Mutex<BTreeMap<String, u64>>,
}

impl Journal {
    /// Runs `work` with a new journal, and also returns each whole file or member that it opens.
    pub(crate) fn recording_files<T>(
        work: impl FnOnce(Self) -> T,
    ) -> (T, BTreeMap<String, Source>) {
        let journal = Self::default();
        *locked(&journal.entries.files) = Some(BTreeMap::new());
        let outcome = work(journal.clone());
        // Each file refers to the journal, so the files must be taken out to break the cycle.
        let files = locked(&journal.entries.files).take();
        (outcome, files.unwrap_or_default())
    }

    pub(super) fn record_file(&self, file: &Source) {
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

    /// Returns the same journal with a separate list of warnings, for one call to collect.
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

    /// Drops the warnings about anything inside `root` for which `is_used` returns false.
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

    /// Runs `work`, and then forgets the paths and names that only it has read.
    pub(crate) fn without_recording<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = (self.lock().clone(), self.names());
        let outcome = work();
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
