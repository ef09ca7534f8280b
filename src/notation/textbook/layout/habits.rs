//! What a whole file says about each of its lines: its usual arrow and terminator, and the names that it uses.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{self, Line};
use super::titles;
use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::Evidence;
use crate::notation::questions::Seen;
use crate::notation::textbook::arrows::{self, RuleStart};
use crate::notation::textbook::prose::{BARS, names, sets_attribute};
use crate::notation::words;
use crate::source::{Doubt, Span};

/// A first line is a rule, not a title, if one name in this many is used elsewhere.
pub(super) const NAMES_PER_KNOWN: usize = 3;
/// Sentences have these, and rows of keywords do not.
const SMALL_WORDS: [&str; 12] = [
    "the", "this", "that", "its", "are", "el", "la", "que", "una", "uma", "une", "les",
];
/// A rule's terminator is looked for this many lines ahead.
pub(super) const LONGEST_RULE: usize = 200;

/// What the rest of the file says about a line without an arrow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    /// It has no symbol of the grammar.
    Foreign,
    HasSymbols,
    /// It starts with a name that looks like a head, is used, and has no rule.
    LostItsArrow,
}

/// The weak arrow that this file uses, if most of its rules have one.
fn main_weak_arrow<'a>(lines: &[Line<'a>]) -> Option<&'a str> {
    let mut strong = 0;
    let mut weak = BTreeMap::new();
    for (index, line) in lines.iter().enumerate() {
        let follows_bar = || index > 0 && lines[index - 1].text.ends_with(BARS);
        match &line.start {
            Some(start) if start.arrow.is_weak() => {
                *weak.entry(start.arrow.text).or_insert(0) += usize::from(!follows_bar())
            }
            Some(_) => strong += 1,
            None => {}
        }
    }
    let (arrow, count) = weak.into_iter().max_by_key(|&(_, count)| count)?;
    (strong == 0 || count > strong + 1).then_some(arrow)
}

