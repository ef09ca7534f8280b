//! Whether a grammar needs an input's line ends as they were saved.
//!
//! Most do not: every line end reaches them as `\n`, so that a file from Windows reads like any other.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::patterns::expression;
use crate::grammar::Grammar;
use crate::source::LineEnds;

pub(crate) fn line_ends_for(grammar: &Grammar) -> LineEnds {
    let is_named = grammar.terminals().any(|terminal| {
        grammar[terminal].matchers.is_empty() && grammar[terminal].text.contains('\r')
    });
    let mut token_rules = grammar
        .declarations
        .token_rules
        .iter()
        .filter(|rule| rule.terminal.is_some());
    if is_named
        || token_rules.any(|rule| expression(grammar, rule).is_ok_and(|found| needs_return(&found)))
    {
        LineEnds::AsSaved
    } else {
        LineEnds::LineFeeds
    }
}

/// `\r\n` needs a carriage return, while `\r?\n` and `\r\n|\n` do as well without.
/// The pattern parser bounds the nesting, so it is safe to recurse.
fn needs_return(expression: &Hir) -> bool {
    match expression.kind() {
        HirKind::Literal(bytes) => bytes.0.contains(&b'\r'),
        // Such as `[\t\r]`, and not `.` or `[^\n]`, which also hold the character after `\r`.
        HirKind::Class(_) => {
            mentions(expression, '\r')
                && !mentions(expression, '\n')
                && !mentions(expression, '\x0e')
        }
        HirKind::Repetition(repetition) => repetition.min > 0 && needs_return(&repetition.sub),
        HirKind::Alternation(branches) => {
            let does_without = |branch: &Hir| !needs_return(branch) && mentions(branch, '\n');
            branches.iter().any(needs_return) && !branches.iter().any(does_without)
        }
        kind => kind.subs().iter().any(needs_return),
    }
}

fn mentions(expression: &Hir, character: char) -> bool {
    match expression.kind() {
        HirKind::Literal(bytes) => bytes.0.contains(&(character as u8)),
        HirKind::Class(Class::Unicode(class)) => class
            .iter()
            .any(|range| (range.start()..=range.end()).contains(&character)),
        kind => kind.subs().iter().any(|part| mentions(part, character)),
    }
}
