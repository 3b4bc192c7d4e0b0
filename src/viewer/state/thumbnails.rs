//! Films of what is in sight, shot in the background and kept within a budget.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;

use super::job::Job;
use super::thumbnail::{Thumbnail, ThumbnailRequest};
use crate::Result;
use crate::viewer::host::Host;

/// For all the thumbnails together. Those in sight share it, and the rest have what is left.
const BUDGET_BYTES: usize = 32 << 20;
const MOST_KEPT: usize = 2048;
/// Each holds one whole asset while it works.
const WORKERS: usize = 2;
/// A job's thumbnails arrive with one frame, so a screen of hundreds needs several in each.
const MOST_IN_A_JOB: usize = 8;

/// A thumbnail, or why there is none.
pub type Outcome = Result<Arc<Thumbnail>>;
/// Shoots the subject with this number.
pub type ThumbnailLoader = Arc<dyn Fn(usize, ThumbnailRequest) -> Result<Thumbnail> + Send + Sync>;

/// The numbers of the subjects on screen, and the device pixels that each has for its picture.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct InView {
    pub items: Vec<usize>,
    pub room: UVec2,
}

#[derive(Default)]
pub struct Thumbnails {
    pub in_view: InView,
    /// How long they have been playing.
    pub time: Duration,
    /// With the order of their arrival.
    kept: HashMap<usize, (u64, Outcome)>,
    arrivals: u64,
    workers: [Worker; WORKERS],
}

#[derive(Default)]
struct Worker {
    items: Vec<usize>,
    job: Job<Vec<Outcome>>,
}

impl Thumbnails {
    pub fn get(&self, item: usize) -> Option<&Outcome> {
        self.kept.get(&item).map(|(_, thumbnail)| thumbnail)
    }

    pub fn set_in_view(&mut self, in_view: InView) {
        if in_view.room != self.in_view.room {
            self.clear();
        }
        self.in_view = in_view;
    }

    pub fn clear(&mut self) {
        *self = Self {
            time: self.time,
            ..Self::default()
        };
    }

    /// Takes finished thumbnails, and starts on missing ones. What scrolls by meanwhile is never loaded.
    pub fn poll(&mut self, host: &dyn Host, loader: impl Fn() -> ThumbnailLoader) {
        for worker in 0..WORKERS {
            let Worker { items, job } = &mut self.workers[worker];
            if let Some(thumbnails) = job.finished() {
                let items = std::mem::take(items);
                items
                    .into_iter()
                    .zip(thumbnails)
                    .for_each(|(item, thumbnail)| self.keep(item, thumbnail));
                self.trim();
            }
            if !self.workers[worker].job.is_running() {
                let (items, request) = self.next_missing();
                if !items.is_empty() {
                    let (load, subjects) = (loader(), items.clone());
                    let work = move || {
                        subjects
                            .into_iter()
                            .map(|item| load(item, request).map(Arc::new))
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

    fn keep(&mut self, item: usize, thumbnail: Outcome) {
        self.arrivals += 1;
        self.kept.insert(item, (self.arrivals, thumbnail));
    }

    /// All in sight get their first picture before any gets a whole thumbnail.
    fn next_missing(&self) -> (Vec<usize>, ThumbnailRequest) {
        let (in_view, room) = (&self.in_view.items, self.in_view.room);
        let share = BUDGET_BYTES / in_view.len().next_power_of_two();
        let is_free = |item: &usize| {
            !self
                .workers
                .iter()
                .any(|worker| worker.items.contains(item))
        };
        let batch = |is_wanted: &dyn Fn(Option<&Outcome>) -> bool| -> Vec<usize> {
            let wanted = in_view
                .iter()
                .copied()
                .filter(|&item| is_wanted(self.get(item)));
            wanted
                .filter(is_free)
                .take(in_view.len().div_ceil(4).min(MOST_IN_A_JOB))
                .collect()
        };
        match batch(&|thumbnail| thumbnail.is_none()) {
            blank if blank.is_empty() => {
                let still = batch(
                    &|thumbnail| matches!(thumbnail, Some(Ok(thumbnail)) if !thumbnail.is_whole),
                );
                (
                    still,
                    ThumbnailRequest {
                        room,
                        bytes: Some(share),
                    },
                )
            }
            blank => (blank, ThumbnailRequest { room, bytes: None }),
        }
    }

    fn trim(&mut self) {
        let in_sight: HashSet<_> = self.in_view.items.iter().collect();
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
            if let Some((_, Ok(thumbnail))) = self.kept.remove(&item) {
                bytes -= thumbnail.bytes();
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let thumbnails = self.kept.values().flat_map(|(_, thumbnail)| thumbnail);
        thumbnails.map(|thumbnail| thumbnail.bytes()).sum()
    }

    /// How long until one in sight shows another picture.
    pub fn until_change(&self) -> Option<Duration> {
        let thumbnails = self
            .in_view
            .items
            .iter()
            .filter_map(|&item| self.get(item)?.as_ref().ok());
        thumbnails
            .filter_map(|thumbnail| thumbnail.at(self.time).1)
            .min()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_thumbnails_make_room_unless_they_are_in_sight() {
        let size = UVec2::splat(512);
        let picture = vec![[0; 4]; size.element_product() as usize];
        let thumbnail = Arc::new(Thumbnail {
            size,
            pictures: vec![(picture, Duration::from_secs(1))],
            is_whole: true,
        });
        let mut thumbnails = Thumbnails::default();
        thumbnails.set_in_view(InView {
            items: vec![1],
            room: size,
        });
        (0..100).for_each(|item| thumbnails.keep(item, Ok(thumbnail.clone())));
        thumbnails.trim();
        assert_eq!(thumbnails.bytes(), BUDGET_BYTES);
        assert_eq!(
            [0, 1, 2, 99].map(|item| thumbnails.get(item).is_some()),
            [false, true, false, true]
        );
    }
}
