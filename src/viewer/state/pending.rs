//! The work that is under way in the background.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::action::Dialog;
use super::job::Job;
use super::library::{Library, Loaded};
use crate::frontend::Link;
use crate::viewer::launch::Source;
use crate::{Input, Options, Result, Warning};

#[derive(Default)]
pub struct Pending {
    pub game: Job<Opened>,
    /// With its name.
    pub item: Job<(String, Result<Loaded>)>,
    /// Those of `item`.
    pub options: Option<Options>,
    /// The link that `item` is loaded for.
    pub link: Option<Link>,
    /// Whether `item` plays from tick 0, even if it is the one on the stage.
    pub restarts: bool,
    pub dialog: Job<(Dialog, Vec<Input>)>,
    pub save: Job<Result<(PathBuf, Vec<Warning>)>>,
    /// Whether each of some items moves.
    pub survey: Job<Vec<(usize, bool)>>,
    /// All that was read of this game, even before a reload: a file that has gone may come back.
    pub watched: BTreeSet<PathBuf>,
}

pub struct Opened {
    pub visit: Visit,
    pub source: Source,
    pub library: Result<Library>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    First,
    Reload,
    /// The same game with other options.
    Adjusted,
}

impl Opened {
    pub fn new(visit: Visit, source: Source) -> Self {
        let library = Library::open(source.clone());
        Self {
            visit,
            source,
            library,
        }
    }
}
