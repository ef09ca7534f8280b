//! Numbers that only tell two uses of a nonterminal apart, as in `E -> E1 + T`.

use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{SUBSCRIPTS, Seen};
use crate::notation::textbook::pieces::scanned::{self, Heads, ScannedRule};
use crate::source::Doubt;

const DIGITS: [char; 8] = ['1', '2', '3', '4', '₁', '₂', '₃', '₄'];
/// One such name is as likely to have lost its own rule.
const FEWEST: usize = 2;

/// The head that `word` is, but for a digit at its end.
fn numbered_head<'w>(word: &'w Word, heads: &Heads<'_>) -> Option<&'w str> {
    let stem = word.text.strip_suffix(DIGITS)?;
    let stem = stem.strip_suffix('_').unwrap_or(stem);
    let could_be_head = matches!(word.marking, Marking::Bare | Marking::Angled);
    (could_be_head && heads.has(stem) && !heads.has(&word.text)).then_some(stem)
}

fn evidence(rules: &[ScannedRule], heads: &Heads<'_>) -> Option<Evidence<Seen>> {
    let numbered = || scanned::words(rules).filter(|word| numbered_head(word, heads).is_some());
    numbered().nth(FEWEST - 1)?;
    // In `S -> 0 S1` the digit is a terminal, and beside a rule for `S2` it is a part of a name.
    let has_digits = scanned::words(rules).any(|word| word.text.starts_with(char::is_numeric));
    let has_numbered_heads = rules.iter().any(|rule| rule.head.text.ends_with(DIGITS));
    let is_spaced = |words: &[Word]| words.windows(2).any(|pair| !pair[0].touches(&pair[1]));
    // A number is needed where a head stands in its own rule.
    let word = rules.iter().find_map(|rule| {
        let mut spaced = rule
            .alternatives()
            .filter(|words| is_spaced(words))
            .flatten();
        spaced.find(|word| numbered_head(word, heads) == Some(&rule.head.text))
    })?;
    let says = format!(
        "`{}` has no rule, so it is read as `{}`, and others like it too",
        word.text,
        numbered_head(word, heads)?
    );
    (!has_digits && !has_numbered_heads)
        .then(|| Evidence::new(Seen::AsNotation, word.span, Doubt::Real, says))
}

pub(in crate::notation) fn settle(
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    guesses: &mut Guesses,
) {
    if guesses.decide(&SUBSCRIPTS, || evidence(rules, heads)) == Seen::AsText {
        return;
    }
    for word in scanned::words_mut(rules) {
        if let Some(head) = numbered_head(word, heads) {
            word.text = head.into();
        }
    }
}
