//! Notices when a file that was read changes on disk.
//!
//! Editors save by renaming over a file, and whole folders get replaced. So every folder on the
//! path to a file is watched, without recursion, and the watches are set up again after each
//! change.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use retrocel::viewer::Watched;

/// A change is reported once the files have been left alone for this long.
const DEBOUNCE: Duration = Duration::from_millis(150);
/// A change is reported after this long at the latest, even if the files keep changing.
const MAX_DELAY: Duration = Duration::from_secs(2);

pub struct Watch {
    requests: Sender<Request>,
    events: Receiver<Watched>,
}

enum Request {
    Watch(Vec<PathBuf>),
    Changed,
    Stop,
}

impl Watch {
    pub fn new(on_event: impl Fn() + Send + 'static) -> Self {
        let ((requests, inbox), (outbox, events)) = (mpsc::channel(), mpsc::channel());
        let changes = requests.clone();
        thread::spawn(move || {
            serve(&inbox, &changes, |watched| {
                outbox.send(watched).ok();
                on_event();
            });
        });
        Self { requests, events }
    }

    pub fn set(&self, files: Vec<PathBuf>) {
        self.requests.send(Request::Watch(files)).ok();
    }

    pub fn latest_event(&self) -> Option<Watched> {
        self.events.try_iter().last()
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.requests.send(Request::Stop).ok();
    }
}

fn serve(inbox: &Receiver<Request>, changes: &Sender<Request>, report: impl Fn(Watched)) {
    let (mut files, mut _watcher, mut has_failed) = (Vec::new(), None, false);
    let mut first_change: Option<Instant> = None;
    loop {
        let request = match first_change {
            None => inbox.recv().ok(),
            Some(first) if first.elapsed() < MAX_DELAY => inbox.recv_timeout(DEBOUNCE).ok(),
            Some(_) => None,
        };
        let is_due = request.is_none();
        match request {
            Some(Request::Stop) => return,
            Some(Request::Changed) => {
                first_change.get_or_insert_with(Instant::now);
                continue;
            }
            Some(Request::Watch(others)) => files = others,
            None => first_change = None,
        }
        // The old watcher is dropped only once the new one exists, so that no change is missed.
        match watch(&files, changes.clone()) {
            Ok(watcher) => (_watcher, has_failed) = (watcher, false),
            Err(error) if !std::mem::replace(&mut has_failed, true) => {
                report(Watched::Failed(error.to_string()))
            }
            Err(_) => {}
        }
        if is_due {
            report(Watched::Changed);
        }
    }
}

fn watch(
    files: &[PathBuf],
    changes: Sender<Request>,
) -> notify::Result<Option<RecommendedWatcher>> {
    let spellings = |path: &PathBuf| [std::path::absolute(path), path.canonicalize()];
    let files: BTreeSet<_> = files.iter().flat_map(spellings).flatten().collect();
    if files.is_empty() {
        return Ok(None);
    }
    let folders = files.iter().flat_map(|file| file.ancestors().skip(1));
    let folders: Arc<BTreeSet<_>> = Arc::new(folders.map(Path::to_owned).collect());
    let watched_folders = folders.clone();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        if event.is_ok_and(|event| is_relevant(&event, &files, &watched_folders)) {
            changes.send(Request::Changed).ok();
        }
    })?;
    // If two paths name one folder, the one that is watched later gets the events. So the canonical
    // paths are watched last.
    let is_canonical = |folder: &&PathBuf| folder.canonicalize().is_ok_and(|it| it == **folder);
    let (canonical, others): (Vec<_>, Vec<_>) = folders.iter().partition(is_canonical);
    for folder in others.into_iter().chain(canonical) {
        match watcher.watch(folder, RecursiveMode::NonRecursive) {
            Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                return Err(error);
            }
            // Other errors are ignored: a folder may be missing for now, or may be traversable but
            // not readable.
            _ => {}
        }
    }
    Ok(Some(watcher))
}

fn is_relevant(event: &Event, files: &BTreeSet<PathBuf>, folders: &BTreeSet<PathBuf>) -> bool {
    let comes_or_goes = matches!(
        event.kind,
        EventKind::Create(_) | EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))
    );
    // Some systems report a folder as modified whenever anything in it is.
    let counts = |path: &PathBuf| match comes_or_goes {
        true => files.contains(path) || folders.contains(path),
        false => files.contains(path) && !path.is_dir(),
    };
    !event.kind.is_access() && (event.need_rescan() || event.paths.iter().any(counts))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// Returns whether a change is reported within a second, while `disturb` runs repeatedly.
    fn notices(watch: &Watch, disturb: impl Fn()) -> bool {
        (0..100).any(|_| {
            disturb();
            thread::sleep(Duration::from_millis(10));
            matches!(watch.latest_event(), Some(Watched::Changed))
        })
    }

    #[test]
    fn only_what_was_read_counts_even_beside_a_busy_log_and_in_a_replaced_folder() {
        let top = tempfile::tempdir().unwrap();
        let [game, copy] = ["game", "copy"].map(|name| top.path().join(name));
        for folder in [&game, &copy] {
            retrocel_fixtures::write_files(folder, &[("data/a".to_owned(), vec![1])]).unwrap();
        }
        let (watch, file) = (Watch::new(|| {}), game.join("data/a"));
        watch.set(vec![game.clone(), file.clone()]);
        let log = || fs::write(game.join("data/log"), "busy").unwrap();
        assert!(!notices(&watch, log));
        let changes: [&dyn Fn(); 4] = [
            &|| fs::write(&file, [2]).unwrap(),
            &|| fs::rename(game.join("data/log"), &file).unwrap(),
            &|| {
                fs::rename(&game, top.path().join("old"))
                    .and_then(|()| fs::rename(&copy, &game))
                    .unwrap()
            },
            &|| fs::write(&file, [3]).unwrap(),
        ];
        for (number, change) in changes.into_iter().enumerate() {
            change();
            assert!((0..20).any(|_| notices(&watch, log)), "change {number}");
        }
    }
}
