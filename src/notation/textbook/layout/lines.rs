//! The lines of a file, each without its number and with the start of a rule if it has one.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::titles;
use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{LONG_ARROWS, SPACED_HEADS, Seen};
use crate::notation::textbook::arrows::{self, Arrow, RuleStart, Strength};
use crate::notation::textbook::prose::{BARS, is_most};
use crate::notation::words;
use crate::source::{Doubt, Span, limits};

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

pub(super) fn read<'a>(text: &'a str, guesses: &mut Guesses) -> Vec<Line<'a>> {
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
    shorten_arrows(text, &mut lines);
    lengthen_arrows(text, &mut lines, guesses);
    let mut searches = 0;
    let spaced: Vec<_> = lines
        .iter()
        .enumerate()
        .filter(|(_, line)| line.start.is_none() && !line.is_under_head)
        .filter_map(|(index, line)| Some((index, spaced_head(text, line.text, &mut searches)?)))
        .collect();
    let evidence = || {
        spaced.first().map(|(_, start)| {
            Evidence::new(
                Seen::AsNotation,
                start.head.span,
                Doubt::Real,
                format!("`{}` is read as one name", start.head.text),
            )
        })
    };
    if guesses.decide(&SPACED_HEADS, evidence) == Seen::AsNotation {
        for (index, start) in spaced {
            lines[index].start = Some(start);
        }
    }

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

/// A rule like `Whole sum -> coins` or `List<T> -> T`, whose odd head stands elsewhere in the file too.
fn spaced_head<'a>(text: &str, line: &'a str, searches: &mut usize) -> Option<RuleStart<'a>> {
    /// Each looks through the whole file.
    const MOST_SEARCHES: usize = 200;
    if !line.contains(['>', '→', '=']) || *searches == MOST_SEARCHES {
        return None;
    }
    let line = arrows::number(line).map_or(line, |(_, rest)| rest);
    let (at, arrow) = line
        .char_indices()
        .take_while(|&(_, next)| !BARS.contains(&next))
        .find_map(|(at, _)| Some((at, arrows::arrow(&line[at..])?)))?;
    let name = line[..at].trim_end();
    let is_name = |word: &str| {
        word.contains(words::is_letter) && word.chars().count() > 1 && !word.contains(['"', ','])
    };
    if arrow.is_weak() || !name.starts_with(words::is_letter) || !name.split(' ').all(is_name) {
        return None;
    }
    let mut head = Word::new(name, Marking::Bare, Span::of(name, text));
    *searches += 1;
    let is_used = |(at, _): (usize, &str)| {
        !text[..at].trim_end_matches([' ', '\t']).ends_with('\n') && at > 0
    };
    // The space may be a slip, as in `Print Stmt` for `PrintStmt`.
    let unspaced = name.replace(' ', "");
    let is_slip = text.match_indices(&unspaced).any(is_used);
    if is_slip {
        head.text = unspaced.as_str().into();
    }
    (is_slip || text.match_indices(name).any(is_used)).then(|| RuleStart {
        head,
        arrow,
        body: &line[at + arrow.text.len()..],
    })
}

/// Among rules like `S:a`, the line `S:=a` has the same arrow, and then a terminal.
fn shorten_arrows<'a>(text: &'a str, lines: &mut [Line<'a>]) {
    let is_tight = |start: &&RuleStart<'_>| {
        start.arrow.text == ":"
            && !start.body.starts_with(char::is_whitespace)
            && !start.body.is_empty()
    };
    let tight = starts(lines).filter(is_tight).count();
    if tight == 0 || !is_most(tight, starts(lines).count()) {
        return;
    }
    for start in lines
        .iter_mut()
        .filter_map(|line| line.start.as_mut())
        .filter(|start| start.arrow.text == ":=")
    {
        let (colon, equals) = start.arrow.text.split_at(1);
        start.arrow.text = colon;
        start.body = Span::of(equals, text)
            .to(Span::of(start.body, text))
            .slice(text);
    }
}

/// A mark that touches the arrow in most rules, as in `S :- a` or `S ->> a`, is a part of it.
fn lengthen_arrows<'a>(text: &'a str, lines: &mut [Line<'a>], guesses: &mut Guesses) {
    let extra = |start: &RuleStart<'a>| {
        let (marks, _) = start.body.split_once(char::is_whitespace)?;
        (!marks.is_empty() && marks.chars().all(|mark| ":->=".contains(mark))).then_some(marks)
    };
    let starts = || self::starts(lines);
    let Some(marks) = starts().next().and_then(extra) else {
        return;
    };
    let evidence = || {
        let rules = starts().count();
        let alike = starts().filter(|start| extra(start) == Some(marks)).count();
        let says =
            format!("`{marks}` touches the arrow in most rules, so it is read as a part of it");
        (rules > 1 && is_most(alike, rules))
            .then(|| Evidence::new(Seen::AsNotation, Span::of(marks, text), Doubt::Slight, says))
    };
    if guesses.decide(&LONG_ARROWS, evidence) == Seen::AsText {
        return;
    }
    for start in lines.iter_mut().filter_map(|line| line.start.as_mut()) {
        if let Some(body) = start.body.strip_prefix(marks) {
            start.arrow.text = Span::new(
                Span::of(start.arrow.text, text).start,
                Span::of(body, text).start,
            )
            .slice(text);
            start.body = body;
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
