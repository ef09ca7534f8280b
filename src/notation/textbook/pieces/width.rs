//! Full-width punctuation, which an input method for Chinese or Japanese types in place of ASCII's.

use super::scanned::{self, ScannedRule};
use crate::notation::draft::Word;
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{Seen, WIDTH};
use crate::source::Doubt;

/// How far the full-width forms lie from their ASCII twins.
const OFFSET: u32 = 0xFEE0;

/// The star that a PDF pastes.
const MATHEMATICAL_STAR: &str = "∗";

/// That star, where it ends a rule right after a bracket, and so repeats something.
fn repeating_star(rule: &ScannedRule) -> Option<&Word> {
    let [.., bracket, star] = &rule.words[..] else {
        return None;
    };
    // `R -> (R)∗` is of a grammar of regular expressions.
    let is_recursive = || rule.words.iter().any(|word| word.text == rule.head.text);
    (star.is(MATHEMATICAL_STAR)
        && bracket.is_one_of(")]}")
        && bracket.touches(star)
        && !is_recursive())
    .then_some(star)
}

fn twin(word: &Word) -> Option<char> {
    let wide = word
        .text
        .chars()
        .next()
        .filter(|first| ('！'..='～').contains(first) && word.is_mark())?;
    char::from_u32(u32::from(wide) - OFFSET)
}

pub(in crate::notation) fn narrow(rules: &mut [ScannedRule], guesses: &mut Guesses) {
    let star = rules.iter().find_map(repeating_star);
    let has_star = star.is_some();
    let evidence = || {
        let first = scanned::words(rules)
            .find(|word| twin(word).is_some())
            .or(star)?;
        let mixes_widths = scanned::words(rules).any(|word| {
            word.text.is_ascii() && !word.is_bar() && !word.text.contains(char::is_alphanumeric)
        });
        Some(Evidence::new(
            Seen::AsNotation,
            first.span,
            Doubt::real_if(!mixes_widths),
            format!(
                "full-width punctuation such as `{}` is read as ASCII",
                first.text
            ),
        ))
    };
    if guesses.decide(&WIDTH, evidence) == Seen::AsNotation {
        for word in scanned::words_mut(rules) {
            if let Some(narrow) =
                twin(word).or((has_star && word.is(MATHEMATICAL_STAR)).then_some('*'))
            {
                word.text = narrow.to_string().into();
            }
        }
    }
}
