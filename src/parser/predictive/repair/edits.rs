//! How likely an edit is to undo a person's mistake.

use crate::grammar::{Grammar, Terminal};
use crate::lexer::Token;
use crate::parser::step::Action;

/// People misspell keywords and forget separators most, and they forget more than they add.
pub(super) type Cost = u32;
pub(super) const MISSPELT: Cost = 0;
const MISSING_SEPARATOR: Cost = 1;
const MISSING: Cost = 2;
const EXTRA: Cost = 3;
const WRONG: Cost = 6;
/// Added for a keyword, and twice for a name or a number: mistakes are mostly in punctuation.
const WORD: Cost = 1;
/// Added for an edit before the error: where the parser got stuck is the likeliest place.
pub(super) const EARLIER: Cost = 2;

fn is_typo(written: &str, meant: &str) -> bool {
    /// A longer keyword may be wrong in two letters.
    const SHORT: usize = 5;
    let allowed = if meant.len() > SHORT { 2 } else { 1 };
    let is_word = meant.len() > 1
        && written.len() > 1
        && meant.starts_with(char::is_alphabetic)
        && written.len().abs_diff(meant.len()) <= allowed;
    is_word
        && (written.eq_ignore_ascii_case(meant) || strsim::osa_distance(written, meant) <= allowed)
}

/// The cost of `action` at `token`, whose text is `written`.
pub(super) fn cost(grammar: &Grammar, action: Action, token: Token, written: &str) -> Cost {
    let surcharge = |terminal: Terminal| match grammar[terminal].spelling() {
        None => 2 * WORD,
        Some(text) if text.contains(char::is_alphanumeric) => WORD,
        Some(_) => 0,
    };
    match action {
        Action::Insert(missing)
            if matches!(
                grammar[missing].spelling(),
                Some("," | ";" | ")" | "]" | "}")
            ) =>
        {
            MISSING_SEPARATOR
        }
        Action::Insert(missing) => MISSING + surcharge(missing),
        Action::Replace(meant)
            if grammar[meant]
                .spelling()
                .is_some_and(|meant| is_typo(written, meant)) =>
        {
            MISSPELT
        }
        Action::Replace(meant) => WRONG + surcharge(meant),
        _ => EXTRA + token.terminal.map_or(0, surcharge),
    }
}
