//! A `|` that may be a terminal, or may part nothing.

use rustc_hash::FxHashSet;

use super::scanned::{self, ScannedRule};
use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{BARS, DOUBLED_BARS, IDLE_BARS, LEADING_BAR, LeadingBar, Seen};
use crate::notation::words;
use crate::source::Doubt;

/// So many rules show a habit.
const HABIT: usize = 3;
/// With more alternatives than this, a rule is a list that is broken for its length.
const LONGEST_CHOICE: usize = 12;

fn writes_empty(rules: &[ScannedRule]) -> bool {
    scanned::words(rules).any(|word| words::is_empty_mark(&word.text) || word.is("lambda"))
}

/// Whether one line ends with `above` and the next opens with `below`, and both are bars.
fn are_doubled(text: &str, above: &Word, below: &Word) -> bool {
    above.is_bar()
        && below.is_bar()
        && above.span.end <= below.span.start
        // A wider gap is where a comment stood.
        && ["\n", " \n"].iter().any(|gap| text[above.span.end..below.span.start].starts_with(gap))
        && !text[..above.span.start].trim_end_matches([' ', '\t']).ends_with(['\n', '|'])
}

/// Two such bars are a slip in a long list, and in a file that has a mark for empty.
fn settle_doubled(text: &str, rules: &mut [ScannedRule], guesses: &mut Guesses) {
    let evidence = || {
        let (rule, pair) = rules.iter().find_map(|rule| {
            Some((
                rule,
                rule.words
                    .windows(2)
                    .find(|pair| are_doubled(text, &pair[0], &pair[1]))?,
            ))
        })?;
        let is_slip = writes_empty(rules) || rule.alternatives().count() > LONGEST_CHOICE;
        let (choice, says) = match is_slip {
            true => (
                LeadingBar::Nothing,
                "this `|` and the next are read as one, with no empty alternative between them",
            ),
            false => (
                LeadingBar::AfterEmpty,
                "an empty alternative is read between this `|` and the next",
            ),
        };
        Some(Evidence::new(choice, pair[0].span, Doubt::Real, says))
    };
    if guesses.decide(&DOUBLED_BARS, evidence) == LeadingBar::Nothing {
        for rule in rules {
            rule.words
                .dedup_by(|below, above| are_doubled(text, above, below));
        }
    }
}

