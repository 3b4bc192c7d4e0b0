//! Holds an interrupt back until the saves that are under way have dropped their temporary files.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};
use std::time::Duration;
use std::{io, mem, thread};

use retrocel::export::Saver;

/// Each save holds a share of it, and an interrupt waits for the whole.
static SAVING: RwLock<()> = RwLock::new(());
static IS_PENDING: AtomicBool = AtomicBool::new(false);

/// Returns a saver that gives up when an interrupt is pending. Use it within [`held_back`].
pub fn saver() -> Saver {
    Saver::new().interruptible(|| IS_PENDING.load(SeqCst))
}

/// Runs `save`. An interrupt ends the process with all of it done, or none.
pub fn held_back(save: impl Fn() -> retrocel::Result<()>) -> retrocel::Result<()> {
    with_share(save).map(drop)
}

/// Runs the save that ends the command. Once that has succeeded, so has the command, and an
/// interrupt comes too late to say otherwise.
pub fn held_back_for_good(save: impl Fn() -> retrocel::Result<()>) -> retrocel::Result<()> {
    with_share(save).map(mem::forget)
}

fn with_share(
    save: impl Fn() -> retrocel::Result<()>,
) -> retrocel::Result<RwLockReadGuard<'static, ()>> {
    loop {
        let share = SAVING.read().unwrap_or_else(PoisonError::into_inner);
        match save() {
            Err(error) if error.io_kind() == Some(io::ErrorKind::Interrupted) => drop(share),
            saved => return saved.map(|()| share),
        }
        // The process ends here, unless it ignores the signal. Then the save starts again.
        while IS_PENDING.load(SeqCst) {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

/// Makes every save give up, and keeps new ones from starting.
#[cfg(any(unix, windows))]
fn stop_saving() -> RwLockWriteGuard<'static, ()> {
    IS_PENDING.store(true, SeqCst);
    SAVING.write().unwrap_or_else(PoisonError::into_inner)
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
        let mut ignored = SigSet::empty();
        while let Ok(signal) = interrupts.wait() {
            if !ignored.contains(signal) {
                let _whole = stop_saving();
                interrupts.thread_unblock().ok();
                raise(signal).ok();
                interrupts.thread_block().ok();
                ignored.add(signal);
                IS_PENDING.store(false, SeqCst);
            }
        }
    };
    if interrupts.thread_block().is_ok() && thread::Builder::new().spawn(pass_on).is_err() {
        interrupts.thread_unblock().ok();
    }
}

/// Where it fails, outputs are still whole.
#[cfg(windows)]
pub fn defer() {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;

    let end = || {
        let _whole = stop_saving();
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    };
    ctrlc::set_handler(end).ok();
}

#[cfg(not(any(unix, windows)))]
pub fn defer() {}
