//! From a grammar to one with the same language that is nearer to LL(1).
//!
//! Read [`fix`] first: it lists the rewrites in order. `factor` and `left_recursion` are the textbook's two.
//! Each edits the `rules`, and `steps` records the grammar that it leads to.

mod automaton;
mod factor;
mod hidden;
mod left_recursion;
mod operators;
mod rules;
mod steps;

use std::sync::Arc;

pub(crate) use steps::{Fix, Rewrite};

use crate::analysis::Analysis;
use crate::monitor::{Budget, Monitor};

/// The size of all the grammars analysed on the way, after which only necessary steps are taken.
const WORK: usize = 4_000_000;

/// `None` if the grammar derives no sentence.
pub(crate) fn fix(original: &Arc<Analysis>, monitor: &Monitor) -> Option<Fix> {
    let grammar = &original.grammar;
    let mut fix = Fix::new(original);
    let pruned = grammar.pruned()?;
    if pruned.productions().len() < grammar.productions().len() {
        fix.record("Remove useless rules".to_owned(), pruned);
    }
    fix.apply_to_each(
        "Layer the operators of {} by precedence",
        operators::candidates,
        operators::layer,
    );
    fix.apply_to_each(
        "Make the EBNF rule {} deterministic",
        automaton::candidates,
        automaton::determinize,
    );
    while fix.result().health.has_left_recursion()
        && !monitor.is_stopped()
        && left_recursion::step(&mut fix)
    {}
    fix.apply_to_each("Left-factor {}", steps::conflicted, factor::factor);
    hidden::resolve(&mut fix, &mut Budget::new(WORK, monitor));
    Some(fix)
}

#[cfg(test)]
mod tests;
