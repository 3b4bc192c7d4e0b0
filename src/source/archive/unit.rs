//! What is unpacked in one go: a zip's member, a 7z's block, or a whole compressed file.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::damaged;
use super::kind::Kind;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::source::{Allowance, Source, Store};

/// Enough to recognise any file, and to read the directory of a huge one, without unpacking it all.
const HEAD_BYTES: u64 = 128 * 1024;

pub(super) trait Unpacker: Send {
    /// The first `len` bytes of a unit. If that is all of it, its checksums must be compared.
    fn unpack(&mut self, unit: usize, len: u64) -> Result<Vec<u8>>;
}

/// An archive whose units are unpacked only as far as they are read, and then kept.
pub(super) struct Units {
    shared: Arc<Mutex<Shared>>,
    allowance: Allowance,
}

struct Shared {
    unpacker: Box<dyn Unpacker>,
    /// The head of the unit that was read last, and its number.
    head: Option<(usize, Vec<u8>)>,
}

impl Units {
    pub(super) fn new(unpacker: impl Unpacker + 'static, allowance: &Allowance) -> Self {
        let unpacker = Box::new(unpacker);
        Self {
            shared: Arc::new(Mutex::new(Shared {
                unpacker,
                head: None,
            })),
            allowance: allowance.clone(),
        }
    }

    /// `what` is what a refusal calls it.
    pub(super) fn get(&self, number: usize, len: u64, what: &'static str) -> impl Store + use<> {
        Unit {
            shared: Arc::clone(&self.shared),
            allowance: self.allowance.clone(),
            number,
            len,
            what,
            whole: OnceLock::new(),
        }
    }
}

struct Unit {
    shared: Arc<Mutex<Shared>>,
    allowance: Allowance,
    number: usize,
    len: u64,
    what: &'static str,
    /// Unpacked by the first read past the head.
    whole: OnceLock<Result<Vec<u8>>>,
}

impl Unit {
    fn unpack_whole(&self, shared: &mut Shared) -> Result<Vec<u8>> {
        self.allowance.limits.check_member(self.what, self.len)?;
        self.allowance.keep(self.len)?;
        shared.unpacker.unpack(self.number, self.len)
    }
}

impl Store for Unit {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let end = offset + buffer.len() as u64;
        let shared = &mut *self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        let bytes = if end > HEAD_BYTES || matches!(self.whole.get(), Some(Ok(_))) {
            let whole = self.whole.get_or_init(|| self.unpack_whole(shared));
            whole.as_ref().map_err(Error::clone)?
        } else {
            let head = match shared.head.take() {
                Some((number, head)) if number == self.number => head,
                _ => (shared.unpacker).unpack(self.number, self.len.min(HEAD_BYTES))?,
            };
            &shared.head.insert((self.number, head)).1
        };
        buffer.copy_from_slice(&bytes[offset as usize..end as usize]);
        Ok(())
    }
}

/// Appends exactly `len` bytes. Where they should be all, asking for one more makes the reader
/// compare its checksum.
pub(super) fn read_exactly(
    reader: impl Read,
    len: u64,
    is_all: bool,
    bytes: &mut Vec<u8>,
) -> io::Result<()> {
    let asked = len + u64::from(is_all);
    bytes.reserve_exact(asked as usize);
    match reader.take(asked).read_to_end(bytes)? as u64 == len {
        true => Ok(()),
        false => Err(io::Error::other(
            "a member's size differs from the one in the directory",
        )),
    }
}

/// Our own error if a decoder only passed it on, and else what the decoder made of the data.
pub(super) fn failure(kind: Kind, error: io::Error, limits: &Limits) -> Error {
    match error.downcast() {
        Ok(ours) => ours,
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => limits.refuse_dictionary(),
        Err(error) => damaged(kind, error),
    }
}

pub(super) fn encrypted(kind: Kind) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format_args!("this {} is encrypted", kind.name()),
    )
    .remedy("unpack it with its password first")
}

/// A [`Source`] as the stream that readers of archives want.
#[derive(Clone)]
pub(super) struct Cursor {
    file: Source,
    position: u64,
    /// How many more bytes it may read.
    ration: Arc<AtomicU64>,
}

impl Cursor {
    pub(super) fn new(file: &Source) -> Self {
        Self {
            file: file.clone(),
            position: 0,
            ration: Arc::new(AtomicU64::new(u64::MAX)),
        }
    }

    /// From now on it and its clones may read this many bytes, and then fail for their quota.
    pub(super) fn ration(&self, bytes: u64) {
        self.ration.store(bytes, Relaxed);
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
        if self.ration.fetch_update(Relaxed, Relaxed, spend).is_err() {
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
