//! From `E → E + E | E * E | …` and `%left` lines to one rule for each level of precedence.
//!
//! Either grammar derives operands joined by any of the operators, so the language is the same.
//! Prefix and postfix operators bind tightest: to put one lower would rule out inputs like `a * - b`.

use std::collections::BTreeMap;

use super::rules::Rules;
use crate::analysis::Analysis;
use crate::grammar::{
    Associativity, Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal,
};

/// The operators of one precedence, each with the production that it comes from.
struct Level {
    associativity: Associativity,
    operators: Vec<(Terminal, Production)>,
}

/// The operators of `A → A op A`, if all have a precedence. `op` may be a rule that only lists them.
fn declared_operators(grammar: &Grammar, production: &Production) -> Option<Vec<Terminal>> {
    let [left, operator, right] = production.body[..] else {
        return None;
    };
    let listed = |&id: &ProductionId| {
        if let [only] = grammar[id].body[..] {
            only.terminal()
        } else {
            None
        }
    };
    let operators: Vec<_> = match operator {
        _ if left != production.head.into() || right != left => return None,
        Symbol::Terminal(terminal) => vec![terminal],
        Symbol::Nonterminal(list) => grammar[list]
            .productions
            .iter()
            .map(listed)
            .collect::<Option<_>>()?,
    };
    operators
        .iter()
        .all(|&operator| grammar.precedence(operator).is_some())
        .then_some(operators)
}

pub(crate) fn candidates(analysis: &Analysis) -> Vec<Nonterminal> {
    let grammar = &analysis.grammar;
    grammar
        .nonterminals()
        .filter(|&head| {
            grammar[head]
                .productions
                .iter()
                .any(|&id| declared_operators(grammar, &grammar[id]).is_some())
        })
        .collect()
}

pub(crate) fn layer(rules: &mut Rules<'_>, head: Nonterminal) -> bool {
    let grammar = &rules.before.grammar;
    let itself = Symbol::from(head);
    let mut levels: BTreeMap<usize, Level> = BTreeMap::new();
    let mut unranked = Vec::new();
    let mut prefix = Vec::new();
    let mut postfix = Vec::new();
    let mut operands = Vec::new();
    for production in rules.of(head).iter().cloned() {
        match (
            declared_operators(grammar, &production),
            production.starts_with(head),
            production.body.last() == Some(&itself),
        ) {
            (Some(operators), ..) => {
                for (operator, (level, associativity)) in operators
                    .into_iter()
                    .filter_map(|operator| Some((operator, grammar.precedence(operator)?)))
                {
                    levels
                        .entry(level)
                        .or_insert(Level {
                            associativity,
                            operators: Vec::new(),
                        })
                        .operators
                        .push((operator, production.clone()));
                }
            }
            (None, true, true) => unranked.push(production),
            (None, false, true) => prefix.push(production),
            (None, true, false) => postfix.push(production),
            (None, false, false) => operands.push(production),
        }
    }
    let mut layer = head;
    for Level {
        associativity,
        operators,
    } in levels.into_values()
    {
        let tighter = rules.add(head, "");
        let leans_left = associativity == Associativity::Left;
        let left = if leans_left { layer } else { tighter };
        let right = if leans_left { tighter } else { layer };
        let joined = operators.iter().map(|(operator, production)| {
            production.with_body(vec![left.into(), (*operator).into(), right.into()])
        });
        rules.set(
            layer,
            std::mem::take(&mut unranked)
                .into_iter()
                .chain(joined)
                .chain([rules.production(layer, vec![tighter.into()])]),
        );
        layer = tighter;
    }
    let prefixed = |layer: Nonterminal| {
        prefix.iter().map(move |production| {
            production.with_body(
                [
                    &production.body[..production.body.len() - 1],
                    &[layer.into()],
                ]
                .concat(),
            )
        })
    };
    let mut last: Vec<_> = prefixed(layer).collect();
    if !prefix.is_empty() && !postfix.is_empty() {
        let tighter = rules.add(head, "");
        rules.set(
            layer,
            last.drain(..)
                .chain([rules.production(layer, vec![tighter.into()])]),
        );
        layer = tighter;
    }
    last.extend(
        postfix.iter().map(|production| {
            production.with_body([&[layer.into()], &production.body[1..]].concat())
        }),
    );
    rules.set(layer, last.into_iter().chain(operands));
    true
}
