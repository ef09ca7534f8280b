//! All the steps for one token at once, on a bare stack and with no record of them.
//!
//! The shortcuts and the repair search try out stacks that the parser itself never has. They ask
//! the table through the parser's own [`look_up`].

use super::parser::look_up;
use crate::analysis::Analysis;
use crate::grammar::{ProductionId, Symbol, Terminal};
use crate::parser::step::Action;

/// More work than this for one token is left to the parser, which knows its limits.
const MOST_STEPS: usize = 8192;
const MOST_SYMBOLS: usize = 1 << 19;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fed {
    Matched,
    /// Every symbol derived ε.
    Vanished,
    /// With this symbol on top.
    Stuck(Symbol),
}

/// Works on the symbols in `top`, bottom first, and then on those that `below` hands over.
pub(super) fn feed(
    analysis: &Analysis,
    terminal: Terminal,
    top: &mut Vec<Symbol>,
    mut below: impl FnMut() -> Option<Symbol>,
    mut predicted: impl FnMut(ProductionId),
) -> Fed {
    let mut steps = 0;
    while let Some(symbol) = top.pop().or_else(&mut below) {
        steps += 1;
        match look_up(analysis, symbol, terminal) {
            Some(Action::Match | Action::Accept) => return Fed::Matched,
            Some(Action::Predict(production)) if steps < MOST_STEPS && top.len() < MOST_SYMBOLS => {
                let body = &analysis.grammar[production].body;
                if body.first() == Some(&symbol) {
                    return Fed::Stuck(symbol);
                }
                predicted(production);
                top.extend(body.iter().rev());
            }
            _ => return Fed::Stuck(symbol),
        }
    }
    Fed::Vanished
}
