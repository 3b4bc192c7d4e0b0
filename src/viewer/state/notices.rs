//! What the window has to say: news that fades, and a problem that stays until it is over.

use std::time::Duration;

use crate::Error;
use crate::viewer::wording::in_window;

const NEWS_LASTS: Duration = Duration::from_secs(6);

#[derive(Default)]
pub struct Notices {
    pub problem: Option<String>,
    /// With how much longer it shows.
    pub news: Option<(String, Duration)>,
}

impl Notices {
    pub fn tell(&mut self, news: impl ToString) {
        self.news = Some((news.to_string(), NEWS_LASTS));
    }

    pub fn complain(&mut self, problem: impl ToString) {
        (self.problem, self.news) = (Some(problem.to_string()), None);
    }

    pub fn report(&mut self, error: &Error) {
        self.complain(in_window(&error.message()));
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn elapse(&mut self, elapsed: Duration) {
        self.news = self
            .news
            .take()
            .filter(|(_, left)| *left > elapsed)
            .map(|(news, left)| (news, left - elapsed));
    }

    pub fn until_change(&self) -> Option<Duration> {
        self.news.as_ref().map(|(_, left)| *left)
    }
}
