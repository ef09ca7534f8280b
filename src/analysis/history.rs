//! How the sets grew, kept as changes and not as copies.

use super::fixpoint::{Observer, SetKind, Visit};
use super::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, Patch, Terminal, TerminalSet};
use crate::source::{Diagnostic, limits};

/// Members that one visit brought into one set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub visit: Visit,
    pub target: Nonterminal,
    pub members: Patch,
}

/// The changes to one kind of set, in the order in which they happened.
#[derive(Debug)]
pub(crate) struct Log {
    changes: Vec<Change>,
    by_target: Vec<Vec<u32>>,
}

#[derive(Debug)]
pub(crate) struct History {
    logs: [Log; 3],
    recorded: usize,
}

impl Observer for History {
    fn gained(
        &mut self,
        kind: SetKind,
        visit: Visit,
        target: Nonterminal,
        patches: impl Iterator<Item = Patch>,
    ) {
        let log = &mut self.logs[kind as usize];
        for members in patches {
            self.recorded += 1;
            if self.recorded <= limits::HISTORY_CHANGES {
                log.by_target[target].push(log.changes.len() as u32);
                log.changes.push(Change {
                    visit,
                    target,
                    members,
                });
            }
        }
    }
}

impl History {
    pub(crate) fn record(grammar: &Grammar) -> Result<Self, Diagnostic> {
        let empty = |_| Log {
            changes: Vec::new(),
            by_target: grammar.per_nonterminal(Vec::new()),
        };
        let mut history = Self {
            logs: SetKind::ALL.map(empty),
            recorded: 0,
        };
        Sets::solve(grammar, &mut history);
        if history.recorded > limits::HISTORY_CHANGES {
            let help = "`sets` without --iterations, `check` and `table` keep no history";
            return Err(limits::exceeded(
                "the iteration history",
                limits::HISTORY_CHANGES,
                "changes",
                help,
            ));
        }
        Ok(history)
    }

    pub(crate) fn log(&self, kind: SetKind) -> &Log {
        &self.logs[kind as usize]
    }

    /// Whether `target` was known to be nullable before the visit `until`.
    pub(crate) fn was_nullable(&self, target: Nonterminal, until: Visit) -> bool {
        self.log(SetKind::Nullable)
            .of(target)
            .any(|change| change.visit < until)
    }

    /// The FIRST or FOLLOW set of `target` as it stood before the visit `until`.
    pub(crate) fn set_before(
        &self,
        grammar: &Grammar,
        kind: SetKind,
        target: Nonterminal,
        until: Visit,
    ) -> TerminalSet {
        let mut set = grammar.empty_set();
        if kind == SetKind::Follow && target == grammar.start {
            set.insert(Terminal::END);
        }
        for change in self
            .log(kind)
            .of(target)
            .take_while(|change| change.visit < until)
        {
            set.apply(change.members);
        }
        set
    }
}

impl Log {
    /// The number of the last iteration, the one that changes nothing.
    pub(crate) fn iterations(&self) -> u32 {
        self.changes
            .last()
            .map_or(0, |change| change.visit.iteration)
            + 1
    }

    pub(crate) fn of(&self, target: Nonterminal) -> impl Iterator<Item = &Change> {
        self.by_target[target]
            .iter()
            .map(|&index| &self.changes[index as usize])
    }

    /// The changes from the visit `from` up to, but not including, `until`.
    pub(crate) fn between(&self, from: Visit, until: Visit) -> &[Change] {
        let index = |bound| self.changes.partition_point(|change| change.visit < bound);
        &self.changes[index(from.min(until))..index(until)]
    }
}

impl Visit {
    /// The first visit of `iteration`.
    pub(crate) fn opening(iteration: u32) -> Self {
        Self {
            iteration,
            production: crate::grammar::ProductionId::new(0),
        }
    }
}
