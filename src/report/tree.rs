//! Trees as text.

use super::Look;
use crate::grammar::{Grammar, Symbol};
use crate::parser::{Mark, Outline, Row};
use crate::source::{Source, text};

/// Levels of indentation before a row gives its depth as a number, which keeps the output linear.
const MOST_LEVELS: usize = 40;

/// A tree with what its rows refer to.
#[derive(Clone, Copy)]
pub(crate) struct Labelled<'a> {
    pub outline: &'a Outline,
    pub grammar: &'a Grammar,
    pub source: &'a Source,
}

impl Labelled<'_> {
    /// `E`, `+`, `id "price"`, `F (missing)`.
    pub(crate) fn label(&self, row: &Row) -> String {
        let Some(symbol) = row.symbol else { return "ε".to_owned() };
        let (name, matched) = (self.grammar.label(symbol), row.text().slice(&self.source.text));
        match (row.mark, symbol) {
            (Mark::Missing, _) => format!("{name} (missing)"),
            (_, Symbol::Terminal(terminal))
                if !matched.is_empty() && matched != self.grammar[terminal].text =>
            {
                let quote = if matched.starts_with('"') { "" } else { "\"" };
                format!("{name} {quote}{}{quote}", text::clip(matched, 60))
            }
            _ => name.to_owned(),
        }
    }

    /// The branches to the left of row `index`, for its innermost `levels` levels.
    pub(crate) fn guides(&self, index: usize, levels: usize) -> String {
        let rows = &self.outline.rows;
        let lineage = self.outline.lineage(index).take(levels.min(rows[index].depth as usize));
        let mut parts: Vec<_> = lineage
            .map(|row| match (row == index, rows[row].is_last) {
                (true, true) => "└─ ",
                (true, false) => "├─ ",
                (false, true) => "   ",
                (false, false) => "│  ",
            })
            .collect();
        parts.reverse();
        parts.concat()
    }

    /// The tree as lines of text.
    pub(crate) fn lines(&self, _columns: usize, look: Look) -> impl Iterator<Item = String> {
        self.outline.rows.iter().enumerate().map(move |(index, row)| {
            let line = match row.depth as usize {
                depth @ ..=MOST_LEVELS => format!("{}{}", self.guides(index, depth), self.label(row)),
                depth => format!(
                    "[{depth}] {}{}",
                    self.guides(index, 1 + (depth - 1) % MOST_LEVELS),
                    self.label(row)
                ),
            };
            look.spell(&line).into_owned()
        })
    }
}
