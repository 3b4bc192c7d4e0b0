//! Handles a start from Windows Explorer, by a double click or by dropping a file on the program.
//!
//! retrocel is a console program, so that its commands can print and the shell waits for them.
//! Explorer gives it a console of its own, which would cover the desktop while the program runs,
//! and would close before the user could read an error.

use std::io::{IsTerminal, stderr};
use std::sync::atomic::{AtomicBool, Ordering};

use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

static HAS_LEFT: AtomicBool = AtomicBool::new(false);

/// Closes the console if no shell shares it, and no caller is reading our messages.
#[allow(unsafe_code)]
pub fn leave_own_console() {
    let mut sharers = [0; 2];
    // SAFETY: this is Windows' C interface, and the count is that of the buffer.
    let count = unsafe { GetConsoleProcessList(sharers.as_mut_ptr(), sharers.len() as u32) };
    if count == 1 && stderr().is_terminal() {
        // SAFETY: this is Windows' C interface. Later writes to the console fail, and are dropped.
        unsafe { FreeConsole() };
        HAS_LEFT.store(true, Ordering::Relaxed);
    }
}

/// Shows an error in a dialog if the console has been closed.
pub fn alert(message: &str) {
    if HAS_LEFT.load(Ordering::Relaxed) {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("retrocel")
            .set_description(message)
            .show();
    }
}
