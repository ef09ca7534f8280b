//! Marks EBNF's operators, once it is decided that a file has them.

use rustc_hash::FxHashSet;

use super::pairs::{is_postfix, pairs};
use super::slides;
use crate::notation::body::closer;
use crate::notation::draft::{Draft, Marking, Word};
use crate::notation::guesses::Evidence;
use crate::notation::questions::{BRACKETS, Brackets, COMMAS, Seen};
use crate::notation::textbook::pieces::scanned::{self, Heads, ScannedRule};

use crate::source::{Diagnostic, Doubt, limits};

/// Gives the name of the style, if there are operators.
pub(in crate::notation) fn mark(
    brackets: Brackets,
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    draft: &mut Draft,
) -> Option<&'static str> {
    match brackets {
        Brackets::Terminals => {
            if draft
                .guesses
                .decide(&COMMAS, || evidence_of_separators(rules))
                == Seen::AsNotation
            {
                drop_commas(rules);
            }
            None
        }
        Brackets::Slides => {
            slides::mark(rules, &mut draft.guesses);
            Some("slide-style EBNF")
        }
        Brackets::Operators => {
            let commas = draft.guesses.decide(&COMMAS, || evidence_of_iso(rules));
            let mut budget = limits::SYMBOLS;
            if commas == Seen::AsNotation {
                for rule in rules.iter_mut() {
                    if !heads.has_angled {
                        join_names(&mut rule.words, heads);
                    }
                    rule.is_broken |= draft
                        .note(write_out_counts(&mut rule.words, &mut budget))
                        .is_none();
                }
            }
            mark_all(rules, draft.guesses.is_implied(&BRACKETS));

            if commas == Seen::AsText {
                return Some("EBNF");
            }
            drop_commas(rules);
            Some("ISO EBNF")
        }
    }
}

/// Whether `words[at]` is a whole alternative among others, as each mark is in `( | ) | ,`.
fn is_listed(words: &[Word], at: usize) -> bool {
    [at.wrapping_sub(1), at + 1]
        .iter()
        .all(|&beside| words.get(beside).is_some_and(Word::is_bar))
}

fn drop_commas(rules: &mut [ScannedRule]) {
    for rule in rules {
        let is_kept: Vec<_> = (0..rule.words.len())
            .map(|at| !rule.words[at].is(",") || is_listed(&rule.words, at))
            .collect();
        let mut is_kept = is_kept.into_iter();
        rule.words.retain(|_| is_kept.next() == Some(true));
    }
}

/// Without EBNF: in several rules, and nearly always, a comma stands between every two symbols.
fn evidence_of_separators(rules: &[ScannedRule]) -> Option<Evidence<Seen>> {
    const FEWEST_ROWS: usize = 4;
    const SURE_ROWS: usize = 12;
    let comma = scanned::words(rules).find(|word| word.is(","))?;
    let rows = || {
        rules
            .iter()
            .flat_map(ScannedRule::alternatives)
            .filter(|words| words.len() > 1)
    };
    let is_parted = |words: &&[Word]| {
        words
            .split(|word| word.is(","))
            .all(|symbol| symbol.len() == 1)
    };
    let parted = rows().filter(is_parted).count();
    let count = rows().count();
    let has_long_row = rows().any(|words| words.len() > 3);
    let is_tight = |words: &[Word]| {
        words
            .windows(2)
            .all(|pair| !pair[1].is(",") || pair[0].touches(&pair[1]))
    };
    (has_long_row && rows().all(is_tight) && parted >= FEWEST_ROWS && parted * 10 >= count * 9)
        .then(|| {
            Evidence::new(
                Seen::AsNotation,
                comma.span,
                Doubt::real_if(parted < count || count < SURE_ROWS),
                "a `,` stands between all the symbols, so it is read as only parting them",
            )
        })
}

/// In ISO's style a comma always has something before it.
fn evidence_of_iso(rules: &[ScannedRule]) -> Option<Evidence<Seen>> {
    /// With more pairs of symbols that have no comma between them, the few commas have lost their quotes.
    const UNPARTED_FOR_EACH_COMMA: usize = 3;
    let comma = rules.iter().find_map(|ScannedRule { words, .. }| {
        (0..words.len())
            .find(|&at| words[at].is(",") && !is_listed(words, at))
            .map(|at| &words[at])
    })?;
    let opens_something = |words: &[Word], at: usize| {
        words[at].is(",")
            && (words[at - 1].is_bar() || words[at - 1].is_one_of("([{"))
            && !is_listed(words, at)
    };
    let is_iso = !rules
        .iter()
        .any(|rule| (1..rule.words.len()).any(|at| opens_something(&rule.words, at)));
    let is_also_quoted =
        scanned::words(rules).any(|word| word.marking == Marking::Quoted && word.text == ",");
    let has_angled = rules[0].head.marking == Marking::Angled;
    let side_by_side = |pair: &&[Word]| {
        let is_marked = |word: &Word| matches!(word.marking, Marking::Quoted | Marking::Angled);
        // Two bare names may be one name with a space in it.
        pair.iter().all(|word| is_marked(word) || word.is_name())
            && (has_angled || pair.iter().any(is_marked))
    };
    let unparted = rules
        .iter()
        .flat_map(|rule| rule.words.windows(2))
        .filter(side_by_side)
        .count();
    let commas = scanned::words(rules).filter(|word| word.is(",")).count();
    let is_likely = (is_iso || is_also_quoted) && unparted <= commas * UNPARTED_FOR_EACH_COMMA;
    let says = "a bare `,` only separates symbols, as in ISO EBNF";
    is_likely.then(|| {
        Evidence::new(
            Seen::AsNotation,
            comma.span,
            Doubt::real_if(unparted > commas),
            says,
        )
    })
}

