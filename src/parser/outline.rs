//! A tree as a flat list in reading order: the form in which every tree is drawn or exported.

use crate::grammar::Symbol;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Done,
    /// Still on the stack.
    Pending,
    /// Given up in recovery.
    Missing,
    /// Put in by a repair.
    Inserted,
    /// Part of an attempt that backtracking took back.
    Abandoned,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    /// `None` for ε.
    pub symbol: Option<Symbol>,
    pub mark: Mark,
    pub depth: u32,
    /// No sibling follows.
    pub is_last: bool,
    parent: Option<u32>,
    text: (u32, u32),
    /// The step that worked on it, counted from the tree's first; 0 for none.
    pub(super) step: u32,
}

impl Row {
    pub(super) fn new(symbol: Option<Symbol>, mark: Mark, text: Span) -> Self {
        Self {
            symbol,
            mark,
            depth: 0,
            is_last: true,
            parent: None,
            step: 0,
            text: (text.start as u32, text.end as u32),
        }
    }

    pub(crate) fn parent(&self) -> Option<usize> {
        self.parent.map(|parent| parent as usize)
    }

    /// The step that worked on it, counted from the tree's first.
    pub(crate) fn step(&self) -> Option<u64> {
        (self.step > 0).then_some(self.step.into())
    }

    /// The input that a leaf matched; empty for other rows.
    pub(crate) fn text(&self) -> Span {
        Span::new(self.text.0 as usize, self.text.1 as usize)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub rows: Vec<Row>,
    /// The row that the last step worked on.
    pub latest: Option<usize>,
    /// Operators are inner nodes, and leaves go by their text.
    pub is_abstract: bool,
    /// The newest row at each depth, down to the last row.
    path: Vec<u32>,
}

impl Outline {
    pub(super) fn of_abstract_tree() -> Self {
        Self {
            is_abstract: true,
            ..Self::default()
        }
    }
    /// Adds a row, at most one level deeper than the one before it.
    pub(super) fn push(&mut self, depth: u32, row: Row) {
        if let Some(&sibling) = self.path.get(depth as usize) {
            self.rows[sibling as usize].is_last = false;
        }
        self.path.truncate(depth as usize);
        self.rows.push(Row {
            depth,
            is_last: true,
            parent: self.path.last().copied(),
            ..row
        });
        self.path.push(self.rows.len() as u32 - 1);
    }

    /// For each row, the offset of its own text, or else of the first text under it or after it, or else `end`.
    pub(crate) fn starts(&self, end: usize) -> Vec<u32> {
        // In an abstract tree, an operator comes before its left operand.
        let mut firsts: Vec<_> = self
            .rows
            .iter()
            .map(|row| {
                if row.text.0 < row.text.1 {
                    row.text.0
                } else {
                    u32::MAX
                }
            })
            .collect();
        let mut starts = vec![0; self.rows.len()];
        let mut next = end as u32;
        for (index, row) in self.rows.iter().enumerate().rev() {
            if firsts[index] != u32::MAX {
                next = firsts[index];
            }
            starts[index] = if row.text.0 < row.text.1 {
                row.text.0
            } else {
                next
            };
            if let Some(parent) = row.parent() {
                firsts[parent] = firsts[parent].min(firsts[index]);
            }
        }
        starts
    }

    pub(crate) fn has_children(&self, index: usize) -> bool {
        self.rows
            .get(index + 1)
            .is_some_and(|next| next.depth > self.rows[index].depth)
    }

    /// The row itself, then its parent, and so on.
    pub(crate) fn lineage(&self, index: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(index), |&index| self.rows[index].parent())
    }
}
