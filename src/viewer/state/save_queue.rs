//! The queue of saves. They run one at a time, so that no two choose the same file name.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::job::Job;
use crate::viewer::host::Host;
use crate::{Result, Warning};

/// The path where the user will find a save, and warnings about what it could not hold.
pub type Saved = Result<(PathBuf, Vec<Warning>)>;

#[derive(Default)]
pub struct SaveQueue {
    running: Job<Saved>,
    waiting: VecDeque<Box<dyn FnOnce() -> Saved + Send>>,
}

impl SaveQueue {
    pub fn push(&mut self, host: &dyn Host, save: impl FnOnce() -> Saved + Send + 'static) {
        self.waiting.push_back(Box::new(save));
        self.start_next(host);
    }

    /// Returns the number of unfinished saves.
    pub fn count(&self) -> usize {
        usize::from(self.running.is_running()) + self.waiting.len()
    }

    /// Returns the outcome of a save that has just finished, and starts the next one.
    pub fn finished(&mut self, host: &dyn Host) -> Option<Saved> {
        let saved = self.running.finished();
        self.start_next(host);
        saved
    }

    /// Blocks until every save has finished, and returns their outcomes.
    pub fn finish(&mut self) -> Vec<Saved> {
        let rest = self.waiting.drain(..).map(|save| save());
        self.running.wait().into_iter().chain(rest).collect()
    }

    fn start_next(&mut self, host: &dyn Host) {
        if let Some(save) = self.waiting.pop_front_if(|_| !self.running.is_running()) {
            self.running = Job::start(host, save);
        }
    }
}
