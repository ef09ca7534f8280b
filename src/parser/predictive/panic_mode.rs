//! Panic mode: at an error, give up on tokens or on symbols until the two fit again.
//!
//! A nonterminal's *synchronising* tokens are those in its FOLLOW set. If one comes next, the
//! nonterminal is probably missing from the input, so it is popped. Any other token is skipped.
//! A terminal on top of the stack is popped, as if it had been in the input.
//!
//! With `grammars/expr.g`, on `) id * + id`:
//!
//! ```text
//! Stack        Input           Action
//! E $          ) id * + id $   skip: `)` follows E, but popping E would leave nothing to parse
//! E $          id * + id $     … predict and match as usual, up to
//! F T' E' $    + id $          pop: M[F, +] is empty, and `+` follows F
//! T' E' $      + id $          … and on to the end
//! ```

use super::state::State;
use crate::grammar::{Symbol, Terminal};
use crate::parser::step::Action;

/// What to do when the top of the stack and the lookahead do not fit.
pub(super) fn recover(state: &State) -> Action {
    let analysis = &state.input.analysis;
    // Text that is no terminal fits nowhere.
    let Some(lookahead) = state.progress.lookahead.terminal else {
        return Action::Skip;
    };
    let could_start = analysis.sets.first[analysis.grammar.start].contains(lookahead);
    match state.stack.top() {
        // The stack is used up and the input is not: read the rest as another sentence if it can be one.
        Symbol::END if could_start && !state.guard.has_restarted => Action::Restart,
        Symbol::END => Action::Skip,
        // A terminal is missing: go on as if it had been there.
        Symbol::Terminal(_) => Action::Pop,
        // The end of the input cannot be skipped.
        Symbol::Nonterminal(_) if lookahead == Terminal::END => Action::Pop,
        // The nonterminal is missing, unless it is all that is left to parse.
        Symbol::Nonterminal(head)
            if analysis.is_synch(head, lookahead) && !state.stack.has_one_symbol() =>
        {
            Action::Pop
        }
        Symbol::Nonterminal(_) => Action::Skip,
    }
}
