//! Background jobs, whose results arrive later.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};

use crate::frontend::{Progress, observing_progress};
use crate::viewer::host::Host;

/// A slot for the result of one background job. Overwriting it abandons that job's result.
pub struct Job<T> {
    result: Option<Receiver<T>>,
    /// The job's progress through an archive, while it is unpacking one.
    unpacking: Arc<Mutex<Option<Progress>>>,
}

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self {
            result: None,
            unpacking: Arc::default(),
        }
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(host: &dyn Host, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (job, finish) = Self::awaiting();
        let unpacking = Arc::clone(&job.unpacking);
        let observer = move |progress| _ = unpacking.lock().map(|mut it| *it = progress);
        host.spawn(Box::new(move || finish(observing_progress(observer, work))));
        job
    }

    /// Returns an unfinished job, and the function that delivers its result.
    pub fn awaiting() -> (Self, impl FnOnce(T) + Send + 'static) {
        let (sender, receiver) = mpsc::channel();
        let job = Self {
            result: Some(receiver),
            ..Self::default()
        };
        (job, move |result| _ = sender.send(result))
    }

    pub fn is_running(&self) -> bool {
        self.result.is_some()
    }

    pub fn unpacking(&self) -> Option<Progress> {
        *self.unpacking.lock().ok()?
    }

    /// Blocks until the result arrives.
    pub fn wait(&mut self) -> Option<T> {
        self.result.take()?.recv().ok()
    }

    /// Takes the result if it has arrived. Later calls return `None`.
    pub fn finished(&mut self) -> Option<T> {
        let received = self.result.as_ref()?.try_recv();
        if !matches!(received, Err(mpsc::TryRecvError::Empty)) {
            self.result = None;
        }
        received.ok()
    }
}
