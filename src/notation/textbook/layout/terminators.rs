//! Whether the `;`, `.` or `,` at the end of a rule is punctuation or a terminal.

use rustc_hash::{FxHashMap, FxHashSet};

use super::raw::{Joint, RawRule};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{SENTENCE, Seen, TERMINATOR};
use crate::notation::textbook::prose::{BARS, names};
use crate::notation::words;
use crate::source::{Doubt, Span};

/// Fewer rules than this could all end in a terminal `;` by chance.
const FEWEST_IN_A_HABIT: usize = 3;

/// So many could not, even if some alternatives do.
const FEWEST_BEYOND_DOUBT: usize = 8;
/// With more rules than this for each that ends in the mark, it is no habit.
const RULES_FOR_EACH_ENDED: usize = 10;

/// Some courses end their rules with these, but more often they are terminals.
const UNUSUAL: [char; 5] = ['#', '@', '!', '~', '$'];

/// The last line of `rule`, up to the `mark` that ends it.
fn before<'a>(text: &'a str, rule: &RawRule, mark: char) -> Option<&'a str> {
    rule.parts
        .last()?
        .span
        .slice(text)
        .strip_suffix(mark)
        .filter(|line| !(rule.is_ended || mark == '.' && line.ends_with("..")))
}

fn place(rule: &RawRule, mark: char) -> Option<Span> {
    let end = rule.parts.last()?.span.end;
    Some(Span::new(end - mark.len_utf8(), end))
}

fn lines<'a>(text: &'a str, rules: &'a [RawRule]) -> impl Iterator<Item = &'a str> {
    rules
        .iter()
        .flat_map(|rule| &rule.parts)
        .map(|part| part.span.slice(text))
}

fn take_off(rule: &mut RawRule, mark: char) {
    if let Some(last) = rule.parts.last_mut() {
        last.span.end -= mark.len_utf8();
    }
}

/// Rules written as a sentence: commas end all but the last, or a full stop ends the last, or both.
fn strip_sentence(text: &str, rules: &mut [RawRule], guesses: &mut Guesses) {
    let Some((last, others @ [first, ..])) = rules.split_last() else {
        return;
    };
    let ends_in = |rule: &RawRule, mark: char| {
        before(text, rule, mark).is_some_and(|line| {
            line.ends_with(|last: char| !last.is_whitespace() && !BARS.contains(&last))
        })
    };
    let is_unique = |mark| {
        lines(text, rules)
            .flat_map(|line| line.matches(mark))
            .count()
            == 1
    };
    let ends_in_full_stop = ends_in(last, '.') && is_unique('.');
    let has_commas = others
        .iter()
        .all(|rule| rule.is_ended || ends_in(rule, ','))
        && (others.len() > 1 || ends_in_full_stop || is_unique(','));
    let has_full_stop = ends_in_full_stop && (has_commas || last.head.text != first.head.text);
    let comma = others.iter().find(|rule| has_commas && !rule.is_ended);
    let span = comma
        .or(has_full_stop.then_some(last))
        .and_then(|rule| place(rule, '.'));
    let evidence = || {
        Some(Evidence::new(
            Seen::AsNotation,
            span?,
            Doubt::Real,
            "the rules are punctuated like a sentence, so this mark is not read as a terminal",
        ))
    };
    let is_stated = guesses.is_stated(&SENTENCE);
    if guesses.decide(&SENTENCE, evidence) == Seen::AsText {
        return;
    }
    let count = others.len();
    for (index, rule) in rules.iter_mut().enumerate() {
        let (mark, is_punctuation) = if index < count {
            (',', has_commas)
        } else {
            ('.', has_full_stop)
        };
        if (is_punctuation || is_stated) && before(text, rule, mark).is_some() {
            take_off(rule, mark);
        }
    }
}

/// How a file uses the mark that ends the most rules.
struct Usage<'a> {
    text: &'a str,
    rules: &'a [RawRule],
    mark: char,
}

