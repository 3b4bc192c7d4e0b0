//! How a call ended, and the message that goes with it.

use std::cell::RefCell;
use std::ffi::{CString, c_char};

use super::boundary::c_string;
use crate::ErrorKind;

/// How a call ended. Only success is 0.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelStatus {
    /// It succeeded.
    Ok = 0,
    /// The index is past the end of its list, or no event is left. It leaves no message.
    End = 1,
    /// An argument is NULL, out of range or malformed.
    Argument = 2,
    /// There is no such item, animation, frame, variant or actor.
    NotFound = 3,
    /// A file could not be read.
    Io = 4,
    /// The input belongs to none of the games.
    Unrecognized = 5,
    /// The input was recognised as something that is not played.
    Unsupported = 6,
    /// The data ends before a field does.
    Truncated = 7,
    /// A stored value cannot be right.
    Invalid = 8,
    /// A limit would be passed.
    Limit = 9,
    /// A piece that the item needs, such as its palette, was not given.
    Missing = 10,
    /// A bug in retrocel. The handles of that call should only be freed.
    Internal = 11,
}

impl From<ErrorKind> for RetrocelStatus {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::Argument => Self::Argument,
            ErrorKind::NotFound => Self::NotFound,
            ErrorKind::Io => Self::Io,
            ErrorKind::Unrecognized => Self::Unrecognized,
            ErrorKind::Unsupported => Self::Unsupported,
            ErrorKind::Truncated => Self::Truncated,
            ErrorKind::Invalid => Self::Invalid,
            ErrorKind::Limit => Self::Limit,
            ErrorKind::Missing => Self::Missing,
            // Nothing here uses a GPU.
            ErrorKind::Gpu => Self::Internal,
        }
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub(super) fn record_error(message: &str) {
    // A thread that is ending may have nowhere left to keep it.
    let _ = LAST_ERROR.try_with(|last| last.replace(c_string(message)));
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's latest failure, or "". It lasts until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_last_error() -> *const c_char {
    LAST_ERROR
        .try_with(|last| last.borrow().as_ptr())
        .unwrap_or(c"".as_ptr())
}