pub(in crate::notation) fn settle(text: &str, rules: &mut [ScannedRule], guesses: &mut Guesses) {
    settle_doubled(text, rules, guesses);
    let starts_below = |rule: &ScannedRule| {
        rule.words
            .first()
            .is_some_and(|first| text[rule.arrow.end..first.span.start].contains('\n'))
    };
    let opens_with_bar = |rule: &ScannedRule| rule.words.first().is_some_and(Word::is_bar);
    let has_leading_bar = |rule: &ScannedRule| opens_with_bar(rule) && starts_below(rule);

    // With one production a line, a bar has nothing to part.
    let evidence_of_terminals = || {
        let rule = rules
            .iter()
            .find(|rule| opens_with_bar(rule) && !starts_below(rule))?;
        let parts_nothing = rules
            .iter()
            .all(|rule| !rule.words.iter().skip(1).any(Word::is_bar));
        let has_other_line = rules
            .iter()
            .filter(|other| other.head.text == rule.head.text)
            .count()
            > 1;
        (parts_nothing && has_other_line && rules.len() > HABIT).then(|| {
            Evidence::new(
                Seen::AsText,
                rule.words[0].span,
                Doubt::real_if(rules.len() < HABIT * HABIT),
                "each production has its own line, so this `|` is read as a terminal",
            )
        })
    };
    if guesses.decide(&BARS, evidence_of_terminals) == Seen::AsText {
        for rule in rules
            .iter_mut()
            .filter(|rule| opens_with_bar(rule) && !starts_below(rule))
        {
            rule.words[0].marking = Marking::Quoted;
        }
    }

    let repeated = match rules.iter().any(has_leading_bar) {
        true => scanned::repeated_heads(rules).cloned().collect(),
        false => FxHashSet::default(),
    };
    // Every other alternative has the head in it.
    let needs_empty = |rule: &ScannedRule| {
        let is_plain = rule.words.iter().all(|word| !word.is_one_of("([{?*"));
        !repeated.contains(&rule.head.text)
            && is_plain
            && rule.alternatives().skip(1).all(|words| {
                words
                    .iter()
                    .any(|word| word.text == rule.head.text && word.marking == rule.head.marking)
            })
    };
    let evidence_about_leading = || {
        let bar = rules.iter().find(|rule| has_leading_bar(rule))?.words[0].span;
        let barred = rules.iter().filter(|rule| has_leading_bar(rule)).count();
        // Where nothing stands for empty in other rules, it does so here unless most rules open alike.
        let has_blanks = rules
            .iter()
            .any(|rule| rule.alternatives().skip(1).any(<[Word]>::is_empty));
        let is_broken = |rule: &ScannedRule| {
            rule.words
                .last()
                .is_some_and(|last| text[rule.arrow.end..last.span.end].contains('\n'))
        };
        let unbarred = rules
            .iter()
            .filter(|rule| {
                (starts_below(rule) || has_blanks && is_broken(rule))
                    && rule.words.iter().skip(1).any(Word::is_bar)
                    && !opens_with_bar(rule)
            })
            .count();
        let has_a_line_of_its_own = text[bar.end..]
            .lines()
            .next()
            .is_some_and(|rest| rest.trim().is_empty());
        let writes_empty = writes_empty(rules);
        Some(if has_a_line_of_its_own && !writes_empty {
            Evidence::new(
                LeadingBar::AfterEmpty,
                bar,
                Doubt::Real,
                "this `|` has a line of its own, so an empty alternative is read before it",
            )
        } else if unbarred >= HABIT && unbarred > barred && !writes_empty {
            Evidence::new(
                LeadingBar::AfterEmpty,
                bar,
                Doubt::Real,
                "other rules open without a `|`, so an empty alternative is read before this one",
            )
        } else if let Some(rule) = rules
            .iter()
            .find(|rule| has_leading_bar(rule) && needs_empty(rule))
        {
            let says = "an empty alternative is read before this `|`, and before no other, since this rule could never end without one";
            Evidence::new(LeadingBar::Nothing, rule.words[0].span, Doubt::Real, says)
        } else {
            Evidence::new(
                LeadingBar::Nothing,
                bar,
                Doubt::real_if(!writes_empty && (barred < HABIT || barred * 2 < rules.len())),
                "nothing stands before this `|`; that is not read as an empty alternative",
            )
        })
    };
    if guesses.decide(&LEADING_BAR, evidence_about_leading) == LeadingBar::Nothing {
        for rule in rules
            .iter_mut()
            .filter(|rule| has_leading_bar(rule) && !needs_empty(rule))
        {
            rule.words.remove(0);
        }
    }

    let evidence_of_operators = || {
        let bar = rules
            .iter()
            .find_map(|rule| Some(&rule.words[*senseless_bars(rule).first()?]))?;
        let says =
            "as a bar, this `|` would only repeat an alternative, so it is read as a terminal";
        Some(Evidence::new(Seen::AsText, bar.span, Doubt::Slight, says))
    };
    if guesses.decide(&IDLE_BARS, evidence_of_operators) == Seen::AsText {
        for rule in rules {
            for at in senseless_bars(rule) {
                rule.words[at].marking = Marking::Quoted;
            }
        }
    }
}

/// The places of the bars that are terminals: in `or -> |` and `e -> e | e`, the middle of `| | |`,
/// and the second in `& | |` and `or -> xor | or | xor`.
fn senseless_bars(rule: &ScannedRule) -> Vec<usize> {
    let is_head = |word: &Word| word.text == rule.head.text;
    match &rule.words[..] {
        [only] if only.is_bar() => vec![0],
        [left, bar, right] if bar.is_bar() && is_head(left) && is_head(right) => vec![1],
        [other, bar, last] if other.is_one_of("&^") && bar.is_bar() && last.is_bar() => vec![2],
        [operand, bar, head, operator, again] | [head, operator, again, bar, operand]
            if is_head(head)
                && bar.is_bar()
                && operator.is_bar()
                && operand.text == again.text
                && !is_head(operand) =>
        {
            vec![if is_head(&rule.words[0]) { 1 } else { 3 }]
        }
        words => {
            let mut found = Vec::new();
            for at in 2..words.len() {
                if words[at - 2..=at].iter().all(Word::is_bar) && found.last() != Some(&(at - 2)) {
                    found.push(at - 1);
                }
            }
            found
        }
    }
}
