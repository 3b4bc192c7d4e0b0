//! A worker thread for drawing half of the screen.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};

pub struct Helper {
    pool: ThreadPool,
    /// Whether both threads spin while they wait for each other. Otherwise they sleep, as in any
    /// pool.
    stays_awake: bool,
    is_spinning: Arc<AtomicBool>,
}

impl Helper {
    pub fn new(stays_awake: bool) -> Self {
        let pool = ThreadPoolBuilder::new().num_threads(1).build();
        Self {
            pool: pool.expect("a thread starts"),
            stays_awake,
            is_spinning: Arc::default(),
        }
    }

    /// Runs one job on this thread while the worker runs the other.
    pub fn both<T: Send>(&self, [mine, other]: [T; 2], work: impl Fn(T) + Sync) {
        if self.stays_awake && !self.is_spinning.swap(true, Ordering::Relaxed) {
            let is_spinning = Arc::clone(&self.is_spinning);
            self.pool.spawn(move || {
                while is_spinning.load(Ordering::Relaxed) {
                    rayon::yield_now();
                    std::hint::spin_loop();
                }
            });
        }
        let is_done = AtomicBool::new(false);
        self.pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                work(other);
                is_done.store(true, Ordering::Relaxed);
            });
            work(mine);
            while self.stays_awake && !is_done.load(Ordering::Relaxed) {
                std::hint::spin_loop();
            }
        });
    }

    /// Lets the worker sleep until it is needed again.
    pub fn rest(&self) {
        self.is_spinning.store(false, Ordering::Relaxed);
    }
}
