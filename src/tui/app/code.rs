//! The grammar as the lines of a recursive-descent parser, and which of them is running.

use super::App;
use crate::grammar::{Nonterminal, ProductionId, Symbol};
use crate::parser::Action;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CodeLine {
    Opening(Nonterminal),
    Case(ProductionId),
    Default(Nonterminal),
}

impl App {
    /// The index of each procedure's first line, and then the number of lines.
    pub(crate) fn procedure_starts(&self) -> &[usize] {
        self.session.procedure_starts.get_or_init(|| {
            let grammar = self.session.grammar();
            let ends = grammar.nonterminals().scan(0, |end, head| {
                *end += grammar[head].productions.len() + 2;
                Some(*end)
            });
            std::iter::once(0).chain(ends).collect()
        })
    }

    pub(crate) fn code_line(&self, index: usize) -> CodeLine {
        let head = Nonterminal::new(
            self.procedure_starts()
                .partition_point(|&start| start <= index)
                - 1,
        );
        match (index - self.procedure_starts()[head.index()]).checked_sub(1) {
            None => CodeLine::Opening(head),
            Some(case) => self.session.grammar()[head]
                .productions
                .get(case)
                .map_or(CodeLine::Default(head), |&production| {
                    CodeLine::Case(production)
                }),
        }
    }

    pub(crate) fn index_of(&self, line: CodeLine) -> usize {
        let grammar = self.session.grammar();
        let starts = self.procedure_starts();
        match line {
            CodeLine::Opening(head) => starts[head.index()],
            CodeLine::Case(id) => {
                starts[grammar[id].head.index()]
                    + 1
                    + grammar[grammar[id].head]
                        .productions
                        .partition_point(|&other| other < id)
            }
            CodeLine::Default(head) => starts[head.index() + 1] - 1,
        }
    }

    /// The line of this step, and the statement in it if the step is not the choice of a case.
    pub(crate) fn running_line(&self) -> Option<(CodeLine, Option<usize>)> {
        let Some(moment) = self.moment() else {
            return Some((CodeLine::Opening(self.session.grammar().start), None));
        };
        Some(match (moment.step.action, moment.step.top) {
            (Action::Predict(production), _) => (CodeLine::Case(production), None),
            (_, Symbol::Nonterminal(head)) => (CodeLine::Default(head), None),
            (action, Symbol::Terminal(_)) => {
                let call = moment.calls.first()?;
                (
                    CodeLine::Case(call.production),
                    (call.begun as usize)
                        .checked_sub(usize::from(matches!(action, Action::Match | Action::Pop))),
                )
            }
        })
    }
}
