//! Brackets that would make no sense as the file's style of EBNF has them, and so are meant another way.

use super::pairs::{is_bare_repetition, is_index_or_block};
use super::places::{Place, places};
use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{
    ANGLED_CHOICES, BRACES, BRACKETS, Bracket, Brackets, OWN_BRACKETS, PARENTHESES, PLUS,
    Parentheses, SQUARES, Seen,
};
use crate::notation::textbook::pieces::scanned::{self, Heads, ScannedRule};
use crate::source::Doubt;

/// Of precedence, between an expression and its innermost operand.
const MOST_LEVELS: usize = 20;

/// Makes parentheses of the pairs that are `chosen`, with that `marking`.
fn reshape(rules: &mut [ScannedRule], chosen: impl Fn(Place<'_>) -> bool, marking: Marking) {
    let found: Vec<_> = places(rules)
        .filter(|&place| chosen(place))
        .map(|place| (place.rule, place.pair))
        .collect();
    for (rule, pair) in found {
        for (at, mark) in [(pair.open, "("), (pair.close, ")")] {
            let word = &mut rules[rule].words[at];
            *word = Word::new(mark, marking, word.span);
        }
    }
}

/// Whether the language's own parentheses are written some other way: in quotes, or with a name like `LPAREN`.
pub(super) fn spells_parentheses(rules: &[ScannedRule]) -> bool {
    scanned::words(rules).any(|word| match word.marking {
        Marking::Quoted => word.text.contains('('),
        Marking::Bare if word.text.len() > 2 => {
            let name = word.text.to_lowercase();
            let is_token = !word.text.contains(char::is_lowercase) || name.starts_with(['l', 'r']);
            is_token
                && ["paren", "lpar", "rpar", "round_br"]
                    .iter()
                    .any(|part| name.contains(part))
        }
        _ => false,
    })
}

fn evidence_about_parentheses(
    style: Brackets,
    rules: &[ScannedRule],
    heads: &Heads<'_>,
) -> Option<Evidence<Parentheses>> {
    let mut idle = places(rules).filter(|place| place.is_idle());
    let (choice, place, says) = match (style, spells_parentheses(rules)) {
        (Brackets::Slides, true) => (
            Parentheses::Groups,
            idle.next()?,
            "parentheses have names here, so these only group",
        ),
        (Brackets::Operators, is_spelled) => {
            let has_bare_marks = scanned::words(rules).any(|word| word.is_one_of(";=:"));
            // As in `factor = ( expr )`, where the rule for `expr` stands above and leads here.
            let is_nested = |inner: &Word, place: &Place<'_>| {
                let mut above = rules[..=place.rule].iter().rev().take(MOST_LEVELS);
                above.any(|rule| {
                    rule.head.text == inner.text
                        && rule.words.iter().any(|word| heads.is_head(word))
                })
            };
            let is_nesting =
                |place: &Place<'_>| matches!(place.inside(), [only] if is_nested(only, place));
            let is_call = |place: &Place<'_>| {
                place.before().is_some_and(|before| {
                    let is_keyword = ["if", "while", "for", "switch"]
                        .iter()
                        .any(|keyword| before.text.eq_ignore_ascii_case(keyword));
                    before.is_name() && (before.touches(place.opener()) || is_keyword)
                })
            };
            let is_senseless = |place: &Place<'_>| match is_spelled {
                true => {
                    place.is_alternative() && is_nesting(place)
                        || is_call(place) && place.has_only_names()
                }
                false => has_bare_marks || is_nesting(place) || is_call(place),
            };
            (
                Parentheses::Terminals,
                idle.find(is_senseless)?,
                "these parentheses would group nothing, so they are read as terminals",
            )
        }
        _ => return None,
    };
    Some(Evidence::new(choice, place.span(), Doubt::Real, says))
}

