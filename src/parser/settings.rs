//! The choices that a user makes about a parse.

use std::collections::BTreeMap;

use crate::grammar::ProductionId;
use crate::lexer::Lexing;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub(crate) enum Method {
    /// The predictive parser, driven by the table
    #[default]
    Table,
    /// Recursive descent: the same choices, made by one procedure for each nonterminal
    Descent,
    /// Try each alternative in turn, and back up from dead ends
    Backtrack,
    /// For any grammar: look as far ahead as it takes to choose right
    General,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Recovery {
    /// Skip tokens and pop symbols until the two fit again
    #[default]
    Panic,
    /// Insert, delete or replace one token; panic if that does not help
    Repair,
    /// Stop at the first error
    None,
}

pub(crate) const DEFAULT_BUDGET: u64 = 2_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub lexing: Lexing,
    pub method: Method,
    pub recovery: Recovery,
    /// The steps that backtracking may take.
    pub budget: u64,
    /// Productions that the user chose in conflicting cells, by the number of steps before the choice.
    pub choices: BTreeMap<u64, ProductionId>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            lexing: Lexing::Text,
            method: Method::Table,
            recovery: Recovery::Panic,
            budget: DEFAULT_BUDGET,
            choices: BTreeMap::new(),
        }
    }
}
