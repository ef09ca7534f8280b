//! Reads the terminal's events on a thread of their own.
//!
//! Crossterm may block halfway through a key, as it does on Alt-[, and on macOS it reads nothing
//! when polled with no time to wait. Here the event loop never calls it, so neither holds that up.

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use crossterm::event::{self, Event};

pub(crate) struct Keyboard {
    events: Receiver<io::Result<Event>>,
    /// The thread reads only when asked, so it takes no key from an editor that an event has started.
    ask: Sender<()>,
    is_reading: bool,
}

impl Keyboard {
    pub(crate) fn start() -> Self {
        let (ask, asked) = channel();
        let (sender, events) = channel();
        std::thread::spawn(
            move || while asked.recv().is_ok() && sender.send(event::read()).is_ok() {},
        );
        Self {
            events,
            ask,
            is_reading: false,
        }
    }

    /// The next event, if it comes within `time`.
    pub(crate) fn next(&mut self, time: Duration) -> io::Result<Option<Event>> {
        if !std::mem::replace(&mut self.is_reading, true) {
            self.ask.send(()).map_err(io::Error::other)?;
        }
        match self.events.recv_timeout(time) {
            Ok(event) => {
                self.is_reading = false;
                event.map(Some)
            }
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(gone @ RecvTimeoutError::Disconnected) => Err(io::Error::other(gone)),
        }
    }
}
