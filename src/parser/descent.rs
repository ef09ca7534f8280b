//! Recursive descent. It makes the table parser's choices, so it follows that parser's steps and
//! keeps the call stack that they amount to. Real calls would overflow on a deep input.

use std::rc::Rc;

use super::input::Input;
use super::machine::{Call, Edit, Expectation, Machine};
use super::predictive::Predictive;
use super::stack::Stack;
use super::step::{Action, Progress, Step};
use crate::grammar::Symbol;

#[derive(Clone)]
struct Descent {
    table: Predictive,
    calls: Stack<Call>,
}

pub(super) fn start(input: Rc<Input>) -> Box<dyn Machine> {
    Box::new(Descent {
        table: Predictive::new(input),
        calls: Stack::new(),
    })
}

impl Machine for Descent {
    fn run(&mut self, _goal: u64) -> Step {
        let step = self.table.run(0);
        let grammar = self.table.input().grammar();
        // A procedure that has finished stays until now, so that its last statement could be shown.
        while self
            .calls
            .top()
            .is_some_and(|call| call.begun as usize == grammar[call.production].body.len())
        {
            self.calls.pop();
        }
        if matches!(
            step.action,
            Action::Predict(_) | Action::Match | Action::Pop
        ) && let Some(caller) = self.calls.pop()
        {
            self.calls.push(Call {
                begun: caller.begun + 1,
                ..caller
            });
        }
        match step.action {
            Action::Predict(production) => self.calls.push(Call {
                production,
                begun: 0,
            }),
            Action::Restart | Action::Accept => self.calls.clear(),
            _ => {}
        }
        step
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn share(&mut self) {
        self.table.share();
        self.calls.share();
    }

    fn input(&self) -> &Rc<Input> {
        self.table.input()
    }

    fn progress(&self) -> &Progress {
        self.table.progress()
    }

    fn stack(&self) -> &Stack<Symbol> {
        self.table.stack()
    }

    fn expectation(&self) -> Expectation {
        self.table.expectation()
    }

    fn last_edit(&self) -> Option<Edit> {
        self.table.last_edit()
    }

    fn calls(&self) -> Option<&Stack<Call>> {
        Some(&self.calls)
    }
}
