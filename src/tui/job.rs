//! A search on another thread, whose result is a page.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use super::pages::Page;
use crate::monitor::Monitor;

pub(crate) struct Job {
    pub monitor: Arc<Monitor>,
    result: Receiver<Page>,
}

impl Job {
    pub(crate) fn start(work: impl FnOnce(&Monitor) -> Page + Send + 'static) -> Self {
        let monitor = Arc::new(Monitor::default());
        let (sender, result) = channel();
        let shared = Arc::clone(&monitor);
        // Nobody listens any more if the user has moved on.
        std::thread::spawn(move || drop(sender.send(work(&shared))));
        Self { monitor, result }
    }

    pub(crate) fn wait(&self, time: Duration) -> Result<Page, RecvTimeoutError> {
        self.result.recv_timeout(time)
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.monitor.stop();
    }
}
