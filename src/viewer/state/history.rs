//! The history of an item's choices, for undo and redo.

use crate::frontend::{ItemOptions, Setup};

/// Beyond this many entries, the oldest one after the stored state is dropped.
const MAX_ENTRIES: usize = 1000;

/// Everything that the user has chosen for one item, except the moment in time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    pub options: ItemOptions,
    pub setup: Setup,
}

#[derive(Clone, Debug)]
pub struct History {
    /// The entries, oldest first. The first is the item as it is stored.
    entries: Vec<Choices>,
    position: usize,
    /// Whether the user has changed this item. Choices carried over from another item do not count.
    pub is_modified: bool,
    /// Whether the last entry belongs to a drag that is still in progress.
    is_drag_in_progress: bool,
}

impl History {
    pub fn new(stored: Choices) -> Self {
        Self {
            entries: vec![stored],
            position: 0,
            is_modified: false,
            is_drag_in_progress: false,
        }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn get(&self, position: usize) -> Option<&Choices> {
        self.entries.get(position)
    }

    pub fn current(&self) -> &Choices {
        &self.entries[self.position]
    }

    /// Adds an entry if the choices have changed. All the changes of one drag share one entry.
    pub fn record(&mut self, choices: Choices, is_dragging: bool) {
        if choices != *self.current() {
            let kept = self.position + usize::from(!(self.is_drag_in_progress && is_dragging));
            self.entries.truncate(kept);
            self.entries.push(choices);
            if self.entries.len() > MAX_ENTRIES {
                self.entries.remove(1);
            }
            (self.position, self.is_drag_in_progress) = (self.entries.len() - 1, is_dragging);
        }
    }

    pub fn end_drag(&mut self) {
        self.is_drag_in_progress = false;
    }

    /// Makes the entry at `position` current. `choices` replace that entry's own, since loading has
    /// filled in their defaults.
    pub fn go_to(&mut self, position: usize, choices: Choices) {
        if let Some(entry) = self.entries.get_mut(position) {
            (
                *entry,
                self.position,
                self.is_drag_in_progress,
                self.is_modified,
            ) = (choices, position, false, true);
        }
    }
}
