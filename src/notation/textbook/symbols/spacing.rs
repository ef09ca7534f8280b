//! The evidence on whether symbols have spaces between them, as in `E -> T E'`, or not, as in `E→TE'`.

use rustc_hash::FxHashSet;

use super::splitting::{
    SHORTEST_NAME, Splitter, hides_heads, is_capitalised, is_spoken, joined, letters, stays_whole,
    touching_runs,
};
use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{SPACING, Spacing};
use crate::notation::textbook::pieces::scanned::{self, Heads, ScannedRule};
use crate::notation::words;
use crate::source::Doubt;
use crate::source::text::clip;

/// From this many bytes on, reading a word as one terminal is hardly in doubt.
const SHORTEST_LIKELY_WORD: usize = 4;
/// From this many bytes on, a word needs more than a head among its letters to look compact.
const SHORTEST_SURE_WORD: usize = 5;
/// A message shows this many symbols of a split, to stay on a line.
const MOST_SYMBOLS_SHOWN: usize = 12;
/// A message cuts a word to this width.
const LONGEST_SHOWN: usize = 40;

fn has_spaces(alternative: &[Word]) -> bool {
    alternative
        .windows(2)
        .any(|pair| !pair[0].touches(&pair[1]))
}

/// Compact: every head is one letter, and more alternatives have a head stuck to something than have spaces.
pub(in crate::notation) fn looks_compact(rules: &[ScannedRule], heads: &Heads<'_>) -> bool {
    if !heads.are_short {
        return false;
    }
    let alternatives = || rules.iter().flat_map(ScannedRule::alternatives);
    let used: FxHashSet<_> = scanned::words(rules)
        .map(|word| word.text.as_str())
        .collect();
    let hides_unused_head = |word: &Word| {
        word.is_name()
            && !stays_whole(&word.text)
            && letters(&word.text, heads)
                .iter()
                .any(|&symbol| heads.has(symbol) && !used.contains(symbol))
    };
    let is_stuck = |alternative: &[Word]| {
        let is_unspaced = !has_spaces(alternative);
        let could_be_letters = |word: &Word| is_unspaced && word.text.len() < SHORTEST_SURE_WORD;
        let hides_a_head = |word: &Word| {
            hides_heads(word, heads) && (!is_capitalised(word) || could_be_letters(word))
                || could_be_letters(word) && hides_unused_head(word)
        };
        alternative.iter().any(hides_a_head)
            || is_unspaced
                && alternative.len() > 1
                && alternative.iter().any(|word| heads.is_head(word))
    };
    let (stuck, others): (Vec<_>, Vec<_>) =
        alternatives().partition(|alternative| is_stuck(alternative));
    stuck.len()
        > others
            .into_iter()
            .filter(|alternative| has_spaces(alternative))
            .count()
}

/// `<S> ::= ab<S> | a | b`: no spaces, and each longer word is made of terminals that are single letters.
fn spells_with_its_letters(rules: &[ScannedRule]) -> bool {
    /// With more letters, any keyword could be spelled.
    const LARGEST_ALPHABET: usize = 5;
    let is_short =
        |rule: &ScannedRule| rule.head.marking == Marking::Angled && rule.head.text.len() == 1;
    if !rules.iter().all(is_short)
        || rules
            .iter()
            .flat_map(ScannedRule::alternatives)
            .any(has_spaces)
    {
        return false;
    }
    let names =
        scanned::words(rules).filter(|word| word.is_name() && !words::is_empty_mark(&word.text));
    let (letters, longer): (FxHashSet<_>, FxHashSet<_>) = names
        .map(|word| word.text.as_str())
        .partition(|name| name.chars().count() == 1);
    let is_spelled = |word: &&str| {
        word.matches(|_| true)
            .all(|letter| letters.contains(letter))
    };
    !longer.is_empty() && letters.len() <= LARGEST_ALPHABET && longer.iter().all(is_spelled)
}

