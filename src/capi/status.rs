//! Status codes, and the library's version.

use std::ffi::c_char;

use crate::ErrorKind;

/// The result of a call. Only success is 0.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelStatus {
    /// The call succeeded.
    Ok = 0,
    /// The index is past the end of its list, or there is nothing to return. This status does not
    /// change retrocel_last_error().
    End = 1,
    /// An argument is NULL, out of range or malformed.
    Argument = 2,
    /// There is no such item, animation, frame, variant or actor.
    NotFound = 3,
    /// A file could not be read.
    Io = 4,
    /// The input belongs to none of the games.
    Unrecognized = 5,
    /// The input was recognised, but retrocel does not support it.
    Unsupported = 6,
    /// The data ends in the middle of a field.
    Truncated = 7,
    /// A value in the data is invalid.
    Invalid = 8,
    /// A limit would be exceeded.
    Limit = 9,
    /// Something that the item needs, such as its palette, was not supplied.
    Missing = 10,
    /// The call met a bug in retrocel. Do nothing with the handles passed to it except free them.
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
            // No C function uses a GPU.
            ErrorKind::Gpu => Self::Internal,
        }
    }
}

/// Returns the library's version, such as "0.1.1". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
