//! `[a-z]`, `"0" .. "9"` and `a | ... | z`. Each becomes one [`Marking::Regex`] piece that holds its
//! characters, so that no other stage takes it for brackets or quotes, and is written out last.

use std::ops::Range;

use super::classes::{Class, LONGEST_CLASS, between, class};
use super::scanned::{Heads, ScannedRule};
use crate::notation::body;
use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{RANGES, Seen};
use crate::source::{Diagnostic, Doubt, Span, limits};

/// As in `. . . . . .`.
const MOST_DOTS: usize = 6;

/// Pieces of a rule that stand for any one of some characters.
struct Found {
    pieces: Range<usize>,
    members: String,
}

fn single_character(word: &Word) -> Option<char> {
    let mut characters = word.text.chars();
    characters.next().filter(|_| {
        characters.next().is_none() && matches!(word.marking, Marking::Bare | Marking::Quoted)
    })
}

struct Finder<'a> {
    text: &'a str,
    heads: &'a Heads<'a>,
    words: &'a [Word],
    /// The rule has a class with a range, so `[.]` and `[+-]` are classes too.
    has_classes: bool,
}

impl Finder<'_> {
    fn is_edge(&self, at: Option<usize>) -> bool {
        at.and_then(|at| self.words.get(at))
            .is_none_or(|word| word.is_bar() || word.is("||") || word.is_one_of("()[]{}"))
    }

    /// `['0'-'9']` or `['a-z']` as a whole alternative, where the brackets hardly mean an option.
    fn quoted_class_at(&self, at: usize) -> Option<Found> {
        let is_whole = |at: Option<usize>| {
            at.and_then(|at| self.words.get(at))
                .is_none_or(|word| word.is_bar() || word.is_one_of("*+"))
        };
        let [open, first, ..] = &self.words[at..] else {
            return None;
        };
        if !(open.is("[") && first.marking == Marking::Quoted) {
            return None;
        }
        let count = self.words[at..]
            .iter()
            .take(LONGEST_CLASS)
            .position(|word| word.is("]"))?
            + 1;
        let unquoted: String = self.words[at..at + count]
            .iter()
            .filter(|word| !word.is(","))
            .map(|word| word.text.as_str())
            .collect();
        let Class {
            members, has_range, ..
        } = class(&unquoted.replace("--", "-"))?;
        // Nobody writes an optional row of a range and other characters.
        let has_several = self.words[at..at + count].iter().any(|word| word.is("-"))
            && self.words[at..at + count]
                .iter()
                .filter(|word| word.marking == Marking::Quoted)
                .count()
                > 2;
        let is_repeated = self.words[..at].last().is_some_and(|before| before.is("("))
            && matches!(&self.words[at + count..], [close, repeat, ..] if close.is(")") && repeat.is_one_of("*+"));
        (has_range
            && (has_several
                || is_repeated
                || is_whole(at.checked_sub(1)) && is_whole(Some(at + count))))
        .then_some(Found {
            pieces: at..at + count,
            members,
        })
    }

    fn class_at(&self, at: usize) -> Option<(Found, bool)> {
        let start = self.words[at].span.start;
        let Class {
            members,
            length,
            has_range,
        } = class(&self.text[start..]).filter(|_| self.words[at].marking == Marking::Bare)?;
        let count = self.words[at..]
            .iter()
            .take(LONGEST_CLASS)
            .position(|word| word.span.end == start + length)?
            + 1;
        let is_signs = matches!(members.as_str(), "+-" | "-+");
        let is_all_marks = self.has_classes
            && (!members.contains(char::is_alphanumeric)
                || members.len() == 1 && !self.heads.has(&members));
        (has_range || is_signs || is_all_marks).then_some((
            Found {
                pieces: at..at + count,
                members,
            },
            has_range,
        ))
    }

    /// `a-z` or `a-zA-Z_` as a whole alternative.
    fn hyphenated_at(&self, at: usize) -> Option<Found> {
        let word = &self.words[at];
        // Without brackets, `a-x` may be a subtraction.
        let is_ranges = word.text.starts_with(['a', 'A', '0', '1'])
            && ["-z", "-Z", "-9", "-f", "-F", "-7"]
                .iter()
                .any(|end| word.text[1..].starts_with(end));
        let Class { members, .. } = is_ranges
            .then(|| class(&format!("[{}]", word.text)))?
            .filter(|class| class.has_range)?;
        let is_alone = word.is_name()
            && !self.heads.has(&word.text)
            && self.is_edge(at.checked_sub(1))
            && self.is_edge(Some(at + 1));
        is_alone.then_some(Found {
            pieces: at..at + 1,
            members,
        })
    }

    /// `a ... z`, with or without bars around the dots, or `'a'-'z'`.
    fn dotted_at(&self, at: usize) -> Option<Found> {
        let words = self.words;
        let first = single_character(&words[at])?;
        let past_separator = |at: usize| {
            at + usize::from(
                words
                    .get(at)
                    .is_some_and(|word| word.is_bar() || word.is("||") || word.is(",")),
            )
        };
        let dots_start = past_separator(at + 1);
        let is_dots = |word: &&Word| {
            word.is(".")
                || word.text == "…"
                || word.text == "⋯"
                || word.text == "..."
                || word.text == ".."
        };
        let dots: Vec<_> = words[dots_start..]
            .iter()
            .take(MOST_DOTS)
            .take_while(is_dots)
            .collect();
        let is_quoted = words[at].marking == Marking::Quoted;
        let end = match dots[..] {
            [] if is_quoted && words.get(at + 1)?.is_one_of("-~") => at + 2,
            [] => return None,
            [only] if only.is(".") => return None,
            [only] if only.marking == Marking::Quoted && dots_start == at + 1 => return None,
            _ => past_separator(dots_start + dots.len()),
        };
        let last = single_character(
            words
                .get(end)
                .filter(|last| last.marking == words[at].marking)?,
        )?;
        let is_whole = (self.is_edge(at.checked_sub(1)) || words[at - 1].is(","))
            && (self.is_edge(Some(end + 1)) || words[end + 1].is(",") && words[at + 1].is(","));
        // In `array [ 1 .. 9 ]` the dots are a terminal.
        let is_bounds = !is_quoted && end == at + 3 && at > 0 && words[at - 1].is("[");
        let has_bars = words[at..end].iter().any(Word::is_bar);
        let is_range = !is_bounds && (is_whole || is_quoted && !has_bars);
        Some(Found {
            pieces: at..end + 1,
            members: between(first, last).filter(|_| is_range)?,
        })
    }

    fn all(&self) -> Vec<Found> {
        let mut found: Vec<Found> = Vec::new();
        let mut at = 0;
        while at < self.words.len() {
            let here = self
                .class_at(at)
                .map(|(class, _)| class)
                .or_else(|| self.quoted_class_at(at))
                .or_else(|| self.hyphenated_at(at))
                .or_else(|| self.dotted_at(at));
            at = here.as_ref().map_or(at + 1, |here| here.pieces.end);
            // `a, ..., z, A, ..., Z` is one list.
            if let Some(next) = &here
                && let Some(last) = found.last_mut()
                && last.pieces.end + 1 == next.pieces.start
                && [last.pieces.end, next.pieces.start + 1]
                    .iter()
                    .all(|&at| self.words.get(at).is_some_and(|word| word.is(",")))
            {
                last.pieces.end = next.pieces.end;
                last.members.push_str(&next.members);
            } else {
                found.extend(here);
            }
        }
        found
    }
}

