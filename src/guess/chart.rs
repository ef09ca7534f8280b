//! Which terminals can come next, as the general parser says. Rival readings of an input mostly
//! ask the same things, so each state has a number and its answers are kept.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::analysis::Analysis;
use crate::grammar::Terminal;
use crate::parser::{Frontier, Recogniser};

/// Items looked at before a chart counts as full.
const MOST_WORK: usize = 6_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct State(usize);

impl State {
    pub(super) const START: Self = Self(0);
    /// From here the rest of any sentence can be read. Reading goes on from it after an error.
    pub(super) const ANYWHERE: Self = Self(1);
}

pub(super) struct Chart {
    recogniser: Recogniser,
    frontiers: Vec<Frontier>,
    moves: FxHashMap<(State, Terminal), Option<State>>,
    expected: FxHashMap<State, Vec<Terminal>>,
}

impl Chart {
    pub(super) fn new(analysis: &Arc<Analysis>) -> Self {
        let recogniser = Recogniser::new(analysis);
        Self {
            frontiers: vec![recogniser.start.clone(), recogniser.anywhere.clone()],
            recogniser,
            moves: FxHashMap::default(),
            expected: FxHashMap::default(),
        }
    }

    pub(super) fn work(&self) -> usize {
        self.recogniser.work()
    }

    pub(super) fn is_full(&self) -> bool {
        self.work() > MOST_WORK
    }

    pub(super) fn is_half_full(&self) -> bool {
        self.work() > MOST_WORK / 2
    }

    pub(super) fn expected(&mut self, state: State) -> Vec<Terminal> {
        self.expected
            .entry(state)
            .or_insert_with(|| {
                self.recogniser
                    .expected(&self.frontiers[state.0])
                    .iter()
                    .collect()
            })
            .clone()
    }

    /// The state after `terminal`, if that can come next.
    pub(super) fn after(&mut self, state: State, terminal: Terminal) -> Option<State> {
        *self.moves.entry((state, terminal)).or_insert_with(|| {
            self.frontiers
                .push(self.recogniser.after(&self.frontiers[state.0], terminal)?);
            Some(State(self.frontiers.len() - 1))
        })
    }

    pub(super) fn can_end(&mut self, state: State) -> bool {
        self.after(state, Terminal::END).is_some()
    }
}
