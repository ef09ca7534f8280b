//! The rules as they were written, beside the text that they came from.

use rustc_hash::FxHashSet;

use super::LONGEST_SHOWN;
use crate::notation::draft::{Alternative, Draft, Item, Marking, Word};
use crate::notation::words;
use crate::source::{Diagnostic, Span, text};

pub(super) struct Written<'a> {
    pub draft: &'a Draft,
    pub text: &'a str,
    pub heads: FxHashSet<&'a str>,
    /// Every row of symbols, those within groups too.
    pub rows: Vec<&'a [Item]>,
}

fn collect_rows<'a>(alternatives: &'a [Alternative], rows: &mut Vec<&'a [Item]>) {
    for alternative in alternatives {
        rows.push(&alternative.items);
        for item in &alternative.items {
            if let Item::Group(group) = item {
                collect_rows(&group.alternatives, rows);
            }
        }
    }
}

pub(super) fn word(item: &Item) -> Option<&Word> {
    match item {
        Item::Word(word) => Some(word),
        Item::Group(_) => None,
    }
}

impl<'a> Written<'a> {
    pub(super) fn new(draft: &'a Draft, text: &'a str) -> Self {
        let mut rows = Vec::new();
        for rule in &draft.rules {
            collect_rows(&rule.alternatives, &mut rows);
        }
        let heads = draft
            .rules
            .iter()
            .map(|rule| rule.head.text.as_str())
            .collect();
        Self {
            draft,
            text,
            heads,
            rows,
        }
    }

    /// A warning that opens with the text at `span`.
    pub(super) fn doubt(&self, span: Span, says: &str, help: &str) -> Option<Diagnostic> {
        let words: Vec<_> = self
            .text
            .get(span.start..span.end)?
            .split_whitespace()
            .collect();
        let on_one_line = words.join(" ");
        let written = text::clip(&on_one_line, LONGEST_SHOWN);
        let warning = Diagnostic::warning("guess-terminal", format!("`{written}` {says}"));
        Some(warning.at(span).help(help))
    }

    pub(super) fn words(&self) -> impl Iterator<Item = &'a Word> {
        self.rows.iter().copied().flatten().filter_map(word)
    }

    /// The alternatives of the rules themselves.
    pub(super) fn alternatives(&self) -> impl Iterator<Item = &'a Alternative> {
        self.draft.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    /// Whether `word` is a terminal with a name, and without quotes.
    pub(super) fn is_bare_name(&self, word: &Word) -> bool {
        word.marking == Marking::Bare
            && word.text.starts_with(words::is_letter)
            && !self.heads.contains(word.text.as_str())
    }
}
