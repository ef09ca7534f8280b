//! The loop that nullable, FIRST and FOLLOW share: go through the productions until nothing changes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::{Grammar, Nonterminal, Patch, ProductionId};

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

/// One look at one production. Visits are ordered as they happen; iterations count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Visit {
    pub iteration: u32,
    pub production: ProductionId,
}

/// Hears of every change to a set. Becoming nullable is one empty patch.
pub(crate) trait Observer {
    fn gained(
        &mut self,
        kind: SetKind,
        visit: Visit,
        target: Nonterminal,
        patches: impl Iterator<Item = Patch>,
    );
}

impl Observer for () {
    fn gained(&mut self, _: SetKind, _: Visit, _: Nonterminal, _: impl Iterator<Item = Patch>) {}
}

/// The visits of the textbook loop, in its order, less those that cannot change anything.
pub(crate) struct Agenda {
    first_iteration: std::ops::Range<usize>,
    later: BinaryHeap<Reverse<Visit>>,
    waiting: Vec<bool>,
}

impl Agenda {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let count = grammar.productions().len();
        Self {
            first_iteration: 0..count,
            later: BinaryHeap::new(),
            waiting: vec![true; count],
        }
    }

    pub(crate) fn next(&mut self) -> Option<Visit> {
        let visit = match self.first_iteration.next() {
            Some(index) => Visit {
                iteration: 1,
                production: ProductionId::new(index),
            },
            None => self.later.pop()?.0,
        };
        self.waiting[visit.production] = false;
        Some(visit)
    }

    /// A set changed at `now`: its `readers` get another visit when their turn next comes.
    pub(crate) fn wake(&mut self, now: Visit, readers: &[ProductionId]) {
        for &production in readers {
            if !std::mem::replace(&mut self.waiting[production], true) {
                let iteration = now.iteration + u32::from(production <= now.production);
                self.later.push(Reverse(Visit {
                    iteration,
                    production,
                }));
            }
        }
    }
}
