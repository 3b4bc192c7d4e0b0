//! How a call ended.

use std::ffi::c_char;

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

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
