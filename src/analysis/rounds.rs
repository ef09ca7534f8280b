//! "Repeat until nothing changes": the loop that nullable, FIRST and FOLLOW share.

use super::agenda::{Agenda, Visit};
use crate::grammar::{Grammar, Nonterminal, Patch, Production, ProductionId, TerminalSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetKind {
    Nullable,
    First,
    Follow,
}

impl SetKind {
    pub(crate) const ALL: [Self; 3] = [Self::Nullable, Self::First, Self::Follow];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Nullable => "Nullable",
            Self::First => "FIRST",
            Self::Follow => "FOLLOW",
        }
    }
}

/// Members that one visit brought into one set. Becoming nullable has no members.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub visit: Visit,
    pub target: Nonterminal,
    pub members: Patch,
}

/// Hears of every change to a set.
pub(super) type Observer<'a> = Option<&'a mut dyn FnMut(SetKind, Change)>;

pub(super) struct Rounds<'a, 'o> {
    grammar: &'a Grammar,
    /// For each nonterminal, the productions whose bodies mention it.
    uses: &'a Vec<Vec<ProductionId>>,
    kind: SetKind,
    agenda: Agenda,
    visit: Visit,
    observer: &'a mut Observer<'o>,
}

impl<'a, 'o> Rounds<'a, 'o> {
    pub(super) fn new(
        grammar: &'a Grammar,
        uses: &'a Vec<Vec<ProductionId>>,
        kind: SetKind,
        observer: &'a mut Observer<'o>,
    ) -> Self {
        Self {
            grammar,
            uses,
            kind,
            agenda: Agenda::new(grammar),
            visit: Visit::opening(1),
            observer,
        }
    }

    /// The productions in file order, round after round, until a whole round changes nothing.
    pub(super) fn next_production(&mut self) -> Option<&'a Production> {
        self.visit = self.agenda.next()?;
        Some(&self.grammar[self.visit.production])
    }

    /// Marks `target` as nullable.
    pub(super) fn mark(&mut self, nullable: &mut [bool], target: Nonterminal) {
        if !nullable[target.index()] {
            nullable[target.index()] = true;
            self.changed(target, std::iter::once(Patch::default()));
        }
    }

    /// Adds `members` to the set of `target`.
    pub(super) fn add(
        &mut self,
        sets: &mut [TerminalSet],
        target: Nonterminal,
        members: &TerminalSet,
    ) {
        if !members.is_subset(&sets[target.index()]) {
            self.changed(target, members.beyond(&sets[target.index()]));
            sets[target.index()].add(members);
        }
    }

    fn changed(&mut self, target: Nonterminal, patches: impl Iterator<Item = Patch>) {
        if let Some(observer) = self.observer {
            patches.for_each(|members| {
                observer(
                    self.kind,
                    Change {
                        visit: self.visit,
                        target,
                        members,
                    },
                )
            });
        }
        let readers = match self.kind {
            SetKind::Nullable | SetKind::First => &self.uses[target],
            SetKind::Follow => &self.grammar[target].productions,
        };
        self.agenda.wake(self.visit, readers);
    }
}
