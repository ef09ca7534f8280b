//! Markdown's fenced blocks, which hold either the rules or examples of the language.

use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{Fences, MARKDOWN};
use crate::notation::textbook::arrows;
use crate::notation::textbook::prose::blank;
use crate::source::{Doubt, Span};

/// So many lines that open with a bar are a grammar's.
const FEWEST_ALTERNATIVES: usize = 3;

/// How many lines start a rule: with a strong arrow, and with any.
#[derive(Clone, Copy, Default)]
struct Starts {
    strong: usize,
    all: usize,
}

fn count_starts(part: &str) -> Starts {
    let mut starts = Starts::default();
    for line in part.lines().map(str::trim) {
        let line = arrows::without_number(part, line);
        let arrow = arrows::rule_start(part, line.trim_start_matches('`'))
            .filter(|start| !start.is_like_prose())
            .map(|start| start.arrow)
            .or_else(|| arrows::arrow(line));
        starts.all += usize::from(arrow.is_some());
        starts.strong += usize::from(arrow.is_some_and(|arrow| !arrow.is_weak()));
    }
    starts
}

/// Markdown with fences, less the fences themselves and whichever side of them has no rules.
pub(super) fn without_prose(text: &str, guesses: &mut Guesses) -> String {
    let is_fence = |line: &&str| {
        (line.starts_with("```") || line.starts_with("~~~") && line.len() < 12)
            && !arrows::has_strong_arrow(line)
    };
    let fences: Vec<_> = match text.contains("```") || text.contains("~~~") {
        true => text
            .lines()
            .map(str::trim)
            .filter(is_fence)
            .map(|line| Span::of(line, text))
            .collect(),
        false => Vec::new(),
    };
    let Some(&first) = fences.first() else {
        return text.to_owned();
    };
    let blocks: Vec<_> = fences
        .chunks(2)
        .map(|pair| {
            Span::new(
                pair[0].end,
                pair.get(1).map_or(text.len(), |close| close.start),
            )
        })
        .collect();
    let outside = blank(text, &[&fences[..], &blocks].concat());
    let counts: Vec<_> = blocks
        .iter()
        .map(|block| count_starts(block.slice(text)))
        .collect();
    let beyond = count_starts(&outside);
    // `x = 1` in an example program is no rule, if the rules have real arrows.
    let has_strong = beyond.strong + counts.iter().map(|starts| starts.strong).sum::<usize>() > 1;
    let weight = |starts: &Starts| {
        if has_strong {
            starts.strong
        } else {
            starts.all
        }
    };
    let inside: usize = counts.iter().map(weight).sum();
    let evidence = || {
        let barred = |part: &str| {
            part.lines()
                .filter(|line| {
                    line.trim_start().starts_with('|') && !line.trim_end().ends_with('|')
                })
                .count()
        };
        let barred_outside = barred(&outside);
        let has_alternatives_outside =
            barred_outside >= FEWEST_ALTERNATIVES && barred_outside == barred(text);
        Some(match inside {
            1.. if has_alternatives_outside && !has_strong => {
                let says = "the alternatives all stand outside the fenced blocks, so those are passed over";
                Evidence::new(Fences::HoldExamples, first, Doubt::Real, says)
            }
            0 if beyond.strong == 0
                && blocks
                    .iter()
                    .any(|block| block.slice(text).lines().any(arrows::has_strong_arrow)) =>
            {
                Evidence::new(
                    Fences::Ignored,
                    first,
                    Doubt::Slight,
                    "the fenced blocks have arrows, so they are read too",
                )
            }
            0 => Evidence::new(
                Fences::HoldExamples,
                first,
                Doubt::Slight,
                "the fenced blocks have no rules, so they are passed over",
            ),
            _ if has_strong && beyond.strong > inside => Evidence::new(
                Fences::Ignored,
                first,
                Doubt::Slight,
                "there are rules inside the fences and outside, so all is read",
            ),
            _ if let Some(rule) = outside.lines().rfind(|line| count_starts(line).strong > 0) => {
                Evidence::new(
                    Fences::HoldRules,
                    Span::of(rule.trim(), &outside),
                    Doubt::Real,
                    "only the fenced blocks of this Markdown are read, so this rule is passed over",
                )
            }
            _ => Evidence::new(
                Fences::HoldRules,
                first,
                Doubt::Slight,
                "this is Markdown, so only its fenced blocks with rules are read",
            ),
        })
    };
    match guesses.decide(&MARKDOWN, evidence) {
        Fences::Ignored => blank(text, &fences),
        Fences::HoldExamples => outside,
        Fences::HoldRules => {
            let mut prose = Vec::new();
            let mut from = 0;
            for (block, _) in blocks
                .iter()
                .zip(&counts)
                .filter(|(_, starts)| weight(starts) > 0)
            {
                prose.push(Span::new(from, block.start));
                from = block.end;
            }
            prose.push(Span::new(from, text.len()));
            prose.retain(|span| span.start < span.end);
            // A directive counts wherever it stands.
            blank(
                text,
                &prose
                    .into_iter()
                    .flat_map(|span| {
                        span.slice(text)
                            .lines()
                            .filter(|line| !line.starts_with('%'))
                    })
                    .map(|line| Span::of(line, text))
                    .collect::<Vec<_>>(),
            )
        }
    }
}
