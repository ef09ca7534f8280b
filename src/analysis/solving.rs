//! Solves the three sets in the order in which they depend on each other.

use super::rounds::{Observer, Rounds, SetKind};
use super::sets::Sets;
use super::{first, follow, nullable};
use crate::grammar::Grammar;

pub(super) fn solve(grammar: &Grammar, mut observer: Observer<'_>) -> Sets {
    let mut sets = Sets {
        nullable: grammar.per_nonterminal(false),
        first: grammar.per_nonterminal(grammar.empty_set()),
        follow: grammar.per_nonterminal(grammar.empty_set()),
    };
    let uses = grammar.uses();
    nullable::solve(
        &mut sets,
        Rounds::new(grammar, &uses, SetKind::Nullable, &mut observer),
    );
    first::solve(
        grammar,
        &mut sets,
        Rounds::new(grammar, &uses, SetKind::First, &mut observer),
    );
    follow::solve(
        grammar,
        &mut sets,
        Rounds::new(grammar, &uses, SetKind::Follow, &mut observer),
    );
    sets
}
