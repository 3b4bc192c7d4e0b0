//! The choices that an item has had, for undo and redo.

use crate::frontend::{ItemOptions, Setup};

/// Past this many, the oldest steps after the stored state are joined.
const MOST_STEPS: usize = 1000;

/// All that the user has chosen for one item, but for the moment.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    pub options: ItemOptions,
    pub setup: Setup,
}

#[derive(Clone, Debug)]
pub struct History {
    /// The first is the item as it is stored.
    steps: Vec<Choices>,
    position: usize,
    /// Whether the user has changed this item, and did not merely bring choices along from another.
    pub is_touched: bool,
    /// Whether the last step is of a drag that still goes on.
    is_open: bool,
}

impl History {
    pub fn new(stored: Choices) -> Self {
        Self {
            steps: vec![stored],
            position: 0,
            is_touched: false,
            is_open: false,
        }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn get(&self, position: usize) -> Option<&Choices> {
        self.steps.get(position)
    }

    pub fn present(&self) -> &Choices {
        &self.steps[self.position]
    }

    /// All the changes of one drag make one step.
    pub fn record(&mut self, choices: Choices, is_dragging: bool) {
        if choices != *self.present() {
            let kept = self.position + usize::from(!(self.is_open && is_dragging));
            self.steps.truncate(kept);
            self.steps.push(choices);
            if self.steps.len() > MOST_STEPS {
                self.steps.remove(1);
            }
            (self.position, self.is_open) = (self.steps.len() - 1, is_dragging);
        }
    }

    pub fn end_drag(&mut self) {
        self.is_open = false;
    }

    /// `choices` are those of that step, with the defaults that loading has filled in.
    pub fn go_to(&mut self, position: usize, choices: Choices) {
        if let Some(step) = self.steps.get_mut(position) {
            (*step, self.position, self.is_open, self.is_touched) =
                (choices, position, false, true);
        }
    }
}
