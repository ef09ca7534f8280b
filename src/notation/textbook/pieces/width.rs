//! Full-width punctuation, which an input method for Chinese or Japanese types in place of ASCII's.

use super::scanned::{self, ScannedRule};
use crate::notation::draft::Word;
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{Seen, WIDTH};
use crate::source::Doubt;

/// How far the full-width forms lie from their ASCII twins.
const OFFSET: u32 = 0xFEE0;

fn twin(word: &Word) -> Option<char> {
    let wide = word
        .text
        .chars()
        .next()
        .filter(|first| ('！'..='～').contains(first) && word.is_mark())?;
    char::from_u32(u32::from(wide) - OFFSET)
}

pub(in crate::notation) fn narrow(rules: &mut [ScannedRule], guesses: &mut Guesses) {
    let evidence = || {
        let first = scanned::words(rules).find(|word| twin(word).is_some())?;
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
            if let Some(narrow) = twin(word) {
                word.text = narrow.to_string().into();
            }
        }
    }
}
