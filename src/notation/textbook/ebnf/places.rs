//! Every pair of brackets in a file, with what stands in and around it.

use super::pairs::{Pair, pairs_among};
use crate::notation::draft::{Marking, Word};
use crate::notation::textbook::pieces::scanned::ScannedRule;
use crate::source::Span;

/// A pair of brackets in its rule.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    /// Among the file's rules.
    pub rule: usize,
    pub head: &'a Word,
    pub words: &'a [Word],
    pub pair: Pair,
}

impl<'a> Place<'a> {
    pub(super) fn opener(self) -> &'a Word {
        &self.words[self.pair.open]
    }

    pub(super) fn before(self) -> Option<&'a Word> {
        self.pair.before(self.words)
    }

    pub(super) fn after(self) -> Option<&'a Word> {
        self.pair.after(self.words)
    }

    pub(super) fn inside(self) -> &'a [Word] {
        self.pair.inside(self.words)
    }

    pub(super) fn span(self) -> Span {
        self.pair.span(self.words)
    }

    /// Whether its opener touches what it holds.
    pub(super) fn hugs(self) -> bool {
        self.opener().touches(&self.words[self.pair.open + 1])
    }

    /// The `?`, `*` or `+` after it.
    pub(super) fn postfix(self) -> Option<&'a str> {
        ["?", "*", "+"]
            .into_iter()
            .find(|mark| self.after().is_some_and(|next| next.is_operator(mark)))
    }

    /// Whether it is a whole alternative.
    pub(super) fn is_alternative(self) -> bool {
        [self.before(), self.after()]
            .iter()
            .flatten()
            .all(|word| word.is_bar())
    }

    pub(super) fn has_only_names(self) -> bool {
        self.inside()
            .iter()
            .all(|word| word.is_name() || word.marking == Marking::Angled)
    }

    /// As operators, these parentheses would do nothing.
    pub(super) fn is_idle(self) -> bool {
        self.opener().text == "(" && !self.pair.has_choice && self.postfix().is_none()
    }
}

pub(super) fn places(rules: &[ScannedRule]) -> impl Iterator<Item = Place<'_>> {
    rules
        .iter()
        .enumerate()
        .flat_map(|(rule, ScannedRule { head, words, .. })| {
            pairs_among(words, &[Marking::Bare, Marking::Operator])
                .into_iter()
                .map(move |pair| Place {
                    rule,
                    head,
                    words,
                    pair,
                })
        })
}
