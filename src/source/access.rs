//! The terms on which one game's files are opened.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::limits::Limits;

#[derive(Clone, Debug, Default)]
pub(crate) struct Access {
    pub limits: Limits,
    pub journal: Journal,
}

/// The files on a disk that have been read, and the work that has been done. Clones share it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Journal(Arc<Entries>);

#[derive(Debug, Default)]
struct Entries {
    paths: Mutex<BTreeSet<PathBuf>>,
    /// Bytes that have been read or decoded, as often as they were.
    work: AtomicU64,
}

impl Journal {
    pub(crate) fn count_work(&self, bytes: u64) {
        self.0.work.fetch_add(bytes, Ordering::Relaxed);
    }

    #[cfg(feature = "cli")]
    pub(crate) fn work(&self) -> u64 {
        self.0.work.load(Ordering::Relaxed)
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

    /// Runs `glance`, and forgets whatever only that has read.
    pub(crate) fn overlooking<T>(&self, glance: impl FnOnce() -> T) -> T {
        let before = self.lock().clone();
        let outcome = glance();
        *self.lock() = before;
        outcome
    }

    fn lock(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.0.paths.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
