//! How much room the parts of a grammar would like. It is worked out once for each grammar.

use super::ruler::Ruler;
use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, ProductionId, Terminal, TerminalSet};
use crate::wording::tables;

/// A grammar with a larger table never fits a screen whole, so it is not measured.
const MOST_CELLS: usize = 20_000;
/// Only this many productions are measured, and this many symbols of each.
const SAMPLE: usize = 400;
/// A layout does not make way for a longer name.
const LONGEST_NAME: usize = 60;
/// Stands for the width of what never fits.
const TOO_WIDE: usize = 10_000;
/// The most rows over which the names of a table's columns are staggered.
const MOST_HEADER_ROWS: usize = 4;

pub(crate) struct Measures {
    /// Of a nonterminal, and of any symbol.
    pub longest_head: usize,
    pub longest_name: usize,
    /// Of a production's number.
    pub digits: usize,
    /// Of the longest production on one line, with its number.
    pub grammar: usize,
    /// Of the widest FIRST set, and of the widest FOLLOW set.
    pub first: usize,
    pub follow: usize,
    /// Of each column of the table with bodies in it, and with numbers; empty for a large table.
    pub body_columns: Vec<usize>,
    pub number_columns: Vec<usize>,
    /// Of each terminal's name, in the order of the columns.
    pub titles: Vec<usize>,
}

/// A cell as production numbers: `12`, or `3,4` for a conflict.
pub(crate) fn numbers(cell: &[ProductionId]) -> String {
    match cell {
        [] => String::new(),
        [only] => only.number().to_string(),
        [one, other] => format!("{},{}", one.number(), other.number()),
        [first, ..] => format!("{},+", first.number()),
    }
}

impl Measures {
    pub(crate) fn new(analysis: &Analysis, ruler: Ruler) -> Self {
        let Analysis { grammar, sets, .. } = analysis;
        let name = |head: Nonterminal| ruler.width_of(grammar.label(head));
        let titles: Vec<_> = grammar
            .terminals()
            .map(|terminal| ruler.width_of(grammar.label(terminal)))
            .collect();
        let longest_head = grammar
            .nonterminals()
            .map(name)
            .max()
            .unwrap_or(0)
            .min(LONGEST_NAME);
        let digits = grammar.productions().len().ilog10() as usize + 1;
        let body = |id: ProductionId| {
            ruler.width_of(&grammar.show(&grammar[id].body[..grammar[id].body.len().min(SAMPLE)]))
        };
        let longest_body = grammar
            .productions()
            .take(SAMPLE)
            .map(body)
            .max()
            .unwrap_or(0);
        let mut measures = Self {
            longest_head,
            longest_name: titles
                .iter()
                .copied()
                .fold(longest_head, usize::max)
                .min(LONGEST_NAME),
            digits,
            grammar: ruler.width_of("   → ") + digits + longest_head + longest_body,
            first: TOO_WIDE,
            follow: TOO_WIDE,
            body_columns: Vec::new(),
            number_columns: Vec::new(),
            titles,
        };
        if grammar.nonterminals().len() * grammar.terminals().len() > MOST_CELLS
            || grammar.productions().len() > SAMPLE
        {
            return measures;
        }
        let members = |set: &TerminalSet| {
            set.iter()
                .map(|terminal| ruler.width_of(grammar.label(terminal)) + 1)
                .sum::<usize>()
        };
        let first = |head| {
            members(&sets.first[head])
                + if sets.nullable[head] {
                    ruler.width_of("ε ")
                } else {
                    0
                }
        };
        measures.first = grammar
            .nonterminals()
            .map(first)
            .fold("FIRST ".len(), usize::max);
        measures.follow = grammar
            .nonterminals()
            .map(|head| members(&sets.follow[head]))
            .fold("FOLLOW ".len(), usize::max);
        let column = |terminal: Terminal, text: &dyn Fn(Nonterminal) -> String| {
            let cell = |head| {
                ruler.width_of(&text(head)) + usize::from(analysis.cell(head, terminal).len() > 1)
            };
            grammar.nonterminals().map(cell).fold(1, usize::max)
        };
        for terminal in grammar.terminals() {
            measures.body_columns.push(column(terminal, &|head| {
                tables::cell(analysis, head, terminal).replacen("conflict: ", "", 1)
            }));
            measures.number_columns.push(column(terminal, &|head| {
                numbers(analysis.cell(head, terminal))
            }));
        }
        measures
    }

    /// Of the sets with a line for each nonterminal.
    pub(crate) fn sets(&self) -> usize {
        self.row_titles() + 1 + self.first + self.follow
    }

    /// Of the nonterminals' names, with a mark before them.
    pub(crate) fn row_titles(&self) -> usize {
        1 + self.longest_head
    }

    /// The whole table with bodies in its cells.
    pub(crate) fn with_bodies(&self) -> Option<Grid> {
        self.grid(&self.body_columns, 1, Cells::Bodies)
    }

    /// The whole table with numbers in its cells, in as few rows of titles as let it fit in `room`.
    pub(crate) fn with_numbers(&self, room: usize) -> Option<Grid> {
        // Columns of one width are easier to follow down, so those are tried first.
        let even: Vec<_> = self
            .number_columns
            .iter()
            .map(|&width| width.max(self.digits))
            .collect();
        [&even, &self.number_columns]
            .into_iter()
            .find_map(|widths| {
                (1..=MOST_HEADER_ROWS)
                    .filter_map(|rows| self.grid(widths, rows, Cells::Numbers))
                    .find(|grid| grid.width <= room)
            })
    }

    /// The best whole table that fits in `room`.
    pub(crate) fn whole_table(&self, room: usize) -> Option<Grid> {
        self.with_bodies()
            .filter(|grid| grid.width <= room)
            .or_else(|| self.with_numbers(room))
    }

    /// Each title goes in the lowest row in which the one before has ended, and its column moves right if there is none.
    fn grid(&self, widths: &[usize], header_rows: usize, cells: Cells) -> Option<Grid> {
        let mut free_from = vec![0; header_rows];
        let mut right = self.row_titles();
        let mut columns = Vec::new();
        for (index, (&width, &title)) in widths.iter().zip(&self.titles).enumerate() {
            let left = right.max(free_from.iter().copied().min()?);
            let level = free_from.iter().position(|&free| free <= left)?;
            free_from[level] = left + title + 1;
            right = left + width + 1;
            columns.push(Column {
                index,
                left,
                width: width + 1,
                level,
            });
        }
        let width = free_from.into_iter().fold(right, usize::max);
        (!columns.is_empty()).then_some(Grid {
            cells,
            columns,
            header_rows,
            width,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cells {
    Bodies,
    Numbers,
}

/// Where the columns of a table go.
pub(crate) struct Grid {
    pub cells: Cells,
    pub columns: Vec<Column>,
    pub header_rows: usize,
    pub width: usize,
}

/// It starts with one place for a mark, which also parts it from the column before.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub index: usize,
    pub left: usize,
    pub width: usize,
    /// How many rows above the lowest its title stands.
    pub level: usize,
}
