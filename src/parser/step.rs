//! What a parser does, as small values.

use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::lexer::Token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Predict(ProductionId),
    Match,
    Skip,
    Pop,
    Restart,
    /// Repairs, which change the lookahead and leave the stack alone.
    Insert(Terminal),
    Delete,
    Replace(Terminal),
    Try(ProductionId),
    /// Takes back this many tries and matches together, this many of them matches.
    Backtrack {
        moves: u32,
        matches: u32,
    },
    Accept,
    Reject,
    /// No answer can be given.
    Halt(Halt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    LeftRecursion(Nonterminal),
    TooDeep,
    TooManyPredictions,
    OverBudget,
    TooManyReadings,
}

impl Action {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Predict(_) => "predict",
            Self::Match => "match",
            Self::Skip => "skip",
            Self::Pop => "pop",
            Self::Restart => "restart",
            Self::Insert(_) => "insert",
            Self::Delete => "delete",
            Self::Replace(_) => "replace",
            Self::Try(_) => "try",
            Self::Backtrack { .. } => "backtrack",
            Self::Accept => "accept",
            Self::Reject => "reject",
            Self::Halt(_) => "halt",
        }
    }

    fn is_last(self) -> bool {
        matches!(self, Self::Accept | Self::Reject | Self::Halt(_))
    }

    pub(crate) fn is_repair(self) -> bool {
        matches!(self, Self::Insert(_) | Self::Delete | Self::Replace(_))
    }

    pub(crate) fn production(self) -> Option<ProductionId> {
        match self {
            Self::Predict(production) | Self::Try(production) => Some(production),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub action: Action,
    /// The top of the stack before the step.
    pub top: Symbol,
    /// The lookahead before the step.
    pub token: Token,
    /// The step reports a new error.
    pub error: bool,
    /// The step chose among the productions of a conflicting cell.
    pub conflict: bool,
}

impl Step {
    /// Whether it reports an error, chooses in a conflict, or ends the parse.
    pub(crate) fn is_notable(self) -> bool {
        self.error || self.conflict || self.action.is_last()
    }
}

/// How far a parser has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Progress {
    pub lookahead: Token,
    /// The end of the furthest token that a parser has backed up from.
    pub furthest: usize,
    pub steps: u64,
    pub errors: u64,
    pub conflicts: u64,
    /// The last action, once the parse is over.
    pub ending: Option<Action>,
}

impl Progress {
    pub(super) fn new(lookahead: Token) -> Self {
        Self {
            lookahead,
            furthest: 0,
            steps: 0,
            errors: 0,
            conflicts: 0,
            ending: None,
        }
    }

    pub(super) fn count(&mut self, step: Step) {
        self.steps += 1;
        self.errors += u64::from(step.error);
        self.conflicts += u64::from(step.conflict);
        if step.action.is_last() {
            self.ending = Some(step.action);
        }
    }
}
