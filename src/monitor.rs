//! How long work tells another thread where it is, and is told to stop.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// Work that still reports is not finished, so it never shows 100%.
const HIGHEST_PERCENT: usize = 99;

#[derive(Debug, Default)]
pub(crate) struct Monitor {
    percent: AtomicUsize,
    stopped: AtomicBool,
}

impl Monitor {
    pub(crate) fn report(&self, done: usize, total: usize) {
        self.percent.store(
            (done.saturating_mul(100) / total.max(1)).min(HIGHEST_PERCENT),
            Ordering::Relaxed,
        );
    }

    pub(crate) fn percent(&self) -> usize {
        self.percent.load(Ordering::Relaxed)
    }

    pub(crate) fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }
}

/// An allowance of work, counted in steps and not in time, so that results never depend on the machine.
pub(crate) struct Budget<'a> {
    total: usize,
    spent: usize,
    monitor: &'a Monitor,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(total: usize, monitor: &'a Monitor) -> Self {
        Self {
            total,
            spent: 0,
            monitor,
        }
    }

    /// False once the allowance is used up, or the work is no longer wanted.
    pub(crate) fn spend(&mut self, amount: usize) -> bool {
        self.spent = self.spent.saturating_add(amount);
        self.monitor.report(self.spent, self.total);
        self.spent <= self.total && !self.monitor.is_stopped()
    }
}
