//! The work that is under way in the background.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::action::Dialog;
use super::job::Job;
use super::loaded::Loaded;
use super::opening::Opened;
use super::save_queue::SaveQueue;
use crate::frontend::{Link, Setup};
use crate::{Input, Options, Result};

#[derive(Default)]
pub struct Pending {
    pub game: Job<Opened>,
    pub item: Job<Result<Loaded>>,
    /// What `item` is loaded for, and with which options.
    pub request: Option<(Purpose, Options)>,
    pub dialog: Job<(Dialog, Vec<Input>)>,
    pub saves: SaveQueue,
    /// Whether each of some items moves.
    pub survey: Job<Vec<(usize, bool)>>,
    /// Whether the mod has changed each of the next few items.
    pub comparison: Job<Vec<bool>>,
    /// All that was read of this game, even before a reload: a file that has gone may come back.
    pub watched: BTreeSet<PathBuf>,
}

/// Why an item is being loaded.
pub enum Purpose {
    /// It is another item, to be shown with this setup.
    Select(Setup),
    /// It is the item on the stage, with other options.
    Adjust,
    /// As `Adjust`, and it then plays from tick 0.
    Restart,
    /// It is the step of the item's history at this position.
    Step(usize),
    Follow(Box<Link>),
}
