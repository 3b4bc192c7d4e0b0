//! A cache of thumbnails. The visible ones are rendered in the background, within a memory budget.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;

use super::job::Job;
use super::thumbnail::{Thumbnail, ThumbnailRequest};
use crate::Result;
use crate::viewer::host::Host;

/// The budget for all thumbnails together. The visible ones share it, and the others get what is
/// left.
const BUDGET_BYTES: usize = 32 << 20;
const MAX_CACHED: usize = 2048;
/// The number of jobs that run at once. Each holds one whole asset while it works.
const WORKERS: usize = 2;
/// Results are collected once in each display frame, so a screen of hundreds of thumbnails needs
/// several in each job.
const MAX_PER_JOB: usize = 8;

/// A thumbnail, or the error that prevented it.
pub type Outcome = Result<Arc<Thumbnail>>;
/// A function that renders the thumbnail of the item or stored frame with this index.
pub type ThumbnailLoader = Arc<dyn Fn(usize, ThumbnailRequest) -> Result<Thumbnail> + Send + Sync>;

/// The indices of the items or stored frames on screen, and the device pixels that each has for its
/// picture.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct InView {
    pub items: Vec<usize>,
    pub max_size: UVec2,
}

#[derive(Default)]
pub struct Thumbnails {
    pub in_view: InView,
    /// How long the thumbnails have been playing.
    pub time: Duration,
    /// The thumbnails by index, each with a serial number that gives its order of arrival.
    cache: HashMap<usize, (u64, Outcome)>,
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
        self.cache.get(&item).map(|(_, thumbnail)| thumbnail)
    }

    pub fn set_in_view(&mut self, in_view: InView) {
        if in_view.max_size != self.in_view.max_size {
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

    /// Collects finished thumbnails, and starts on missing ones. Items that scroll past between
    /// jobs are never loaded.
    pub fn poll(&mut self, host: &dyn Host, loader: impl Fn() -> ThumbnailLoader) {
        for worker in 0..WORKERS {
            let Worker { items, job } = &mut self.workers[worker];
            if let Some(thumbnails) = job.finished() {
                let items = std::mem::take(items);
                items
                    .into_iter()
                    .zip(thumbnails)
                    .for_each(|(item, thumbnail)| self.insert(item, thumbnail));
                self.evict();
            }
            if !self.workers[worker].job.is_running() {
                let (items, request) = self.next_missing();
                if !items.is_empty() {
                    let (load, indices) = (loader(), items.clone());
                    let work = move || {
                        indices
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

    fn insert(&mut self, item: usize, thumbnail: Outcome) {
        self.arrivals += 1;
        self.cache.insert(item, (self.arrivals, thumbnail));
    }

    /// Returns the next batch to render. Every visible item gets its first picture before any gets
    /// a complete thumbnail.
    fn next_missing(&self) -> (Vec<usize>, ThumbnailRequest) {
        let (in_view, max_size) = (&self.in_view.items, self.in_view.max_size);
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
                .take(in_view.len().div_ceil(4).min(MAX_PER_JOB))
                .collect()
        };
        match batch(&|thumbnail| thumbnail.is_none()) {
            blank if blank.is_empty() => {
                let still = batch(
                    &|thumbnail| matches!(thumbnail, Some(Ok(thumbnail)) if !thumbnail.is_complete),
                );
                (
                    still,
                    ThumbnailRequest {
                        max_size,
                        bytes: Some(share),
                    },
                )
            }
            blank => (
                blank,
                ThumbnailRequest {
                    max_size,
                    bytes: None,
                },
            ),
        }
    }

    fn evict(&mut self) {
        let visible: HashSet<_> = self.in_view.items.iter().collect();
        let offscreen = self
            .cache
            .iter()
            .filter(|(item, _)| !visible.contains(item));
        let mut offscreen: Vec<_> = offscreen
            .map(|(&item, &(arrival, _))| (arrival, item))
            .collect();
        offscreen.sort_unstable();
        let mut bytes = self.bytes();
        for (_, item) in offscreen {
            if self.cache.len() <= MAX_CACHED && bytes <= BUDGET_BYTES {
                break;
            }
            if let Some((_, Ok(thumbnail))) = self.cache.remove(&item) {
                bytes -= thumbnail.bytes();
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let thumbnails = self.cache.values().flat_map(|(_, thumbnail)| thumbnail);
        thumbnails.map(|thumbnail| thumbnail.bytes()).sum()
    }

    /// Returns how long it is until a visible thumbnail shows another picture.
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
            is_complete: true,
        });
        let mut thumbnails = Thumbnails::default();
        thumbnails.set_in_view(InView {
            items: vec![1],
            max_size: size,
        });
        (0..100).for_each(|item| thumbnails.insert(item, Ok(thumbnail.clone())));
        thumbnails.evict();
        assert_eq!(thumbnails.bytes(), BUDGET_BYTES);
        assert_eq!(
            [0, 1, 2, 99].map(|item| thumbnails.get(item).is_some()),
            [false, true, false, true]
        );
    }
}
