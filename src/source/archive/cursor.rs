//! Adapts a [`Source`] to the `Read` and `Seek` traits that archive readers need.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::source::Source;
#[cfg(feature = "archives")]
use crate::source::progress::{self, Progress};

#[derive(Clone)]
pub(super) struct Cursor {
    file: Source,
    position: u64,
    /// The number of bytes that may still be read.
    budget: Arc<AtomicU64>,
}

impl Cursor {
    pub(super) fn new(file: &Source) -> Self {
        Self {
            file: file.clone(),
            position: 0,
            budget: Arc::new(AtomicU64::new(u64::MAX)),
        }
    }

    /// Lets this cursor and its clones read `bytes` more bytes. Reads beyond that fail with
    /// `QuotaExceeded`.
    pub(super) fn set_budget(&self, bytes: u64) {
        self.budget.store(bytes, Relaxed);
    }
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self
            .file
            .len()
            .saturating_sub(self.position)
            .min(buffer.len() as u64);
        let spend = |left: u64| left.checked_sub(len);
        if self.budget.fetch_update(Relaxed, Relaxed, spend).is_err() {
            return Err(io::ErrorKind::QuotaExceeded.into());
        }
        if len > 0 {
            let wanted = &mut buffer[..len as usize];
            self.file
                .read_into(self.position, wanted)
                .map_err(io::Error::other)?;
            self.position += len;
        }
        Ok(len as usize)
    }
}

impl Seek for Cursor {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::Current(change) => self.position.checked_add_signed(change),
            SeekFrom::End(change) => self.file.len().checked_add_signed(change),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// A [`Cursor`] that reports its progress, for a pass that may take long.
#[cfg(feature = "archives")]
pub(super) struct ProgressCursor(Cursor);

#[cfg(feature = "archives")]
impl ProgressCursor {
    pub(super) fn new(file: &Source) -> Self {
        Self(Cursor::new(file))
    }
}

#[cfg(feature = "archives")]
impl Read for ProgressCursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (done, total) = (self.0.position, self.0.file.len());
        progress::report(Some(Progress { done, total }));
        self.0.read(buffer)
    }
}

#[cfg(feature = "archives")]
impl Seek for ProgressCursor {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

#[cfg(feature = "archives")]
impl Drop for ProgressCursor {
    fn drop(&mut self) {
        progress::report(None);
    }
}
