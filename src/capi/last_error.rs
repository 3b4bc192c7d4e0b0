//! What is kept of a thread's latest failure.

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
    // A thread that is ending may have nowhere left to keep it.
    let _ = LAST_ERROR.try_with(|last| last.replace(error));
}

fn lend(field: impl FnOnce(&LastError) -> &CStr) -> *const c_char {
    LAST_ERROR
        .try_with(|last| field(&last.borrow()).as_ptr())
        .unwrap_or(c"".as_ptr())
}

/// The message of this thread's latest failure, or "". It lasts until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_last_error() -> *const c_char {
    lend(|last| &last.text)
}

/// The name of the first option that this message points to, such as "gfx", or "". It lasts as long.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_last_error_option() -> *const c_char {
    lend(|last| &last.option)
}
