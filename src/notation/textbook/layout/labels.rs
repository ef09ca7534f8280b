//! Words that stand before the head of a rule and only label it, as in `Sum   S = a b` or `done <S> ::= a`.

use rustc_hash::FxHashSet;

use super::lines::{self, Line, heads};
use crate::notation::draft::Marking;
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{LABELS, Seen};
use crate::notation::textbook::arrows::{self, RuleStart};
use crate::notation::textbook::prose::{BARS, names};
use crate::notation::words;
use crate::source::{Doubt, Span};

/// In words. More than these are a sentence.
const LONGEST_LABEL: usize = 3;
/// Fewer lines than this show no habit.
const FEWEST_LINES: usize = 3;

struct Labelled<'a> {
    /// Among the file's lines.
    index: usize,
    label: &'a str,
    start: RuleStart<'a>,
}

fn labelled<'a>(text: &str, index: usize, line: &'a str) -> Option<Labelled<'a>> {
    line.split_whitespace()
        .skip(1)
        .take(LONGEST_LABEL)
        .find_map(|word| {
            let (label, rule) = line.split_at(Span::of(word, line).start);
            let start = arrows::rule_start(text, rule)?;

            let is_part_of_a_rule = label.contains(BARS)
                || label.contains(words::ANGLES)
                || label.contains(words::is_quote)
                || label.contains(['=', ':', '>', '%']);
            (start.has_one_name() && !is_part_of_a_rule).then_some(Labelled {
                index,
                label: label.trim_end(),
                start,
            })
        })
}

/// The lines that are rules but for their labels. In `a B -> c` the first word is a symbol, and no label.
fn find<'a>(text: &str, lines: &[Line<'a>]) -> Vec<Labelled<'a>> {
    let mut found: Vec<_> = lines
        .iter()
        .enumerate()
        .filter(|(_, line)| line.start.is_none() && !line.is_under_head)
        .filter_map(|(index, line)| labelled(text, index, line.text))
        .collect();
    if found.is_empty() {
        return found;
    }
    let ruled = || lines::starts(lines);
    let starts = ruled().chain(found.iter().map(|rule| &rule.start));
    let used: FxHashSet<_> = starts.flat_map(|start| names(start.body)).collect();
    let is_used =
        |rule: &Labelled<'_>| names(&rule.start.head.text).all(|name| used.contains(name));
    let is_habit = found.len() >= FEWEST_LINES
        && found.len() > ruled().count()
        && found.iter().filter(|rule| is_used(rule)).count() * 3 >= found.len() * 2;
    if !is_habit {
        let heads = heads(lines);
        found.retain(|rule| {
            let is_marked_off =
                rule.start.head.marking == Marking::Angled || names(rule.label).next().is_none();
            is_marked_off
                && is_used(rule)
                && !rule.start.arrow.is_weak()
                && !heads.contains(rule.start.head.text.as_str())
                && !rule
                    .label
                    .split_whitespace()
                    .any(|word| used.contains(word))
        });
    }
    found
}

pub(super) fn settle(text: &str, lines: &mut [Line<'_>], guesses: &mut Guesses) {
    let found = find(text, lines);
    let evidence = || {
        let label = found.first()?.label;
        let says = format!("`{label}` is read as only labelling its rule");
        let doubt = Doubt::real_if(found.len() < FEWEST_LINES);
        Some(Evidence::new(
            Seen::AsNotation,
            Span::of(label, text),
            doubt,
            says,
        ))
    };
    if guesses.decide(&LABELS, evidence) == Seen::AsNotation {
        for Labelled { index, start, .. } in found {
            lines[index].start = Some(start);
        }
    }
}
