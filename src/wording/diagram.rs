//! Transition diagrams: a nonterminal as states, with a path for each production.

use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::source::text;
use crate::source::text::Charset;

/// A longer path does not stretch the others to its width.
const WIDEST: usize = 200;

pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    /// `None` for ε.
    pub symbol: Option<Symbol>,
}

impl Edge {
    pub(crate) fn label<'a>(&self, grammar: &'a Grammar) -> &'a str {
        self.symbol.map_or("ε", |symbol| grammar.label(symbol))
    }
}

/// State 0 is the start, and `last` the final state.
pub(crate) struct Diagram {
    pub paths: Vec<Vec<Edge>>,
    pub last: usize,
}

impl Diagram {
    pub(crate) fn new(grammar: &Grammar, head: Nonterminal) -> Self {
        let bodies = || {
            grammar[head]
                .productions
                .iter()
                .map(|&id| &grammar[id].body)
        };
        let last = 1 + bodies()
            .map(|body| body.len().saturating_sub(1))
            .sum::<usize>();
        let mut used = 0;
        let path = |body: &Vec<Symbol>| {
            let base = used;
            let length = body.len().max(1);
            used += length - 1;
            let edge = |at| Edge {
                from: if at == 0 { 0 } else { base + at },
                to: if at + 1 == length {
                    last
                } else {
                    base + at + 1
                },
                symbol: body.get(at).copied(),
            };
            (0..length).map(edge).collect()
        };
        Self {
            paths: bodies().map(path).collect(),
            last,
        }
    }

    pub(crate) fn lines(&self, grammar: &Grammar, charset: Charset) -> Vec<String> {
        let edge = |edge: &Edge| {
            format!(
                "─ {} ─{}",
                edge.label(grammar),
                if edge.to == self.last {
                    String::new()
                } else {
                    format!("▸({})─", edge.to)
                }
            )
        };
        let paths: Vec<_> = self
            .paths
            .iter()
            .map(|path| {
                charset
                    .spell(&path.iter().map(edge).collect::<String>())
                    .into_owned()
            })
            .collect();
        let width = paths
            .iter()
            .map(|path| text::width(path))
            .max()
            .unwrap_or(0)
            .min(WIDEST);
        let line = |(index, path): (usize, &String)| {
            let (left, right) = match (index == 0, index + 1 == paths.len()) {
                (true, true) => ("(0)─", ""),
                (true, false) => ("(0)─┬", "┬"),
                (false, false) => ("    ├", "┤"),
                (false, true) => ("    └", "┘"),
            };
            let end = if index == 0 {
                format!("─▸(({}))", self.last)
            } else {
                String::new()
            };
            charset
                .spell(&format!(
                    "  {left}{path}{}{right}{end}",
                    "─".repeat(width.saturating_sub(text::width(path)))
                ))
                .into_owned()
        };
        paths.iter().enumerate().map(line).collect()
    }
}
