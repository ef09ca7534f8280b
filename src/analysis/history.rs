//! How the sets grew, kept as changes and not as copies.

use super::agenda::Visit;
use super::rounds::{Change, SetKind};
use super::solving;
use crate::grammar::{Grammar, Nonterminal, Terminal, TerminalSet};
use crate::source::{Diagnostic, limits};

/// The changes to one kind of set, in the order in which they happened.
#[derive(Debug)]
pub(crate) struct Log {
    changes: Vec<Change>,
    by_target: Vec<Vec<u32>>,
}

#[derive(Debug)]
pub(crate) struct History {
    logs: [Log; 3],
}

impl History {
    pub(crate) fn record(grammar: &Grammar) -> Result<Self, Diagnostic> {
        let empty = |_| Log {
            changes: Vec::new(),
            by_target: grammar.per_nonterminal(Vec::new()),
        };
        let mut history = Self {
            logs: SetKind::ALL.map(empty),
        };
        let mut count = 0;
        let mut record = |kind: SetKind, change: Change| {
            count += 1;
            if count <= limits::HISTORY_CHANGES {
                let log = &mut history.logs[kind as usize];
                log.by_target[change.target].push(log.changes.len() as u32);
                log.changes.push(change);
            }
        };
        solving::solve(grammar, Some(&mut record));
        if count > limits::HISTORY_CHANGES {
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
