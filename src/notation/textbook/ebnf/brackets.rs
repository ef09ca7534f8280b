//! The evidence on whether brackets and `? * +` are operators or terminals.

use rustc_hash::FxHashSet;

use super::pairs::{
    Pair, is_bare_repetition, is_postfix, is_real_choice, looks_optional, pairs, stands_as_in_ebnf,
};
use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{BRACKETS, Brackets};
use crate::notation::textbook::pieces::scanned::{self, Heads, ScannedRule};
use crate::notation::textbook::symbols::empty;
use crate::source::{Doubt, Span};

/// So many quoted marks, or rules, show a habit.
const HABIT: usize = 3;

/// How many words or rules are searched, where each is compared with the others.
const LONGEST_COMPARED: usize = 60;

/// What is known beyond the brackets themselves.
#[derive(Clone, Copy)]
pub(in crate::notation) struct Hints {
    pub is_compact: bool,
    /// Some terminal is quoted, if only as the end of a range.
    pub has_quotes: bool,
    /// The file's name or a remark in it says so.
    pub says_ebnf: bool,
}

/// A place that speaks for EBNF.
#[derive(Clone, Copy)]
struct Sign {
    span: Span,
    doubt: Doubt,
}

/// The first sure sign, or else the first of any.
fn best(signs: impl IntoIterator<Item = Sign>) -> Option<Sign> {
    signs
        .into_iter()
        .min_by_key(|sign| sign.doubt == Doubt::Real)
}

fn with_operators(rules: &[ScannedRule]) -> impl Iterator<Item = &ScannedRule> {
    rules
        .iter()
        .filter(|rule| rule.words.iter().any(|word| word.is_one_of("([{?*+,")))
}

/// Full EBNF quotes its terminals, so punctuation that is bare must be notation.
fn sign_of_quoted_style(rules: &[ScannedRule], heads: &Heads<'_>) -> Option<Sign> {
    let is_quoted =
        |word: &&Word| word.marking == Marking::Quoted && !word.text.is_empty() && word.text != "|";
    let quoted: FxHashSet<_> = scanned::words(rules)
        .filter(is_quoted)
        .map(|word| word.text.as_str())
        .collect();

    let quoted_marks = quoted
        .iter()
        .filter(|text| !text.contains(char::is_alphanumeric))
        .count();
    let strays: FxHashSet<_> = scanned::words(rules)
        .filter(|word| word.is_mark() && !word.is_one_of("()[]{}?*+,$"))
        .filter(|word| !(word.is("-") && quoted.contains("-")))
        .map(|word| &word.text)
        .collect();
    // A few lines of prose or of patterns do not undo a habit of quoting.
    let has_strays = !strays.is_empty() && strays.len() * HABIT > quoted_marks;
    let names_are_quoted =
        scanned::words(rules).all(|word| !word.is_name() || heads.has(&word.text));
    let lacks_operand = |part: &[Word]| part.first().is_some_and(|first| first.is_one_of("?*+,"));
    let could_be_ebnf = !has_strays
        && !rules
            .iter()
            .flat_map(ScannedRule::alternatives)
            .any(lacks_operand);
    let mut signs = Vec::new();
    for ScannedRule { words, .. } in with_operators(rules) {
        let all_pairs = pairs(words);
        let first_choice = all_pairs
            .iter()
            .filter(|pair| pair.has_choice)
            .map(|pair| pair.open)
            .min();
        for (at, word) in words
            .iter()
            .enumerate()
            .filter(|(_, word)| word.is_one_of("([{?*+,"))
        {
            // In `WHILE ( test )` they would group nothing, so their quotes were forgotten.
            let is_idle = |pair: &Pair| {
                pair.open == at
                    && word.is("(")
                    && pair
                        .before(words)
                        .is_some_and(|before| before.is_name() && !heads.has(&before.text))
                    && !pair.has_choice
                    && !pair.after(words).is_some_and(|next| next.is_one_of("?*+"))
                    && pair
                        .inside(words)
                        .iter()
                        .all(|inner| inner.marking != Marking::Quoted)
            };
            let is_also_quoted = !word.is(",")
                && quoted.contains(word.text.as_str())
                && !all_pairs.iter().take(LONGEST_COMPARED).any(is_idle);
            let parts_quotes = word.is(",")
                && at > 0
                && words[at - 1].touches(word)
                && words[at - 1].marking == Marking::Quoted;
            let is_count = word.is("*")
                && at > 0
                && words[at - 1].is_name()
                && words[at - 1].text.parse::<usize>().is_ok()
                && words.iter().any(|word| word.is(","));
            let is_sure = is_also_quoted
                || is_count
                || is_postfix(words, at)
                || first_choice == Some(at)
                || parts_quotes;
            if is_sure && (!has_strays || is_also_quoted && word.is_one_of("([{")) {
                let quotes_brackets = ["(", "[", "{"]
                    .iter()
                    .filter(|bracket| quoted.contains(**bracket))
                    .count()
                    > 1;
                return Some(Sign {
                    span: word.span,
                    doubt: Doubt::real_if(has_strays && !quotes_brackets),
                });
            }
            if could_be_ebnf
                && !word.is("(")
                && (names_are_quoted || word.is_one_of("[{") && quoted_marks > 0)
            {
                signs.push(Sign {
                    span: word.span,
                    doubt: Doubt::real_if(
                        !names_are_quoted && quoted_marks < HABIT || word.is_one_of("?*+"),
                    ),
                });
            }
        }
    }
    signs.first().copied()
}

