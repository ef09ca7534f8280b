//! The grammar as the lines of a recursive-descent parser, and which of them is running.

use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::parser::Action;
use crate::tui::model::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CodeLine {
    Opening(Nonterminal),
    Case(ProductionId),
    Default(Nonterminal),
}

/// The index of each procedure's first line, and then the number of lines.
#[derive(Default)]
pub(super) struct Procedures(Vec<usize>);

impl Procedures {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut starts = vec![0];
        for head in grammar.nonterminals() {
            // The cases lie between an opening and a default.
            starts.push(starts[head] + grammar[head].productions.len() + 2);
        }
        Self(starts)
    }

    pub(super) fn line_count(&self) -> usize {
        self.0.last().copied().unwrap_or(0)
    }

    pub(super) fn line(&self, grammar: &Grammar, index: usize) -> CodeLine {
        let head = Nonterminal::new(self.0.partition_point(|&start| start <= index) - 1);
        match (index - self.0[head]).checked_sub(1) {
            None => CodeLine::Opening(head),
            Some(case) => grammar[head]
                .productions
                .get(case)
                .map_or(CodeLine::Default(head), |&production| {
                    CodeLine::Case(production)
                }),
        }
    }

    pub(super) fn index_of(&self, grammar: &Grammar, line: CodeLine) -> usize {
        match line {
            CodeLine::Opening(head) => self.0[head],
            CodeLine::Case(id) => {
                self.0[grammar[id].head]
                    + 1
                    + grammar[grammar[id].head]
                        .productions
                        .partition_point(|&other| other < id)
            }
            CodeLine::Default(head) => self.0[head.index() + 1] - 1,
        }
    }
}

/// The line of this step, and the statement in it if the step is not the choice of a case.
pub(super) fn running_line(model: &Model) -> Option<(CodeLine, Option<usize>)> {
    let Some(moment) = model.moment() else {
        return Some((CodeLine::Opening(model.session.grammar().start), None));
    };
    Some(match (moment.step.action, moment.step.top) {
        (Action::Predict(production), _) => (CodeLine::Case(production), None),
        (_, Symbol::Nonterminal(head)) => (CodeLine::Default(head), None),
        (action, Symbol::Terminal(_)) => {
            let call = moment.calls.first()?;
            let has_moved_on = matches!(action, Action::Match | Action::Pop);
            (
                CodeLine::Case(call.production),
                (call.begun as usize).checked_sub(usize::from(has_moved_on)),
            )
        }
    })
}
