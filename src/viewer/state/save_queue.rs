//! Saves that wait their turn. They run one at a time, so that no two choose the same name.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::job::Job;
use crate::viewer::host::Host;
use crate::{Result, Warning};

/// Where the user will find what was saved, and what it could not hold.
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

    /// Returns how many have not finished.
    pub fn count(&self) -> usize {
        usize::from(self.running.is_running()) + self.waiting.len()
    }

    /// Returns the outcome of each save once, as it finishes.
    pub fn finished(&mut self, host: &dyn Host) -> Option<Saved> {
        let saved = self.running.finished();
        self.start_next(host);
        saved
    }

    /// Waits for all of them.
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
