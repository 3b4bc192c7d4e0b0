//! Reports progress while a large archive is unpacked.
//!
//! Unpacking starts deep inside whichever read needs it, so the observer is thread-local rather
//! than an argument.

use std::cell::RefCell;

type Observer = Box<dyn Fn(Option<Progress>)>;

thread_local! {
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
}

/// The progress of one pass through an archive, in stored bytes.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(any(feature = "cli", feature = "viewer-core")), expect(dead_code))]
pub struct Progress {
    /// The number of bytes that have been read.
    pub done: u64,
    /// The size of the archive in bytes.
    pub total: u64,
}

/// Runs `work`, and calls `observer` with the progress of each pass that it makes through an
/// archive on this thread. The observer receives `None` when a pass ends.
#[cfg(any(feature = "cli", feature = "viewer-core"))]
pub fn observing_progress<T>(
    observer: impl Fn(Option<Progress>) + 'static,
    work: impl FnOnce() -> T,
) -> T {
    let outer = OBSERVER.replace(Some(Box::new(observer)));
    let outcome = work();
    OBSERVER.set(outer);
    outcome
}

pub(super) fn report(progress: Option<Progress>) {
    OBSERVER.with_borrow(|observer| observer.iter().for_each(|tell| tell(progress)));
}
