//! Warnings about terminals that were probably meant as notation.

use super::arrows;
use super::atoms::ScannedRule;
use crate::notation::draft::{Draft, Marking, Word};
use crate::source::Diagnostic;

/// A second arrow is a terminal, but more often two rules have run together.
pub(crate) fn stray_arrows(rules: &[ScannedRule], draft: &mut Draft) {
    let is_arrow = |word: &&Word| {
        word.is_mark()
            && arrows::arrow(&word.text)
                .is_some_and(|arrow| !arrow.is_weak() && arrow.text == word.text)
    };
    for rule in rules {
        let same = rule.words.iter().filter(is_arrow).find(|word| {
            word.span.end - word.span.start == rule.arrow.end - rule.arrow.start
                && word.text != "=>"
        });
        draft.diagnostics.extend(same.map(|word| {
            Diagnostic::warning(
                "guess-terminal",
                format!("this second `{}` is read as a terminal", word.text),
            )
            .at(word.span)
            .help("put each rule on a line of its own; quote it if it is a terminal")
        }));
    }
}

/// `0 | ... | 9` and `[a-z]` are not written out. This looks at the pieces before they are joined.
pub(crate) fn ranges(rules: &[ScannedRule], draft: &mut Draft) {
    let is_ellipsis = |words: &&[Word]| match words {
        [only] => only.is("…"),
        _ => words.len() > 1 && words.iter().all(|word| word.is(".")),
    };
    let is_range = |word: &Word| {
        word.marking == Marking::Bare
            && ["a-z", "A-Z", "0-9", "1-9", "a-f"]
                .iter()
                .any(|range| word.text.contains(range))
    };
    for rule in rules.iter().filter(|rule| {
        rule.words
            .iter()
            .any(|word| word.is("[") || word.is(".") || word.is("…"))
    }) {
        let ellipsis = rule
            .alternatives()
            .skip(1)
            .find(is_ellipsis)
            .map(|dots| dots[0].span.to(dots[dots.len() - 1].span));
        let class = rule
            .words
            .windows(2)
            .find(|pair| pair[0].is("[") && pair[0].touches(&pair[1]) && is_range(&pair[1]));
        draft
            .diagnostics
            .extend(ellipsis.or(class.map(|pair| pair[1].span)).map(|span| {
                Diagnostic::warning(
                "guess-terminal",
                "this is read as one terminal, not as a range of characters",
            )
            .at(span)
            .help(format!(
                "write the range out, or replace the rule with a pattern: %token {} /[a-z0-9]+/",
                rule.head.text
            ))
            }));
    }
}
