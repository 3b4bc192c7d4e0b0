//! Standard output as a stream that reports every failure.
//!
//! Rust hides two failures on Unix. It opens `/dev/null` in place of a closed descriptor, and it
//! treats a write to a read-only descriptor as successful.

use std::io;

#[cfg(unix)]
pub type Stream = std::fs::File;
#[cfg(not(unix))]
pub type Stream = io::StdoutLock<'static>;

#[cfg(unix)]
pub fn open() -> io::Result<Stream> {
    match start_up::was_closed() {
        true => Err(io::Error::other("standard output is closed")),
        false => duplicate(),
    }
}

#[cfg(not(unix))]
pub fn open() -> io::Result<Stream> {
    Ok(io::stdout().lock())
}

#[cfg(unix)]
fn duplicate() -> io::Result<Stream> {
    use std::os::fd::AsFd;
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
}

#[cfg(unix)]
mod start_up {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    static WAS_CLOSED: AtomicBool = AtomicBool::new(false);

    // SAFETY: the C runtime calls each function in this section once, before Rust's own start-up
    // has hidden a closed descriptor. This one only duplicates the descriptor, and cannot unwind.
    #[expect(unsafe_code)]
    #[cfg_attr(
        target_vendor = "apple",
        unsafe(link_section = "__DATA,__mod_init_func")
    )]
    #[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
    #[used]
    static BEFORE_MAIN: extern "C" fn() = record_if_closed;

    extern "C" fn record_if_closed() {
        WAS_CLOSED.store(super::duplicate().is_err(), Relaxed);
    }

    pub fn was_closed() -> bool {
        WAS_CLOSED.load(Relaxed)
    }
}
