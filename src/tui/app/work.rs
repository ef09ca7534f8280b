//! What goes on between keys: a long move, a search on another thread, and playing.

use std::time::{Duration, Instant};

use crate::parser::Direction;
use crate::tui::job::Job;

/// Pauses between steps when playing, from the slowest.
const PAUSES_MS: [u64; 7] = [2000, 1000, 500, 250, 125, 50, 20];
const USUAL_SPEED: usize = 2;
/// How often a search on another thread is looked in on.
const JOB_POLL: Duration = Duration::from_millis(20);

/// A move in the parse that may take longer than a frame.
#[derive(Clone, Copy, Debug)]
pub(super) enum Seek {
    Step(u64),
    /// The nearest search hit, or else the nearest error or conflict.
    Find {
        from: u64,
        direction: Direction,
    },
}

#[derive(Default)]
pub(super) struct Work {
    pub seek: Option<Seek>,
    pub job: Option<Job>,
    pub player: Player,
}

impl Work {
    /// Gives up the move and the search. True if there was one.
    pub(super) fn abandon(&mut self) -> bool {
        self.seek.take().is_some() | self.job.take().is_some()
    }

    /// How soon there is something to do; `None` for never.
    pub(super) fn due_in(&self) -> Option<Duration> {
        match (&self.seek, &self.job) {
            (Some(_), _) => Some(Duration::ZERO),
            (None, Some(_)) => Some(JOB_POLL),
            (None, None) => self
                .player
                .next_step
                .map(|due| due.saturating_duration_since(Instant::now())),
        }
    }
}

pub(super) struct Player {
    /// When it is due, if playing.
    next_step: Option<Instant>,
    /// An index into [`PAUSES_MS`].
    speed: usize,
}

impl Default for Player {
    fn default() -> Self {
        Self {
            next_step: None,
            speed: USUAL_SPEED,
        }
    }
}

impl Player {
    pub(super) fn is_playing(&self) -> bool {
        self.next_step.is_some()
    }

    pub(super) fn is_due(&self) -> bool {
        self.next_step.is_some_and(|due| due <= Instant::now())
    }

    pub(super) fn pause(&mut self) {
        self.next_step = None;
    }

    pub(super) fn toggle(&mut self) {
        self.next_step = self.next_step.is_none().then(Instant::now);
    }

    pub(super) fn wait_for_next_step(&mut self) {
        self.next_step = Some(Instant::now() + Duration::from_millis(PAUSES_MS[self.speed]));
    }

    /// Gives the new speed, in steps a second.
    pub(super) fn change_speed(&mut self, direction: Direction) -> f64 {
        self.speed = match direction {
            Direction::Forward => (self.speed + 1).min(PAUSES_MS.len() - 1),
            Direction::Backward => self.speed.saturating_sub(1),
        };
        1000.0 / PAUSES_MS[self.speed] as f64
    }
}
