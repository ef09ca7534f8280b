//! The cells that hold more than one production, and which of those the parser takes.

use super::sets::Sets;
use super::table::{fill_row, find_columns};
use crate::grammar::{Grammar, Nonterminal, ProductionId, Terminal};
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

/// Every conflict, row by row and from left to right.
#[derive(Debug)]
pub(crate) struct Conflicts(Vec<Conflict>);

impl std::ops::Deref for Conflicts {
    type Target = [Conflict];

    fn deref(&self) -> &[Conflict] {
        &self.0
    }
}

impl Conflicts {
    /// Only rows in which two productions share a column are filled for this.
    pub(super) fn find(grammar: &Grammar, sets: &Sets) -> Result<Self, Diagnostic> {
        let mut columns = grammar.empty_set();
        let mut taken = grammar.empty_set();
        let mut contested = grammar.empty_set();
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
                entries += columns.len();
            }
            if entries > limits::CONFLICT_ENTRIES {
                let help = "analyse a part of the grammar: --start NAME --prune";
                return Err(limits::exceeded(
                    "the table",
                    limits::CONFLICT_ENTRIES,
                    "conflicting entries",
                    help,
                ));
            }
            let row = fill_row(grammar, sets, head);
            for terminal in contested.iter() {
                conflicts.push(Conflict::new(
                    grammar,
                    sets,
                    terminal,
                    row.cell(terminal).to_vec(),
                ));
            }
        }
        Ok(Self(conflicts))
    }

    pub(crate) fn at(&self, head: Nonterminal, terminal: Terminal) -> Option<&Conflict> {
        // The end marker's column is the last.
        let place =
            |head: Nonterminal, terminal: Terminal| (head, terminal == Terminal::END, terminal);
        let index = self.binary_search_by_key(&place(head, terminal), |conflict| {
            place(conflict.nonterminal, conflict.terminal)
        });
        self.get(index.ok()?)
    }

    /// Those of one row and kind that have the same rivals, together: they have one cause.
    pub(crate) fn groups(&self) -> Vec<Vec<&Conflict>> {
        let mut groups = Vec::new();
        let mut index_of = rustc_hash::FxHashMap::default();
        for conflict in self.iter() {
            let index = *index_of
                .entry((&conflict.productions, conflict.kind))
                .or_insert(groups.len());
            groups.resize(groups.len().max(index + 1), Vec::new());
            groups[index].push(conflict);
        }
        groups
    }

    pub(crate) fn unsettled(&self) -> impl Iterator<Item = &Conflict> {
        self.iter().filter(|conflict| !conflict.settled)
    }
}
