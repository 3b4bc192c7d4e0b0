//! The code that all C functions share: it checks arguments and turns failures into status codes.

use std::borrow::Cow;
use std::ffi::{CStr, c_char, c_void};
use std::fmt::Display;
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use super::last_error;
use super::status::RetrocelStatus;
use crate::message::message;
use crate::{Error, Input, Message};

pub(super) enum Failure {
    /// A list has run out. This is routine, so no message is built.
    End,
    Error(RetrocelStatus, Message),
}

pub(super) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(super) fn argument(problem: impl Display) -> Self {
        Self::Error(RetrocelStatus::Argument, message!(problem.to_string()))
    }

    pub(super) fn not_found(problem: impl Display) -> Self {
        Self::Error(RetrocelStatus::NotFound, message!(problem.to_string()))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error.kind().into(), error.message())
    }
}

/// Runs the body of a C function, and converts any failure or panic into a status.
pub(super) fn call(body: impl FnOnce() -> Outcome) -> RetrocelStatus {
    let (status, message) = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return RetrocelStatus::Ok,
        Ok(Err(Failure::End)) => return RetrocelStatus::End,
        Ok(Err(Failure::Error(status, message))) => (status, message),
        Err(panic) => {
            let owned = panic.downcast_ref::<String>().map(String::as_str);
            let cause = owned.or(panic.downcast_ref().copied()).unwrap_or("a panic");
            let message = message!("a bug in retrocel: ", cause, "; please report it");
            (RetrocelStatus::Internal, message)
        }
    };
    last_error::record(&message);
    status
}

/// Runs the body of a C function that has a result. `out` is written only on success.
pub(super) fn call_with_out<T>(
    out: Option<&mut MaybeUninit<T>>,
    body: impl FnOnce() -> Outcome<T>,
) -> RetrocelStatus {
    call(|| {
        non_null(out, "out")?.write(body()?);
        Ok(())
    })
}

/// Runs the body of a C function that creates a handle. `out` is set to null on failure.
pub(super) fn create<T>(
    out: Option<&mut MaybeUninit<Option<Box<T>>>>,
    body: impl FnOnce() -> Outcome<T>,
) -> RetrocelStatus {
    call(|| {
        let handle = non_null(out, "out")?.write(None);
        *handle = Some(Box::new(body()?));
        Ok(())
    })
}

pub(super) fn non_null<T>(argument: Option<T>, name: &str) -> Outcome<T> {
    argument.ok_or_else(|| Failure::argument(format_args!("the argument `{name}` is NULL")))
}

pub(super) fn narrow<T: TryFrom<u64>>(value: impl Into<u64>, name: &str) -> Outcome<T> {
    let value = value.into();
    T::try_from(value)
        .map_err(|_| Failure::argument(format_args!("{value} is too large for `{name}`")))
}

/// Returns the Rust value that `meanings` pairs with `code`, a value of the C enum called `name`.
pub(super) fn enum_value<T>(
    code: u32,
    name: &str,
    meanings: impl IntoIterator<Item = (u32, T)>,
) -> Outcome<T> {
    let found = meanings.into_iter().find(|(known, _)| *known == code);
    found
        .map(|(_, meaning)| meaning)
        .ok_or_else(|| Failure::argument(format_args!("{code} is not a {name}")))
}

/// # Safety
/// `string` must be null, or end in a zero byte and stay valid for `'a`.
unsafe fn c_str<'a>(string: *const c_char, name: &str) -> Outcome<&'a CStr> {
    let string = non_null((!string.is_null()).then_some(string), name)?;
    // SAFETY: The pointer is not null, and the caller guarantees the rest.
    Ok(unsafe { CStr::from_ptr(string) })
}

/// Reads a C string as text. Invalid UTF-8 is replaced, so such a name matches nothing but can
/// still be shown in a message.
///
/// # Safety
/// The pointer must meet the requirements of [`c_str`].
pub(super) unsafe fn text<'a>(string: *const c_char, name: &str) -> Outcome<Cow<'a, str>> {
    // SAFETY: The caller guarantees what `c_str` requires.
    Ok(unsafe { c_str(string, name) }?.to_string_lossy())
}

