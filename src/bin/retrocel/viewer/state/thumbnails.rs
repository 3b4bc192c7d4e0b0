//! Films of the items in sight, shot in the background and kept within a budget.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use retrocel::glam::UVec2;

use super::film::{Film, Take};
use super::job::{Job, Wake};
use super::library::Library;

const BUDGET_BYTES: usize = 32 << 20;
const MOST_KEPT: usize = 512;
/// Each holds one whole asset while it works.
const WORKERS: usize = 2;

/// A film, or why the item would not load.
pub type Thumbnail = retrocel::Result<Arc<Film>>;

/// The items whose rows are on screen, and the device pixels that each has for its picture.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sight {
    pub items: Vec<usize>,
    pub room: UVec2,
}

#[derive(Default)]
pub struct Thumbnails {
    pub sight: Sight,
    /// How long they have been playing.
    pub time: Duration,
    /// Oldest first.
    kept: VecDeque<(usize, Thumbnail)>,
    workers: [(usize, Job<Thumbnail>); WORKERS],
}

impl Thumbnails {
    pub fn get(&self, item: usize) -> Option<&Thumbnail> {
        self.kept
            .iter()
            .rfind(|(kept, _)| *kept == item)
            .map(|(_, thumbnail)| thumbnail)
    }

    pub fn look_at(&mut self, sight: Sight) {
        if sight.room != self.sight.room {
            self.clear();
        }
        self.sight = sight;
    }

    pub fn clear(&mut self) {
        *self = Self {
            time: self.time,
            ..Self::default()
        };
    }

    /// Takes finished films, and starts on missing ones. Rows that scroll by meanwhile are never loaded.
    pub fn poll(&mut self, library: &Library, wake: &Wake) {
        for (item, job) in &mut self.workers {
            if let Some(thumbnail) = job.finished() {
                self.kept.retain(|(kept, _)| kept != item);
                self.kept.push_back((*item, thumbnail));
            }
        }
        self.trim();
        while let Some(idle) = self.workers.iter().position(|(_, job)| !job.is_running())
            && let Some((item, take)) = self.next_missing()
        {
            let (game, options, room) = (
                library.game.clone(),
                library.source.options(),
                self.sight.room,
            );
            let shoot = move || {
                let asset = game.load_with(game.items()[item].name(), &options)?;
                Ok(Arc::new(Film::shoot(&asset, room, take)))
            };
            self.workers[idle] = (item, Job::start(wake, shoot));
        }
    }

    /// Every row gets a poster before any gets a whole film.
    fn next_missing(&self) -> Option<(usize, Take)> {
        let is_under_way = |item| {
            self.workers
                .iter()
                .any(|(taken, job)| *taken == item && job.is_running())
        };
        let mut waiting = self
            .sight
            .items
            .iter()
            .copied()
            .filter(|&item| !is_under_way(item));
        let blank = waiting.clone().find(|&item| self.get(item).is_none());
        let still =
            waiting.find(|&item| matches!(self.get(item), Some(Ok(film)) if !film.is_whole));
        blank
            .map(|item| (item, Take::Poster))
            .or(still.map(|item| (item, Take::Whole)))
    }

    fn trim(&mut self) {
        while (self.kept.len() > MOST_KEPT || self.bytes() > BUDGET_BYTES)
            && let Some(oldest) = self
                .kept
                .iter()
                .position(|(item, _)| !self.sight.items.contains(item))
        {
            self.kept.remove(oldest);
        }
    }

    fn bytes(&self) -> usize {
        self.kept
            .iter()
            .flat_map(|(_, thumbnail)| thumbnail)
            .map(|film| film.bytes())
            .sum()
    }

    /// How long until one in sight shows another picture.
    pub fn until_change(&self) -> Option<Duration> {
        let films = self
            .sight
            .items
            .iter()
            .filter_map(|&item| self.get(item)?.as_ref().ok());
        films.filter_map(|film| film.at(self.time).1).min()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_films_make_room_unless_they_are_in_sight() {
        let size = UVec2::splat(512);
        let picture = vec![[0; 4]; size.element_product() as usize];
        let film = Arc::new(Film {
            size,
            pictures: vec![(picture, Duration::from_secs(1))],
            is_whole: true,
        });
        let mut thumbnails = Thumbnails::default();
        thumbnails.look_at(Sight {
            items: vec![1],
            room: size,
        });
        thumbnails
            .kept
            .extend((0..100).map(|item| (item, Ok(film.clone()))));
        thumbnails.trim();
        assert_eq!(thumbnails.bytes(), BUDGET_BYTES);
        assert_eq!(
            [0, 1, 2, 99].map(|item| thumbnails.get(item).is_some()),
            [false, true, false, true]
        );
    }
}
