//! What the window has to say: news that fades, and a problem that stays until it is over.

use std::time::Duration;

use super::opening::Refusal;
use crate::Error;
use crate::viewer::launch::Source;
use crate::viewer::wording::in_window;

const NEWS_LASTS: Duration = Duration::from_secs(6);

#[derive(Default)]
pub struct Notices {
    pub problem: Option<String>,
    /// What the problem is about, if that is a game which would not open.
    pub refusal: Option<Refusal>,
    /// Games that came together, each with its name, for the user to choose from.
    pub games: Vec<(String, Source)>,
    /// With how much longer it shows.
    pub news: Option<(String, Duration)>,
}

impl Notices {
    pub fn tell(&mut self, news: impl ToString) {
        self.news = Some((news.to_string(), NEWS_LASTS));
    }

    pub fn report(&mut self, error: &Error) {
        self.clear();
        self.problem = Some(in_window(&error.message()));
    }

    pub fn asks_for_attention(&self) -> bool {
        self.problem.is_some() || !self.games.is_empty()
    }

    pub fn clear_problem(&mut self) {
        let news = self.news.take();
        *self = Self {
            news,
            ..Self::default()
        };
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
