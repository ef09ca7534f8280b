//! The LL(1) table. Conflicts are found at once; a row is laid out only when someone looks at it.

use std::sync::OnceLock;

use super::Analysis;
use super::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, ProductionId, Terminal, TerminalSet};
use crate::source::{Diagnostic, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ConflictKind {
    FirstFirst,
    FirstFollow,
    FollowFollow,
}

impl ConflictKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::FirstFirst => "first/first",
            Self::FirstFollow => "first/follow",
            Self::FollowFollow => "follow/follow",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub nonterminal: Nonterminal,
    pub terminal: Terminal,
    pub productions: Vec<ProductionId>,
    pub kind: ConflictKind,
    /// What the parser takes: the preferred production, else the first there through FIRST, else the first.
    pub choice: ProductionId,
    /// Whether `%prefer` made the choice.
    pub settled: bool,
}

#[derive(Clone, Copy, Debug)]
enum Cell {
    Empty,
    One(ProductionId),
    Conflict(u32),
}

#[derive(Debug)]
pub(crate) struct Table {
    /// Row by row.
    pub conflicts: Vec<Conflict>,
    rows: Vec<OnceLock<Vec<Cell>>>,
}

/// Sets `found` to the columns of `production`: FIRST of its body, and FOLLOW of its head if the body is nullable.
fn find_columns(grammar: &Grammar, sets: &Sets, production: ProductionId, found: &mut TerminalSet) {
    let production = &grammar[production];
    found.clear();
    sets.add_first(production.body.iter().copied(), found);
    if sets.vanishes(&production.body) {
        found.add(&sets.follow[production.head]);
    }
}

impl Conflict {
    fn new(
        grammar: &Grammar,
        sets: &Sets,
        terminal: Terminal,
        productions: Vec<ProductionId>,
    ) -> Self {
        let mut through_first = productions
            .iter()
            .filter(|&&rival| sets.can_start(&grammar[rival].body, terminal));
        let earliest = through_first.next();
        let kind = match (earliest, through_first.next()) {
            (None, _) => ConflictKind::FollowFollow,
            (Some(_), None) => ConflictKind::FirstFollow,
            (Some(_), Some(_)) => ConflictKind::FirstFirst,
        };
        let preferred = productions.iter().find(|&&rival| grammar[rival].preferred);
        let choice = *preferred.or(earliest).unwrap_or(&productions[0]);
        let settled = preferred.is_some();
        Self {
            nonterminal: grammar[choice].head,
            terminal,
            productions,
            kind,
            choice,
            settled,
        }
    }
}

impl Table {
    pub(super) fn new(grammar: &Grammar, sets: &Sets) -> Result<Self, Diagnostic> {
        let [mut columns, mut taken, mut contested] = [(); 3].map(|()| grammar.empty_set());
        let mut rivals = vec![Vec::new(); grammar.terminals().len()];
        let mut conflicts = Vec::new();
        let mut entries = 0;
        for head in grammar
            .nonterminals()
            .filter(|&head| grammar[head].productions.len() > 1)
        {
            taken.clear();
            contested.clear();
            for &production in &grammar[head].productions {
                find_columns(grammar, sets, production, &mut columns);
                contested.add_common(&columns, &taken);
                taken.add(&columns);
            }
            if contested.is_empty() {
                continue;
            }
            for &production in &grammar[head].productions {
                find_columns(grammar, sets, production, &mut columns);
                columns.retain(&contested);
                columns
                    .iter()
                    .for_each(|terminal| rivals[terminal].push(production));
                entries += columns.len();
                if entries > limits::CONFLICT_ENTRIES {
                    let help = "analyse a part of the grammar: --start NAME --prune";
                    return Err(limits::exceeded(
                        "the table",
                        limits::CONFLICT_ENTRIES,
                        "conflicting entries",
                        help,
                    ));
                }
            }
            let conflict = |terminal| {
                Conflict::new(
                    grammar,
                    sets,
                    terminal,
                    std::mem::take(&mut rivals[terminal]),
                )
            };
            conflicts.extend(contested.iter().map(conflict));
        }
        Ok(Self {
            conflicts,
            rows: grammar.per_nonterminal(OnceLock::new()),
        })
    }

    /// The conflicts, those of one row and kind that have the same rivals together: they have one cause.
    pub(crate) fn groups(&self) -> Vec<Vec<&Conflict>> {
        let mut groups = Vec::new();
        let mut index_of = rustc_hash::FxHashMap::default();
        for conflict in &self.conflicts {
            let index = *index_of
                .entry((&conflict.productions, conflict.kind))
                .or_insert(groups.len());
            groups.resize(groups.len().max(index + 1), Vec::new());
            groups[index].push(conflict);
        }
        groups
    }

    pub(crate) fn unsettled(&self) -> impl Iterator<Item = &Conflict> {
        self.conflicts.iter().filter(|conflict| !conflict.settled)
    }
}

impl Analysis {
    /// The terminals under which `production` stands.
    pub(crate) fn columns(&self, production: ProductionId) -> TerminalSet {
        let mut columns = self.grammar.empty_set();
        find_columns(&self.grammar, &self.sets, production, &mut columns);
        columns
    }

    fn row(&self, head: Nonterminal) -> &Vec<Cell> {
        self.table.rows[head].get_or_init(|| {
            let mut row = vec![Cell::Empty; self.grammar.terminals().len()];
            for &production in &self.grammar[head].productions {
                self.columns(production)
                    .iter()
                    .for_each(|terminal| row[terminal] = Cell::One(production));
            }
            let conflicts = &self.table.conflicts;
            let from = conflicts.partition_point(|conflict| conflict.nonterminal < head);
            for index in
                (from..conflicts.len()).take_while(|&index| conflicts[index].nonterminal == head)
            {
                row[conflicts[index].terminal] = Cell::Conflict(index as u32);
            }
            row
        })
    }

    /// M[`head`, `terminal`].
    pub(crate) fn cell(&self, head: Nonterminal, terminal: Terminal) -> &[ProductionId] {
        match &self.row(head)[terminal] {
            Cell::Empty => &[],
            Cell::One(production) => std::slice::from_ref(production),
            Cell::Conflict(index) => &self.table.conflicts[*index as usize].productions,
        }
    }

    pub(crate) fn conflict(&self, head: Nonterminal, terminal: Terminal) -> Option<&Conflict> {
        match self.row(head)[terminal] {
            Cell::Conflict(index) => Some(&self.table.conflicts[index as usize]),
            Cell::Empty | Cell::One(_) => None,
        }
    }

    /// The production that the parser takes from a cell.
    pub(crate) fn choice(&self, head: Nonterminal, terminal: Terminal) -> Option<ProductionId> {
        match self.row(head)[terminal] {
            Cell::Empty => None,
            Cell::One(production) => Some(production),
            Cell::Conflict(index) => Some(self.table.conflicts[index as usize].choice),
        }
    }

    pub(crate) fn is_synch(&self, head: Nonterminal, terminal: Terminal) -> bool {
        self.sets.follow[head].contains(terminal) && self.cell(head, terminal).is_empty()
    }
}
