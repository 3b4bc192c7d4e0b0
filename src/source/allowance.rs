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
}

impl Allowance {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            limits: *limits,
            kept_bytes: Arc::default(),
            #[cfg(feature = "archives")]
            counted_bytes: Arc::default(),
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
        let check = |kept: u64| {
            let total = kept.saturating_add(bytes);
            let checked = self
                .limits
                .check_member("unpacked data kept in memory", total);
            checked.map(|_| total)
        };
        let (Ok(before) | Err(before)) =
            self.kept_bytes
                .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |kept| {
                    check(kept).ok()
                });
        check(before).map(drop)
    }
}
