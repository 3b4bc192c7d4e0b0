//! The memory budget and the chunk cache that all packed files of one game share.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::Result;
use crate::limits::Limits;
use crate::source::ByteBudget;

/// The cache's size limit, which lets each of many threads work on a few sprites.
const CACHED_BYTES: usize = 8 << 20;
const CACHED_CHUNKS: usize = 64;

/// Identifies a packed file within one [`Workspace`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FileId(u64);

/// The result of unpacking a chunk. Errors are cached too, since otherwise each member in a bad
/// chunk would unpack it again.
pub(super) type Unpacked = Result<Arc<Vec<u8>>>;

struct Cached {
    file: FileId,
    chunk: usize,
    output: Unpacked,
}

pub(super) struct Workspace {
    pub budget: ByteBudget,
    files: AtomicU64,
    /// The cached chunks, with the most recently used first.
    cache: Mutex<VecDeque<Cached>>,
}

impl Workspace {
    pub(super) fn new(limits: &Limits) -> Arc<Self> {
        Arc::new(Self {
            budget: ByteBudget::new(limits),
            files: AtomicU64::new(0),
            cache: Mutex::default(),
        })
    }

    pub(super) fn new_file(&self) -> FileId {
        FileId(self.files.fetch_add(1, Ordering::Relaxed))
    }

    /// Returns a chunk's output from the cache, or else from `unpack`, which runs with no lock
    /// held.
    pub(super) fn chunk(
        &self,
        file: FileId,
        chunk: usize,
        unpack: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Unpacked {
        if let Some(output) = self.cache_get(file, chunk) {
            return output;
        }
        let output = unpack().map(Arc::new);
        self.cache_insert(Cached {
            file,
            chunk,
            output: output.clone(),
        });
        output
    }

    fn cache_get(&self, file: FileId, chunk: usize) -> Option<Unpacked> {
        let mut cache = self.cache();
        let is_wanted = |cached: &Cached| cached.file == file && cached.chunk == chunk;
        let position = cache.iter().position(is_wanted)?;
        let cached = cache.remove(position)?;
        let output = cached.output.clone();
        cache.push_front(cached);
        Some(output)
    }

    fn cache_insert(&self, cached: Cached) {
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