/// The mark that ends the last line of at least three rules in four.
fn usual_terminator(lines: &[Line<'_>]) -> Option<char> {
    let rules = lines
        .chunk_by(|_, next| next.start.is_none())
        .filter(|rule| rule[0].start.is_some());
    let last_lines: Vec<_> = rules
        .filter_map(|rule| {
            rule.iter()
                .rfind(|line| !line.is_directive() && !titles::is_worked_set(line.text))
        })
        .collect();
    [';', '.'].into_iter().find(|&mark| {
        last_lines
            .iter()
            .filter(|line| line.text.ends_with(mark))
            .count()
            * 4
            >= last_lines.len().max(1) * 3
    })
}

/// What the whole file says about its lines.
pub(super) struct Habits<'a> {
    pub text: &'a str,
    pub lines: &'a [Line<'a>],
    weak_arrow: Option<&'a str>,
    pub terminator: Option<char>,
    /// How many lines with an arrow or a bar have each name.
    mentions: OnceCell<FxHashMap<&'a str, usize>>,
    heads: OnceCell<FxHashSet<&'a str>>,
    /// Those that have a rule with the usual arrow.
    ruled_heads: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> Habits<'a> {
    pub(super) fn new(text: &'a str, lines: &'a [Line<'a>]) -> Self {
        Self {
            text,
            lines,
            weak_arrow: main_weak_arrow(lines),
            terminator: usual_terminator(lines),
            mentions: OnceCell::new(),
            heads: OnceCell::new(),
            ruled_heads: OnceCell::new(),
        }
    }

    /// The part of `line` whose names count as used. A word before a `:` may only be a label.
    fn using_part(&self, line: &Line<'a>) -> &'a str {
        match &line.start {
            Some(start) if self.has_odd_arrow(start) => start.body,
            _ if line.looks_like_rule() => line.text,
            _ => "",
        }
    }

    /// Whether `line` is a sentence, or code about attributes, whatever its indentation.
    pub(super) fn is_about_the_rules(&self, line: &Line<'a>) -> bool {
        const SHORTEST_SENTENCE: usize = 5;
        let is_marked = line.text.contains(BARS)
            || line.text.contains(words::ANGLES)
            || line.text.contains('"');
        let is_sentence = names(line.text)
            .filter(|name| name.starts_with(char::is_lowercase))
            .count()
            >= SHORTEST_SENTENCE
            && !self.knows(line, line.text, NAMES_PER_KNOWN)
            && !line.text.contains('\'')
            && (line.text.ends_with(|last: char| ".:".contains(last))
                || names(line.text).any(|word| SMALL_WORDS.contains(&word)));
        !is_marked && (is_sentence || sets_attribute(line.text))
    }

    pub(super) fn is_used_beyond(&self, line: &Line<'a>, name: &str) -> bool {
        let mentions = self.mentions.get_or_init(|| {
            let mut counts = FxHashMap::default();
            for line in self.lines {
                for name in names(self.using_part(line)).collect::<FxHashSet<_>>() {
                    *counts.entry(name).or_default() += 1;
                }
            }
            counts
        });
        let Some(&count) = mentions.get(name) else {
            return false;
        };
        let has_odd_arrow = line
            .start
            .as_ref()
            .is_some_and(|start| self.has_odd_arrow(start));
        let is_own_line_counted = !has_odd_arrow && line.looks_like_rule()
            || names(self.using_part(line))
                .take(LONGEST_RULE)
                .any(|own| own == name);
        count > usize::from(is_own_line_counted)
    }

    /// Whether the rules use at least one in `share` of the names in `part` of `line`.
    pub(super) fn knows(&self, line: &Line<'a>, part: &str, share: usize) -> bool {
        // Each costs a look at the line, and so many are enough to go by.
        let first_names = || names(part).take(LONGEST_RULE);
        let known = first_names()
            .filter(|name| self.is_used_beyond(line, name))
            .count();
        known > 0 && known * share >= first_names().count()
    }

    pub(super) fn is_head(&self, name: &str) -> bool {
        let heads = self.heads.get_or_init(|| lines::heads(self.lines));
        heads.contains(name)
    }

    /// Whether `name` has a rule with the file's usual arrow.
    pub(super) fn has_usual_rule(&self, name: &str) -> bool {
        let heads = self.ruled_heads.get_or_init(|| {
            let starts = lines::starts(self.lines);
            starts
                .filter(|start| !self.has_odd_arrow(start))
                .map(|start| start.head.text.as_str())
                .collect()
        });
        heads.contains(name)
    }

    /// `above` is the head of the rule above, if there is one.
    pub(super) fn likeness(&self, line: &Line<'a>, above: Option<&Word>) -> Likeness {
        let style = |word: &Word| {
            (
                word.marking,
                word.marking == Marking::Bare && word.text.starts_with(char::is_uppercase),
            )
        };
        let could_be_head = |(name, rest): (Word, &str)| {
            above.is_some_and(|head| style(head) == style(&name))
                && !self.is_head(&name.text)
                && names(&name.text).all(|part| self.is_used_beyond(line, part))
                && rest.contains(|next| words::is_letter(next) || BARS.contains(&next))
        };
        let is_prose =
            names(line.text).count() > 2 * NAMES_PER_KNOWN && !self.knows(line, line.text, 2);
        if !is_prose && arrows::first_name(self.text, line.text).is_some_and(could_be_head) {
            Likeness::LostItsArrow
        } else if self.knows(
            line,
            line.text,
            if above.is_some() {
                2
            } else {
                2 * NAMES_PER_KNOWN
            },
        ) {
            Likeness::HasSymbols
        } else {
            Likeness::Foreign
        }
    }

    pub(super) fn has_odd_arrow(&self, start: &RuleStart<'_>) -> bool {
        start.arrow.is_weak() && Some(start.arrow.text) != self.weak_arrow
    }

    /// What follows the file's own `:` or `=`, if `line` opens with that.
    pub(super) fn after_weak_arrow<'l>(&self, line: &'l str) -> Option<&'l str> {
        let arrow = arrows::arrow(line).filter(|arrow| Some(arrow.text) == self.weak_arrow)?;
        Some(&line[arrow.text.len()..])
    }

    /// A line that opens with the file's `:` or `=`, under a finished alternative.
    pub(super) fn evidence_of_colons(&self) -> Option<Evidence<Seen>> {
        let opens_with_colon = |pair: &&[Line<'_>]| {
            self.after_weak_arrow(pair[1].text).is_some()
                && !pair[0].text.ends_with(BARS)
                && !pair[1].is_under_head
        };
        let arrow = self.weak_arrow?;
        // A single `=` is as likely to go on with an assignment.
        let mut pairs = self.lines.windows(2).filter(opens_with_colon);
        let pair = pairs
            .next()
            .filter(|_| arrow.starts_with(':') || pairs.next().is_some())?;
        let doubt = Doubt::real_if(self.lines.iter().any(|line| line.text.starts_with(BARS)));
        Some(Evidence::new(
            Seen::AsNotation,
            Span::of(&pair[1].text[..arrow.len()], self.text),
            doubt,
            format!("a `{arrow}` at the start of a line is read as opening another alternative"),
        ))
    }

    pub(super) fn evidence_of_shared_lines(&self) -> Option<Evidence<Seen>> {
        let next = self
            .lines
            .iter()
            .find_map(|line| next_on_line(self.text, line.start.as_ref()?))?
            .1;
        Some(Evidence::new(
            Seen::AsNotation,
            next.head.span,
            Doubt::Slight,
            "this line is read as several rules",
        ))
    }

    /// Whether the rule above the line at `index` has its terminator there or further down.
    pub(super) fn is_before_terminator(&self, index: usize) -> bool {
        let mut ahead = self.lines[index..]
            .iter()
            .take(LONGEST_RULE)
            .take_while(|line| {
                line.start
                    .as_ref()
                    .is_none_or(|start| self.has_odd_arrow(start))
            });
        self.terminator
            .is_some_and(|mark| ahead.any(|line| line.text.ends_with(mark)))
    }
}