/// # Safety
/// The pointer must meet the requirements of [`c_str`].
pub(super) unsafe fn path_input(path: *const c_char) -> Outcome<Input> {
    // SAFETY: The caller guarantees what `c_str` requires.
    let path = unsafe { c_str(path, "path") }?;
    #[cfg(unix)]
    let path: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(path.to_bytes());
    #[cfg(not(unix))]
    let path = path
        .to_str()
        .map_err(|_| Failure::argument("the argument `path` is not UTF-8"))?;
    Ok(Path::new(path).into())
}

/// Copies a C buffer into an [`Input`], after checking that its length is within `limit`.
///
/// # Safety
/// `name` must meet the requirements of [`c_str`]. `bytes` must be null or point to `length` bytes.
pub(super) unsafe fn bytes_input(
    name: *const c_char,
    bytes: *const c_void,
    length: usize,
    limit: u64,
) -> Outcome<Input> {
    // SAFETY: The caller guarantees what `c_str` requires.
    let name = unsafe { text(name, "name") }?;
    check_buffer(bytes, length, "bytes")?;
    let mut copy = Vec::new();
    let too_large = |why: &dyn Display| {
        let message = format!("a copy of {length} bytes is past {why}");
        Failure::Error(RetrocelStatus::Limit, message!(message))
    };
    if length as u64 > limit {
        return Err(too_large(&format_args!("the limit of {limit} for a file")));
    }
    copy.try_reserve_exact(length)
        .map_err(|_| too_large(&"what memory can hold"))?;
    // SAFETY: The pointer is not null, the length is valid for a slice, and the caller guarantees
    // the rest.
    copy.extend_from_slice(unsafe { std::slice::from_raw_parts(bytes.cast::<u8>(), length) });
    Ok(Input::bytes(&name, copy))
}

/// # Safety
/// `start` must be null, or point to `length` bytes that nothing else uses during `'a`.
pub(super) unsafe fn buffer<'a>(
    start: *mut c_void,
    length: usize,
    name: &str,
) -> Outcome<&'a mut [u8]> {
    check_buffer(start, length, name)?;
    // SAFETY: The pointer is not null, the length is valid for a slice, and the caller guarantees
    // the rest.
    Ok(unsafe { std::slice::from_raw_parts_mut(start.cast(), length) })
}

/// # Safety
/// `start` must be null, or point to `count` values that do not change during `'a`.
pub(super) unsafe fn array<'a, T>(start: *const T, count: usize, name: &str) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    non_null((!start.is_null()).then_some(()), name)?;
    if count > isize::MAX as usize / size_of::<T>() {
        let problem = format_args!("{count} is too many for `{name}`");
        return Err(Failure::argument(problem));
    }
    // SAFETY: The pointer is not null, the length is valid for a slice, and the caller guarantees
    // the rest.
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

/// Writes `values` at the start of `bytes`. If they do not all fit, it fails and writes nothing.
pub(super) fn fill(
    bytes: &mut [u8],
    values: impl ExactSizeIterator<Item = u8>,
    what: &str,
) -> Outcome {
    let (length, needed) = (bytes.len(), values.len());
    if length < needed {
        let problem = format_args!("{length} bytes do not hold {what} of {needed}");
        return Err(Failure::argument(problem));
    }
    for (byte, value) in bytes.iter_mut().zip(values) {
        *byte = value;
    }
    Ok(())
}

fn check_buffer(start: *const c_void, length: usize, name: &str) -> Outcome {
    non_null((!start.is_null()).then_some(()), name)?;
    narrow::<isize>(length as u64, "length").map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::capi::retrocel_last_error;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        let count = std::hint::black_box(3);
        let bodies: [(&dyn Fn() -> Outcome, &str); 2] = [
            (&|| panic!("plain"), "plain"),
            (&|| panic!("{count} parts"), "3 parts"),
        ];
        for (body, cause) in bodies {
            assert_eq!(call(body), RetrocelStatus::Internal);
            // SAFETY: The message is a C string that stays valid until the next failure.
            let message = unsafe { CStr::from_ptr(retrocel_last_error()) };
            assert!(message.to_string_lossy().contains(cause));
        }
    }
}
