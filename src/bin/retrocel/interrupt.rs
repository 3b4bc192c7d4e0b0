//! Holds an interrupt back for as long as a temporary file exists.

use std::path::Path;
use std::sync::{PoisonError, RwLock};

use retrocel::export::Saver;

/// Each save holds a share of it, and an interrupt waits for the whole.
static SAVING: RwLock<()> = RwLock::new(());

/// Saves the files together. An interrupt ends the process before that or after it, never during.
pub fn save(saver: &Saver, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> retrocel::Result<()> {
    // A pipe needs no temporary file, and may wait for its reader for ever.
    let is_stream = |path: &Path| path.exists() && !path.is_file();
    match files.iter().any(|(path, _)| is_stream(path.as_ref())) {
        true => saver.save_together(files),
        false => held_back(|| saver.save_together(files)),
    }
}

pub fn held_back<T>(save: impl FnOnce() -> T) -> T {
    let _share = SAVING.read().unwrap_or_else(PoisonError::into_inner);
    save()
}

/// To be called before any thread starts. Where it fails, outputs are still whole.
///
/// The signals are blocked and passed on later, not handled, so each keeps the meaning that it was
/// inherited with: an ignored one stays ignored.
#[cfg(unix)]
pub fn defer() {
    use nix::sys::signal::{SigSet, Signal, raise};

    // Once it is blocked, a limit on file size fails the write instead of killing the process.
    SigSet::from(Signal::SIGXFSZ).thread_block().ok();
    let interrupts = Signal::SIGINT | Signal::SIGTERM | Signal::SIGHUP;
    let pass_on = move || {
        while let Ok(signal) = interrupts.wait() {
            let _whole = SAVING.write();
            interrupts.thread_unblock().ok();
            raise(signal).ok();
            interrupts.thread_block().ok();
        }
    };
    if interrupts.thread_block().is_ok() && std::thread::Builder::new().spawn(pass_on).is_err() {
        interrupts.thread_unblock().ok();
    }
}

/// Where it fails, outputs are still whole.
#[cfg(windows)]
pub fn defer() {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;

    let end = || {
        let _whole = SAVING.write();
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    };
    ctrlc::set_handler(end).ok();
}

#[cfg(not(any(unix, windows)))]
pub fn defer() {}
