//! The table-driven method.
//!
//! Read `parser` and then `panic_mode`: they are the textbook's, a page each. `parse_stack` and
//! `loop_guard` keep the errors exact and the parse finite. `shortcuts` and `stream` make it fast.

mod feed;
mod loop_guard;
mod panic_mode;
mod parse_stack;
mod parser;
mod repair;
mod shortcuts;
mod state;
pub(crate) mod stream;

use std::cell::RefCell;
use std::rc::Rc;

use repair::Plan;
use state::State;

use super::input::Input;
use super::machine::{Edit, Expectation, Machine};
use super::settings::Recovery;
use super::stack::Stack;
use super::step::{Progress, Step};
use crate::grammar::{Nonterminal, Symbol, Terminal};

#[derive(Clone)]
pub(super) struct Predictive {
    state: State,
    /// With repair: the edits, which all the states of one parse share.
    plan: Option<Rc<RefCell<Plan>>>,
    edits_made: usize,
}

pub(super) fn start(input: Rc<Input>) -> Box<dyn Machine> {
    Box::new(Predictive::new(input))
}

impl Predictive {
    pub(super) fn new(input: Rc<Input>) -> Self {
        let state = State::new(input);
        let repairs = state.input.settings.recovery == Recovery::Repair;
        Self {
            plan: repairs.then(|| Rc::new(RefCell::new(Plan::new(&state)))),
            state,
            edits_made: 0,
        }
    }
}

impl Machine for Predictive {
    fn run(&mut self, goal: u64) -> Step {
        let Some(plan) = &self.plan else {
            return self.state.parse(goal);
        };
        // Any token may have an edit, so repair goes a step at a time.
        let Some(edit) = plan.borrow_mut().step_for(self.edits_made, &self.state) else {
            return self.state.parse(0);
        };
        self.edits_made += 1;
        self.state.perform(edit);
        edit
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn share(&mut self) {
        self.state.stack.share();
    }

    fn input(&self) -> &Rc<Input> {
        &self.state.input
    }

    fn progress(&self) -> &Progress {
        &self.state.progress
    }

    fn stack(&self) -> &Stack<Symbol> {
        self.state.stack.symbols()
    }

    fn expectation(&self) -> Expectation {
        self.state.stack.expectation(&self.state.input.analysis)
    }

    fn conflicts_leapt(&self) -> Vec<(Nonterminal, Terminal)> {
        self.state
            .shortcuts
            .borrow()
            .conflicts_used
            .iter()
            .copied()
            .collect()
    }

    fn last_edit(&self) -> Option<Edit> {
        self.plan
            .as_ref()?
            .borrow()
            .edits
            .get(self.edits_made.checked_sub(1)?)
            .copied()
    }
}
