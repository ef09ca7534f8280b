//! The panes as grids: how large each is, what the step points at, and what a cell holds.

use super::{App, Stage, Target};
use crate::analysis::SetKind;
use crate::grammar::{Nonterminal, ProductionId, Terminal};
use crate::parser::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pane {
    Grammar,
    Equations,
    Sets,
    Table,
    Parse,
    Choices,
    Tree,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub row: usize,
    pub column: usize,
}

/// A member of a finished set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Member {
    First(Terminal),
    Empty,
    Follow(Terminal),
}

/// With more nonterminals than this, they are the rows and the iterations are the columns.
const MOST_SET_COLUMNS: usize = 7;

impl App {
    /// The pane in which this stage happens.
    pub(crate) fn main_pane(&self) -> Pane {
        match self.stage {
            Stage::Sets(_) => Pane::Sets,
            Stage::Table => Pane::Table,
            Stage::Parse => Pane::Parse,
        }
    }

    /// The panes that Tab goes through.
    pub(crate) fn panes(&self) -> &'static [Pane] {
        match self.stage {
            Stage::Sets(_) => &[Pane::Grammar, Pane::Equations, Pane::Sets],
            Stage::Parse
                if self.session.timeline.is_some() && self.method() == Method::Backtrack =>
            {
                &[Pane::Grammar, Pane::Parse, Pane::Tree]
            }
            Stage::Parse if self.session.timeline.is_some() => &[
                Pane::Grammar,
                Pane::Sets,
                Pane::Table,
                Pane::Parse,
                Pane::Tree,
            ],
            Stage::Table | Stage::Parse => &[Pane::Grammar, Pane::Sets, Pane::Table],
        }
    }

    pub(crate) fn sets_are_turned(&self) -> bool {
        self.session.grammar().nonterminals().len() > MOST_SET_COLUMNS
    }

    /// The iteration and the nonterminal of a cell of the iteration grid.
    pub(crate) fn iteration_cell(&self, cursor: Cursor) -> (u32, Nonterminal) {
        let (iteration, head) = if self.sets_are_turned() {
            (cursor.column, cursor.row)
        } else {
            (cursor.row, cursor.column)
        };
        (iteration as u32, Nonterminal::new(head))
    }

    /// The members of FIRST and then of FOLLOW, which are the columns of a row of the finished sets.
    pub(crate) fn members(&self, head: Nonterminal) -> impl Iterator<Item = Member> + '_ {
        let sets = &self.session.analysis().sets;
        let first = sets.first[head]
            .iter()
            .map(Member::First)
            .chain(sets.nullable[head].then_some(Member::Empty));
        first.chain(sets.follow[head].iter().map(Member::Follow))
    }

    /// The last row of a pane, and the last column of `row`.
    pub(crate) fn extent(&self, pane: Pane, row: usize) -> Cursor {
        let grammar = self.session.grammar();
        let heads = grammar.nonterminals().len();
        let iterations = self.iteration() as usize + 1;
        let (rows, columns) = match (pane, self.stage) {
            (Pane::Grammar, _) => (grammar.productions().len(), SIDEWAYS),
            (Pane::Equations, _) => (heads, SIDEWAYS),
            (Pane::Sets, Stage::Sets(_)) if self.sets_are_turned() => (heads, iterations),
            (Pane::Sets, Stage::Sets(_)) => (iterations, heads),
            (Pane::Sets, _) => (
                heads,
                self.members(Nonterminal::new(row.min(heads - 1))).count(),
            ),
            (Pane::Table, _) => (heads, grammar.terminals().len()),
            (Pane::Parse, _) if self.method() == Method::Descent => {
                (self.procedure_starts()[heads], 1)
            }
            (Pane::Parse, _) => (self.parse_place() as usize, 1),
            (Pane::Choices, _) => (0, 0),
            (Pane::Tree, _) => (self.tree().map_or(0, |tree| tree.rows), 1),
        };
        Cursor {
            row: rows.saturating_sub(1),
            column: columns.saturating_sub(1),
        }
    }

    /// The cell of the table that this step uses, or the first of them.
    pub(crate) fn cell_in_use(&self) -> Option<(Nonterminal, Terminal)> {
        match self.stage {
            Stage::Sets(_) => None,
            Stage::Parse if self.method() == Method::Backtrack => None,
            Stage::Table => {
                let production = self.production_in_use()?;
                Some((
                    self.session.grammar()[production].head,
                    self.session.analysis().columns(production).iter().next()?,
                ))
            }
            Stage::Parse => self
                .moment()
                .filter(|moment| !moment.step.action.is_repair())
                .and_then(|moment| {
                    moment
                        .step
                        .top
                        .nonterminal()
                        .zip(moment.step.token.terminal)
                }),
        }
    }

    /// What a pane keeps in view when the user is not moving in it.
    pub(crate) fn spotlight(&self, pane: Pane) -> Cursor {
        let grammar = self.session.grammar();
        let change = self.fresh_changes().first();
        // A step that uses no cell leaves the panes where the last prediction put them.
        let recent = self
            .moment()
            .filter(|_| self.stage == Stage::Parse)
            .and_then(|moment| moment.last_cell);
        let cell = self.cell_in_use().or(recent);
        let production: Option<ProductionId> = (self
            .production_in_use()
            .or(change.map(|change| change.visit.production)))
        .or_else(|| {
            cell.map(|(head, terminal)| {
                self.session
                    .analysis()
                    .choice(head, terminal)
                    .unwrap_or(grammar[head].productions[0])
            })
        });
        let head = change
            .map(|change| change.target)
            .or(production.map(|production| grammar[production].head))
            .map_or(0, Nonterminal::index);
        let (row, column) = match (pane, self.stage) {
            (Pane::Grammar, _) => (production.map_or(0, ProductionId::index), 0),
            (Pane::Sets, Stage::Sets(_)) if self.sets_are_turned() => {
                (head, self.iteration() as usize)
            }
            (Pane::Sets, Stage::Sets(_)) => (self.iteration() as usize, head),
            (Pane::Sets | Pane::Equations, _) => (head, 0),
            (Pane::Table, _) => (
                head,
                cell.map_or(0, |(_, terminal)| grammar.column_of(terminal)),
            ),
            (Pane::Parse, _) if self.method() == Method::Descent => (
                self.running_line()
                    .map_or(0, |(line, _)| self.index_of(line)),
                0,
            ),
            (Pane::Parse, _) => (self.parse_place().saturating_sub(1) as usize, 0),
            (Pane::Choices, _) => (0, 0),
            (Pane::Tree, _) => (self.tree().map_or(0, |tree| tree.latest()), 0),
        };
        Cursor { row, column }
    }

    /// The user's cursor, if it is in `pane`.
    pub(crate) fn cursor(&self, pane: Pane) -> Option<Cursor> {
        let (_, cursor) = self
            .inspecting
            .filter(|&(inspected, _)| inspected == pane)?;
        let last = self.extent(pane, cursor.row);
        Some(Cursor {
            row: cursor.row.min(last.row),
            column: cursor.column.min(last.column),
        })
    }

    pub(crate) fn in_view(&self, pane: Pane) -> Cursor {
        self.cursor(pane).unwrap_or_else(|| self.spotlight(pane))
    }

    /// The rows that `pane` had in the last frame.
    pub(crate) fn pane_height(&self, pane: Pane) -> usize {
        let area = self
            .drawn
            .targets
            .iter()
            .find(|(_, target)| matches!(target, Target::Pane(drawn) if *drawn == pane));
        area.map_or(1, |(area, _)| {
            usize::from(area.height.saturating_sub(3).max(1))
        })
    }

    /// The kind of set that a set stage works on.
    pub(crate) fn set_kind(&self) -> Option<SetKind> {
        match self.stage {
            Stage::Sets(kind) => Some(kind),
            Stage::Table | Stage::Parse => None,
        }
    }
}

/// In a pane of plain lines, a "column" is a scroll to the side; this many reach past any line.
const SIDEWAYS: usize = 40;
