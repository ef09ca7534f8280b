//! Whether a mark that touches the arrow is a part of it, as in `S :- a`, or a terminal, as in `S:=a` among `S:b`.

use super::lines::{self, Line};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{LONG_ARROWS, Seen};
use crate::notation::textbook::arrows::RuleStart;
use crate::notation::textbook::prose::is_most;
use crate::source::{Doubt, Span};

/// A mark that touches the arrow in most rules, as in `S :- a` or `S ->> a`, is a part of it.
fn lengthen<'a>(text: &'a str, lines: &mut [Line<'a>], guesses: &mut Guesses) {
    let extra = |start: &RuleStart<'a>| {
        let (marks, _) = start.body.split_once(char::is_whitespace)?;
        (!marks.is_empty() && marks.chars().all(|mark| ":->=".contains(mark))).then_some(marks)
    };
    let starts = || lines::starts(lines);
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

/// The `=` of the first `:=`, in a file where most rules have a `:` that touches their right side.
fn equals_after_colon<'a>(lines: &[Line<'a>]) -> Option<&'a str> {
    let is_tight = |start: &&RuleStart<'_>| {
        start.arrow.text == ":" && start.body.starts_with(|first: char| !first.is_whitespace())
    };
    let starts = || lines::starts(lines);
    let longer = starts().find(|start| start.arrow.text == ":=")?;
    is_most(starts().filter(is_tight).count(), starts().count()).then(|| &longer.arrow.text[1..])
}

fn shorten<'a>(text: &'a str, lines: &mut [Line<'a>]) {
    let starts = lines.iter_mut().filter_map(|line| line.start.as_mut());
    for start in starts.filter(|start| start.arrow.text == ":=") {
        let (colon, equals) = start.arrow.text.split_at(1);
        start.arrow.text = colon;
        start.body = Span::of(equals, text)
            .to(Span::of(start.body, text))
            .slice(text);
    }
}

pub(super) fn settle<'a>(text: &'a str, lines: &mut [Line<'a>], guesses: &mut Guesses) {
    let Some(equals) = equals_after_colon(lines) else {
        return lengthen(text, lines, guesses);
    };
    let says = "the other rules have only `:`, so this `=` is read as a terminal";
    let evidence = || {
        Some(Evidence::new(
            Seen::AsText,
            Span::of(equals, text),
            Doubt::Slight,
            says,
        ))
    };
    if guesses.decide(&LONG_ARROWS, evidence) == Seen::AsText {
        shorten(text, lines);
    }
}
