//! A line among the rules that is plainly one of them, and has lost its arrow.

use super::arrowless;
use super::habits::{Habits, Likeness};
use super::lines::Line;
use crate::notation::draft::Marking;
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{LOST_ARROWS, Seen};
use crate::notation::textbook::arrows::{self, RuleStart};
use crate::notation::textbook::prose::BARS;
use crate::source::Doubt;

/// It takes so many whole rules for each that is broken to show what a rule looks like.
pub(super) const RULES_FOR_EACH_LOST: usize = 6;
/// The next rule is looked for this many lines down.
const NEAR: usize = 4;

struct Lost<'a> {
    /// Among the file's lines.
    index: usize,
    start: RuleStart<'a>,
}

fn find<'a>(text: &'a str, lines: &[Line<'a>]) -> Vec<Lost<'a>> {
    if lines
        .iter()
        .all(|line| line.start.is_some() || line.text.starts_with(BARS))
    {
        return Vec::new();
    }
    let habits = Habits::new(text, lines);
    let mut found = Vec::new();
    let mut above: Option<&Line<'_>> = None;
    for (index, line) in lines.iter().enumerate() {
        if line.start.is_some() {
            above = Some(line);
        } else if let Some(rule) = above
            && line.indent <= rule.indent
            && !line.is_under_head
            && !lines[index - 1].text.ends_with(BARS)
            && !arrows::has_strong_arrow(line.text)
            && lines[index..].iter().take(NEAR).any(|next| {
                next.start
                    .as_ref()
                    .is_some_and(|start| !habits.has_odd_arrow(start))
            })
            && (habits.terminator).is_none_or(|mark| lines[index - 1].text.ends_with(mark))
            && habits.likeness(line, rule.start.as_ref().map(|start| &start.head))
                == Likeness::LostItsArrow
        {
            found.extend(
                arrowless::headed(text, line.text, None).map(|start| Lost { index, start }),
            );
        }
    }
    let rules = lines.iter().filter(|line| line.start.is_some()).count();
    found.retain(|Lost { index, start }| {
        let has_symbols = start.body.contains(BARS) || habits.knows(&lines[*index], start.body, 2);
        start.head.text.len() > 1 && (has_symbols || start.head.marking == Marking::Angled)
    });
    if found.len() * RULES_FOR_EACH_LOST > rules {
        found.clear();
    }
    found
}

pub(super) fn settle<'a>(text: &'a str, lines: &mut [Line<'a>], guesses: &mut Guesses) {
    let found = find(text, lines);
    let evidence = || {
        let head = &found.first()?.start.head;
        let says = format!(
            "this line has no arrow; it is read as the rule for `{}`, which has no other",
            head.text
        );
        Some(Evidence::new(
            Seen::AsNotation,
            head.span,
            Doubt::Real,
            says,
        ))
    };
    if guesses.decide(&LOST_ARROWS, evidence) == Seen::AsNotation {
        for Lost { index, start } in found {
            lines[index].start = Some(start);
        }
    }
}
