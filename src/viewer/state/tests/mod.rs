//! Tests of the viewer's state, which need no window.

mod browsing;
mod files;
mod invariants;
mod links;
mod playing;
mod rooms;
mod workflows;

use std::path::Path;
use std::rc::Rc;
use std::time::{Duration, Instant};

use retrocel_fixtures::{demo, sc2k, write_files};
use tempfile::TempDir;

use super::{Action, Session, Viewer};
use crate::viewer::test_host::{TestHost, parse};
use crate::{DrawList, Picture, Rect, Result, Shot};

fn try_launch<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<Viewer> {
    Viewer::launch(parse(words), Rc::new(TestHost::default()))
}

pub fn launch(line: &str) -> Viewer {
    try_launch(line.split_whitespace()).unwrap()
}

pub fn launch_on(path: &Path, line: &str) -> Viewer {
    try_launch(path.to_str().into_iter().chain(line.split_whitespace())).unwrap()
}

impl Viewer {
    /// Replaces the viewer's host, and returns a handle to the new one for the test to use.
    pub fn replace_host(&mut self, host: TestHost) -> Rc<TestHost> {
        let host = Rc::new(host);
        self.host = host.clone();
        self.pending.watched.clear();
        self.watch_files_read();
        host
    }
}

/// Writes a SimCity 2000 install that has every retail sprite and one city.
pub fn sc2k_install() -> TempDir {
    let (folder, mut files) = (
        tempfile::tempdir().unwrap(),
        sc2k::samples::whole_game(1, 1),
    );
    let city = sc2k::samples::city(&mut retrocel_fixtures::Rng::new(1));
    files.push(("CITIES/A.SC2".to_owned(), city.encode()));
    write_files(folder.path(), &files).unwrap();
    folder
}

pub fn demo_files() -> TempDir {
    let folder = tempfile::Builder::new()
        .prefix("it's a $game ")
        .tempdir()
        .unwrap();
    write_files(folder.path(), &demo::files()).unwrap();
    folder
}

impl Viewer {
    /// Collects background work until `is_done` returns true. No playback time passes.
    #[track_caller]
    pub fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(120);
        while !is_done(self) {
            assert!(
                Instant::now() < deadline,
                "gave up; the problem shown is {:?}",
                self.notices.problem
            );
            std::thread::sleep(Duration::from_millis(2));
            self.elapse(Duration::ZERO);
        }
    }

    pub fn act(&mut self, action: impl Into<Action>) -> &Session {
        self.apply(action.into());
        self.wait_until(|viewer| !viewer.is_loading());
        self.on_stage()
    }

    pub fn on_stage(&self) -> &Session {
        self.session.as_ref().unwrap()
    }

    pub fn picture(&self) -> Picture {
        let mut list = DrawList::new();
        self.on_stage().player.draw(&mut list);
        Shot::new(Rect::new(-100, -100, 400, 400))
            .draw(&list)
            .unwrap()
    }

    pub fn x(&self) -> i32 {
        self.on_stage().actor().unwrap().position.x
    }
}
