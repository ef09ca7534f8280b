//! The general method: the right verdict and a tree, for every context-free grammar.
//!
//! It reads the whole input first (`study`), with Earley's algorithm (`chart`), and keeps the best
//! tree (`forest`). Its steps then predict and match along that tree (`walk`). `rivals` says how
//! far a choice had to look. Read `chart` first; `dots`, `predictions` and `ladders` make it quick.

mod agenda;
mod chart;
mod dots;
mod empty;
mod forest;
mod item;
mod ladders;
mod memo;
mod predictions;
mod recogniser;
mod recovery;
mod rivals;
mod study;
mod tally;
mod units;
mod walk;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use chart::Chart;
pub(crate) use chart::Frontier;
use forest::Keeps;
pub(crate) use recogniser::Recogniser;
use rivals::Choice;
use study::{Plan, Study};
use tally::Tally;
use walk::Walk;

use super::input::Input;
use super::machine::{Expectation, Machine, Meeting, Rival};
use super::predictive;
use super::stack::Stack;
use super::step::{Action, Progress, Step};
use crate::analysis::Analysis;
use crate::grammar::{ProductionId, Symbol};

/// Single steps pay for the next try at a leap, in case this one got nowhere.
const STEPS_BETWEEN_LEAPS: u64 = 128;

/// What all the states of one parse share.
struct Shared {
    chart: Chart,
    /// Made when a rival is first followed.
    scout: Option<Chart>,
    /// The first reading of the input, until it is over.
    study: Option<Study>,
    /// By the number of steps before each. A choice of the user's starts a new one.
    plans: BTreeMap<u64, Rc<Plan>>,
}

#[derive(Clone)]
struct General {
    input: Rc<Input>,
    shared: Rc<RefCell<Shared>>,
    walk: Walk,
    tally: Option<Tally>,
}

/// Whether the table parser gives the same verdict, tree and first error on every input.
pub(super) fn is_needless(analysis: &Analysis) -> bool {
    analysis.is_ll1() && !analysis.health.productive.contains(&false)
}

pub(super) fn start(input: Rc<Input>) -> Box<dyn Machine> {
    if is_needless(&input.analysis) {
        return predictive::start(input);
    }
    let start = input.grammar().start;
    let token = input.token(0);
    let mut chart = Chart::new(&input.analysis, Keeps::Trees);
    let study = Study::new(&mut chart, &[start.into(), Symbol::END], token);
    let shared = Shared {
        chart,
        scout: None,
        study: Some(study),
        plans: BTreeMap::new(),
    };
    Box::new(General {
        input,
        shared: Rc::new(RefCell::new(shared)),
        walk: Walk::new(start, token),
        tally: None,
    })
}

impl Shared {
    fn rivals(
        &mut self,
        input: &Input,
        walk: &Walk,
        taken: ProductionId,
        token: crate::lexer::Token,
    ) -> Vec<Rival> {
        let scout = self
            .scout
            .get_or_insert_with(|| Chart::new(&input.analysis, Keeps::Nothing));
        Choice {
            input,
            walk,
            chart: &mut self.chart,
            scout,
            taken,
            token,
        }
        .rivals()
    }

    /// Takes the production that the user chose for this step, if it stands in the cell, and plans anew from there.
    fn take_choice(&mut self, input: &Input, walk: &mut Walk) -> Option<Step> {
        let &chosen = input.settings.choices.get(&walk.progress.steps)?;
        let top = walk.top();
        let token = walk.progress.lookahead;
        let cell = input.analysis.cell(top.nonterminal()?, token.terminal?);
        if !cell.contains(&chosen)
            || cell.len() < 2
            || walk.is_recovering()
            || walk.plan.given_up_at.is_some()
        {
            return None;
        }
        walk.stack.pop();
        walk.stack.push_all(&input.grammar()[chosen].body);
        let step = Step {
            action: Action::Predict(chosen),
            top,
            token,
            error: false,
            conflict: true,
        };
        walk.progress.count(step);
        let plan = self.plans.entry(walk.progress.steps).or_insert_with(|| {
            let stack: Vec<_> = walk.stack.iter().copied().collect();
            let plan = Study::new(&mut self.chart, &stack, token).go_on(
                &mut self.chart,
                input,
                usize::MAX,
            );
            Rc::new(plan.unwrap_or_default())
        });
        walk.follow(Rc::clone(plan));
        Some(step)
    }
}