/// Shows the first split that a reader might not expect, or else the first of all, or else a word that might need one.
fn evidence(
    text: &str,
    rules: &[ScannedRule],
    heads: &Heads<'_>,
    spacing: Spacing,
) -> Option<Evidence<Spacing>> {
    let splitter = Splitter::new(text, rules, heads, spacing);
    let is_compact = spacing.is_compact();
    let has_spaces = || {
        rules
            .iter()
            .flat_map(ScannedRule::alternatives)
            .any(has_spaces)
    };
    let runs = rules.iter().flat_map(|rule| touching_runs(&rule.words));
    let splits: Vec<_> = runs
        .filter(|touching| !splitter.is_plain(touching) && splitter.symbols(touching).len() > 1)
        .collect();
    // `Sab` is no word, if `a` and `b` are stuck to heads elsewhere too.
    let other_letters: FxHashSet<_> = splits
        .iter()
        .copied()
        .flatten()
        .filter(|word| !is_capitalised(word) && word.text.len() < SHORTEST_SURE_WORD)
        .flat_map(|word| word.text.chars())
        .collect();
    let has_known_letters = |word: &Word| {
        word.text
            .chars()
            .skip(1)
            .all(|letter| other_letters.contains(&letter))
    };
    let is_unexpected = |touching: &&&[Word]| {
        touching.iter().any(|word| {
            heads.have_hyphens && splitter.is_subtraction(word)
                || splitter.is_letters(word)
                    && (!is_compact
                        || is_capitalised(word) && !has_known_letters(word)
                        || word.text.len() > SHORTEST_SURE_WORD && is_spoken(&word.text))
        })
    };
    let unexpected = splits.iter().find(is_unexpected);
    if let Some(touching) = unexpected.or(splits.first()) {
        let whole = joined(touching);
        let shown: Vec<_> = splitter
            .symbols(touching)
            .iter()
            .take(MOST_SYMBOLS_SHOWN)
            .map(|word| clip(&word.text, LONGEST_SHOWN))
            .collect();
        let says = format!(
            "{}`{}` is read as `{}`",
            if is_compact {
                "the rules are compact: "
            } else {
                ""
            },
            clip(whole.span.slice(text), LONGEST_SHOWN),
            shown.join(" ")
        );
        return Some(Evidence::new(
            spacing,
            whole.span,
            Doubt::real_if(unexpected.is_some() || is_compact && has_spaces()),
            says,
        ));
    }
    let could_be_letters = |word: &&Word| {
        word.is_name()
            && !heads.has(&word.text)
            && word.text.chars().count() > 1
            && !stays_whole(&word.text)
    };
    let word = (heads.are_short && !has_spaces())
        .then(|| scanned::words(rules).find(could_be_letters))
        .flatten();
    match word {
        Some(word) => Some(Evidence::new(
            spacing,
            word.span,
            Doubt::real_if(word.text.len() < SHORTEST_LIKELY_WORD),
            format!(
                "`{}` is read as one terminal",
                clip(&word.text, LONGEST_SHOWN)
            ),
        )),
        None => is_compact.then(|| {
            Evidence::new(
                spacing,
                rules[0].head.span,
                Doubt::None,
                "the rules are compact",
            )
        }),
    }
}

pub(in crate::notation) fn form_symbols(
    text: &str,
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    looks_compact: bool,
    guesses: &mut Guesses,
) -> Spacing {
    let has_long_names = || {
        scanned::words(rules).any(|word| {
            word.is_name() && word.text.len() >= SHORTEST_NAME && !stays_whole(&word.text)
        })
    };
    // If letters are stuck to heads somewhere, a run of small letters is several terminals too.
    let has_stuck_heads =
        || scanned::words(rules).any(|word| hides_heads(word, heads) && !word.text.contains('-'));
    let has_keywords = || {
        let spoken = scanned::words(rules)
            .filter(|word| word.is_name() && is_spoken(&word.text) && !stays_whole(&word.text));
        let has_spaces = rules
            .iter()
            .flat_map(ScannedRule::alternatives)
            .any(has_spaces);
        spoken
            .filter(|word| has_spaces || word.text.len() > SHORTEST_SURE_WORD)
            .map(|word| &word.text)
            .collect::<FxHashSet<_>>()
            .len()
            > 1
    };
    let likely = match looks_compact {
        false if spells_with_its_letters(rules) => Spacing::Letters,
        false => Spacing::Mixed,
        true if has_long_names() && !has_stuck_heads() || has_keywords() => Spacing::Compact,
        true => Spacing::Letters,
    };
    let spacing = guesses.decide(&SPACING, || evidence(text, rules, heads, likely));
    let splitter = Splitter::new(text, rules, heads, spacing);
    let mut formed = Vec::new();
    for (index, rule) in rules
        .iter()
        .enumerate()
        .filter(|(_, rule)| !touching_runs(&rule.words).all(|touching| splitter.is_plain(touching)))
    {
        let symbols = |touching: &[Word]| {
            if splitter.is_plain(touching) {
                touching.to_vec()
            } else {
                splitter.symbols(touching)
            }
        };
        formed.push((
            index,
            touching_runs(&rule.words).flat_map(symbols).collect(),
        ));
    }
    for (index, symbols) in formed {
        rules[index].words = symbols;
    }
    spacing
}
