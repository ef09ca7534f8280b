//! The choices that a user makes about a parse.

use std::collections::BTreeMap;

use crate::grammar::ProductionId;
use crate::lexer::Lexing;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Recovery {
    /// Skip tokens and pop symbols until the two fit again
    #[default]
    Panic,
    /// Stop at the first error
    None,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub lexing: Lexing,
    pub recovery: Recovery,
    /// Productions that the user chose in conflicting cells, by the number of steps before the choice.
    pub choices: BTreeMap<u64, ProductionId>,
}
