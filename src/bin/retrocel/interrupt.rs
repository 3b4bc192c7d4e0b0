//! Delays an interrupt until the saves in progress have removed their temporary files.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};
use std::time::Duration;
use std::{io, mem, thread};

use retrocel::export::Saver;

/// Each save holds this lock for reading, and an interrupt waits to lock it for writing.
static SAVING: RwLock<()> = RwLock::new(());
static IS_PENDING: AtomicBool = AtomicBool::new(false);

/// Returns a saver that gives up when an interrupt is pending. Use it within [`defer_during`].
pub fn saver() -> Saver {
    Saver::new().interruptible(|| IS_PENDING.load(SeqCst))
}

/// Runs `save`, so that an interrupt ends the process with either all of the save done or none.
pub fn defer_during(save: impl Fn() -> retrocel::Result<()>) -> retrocel::Result<()> {
    with_read_lock(save).map(drop)
}

/// Runs the save that ends the command. Once that save has succeeded, so has the command, and later
/// interrupts are held off until the process exits.
pub fn defer_until_exit(save: impl Fn() -> retrocel::Result<()>) -> retrocel::Result<()> {
    with_read_lock(save).map(mem::forget)
}

fn with_read_lock(
    save: impl Fn() -> retrocel::Result<()>,
) -> retrocel::Result<RwLockReadGuard<'static, ()>> {
    loop {
        let guard = SAVING.read().unwrap_or_else(PoisonError::into_inner);
        match save() {
            Err(error) if error.io_kind() == Some(io::ErrorKind::Interrupted) => drop(guard),
            saved => return saved.map(|()| guard),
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

/// Sets up the delaying of interrupts. Call this before any thread starts. If the setup fails,
/// output files are still never left partly written.
///
/// The signals are not handled, but blocked and raised again later. So each keeps the disposition
/// that the process inherited, and an ignored signal stays ignored.
#[cfg(unix)]
pub fn install() {
    use nix::sys::signal::{SigSet, Signal, raise};

    // With SIGXFSZ blocked, a limit on file size fails the write instead of killing the process.
    SigSet::from(Signal::SIGXFSZ).thread_block().ok();
    let interrupts = Signal::SIGINT | Signal::SIGTERM | Signal::SIGHUP;
    let pass_on = move || {
        let mut ignored = SigSet::empty();
        while let Ok(signal) = interrupts.wait() {
            if !ignored.contains(signal) {
                let _guard = stop_saving();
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

/// Sets up the delaying of interrupts. If the setup fails, output files are still never left partly
/// written.
#[cfg(windows)]
pub fn install() {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;

    let end = || {
        let _guard = stop_saving();
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    };
    ctrlc::set_handler(end).ok();
}

#[cfg(not(any(unix, windows)))]
pub fn install() {}
