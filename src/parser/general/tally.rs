//! Which conflicts an input meets: how often, and how far the parser had to look.

use crate::grammar::{Grammar, Nonterminal, Terminal};
use crate::parser::machine::{Meeting, Need, Rival};

/// Following rivals may take this much work in all. After that, meetings are only counted.
pub(super) const MOST_WORK: usize = 5_000_000;

#[derive(Clone)]
pub(super) struct Tally {
    /// A row for each nonterminal, which is empty until it is met.
    rows: Vec<Vec<Meeting>>,
}

impl Tally {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            rows: grammar.per_nonterminal(Vec::new()),
        }
    }

    /// Counts a meeting with the cell. Gives its entry if looking at the rivals could still change that.
    #[inline]
    pub(super) fn count(
        &mut self,
        grammar: &Grammar,
        head: Nonterminal,
        terminal: Terminal,
    ) -> Option<&mut Meeting> {
        let row = &mut self.rows[head];
        if row.is_empty() {
            *row = (0..grammar.terminals().len())
                .map(|index| Meeting {
                    head,
                    terminal: Terminal::new(index),
                    times: 0,
                    need: Need::Tokens(1),
                    is_partial: false,
                })
                .collect();
        }
        let meeting = &mut row[terminal];
        meeting.times += 1;
        (matches!(meeting.need, Need::Tokens(_)) && !meeting.is_partial).then_some(meeting)
    }

    /// The most frequent first.
    pub(super) fn meetings(&self) -> Vec<Meeting> {
        let mut meetings: Vec<_> = self
            .rows
            .iter()
            .flatten()
            .filter(|meeting| meeting.times > 0)
            .copied()
            .collect();
        meetings.sort_by_key(|meeting| std::cmp::Reverse(meeting.times));
        meetings
    }
}

/// With no `rivals`, there was no work left to follow them.
pub(super) fn measure(meeting: &mut Meeting, rivals: Option<Vec<Rival>>) {
    match rivals {
        Some(rivals) => meeting.need = meeting.need.max(Need::of(&rivals)),
        None => meeting.is_partial = true,
    }
}