/// Whether all the bare punctuation could be EBNF's.
pub(super) fn has_only_operators(rules: &[ScannedRule]) -> bool {
    scanned::words(rules).all(|word| !word.is_mark() || word.is_one_of("()[]{}?*+"))
}

/// `list : item *`, in a file whose terminals are names in capitals.
fn spaced_postfix(rules: &[ScannedRule], heads: &Heads<'_>) -> Option<Span> {
    let in_rule = |rule: &ScannedRule| {
        let [before @ .., operand, mark] = &rule.words[..] else {
            return None;
        };
        let is_repeated =
            heads.is_head(operand) && before.is_empty() && operand.text != rule.head.text
                || operand.is(")") && before.first()?.is("(") && before.len() > 2;
        (mark.is_one_of("?*+")
            && !operand.touches(mark)
            && is_repeated
            && rules
                .iter()
                .filter(|other| other.head.text == rule.head.text)
                .count()
                == 1)
            .then_some(mark.span)
    };
    let span = with_operators(rules)
        .take(LONGEST_COMPARED)
        .find_map(in_rule)?;
    let is_token = |word: &&Word| {
        word.is_name()
            && !heads.has(&word.text)
            && word.text.len() > 1
            && !word.text.contains(char::is_lowercase)
    };
    (has_only_operators(rules) && scanned::words(rules).filter(is_token).count() > HABIT)
        .then_some(span)
}

