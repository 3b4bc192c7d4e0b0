//! The memory that all packed files of one game share.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::Result;
use crate::limits::Limits;
use crate::source::Allowance;

/// Room for a few sprites in work on each of many threads.
const CACHED_BYTES: usize = 8 << 20;
const CACHED_CHUNKS: usize = 64;

/// Tells apart the packed files of one [`Workspace`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FileId(u64);

/// A failure is remembered too, or each member of a bad chunk would unpack it anew.
pub(super) type Unpacked = Result<Arc<Vec<u8>>>;

struct Cached {
    file: FileId,
    chunk: usize,
    output: Unpacked,
}

pub(super) struct Workspace {
    pub allowance: Allowance,
    files: AtomicU64,
    /// The most recently used comes first.
    cache: Mutex<VecDeque<Cached>>,
}

impl Workspace {
    pub(super) fn new(limits: &Limits) -> Arc<Self> {
        Arc::new(Self {
            allowance: Allowance::new(limits),
            files: AtomicU64::new(0),
            cache: Mutex::default(),
        })
    }

    pub(super) fn new_file(&self) -> FileId {
        FileId(self.files.fetch_add(1, Ordering::Relaxed))
    }

    /// A chunk's output, from the cache or from `unpack`, which runs with no lock held.
    pub(super) fn chunk(
        &self,
        file: FileId,
        chunk: usize,
        unpack: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Unpacked {
        if let Some(output) = self.recall(file, chunk) {
            return output;
        }
        let output = unpack().map(Arc::new);
        self.remember(Cached {
            file,
            chunk,
            output: output.clone(),
        });
        output
    }

    fn recall(&self, file: FileId, chunk: usize) -> Option<Unpacked> {
        let mut cache = self.cache();
        let is_wanted = |cached: &Cached| cached.file == file && cached.chunk == chunk;
        let position = cache.iter().position(is_wanted)?;
        let cached = cache.remove(position)?;
        let output = cached.output.clone();
        cache.push_front(cached);
        Some(output)
    }

    fn remember(&self, cached: Cached) {
        let mut cache = self.cache();
        cache.push_front(cached);
        let mut bytes = 0;
        let fits = |cached: &&Cached| {
            bytes += cached.output.as_ref().map_or(0, |output| output.capacity());
            bytes <= CACHED_BYTES
        };
        let kept = cache.iter().take(CACHED_CHUNKS).take_while(fits).count();
        cache.truncate(kept);
    }

    fn cache(&self) -> MutexGuard<'_, VecDeque<Cached>> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
