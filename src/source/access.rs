//! The terms on which one game's files are opened.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::limits::Limits;

#[derive(Clone, Debug, Default)]
pub(crate) struct Access {
    pub limits: Limits,
    pub journal: Journal,
}

/// The files on a disk that have been read. Clones share it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Journal(Arc<Mutex<BTreeSet<PathBuf>>>);

impl Journal {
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
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
