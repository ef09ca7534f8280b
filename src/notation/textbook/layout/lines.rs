//! The lines of a file, each without its number and with the start of a rule if it has one.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::titles;
use crate::notation::draft::{Marking, Word};
use crate::notation::textbook::arrows::{self, Arrow, RuleStart, Strength};
use crate::notation::textbook::prose::BARS;
use crate::source::{Span, limits};

/// Indentation is only compared, so any usual width serves.
const TAB_WIDTH: usize = 4;

pub(super) struct Line<'a> {
    /// Trimmed, and without its number.
    pub text: &'a str,
    pub indent: usize,
    pub start: Option<RuleStart<'a>>,
    /// A blank line or a comment stands above it.
    pub follows_gap: bool,
    /// It has the number after that of the line above.
    pub counts_on: bool,
    /// It stands under a head that is alone on its line, in a file where they all are.
    pub is_under_head: bool,
    /// It has the shape of a rule, and is none.
    pub is_heading: bool,
}

impl<'a> Line<'a> {
    /// What it would list, if it were a list: the words after its arrow, or all of them.
    pub(super) fn symbols(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let list = self.start.as_ref().map_or(self.text, |start| start.body);
        list.split([' ', '\t', ','])
            .map(|word| word.trim_matches(['<', '>', '{', '}']))
            .filter(|word| !word.is_empty())
    }

    pub(super) fn has_strong_arrow(&self) -> bool {
        self.start
            .as_ref()
            .is_some_and(|start| !start.arrow.is_weak())
    }

    pub(super) fn head(&self) -> Option<&str> {
        Some(&self.start.as_ref()?.head.text)
    }

    /// `S = S`, which is how a formal definition gives its start symbol.
    pub(super) fn names_itself(&self) -> bool {
        self.start.as_ref().is_some_and(|start| {
            start.head.marking == Marking::Bare && self.symbols().eq([start.head.text.as_str()])
        })
    }

    pub(super) fn is_directive(&self) -> bool {
        self.text.starts_with('%')
    }

    pub(super) fn looks_like_rule(&self) -> bool {
        self.start.is_some() || self.is_under_head || self.text.contains(BARS)
    }
}

pub(super) fn starts<'l, 'a>(lines: &'l [Line<'a>]) -> impl Iterator<Item = &'l RuleStart<'a>> {
    lines.iter().filter_map(|line| line.start.as_ref())
}

pub(super) fn heads<'l>(lines: &'l [Line<'_>]) -> FxHashSet<&'l str> {
    lines.iter().filter_map(Line::head).collect()
}

pub(super) fn first_head<'l>(lines: &'l [Line<'_>]) -> Option<&'l str> {
    lines.iter().find_map(Line::head)
}

/// Whether gaps set some rules apart. In a file with a gap under every line, they say nothing.
pub(super) fn has_paragraphs(lines: &[Line<'_>]) -> bool {
    lines
        .iter()
        .skip(1)
        .any(|line| line.start.is_some() && !line.follows_gap)
}

fn indent(line: &str) -> usize {
    line.chars()
        .take_while(|character| character.is_whitespace())
        .map(|space| if space == '\t' { TAB_WIDTH } else { 1 })
        .sum()
}

/// Whether most names that stand alone above an indented line have no arrow on that line.
fn is_in_blocks(text: &str) -> bool {
    let is_head = |(name, below): &(&str, &str)| {
        indent(name) < indent(below)
            && arrows::first_name(text, name.trim()).is_some_and(|(_, rest)| rest.is_empty())
    };
    let belows = text
        .lines()
        .zip(text.lines().skip(1))
        .filter(is_head)
        .map(|(_, below)| below.trim());
    let (with_arrow, without): (Vec<_>, Vec<_>) =
        belows.partition(|below| arrows::arrow(below).is_some());
    without.len() > with_arrow.len() * 2 + 1
}

pub(super) fn read(text: &str) -> Vec<Line<'_>> {
    let may_be_iso = text.contains(',') && text.trim_end().ends_with([';', '.']);
    let is_one_name = |head: &Word, arrow: Arrow<'_>| {
        head.marking == Marking::Angled
            || !head.text.contains(' ')
            || may_be_iso && arrow.text == "="
    };

    let mut lines: Vec<Line<'_>> = Vec::with_capacity(
        memchr::memchr_iter(b'\n', text.as_bytes())
            .take(limits::PRODUCTIONS)
            .count()
            + 1,
    );
    let is_in_blocks = LazyCell::new(|| is_in_blocks(text));
    let mut follows_gap = false;
    let mut next_number = None;
    for whole in text.lines() {
        let trimmed = whole.trim();
        if trimmed.is_empty() {
            follows_gap = true;
            continue;
        }
        // After a bar, or among lines without numbers, the `1` in `1 | 2` is a terminal.
        let could_be_numbered =
            next_number.is_some() && !lines.last().is_some_and(|above| above.text.ends_with(BARS));
        let unnumbered = Some(arrows::without_number(text, trimmed))
            .filter(|rest| {
                could_be_numbered
                    || !rest.starts_with(BARS)
                    || !trimmed.starts_with(char::is_numeric)
            })
            .unwrap_or(trimmed);
        let number = arrows::number(trimmed);
        let counted = number.filter(|&(number, rest)| {
            Some(number) == next_number
                && (could_be_numbered || !rest.starts_with(BARS))
                && !rest.is_empty()
                && !follows_gap
                && unnumbered.len() == trimmed.len()
                && !arrows::has_strong_arrow(rest)
        });
        next_number = number
            .filter(|_| counted.is_some() || unnumbered.len() < trimmed.len())
            .and_then(|(number, _)| number.checked_add(1));
        let line = counted.map_or(unnumbered, |(_, rest)| rest);
        let start = arrows::rule_start(text, line)
            .filter(|start| !titles::lists_symbols(start) && !titles::explains_notation(start))
            .map(|start| titles::captioned_rule(text, &start).unwrap_or(start))
            .or_else(|| titles::named_grammar(text, line))
            .filter(|start| is_one_name(&start.head, start.arrow));
        // A head may stand alone on the line before its arrow.
        if let Some(arrow) = arrows::arrow(line)
            && !(arrow.is_weak() && *is_in_blocks)
            && let [.., above] = &lines[..]
            && above.start.is_none()
            && !lines[..lines.len() - 1].last().is_some_and(|earlier| {
                earlier.text.ends_with(BARS) && earlier.indent <= above.indent
            })
            && let Some(head) = arrows::head(text, above.text, Strength::Weak)
                .filter(|head| is_one_name(head, arrow))
            && let Some(above) = lines.last_mut()
        {
            above.start = Some(RuleStart {
                head,
                arrow,
                body: &line[arrow.text.len()..],
            });
            above.text = Span::of(above.text, text)
                .to(Span::of(line, text))
                .slice(text);
        } else {
            lines.push(Line {
                text: line,
                indent: indent(whole),
                start,
                follows_gap,
                counts_on: counted.is_some(),
                is_under_head: false,
                is_heading: false,
            });
        }
        follows_gap = false;
    }
    if lines.iter().all(|line| line.start.is_none()) {
        take_off_numbers(&mut lines);
    }
    read_as_a_standard(&mut lines);
    lines
}

