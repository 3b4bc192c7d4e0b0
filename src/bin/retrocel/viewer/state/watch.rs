//! Notices when an open file changes on disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::job::Wake;

/// A change is reported once the files have been left alone for this long.
const QUIET: Duration = Duration::from_millis(150);

pub struct Watch {
    _watcher: RecommendedWatcher,
    has_changed: Arc<AtomicBool>,
}

impl Watch {
    /// Watches those of `inputs` that are on disk.
    pub fn new<'a>(inputs: impl Iterator<Item = &'a Path>, wake: &Wake) -> notify::Result<Self> {
        let inputs: Vec<_> = inputs.filter_map(|path| path.canonicalize().ok()).collect();
        let (sender, changes) = mpsc::channel();
        let watched = inputs.clone();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if event.is_ok_and(|event| alters(&event, &watched)) {
                sender.send(()).ok();
            }
        })?;
        // Editors save by renaming over a file, which only its folder sees. Folders come last, so
        // that one which also holds a watched file stays watched in depth.
        let (folders, files): (Vec<_>, Vec<_>) = inputs.iter().partition(|path| path.is_dir());
        for folder in files.into_iter().filter_map(|file| file.parent()) {
            watcher.watch(folder, RecursiveMode::NonRecursive)?;
        }
        for folder in folders {
            watcher.watch(folder, RecursiveMode::Recursive)?;
        }

        let has_changed = Arc::new(AtomicBool::new(false));
        let (flag, wake) = (has_changed.clone(), wake.clone());
        thread::spawn(move || {
            while changes.recv().is_ok() {
                while changes.recv_timeout(QUIET).is_ok() {}
                flag.store(true, Ordering::SeqCst);
                wake.wake();
            }
        });
        Ok(Self {
            _watcher: watcher,
            has_changed,
        })
    }

    /// Whether anything changed since the last call.
    pub fn take_change(&self) -> bool {
        self.has_changed.swap(false, Ordering::SeqCst)
    }
}

fn alters(event: &Event, inputs: &[PathBuf]) -> bool {
    let counts = |path: &PathBuf| {
        inputs
            .iter()
            .any(|input| path == input || (path.starts_with(input) && !is_output(path)))
    };
    !event.kind.is_access() && (event.need_rescan() || event.paths.iter().any(counts))
}

/// Saving a picture into a game's folder is no reason to reload it.
fn is_output(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.trim_start_matches('.')
        .starts_with(super::save::PREFIX)
}
