//! A host for tests that keeps everything in memory, and a parser for launch flags.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::host::{Host, Pick, SaveTarget, ShareText, Watched};
use super::launch::Launch;
use crate::export::Encoded;
use crate::{Game, Input, Result};

#[derive(Default)]
pub struct TestHost {
    pub watched: RefCell<Vec<PathBuf>>,
    pub watch_event: RefCell<Option<Watched>>,
    /// The reply to the next dialog.
    pub choice: RefCell<Vec<Input>>,
    pub saved: Saved,
    pub refuses_drops: bool,
}

/// The paths of all saved files, and the bytes of the last one.
#[derive(Clone, Default)]
pub struct Saved(pub Arc<Mutex<Vec<PathBuf>>>, pub Arc<Mutex<Vec<u8>>>);

impl TestHost {
    /// Reports a change, if the file is watched.
    pub fn touch(&self, file: &Path) {
        if self.watched.borrow().iter().any(|watched| watched == file) {
            self.watch_event.replace(Some(Watched::Changed));
        }
    }
}

impl Host for TestHost {
    fn spawn(&self, work: Box<dyn FnOnce() + Send>) {
        std::thread::spawn(work);
    }

    fn pick(&self, _: String, _: Pick, reply: Box<dyn FnOnce(Vec<Input>) + Send>) {
        reply(self.choice.take());
    }

    fn takes_drops(&self) -> bool {
        !self.refuses_drops
    }

    fn owns_window(&self) -> bool {
        true
    }

    fn watch(&self, files: Vec<PathBuf>) {
        self.watched.replace(files);
    }

    fn watched(&self) -> Option<Watched> {
        self.watch_event.take()
    }

    fn output_folder(&self) -> Option<PathBuf> {
        None
    }

    fn save_target(&self, _: Option<&Path>, _: Vec<PathBuf>) -> Box<dyn SaveTarget> {
        Box::new(self.saved.clone())
    }

    fn share_text(&self, launch: &Launch, _: &Game) -> ShareText {
        let edits = launch.setup.edits.iter().map(|edit| format!(" {edit}"));
        ShareText {
            kind: "recipe",
            tooltip: "",
            text: launch.item.iter().cloned().chain(edits).collect(),
        }
    }
}

impl SaveTarget for Saved {
    fn free_path(&self, stem: &str, extensions: &[&str]) -> PathBuf {
        let saved = self.0.lock().unwrap();
        let is_free = |stem: &String| {
            extensions
                .iter()
                .all(|end| !saved.contains(&format!("{stem}.{end}").into()))
        };
        let mut stems = [stem.to_owned()]
            .into_iter()
            .chain((2..).map(|copy| format!("{stem}-{copy}")));
        let stem = stems.find(is_free).unwrap();
        format!("{stem}.{}", extensions[0]).into()
    }

    fn save(&self, encoded: &Encoded) -> Result<PathBuf> {
        let (main, files) = (encoded.path(), encoded.files());
        assert!(files.iter().all(|(_, bytes)| !bytes.is_empty()));
        self.0
            .lock()
            .unwrap()
            .extend(files.iter().map(|(path, _)| path.clone()));
        self.1.lock().unwrap().clone_from(&files[files.len() - 1].1);
        Ok(main.to_owned())
    }
}

/// Parses a launch from arguments like those of `retrocel play`.
pub fn parse<'a>(words: impl IntoIterator<Item = &'a str>) -> Launch {
    let (mut launch, mut words) = (Launch::default(), words.into_iter());
    while let Some(word) = words.next() {
        let (mut value, setup) = (|| words.next().unwrap(), &mut launch.setup);
        match word.strip_prefix("--") {
            None => launch.source.input = Some(word.into()),
            Some("item") => launch.item = Some(value().into()),
            Some("tick") => launch.moment.tick.0 = value().parse().unwrap(),
            Some("scale") => launch.look.scale = value().parse().ok(),
            Some("paused") => launch.is_paused = true,
            Some("hitboxes") => launch.look.hitboxes = true,
            Some("anim") => setup.anim = value().parse::<u32>().ok().map(Into::into),
            Some("anim-id") => setup.anim_id = value().parse().ok(),
            Some("variant") => setup.variant = value().parse::<u32>().ok().map(Into::into),
            Some("rate") => setup.rate = value().parse().ok(),
            Some("set") => setup.edits.push(value().parse().unwrap()),
            Some("replace") => {
                let (name, file) = value().split_once('=').unwrap();
                launch.source.options = launch.source.options.replace(name, file)
            }
            Some(option) => {
                launch.source.options = launch.source.options.set(option, value()).unwrap()
            }
        }
    }
    launch
}
