//! How far the unpacking of a large archive has come.
//!
//! Unpacking starts deep inside whichever read needs it, so the observer belongs to the thread.

use std::cell::RefCell;

type Observer = Box<dyn Fn(Option<Progress>)>;

thread_local! {
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
}

/// How much of an archive's stored bytes a pass through it has read.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(any(feature = "cli", feature = "viewer-core")), expect(dead_code))]
pub struct Progress {
    /// The bytes that have been read.
    pub done: u64,
    /// The size of the archive.
    pub total: u64,
}

/// Runs `work`, and tells `observer` of each pass that it makes through an archive on this thread.
/// `None` says that a pass is over.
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
