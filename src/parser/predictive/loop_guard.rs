//! What has happened since the lookahead last changed, kept so that the parser never loops.

use super::parse_stack::ParseStack;
use crate::grammar::Nonterminal;
use crate::parser::step::Halt;
use crate::source::limits;

/// Clearing a symbol off the stack may take this many predictions, on top of the limit for one token.
const PREDICTIONS_PER_SYMBOL: u64 = 16;

#[derive(Clone, Copy)]
struct Prediction {
    head: Nonterminal,
    /// The depth of the stack when it was made.
    depth: usize,
}

#[derive(Clone, Default)]
pub(super) struct LoopGuard {
    pub has_restarted: bool,
    predictions: u64,
    /// Those that are unfinished and could recur.
    open: Vec<Prediction>,
}

impl LoopGuard {
    pub(super) fn has_predicted(&self) -> bool {
        self.predictions > 0
    }

    /// Counts a prediction, and remembers it if its head is `watched`.
    pub(super) fn note_prediction(&mut self, watched: Option<Nonterminal>, stack: &ParseStack) {
        let depth = stack.symbols().len();
        while self.open.pop_if(|earlier| earlier.depth > depth).is_some() {}
        self.open
            .extend(watched.map(|head| Prediction { head, depth }));
        self.predictions += 1;
    }

    pub(super) fn note_restart(&mut self) {
        self.has_restarted = true;
        self.open.clear();
    }

    /// Whether predicting `head` now would be predicting it inside itself, with nothing read between.
    pub(super) fn is_open(&self, head: Nonterminal, stack: &ParseStack) -> bool {
        self.open
            .iter()
            .any(|earlier| earlier.head == head && earlier.depth <= stack.symbols().len())
    }

    pub(super) fn limit_passed(&self, stack: &ParseStack) -> Option<Halt> {
        let allowed = limits::PREDICTIONS_PER_TOKEN
            + PREDICTIONS_PER_SYMBOL * stack.popped_since_match() as u64;
        if stack.symbols().len() > limits::STACK_DEPTH {
            Some(Halt::TooDeep)
        } else {
            (self.predictions > allowed).then_some(Halt::TooManyPredictions)
        }
    }
}
