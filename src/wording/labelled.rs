//! What the nodes of a tree are called.

use crate::grammar::{Grammar, Symbol};
use crate::parser::{Mark, Outline, Row};
use crate::source::{Source, text};

/// A tree with what its rows refer to.
#[derive(Clone, Copy)]
pub(crate) struct Labelled<'a> {
    pub outline: &'a Outline,
    pub grammar: &'a Grammar,
    pub source: &'a Source,
}

impl Labelled<'_> {
    /// A row's name, and what there is to add to that: the text it matched, or what became of it.
    pub(crate) fn label_parts(self, row: &Row) -> [String; 2] {
        let Some(symbol) = row.symbol else {
            return ["ε".to_owned(), String::new()];
        };
        let name = self.grammar.label(symbol).to_owned();
        let matched = row.text().slice(&self.source.text);
        let is_own_name = matched.is_empty()
            || matches!(symbol, Symbol::Terminal(terminal) if matched == self.grammar[terminal].text);
        match row.mark {
            Mark::Missing => [name, "(missing)".to_owned()],
            Mark::Inserted => [name, "(inserted)".to_owned()],
            Mark::Abandoned => [format!("✗{name}"), String::new()],
            _ if is_own_name => [name, String::new()],
            _ if self.outline.is_abstract => [text::clip(matched, 200), String::new()],
            _ => [name, text::clip(matched, 60)],
        }
    }

    /// `E`, `+`, `id "price"`, `F (missing)`.
    pub(crate) fn label(self, row: &Row) -> String {
        match self.label_parts(row) {
            [name, more] if more.is_empty() => name,
            [name, more] if row.mark != Mark::Done || more.starts_with('"') => {
                format!("{name} {more}")
            }
            [name, matched] => format!("{name} \"{matched}\""),
        }
    }
}
