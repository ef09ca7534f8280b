//! One row of the table, in little memory.

use crate::grammar::{Grammar, ProductionId, Terminal};

#[derive(Clone, Copy, Debug)]
enum Cell {
    Empty,
    One(ProductionId),
    /// An index into `rivals`.
    Many(u32),
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    cells: Vec<Cell>,
    rivals: Vec<Vec<ProductionId>>,
}

impl Row {
    pub(super) fn empty(grammar: &Grammar) -> Self {
        Self {
            cells: vec![Cell::Empty; grammar.terminals().len()],
            rivals: Vec::new(),
        }
    }

    pub(super) fn enter(&mut self, terminal: Terminal, production: ProductionId) {
        match self.cells[terminal] {
            Cell::Empty => self.cells[terminal] = Cell::One(production),
            Cell::One(earlier) => {
                self.cells[terminal] = Cell::Many(self.rivals.len() as u32);
                self.rivals.push(vec![earlier, production]);
            }
            Cell::Many(index) => self.rivals[index as usize].push(production),
        }
    }

    #[inline]
    pub(super) fn cell(&self, terminal: Terminal) -> &[ProductionId] {
        match &self.cells[terminal] {
            Cell::Empty => &[],
            Cell::One(production) => std::slice::from_ref(production),
            Cell::Many(index) => &self.rivals[*index as usize],
        }
    }
}
