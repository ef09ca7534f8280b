//! The call stack of a recursive-descent parser. It makes the table parser's choices, so it follows that parser's steps.

use super::stack::Stack;
use super::step::{Action, Step};
use crate::grammar::{Grammar, ProductionId};

/// A running procedure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    /// The case that it took.
    pub production: ProductionId,
    /// How many symbols of the body it has started on.
    pub begun: u32,
}

#[derive(Clone)]
pub(crate) struct Calls(pub(super) Stack<Call>);

impl Calls {
    /// A procedure that has finished stays until the next step, so that its last statement can be shown.
    pub(super) fn follow(&mut self, grammar: &Grammar, step: Step) {
        while self
            .0
            .top()
            .is_some_and(|call| call.begun as usize == grammar[call.production].body.len())
        {
            self.0.pop();
        }
        if matches!(
            step.action,
            Action::Predict(_) | Action::Match | Action::Pop
        ) && let Some(caller) = self.0.pop()
        {
            self.0.push(Call {
                begun: caller.begun + 1,
                ..caller
            });
        }
        match step.action {
            Action::Predict(production) => self.0.push(Call {
                production,
                begun: 0,
            }),
            Action::Restart | Action::Accept => self.0.clear(),
            _ => {}
        }
    }
}
