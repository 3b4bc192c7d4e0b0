//! What the viewer asks of the platform that it runs on.

use std::path::{Path, PathBuf};

use super::launch::Launch;
use crate::export::{Encoded, Export};
use crate::{Game, Input, Result};

pub trait Host {
    /// Runs `work` where it holds up no frame, and asks for a frame when it is done.
    fn spawn(&self, work: Box<dyn FnOnce() + Send>);

    /// Lets the user choose, and asks for a frame after the reply. Cancelling replies with nothing.
    fn pick(&self, title: String, what: Pick, reply: Box<dyn FnOnce(Vec<Input>) + Send>);

    /// Whether files can be dropped on the window.
    fn takes_drops(&self) -> bool;

    /// Whether quitting and reloading are up to the viewer. In a browser they are not.
    fn owns_window(&self) -> bool;

    /// Watches these files in place of any others, and asks for a frame when there is news.
    fn watch(&self, files: Vec<PathBuf>);

    /// The news since the last call.
    fn watched(&self) -> Option<Watched>;

    /// Where pictures are saved at first; `None` if there are no folders to choose from.
    fn output_folder(&self) -> Option<PathBuf>;

    /// A way to save into `folder` that spares `inputs`.
    fn save_target(&self, folder: Option<&Path>, inputs: Vec<PathBuf>) -> Box<dyn SaveTarget>;

    /// What a user can copy, to get this again.
    fn share_text(&self, launch: &Launch, game: &Game) -> ShareText;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    File,
    Files,
    Folder,
}

pub enum Watched {
    Changed,
    /// Why changes will go unseen.
    Failed(String),
}

/// It is used in the background.
pub trait SaveTarget: Send {
    /// A path with the first of `extensions`, which is new with any of them.
    fn free_path(&self, stem: &str, extensions: &[&str]) -> PathBuf;

    /// Finds out before the work whether this export could be saved at `path`.
    fn check(&self, _export: &Export, _path: &Path) -> Result<()> {
        Ok(())
    }

    /// Saves all of its files or none, and returns where the user will find them.
    fn save(&self, encoded: &Encoded) -> Result<PathBuf>;
}

pub struct ShareText {
    /// What follows "Copy", such as "command line".
    pub kind: &'static str,
    /// What comes of using it.
    pub promise: &'static str,
    pub text: String,
}