/// What makes sense only as EBNF with bare terminals.
fn signs_of_slide_style(rule: &ScannedRule) -> Vec<Sign> {
    let ScannedRule { head, words, .. } = rule;
    let mut signs = Vec::new();
    let all_pairs = pairs(words);
    for &pair in &all_pairs {
        let inside = pair.inside(words);
        let span = pair.span(words);
        // `R -> (R)*` and `R -> R*` are of a grammar of regular expressions.
        let is_own_group = pair.open == 0 && matches!(inside, [only] if only.text == head.text);
        let hugs = || {
            words[pair.open].touches(&inside[0])
                && inside[inside.len() - 1].touches(&words[pair.close])
        };
        let is_choice = is_real_choice(words, pair)
            && (hugs() || !inside.iter().all(|word| word.is_mark() || word.is_bar()));
        let opens_row_of_options = pair.open == 0
            && words[0].is("[")
            && matches!(&words[pair.close + 1..], [next, other, ..]
                if next.is("[") && inside.first().is_some_and(|own| own.text != other.text && own.marking == Marking::Angled));
        if is_postfix(words, pair.close + 1) && !is_own_group {
            signs.push(Sign {
                span: span.to(words[pair.close + 1].span),
                doubt: Doubt::Slight,
            });
        } else if is_choice || is_bare_repetition(words, pair) || opens_row_of_options {
            signs.push(Sign {
                span,
                doubt: Doubt::Real,
            });
        }
    }
    let is_own_star =
        |at: usize| words[at - 1].text == head.text && (at == 1 || words[at - 2].is_bar());
    // `L* T` is a product, beside `L / T`.
    let is_infix = |at: usize| {
        let is_alike = |three: &[Word]| {
            three[1].is_one_of("/-%")
                && three[0].text == words[at - 1].text
                && words
                    .get(at + 1)
                    .is_some_and(|next| next.text == three[2].text)
        };
        words.windows(3).take(LONGEST_COMPARED).any(is_alike)
    };
    let starred = (1..words.len()).find(|&at| {
        is_postfix(words, at) && !words[at - 1].is_mark() && !is_own_star(at) && !is_infix(at)
    });
    signs.extend(starred.map(|at| Sign {
        span: words[at - 1].span.to(words[at].span),
        doubt: Doubt::Real,
    }));
    signs
}

/// Whether any rule makes a list in BNF's way, by starting or ending with its own head.
pub(super) fn has_recursive_lists(rules: &[ScannedRule]) -> bool {
    let is_list = |rule: &ScannedRule| {
        rule.alternatives().any(|words| {
            [words.first(), words.last()]
                .into_iter()
                .flatten()
                .any(|end| end.text == rule.head.text)
        })
    };
    rules.iter().any(is_list)
}

/// The square brackets that look like EBNF's.
fn options(rules: &[ScannedRule]) -> Vec<Span> {
    let in_rule = |ScannedRule { head, words, .. }: &ScannedRule| {
        let optional = pairs(words)
            .into_iter()
            .filter(|&pair| looks_optional(head, words, pair));
        optional.map(|pair| pair.span(words)).collect::<Vec<_>>()
    };
    rules
        .iter()
        .filter(|rule| rule.words.iter().any(|word| word.is("[")))
        .flat_map(in_rule)
        .collect()
}

fn writes_empty(rules: &[ScannedRule]) -> bool {
    rules
        .iter()
        .flat_map(ScannedRule::alternatives)
        .any(empty::may_be_empty)
}

/// Whether a file in the style of BNF has enough of them. It takes more if it has ε, and so needs none.
fn are_enough(options: &[Span], rules: &[ScannedRule]) -> bool {
    let count = options.len();
    rules
        .first()
        .is_some_and(|rule| rule.head.marking == Marking::Angled)
        && (count > HABIT || count > 1 && !writes_empty(rules))
}

pub(super) fn has_options(rules: &[ScannedRule]) -> bool {
    are_enough(&options(rules), rules)
}

/// The first bracket that stands where EBNF's usually do, in a file that has no other way to leave something out.
pub(super) fn usual_place(rules: &[ScannedRule]) -> Option<Span> {
    let in_rule = |ScannedRule { words, .. }: &ScannedRule| {
        pairs(words)
            .into_iter()
            .find(|&pair| stands_as_in_ebnf(words, pair))
            .map(|pair| pair.span(words))
    };
    with_operators(rules)
        .find_map(in_rule)
        .filter(|_| !writes_empty(rules) && !has_recursive_lists(rules))
}

