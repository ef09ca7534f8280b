//! The finished sets, and questions about strings of symbols that they answer.

use crate::grammar::{Symbol, Terminal, TerminalSet};

/// Each vector is indexed by nonterminal. FIRST holds terminals only; ε is `nullable`.
#[derive(Debug)]
pub(crate) struct Sets {
    pub nullable: Vec<bool>,
    pub first: Vec<TerminalSet>,
    pub follow: Vec<TerminalSet>,
}

impl Sets {
    pub(crate) fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol
            .nonterminal()
            .is_some_and(|nonterminal| self.nullable[nonterminal])
    }

    pub(crate) fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that can come first: up to and including the first that is not nullable.
    pub(crate) fn left_edge<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |at| &symbols[..=at])
    }

    /// The symbols that can come last.
    pub(crate) fn right_edge<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        &symbols[symbols
            .iter()
            .rposition(|&symbol| !self.is_nullable(symbol))
            .unwrap_or(0)..]
    }

    /// Whether `terminal` is in FIRST(`symbols`).
    pub(crate) fn can_start(&self, symbols: &[Symbol], terminal: Terminal) -> bool {
        self.left_edge(symbols).iter().any(|&symbol| match symbol {
            Symbol::Terminal(other) => other == terminal,
            Symbol::Nonterminal(nonterminal) => self.first[nonterminal].contains(terminal),
        })
    }
}
