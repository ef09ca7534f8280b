//! Lines like `Statements:` and `Author: Ana`, which have the shape of rules in a file whose arrow is `:` or `=`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{self, Line};
use super::titles;
use crate::notation::draft::Marking;
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{HEADINGS, Seen};
use crate::notation::textbook::arrows::RuleStart;
use crate::notation::textbook::prose::{BARS, names};
use crate::notation::words;
use crate::source::{Doubt, Span};

/// Among fewer rules, any may be unused and odd.
const FEWEST_RULES: usize = 2;

/// A file's arrow shows within so many rules.
const NEAR: usize = 20;

/// The places of the lines whose head nothing uses, and whose words are not the grammar's.
fn find(lines: &[Line<'_>]) -> Vec<usize> {
    let starts = || lines::starts(lines);
    if !starts().any(|start| start.arrow.is_weak()) {
        return Vec::new();
    }
    let angled = starts()
        .filter(|start| start.head.marking == Marking::Angled)
        .count();
    let has_angled_heads = angled >= FEWEST_RULES && angled * 2 > starts().count();
    // Among angled heads, a bare one counts only if their rules use it.
    let is_usual =
        |start: &&RuleStart<'_>| !has_angled_heads || start.head.marking == Marking::Angled;
    let right_sides = lines.iter().filter_map(|line| match &line.start {
        Some(start) => is_usual(&start).then_some(start.body),
        None => Some(line.text),
    });
    let used: FxHashSet<_> = right_sides.flat_map(names).collect();
    let mut rules_for = FxHashMap::<_, usize>::default();
    for start in starts().filter(is_usual) {
        for name in names(&start.head.text) {
            *rules_for.entry(name).or_default() += usize::from(!start.body.trim().is_empty());
        }
    }
    let is_heading = |&at: &usize| {
        let Some(start) = lines[at]
            .start
            .as_ref()
            .filter(|start| start.arrow.is_weak() && start.head.marking == Marking::Bare)
        else {
            return false;
        };
        let below = lines.get(at + 1).filter(|next| {
            next.start.is_none() && (!next.follows_gap || next.text.starts_with(BARS))
        });
        let says = Some(start.body.trim())
            .filter(|body| !body.is_empty())
            .or(below.map(|next| next.text))
            .unwrap_or_default();
        let own_rules = usize::from(!start.body.trim().is_empty());
        // The start rule is unused too, and its first alternative may be `id = value`.
        let opens_alternatives = !titles::is_label(&start.head.text)
            && starts()
                .take(NEAR)
                .filter(|other| other.arrow.text == start.arrow.text)
                .count()
                > 1
            && matches!(&lines[at + 1..], [next, further, ..] if next.indent > lines[at].indent && further.text.starts_with(BARS));
        let is_title = titles::is_label(&start.head.text)
            && start.head.text.starts_with(char::is_uppercase)
            && !says
                .chars()
                .all(|next| next.is_uppercase() || " _".contains(next));
        let is_tied = opens_alternatives
            || names(&start.head.text)
                .any(|name| used.contains(name) || rules_for.get(name) > Some(&own_rules))
            || names(says).any(|name| rules_for.contains_key(name))
            || says.contains(BARS)
            || says.contains(words::is_quote)
            || below.is_some_and(|next| next.text.starts_with(BARS) || next.text == ";");
        !is_tied && (says.is_empty() || has_angled_heads || is_title)
    };
    let found: Vec<_> = (0..lines.len()).filter(is_heading).collect();
    if starts().count() - found.len() < FEWEST_RULES {
        Vec::new()
    } else {
        found
    }
}

pub(super) fn settle(text: &str, lines: &mut [Line<'_>], guesses: &mut Guesses) {
    let found = find(lines);
    let evidence = || {
        let line = lines[*found.first()?].text;
        let says = "no rule uses this name, so its line is read as a heading";
        Some(Evidence::new(
            Seen::AsNotation,
            Span::of(line, text),
            Doubt::Slight,
            says,
        ))
    };
    if guesses.decide(&HEADINGS, evidence) == Seen::AsNotation {
        for at in found {
            lines[at].start = None;
            lines[at].is_heading = true;
        }
    }
}
