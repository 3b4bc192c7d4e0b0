//! Films of what is in sight, shot in the background and kept within a budget.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;

use super::film::{Brief, Film};
use super::job::Job;
use crate::Result;
use crate::viewer::host::Host;

/// For all the films together. Those in sight share it, and the rest have what is left.
const BUDGET_BYTES: usize = 32 << 20;
const MOST_KEPT: usize = 2048;
/// Each holds one whole asset while it works.
const WORKERS: usize = 2;
/// A job's films arrive with one frame, so a screen of hundreds needs several in each.
const MOST_IN_A_JOB: usize = 8;

/// A film, or why there is none.
pub type Thumbnail = Result<Arc<Film>>;
/// Shoots the subject with this number.
pub type Shooter = Arc<dyn Fn(usize, Brief) -> Result<Film> + Send + Sync>;

/// The numbers of the subjects on screen, and the device pixels that each has for its picture.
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
    /// With the order of their arrival.
    kept: HashMap<usize, (u64, Thumbnail)>,
    arrivals: u64,
    workers: [Worker; WORKERS],
}

#[derive(Default)]
struct Worker {
    items: Vec<usize>,
    job: Job<Vec<Thumbnail>>,
}

impl Thumbnails {
    pub fn get(&self, item: usize) -> Option<&Thumbnail> {
        self.kept.get(&item).map(|(_, thumbnail)| thumbnail)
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

    /// Takes finished films, and starts on missing ones. What scrolls by meanwhile is never loaded.
    pub fn poll(&mut self, host: &dyn Host, shooter: impl Fn() -> Shooter) {
        for worker in 0..WORKERS {
            let Worker { items, job } = &mut self.workers[worker];
            if let Some(films) = job.finished() {
                let items = std::mem::take(items);
                items
                    .into_iter()
                    .zip(films)
                    .for_each(|(item, film)| self.keep(item, film));
                self.trim();
            }
            if !self.workers[worker].job.is_running() {
                let (items, brief) = self.next_missing();
                if !items.is_empty() {
                    let (shoot, subjects) = (shooter(), items.clone());
                    let work = move || {
                        subjects
                            .into_iter()
                            .map(|item| shoot(item, brief).map(Arc::new))
                            .collect()
                    };
                    self.workers[worker] = Worker {
                        items,
                        job: Job::start(host, work),
                    };
                }
            }
        }
    }

    fn keep(&mut self, item: usize, thumbnail: Thumbnail) {
        self.arrivals += 1;
        self.kept.insert(item, (self.arrivals, thumbnail));
    }

    /// All in sight get their first picture before any gets a whole film.
    fn next_missing(&self) -> (Vec<usize>, Brief) {
        let (sight, room) = (&self.sight.items, self.sight.room);
        let share = BUDGET_BYTES / sight.len().next_power_of_two();
        let is_free = |item: &usize| {
            !self
                .workers
                .iter()
                .any(|worker| worker.items.contains(item))
        };
        let batch = |is_wanted: &dyn Fn(Option<&Thumbnail>) -> bool| -> Vec<usize> {
            let wanted = sight
                .iter()
                .copied()
                .filter(|&item| is_wanted(self.get(item)));
            wanted
                .filter(is_free)
                .take(sight.len().div_ceil(4).min(MOST_IN_A_JOB))
                .collect()
        };
        match batch(&|thumbnail| thumbnail.is_none()) {
            blank if blank.is_empty() => {
                let still =
                    batch(&|thumbnail| matches!(thumbnail, Some(Ok(film)) if !film.is_whole));
                (
                    still,
                    Brief {
                        room,
                        bytes: Some(share),
                    },
                )
            }
            blank => (blank, Brief { room, bytes: None }),
        }
    }

    fn trim(&mut self) {
        let in_sight: HashSet<_> = self.sight.items.iter().collect();
        let unseen = self
            .kept
            .iter()
            .filter(|(item, _)| !in_sight.contains(item));
        let mut unseen: Vec<_> = unseen
            .map(|(&item, &(arrival, _))| (arrival, item))
            .collect();
        unseen.sort_unstable();
        let mut bytes = self.bytes();
        for (_, item) in unseen {
            if self.kept.len() <= MOST_KEPT && bytes <= BUDGET_BYTES {
                break;
            }
            if let Some((_, Ok(film))) = self.kept.remove(&item) {
                bytes -= film.bytes();
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let films = self.kept.values().flat_map(|(_, thumbnail)| thumbnail);
        films.map(|film| film.bytes()).sum()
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
        (0..100).for_each(|item| thumbnails.keep(item, Ok(film.clone())));
        thumbnails.trim();
        assert_eq!(thumbnails.bytes(), BUDGET_BYTES);
        assert_eq!(
            [0, 1, 2, 99].map(|item| thumbnails.get(item).is_some()),
            [false, true, false, true]
        );
    }
}
