//! What books print small after a nonterminal: a number that tells two uses apart, as in `E -> E1 + T`, or `opt`.

use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{SUBSCRIPTS, Seen};
use crate::notation::textbook::pieces::scanned::{self, Heads, ScannedRule};
use crate::source::{Doubt, Span};

const DIGITS: [char; 8] = ['1', '2', '3', '4', '₁', '₂', '₃', '₄'];
/// One such name is as likely to have lost its own rule.
const FEWEST: usize = 2;

/// `stem`, which is `word` without its subscript, if that is a head and `word` is none.
fn as_head<'w>(stem: &'w str, word: &Word, heads: &Heads<'_>) -> Option<&'w str> {
    let stem = stem.strip_suffix('_').unwrap_or(stem);
    let could_be_head = matches!(word.marking, Marking::Bare | Marking::Angled);
    (could_be_head && heads.has(stem) && !heads.has(&word.text)).then_some(stem)
}

fn numbered_head<'w>(word: &'w Word, heads: &Heads<'_>) -> Option<&'w str> {
    as_head(word.text.strip_suffix(DIGITS)?, word, heads)
}

fn optional_head<'w>(word: &'w Word, heads: &Heads<'_>) -> Option<&'w str> {
    as_head(word.text.strip_suffix("opt")?, word, heads)
}

/// `<name>opt` or `<name>_opt`.
fn is_detached_opt(name: &Word, suffix: &Word) -> bool {
    name.marking == Marking::Angled
        && name.touches(suffix)
        && (suffix.is("opt") || suffix.is("_opt"))
}

/// The `E1` in `E -> E1 + T | T`: a number is needed where a head stands in its own rule.
fn sign_of_numbers<'r>(rules: &'r [ScannedRule], heads: &Heads<'_>) -> Option<&'r Word> {
    scanned::words(rules)
        .filter_map(|word| numbered_head(word, heads))
        .nth(FEWEST - 1)?;
    let is_own =
        |word: &Word, rule: &ScannedRule| numbered_head(word, heads) == Some(&rule.head.text);
    let (rule, word) = rules.iter().find_map(|rule| {
        let spaced = rule
            .alternatives()
            .filter(|words| !words.windows(2).all(|pair| pair[0].touches(&pair[1])));
        Some((rule, spaced.flatten().find(|word| is_own(word, rule))?))
    })?;
    // In `vec -> vec2 n | vec3 n` they are terminals, since the rule could never end otherwise.
    let alternatives = || {
        rules
            .iter()
            .filter(|other| other.head.text == rule.head.text)
            .flat_map(ScannedRule::alternatives)
    };
    let makes_sense = alternatives().any(|words| !words.iter().any(|word| is_own(word, rule)))
        && !alternatives().any(|words| matches!(words, [only] if is_own(only, rule)));
    // In `S -> 0 S1` the digit is a terminal, and beside a rule for `S2` it is a part of a name.
    let has_digits = scanned::words(rules).any(|word| word.text.starts_with(char::is_numeric));
    let has_numbered_heads = rules.iter().any(|rule| rule.head.text.ends_with(DIGITS));
    (makes_sense && !has_digits && !has_numbered_heads).then_some(word)
}

fn sign_of_options<'r>(rules: &'r [ScannedRule], heads: &Heads<'_>) -> Option<&'r Word> {
    // In `short -> shortopt short` the rule is named after a terminal.
    let mut uses = rules.iter().flat_map(|rule| {
        let is_another_head =
            |word: &&Word| optional_head(word, heads).is_some_and(|head| head != rule.head.text);
        rule.words.iter().filter(is_another_head)
    });
    let mut pairs = rules.iter().flat_map(|rule| rule.words.windows(2));
    let attached = uses.next().filter(|_| uses.count() + 1 >= FEWEST);
    attached.or_else(|| Some(&pairs.find(|pair| is_detached_opt(&pair[0], &pair[1]))?[1]))
}

fn drop_numbers(rules: &mut [ScannedRule], heads: &Heads<'_>) {
    for word in scanned::words_mut(rules) {
        if let Some(head) = numbered_head(word, heads) {
            word.text = head.into();
        }
    }
}

fn mark_options(rule: &mut ScannedRule, heads: &Heads<'_>) {
    let mut words: Vec<Word> = Vec::with_capacity(rule.words.len());
    for word in &rule.words {
        if let Some(head) = optional_head(word, heads) {
            words.push(Word::new(head, word.marking, word.span));
            words.push(Word::operator("?", Span::at(word.span.end)));
        } else if words.last().is_some_and(|name| is_detached_opt(name, word)) {
            words.push(Word::operator("?", word.span));
        } else {
            words.push(word.clone());
        }
    }
    rule.words = words;
}

pub(in crate::notation) fn settle(
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    guesses: &mut Guesses,
) {
    let number = sign_of_numbers(rules, heads).map(|word| word.span);
    let option = sign_of_options(rules, heads).map(|word| word.span);
    let evidence = || {
        let says = match number {
            Some(_) => "this name has no rule, so its number is read as only a label",
            None => "`opt` after a nonterminal is read as making it optional",
        };
        Some(Evidence::new(
            Seen::AsNotation,
            number.or(option)?,
            Doubt::Real,
            says,
        ))
    };
    if guesses.decide(&SUBSCRIPTS, evidence) == Seen::AsText {
        return;
    }
    // Without a sign of either, the user has asked for both.
    if number.is_some() || option.is_none() {
        drop_numbers(rules, heads);
    }
    if option.is_some() || number.is_none() {
        rules.iter_mut().for_each(|rule| mark_options(rule, heads));
    }
}