impl Usage<'_> {
    fn ends(&self, rule: &RawRule) -> bool {
        before(self.text, rule, self.mark).is_some()
    }

    /// A rule for an operator or a type would not end in a terminal like it.
    fn ends_nearly_all(&self) -> bool {
        let ending: Vec<_> = self
            .rules
            .iter()
            .filter(|rule| self.ends(rule))
            .map(|rule| &rule.head.text)
            .collect();
        let heads: FxHashSet<_> = ending.iter().collect();
        // After ε, after itself or on its own line it can only end the rule. Otherwise a few rules for statements may all have it.
        let shows_itself = |rule: &RawRule| {
            let last = before(self.text, rule, self.mark)
                .and_then(|line| line.split_whitespace().next_back());
            last.is_some_and(|last| {
                words::is_empty_mark(last) || last.ends_with(self.mark) && !last.starts_with(BARS)
            })
        };
        (heads.len() >= FEWEST_BEYOND_DOUBT
            || heads.len() > FEWEST_IN_A_HABIT
                && (self.rules.iter().any(shows_itself) || self.has_a_line_of_its_own()))
            && ending.len() * 10 >= self.rules.len() * 9
    }

    /// Whether it also ends an alternative before a bar, as only a terminal would.
    fn ends_an_alternative(&self) -> bool {
        self.rules
            .iter()
            .filter(|rule| {
                rule.parts
                    .iter()
                    .any(|part| part.span.slice(self.text).contains(self.mark))
            })
            .any(|rule| {
                let joined: String = rule
                    .parts
                    .iter()
                    .flat_map(|part| part.span.slice(self.text).split_whitespace())
                    .collect();
                joined.match_indices(self.mark).any(|(at, found)| {
                    joined[at + found.len()..].starts_with(BARS) && !joined[..at].ends_with(BARS)
                })
            })
    }

    fn stands_bare_within(&self) -> bool {
        lines(self.text, self.rules).any(|line| {
            line.trim_end_matches(self.mark)
                .split_whitespace()
                .any(|word| word.strip_prefix(self.mark) == Some(""))
        })
    }

    /// Whether it is nowhere but alone on the last line, where it ends the whole grammar.
    fn closes_the_grammar(&self) -> bool {
        let is_alone = |last: &RawRule| match &last.parts[..] {
            [.., above, line] => {
                let is_at_margin = self.text[..line.span.start].ends_with('\n');
                let follows_a_row =
                    !above.span.slice(self.text).ends_with(BARS) && above.joint == Joint::Certain;
                is_at_margin && follows_a_row && before(self.text, last, self.mark) == Some("")
            }
            _ => false,
        };
        self.rules.len() > 1
            && self.rules.last().is_some_and(is_alone)
            && lines(self.text, self.rules)
                .filter(|line| line.contains(self.mark))
                .count()
                == 1
    }

    fn has_a_line_of_its_own(&self) -> bool {
        self.rules
            .iter()
            .any(|rule| rule.parts.len() > 1 && before(self.text, rule, self.mark) == Some(""))
    }

    /// Whether every other terminal has a name, as in a grammar over a scanner's tokens.
    fn is_the_only_punctuation(&self) -> bool {
        const FEWEST_RULES: usize = 10;
        let is_named = |line: &str| {
            line.trim_end_matches(self.mark)
                .chars()
                .all(|next| !next.is_ascii_punctuation() || "<>|_-'".contains(next))
        };
        let is_token_name = |name: &&str| name.len() > 1 && !name.contains(char::is_lowercase);
        self.rules.len() >= FEWEST_RULES
            && lines(self.text, self.rules).all(is_named)
            && lines(self.text, self.rules)
                .flat_map(names)
                .filter(is_token_name)
                .count()
                >= self.rules.len()
    }

    fn has_quotes(&self) -> bool {
        lines(self.text, self.rules).any(|line| line.contains('"') || line.contains(" '"))
    }

    /// Whether some punctuation is quoted, and all that is bare could be EBNF's.
    fn quotes_its_punctuation(&self) -> bool {
        let mut quotes_some = false;
        for line in lines(self.text, self.rules) {
            let has_range = line.contains("...");
            let mut rest = line.trim_end_matches(self.mark);
            let mut previous = ' ';
            while let Some(next) = rest.chars().next() {
                let quoted = words::quoted(rest).filter(|_| !words::is_letter(previous));
                quotes_some |= quoted.as_ref().is_some_and(|(inner, _)| {
                    !inner.contains(char::is_alphanumeric) && inner != "|"
                });
                if quoted.is_none()
                    && next.is_ascii_punctuation()
                    && !"()[]{}?*+|,<>_-'".contains(next)
                    && !has_range
                {
                    return false;
                }
                previous = next;
                rest = &rest[quoted.map_or(next.len_utf8(), |(_, length)| length)..];
            }
        }
        quotes_some
    }

    fn evidence(&self) -> Option<Evidence<Seen>> {
        let mark = self.mark;
        let span = place(self.rules.iter().find(|rule| self.ends(rule))?, mark)?;
        if self.closes_the_grammar() {
            let says = format!("this `{mark}` is read as only ending the grammar");
            return Some(Evidence::new(Seen::AsNotation, span, Doubt::Real, says));
        }
        if self.ends_an_alternative() {
            let ending = self.rules.iter().filter(|rule| self.ends(rule)).count();

            let is_slip = ending >= FEWEST_BEYOND_DOUBT
                && ending * 2 > self.rules.len()
                && self.quotes_its_punctuation();
            let says =
                format!("`{mark}` is read as ending each rule, though it also stands before a `|`");
            return (self.ends_nearly_all() || is_slip)
                .then(|| Evidence::new(Seen::AsNotation, span, Doubt::Real, says));
        }
        let Some(lacking) = self
            .rules
            .iter()
            .find(|rule| !rule.is_ended && !self.ends(rule))
        else {
            let is_one_rule = self
                .rules
                .iter()
                .all(|rule| rule.head.text == self.rules[0].head.text);
            let has_empty_rule =
                lines(self.text, self.rules).any(|line| line.strip_prefix(mark) == Some(""));
            let is_little_to_go_on = (is_one_rule || mark == ';' && self.rules.len() == 2)
                && !self.has_quotes()
                && !has_empty_rule;
            return Some(Evidence::new(
                Seen::AsNotation,
                span,
                Doubt::real_if(is_little_to_go_on || self.stands_bare_within()),
                format!("every rule ends in `{mark}`, so that is not read as a terminal"),
            ));
        };
        let mut all_end = FxHashMap::default();
        for rule in self.rules {
            *all_end.entry(&rule.head.text).or_insert(true) &= rule.is_ended || self.ends(rule);
        }
        let ending = all_end.values().filter(|&&ends| ends).count();
        let is_habit = ending >= FEWEST_IN_A_HABIT && ending * 4 >= all_end.len() * 3;
        let is_quoted_too = [format!("'{mark}'"), format!("\"{mark}\"")]
            .iter()
            .any(|quoted| self.text.contains(quoted));
        // A single one among many rules may have lost its quotes.
        let is_often = ending * RULES_FOR_EACH_ENDED >= all_end.len();
        let stands_alone = mark == ';' && self.has_a_line_of_its_own();
        let is_confirmed = stands_alone && ending * 2 >= all_end.len()
            || mark == ';' && is_quoted_too
            || self.quotes_its_punctuation() && (ending * 3 >= all_end.len() || is_quoted_too);
        if !is_habit && !is_confirmed && self.is_the_only_punctuation() {
            let says = format!(
                "the other terminals all have names, so this `{mark}` is read as only ending its rule"
            );
            return Some(Evidence::new(Seen::AsNotation, span, Doubt::Real, says));
        }
        if stands_alone && !is_habit && !is_confirmed {
            let says = "few rules end in `;`, so it is read as a terminal";
            return Some(Evidence::new(Seen::AsText, span, Doubt::Real, says));
        }
        let says = format!(
            "`{mark}` is read as ending a rule, though the rule for `{}` has none",
            lacking.head.text
        );
        ((is_habit || is_confirmed) && (!self.stands_bare_within() || self.ends_nearly_all())).then(
            || {
                Evidence::new(
                    Seen::AsNotation,
                    if is_confirmed {
                        span
                    } else {
                        lacking.head.span
                    },
                    Doubt::real_if(!is_confirmed || !is_often),
                    says,
                )
            },
        )
    }
}

