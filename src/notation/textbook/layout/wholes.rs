//! Stretches of a file that are whole grammars: each needs no rule from the others.

use rustc_hash::FxHashSet;

use super::lines::{self, Line, heads};
use super::surroundings::mentions;
use crate::notation::textbook::prose::BARS;

/// So many grammars that only gaps set apart are a sheet of exercises. Two may be a grammar and more of it.
const FEWEST_ON_A_SHEET: usize = 3;

/// An alternative, by the heads that it uses. Primes are left out, since a text cannot be cut at them yet.
struct Use<'l> {
    head: &'l str,
    needs: Vec<&'l str>,
}

/// The rules from one place where a grammar could start up to the next.
struct Section<'l> {
    /// Among the file's lines.
    at: usize,
    /// A line that is no rule stands above it, or its arrow is a new one.
    is_divided: bool,
    uses: Vec<Use<'l>>,
}

fn unprimed(head: &str) -> &str {
    head.trim_end_matches('\'')
}

fn sections<'l>(lines: &'l [Line<'_>]) -> Vec<Section<'l>> {
    let all_heads: FxHashSet<_> = heads(lines).into_iter().map(unprimed).collect();
    let has_paragraphs = lines::has_paragraphs(lines);
    let mut found: Vec<Section<'_>> = Vec::new();
    let mut rule: Option<&Line<'_>> = None;
    let mut follows_text = false;
    for (at, line) in lines
        .iter()
        .enumerate()
        .filter(|(_, line)| !line.is_directive())
    {
        if let Some(start) = &line.start {
            let arrow_above = rule
                .and_then(|above| above.start.as_ref())
                .map(|above| above.arrow);
            let is_divided = follows_text
                || line.follows_gap
                    && arrow_above.is_some_and(|above| above.is_weak() != start.arrow.is_weak());
            if found.is_empty() || is_divided || line.follows_gap && has_paragraphs {
                found.push(Section {
                    at,
                    is_divided,
                    uses: Vec::new(),
                });
            }
            rule = Some(line);
        }
        let goes_on = |rule: &Line<'_>| {
            line.looks_like_rule()
                || line.indent > rule.indent
                || lines[at - 1].text.ends_with(BARS)
                || matches!(line.text, ";" | ".")
        };
        follows_text = !rule.is_some_and(goes_on);
        if let Some(head) = rule.and_then(Line::head).filter(|_| !follows_text)
            && let Some(section) = found.last_mut()
        {
            let body = line
                .start
                .as_ref()
                .map_or(line.text.trim_start_matches(BARS), |start| start.body);
            section.uses.extend(body.split(BARS).map(|alternative| {
                Use {
                    head: unprimed(head),
                    needs: mentions(alternative)
                        .filter(|name| all_heads.contains(name))
                        .collect(),
                }
            }));
        }
    }
    found
}

fn uses<'s, 'l>(sections: &'s [Section<'l>]) -> impl Iterator<Item = &'s Use<'l>> {
    sections.iter().flat_map(|section| &section.uses)
}

fn own_heads<'l>(sections: &[Section<'l>]) -> FxHashSet<&'l str> {
    uses(sections).map(|rule| rule.head).collect()
}

/// How many of the first `sections` it takes until they need no rule from elsewhere.
fn whole_length(sections: &[Section<'_>]) -> Option<usize> {
    let mut own = FxHashSet::default();
    let mut missing = FxHashSet::default();
    let last = sections.iter().position(|section| {
        for rule in &section.uses {
            own.insert(rule.head);
            missing.remove(rule.head);
            missing.extend(
                rule.needs
                    .iter()
                    .copied()
                    .filter(|name| !own.contains(name)),
            );
        }
        missing.is_empty()
    })?;
    Some(last + 1)
}

/// Whether each head derives some string of terminals.
fn can_end(sections: &[Section<'_>]) -> bool {
    let mut ending = FxHashSet::default();
    let ends = |rule: &&Use<'_>, ending: &FxHashSet<&str>| {
        !ending.contains(rule.head) && rule.needs.iter().all(|name| ending.contains(name))
    };
    while let Some(rule) = uses(sections).find(|rule| ends(rule, &ending)) {
        ending.insert(rule.head);
    }
    ending.len() == own_heads(sections).len()
}

/// The shortest whole grammars, one after another, as far as they go.
fn wholes<'s, 'l>(mut rest: &'s [Section<'l>]) -> Vec<&'s [Section<'l>]> {
    let mut found = Vec::new();
    while let Some(length) = whole_length(rest) {
        let (whole, after) = rest.split_at(length);
        found.push(whole);
        rest = after;
    }
    found
}

