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

    #[inline]
    pub(super) fn meeting(
        &mut self,
        grammar: &Grammar,
        head: Nonterminal,
        terminal: Terminal,
    ) -> &mut Meeting {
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
        &mut row[terminal]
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

impl Meeting {
    /// Counts one more, if following the rivals could tell nothing new.
    #[inline]
    pub(super) fn count_if_settled(&mut self) -> bool {
        let is_settled = self.need >= Need::Unknown || self.is_partial;
        self.times += u64::from(is_settled);
        is_settled
    }

    /// Counts one more. With no `rivals`, there was no work left to follow them.
    pub(super) fn count(&mut self, rivals: Option<Vec<Rival>>) {
        self.times += 1;
        match rivals {
            Some(rivals) => self.need = self.need.max(Need::of(&rivals)),
            None => self.is_partial = true,
        }
    }
}
