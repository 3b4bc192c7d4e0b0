//! What every function does at the boundary: check arguments, and turn failures into codes.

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
    /// A list has run out, which is routine and so costs no message.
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

/// Runs the body of a function. No panic gets past it.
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

/// Runs the body of a function that has a result, which is written only on success.
pub(super) fn answer<T>(
    out: Option<&mut MaybeUninit<T>>,
    body: impl FnOnce() -> Outcome<T>,
) -> RetrocelStatus {
    call(|| {
        given(out, "out")?.write(body()?);
        Ok(())
    })
}

/// Runs the body of a function that makes a handle, which is null on failure.
pub(super) fn create<T>(
    out: Option<&mut MaybeUninit<Option<Box<T>>>>,
    body: impl FnOnce() -> Outcome<T>,
) -> RetrocelStatus {
    call(|| {
        let handle = given(out, "out")?.write(None);
        *handle = Some(Box::new(body()?));
        Ok(())
    })
}

pub(super) fn given<T>(argument: Option<T>, name: &str) -> Outcome<T> {
    argument.ok_or_else(|| Failure::argument(format_args!("the argument `{name}` is NULL")))
}

pub(super) fn narrow<T: TryFrom<u64>>(value: impl Into<u64>, name: &str) -> Outcome<T> {
    let value = value.into();
    T::try_from(value)
        .map_err(|_| Failure::argument(format_args!("{value} is too large for `{name}`")))
}

/// The meaning that goes with `code`, out of the values of the C enum `name`.
pub(super) fn chosen<T>(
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
/// `string` is null, or ends in a zero byte and lasts for `'a`.
unsafe fn c_str<'a>(string: *const c_char, name: &str) -> Outcome<&'a CStr> {
    let string = given((!string.is_null()).then_some(string), name)?;
    // SAFETY: it is not null, and the caller promises the rest.
    Ok(unsafe { CStr::from_ptr(string) })
}

/// Bytes that are not UTF-8 are replaced, so such a name matches nothing and can still be shown.
///
/// # Safety
/// As for [`c_str`].
pub(super) unsafe fn text<'a>(string: *const c_char, name: &str) -> Outcome<Cow<'a, str>> {
    // SAFETY: the caller's promise.
    Ok(unsafe { c_str(string, name) }?.to_string_lossy())
}

/// # Safety
/// As for [`c_str`].
pub(super) unsafe fn path_input(path: *const c_char) -> Outcome<Input> {
    // SAFETY: the caller's promise.
    let path = unsafe { c_str(path, "path") }?;
    #[cfg(unix)]
    let path: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(path.to_bytes());
    #[cfg(not(unix))]
    let path = path
        .to_str()
        .map_err(|_| Failure::argument("the argument `path` is not UTF-8"))?;
    Ok(Path::new(path).into())
}

/// Copies the bytes, once their number is known to be within `limit`.
///
/// # Safety
/// `name` is as for [`c_str`], and `bytes` is null or points to `length` bytes.
pub(super) unsafe fn bytes_input(
    name: *const c_char,
    bytes: *const c_void,
    length: usize,
    limit: u64,
) -> Outcome<Input> {
    // SAFETY: the caller's promise.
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
    // SAFETY: it is not null, its length can be that of a slice, and the caller promises the rest.
    copy.extend_from_slice(unsafe { std::slice::from_raw_parts(bytes.cast::<u8>(), length) });
    Ok(Input::bytes(&name, copy))
}

/// # Safety
/// `start` is null, or points to `length` bytes that nothing else uses during `'a`.
pub(super) unsafe fn buffer<'a>(
    start: *mut c_void,
    length: usize,
    name: &str,
) -> Outcome<&'a mut [u8]> {
    check_buffer(start, length, name)?;
    // SAFETY: it is not null, its length can be that of a slice, and the caller promises the rest.
    Ok(unsafe { std::slice::from_raw_parts_mut(start.cast(), length) })
}

/// # Safety
/// `start` is null, or points to `count` values that do not change during `'a`.
pub(super) unsafe fn array<'a, T>(start: *const T, count: usize, name: &str) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    given((!start.is_null()).then_some(()), name)?;
    if count > isize::MAX as usize / size_of::<T>() {
        let problem = format_args!("{count} is too many for `{name}`");
        return Err(Failure::argument(problem));
    }
    // SAFETY: it is not null, its length can be that of a slice, and the caller promises the rest.
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

/// Writes `values` at the start of `bytes`, or nothing if they do not all fit.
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
    given((!start.is_null()).then_some(()), name)?;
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
            // SAFETY: the message is a C string, and lasts until the next failure.
            let message = unsafe { CStr::from_ptr(retrocel_last_error()) };
            assert!(message.to_string_lossy().contains(cause));
        }
    }
}
