//! What can be known of a grammar without an input.

mod fixpoint;
mod health;
mod history;
mod sets;
mod table;

use crate::grammar::{Grammar, Symbol, TerminalSet};
use crate::source::{Diagnostic, limits};
pub(crate) use fixpoint::{Agenda, SetKind, Visit};
pub(crate) use health::Health;
pub(crate) use history::{Change, History};
pub(crate) use sets::Sets;
pub(crate) use table::{Conflict, ConflictKind, Table};

#[derive(Debug)]
pub(crate) struct Analysis {
    pub grammar: Grammar,
    pub sets: Sets,
    pub health: Health,
    pub table: Table,
}

impl Analysis {
    pub(crate) fn new(grammar: Grammar) -> Result<Self, Diagnostic> {
        if grammar.nonterminals().len() * grammar.terminals().len() > limits::TABLE_CELLS {
            let help = "analyse a part of the grammar: --start NAME --prune";
            return Err(limits::exceeded(
                "the table",
                limits::TABLE_CELLS,
                "cells",
                help,
            ));
        }
        let sets = Sets::solve(&grammar, &mut ());
        let health = Health::new(&grammar, &sets);
        let table = Table::new(&grammar, &sets)?;
        Ok(Self {
            grammar,
            sets,
            health,
            table,
        })
    }

    /// FIRST(`symbols`), without ε.
    pub(crate) fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut first = self.grammar.empty_set();
        self.sets.add_first(symbols.iter().copied(), &mut first);
        first
    }

    pub(crate) fn is_ll1(&self) -> bool {
        self.table.conflicts.is_empty() && !self.health.has_left_recursion()
    }

    /// LL(1), or made deterministic by `%prefer`.
    pub(crate) fn is_settled(&self) -> bool {
        self.table.unsettled().next().is_none() && !self.health.has_left_recursion()
    }
}

#[cfg(test)]
mod tests;