/// `term { [ + | - ] term }`, where leaving the operator out would put two operands side by side.
fn is_choice_of_operators(place: Place<'_>, heads: &Heads<'_>) -> bool {
    let is_operator = |word: &Word| {
        word.is_bar()
            || word.marking != Marking::Operator
                && word.text.chars().all(|mark| "+-*/%^<>=!&|".contains(mark))
    };
    let mut earlier = place.words[..place.pair.open].iter().rev();
    let left = earlier.find(|word| !word.is_operator("{"));
    place.opener().is_operator("[")
        && place.pair.has_choice
        && place.inside().iter().all(is_operator)
        && left
            .zip(place.after())
            .is_some_and(|(left, right)| left.text == right.text && heads.is_head(right))
}

/// The places of the brackets in `<a | b>`: they touch single symbols that bars part.
fn angled_choices(words: &[Word]) -> impl Iterator<Item = (usize, usize)> {
    let is_symbol = |word: &Word| word.is_name() || word.marking == Marking::Quoted;
    let closing = move |open: usize| {
        let count = words[open + 1..]
            .chunks(2)
            .take_while(|pair| pair.len() == 2 && is_symbol(&pair[0]) && pair[1].is_bar())
            .count();
        let close = open + 2 * count + 2;
        let is_choice = count > 0 && words.get(close)?.is(">") && is_symbol(&words[close - 1]);
        (is_choice
            && words[open].touches(&words[open + 1])
            && words[close - 1].touches(&words[close]))
        .then_some((open, close))
    };
    (0..words.len())
        .filter(|&at| words[at].is("<"))
        .filter_map(closing)
}

pub(in crate::notation) fn settle_angled_choices(
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    guesses: &mut Guesses,
) {
    let evidence = || {
        let span = rules.iter().filter(|_| heads.has_angled).find_map(|rule| {
            angled_choices(&rule.words)
                .next()
                .map(|(open, close)| rule.words[open].span.to(rule.words[close].span))
        })?;
        Some(Evidence::new(
            Seen::AsNotation,
            span,
            Doubt::Real,
            "these angle brackets are read as holding a choice",
        ))
    };
    if guesses.decide(&ANGLED_CHOICES, evidence) == Seen::AsText {
        return;
    }
    for ScannedRule { words, .. } in rules {
        for (open, close) in angled_choices(words).collect::<Vec<_>>() {
            words[open] = Word::operator("(", words[open].span);
            words[close] = Word::operator(")", words[close].span);
            let end = words[close].span.end;
            if let Some(repeat) = words
                .get_mut(close + 1)
                .filter(|next| next.is_one_of("?*+") && next.span.start == end)
            {
                repeat.marking = Marking::Operator;
            }
            for name in words[open..close]
                .iter_mut()
                .filter(|word| heads.is_head(word))
            {
                name.marking = Marking::Angled;
            }
        }
    }
}

/// Some brackets are the language's own, whatever the others are.
fn settle_own_brackets(style: Brackets, rules: &mut [ScannedRule], guesses: &mut Guesses) {
    // Nobody repeats a repetition, so `{ {x} }` shows that braces with spaces inside are the language's.
    let is_spaced_brace = |place: &Place<'_>| {
        place.opener().text == "{" && !place.hugs() && !is_bare_repetition(place.words, place.pair)
    };
    let holds_repetition = |place: Place<'_>| matches!(place.inside(), [open, first, ..] if open.is_operator("{") && open.touches(first));
    let spaces_own_braces =
        places(rules).any(|place| is_spaced_brace(&place) && holds_repetition(place));
    let is_own = |place: &Place<'_>| {
        let is_plain = !place.pair.has_choice && place.postfix().is_none();
        place.opener().marking == Marking::Operator
            && match style {
                Brackets::Slides => {
                    is_plain
                        && (is_index_or_block(place.words, place.pair)
                            || spaces_own_braces && is_spaced_brace(place))
                }
                // With nothing in them, they would be an option of nothing.
                _ => place.inside().is_empty() && place.opener().text != "{",
            }
    };
    let is_strict = style == Brackets::Operators && guesses.is_implied(&BRACKETS);
    let evidence = || {
        let place = places(rules).find(|place| !is_strict && is_own(place))?;
        let says = "these brackets are read as terminals, though others like them are EBNF's";
        Some(Evidence::new(
            Seen::AsText,
            place.span(),
            Doubt::Slight,
            says,
        ))
    };
    if guesses.decide(&OWN_BRACKETS, evidence) == Seen::AsNotation {
        return;
    }
    let own: Vec<_> = places(rules)
        .filter(is_own)
        .map(|place| (place.rule, place.pair))
        .collect();
    for (rule, pair) in own {
        rules[rule].words[pair.open].marking = Marking::Bare;
        rules[rule].words[pair.close].marking = Marking::Bare;
    }
}

