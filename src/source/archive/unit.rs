//! Unpacks units on demand. A unit is one independently compressed stream: a member of a zip, or a
//! whole compressed file.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::damaged;
use super::kind::Kind;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::source::{ByteBudget, Store};

/// The length of a unit's head. It is enough to recognise any file, and to read the directory of a
/// huge one, without unpacking it all.
const HEAD_BYTES: u64 = 128 * 1024;

pub(super) trait Unpacker: Send {
    /// Unpacks the first `len` bytes of a unit. If that is the whole unit, its checksums must be
    /// verified.
    fn unpack(&mut self, unit: usize, len: u64) -> Result<Vec<u8>>;
}

/// An archive whose units are unpacked only as far as they are read, and then kept.
pub(super) struct Units {
    shared: Arc<Mutex<Shared>>,
    budget: ByteBudget,
}

struct Shared {
    unpacker: Box<dyn Unpacker>,
    /// The number and the head of the unit that was read last.
    head: Option<(usize, Vec<u8>)>,
}

impl Units {
    pub(super) fn new(unpacker: impl Unpacker + 'static, budget: &ByteBudget) -> Self {
        let unpacker = Box::new(unpacker);
        Self {
            shared: Arc::new(Mutex::new(Shared {
                unpacker,
                head: None,
            })),
            budget: budget.clone(),
        }
    }

    /// Returns a store for one unit. `what` names the unit in the error if it exceeds a limit.
    pub(super) fn get(&self, number: usize, len: u64, what: &'static str) -> impl Store + use<> {
        Unit {
            shared: Arc::clone(&self.shared),
            budget: self.budget.clone(),
            number,
            len,
            what,
            whole: OnceLock::new(),
        }
    }
}

struct Unit {
    shared: Arc<Mutex<Shared>>,
    budget: ByteBudget,
    number: usize,
    len: u64,
    what: &'static str,
    /// The whole unit, which the first read past the head unpacks.
    whole: OnceLock<Result<Vec<u8>>>,
}

impl Unit {
    fn unpack_whole(&self, shared: &mut Shared) -> Result<Vec<u8>> {
        self.budget.limits.check_member(self.what, self.len)?;
        self.budget.keep(self.len)?;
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

/// Appends exactly `len` bytes to `bytes`. If `is_all` says that the stream should end there, it
/// asks for one more byte, which makes the reader verify its checksum.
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

/// Converts a decoder's error. An error of this crate that the decoder only passed on is returned
/// unchanged.
pub(super) fn decoder_error(kind: Kind, error: io::Error, limits: &Limits) -> Error {
    match error.downcast() {
        Ok(ours) => ours,
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => limits.dictionary_error(),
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
