//! Work that is kept off the window's thread.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;

/// Tells the window, from any thread, that there is something new to show.
#[derive(Clone)]
pub struct Wake(Arc<dyn Fn() + Send + Sync>);

impl Wake {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(wake))
    }

    pub fn wake(&self) {
        self.0();
    }
}

/// A place for one piece of background work. Starting another abandons the first.
pub struct Job<T>(Option<Receiver<T>>);

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(wake: &Wake, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (wake, (sender, receiver)) = (wake.clone(), mpsc::channel());
        thread::spawn(move || {
            if sender.send(work()).is_ok() {
                wake.wake();
            }
        });
        Self(Some(receiver))
    }

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// The result, once.
    pub fn finished(&mut self) -> Option<T> {
        let received = self.0.as_ref()?.try_recv();
        if !matches!(received, Err(mpsc::TryRecvError::Empty)) {
            self.0 = None;
        }
        received.ok()
    }
}
