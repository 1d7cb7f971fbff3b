//! Work on another thread, so that the screen never waits for it.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::lang::Watch;

/// Tells the event loop that a job has finished.
#[derive(Clone)]
pub(crate) struct Waker(Arc<dyn Fn() + Send + Sync>);

impl Waker {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(wake))
    }
}

impl Default for Waker {
    fn default() -> Self {
        Self::new(|| {})
    }
}

/// Dropping a job abandons it.
pub(super) struct Job<T> {
    result: Receiver<T>,
    thread: Option<JoinHandle<()>>,
    watch: Watch,
    started: Instant,
}

/// What the main thread has, since the readers run on both.
const STACK_BYTES: usize = 8 << 20;

impl<T: Send + 'static> Job<T> {
    pub fn start(waker: &Waker, work: impl FnOnce(&Watch) -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let watch = Watch::default();
        let (waker, watched) = (waker.clone(), watch.clone());
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            if sender.send(work(&watched)).is_ok() {
                waker.0();
            }
        });
        Self {
            result,
            thread: Some(thread.expect("the system can start a thread")),
            watch,
            started: Instant::now(),
        }
    }

    /// The result, if it is there or arrives within `patience`.
    pub fn finish(&mut self, patience: Duration) -> Option<T> {
        match self.result.recv_timeout(patience) {
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => match self.thread.take()?.join() {
                Err(panic) => std::panic::resume_unwind(panic),
                Ok(()) => None,
            },
        }
    }

    /// The work done so far, once the job has taken long enough to be worth a mention.
    pub fn progress(&self) -> Option<u64> {
        (self.started.elapsed() > Duration::from_millis(80)).then(|| self.watch.work_done())
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.watch.abandon();
    }
}
