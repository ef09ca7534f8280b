//! Reading the whole input before the first step, a little at a time.

use super::chart::{Chart, Frontier, OldPlaces};
use super::forest::Tree;
use super::item::Trees;
use super::recovery::{self, Fault};
use crate::grammar::{Symbol, Terminal};
use crate::lexer::Token;
use crate::parser::input::Input;
use crate::parser::settings::Recovery;
use crate::source::limits;

/// How a stack derives the rest of the input.
#[derive(Default)]
pub(super) struct Plan {
    /// A tree for each nonterminal of the stack, the top one last.
    pub trees: Vec<Tree>,
    pub faults: Vec<Fault>,
    pub is_ambiguous: bool,
    /// The token at which a limit was passed. Then there are no trees.
    pub given_up_at: Option<Token>,
}

pub(super) struct Study {
    frontier: Frontier,
    pub token: Token,
    faults: Vec<Fault>,
    /// The chart's work at the start, and the offset.
    work_before: usize,
    start: usize,
}

impl Study {
    pub(super) fn new(chart: &mut Chart, stack: &[Symbol], token: Token) -> Self {
        Self {
            frontier: chart.begin(stack),
            token,
            faults: Vec::new(),
            work_before: chart.work(),
            start: token.span.start,
        }
    }

    fn most_work(&self) -> usize {
        self.work_before
            + limits::GENERAL_WORK
            + limits::GENERAL_WORK_PER_BYTE * (self.token.span.start - self.start)
    }

    /// Goes on for about this much `work`, and gives the plan if that was enough.
    pub(super) fn go_on(&mut self, chart: &mut Chart, input: &Input, work: usize) -> Option<Plan> {
        let pause = chart.work().saturating_add(work);
        while chart.work() < pause {
            if chart.is_full() || chart.work() > self.most_work() {
                return Some(self.given_up());
            }
            self.take_plain_tokens(chart, input);
            let fits = self.token.terminal.is_some_and(|terminal| {
                chart.take(&mut self.frontier, terminal, OldPlaces::Dropped)
            });
            if chart.is_full() {
                continue;
            }
            if !fits {
                // Recovery leaves a token that fits, unless a limit stopped it.
                if self
                    .faults
                    .last()
                    .is_some_and(|fault| fault.token == self.token && fault.pops == 0)
                {
                    return Some(self.given_up());
                }
                self.recover(chart, input);
            } else if !self.token.is_end() {
                self.token = input.token(self.token.span.end);
            } else if let Some(plan) = self.finished(chart) {
                return Some(plan);
            }
        }
        None
    }

    /// Only for speed: takes a batch of tokens without asking for each.
    fn take_plain_tokens(&mut self, chart: &mut Chart, input: &Input) {
        /// Past this in one batch, the limits are looked at again.
        const BATCH_WORK: usize = 50_000;
        // After an error the next is often near, and most of a batch would be wasted.
        const CALM_BYTES: usize = 256;
        let from = self.token.span.start;
        if self.token.is_end()
            || self
                .faults
                .last()
                .is_some_and(|fault| from < fault.token.span.start + CALM_BYTES)
        {
            return;
        }
        let pause = chart.work() + BATCH_WORK;
        let mut end = from;
        for ending in input.lexer().batch(input.source.text.as_bytes(), from) {
            if chart.work() > pause
                || !chart.take(&mut self.frontier, ending.terminal, OldPlaces::Dropped)
            {
                break;
            }
            end = from + ending.end as usize;
        }
        if end > from {
            self.token = input.token(end);
        }
    }

    fn given_up(&self) -> Plan {
        Plan {
            given_up_at: Some(self.token),
            ..Plan::default()
        }
    }

    fn recover(&mut self, chart: &mut Chart, input: &Input) {
        let most_work = self.most_work();
        if input.settings.recovery == Recovery::None {
            // The steps stop at the error, but they need a tree to lead them there.
            let expected = chart.expected(&self.frontier);
            let pops = recovery::finish(chart, &mut self.frontier, most_work);
            self.faults.push(Fault {
                token: self.token,
                expected,
                skips: 0,
                pops,
            });
            self.token = input.token(input.source.text.len());
        } else {
            let (fault, token) =
                recovery::recover(chart, input, &mut self.frontier, self.token, most_work);
            self.faults.push(fault);
            self.token = token;
        }
    }

    /// After the end marker. A rule that has it written out needs it once more, for the stack's own.
    fn finished(&mut self, chart: &mut Chart) -> Option<Plan> {
        chart.close(&self.frontier, Some(Terminal::END));
        let done = chart.done?;
        let mut trees = Vec::new();
        chart.forest.open(&chart.dots, done.tree, &mut trees);
        let faults = std::mem::take(&mut self.faults);
        Some(Plan {
            trees,
            is_ambiguous: done.trees == Trees::Several && faults.is_empty(),
            faults,
            given_up_at: None,
        })
    }
}