impl Machine for General {
    fn study(&self, work: usize) -> Option<usize> {
        let shared = &mut *self.shared.borrow_mut();
        let study = shared.study.as_mut()?;
        let Some(plan) = study.go_on(&mut shared.chart, &self.input, work) else {
            return Some(study.token.span.start);
        };
        shared.plans.insert(0, Rc::new(plan));
        shared.study = None;
        None
    }

    /// A conflict is no reason to stop here, since the choice is never wrong.
    fn run(&mut self, goal: u64) -> Step {
        self.study(usize::MAX);
        let shared = &mut *self.shared.borrow_mut();
        let Self {
            input, walk, tally, ..
        } = self;
        if walk.progress.steps == 0 {
            walk.follow(Rc::clone(&shared.plans[&0]));
        }
        let mut next_leap = walk.progress.steps + STEPS_BETWEEN_LEAPS;
        loop {
            let step = shared
                .take_choice(input, walk)
                .unwrap_or_else(|| walk.step(input, &mut shared.chart));
            if step.conflict
                && let Some(tally) = tally
                && let (Action::Predict(taken), Symbol::Nonterminal(head), Some(next)) =
                    (step.action, step.top, step.token.terminal)
                && let meeting = tally.meeting(input.grammar(), head, next)
                && !meeting.count_if_settled()
            {
                let has_work_left = shared
                    .scout
                    .as_ref()
                    .is_none_or(|scout| scout.work() < tally::MOST_WORK);
                meeting.count(has_work_left.then(|| shared.rivals(input, walk, taken, step.token)));
            }
            if step.error || walk.progress.ending.is_some() || walk.progress.steps >= goal {
                return step;
            }
            let may_leap = input.settings.choices.is_empty()
                && !walk.is_recovering()
                && goal - walk.progress.steps > STEPS_BETWEEN_LEAPS;
            if may_leap && walk.progress.steps >= next_leap {
                next_leap = walk.progress.steps + STEPS_BETWEEN_LEAPS;
                walk.leap(input, &mut shared.chart, goal, |head, next| {
                    tally.as_mut().is_none_or(|tally| {
                        tally
                            .meeting(input.grammar(), head, next)
                            .count_if_settled()
                    })
                });
            }
        }
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn share(&mut self) {
        self.walk.stack.share();
        self.walk.trees.share();
    }

    fn input(&self) -> &Rc<Input> {
        &self.input
    }

    fn progress(&self) -> &Progress {
        &self.walk.progress
    }

    fn stack(&self) -> &Stack<Symbol> {
        &self.walk.stack
    }

    fn expectation(&self) -> Expectation {
        let fault = self.walk.plan.faults[..self.walk.faults_reached].last();
        Expectation {
            terminals: fault.map_or_else(
                || self.input.grammar().empty_set(),
                |fault| fault.expected.clone(),
            ),
            pending: Vec::new(),
            depth_of_last: 0,
        }
    }

    fn is_ambiguous(&self) -> bool {
        self.shared
            .borrow()
            .plans
            .get(&0)
            .is_some_and(|plan| plan.is_ambiguous)
    }

    fn rivals(&self, last: Step) -> Option<Vec<Rival>> {
        let taken = last.action.production().filter(|_| last.conflict)?;
        Some(
            self.shared
                .borrow_mut()
                .rivals(&self.input, &self.walk, taken, last.token),
        )
    }

    fn keep_tally(&mut self) {
        self.tally = Some(Tally::new(self.input.grammar()));
    }

    fn meetings(&self) -> Vec<Meeting> {
        self.tally.as_ref().map_or_else(Vec::new, Tally::meetings)
    }
}

#[cfg(test)]
mod tests;
