//! Results that arrive later.

use std::sync::mpsc::{self, Receiver};

use crate::viewer::host::Host;

/// A place for one result. Putting another job in it abandons the first.
pub struct Job<T>(Option<Receiver<T>>);

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(host: &dyn Host, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (job, finish) = Self::awaiting();
        host.spawn(Box::new(move || finish(work())));
        job
    }

    /// With the function that delivers its result.
    pub fn awaiting() -> (Self, impl FnOnce(T) + Send + 'static) {
        let (sender, receiver) = mpsc::channel();
        (Self(Some(receiver)), move |result| _ = sender.send(result))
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
