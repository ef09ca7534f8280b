//! The equations of which nullable, FIRST and FOLLOW are the least solutions.

use super::tables::braces;
use crate::analysis::{Analysis, SetKind};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::source::text;

/// An equation is cut after this many terms, or this many productions looked at.
const MOST_TERMS: usize = 16;
const MOST_PRODUCTIONS: usize = 64;

/// The two sides of the equation for `head`, which the productions `uses` mention.
pub(crate) fn equation(
    analysis: &Analysis,
    uses: &[ProductionId],
    kind: SetKind,
    head: Nonterminal,
) -> (String, String) {
    let Analysis { grammar, sets, .. } = analysis;
    let name = if kind == SetKind::Nullable {
        "nullable"
    } else {
        kind.name()
    };
    let term = |of: Nonterminal| format!("{name}({})", grammar.label(of));
    let relevant = if kind == SetKind::Follow {
        uses
    } else {
        &grammar[head].productions
    };
    let productions = relevant
        .iter()
        .take(MOST_PRODUCTIONS)
        .map(|&production| &grammar[production]);
    let mut known = grammar.empty_set();
    let mut terms = Vec::new();
    let mut add = |new: String| {
        if terms.len() <= MOST_TERMS && !terms.contains(&new) {
            terms.push(new);
        }
    };
    for production in productions {
        let body = &production.body;
        match kind {
            SetKind::Nullable if body.is_empty() => add("true".to_owned()),
            SetKind::Nullable if production.nonterminals().count() < body.len() => {}
            SetKind::Nullable => add(production
                .nonterminals()
                .take(MOST_TERMS)
                .map(term)
                .collect::<Vec<_>>()
                .join(" and ")),
            SetKind::First => sets
                .left_edge(body)
                .iter()
                .for_each(|&symbol| match symbol {
                    Symbol::Terminal(terminal) => known.insert(terminal),
                    Symbol::Nonterminal(inner) => add(term(inner)),
                }),
            SetKind::Follow => {
                for at in (0..body.len())
                    .filter(|&at| body[at] == head.into())
                    .take(MOST_PRODUCTIONS)
                {
                    sets.add_first(body[at + 1..].iter().copied(), &mut known);
                    if sets.all_nullable(&body[at + 1..]) && production.head != head {
                        add(term(production.head));
                    }
                }
            }
        }
    }
    if kind == SetKind::Follow && head == grammar.start {
        known.insert(Terminal::END);
    }
    if relevant.len() > MOST_PRODUCTIONS || terms.len() > MOST_TERMS {
        terms.push("…".to_owned());
    }
    if !known.is_empty() {
        terms.insert(
            0,
            braces([text::fit(known.iter().map(|terminal| grammar.label(terminal)), 120).as_str()]),
        );
    }
    let right = match (kind, terms.is_empty()) {
        (SetKind::Nullable, true) => "false".to_owned(),
        (SetKind::Nullable, false) => terms.join(" or "),
        (_, true) => braces([]),
        (_, false) => terms.join(" ∪ "),
    };
    (term(head), right)
}