/// Without the usual arrows, numbers are known to be labels only by counting every line.
fn take_off_numbers(lines: &mut [Line<'_>]) {
    let rests = lines
        .iter()
        .filter(|line| !line.is_directive())
        .zip(1..)
        .map(|(line, place)| {
            let (number, rest) = arrows::number(line.text)?;
            (number == place).then_some(rest)
        });
    if let Some(rests) = rests
        .collect::<Option<Vec<_>>>()
        .filter(|rests| rests.len() > 2)
    {
        for (line, rest) in lines
            .iter_mut()
            .filter(|line| !line.is_directive())
            .zip(rests)
        {
            line.text = rest;
        }
    }
}

/// A line that is indented under a head and its arrow is that rule's right side, even if it is `id = value`.
pub(super) fn settle_first_alternatives(lines: &mut [Line<'_>]) {
    for at in 1..lines.len() {
        let goes_on_with_bar = lines
            .get(at + 1)
            .is_some_and(|next| next.text.starts_with(BARS));
        let [.., above, line] = &mut lines[..=at] else {
            continue;
        };
        let lacks_body = above
            .start
            .as_ref()
            .is_some_and(|start| start.body.trim().is_empty() && !start.arrow.text.is_empty());
        let own_arrow = above.start.as_ref().map(|start| start.arrow.text);
        let has_arrow = match &line.start {
            Some(start) => start.arrow.is_weak(),
            None => arrows::arrow(line.text)
                .is_some_and(|arrow| Some(arrow.text) != own_arrow || goes_on_with_bar),
        };
        if lacks_body && has_arrow && line.indent > above.indent && !line.follows_gap {
            line.start = None;
            line.is_under_head = true;
        }
    }
}

/// In a language standard each head stands alone with its colon, so an arrow further down is a terminal.
fn read_as_a_standard(lines: &mut [Line<'_>]) {
    let is_head = |line: &Line<'_>| {
        line.start
            .as_ref()
            .is_some_and(|start| start.arrow.text == ":" && start.body.trim().is_empty())
    };
    let heads = lines.iter().filter(|line| is_head(line)).count();
    let count =
        |is_counted: fn(&Line<'_>) -> bool| lines.iter().filter(|line| is_counted(line)).count();
    if heads < 3
        || count(|line| line.start.is_some()) >= heads * 2
        || count(|line| {
            line.text.starts_with(BARS) || line.text.ends_with(BARS) || line.text == ";"
        }) * 4
            > heads
    {
        return;
    }
    let mut is_within = false;
    for line in lines {
        line.is_under_head = is_within && !is_head(line) && !line.follows_gap;
        is_within = is_head(line) || line.is_under_head;
        if line.is_under_head {
            line.start = None;
        }
    }
}