/// The rule that follows `start` on its line, and the place in its body of the `;`, `.`, `,` or gap between them.
pub(super) fn next_on_line<'a>(
    text: &str,
    start: &RuleStart<'a>,
) -> Option<(usize, RuleStart<'a>)> {
    let body = start.body;
    let after = |at: usize| {
        let mark = &body[at..=at];
        let next = arrows::rule_start(
            text,
            arrows::without_number(text, body[at + 1..].trim_start()),
        )
        .filter(|next| next.arrow.text == start.arrow.text)?;
        let is_plain_head = next.head.marking == Marking::Angled
            || next
                .head
                .text
                .chars()
                .all(|inner| words::is_letter(inner) || "'-".contains(inner));
        (is_plain_head && (!start.arrow.is_weak() || mark != "," && body.ends_with(mark)))
            .then_some((at, next))
    };
    // Rules are also set in columns.
    let after_gap = || {
        let has_another_arrow = !start.arrow.is_weak() && body.contains(start.arrow.text);
        let first = body.len() - body.trim_start().len();
        let gaps = body
            .match_indices([' ', '\t'])
            .map(|(at, _)| at)
            .filter(|&at| at > first && !body[..at].ends_with([' ', '\t', '|']));
        let wide = gaps.filter(|&at| body[at..].starts_with('\t') || body[at..].starts_with("  "));
        // In `arm -> case  pattern -> value` the second arrow is a terminal.
        let is_marked = |(_, next): &(usize, RuleStart<'_>)| {
            next.head.marking == Marking::Angled || next.head.text.trim_end_matches('\'').len() == 1
        };
        wide.take_while(|_| has_another_arrow)
            .find_map(after)
            .filter(is_marked)
    };
    memchr::memchr3_iter(b';', b'.', b',', body.as_bytes())
        .find_map(after)
        .or_else(after_gap)
}
