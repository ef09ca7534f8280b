//! Which mark means empty. Every course has its own, and each is some other course's terminal.

use super::candidates::{Support, best_candidate, choices, is_usual, support_needed};
use crate::notation::draft::{Draft, Marking, Word};
use crate::notation::guesses::{Answer, Guess, Reason};
use crate::notation::textbook::pieces::scanned::{Heads, ScannedRule};
use crate::notation::words;
use crate::source::{Diagnostic, Doubt};

/// Whether an alternative is empty in some course's files.
pub(in crate::notation) fn may_be_empty(alternative: &[Word]) -> bool {
    match alternative {
        [] => true,
        [only] if only.text.is_empty() || words::is_empty_mark(&only.text) => true,
        [only] => {
            only.marking != Marking::Quoted
                && !matches!(only.text.as_str(), "^" | "!" | "%" | "_")
                && support_needed(only).is_some()
        }
        _ => false,
    }
}

/// A mark for empty among other symbols: λ opens an abstraction more often than it pads an alternative.
fn warn_of_company(rules: &[ScannedRule], is_mark: impl Fn(&Word) -> bool, draft: &mut Draft) {
    let is_row = |words: &&[Word]| {
        words.len() > 1 && words.iter().all(|word| word.marking != Marking::Operator)
    };
    for word in rules
        .iter()
        .flat_map(ScannedRule::alternatives)
        .filter(is_row)
        .flatten()
        .filter(|word| is_mark(word) && !word.text.is_empty())
    {
        let (reading, help) = match word.text.as_str() {
            "λ" | "Λ" if draft.declared.insert(word.text.clone()) => {
                ("a terminal", "the line `%epsilon λ` makes it mean empty")
            }
            "λ" | "Λ" => continue,
            _ => ("empty", "quote it if it is a terminal"),
        };
        draft.diagnostics.push(
            Diagnostic::warning(
                "guess-empty",
                format!(
                    "`{}` stands among other symbols, and is read as {reading}",
                    word.text
                ),
            )
            .at(word.span)
            .help(help),
        );
    }
}

fn guess(mark: &str, is_empty: bool, reason: Option<Reason>) -> Guess {
    let as_empty = Answer {
        meaning: format!("`{mark}` is the empty string"),
        directive: format!("%epsilon {mark}"),
    };
    let as_symbol = Answer {
        meaning: format!("`{mark}` is a symbol"),
        directive: "%epsilon ε".to_owned(),
    };
    let (choice, other) = if is_empty {
        (as_empty, as_symbol)
    } else {
        (as_symbol, as_empty)
    };
    Guess {
        question: "Which mark means empty?",
        code: "guess-empty",
        reason,
        choice,
        others: vec![other],
    }
}

pub(in crate::notation) fn decide(
    rules: &[ScannedRule],
    heads: &Heads<'_>,
    given: Option<&str>,
    draft: &mut Draft,
) {
    let candidate = best_candidate(rules, heads, draft);
    if let Some(given) = given {
        let mark = Some(given)
            .filter(|given| !words::is_empty_mark(given))
            .or(candidate
                .as_ref()
                .map(|candidate| candidate.mark.text.as_str()));
        draft
            .guesses
            .made
            .extend(mark.map(|mark| guess(mark, mark == given, None)));
        return;
    }
    warn_of_company(rules, |word| is_usual(word, heads), draft);
    let Some(candidate) = candidate else {
        return;
    };
    let mark = &candidate.mark.text;
    // By the rule for end markers, a `$` that stands only in the first rule is one.
    let is_end_marker = mark == "$"
        && rules.iter().all(|rule| {
            rule.head.text == rules[0].head.text || !rule.words.iter().any(|word| word.is("$"))
        });
    let is_empty = candidate.is_empty() && !is_end_marker;
    let is_suspect = candidate.best >= Support::Optional
        || candidate.best >= Support::Alone
            && (candidate.rules > 1
                || mark == "NULL"
                || candidate.is_out_of_order
                || matches!(candidate.needed, Support::AmongRules | Support::Optional)
                    && !matches!(
                        mark.to_lowercase().as_str(),
                        "null" | "nil" | "none" | "^" | "!" | "%"
                    ));
    let (doubt, reading) = match (is_empty, is_end_marker) {
        (true, _) => (candidate.doubt(), "the empty string"),
        (false, true) => (Doubt::Real, "the end marker, not as the empty string"),
        (false, false) => (
            if is_suspect { Doubt::Real } else { Doubt::None },
            "a terminal, not as the empty string",
        ),
    };
    let reason = Reason {
        span: candidate.mark.span,
        doubt,
        says: format!("`{mark}` is read as {reading}"),
    };
    draft.guesses.made.push(guess(mark, is_empty, Some(reason)));
    draft.empty_mark = is_empty.then(|| mark.clone());
    if is_empty {
        warn_of_company(rules, |word| word.is(mark), draft);
    }
    let is_twin = |word: &&Word| {
        word.marking == Marking::Bare
            && word.text != *mark
            && word.text.eq_ignore_ascii_case(mark)
            && !heads.has(&word.text)
    };
    let alone = rules
        .iter()
        .flat_map(choices)
        .filter(|words| words.len() == 1)
        .flatten();
    if let Some(twin) = alone.filter(|_| is_empty && mark.len() > 1).find(is_twin) {
        let message = format!(
            "`{}` is read as a terminal, though `{mark}` is read as the empty string",
            twin.text
        );
        draft.diagnostics.push(
            Diagnostic::warning("guess-empty", message)
                .at(twin.span)
                .help("if it means empty, write ε; if not, quote it"),
        );
    }
}
