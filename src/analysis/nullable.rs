//! A nonterminal is *nullable* if it can derive the empty string, ε.
//!
//! ```text
//! S → A B      round 2: A and B are nullable by now, so S is
//! A → ε        round 1: the body is empty, so A is nullable
//! B → A A | b  round 1: A is nullable, so B is
//! ```
//!
//! Round 3 changes nothing, which ends the loop.

use super::rounds::Rounds;
use super::sets::Sets;

pub(super) fn solve(sets: &mut Sets, mut rounds: Rounds<'_, '_>) {
    while let Some(production) = rounds.next_production() {
        // A terminal is never nullable, and an empty body passes at once.
        if production
            .body
            .iter()
            .all(|&symbol| sets.is_nullable(symbol))
        {
            rounds.mark(&mut sets.nullable, production.head);
        }
    }
}