/// Takes the terminator off the rules that have it, and returns it.
pub(in crate::notation) fn strip(
    text: &str,
    rules: &mut [RawRule],
    guesses: &mut Guesses,
) -> Option<char> {
    strip_sentence(text, rules, guesses);
    let count = |mark| {
        rules
            .iter()
            .filter(|rule| before(text, rule, mark).is_some())
            .count()
    };
    let usual = || {
        ['；', '.', ';']
            .into_iter()
            .max_by_key(|&mark| count(mark))
            .filter(|&mark| count(mark) > 0)
    };
    let mark = UNUSUAL
        .into_iter()
        .find(|&mark| Usage { text, rules, mark }.ends_nearly_all())
        .or_else(usual)?;
    if guesses.decide(&TERMINATOR, || Usage { text, rules, mark }.evidence()) == Seen::AsText {
        return None;
    }
    let is_never_terminal = rules.iter().any(|rule| rule.parts.len() > 1)
        && Usage { text, rules, mark }.quotes_its_punctuation();
    for rule in rules {
        let last = rule.parts.len().saturating_sub(1);
        for part in rule.parts[..last].iter_mut().filter(|_| is_never_terminal) {
            let line = part.span.slice(text);
            if line.ends_with(mark) && !line.ends_with("..") {
                part.span.end -= mark.len_utf8();
            }
        }
        if before(text, rule, mark).is_some() {
            take_off(rule, mark);
        }
    }
    Some(mark)
}