/// The first line below the first whole grammar, if all the rest are smaller ones.
pub(super) fn first_island(lines: &[Line<'_>]) -> Option<usize> {
    let sections = sections(lines);
    let wholes = wholes(&sections);
    let (first, others) = wholes.split_first()?;
    let below = &sections[first.len()..];
    let is_apart = wholes.iter().map(|whole| whole.len()).sum::<usize>() == sections.len()
        && own_heads(first).is_disjoint(&own_heads(below));
    // A single rule that nothing uses may only be misspelt.
    let is_lesser = |other: &&[Section<'_>]| {
        own_heads(other).len() > 1 && uses(other).count() < uses(first).count()
    };
    (is_apart && others.iter().all(is_lesser)).then_some(below.first()?.at)
}

fn start<'l>(whole: &[Section<'l>]) -> Option<&'l str> {
    uses(whole).next().map(|rule| rule.head)
}

/// Whether `wholes` are exercises: heads are single letters, and each starts afresh with the same one.
fn are_exercises(wholes: &[&[Section<'_>]]) -> bool {
    let mut rules = wholes.iter().flat_map(|whole| uses(whole));
    wholes.len() >= FEWEST_ON_A_SHEET
        && wholes[1..FEWEST_ON_A_SHEET]
            .iter()
            .all(|whole| start(whole) == start(wholes[0]))
        && own_heads(wholes[1]).len() > 1
        && rules.all(|rule| rule.head.len() == 1)
}

/// Whether `wholes` give rules to the heads of the first, and yet do not look like additions to it.
fn are_rivals(wholes: &[&[Section<'_>]]) -> bool {
    let first = wholes[0];
    let second = wholes[1];
    let first_heads = own_heads(first);
    let mut all_heads = FxHashSet::default();
    let heads_of_each = wholes.iter().flat_map(|whole| own_heads(whole));
    let repeated: FxHashSet<_> = heads_of_each
        .filter(|head| !all_heads.insert(*head))
        .collect();

    // Sections that repeat only one head are its kinds, as of a statement, unless names are mere letters.
    let repeat_enough = repeated.len() > 1 || all_heads.iter().all(|head| head.len() == 1);
    let have_new_head = all_heads.len() > first_heads.len();
    let opens_with_inner_head = start(second) != start(first)
        && start(second).is_some_and(|head| first_heads.contains(head));
    let large_wholes = wholes.iter().filter(|whole| own_heads(whole).len() > 1);
    let are_apart =
        second[0].is_divided || wholes.len() >= FEWEST_ON_A_SHEET && large_wholes.count() > 1;
    !repeated.is_disjoint(&first_heads)
        && repeat_enough
        && have_new_head
        && are_apart
        && !opens_with_inner_head
        && (can_end(second) || !can_end(first))
}

/// The first line of the second grammar, if whole grammars follow each other and use the first one's heads anew.
pub(super) fn second_grammar(lines: &[Line<'_>]) -> Option<usize> {
    let sections = sections(lines);
    let wholes = wholes(&sections);
    let [first, second, ..] = wholes[..] else {
        return None;
    };
    let below = &sections[first.len()..];
    let later_heads = own_heads(below);
    let is_needed_below = uses(below)
        .flat_map(|rule| &rule.needs)
        .any(|name| !later_heads.contains(name));
    let is_second = own_heads(first).len() > 1
        && (are_exercises(&wholes) || !is_needed_below && are_rivals(&wholes));
    is_second.then_some(second[0].at)
}
