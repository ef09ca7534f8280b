//! The braces that a formal definition puts around its rules.

use crate::notation::textbook::arrows;
use crate::source::Span;

/// What stands around the rules in `G = ({S}, {a}, {S -> …}, S)`, which is all on one line.
fn tuple_around_rules(text: &str) -> Option<Vec<Span>> {
    /// The rules come early in a definition.
    const MOST_BRACES_TRIED: usize = 6;
    let line = text.lines().find(|line| arrows::has_strong_arrow(line))?;
    let opens_rules = |&at: &usize| {
        let first = arrows::strong_rule_start(text, &line[at + 1..]);
        first.is_some_and(|start| !start.head.text.contains(['}', ',']))
            && line[..at].contains('}')
            && line[..at].trim_end().ends_with([',', '}'])
            && !arrows::has_strong_arrow(&line[..at])
    };
    let mut braces = line
        .match_indices('{')
        .map(|(at, _)| at)
        .take(MOST_BRACES_TRIED);
    let open = braces.find(opens_rules)?;
    let mut depth = 0;
    let (length, _) = line[open..].match_indices(['{', '}']).find(|&(_, brace)| {
        depth += if brace == "{" { 1 } else { -1 };
        depth == 0
    })?;
    Some(vec![
        Span::of(&line[..=open], text),
        Span::of(&line[open + length..], text),
    ])
}

/// The opening and the closing of `P = { S -> … }`, or of a whole definition.
pub(super) fn find(text: &str) -> Vec<Span> {
    let opening = |line: &str| {
        let named = arrows::rule_start(text, line).filter(|start| start.arrow.is_weak());
        let is_left_open = line.matches('{').count() > line.matches('}').count();
        let set = named
            .map(|start| start.body)
            .or(is_left_open.then_some(line))?;
        let inside = set.trim_start().strip_prefix('{')?;
        let span = Span::new(Span::of(line, text).start, Span::of(inside, text).start);
        let first = text[span.end..].trim_start().lines().next()?;
        arrows::strong_rule_start(text, first).map(|_| span)
    };
    let open = text
        .lines()
        .filter(|line| line.contains('{'))
        .find_map(opening);
    match (open, text.rfind('}')) {
        (Some(open), Some(close)) if open.end <= close => vec![open, Span::new(close, close + 1)],
        _ => tuple_around_rules(text).unwrap_or_default(),
    }
}
