//! The services that the viewer needs from the platform that it runs on.

use std::path::{Path, PathBuf};

use super::launch::Launch;
use crate::export::{Encoded, Export};
use crate::{Game, Input, Result};

/// The platform that the viewer runs on, such as a desktop or a web page.
pub trait Host {
    /// Runs `work` without blocking a display frame, and requests a redraw when it is done.
    fn spawn(&self, work: Box<dyn FnOnce() + Send>);

    /// Opens a file dialog, passes the choice to `reply`, and then requests a redraw. If the user
    /// cancels, `reply` gets an empty list.
    fn pick(&self, title: String, what: Pick, reply: Box<dyn FnOnce(Vec<Input>) + Send>);

    /// Returns whether files can be dropped on the window.
    fn takes_drops(&self) -> bool;

    /// Returns whether the viewer handles quitting and reloading. In a browser it does not.
    fn owns_window(&self) -> bool;

    /// Replaces the set of watched files. The host requests a redraw when it has something to
    /// report about them.
    fn watch(&self, files: Vec<PathBuf>);

    /// Returns what the file watcher has reported since the last call.
    fn watched(&self) -> Option<Watched>;

    /// Returns the default folder for saved files, or `None` if the platform offers no choice of
    /// folder.
    fn output_folder(&self) -> Option<PathBuf>;

    /// Returns a target that saves into `folder` and never overwrites any of `inputs`.
    fn save_target(&self, folder: Option<&Path>, inputs: Vec<PathBuf>) -> Box<dyn SaveTarget>;

    /// Returns the text that a user can copy to show `launch` again.
    fn share_text(&self, launch: &Launch, game: &Game) -> ShareText;
}

/// The kind of thing that a file dialog chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    File,
    Files,
    Folder,
}

/// A report from the host's file watcher.
pub enum Watched {
    Changed,
    /// Watching has failed for this reason, so changes will go unnoticed.
    Failed(String),
}

/// A destination for saved files. The viewer calls it from background work.
pub trait SaveTarget: Send {
    /// Returns a path that is based on `stem` and ends in the first of `extensions`. The name is
    /// unused with any of the extensions.
    fn free_path(&self, stem: &str, extensions: &[&str]) -> PathBuf;

    /// Checks, before the work of encoding, that this export could be saved at `path`.
    fn check(&self, _export: &Export, _path: &Path) -> Result<()> {
        Ok(())
    }

    /// Saves either all of the encoded files or none, and returns where the user will find them.
    fn save(&self, encoded: &Encoded) -> Result<PathBuf>;
}

/// Text that reproduces the stage, and the wording of the button that copies it.
pub struct ShareText {
    /// The words that follow "Copy" on the button, such as "command line".
    pub kind: &'static str,
    /// The button's tooltip, which says what the copied text does.
    pub tooltip: &'static str,
    pub text: String,
}
