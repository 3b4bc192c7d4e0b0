//! The viewer's [`Host`] on a desktop, which provides threads, dialogs, file watching and saving.

use std::path::{Path, PathBuf};
use std::thread;

use retrocel::export::{Encoded, Export, Saver};
use retrocel::viewer::{Host, Launch, Pick, SaveTarget, ShareText, Watched};
use retrocel::{Game, Input};
use winit::event_loop::{EventLoop, EventLoopProxy};

use super::watch::Watch;
use super::window::Message;
use super::{command, display};
use crate::interrupt;

pub struct Desktop {
    wake: Waker,
    watch: Watch,
    takes_drops: bool,
}

/// A handle with which any thread can request a display frame.
#[derive(Clone)]
struct Waker(Option<EventLoopProxy<Message>>);

impl Waker {
    fn wake(&self) {
        if let Some(proxy) = &self.0 {
            // Sending fails only once the window has closed.
            proxy.send_event(Message::WorkDone).ok();
        }
    }
}

impl Desktop {
    pub fn new(event_loop: Option<&EventLoop<Message>>) -> Self {
        let wake = Waker(event_loop.map(EventLoop::create_proxy));
        let on_event = wake.clone();
        Self {
            wake,
            watch: Watch::new(move || on_event.wake()),
            takes_drops: event_loop.is_some_and(display::takes_drops),
        }
    }
}

impl Host for Desktop {
    fn spawn(&self, work: Box<dyn FnOnce() + Send>) {
        let wake = self.wake.clone();
        thread::spawn(move || {
            work();
            wake.wake();
        });
    }

    fn pick(&self, title: String, what: Pick, reply: Box<dyn FnOnce(Vec<Input>) + Send>) {
        let dialog = rfd::FileDialog::new().set_title(title);
        self.spawn(Box::new(move || {
            let paths = match what {
                Pick::File => Vec::from_iter(dialog.pick_file()),
                Pick::Files => dialog.pick_files().unwrap_or_default(),
                Pick::Folder => Vec::from_iter(dialog.pick_folder()),
            };
            reply(paths.into_iter().map(Input::from).collect());
        }));
    }

    fn takes_drops(&self) -> bool {
        self.takes_drops
    }

    fn owns_window(&self) -> bool {
        true
    }

    fn watch(&self, files: Vec<PathBuf>) {
        self.watch.set(files);
    }

    fn watched(&self) -> Option<Watched> {
        self.watch.latest_event()
    }

    fn output_folder(&self) -> Option<PathBuf> {
        Some(std::env::current_dir().unwrap_or_default())
    }

    fn save_target(&self, folder: Option<&Path>, inputs: Vec<PathBuf>) -> Box<dyn SaveTarget> {
        Box::new(Folder {
            path: folder.map(Path::to_owned).unwrap_or_default(),
            saver: inputs.into_iter().fold(interrupt::saver(), Saver::protect),
        })
    }

    fn share_text(&self, launch: &Launch, _: &Game) -> ShareText {
        let (shell, text) = command::line("play", launch);
        ShareText {
            kind: shell.line_name(),
            tooltip: "It shows this item again, with its edits and at this tick",
            text,
        }
    }
}

struct Folder {
    path: PathBuf,
    saver: Saver,
}

impl SaveTarget for Folder {
    fn free_path(&self, stem: &str, extensions: &[&str]) -> PathBuf {
        let path = |copy: u32, extension: &str| match copy {
            1 => self.path.join(stem).with_extension(extension),
            _ => self
                .path
                .join(format!("{stem}-{copy}"))
                .with_extension(extension),
        };
        // A dangling link also occupies its name.
        let is_free = |&copy: &u32| {
            let mut paths = extensions.iter().map(|extension| path(copy, extension));
            paths.all(|path| path.symlink_metadata().is_err())
        };
        path(
            (1..u32::MAX).find(is_free).unwrap_or(u32::MAX),
            extensions[0],
        )
    }

    fn check(&self, export: &Export, path: &Path) -> retrocel::Result<()> {
        self.saver.check_export(export, path)
    }

    fn save(&self, encoded: &Encoded) -> retrocel::Result<PathBuf> {
        interrupt::defer_during(|| self.saver.save_export(encoded))?;
        Ok(encoded.path().to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saving_never_goes_over_another_file() {
        let folder = tempfile::tempdir().unwrap();
        let target = Desktop::new(None).save_target(Some(folder.path()), Vec::new());
        let mut names = Vec::new();
        for extensions in [&["png"][..], &["json", "png"], &["json", "png"], &["gif"]] {
            let path = target.free_path("a", extensions);
            target
                .save(&Encoded::of_file(path.clone(), vec![1], Vec::new()))
                .unwrap();
            names.push(path.strip_prefix(&folder).unwrap().to_owned());
        }
        assert_eq!(
            names,
            ["a.png", "a-2.json", "a-3.json", "a.gif"].map(PathBuf::from)
        );
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 4);
    }
}
