//! Which production to look at next.
//!
//! The textbook goes through all of them again and again. A visit can change something only if a
//! set that it reads has changed since the last, so the others are left out. The order is the same.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::{Grammar, ProductionId};

/// One look at one production. Visits are ordered as they happen; iterations count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Visit {
    pub iteration: u32,
    pub production: ProductionId,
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

impl Visit {
    /// The first visit of `iteration`.
    pub(crate) fn opening(iteration: u32) -> Self {
        Self {
            iteration,
            production: ProductionId::new(0),
        }
    }
}
