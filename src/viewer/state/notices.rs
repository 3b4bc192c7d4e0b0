//! The messages in the window: a status that expires, and a problem that stays until it is resolved
//! or dismissed.

use std::time::Duration;

use super::opening::OpenFailure;
use crate::Error;
use crate::viewer::launch::Source;
use crate::viewer::wording::in_window;

const STATUS_DURATION: Duration = Duration::from_secs(6);

#[derive(Default)]
pub struct Notices {
    pub problem: Option<String>,
    /// The game that failed to open, if that is what the problem is about.
    pub open_failure: Option<OpenFailure>,
    /// Games that were found together, each with its name, for the user to choose from.
    pub games: Vec<(String, Source)>,
    /// The status message, and how much longer it is shown.
    pub status: Option<(String, Duration)>,
}

impl Notices {
    pub fn set_status(&mut self, status: impl ToString) {
        self.status = Some((status.to_string(), STATUS_DURATION));
    }

    pub fn report(&mut self, error: &Error) {
        self.clear();
        self.problem = Some(in_window(&error.message()));
    }

    pub fn needs_attention(&self) -> bool {
        self.problem.is_some() || !self.games.is_empty()
    }

    pub fn clear_problem(&mut self) {
        let status = self.status.take();
        *self = Self {
            status,
            ..Self::default()
        };
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn elapse(&mut self, elapsed: Duration) {
        self.status = self
            .status
            .take()
            .filter(|(_, left)| *left > elapsed)
            .map(|(status, left)| (status, left - elapsed));
    }

    pub fn until_change(&self) -> Option<Duration> {
        self.status.as_ref().map(|(_, left)| *left)
    }
}