pub(in crate::notation) fn settle(
    style: Brackets,
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    guesses: &mut Guesses,
) {
    if style == Brackets::Terminals {
        return;
    }
    // One who names the notation means it.
    let is_guessed = !guesses.is_implied(&BRACKETS);
    settle_own_brackets(style, rules, guesses);
    match guesses.decide(&PARENTHESES, || {
        is_guessed.then(|| evidence_about_parentheses(style, rules, heads))?
    }) {
        Parentheses::ByStyle => {}
        Parentheses::Terminals => {
            // Where the language's own are quoted elsewhere, a pair around something quoted is a group.
            let are_all_meant = !spells_parentheses(rules);
            reshape(
                rules,
                |place| place.is_idle() && (are_all_meant || place.has_only_names()),
                Marking::Bare,
            );
        }
        Parentheses::Groups => reshape(rules, |place| place.is_idle(), Marking::Operator),
    }

    let is_brace = |place: Place<'_>| place.opener().is_operator("{");
    let evidence_of_groups = || {
        places(rules)
            .find(|&place| is_guessed && is_brace(place) && place.postfix() == Some("?"))?;
        let (marked, plain): (Vec<_>, Vec<_>) = places(rules)
            .filter(|&place| is_brace(place))
            .partition(|place| place.postfix().is_some());
        let plain = plain
            .first()
            .or(marked.first())
            .filter(|_| marked.len() > 1 && marked.len() >= plain.len())?;
        Some(Evidence::new(
            Bracket::Groups,
            plain.span(),
            Doubt::Real,
            "braces take `?` and `*` here, so by themselves they only group",
        ))
    };
    if guesses.decide(&BRACES, evidence_of_groups) == Bracket::Groups {
        reshape(rules, is_brace, Marking::Operator);
    }

    let evidence_of_choices = || {
        let place =
            places(rules).find(|&place| is_guessed && is_choice_of_operators(place, heads))?;
        Some(Evidence::new(
            Bracket::Groups,
            place.span(),
            Doubt::Real,
            "this stands between operands, so it is read as a choice and not as optional",
        ))
    };
    if guesses.decide(&SQUARES, evidence_of_choices) == Bracket::Groups {
        reshape(
            rules,
            |place| is_choice_of_operators(place, heads),
            Marking::Operator,
        );
    }

    // Nobody writes `{ x }+` and means that `x` may be missing.
    let has_plus = |place: Place<'_>| {
        (is_brace(place) || place.opener().is_operator("[")) && place.postfix() == Some("+")
    };
    let evidence_of_plus = || {
        let place = places(rules).find(|&place| is_guessed && has_plus(place))?;
        let says =
            "a `+` follows these brackets, so what they hold is read as coming at least once";
        Some(Evidence::new(
            Bracket::Groups,
            place.span(),
            Doubt::Slight,
            says,
        ))
    };
    if guesses.decide(&PLUS, evidence_of_plus) == Bracket::Groups {
        reshape(rules, has_plus, Marking::Operator);
    }
}
