//! What a document puts around its rules. It is replaced with spaces, so every place stays the user's.

use super::arrows;
use super::comments::blank;
use crate::notation::draft::Draft;
use crate::source::{Diagnostic, Span};

/// Markdown's fences, and backticks around a whole rule.
fn code_marks(text: &str) -> Vec<Span> {
    let mut marks = Vec::new();
    for line in text
        .lines()
        .map(str::trim)
        .filter(|line| line.contains('`'))
    {
        let span = Span::of(line, text);
        if line.starts_with("```") && !arrows::has_strong_arrow(line) {
            marks.push(span);
        } else if let Some((before, code)) = line.split_once('`')
            && let Some(rule) = code.strip_suffix('`')
            && !before.contains(char::is_alphabetic)
            && arrows::rule_start(text, rule).is_some()
        {
            let open = span.start + before.len();
            marks.extend([Span::new(open, open + 1), Span::new(span.end - 1, span.end)]);
        }
    }
    marks
}

/// `(1)`, `(2)` and so on at the ends of lines, if they count up.
fn numbers_on_the_right(text: &str) -> Vec<Span> {
    let number = |line: &str| {
        let (_, last) = line.trim_end().rsplit_once(char::is_whitespace)?;
        let digits = last
            .strip_prefix('(')?
            .strip_suffix(')')?
            .trim_start_matches(['r', 'R', 'p', 'P']);
        Some((digits.parse::<u32>().ok()?, Span::of(last, text)))
    };
    let numbers: Vec<_> = text
        .lines()
        .filter(|line| line.trim_end().ends_with(')'))
        .filter_map(number)
        .collect();
    let count_up = numbers.len() > 1
        && numbers
            .windows(2)
            .all(|pair| pair[0].0.checked_add(1) == Some(pair[1].0));
    numbers
        .into_iter()
        .filter(|_| count_up)
        .map(|(_, span)| span)
        .collect()
}

/// The opening and the closing of `P = { S -> … }`.
fn set_of_rules(text: &str) -> Vec<Span> {
    let opening = |line: &str| {
        let start = arrows::rule_start(text, line).filter(|start| start.arrow.is_weak())?;
        let inside = start.body.trim_start().strip_prefix('{')?;
        let span = Span::new(Span::of(line, text).start, Span::of(inside, text).start);
        let first = arrows::rule_start(text, text[span.end..].trim_start().lines().next()?)?;
        (matches!(&start.head.text[..], "P" | "R") && !first.arrow.is_weak()).then_some(span)
    };
    let open = text
        .lines()
        .filter(|line| line.trim_start().starts_with(['P', 'R']))
        .find_map(opening);
    let close = text.rfind('}').map(|at| Span::new(at, at + 1));
    open.zip(close)
        .filter(|(open, close)| open.end <= close.start)
        .map_or(Vec::new(), |(open, close)| vec![open, close])
}

pub(crate) fn blank_out(mut text: String, draft: &mut Draft) -> String {
    type Finder = fn(&str) -> Vec<Span>;
    // Each is looked for only in a file that has its mark.
    let wrappings: [(char, Finder, &str); 3] = [
        ('`', code_marks, "Markdown's code marks are passed over"),
        (
            ')',
            numbers_on_the_right,
            "the numbers at the ends of the lines are passed over",
        ),
        (
            '}',
            set_of_rules,
            "the braces around the rules are passed over",
        ),
    ];
    for (mark, find, message) in wrappings {
        let spans = if text.contains(mark) {
            find(&text)
        } else {
            Vec::new()
        };
        if let Some(&first) = spans.first() {
            let note = Diagnostic::note("guess-passed-over", message).at(first);
            draft
                .diagnostics
                .push(note.help("if they are terminals, quote them"));
            text = blank(&text, &spans);
        }
    }
    text
}
