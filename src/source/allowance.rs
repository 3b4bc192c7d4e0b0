//! A count of unpacked bytes, shared by all that unpack for one input.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::Result;
use crate::limits::Limits;

/// Keeps many members, each within the limit, from adding up past it. Clones share the count.
#[derive(Clone)]
pub(crate) struct Allowance {
    pub limits: Limits,
    kept_bytes: Arc<AtomicU64>,
    /// What was unpacked only to learn its size.
    #[cfg(feature = "archives")]
    counted_bytes: Arc<AtomicU64>,
    /// What is kept of solid archives in case it is asked for.
    #[cfg(feature = "archives")]
    spare_bytes: Arc<AtomicU64>,
    /// What all the passes through solid archives have decoded.
    #[cfg(feature = "archives")]
    decoded_bytes: Arc<AtomicU64>,
}

impl Allowance {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            limits: *limits,
            kept_bytes: Arc::default(),
            #[cfg(feature = "archives")]
            counted_bytes: Arc::default(),
            #[cfg(feature = "archives")]
            spare_bytes: Arc::default(),
            #[cfg(feature = "archives")]
            decoded_bytes: Arc::default(),
        }
    }

    /// A second count of the same size, for bytes that are unpacked before anything is kept.
    #[cfg(feature = "archives")]
    pub(super) fn for_counting(&self) -> Self {
        Self {
            kept_bytes: Arc::clone(&self.counted_bytes),
            ..self.clone()
        }
    }

    /// Counts bytes that stay in memory for as long as the game is open. A refusal counts nothing.
    pub(crate) fn keep(&self, bytes: u64) -> Result<()> {
        add_within(&self.kept_bytes, bytes, |total| {
            let what = "unpacked data kept in memory";
            self.limits.check_member(what, total).map(drop)
        })
    }

    /// Counts bytes that nobody has asked for, and returns whether they and those before fit in `room`.
    #[cfg(feature = "archives")]
    pub(super) fn keep_spare(&self, bytes: u64, room: u64) -> bool {
        let fits = |total| (total <= room.min(self.limits.member_bytes)).then_some(());
        add_within(&self.spare_bytes, bytes, |total| fits(total).ok_or(())).is_ok()
    }

    /// Counts bytes that are about to be decoded, whether they are kept or dropped.
    #[cfg(feature = "archives")]
    pub(super) fn decode(&self, bytes: u64) -> Result<()> {
        add_within(&self.decoded_bytes, bytes, |total| {
            self.limits.check_decoded(total)
        })
    }
}

/// Adds to `count` unless `check` refuses the new total.
fn add_within<E>(
    count: &AtomicU64,
    bytes: u64,
    check: impl Fn(u64) -> Result<(), E>,
) -> Result<(), E> {
    let added = |before: u64| {
        let total = before.saturating_add(bytes);
        check(total).map(|()| total)
    };
    let (Ok(before) | Err(before)) =
        count.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |it| added(it).ok());
    added(before).map(drop)
}
