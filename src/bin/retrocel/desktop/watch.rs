//! Notices when a file that was read changes on disk.
//!
//! Editors save by renaming over a file, and whole folders get replaced. So it watches each folder
//! on the way to a file, none of them in depth, and watches anew after every change.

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
const QUIET: Duration = Duration::from_millis(150);
/// Or at the latest after this.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

pub struct Watch {
    orders: Sender<Order>,
    news: Receiver<Watched>,
}

enum Order {
    Watch(Vec<PathBuf>),
    Changed,
    Stop,
}

impl Watch {
    pub fn new(on_news: impl Fn() + Send + 'static) -> Self {
        let ((orders, inbox), (outbox, news)) = (mpsc::channel(), mpsc::channel());
        let changes = orders.clone();
        thread::spawn(move || {
            serve(&inbox, &changes, |watched| {
                outbox.send(watched).ok();
                on_news();
            });
        });
        Self { orders, news }
    }

    pub fn set(&self, files: Vec<PathBuf>) {
        self.orders.send(Order::Watch(files)).ok();
    }

    pub fn news(&self) -> Option<Watched> {
        self.news.try_iter().last()
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.orders.send(Order::Stop).ok();
    }
}

fn serve(inbox: &Receiver<Order>, changes: &Sender<Order>, tell: impl Fn(Watched)) {
    let (mut files, mut _watcher, mut has_failed) = (Vec::new(), None, false);
    let mut first_change: Option<Instant> = None;
    loop {
        let order = match first_change {
            None => inbox.recv().ok(),
            Some(first) if first.elapsed() < LONGEST_WAIT => inbox.recv_timeout(QUIET).ok(),
            Some(_) => None,
        };
        let is_due = order.is_none();
        match order {
            Some(Order::Stop) => return,
            Some(Order::Changed) => {
                first_change.get_or_insert_with(Instant::now);
                continue;
            }
            Some(Order::Watch(others)) => files = others,
            None => first_change = None,
        }
        // The old one goes only now, so that no change falls between the two.
        match watch(&files, changes.clone()) {
            Ok(watcher) => (_watcher, has_failed) = (watcher, false),
            Err(error) if !std::mem::replace(&mut has_failed, true) => {
                tell(Watched::Failed(error.to_string()))
            }
            Err(_) => {}
        }
        if is_due {
            tell(Watched::Changed);
        }
    }
}

fn watch(files: &[PathBuf], changes: Sender<Order>) -> notify::Result<Option<RecommendedWatcher>> {
    let spellings = |path: &PathBuf| [std::path::absolute(path), path.canonicalize()];
    let files: BTreeSet<_> = files.iter().flat_map(spellings).flatten().collect();
    if files.is_empty() {
        return Ok(None);
    }
    let folders = files.iter().flat_map(|file| file.ancestors().skip(1));
    let folders: Arc<BTreeSet<_>> = Arc::new(folders.map(Path::to_owned).collect());
    let ways = folders.clone();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        if event.is_ok_and(|event| alters(&event, &files, &ways)) {
            changes.send(Order::Changed).ok();
        }
    })?;
    // Of two spellings of one folder the later gets its events, so the true ones come last.
    let is_true = |folder: &&PathBuf| folder.canonicalize().is_ok_and(|it| it == **folder);
    let (true_ones, others): (Vec<_>, Vec<_>) = folders.iter().partition(is_true);
    for folder in others.into_iter().chain(true_ones) {
        match watcher.watch(folder, RecursiveMode::NonRecursive) {
            Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                return Err(error);
            }
            // One that is gone for now, or that may be passed through but not read.
            _ => {}
        }
    }
    Ok(Some(watcher))
}

fn alters(event: &Event, files: &BTreeSet<PathBuf>, folders: &BTreeSet<PathBuf>) -> bool {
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

    /// Whether there is news within a second, while `disturb` runs again and again.
    fn notices(watch: &Watch, disturb: impl Fn()) -> bool {
        (0..100).any(|_| {
            disturb();
            thread::sleep(Duration::from_millis(10));
            matches!(watch.news(), Some(Watched::Changed))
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
