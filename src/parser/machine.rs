//! What a parsing method has to provide.

use std::rc::Rc;

use super::input::Input;
use super::stack::Stack;
use super::step::{Action, Progress, Step};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal, TerminalSet};
use crate::lexer::Token;

/// A parser between two steps.
pub(crate) trait Machine {
    /// Takes at least one step, and gives the last. It stops at a notable step, and at step `goal` at the latest.
    fn run(&mut self, goal: u64) -> Step;

    /// A copy that goes on by itself. After [`Self::share`] it is cheap, however deep the stack.
    fn fork(&self) -> Box<dyn Machine>;

    fn share(&mut self);

    fn input(&self) -> &Rc<Input>;

    fn progress(&self) -> &Progress;

    fn stack(&self) -> &Stack<Symbol>;

    /// What could have come where the last error was found.
    fn expectation(&self) -> Expectation;

    /// The conflicting cells that it has gone through with no step to show for it.
    fn conflicts_leapt(&self) -> Vec<(Nonterminal, Terminal)> {
        Vec::new()
    }

    /// The repair that the last step made, if it was one.
    fn last_edit(&self) -> Option<Edit> {
        None
    }

    /// The running procedures, for a method that has them.
    fn calls(&self) -> Option<&Stack<Call>> {
        None
    }

    /// The choices that it can still go back to: how many, and the latest `most`.
    fn open_choices(&self, _most: usize) -> (usize, Vec<OpenChoice>) {
        (0, Vec::new())
    }

    /// For a method that reads the whole input before its first step: does about this much of that
    /// `work`. While there is more, it gives the offset that it has come to.
    fn study(&self, _work: usize) -> Option<usize> {
        None
    }

    /// Whether it has found that the input has a second tree.
    fn is_ambiguous(&self) -> bool {
        false
    }

    /// For a method that looks further: the productions that its `last` step passed over in a conflict.
    fn rivals(&self, _last: Step) -> Option<Vec<Rival>> {
        None
    }

    /// Has such a method count its [`Self::meetings`] with conflicts from here on.
    fn keep_tally(&mut self) {}

    fn meetings(&self) -> Vec<Meeting> {
        Vec::new()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rival {
    pub production: ProductionId,
    pub fate: Fate,
}

/// What would have come of taking a rival.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    /// No sentence goes on with `token`. The lookahead is at `distance` 1.
    Dies {
        token: Token,
        distance: usize,
    },
    /// It lives as far as the bound, or up to an error.
    Unknown,
    HasTree,
}

/// What it takes to rule out every rival, from the easiest to the hardest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    Tokens(usize),
    Unknown,
    Ambiguous,
}

impl Need {
    pub(crate) fn of(rivals: &[Rival]) -> Self {
        let need = |rival: &Rival| match rival.fate {
            Fate::Dies { distance, .. } => Self::Tokens(distance),
            Fate::Unknown => Self::Unknown,
            Fate::HasTree => Self::Ambiguous,
        };
        rivals.iter().map(need).max().unwrap_or(Self::Tokens(1))
    }

    pub(crate) fn tokens(self) -> Option<usize> {
        match self {
            Self::Tokens(count) => Some(count),
            Self::Unknown | Self::Ambiguous => None,
        }
    }
}

/// A conflicting cell that a parse went through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meeting {
    pub head: Nonterminal,
    pub terminal: Terminal,
    pub times: u64,
    /// The most that it took.
    pub need: Need,
    /// The later times were counted but not measured.
    pub is_partial: bool,
}

pub(crate) struct Expectation {
    pub terminals: TerminalSet,
    /// The top of the stack as it stood after the last match, down to the first symbol that is
    /// not nullable. It is empty for a method that has no one such stack.
    pub pending: Vec<Symbol>,
    /// How many symbols lay under the last of those.
    pub depth_of_last: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edit {
    /// `Insert`, `Delete` or `Replace`.
    pub action: Action,
    pub token: Token,
    pub previous: Option<Token>,
    /// The bracket that an inserted one closes.
    pub opener: Option<Token>,
    /// The token's text is nearly that of its replacement.
    pub is_typo: bool,
    /// The top of the stack and the lookahead where the parser got stuck.
    pub noticed: (Symbol, Token),
}

/// A running procedure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    /// The case that it took.
    pub production: ProductionId,
    /// How many symbols of the body it has started on.
    pub begun: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenChoice {
    pub head: Nonterminal,
    /// The index of the next alternative to try.
    pub alternative: usize,
    pub token: Token,
}
