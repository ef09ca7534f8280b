//! The LL(1) table: M[A, t] holds the productions of A that can be right when t comes next.
//!
//! With FOLLOW(E') = { ) $ }, the rule `E' → + T E' | ε` fills its row like this:
//!
//! ```text
//!        +          )    $    id
//! E'     + T E'     ε    ε
//!        by FIRST   by FOLLOW
//! ```
//!
//! A cell with more than one production is a *conflict*, and the grammar is then not LL(1).

use super::row::Row;
use super::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, ProductionId, TerminalSet};

pub(super) fn fill_row(grammar: &Grammar, sets: &Sets, head: Nonterminal) -> Row {
    let mut row = Row::empty(grammar);
    let mut columns = grammar.empty_set();
    for &production in &grammar[head].productions {
        find_columns(grammar, sets, production, &mut columns);
        for terminal in columns.iter() {
            row.enter(terminal, production);
        }
    }
    row
}

/// Sets `columns` to the terminals under which `production` stands.
pub(super) fn find_columns(
    grammar: &Grammar,
    sets: &Sets,
    production: ProductionId,
    columns: &mut TerminalSet,
) {
    let production = &grammar[production];
    columns.clear();
    // A → α goes under each terminal in FIRST(α).
    sets.add_first(production.body.iter().copied(), columns);
    // If α is nullable, it also goes under each terminal in FOLLOW(A).
    if sets.all_nullable(&production.body) {
        columns.add(&sets.follow[production.head]);
    }
}
