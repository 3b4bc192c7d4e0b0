//! A budget of unpacked bytes, shared by everything that unpacks data for one input.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::Result;
use crate::limits::Limits;

/// A running total that stops many members, each within the limit, from exceeding it together.
/// Clones share the total.
#[derive(Clone)]
pub(crate) struct ByteBudget {
    pub limits: Limits,
    kept_bytes: Arc<AtomicU64>,
    /// The bytes that were unpacked only to learn a file's size.
    #[cfg(feature = "archives")]
    counted_bytes: Arc<AtomicU64>,
    /// The bytes of solid archives that are kept in case they are requested later.
    #[cfg(feature = "archives")]
    spare_bytes: Arc<AtomicU64>,
    /// The bytes that all passes through solid archives have decoded.
    #[cfg(feature = "archives")]
    decoded_bytes: Arc<AtomicU64>,
}

impl ByteBudget {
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

    /// Returns a second budget of the same size, for bytes that are unpacked only to measure a
    /// file.
    #[cfg(feature = "archives")]
    pub(super) fn for_counting(&self) -> Self {
        Self {
            kept_bytes: Arc::clone(&self.counted_bytes),
            ..self.clone()
        }
    }

    /// Charges bytes that stay in memory for as long as the game is open. If they exceed the limit,
    /// it fails and charges nothing.
    pub(crate) fn keep(&self, bytes: u64) -> Result<()> {
        add_within(&self.kept_bytes, bytes, |total| {
            let what = "unpacked data kept in memory";
            self.limits.check_member(what, total).map(drop)
        })
    }

    /// Charges bytes that are kept without being requested. Returns false, and charges nothing, if
    /// the total of such bytes would exceed `room` or the limit.
    #[cfg(feature = "archives")]
    pub(super) fn keep_spare(&self, bytes: u64, room: u64) -> bool {
        let fits = |total| (total <= room.min(self.limits.member_bytes)).then_some(());
        add_within(&self.spare_bytes, bytes, |total| fits(total).ok_or(())).is_ok()
    }

    /// Charges bytes that are about to be decoded, whether they will be kept or dropped.
    #[cfg(feature = "archives")]
    pub(super) fn decode(&self, bytes: u64) -> Result<()> {
        add_within(&self.decoded_bytes, bytes, |total| {
            self.limits.check_decoded(total)
        })
    }
}

/// Adds `bytes` to `count` unless `check` rejects the new total.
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
