//! A rule as a row of pieces, and what every stage asks about a piece.

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use crate::notation::draft::{Marking, Word};
use crate::notation::textbook::layout::raw::RawRule;
use crate::notation::textbook::prose::names;
use crate::notation::words;
use crate::source::Span;

/// In bytes. A longer word is no sign that symbols are run together.
const LONGEST_COMPACT_WORD: usize = 4;

pub(in crate::notation) struct Heads<'a> {
    names: FxHashSet<&'a str>,
    pub has_angled: bool,
    /// Most are written like `< name >`.
    pub are_padded: bool,
    /// Every head is one letter, with perhaps digits or primes; or most are, and stand only within words.
    pub are_short: bool,
    /// In bytes: the longest head without angle brackets that has a space or a mark in it, as `chain+` does.
    pub longest_odd: usize,
    pub have_backticks: bool,
    pub have_hyphens: bool,
}

fn is_short(head: &Word) -> bool {
    let mut characters = head.text.chars();
    head.marking == Marking::Bare
        && characters.next().is_some_and(char::is_uppercase)
        && characters.all(|next| next.is_numeric() || "'_".contains(next))
}

fn is_odd(head: &Word) -> bool {
    head.marking == Marking::Bare
        && head
            .text
            .contains(|inner| !words::is_letter(inner) && !"-'".contains(inner))
}

/// Whether most heads are short, and several of those are never a word of their own.
fn hide_in_words(text: &str, rules: &[RawRule]) -> bool {
    if rules.is_empty()
        || rules.iter().filter(|rule| is_short(&rule.head)).count() * 3 < rules.len() * 2
    {
        return false;
    }
    let words: FxHashSet<_> = rules
        .iter()
        .flat_map(|rule| names(rule.body().slice(text)))
        .collect();
    let initials: FxHashSet<_> = words
        .iter()
        .filter(|word| word.len() <= LONGEST_COMPACT_WORD)
        .flat_map(|word| word.matches(char::is_uppercase))
        .collect();
    let short = rules[1..]
        .iter()
        .map(|rule| &rule.head)
        .filter(|head| is_short(head))
        .map(|head| head.text.trim_end_matches('\''));
    let hidden: FxHashSet<_> = short
        .filter(|head| {
            !words.contains(head) && initials.contains(&head[..head.ceil_char_boundary(1)])
        })
        .collect();
    hidden.len() > 1
}

impl<'a> Heads<'a> {
    pub(in crate::notation) fn new(text: &str, rules: &'a [RawRule]) -> Self {
        let heads = || rules.iter().map(|rule| &rule.head);
        Self {
            names: heads().map(|head| head.text.as_str()).collect(),
            has_angled: heads().any(|head| head.marking == Marking::Angled),
            are_padded: heads()
                .filter(|head| head.span.slice(text).starts_with("< "))
                .count()
                * 2
                > rules.len(),
            are_short: heads().all(is_short) || hide_in_words(text, rules),
            have_hyphens: heads().any(|head| head.text.contains('-')),
            have_backticks: heads().any(|head| head.text.ends_with('`')),
            longest_odd: heads()
                .filter(|head| is_odd(head))
                .map(|head| head.text.len())
                .max()
                .unwrap_or(0),
        }
    }

    pub(in crate::notation) fn len(&self) -> usize {
        self.names.len()
    }

    pub(in crate::notation) fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub(in crate::notation) fn is_head(&self, word: &Word) -> bool {
        matches!(word.marking, Marking::Bare | Marking::Angled) && self.has(&word.text)
    }
}

pub(in crate::notation) struct ScannedRule {
    pub head: Word,
    pub arrow: Span,
    pub words: Vec<Word>,
    /// Its fault has been reported, and its words are gone.
    pub is_broken: bool,
}

impl ScannedRule {
    pub(in crate::notation) fn alternatives(&self) -> impl Iterator<Item = &[Word]> {
        self.words.split(Word::is_bar)
    }
}

pub(in crate::notation) fn words(rules: &[ScannedRule]) -> impl Iterator<Item = &Word> + Clone {
    rules.iter().flat_map(|rule| &rule.words)
}

pub(in crate::notation) fn words_mut(rules: &mut [ScannedRule]) -> impl Iterator<Item = &mut Word> {
    rules.iter_mut().flat_map(|rule| &mut rule.words)
}

/// The head of each rule that is not the first for its head.
pub(super) fn repeated_heads(rules: &[ScannedRule]) -> impl Iterator<Item = &CompactString> {
    let mut seen = FxHashSet::default();
    let heads = rules.iter().map(|rule| &rule.head.text);
    heads.filter(move |head| !seen.insert(*head))
}

impl Word {
    pub(in crate::notation) fn is_name(&self) -> bool {
        self.marking == Marking::Bare && self.text.starts_with(words::is_letter)
    }

    /// Bare punctuation.
    pub(in crate::notation) fn is_mark(&self) -> bool {
        self.marking == Marking::Bare && !self.text.contains(words::is_letter)
    }

    /// Whether it is bare, and one of the characters of `marks`.
    pub(in crate::notation) fn is_one_of(&self, marks: &str) -> bool {
        self.marking == Marking::Bare
            && matches!(self.text.as_bytes(), [only] if marks.as_bytes().contains(only))
    }

    pub(in crate::notation) fn is_bar(&self) -> bool {
        self.is_operator("|")
    }
}
