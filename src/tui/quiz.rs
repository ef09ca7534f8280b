//! Practice: the next step as a question.

use std::collections::BTreeSet;

use super::session::Session;
use crate::analysis::{SetKind, Visit};
use crate::course::{self, Mistake};
use crate::grammar::{Nonterminal, ProductionId, Terminal};
use crate::parser::Step;
use crate::wording::errors::token_label;
use crate::wording::mention::Mention;
use crate::wording::{trace, why};

#[derive(Debug, Default)]
pub(crate) struct Score {
    pub right: usize,
    /// The index of the stage and the place of each question answered, so that none counts twice.
    pub asked: BTreeSet<(usize, u64)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Quiz {
    /// Which nonterminals become nullable from the first visit up to the second.
    Nullable(Visit, Visit),
    /// What joins a set at one visit, or in the last iteration if there is none.
    Set(SetKind, Nonterminal, Option<Visit>),
    Cell(Nonterminal, Terminal),
    Action(Step),
}

impl Quiz {
    /// A cell that this step of the Table stage fills; the synch step if there is no production.
    pub(crate) fn about_table(session: &Session, production: Option<ProductionId>) -> Option<Self> {
        let analysis = session.analysis();
        let grammar = session.grammar();
        let Some(production) = production else {
            let mut cells = grammar.nonterminals().flat_map(|head| {
                analysis.sets.follow[head]
                    .iter()
                    .map(move |terminal| (head, terminal))
            });
            return cells
                .find(|&(head, terminal)| analysis.is_synch(head, terminal))
                .map(|(head, terminal)| Self::Cell(head, terminal));
        };
        // Any cell of the row that is still to be filled, or the answer would always be the next production.
        let head = grammar[production].head;
        // Any mixing will do, as long as it is the same each time.
        let scattered = production.index() * 7 + 3;
        let open: Vec<_> = grammar
            .terminals()
            .filter(|&terminal| {
                analysis
                    .cell(head, terminal)
                    .last()
                    .is_some_and(|&last| last >= production)
            })
            .collect();
        Some(Self::Cell(head, *open.get(scattered % open.len().max(1))?))
    }

    pub(crate) fn question(self, session: &Session) -> String {
        let grammar = session.grammar();
        match self {
            Self::Nullable(from, _) => format!(
                "In iteration {}, which nonterminals become nullable? Leave it blank for none.",
                from.iteration
            ),
            Self::Set(kind, head, Some(visit)) => {
                format!(
                    "In iteration {}, what joins {}({}) by {}?",
                    visit.iteration,
                    kind.name(),
                    grammar.mention_bare(head),
                    grammar.mention_production(visit.production)
                )
            }
            Self::Set(kind, head, None) => {
                format!(
                    "In iteration {}, what joins {}({})? Leave it blank for nothing.",
                    session.history.log(kind).iterations(),
                    kind.name(),
                    grammar.mention_bare(head)
                )
            }
            Self::Cell(head, terminal) => format!(
                "What goes in {}? Give a production's number or body, or synch.",
                grammar.mention_cell(head, terminal)
            ),
            Self::Action(step) => {
                let token = session.input.as_ref().map_or(String::new(), |source| {
                    token_label(grammar, source, step.token)
                });
                format!(
                    "{} is on top, and `{token}` is next. What does the parser do? Give a production's number or body, or a word such as match, pop or skip.",
                    grammar.mention(step.top)
                )
            }
        }
    }

    /// Why `written` is wrong; `None` if it is right.
    pub(crate) fn objection(self, session: &Session, written: &str) -> Option<String> {
        let analysis = session.analysis();
        let grammar = session.grammar();
        let history = &session.history;
        let mistakes = match self {
            Self::Nullable(from, until) => course::nullable_set(
                analysis,
                |head| !history.was_nullable(head, from) && history.was_nullable(head, until),
                written,
            ),
            Self::Set(kind, head, visit) => {
                let mut new = grammar.empty_set();
                history
                    .log(kind)
                    .of(head)
                    .filter(|change| Some(change.visit) == visit)
                    .for_each(|change| new.apply(change.members));
                course::terminal_set(analysis, kind, head, &new, false, written)
            }
            Self::Cell(head, terminal) => course::cell(analysis, head, terminal, &[written]),
            Self::Action(step) => return action_objection(session, step, written),
        };
        (!mistakes.is_empty()).then(|| {
            mistakes
                .iter()
                .take(3)
                .map(Mistake::to_string)
                .collect::<Vec<_>>()
                .join(" ")
        })
    }
}

fn action_objection(session: &Session, step: Step, written: &str) -> Option<String> {
    let analysis = session.analysis();
    let grammar = session.grammar();
    let (verb, object) = written
        .trim()
        .split_once(' ')
        .unwrap_or((written.trim(), ""));
    let body = if ["predict", "try"]
        .iter()
        .any(|name| verb.eq_ignore_ascii_case(name))
    {
        object
    } else {
        written
    };
    let named = step
        .top
        .nonterminal()
        .and_then(|head| course::productions(grammar, head, body))
        .filter(|named| named.len() == 1)
        .map(|named| named[0]);
    let is_rival = |production: ProductionId| {
        step.conflict
            && step.token.terminal.is_some_and(|found| {
                step.top == grammar[production].head.into()
                    && analysis.columns(production).contains(found)
            })
    };
    let is_right = match step.action.production() {
        Some(taken) => named.is_some_and(|named| named == taken || is_rival(named)),
        None => verb.eq_ignore_ascii_case(step.action.name()),
    };
    let answer = trace::action(grammar, session.input.as_ref()?, step);
    let misplaced = named.zip(step.token.terminal).filter(|&(named, found)| {
        step.top == grammar[named].head.into() && !analysis.columns(named).contains(found)
    });
    (!is_right).then(|| {
        format!(
            "{}The step is: {answer}.",
            misplaced.map_or(String::new(), |(named, found)| format!(
                "{}. ",
                why::entry(analysis, named, found)
            ))
        )
    })
}
