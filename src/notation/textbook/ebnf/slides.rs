//! EBNF with bare terminals, where each pair of brackets may be an operator or the language's own.

use super::brackets::{has_only_operators, has_options, has_recursive_lists, usual_place};
use super::intents::spells_parentheses;
use super::pairs::{
    Pair, is_bare_repetition, is_index_or_block, is_postfix, looks_optional, stands_as_in_ebnf,
};
use super::places::{Place, places};
use crate::notation::draft::Marking;
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{BRACKETS, PLAIN_BRACES, PLAIN_SQUARES, Seen};
use crate::notation::textbook::pieces::scanned::ScannedRule;
use crate::notation::textbook::symbols::empty;
use crate::source::Doubt;

impl Place<'_> {
    fn is_repeated(self) -> bool {
        is_postfix(self.words, self.pair.close + 1)
    }

    /// Nothing about it settles what it is: it holds something, but no choice, and has no `?`, `*` or `+`.
    fn is_plain(self, opener: &str) -> bool {
        let Pair {
            open,
            close,
            has_choice,
        } = self.pair;
        self.words[open].is(opener) && close > open + 1 && !has_choice && !self.is_repeated()
    }

    fn looks_like_ebnf(self) -> bool {
        let Place { head, words, .. } = self;
        is_bare_repetition(words, self.pair)
            || stands_as_in_ebnf(words, self.pair)
            || looks_optional(head, words, self.pair)
    }
}

/// Whether the file repeats with braces, as Wirth does, and not only with `*` or with recursion.
fn repeats_with_braces(rules: &[ScannedRule]) -> bool {
    let has_stars = rules.iter().any(|ScannedRule { words, .. }| {
        (1..words.len()).any(|at| is_postfix(words, at) && words[at].is_one_of("*+"))
    });
    let is_repetition = |place: Place<'_>| {
        is_bare_repetition(place.words, place.pair)
            && !(has_stars && place.pair.has_choice)
            && !place.is_repeated()
    };
    places(rules).any(is_repetition)
        || usual_place(rules).is_some()
        || !has_stars && !has_recursive_lists(rules) && !places(rules).any(Place::is_repeated)
}

/// Whether the file has names like `LPAREN` and no bare marks but EBNF's, and no square brackets look like a list or an index.
fn names_its_punctuation(rules: &[ScannedRule]) -> bool {
    let is_own = |place: Place<'_>| {
        place.is_plain("[")
            && (place.is_alternative() || is_index_or_block(place.words, place.pair))
    };
    spells_parentheses(rules) && !places(rules).any(is_own) && has_only_operators(rules)
}

/// For `choice`, at the first plain pair that speaks against it, if one does.
fn evidence(
    rules: &[ScannedRule],
    opener: &str,
    choice: Seen,
    says: &str,
) -> Option<Evidence<Seen>> {
    let plain = || places(rules).filter(|place| place.is_plain(opener));
    let speaks_against = |place: &Place<'_>| match choice {
        Seen::AsText => place.looks_like_ebnf(),
        Seen::AsNotation => !place.looks_like_ebnf() && !is_index_or_block(place.words, place.pair),
    };
    let doubtful = plain().find(speaks_against);
    let place = doubtful.or_else(|| plain().next())?;
    Some(Evidence::new(
        choice,
        place.span(),
        Doubt::real_if(doubtful.is_some()),
        says,
    ))
}

pub(super) fn mark(rules: &mut [ScannedRule], guesses: &mut Guesses) {
    let is_wirths = repeats_with_braces(rules);
    // One who names the notation needs no word about it.
    let is_named = guesses.is_implied(&BRACKETS);
    let quietly = |mut evidence: Evidence<Seen>| {
        if is_named {
            evidence.reason.doubt = Doubt::None;
        }
        evidence
    };
    let braces = guesses.decide(&PLAIN_BRACES, || {
        match is_wirths {
            true => evidence(
                rules,
                "{",
                Seen::AsNotation,
                "these braces are read as repeating what they hold",
            ),
            false => evidence(
                rules,
                "{",
                Seen::AsText,
                "these braces are read as terminals",
            ),
        }
        .map(quietly)
    });
    let squares = guesses.decide(&PLAIN_SQUARES, || {
        match is_wirths || has_options(rules) || names_its_punctuation(rules) {
            true => evidence(
                rules,
                "[",
                Seen::AsNotation,
                "these brackets are read as making what they hold optional",
            ),
            false => evidence(
                rules,
                "[",
                Seen::AsText,
                "these brackets are read as terminals",
            ),
        }
        .map(quietly)
    });
    for rule in rules {
        for at in operators(rule, braces, squares) {
            rule.words[at].marking = Marking::Operator;
        }
    }
}

/// The places of the operators in `rule`.
fn operators(rule: &ScannedRule, braces: Seen, squares: Seen) -> Vec<usize> {
    let words = &rule.words;
    let has_empty = rule.alternatives().any(empty::may_be_empty);
    let mut found: Vec<_> = (0..words.len())
        .filter(|&at| is_postfix(words, at) && !words[at - 1].is_mark())
        .collect();
    for place in places(std::slice::from_ref(rule)) {
        let pair = place.pair;
        let is_repetition = place.is_plain("{") && braces == Seen::AsNotation;
        // An option beside ε would be empty twice.
        let is_option = place.is_plain("[")
            && squares == Seen::AsNotation
            && !(has_empty && place.is_alternative());
        if place.is_repeated() || pair.has_choice || is_repetition || is_option {
            found.extend([pair.open, pair.close]);
        }
        found.extend(place.is_repeated().then_some(pair.close + 1));
    }
    found
}
