//! FOLLOW(B) holds the terminals that can come right after B.
//!
//! ```text
//! E  → T E'         T gains FIRST(E') = { + }.
//!                   E' ends the body, so it gains FOLLOW(E). E' is nullable, so T does too.
//! E' → + T E' | ε
//! T  → ( E ) | id   E gains `)`. The next round hands that on to E' and T.
//! ```
//!
//! With the end marker after the start symbol, FOLLOW(E) = FOLLOW(E') = { ) $ } and
//! FOLLOW(T) = { + ) $ }.

use super::rounds::Rounds;
use super::sets::Sets;
use crate::grammar::{Grammar, Symbol, Terminal};

pub(super) fn solve(grammar: &Grammar, sets: &mut Sets, mut rounds: Rounds<'_, '_>) {
    // 1. The end marker follows the start symbol.
    sets.follow[grammar.start].insert(Terminal::END);

    let mut first_of_rest = grammar.empty_set();
    let mut follow_of_head = grammar.empty_set();
    // The productions come round again and again, until a whole round changes nothing.
    while let Some(production) = rounds.next_production() {
        // 2. For A → α B β, FOLLOW(B) gains FIRST(β). Going backwards, β grows a symbol at a time.
        first_of_rest.clear();
        for &symbol in production.body.iter().rev() {
            if let Symbol::Nonterminal(inner) = symbol {
                rounds.add(&mut sets.follow, inner, &first_of_rest);
            }
            // What stands behind a symbol that is not nullable cannot come first.
            if !sets.is_nullable(symbol) {
                first_of_rest.clear();
            }
            sets.add_first([symbol], &mut first_of_rest);
        }

        // 3. For A → α B β where β is nullable, B can end A, so FOLLOW(B) gains FOLLOW(A).
        follow_of_head.clone_from(&sets.follow[production.head]);
        // The right edge is the last symbol, and each one that has only nullable ones after it.
        for &symbol in sets.right_edge(&production.body) {
            if let Symbol::Nonterminal(inner) = symbol {
                rounds.add(&mut sets.follow, inner, &follow_of_head);
            }
        }
    }
}
