//! Parsing, one small step at a time. The trace, the tree and stepping back are views of those steps.

mod input;
mod outline;
mod predictive;
mod settings;
mod stack;
mod step;
mod timeline;
mod tree;

pub(crate) use input::Input;
pub(crate) use outline::{Mark, Outline, Row};
use predictive::Predictive;
pub(crate) use settings::{Recovery, Settings};
pub(crate) use step::{Action, Halt, Progress, Step};
pub(crate) use timeline::{Search, Timeline};
pub(crate) use tree::Tree;

use std::sync::Arc;

use crate::analysis::Analysis;
use crate::grammar::{Symbol, TerminalSet};
use crate::lexer::Token;
use crate::source::{Diagnostic, Source};

/// What all the states of one parse share.
pub(crate) struct Context {
    pub input: Input,
}

impl Context {
    pub(crate) fn new(
        analysis: &Arc<Analysis>,
        source: &Arc<Source>,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        Ok(Self { input: Input::new(analysis, source, settings)? })
    }
}

/// A parser between two steps. After [`Parser::share`] it is cheap to clone, however deep its stack.
#[derive(Clone)]
pub(crate) enum Parser {
    Table(Predictive),
}

impl Parser {
    pub(crate) fn new(context: &mut Context) -> Self {
        Self::Table(Predictive::new(&mut context.input))
    }

    /// Takes a step, unless the parse is over.
    pub(crate) fn step(&mut self, context: &mut Context) -> Option<Step> {
        match self {
            Self::Table(machine) => machine.step(&mut context.input),
        }
    }

    pub(crate) fn share(&mut self) {
        match self {
            Self::Table(machine) => machine.share(),
        }
    }

    pub(crate) fn progress(&self) -> &Progress {
        match self {
            Self::Table(machine) => &machine.progress,
        }
    }

    pub(crate) fn lookahead(&self) -> Token {
        self.progress().lookahead
    }

    /// The stack, top first.
    pub(crate) fn stack(&self) -> impl Iterator<Item = Symbol> + '_ {
        match self {
            Self::Table(machine) => machine.stack.iter().copied(),
        }
    }

    /// The terminals that could have followed the last match.
    pub(crate) fn expected(&self, analysis: &Analysis) -> TerminalSet {
        match self {
            Self::Table(machine) => machine.expected(analysis),
        }
    }
}

#[cfg(test)]
mod tests;