/// ISO's names may have spaces in them. A row that holds a head, and is none, has only lost a comma.
fn join_names(words: &mut Vec<Word>, heads: &Heads<'_>) {
    let mut joined = Vec::with_capacity(words.len());
    for row in words.chunk_by(|one, next| one.is_name() && next.is_name()) {
        let name = row
            .iter()
            .map(|word| word.text.as_str())
            .collect::<Vec<_>>()
            .join(" ");
        let are_symbols =
            || row.iter().any(|word| heads.has(&word.text)) || !name.contains(char::is_lowercase);
        if row.len() > 1 && (heads.has(&name) || !are_symbols()) {
            joined.push(Word::new(
                &name,
                Marking::Bare,
                row[0].span.to(row[row.len() - 1].span),
            ));
        } else {
            joined.extend_from_slice(row);
        }
    }
    *words = joined;
}

/// `3 * x` to `x , x , x`. The innermost count comes first, so its copies are counted too.
fn write_out_counts(words: &mut Vec<Word>, budget: &mut usize) -> Result<(), Diagnostic> {
    for at in (0..words.len()).rev() {
        let [count, star, operand, ..] = &words[at..] else {
            continue;
        };
        let Some(times) = count
            .text
            .parse::<usize>()
            .ok()
            .filter(|_| count.marking == Marking::Bare && star.is("*"))
        else {
            continue;
        };
        let bracketed = || {
            pairs(&words[at + 2..])
                .into_iter()
                .find(|pair| pair.open == 0)
                .map(|pair| pair.close + 1)
        };
        let end = at
            + 2
            + closer(&operand.text)
                .filter(|_| operand.is_mark())
                .and_then(|_| bracketed())
                .unwrap_or(1);
        let copy = [
            &words[at + 2..end],
            &[Word::new(",", Marking::Bare, star.span)],
        ]
        .concat();
        let cost = times.saturating_mul(copy.len()).saturating_add(words.len());
        *budget = budget.checked_sub(cost).ok_or_else(|| {
            limits::exceeded(
                "this repetition",
                limits::SYMBOLS,
                "names and marks",
                "write it as { … }",
            )
            .at(count.span)
        })?;
        words.splice(at..end, std::iter::repeat_n(copy, times).flatten());
    }
    Ok(())
}

/// Every bracket is an operator. Unless the user `is_strict`, `? * +` are terminals where they cannot be operators.
fn mark_all(rules: &mut [ScannedRule], is_strict: bool) {
    let quoted: FxHashSet<_> = scanned::words(rules)
        .filter(|word| word.marking == Marking::Quoted)
        .map(|word| word.text.clone())
        .collect();
    // Some files quote only the terminals that look like brackets.
    let leaves_operators_bare = scanned::words(rules)
        .any(|word| word.is_one_of("-/=") && !quoted.contains(&word.text))
        && !["+", "*", "-", "="]
            .iter()
            .any(|mark| quoted.contains(*mark));
    for ScannedRule { head, words, .. } in rules {
        let lists_marks = words
            .split(Word::is_bar)
            .all(|alternative| alternative.len() == 1);
        // In `( a | ) | b` the bracket closes a group, and so has no partner in the list.
        let listed: Vec<_> = (0..words.len())
            .filter(|&at| words[at].is_one_of("()[]{}") && is_listed(words, at))
            .collect();
        let is_in_list =
            |at: &usize| lists_marks || listed.len() > 1 && listed.binary_search(at).is_ok();
        let is_operator = |at: usize| {
            let has_operand = at > 0 && !words[at - 1].is_bar() && !words[at - 1].is_one_of("([{");
            // In `sum = sum + sum` the mark has only lost its quotes.
            let is_infix = || {
                let is_head =
                    |beside: usize| words.get(beside).is_some_and(|word| word.text == head.text);
                is_head(at - 1) && is_head(at + 1) && !words[at - 1].touches(&words[at])
            };

            words[at].is_one_of("()[]{}") && (is_strict || !is_in_list(&at))
                || words[at].is_one_of("?*+")
                    && (is_strict
                        || has_operand
                            && !is_infix()
                            && (!leaves_operators_bare || is_postfix(words, at)))
        };
        for at in (0..words.len())
            .filter(|&at| is_operator(at))
            .collect::<Vec<_>>()
        {
            words[at].marking = Marking::Operator;
        }
    }
}
