//! LL(k), as against strong LL(k).
//!
//! A strong parser chooses by FOLLOWₖ(A), which has what follows A anywhere. An LL(k) parser knows
//! its stack, and so what follows this one A: its *context*. From k = 2 on, that decides more.

use std::collections::BTreeSet;

use crate::analysis::{Analysis, Lookaheads, Strings};
use crate::grammar::{Nonterminal, Terminal};

/// Strings made for one k.
const MOST_STRINGS: usize = 500_000;

/// The cells that `k` tokens leave undecided in some context. `None` if the bound was passed.
pub(super) fn undecided(
    analysis: &Analysis,
    k: usize,
) -> Option<BTreeSet<(Nonterminal, Terminal)>> {
    let grammar = &analysis.grammar;
    let mut sets = Lookaheads::new(analysis, k, MOST_STRINGS)?;
    let mut undecided = BTreeSet::new();
    let mut todo = vec![(grammar.start, Lookaheads::end())];
    let mut seen: BTreeSet<_> = todo.iter().cloned().collect();
    while let Some((head, context)) = todo.pop() {
        let mut taken = Strings::new();
        for &id in &grammar[head].productions {
            let body = &grammar[id].body;
            for string in sets.before(body, &context)? {
                let first = string[0];
                if !taken.insert(string) {
                    undecided.insert((head, first));
                }
            }
            for (at, symbol) in body.iter().enumerate() {
                if let Some(inner) = symbol.nonterminal() {
                    let next = (inner, sets.before(&body[at + 1..], &context)?);
                    if seen.insert(next.clone()) {
                        todo.push(next);
                    }
                }
            }
        }
    }
    Some(undecided)
}
