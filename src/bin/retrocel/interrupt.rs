//! Holds an interrupt back for as long as a temporary file exists.

use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use retrocel::export::Saver;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

static GATE: LazyLock<Gate> = LazyLock::new(Gate::install);

/// Saves the files together. An interrupt ends the process before that or after it, never during.
pub fn save(saver: &Saver, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> retrocel::Result<()> {
    // A pipe needs no temporary file, and may wait for its reader for ever.
    let is_stream = |path: &Path| path.exists() && !path.is_file();
    if files.iter().any(|(path, _)| is_stream(path.as_ref())) {
        return saver.save_together(files);
    }
    GATE.enter();
    let saved = saver.save_together(files);
    GATE.leave();
    saved
}

#[derive(Default)]
struct Gate {
    saves_under_way: Mutex<usize>,
    /// While this is set, a signal takes its usual course.
    is_idle: Arc<AtomicBool>,
    /// The signal that has arrived, or 0.
    signal: Arc<AtomicUsize>,
}

impl Gate {
    /// Where a handler is refused, outputs are still whole, so saving goes ahead without it.
    fn install() -> Self {
        let gate = Self::default();
        for signal in [SIGINT, SIGTERM] {
            flag::register_usize(signal, gate.signal.clone(), signal as usize).ok();
            flag::register_conditional_default(signal, gate.is_idle.clone()).ok();
        }
        // Once handled, a limit on file size fails the write instead of killing the process.
        #[cfg(unix)]
        flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).ok();
        gate
    }

    fn enter(&self) {
        *self.count() += 1;
        self.is_idle.store(false, SeqCst);
        if self.signal.load(SeqCst) != 0 {
            self.leave();
            // Another thread's save is under way, and the last to finish ends the process.
            loop {
                std::thread::park();
            }
        }
    }

    fn leave(&self) {
        let mut count = self.count();
        *count -= 1;
        if *count == 0 {
            self.is_idle.store(true, SeqCst);
            let signal = self.signal.load(SeqCst);
            if signal != 0 {
                low_level::emulate_default_handler(signal as i32).ok();
            }
        }
    }

    fn count(&self) -> MutexGuard<'_, usize> {
        self.saves_under_way
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}
