//! Symbols as they stand in sentences.

use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal, TerminalSet};
use crate::source::text::{self, marked};

/// A body in a sentence is cut to about this many columns.
const LONGEST_BODY: usize = 200;

pub(crate) trait Mention {
    /// Bare punctuation would read as the sentence's own, so it gets backticks.
    fn mention(&self, symbol: impl Into<Symbol>) -> String;
    /// For a place where it cannot be misread, as in `FIRST(E)`.
    fn mention_bare(&self, symbol: impl Into<Symbol>) -> String;
    fn mention_string(&self, symbols: &[Symbol]) -> String;
    fn mention_production(&self, production: ProductionId) -> String;
    /// "(4) T → F T'".
    fn mention_numbered(&self, production: ProductionId) -> String;
    fn mention_cell(&self, head: Nonterminal, terminal: Terminal) -> String;
    /// `{ a b }`, cut to about `columns`.
    fn mention_set(&self, set: &TerminalSet, columns: usize) -> String;
}

fn body(grammar: &Grammar, symbols: &[Symbol]) -> String {
    if symbols.is_empty() {
        "ε".to_owned()
    } else {
        text::fit(
            symbols.iter().map(|&symbol| grammar.label(symbol)),
            LONGEST_BODY,
        )
    }
}

impl Mention for Grammar {
    fn mention(&self, symbol: impl Into<Symbol>) -> String {
        let label = self.label(symbol);
        if label.contains(char::is_alphanumeric) {
            marked(label)
        } else {
            format!("`{label}`")
        }
    }

    fn mention_bare(&self, symbol: impl Into<Symbol>) -> String {
        marked(self.label(symbol))
    }

    fn mention_string(&self, symbols: &[Symbol]) -> String {
        marked(&body(self, symbols))
    }

    fn mention_production(&self, production: ProductionId) -> String {
        marked(&format!(
            "{} → {}",
            self.label(self[production].head),
            body(self, &self[production].body)
        ))
    }

    fn mention_numbered(&self, production: ProductionId) -> String {
        format!(
            "({}) {}",
            production.number(),
            self.mention_production(production)
        )
    }

    fn mention_cell(&self, head: Nonterminal, terminal: Terminal) -> String {
        format!(
            "M[{}, {}]",
            self.mention_bare(head),
            self.mention_bare(terminal)
        )
    }

    fn mention_set(&self, set: &TerminalSet, columns: usize) -> String {
        if set.is_empty() {
            return "{ }".to_owned();
        }
        format!(
            "{{ {} }}",
            marked(&text::fit(
                set.iter().map(|member| self.label(member)),
                columns
            ))
        )
    }
}
