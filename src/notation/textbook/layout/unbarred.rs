//! Whether a further line of a rule, which has no `|`, goes on with an alternative or starts another.

use rustc_hash::FxHashSet;

use super::raw::{Joint, Part, RawRule};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{UNBARRED, Unbarred};
use crate::notation::textbook::prose::BARS;
use crate::source::Doubt;

/// In the style of language standards there are no bars, and each alternative has a line under its head.
fn evidence(text: &str, rules: &[RawRule]) -> Option<Evidence<Unbarred>> {
    let joined_by = |joint| {
        rules.iter().find_map(|rule| {
            Some((
                rule,
                rule.parts.iter().find(|part| part.joint == joint)?.span,
            ))
        })
    };
    if let Some((_, line)) = joined_by(Joint::AtMargin) {
        return Some(Evidence::new(
            Unbarred::GoesOn,
            line,
            Doubt::Real,
            "this line has no arrow and no `|`, so it is read as more of the alternative above",
        ));
    }
    let (_, first) = joined_by(Joint::Indented)?;
    // In one rule, a bar on a line of its own may be the language's operator.
    let has_lone_bar = |rule: &RawRule| rule.parts.iter().any(|part| part.span.slice(text) == "|");
    let lone_bars_part = rules.iter().filter(|rule| has_lone_bar(rule)).count() > 1;
    let has_bars = |rule: &RawRule| {
        let parts_alternatives = |line: &str| {
            line.split_whitespace().count() > 1
                && (line.starts_with(BARS) || line.ends_with(BARS) || line.contains(" | "))
        };
        lone_bars_part && has_lone_bar(rule)
            || rule
                .parts
                .iter()
                .any(|part| parts_alternatives(part.span.slice(text)))
    };
    let wrapped: Vec<_> = rules
        .iter()
        .filter(|rule| rule.parts.iter().any(|part| part.joint == Joint::Indented))
        .collect();
    let starts_below =
        |rule: &&&RawRule| text[rule.arrow.end..rule.parts[0].span.start].contains('\n');
    let is_standard_style = rules.iter().filter(|rule| has_bars(rule)).count() * 10 <= rules.len()
        && wrapped.iter().filter(starts_below).count() * 2 > wrapped.len();
    let has_no_choice = || {
        let mut heads = FxHashSet::default();
        rules
            .iter()
            .all(|rule| heads.insert(&rule.head.text) && !rule.body().slice(text).contains(BARS))
    };
    let is_column = |rule: &&&RawRule| {
        rule.parts.len() > 2
            && rule
                .parts
                .iter()
                .all(|part| !part.span.slice(text).trim().contains(' '))
    };
    if is_standard_style || wrapped.iter().filter(is_column).count() > 1 && has_no_choice() {
        return Some(Evidence::new(
            Unbarred::Alternative,
            first,
            Doubt::real_if(wrapped.len() < 3 || !is_standard_style),
            "the rules have no `|`, so each of their lines is read as an alternative",
        ));
    }
    // A line is wrapped because it is long, or within brackets.
    let is_doubtful = |pair: &&[Part]| {
        /// In bytes.
        const LONG: usize = 40;
        let above = pair[0].span.slice(text);
        pair[1].joint == Joint::Indented
            && above.len() < LONG
            && above.matches(['(', '[', '{']).count() <= above.matches([')', ']', '}']).count()
            && !pair[1]
                .span
                .slice(text)
                .starts_with(['(', '[', '{', ')', ']', '}'])
    };
    let doubtful = wrapped
        .iter()
        .find_map(|rule| rule.parts.windows(2).find(is_doubtful));
    Some(Evidence::new(
        Unbarred::GoesOn,
        doubtful.map_or(first, |pair| pair[1].span),
        Doubt::real_if(doubtful.is_some()),
        "this line has no `|`, so it is read as more of the alternative above",
    ))
}

pub(super) fn settle(text: &str, rules: &mut [RawRule], guesses: &mut Guesses) {
    if guesses.decide(&UNBARRED, || evidence(text, rules)) == Unbarred::Alternative {
        for part in rules
            .iter_mut()
            .flat_map(|rule| &mut rule.parts)
            .filter(|part| part.joint != Joint::Certain)
        {
            part.joint = Joint::Alternative;
        }
    }
}
