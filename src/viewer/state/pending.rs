//! The work that is in progress in the background.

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
    /// The reason why `item` is being loaded, and the options that it is loaded with.
    pub request: Option<(Purpose, Options)>,
    pub dialog: Job<(Dialog, Vec<Input>)>,
    pub saves: SaveQueue,
    /// Finds out whether each of a batch of items moves.
    pub movement_check: Job<Vec<(usize, bool)>>,
    /// Finds out whether the mod has changed each of the next few items.
    pub comparison: Job<Vec<bool>>,
    /// Every path that this game has read. Paths from before a reload are kept, because a deleted
    /// file may come back.
    pub watched: BTreeSet<PathBuf>,
}

impl Pending {
    /// Returns whether the item being loaded was asked for by a selection or a link.
    pub fn is_switching_item(&self) -> bool {
        matches!(
            self.request,
            Some((Purpose::Select(_) | Purpose::Follow(_), _))
        )
    }
}

/// The reason why an item is being loaded.
pub enum Purpose {
    /// Another item was selected, and is to be shown with this setup.
    Select(Setup),
    /// The options of the item on the stage have changed.
    Adjust,
    /// The options of the item on the stage have changed, and it is to play from tick 0.
    Restart,
    /// Undo or redo is going to the entry at this position in the item's history.
    History(usize),
    Follow(Box<Link>),
}