fn find(text: &str, rule: &ScannedRule, heads: &Heads<'_>) -> Vec<Found> {
    let could_be_part = |word: &Word| {
        word.marking != Marking::Operator && word.text.contains(['[', '.', '…', '⋯', '-', '~'])
    };
    if !rule.words.iter().any(could_be_part) {
        return Vec::new();
    }
    let mut finder = Finder {
        text,
        heads,
        words: &rule.words,
        has_classes: false,
    };
    finder.has_classes =
        (0..rule.words.len()).any(|at| finder.class_at(at).is_some_and(|(_, has_range)| has_range));
    finder.all()
}

fn span_of(rule: &ScannedRule, found: &Found) -> Span {
    rule.words[found.pieces.start]
        .span
        .to(rule.words[found.pieces.end - 1].span)
}

/// In `a | b | ... | z { digit }` the braces may be meant to follow any of the letters.
fn has_tail(rule: &ScannedRule, found: &Found) -> bool {
    let next = rule.words.get(found.pieces.end);
    rule.words[found.pieces.clone()].iter().any(Word::is_bar)
        && next.is_some_and(|next| next.is_one_of("([{"))
}

fn evidence(rule: &ScannedRule, found: &Found) -> Evidence<Seen> {
    let choice = format!(
        "this is read as a choice of {} characters",
        found.members.chars().count()
    );
    let has_tail = has_tail(rule, found);
    let says = match has_tail {
        true => format!("{choice}; what comes next follows those, and no alternative before them"),
        false => choice,
    };
    Evidence::new(
        Seen::AsNotation,
        span_of(rule, found),
        Doubt::real_if(has_tail),
        says,
    )
}

pub(in crate::notation) fn gather(
    text: &str,
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    guesses: &mut Guesses,
) {
    let all_found: Vec<_> = rules.iter().map(|rule| find(text, rule, heads)).collect();
    let evidence = || {
        let each = rules
            .iter()
            .zip(&all_found)
            .flat_map(|(rule, all)| all.iter().map(move |found| (rule, found)));
        let (rule, found) = each.min_by_key(|(rule, found)| !has_tail(rule, found))?;
        Some(evidence(rule, found))
    };
    if guesses.decide(&RANGES, evidence) == Seen::AsText {
        return;
    }
    for (rule, all) in rules.iter_mut().zip(all_found) {
        let mut words = Vec::with_capacity(rule.words.len());
        let mut from = 0;
        for found in all {
            let set = Word::new(&found.members, Marking::Regex, span_of(rule, &found));
            words.extend_from_slice(&rule.words[from..found.pieces.start]);
            from = found.pieces.end;
            let repeat = rule
                .words
                .get(from)
                .filter(|next| next.is_one_of("?*+") && set.touches(next));
            words.push(set);
            if let Some(repeat) = repeat {
                words.push(Word::operator(&repeat.text, repeat.span));
                from += 1;
            }
        }
        words.extend_from_slice(&rule.words[from..]);
        rule.words = words;
    }
}

/// Writes each set of characters out as a choice, spending `budget`.
pub(in crate::notation) fn expand(
    words: Vec<Word>,
    budget: &mut usize,
) -> Result<Vec<Word>, Diagnostic> {
    if words.iter().all(|word| word.marking != Marking::Regex) {
        return Ok(words);
    }
    let mut expanded = Vec::new();
    for word in words {
        if word.marking != Marking::Regex {
            expanded.push(word);
            continue;
        }
        *budget = budget.checked_sub(word.text.len()).ok_or_else(|| {
            limits::exceeded(
                "the grammar",
                limits::PRODUCTIONS,
                "productions",
                "describe tokens with %token lines",
            )
            .at(word.span)
        })?;
        let members = word
            .text
            .chars()
            .map(|member| Word::new(&member.to_string(), Marking::Quoted, word.span));
        expanded.extend(body::choice(members, word.span));
    }
    Ok(expanded)
}
