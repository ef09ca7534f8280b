//! What books print small after a nonterminal: a number that tells two uses apart, as in `E -> E1 + T`, or `opt`.

use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{SUBSCRIPTS, Seen};
use crate::notation::textbook::pieces::scanned::{self, Heads, ScannedRule};
use crate::source::Doubt;

const DIGITS: [char; 8] = ['1', '2', '3', '4', '₁', '₂', '₃', '₄'];
/// One such name is as likely to have lost its own rule.
const FEWEST: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Subscript {
    Number,
    Optional,
}

impl Subscript {
    /// The head that `word` is, but for this subscript.
    fn head<'w>(self, word: &'w Word, heads: &Heads<'_>) -> Option<&'w str> {
        let stem = match self {
            Self::Number => word.text.strip_suffix(DIGITS)?,
            Self::Optional => word.text.strip_suffix("opt")?,
        };
        let stem = stem.strip_suffix('_').unwrap_or(stem);
        let could_be_head = matches!(word.marking, Marking::Bare | Marking::Angled);
        (could_be_head && heads.has(stem) && !heads.has(&word.text)).then_some(stem)
    }

    /// A place that shows the file to have this subscript.
    fn sign<'r>(self, rules: &'r [ScannedRule], heads: &Heads<'_>) -> Option<&'r Word> {
        let has_it = |word: &&Word| self.head(word, heads).is_some();
        let uses = || scanned::words(rules).filter(has_it);
        match self {
            Self::Optional => {
                let pairs = rules.iter().flat_map(|rule| rule.words.windows(2));
                let mut detached = pairs.filter(|pair| is_detached_opt(&pair[0], &pair[1]));
                uses()
                    .nth(FEWEST - 1)
                    .and(uses().next())
                    .or_else(|| Some(&detached.next()?[1]))
            }
            Self::Number => {
                uses().nth(FEWEST - 1)?;
                // In `S -> 0 S1` the digit is a terminal, and beside a rule for `S2` it is a part of a name.
                let has_digits =
                    scanned::words(rules).any(|word| word.text.starts_with(char::is_numeric));
                let has_numbered_heads = rules.iter().any(|rule| rule.head.text.ends_with(DIGITS));
                let is_spaced =
                    |words: &&[Word]| words.windows(2).any(|pair| !pair[0].touches(&pair[1]));
                // A number is needed where a head stands in its own rule.
                let in_own_rule = |rule: &'r ScannedRule| {
                    let mut spaced = rule.alternatives().filter(is_spaced).flatten();
                    spaced.find(|word| self.head(word, heads) == Some(&rule.head.text))
                };
                rules
                    .iter()
                    .find_map(in_own_rule)
                    .filter(|_| !has_digits && !has_numbered_heads)
            }
        }
    }
}

/// `<name>opt` or `<name>_opt`.
fn is_detached_opt(name: &Word, suffix: &Word) -> bool {
    name.marking == Marking::Angled
        && name.touches(suffix)
        && (suffix.is("opt") || suffix.is("_opt"))
}

fn take_off(subscript: Subscript, rule: &mut ScannedRule, heads: &Heads<'_>) {
    let mut words: Vec<Word> = Vec::with_capacity(rule.words.len());
    for word in &rule.words {
        let head = subscript
            .head(word, heads)
            .map(|head| Word::new(head, word.marking, word.span));
        let is_optional = subscript == Subscript::Optional
            && (head.is_some() || words.last().is_some_and(|name| is_detached_opt(name, word)));
        if is_optional {
            words.extend(head);
            words.push(Word::operator("?", word.span));
        } else {
            words.push(head.unwrap_or_else(|| word.clone()));
        }
    }
    rule.words = words;
}

pub(in crate::notation) fn settle(
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    guesses: &mut Guesses,
) {
    let signs = [Subscript::Number, Subscript::Optional]
        .map(|subscript| Some((subscript, subscript.sign(rules, heads)?)));
    let found = signs.into_iter().flatten().next();
    let evidence = || {
        let (subscript, word) = found?;
        let says = match subscript {
            Subscript::Number => format!(
                "`{}` has no rule, so its number is read as only a label",
                word.text
            ),
            Subscript::Optional => {
                "`opt` after a nonterminal is read as making it optional".to_owned()
            }
        };
        Some(Evidence::new(
            Seen::AsNotation,
            word.span,
            Doubt::Real,
            says,
        ))
    };
    if guesses.decide(&SUBSCRIPTS, evidence) == Seen::AsText {
        return;
    }
    let subscripts = match found {
        Some((subscript, _)) => vec![subscript],
        None => vec![Subscript::Number, Subscript::Optional],
    };
    for subscript in subscripts {
        rules
            .iter_mut()
            .for_each(|rule| take_off(subscript, rule, heads));
    }
}
