//! The evidence on what angle brackets do in a file whose heads have none, or around a mark.

use super::scanned::Heads;
use crate::notation::guesses::Evidence;
use crate::notation::questions::Seen;
use crate::notation::textbook::layout::raw::RawRule;
use crate::notation::textbook::prose::names;
use crate::source::{Doubt, Span};

/// So many marks or names in angle brackets show a habit.
const HABIT: usize = 2;

/// The mark in `<(>` or `<<=>`, which `rest` starts with.
pub(super) fn angled_mark(rest: &str) -> Option<&str> {
    const LONGEST: usize = 3;
    let inner = rest.strip_prefix('<')?;
    let is_mark = |mark: &&str| mark.bytes().all(|byte| byte.is_ascii_punctuation());
    (1..=LONGEST).find_map(|length| {
        let after = inner.get(length..)?.strip_prefix('>')?;
        inner
            .get(..length)
            .filter(is_mark)
            .filter(|_| !after.starts_with(['>', '=']))
    })
}

pub(super) fn evidence_of_quoting(text: &str, rules: &[RawRule]) -> Option<Evidence<Seen>> {
    let is_whole = |word: &&str| {
        angled_mark(word).is_some_and(|mark| {
            mark.len() + 2 == word.len() && mark.contains(|inner| "()[]{},;".contains(inner))
        })
    };
    let mut marks = rules
        .iter()
        .flat_map(|rule| &rule.parts)
        .flat_map(|part| part.span.slice(text).split_whitespace())
        .filter(is_whole);
    let first = marks.next()?;
    let says = "angle brackets are read as quoting the mark between them";
    (marks.count() + 1 >= HABIT)
        .then(|| Evidence::new(Seen::AsNotation, Span::of(first, text), Doubt::Slight, says))
}

/// The heads have no angle brackets, and several names of tokens have, as in `<IF><OPEN>test<CLOSE>`.
pub(super) fn evidence_of_tokens(
    text: &str,
    rules: &[RawRule],
    heads: &Heads<'_>,
) -> Option<Evidence<Seen>> {
    let is_token = |name: &&str| {
        let span = Span::of(name, text);
        text[..span.start].ends_with('<')
            && text[span.end..].starts_with("><")
            && !name.contains(char::is_lowercase)
    };
    let bodies = rules
        .iter()
        .filter(|_| !heads.has_angled)
        .map(|rule| rule.body().slice(text));
    let mut tokens = bodies.flat_map(names).filter(is_token);
    let first = tokens.next().filter(|_| tokens.count() + 1 >= HABIT)?;
    let says = "names in angle brackets stand side by side, so those brackets are no terminals";
    Some(Evidence::new(
        Seen::AsNotation,
        Span::of(first, text),
        Doubt::Slight,
        says,
    ))
}

/// The heads have no angle brackets, but have them wherever they are used.
pub(super) fn evidence_of_uses(
    text: &str,
    rules: &[RawRule],
    heads: &Heads<'_>,
) -> Option<Evidence<Seen>> {
    if heads.has_angled || heads.len() < HABIT {
        return None;
    }
    let mut uses = rules
        .iter()
        .flat_map(|rule| names(rule.body().slice(text)))
        .filter(|name| heads.has(name))
        .map(|name| Span::of(name, text));
    let is_angled = |name: Span| text[..name.start].ends_with('<');
    let first = uses.next().filter(|&name| is_angled(name))?;
    let says = "nonterminals have angle brackets wherever they are used, so those are no terminals";
    (uses.next().is_some_and(is_angled) && uses.all(is_angled))
        .then(|| Evidence::new(Seen::AsNotation, first, Doubt::Slight, says))
}
