//! FIRST(A) holds the terminals that a string derived from A can start with.
//!
//! ```text
//! S → A c      round 1: FIRST(A) is still empty; A is nullable, so S gains c
//!              round 2: S gains a, from FIRST(A)
//! A → a | ε    round 1: A gains a
//! ```
//!
//! So FIRST(S) = { a c }. Books put ε in the set of a nullable symbol; here that is `nullable`.

use super::rounds::Rounds;
use super::sets::Sets;
use crate::grammar::{Grammar, Symbol, TerminalSet};

pub(super) fn solve(grammar: &Grammar, sets: &mut Sets, mut rounds: Rounds<'_, '_>) {
    let mut first_of_body = grammar.empty_set();
    while let Some(production) = rounds.next_production() {
        // For A → α, FIRST(A) gains FIRST(α).
        first_of_body.clear();
        sets.add_first(production.body.iter().copied(), &mut first_of_body);
        rounds.add(&mut sets.first, production.head, &first_of_body);
    }
}

impl Sets {
    /// Adds FIRST(`symbols`) to `found`: FIRST of each symbol, up to the first that is not nullable.
    pub(crate) fn add_first(
        &self,
        symbols: impl IntoIterator<Item = Symbol>,
        found: &mut TerminalSet,
    ) {
        for symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => found.insert(terminal),
                Symbol::Nonterminal(nonterminal) => found.add(&self.first[nonterminal]),
            }
            if !self.is_nullable(symbol) {
                break;
            }
        }
    }
}
