//! The message of each thread's most recent failure.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::fmt::Display;

use crate::{Hint, Message};

#[derive(Default)]
struct LastError {
    text: CString,
    option: CString,
}

thread_local! {
    static LAST_ERROR: RefCell<LastError> = RefCell::default();
}

pub(super) fn c_string(text: impl Display) -> CString {
    CString::new(text.to_string().replace('\0', "")).unwrap_or_default()
}

pub(super) fn record(message: &Message) {
    let option = message.hints().find_map(|hint| match hint {
        Hint::Option { name, .. } => Some(c_string(name)),
        Hint::ItemList | Hint::AnimationList => None,
    });
    let error = LastError {
        text: c_string(message),
        option: option.unwrap_or_default(),
    };
    // A thread that is exiting may already have destroyed its thread-local storage.
    let _ = LAST_ERROR.try_with(|last| last.replace(error));
}

fn field_ptr(field: impl FnOnce(&LastError) -> &CStr) -> *const c_char {
    LAST_ERROR
        .try_with(|last| field(&last.borrow()).as_ptr())
        .unwrap_or(c"".as_ptr())
}

/// Returns the message of this thread's most recent failure, or "" if there has been none. The
/// string stays valid until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_last_error() -> *const c_char {
    field_ptr(|last| &last.text)
}

/// Returns the name of the first option that retrocel_last_error() mentions, such as "gfx", or ""
/// if it mentions none. The string stays valid until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_last_error_option() -> *const c_char {
    field_ptr(|last| &last.option)
}