fn evidence(rules: &[ScannedRule], heads: &Heads<'_>, hints: Hints) -> Option<Evidence<Brackets>> {
    with_operators(rules).next()?;
    if hints.has_quotes
        && let Some(Sign { span, doubt }) = sign_of_quoted_style(rules, heads)
    {
        return Some(Evidence::new(
            Brackets::Operators,
            span,
            doubt,
            "read as EBNF: terminals are quoted here, so bare brackets and `? * +` are operators",
        ));
    }
    if let Some(span) = spaced_postfix(rules, heads) {
        let says =
            "read as EBNF: terminals have names here, so bare brackets and `? * +` are operators";
        return Some(Evidence::new(Brackets::Operators, span, Doubt::Real, says));
    }
    let all_pairs = || {
        with_operators(rules).flat_map(|rule| {
            pairs(&rule.words)
                .into_iter()
                .map(move |pair| (&rule.words, pair))
        })
    };
    let signs: Vec<_> = with_operators(rules)
        .flat_map(signs_of_slide_style)
        .collect();
    if let Some(sign) =
        best(signs.iter().copied()).filter(|sign| !(hints.is_compact && sign.doubt == Doubt::Real))
    {
        let is_plain = |(words, pair): (&Vec<Word>, Pair)| {
            !pair.has_choice
                && !is_postfix(words, pair.close + 1)
                && !is_bare_repetition(words, pair)
                && !stands_as_in_ebnf(words, pair)
        };
        let is_mixed = all_pairs().any(is_plain);
        let doubt = Doubt::real_if(is_mixed || sign.doubt == Doubt::Real && signs.len() < HABIT);
        return Some(Evidence::new(
            Brackets::Slides,
            sign.span,
            doubt,
            "read as EBNF with bare terminals: `? * +` repeat what they touch, and parentheses group only if repeated or around a `|`",
        ));
    }
    let options = options(rules);
    let first_option = options
        .first()
        .copied()
        .filter(|_| are_enough(&options, rules));
    if let Some(span) = usual_place(rules)
        .or(first_option)
        .filter(|_| !hints.is_compact)
    {
        let says = "these brackets are no index, list or block, so they are read as EBNF's";
        return Some(Evidence::new(Brackets::Slides, span, Doubt::Real, says));
    }
    if let Some((words, pair)) = all_pairs().find(|(_, pair)| pair.has_choice) {
        return Some(Evidence::new(
            Brackets::Terminals,
            pair.span(words),
            Doubt::Real,
            "these brackets are read as terminals, so the `|` between them splits the rule",
        ));
    }
    let (words, pair) = all_pairs().find(|(words, pair)| !words[pair.open].is("("))?;
    let has_braces = all_pairs().any(|(words, pair)| {
        words[pair.open].is("{") && pair.inside(words).iter().any(|word| heads.is_head(word))
    });
    let is_block = pair.before(words).is_some_and(|before| before.is(")"));
    let needs_repetition =
        has_braces && !is_block && heads.len() > HABIT && !has_recursive_lists(rules);
    let could_be_block = |(words, pair): (&Vec<Word>, Pair)| {
        let hugs = words[pair.open].touches(&words[pair.open + 1]);
        words[pair.open].is("{")
            && (!hugs
                || pair.before(words).is_some_and(|before| before.is(")"))
                || pair.inside(words).iter().any(|word| word.is(",")))
    };
    if needs_repetition
        && heads.has_angled
        && !writes_empty(rules)
        && !all_pairs().any(could_be_block)
    {
        let says =
            "no rule has ε or starts or ends with its own head, so these brackets are read as EBNF";
        return Some(Evidence::new(
            Brackets::Slides,
            pair.span(words),
            Doubt::Real,
            says,
        ));
    }

    Some(Evidence::new(
        Brackets::Terminals,
        options.first().copied().unwrap_or(pair.span(words)),
        if hints.says_ebnf
            || needs_repetition
            || all_pairs().any(|(words, pair)| stands_as_in_ebnf(words, pair))
            || options.len() > usize::from(!heads.has_angled)
        {
            Doubt::Real
        } else {
            Doubt::None
        },
        "these brackets are read as terminals, not as EBNF",
    ))
}

pub(in crate::notation) fn decide(
    rules: &[ScannedRule],
    heads: &Heads<'_>,
    hints: Hints,
    guesses: &mut Guesses,
) -> Brackets {
    guesses.decide(&BRACKETS, || evidence(rules, heads, hints))
}
