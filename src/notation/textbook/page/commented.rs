//! Files whose rules are all in comments, as when they were copied from a parser's source.

use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{COMMENTED, Seen};
use crate::notation::textbook::arrows;
use crate::notation::textbook::prose::{BARS, blank};
use crate::source::{Diagnostic, Doubt, Span};

/// Fewer rules may be an example in a remark.
const FEWEST_RULES: usize = 3;

/// The marks that make comments of the rules, if no rule is left without them.
fn marks(text: &str) -> Vec<Span> {
    let mut found = Vec::new();
    let mut rules = 0;
    let mut is_in_block = false;
    for line in text.lines().map(str::trim) {
        let opens_block = !is_in_block && line.starts_with("/*");
        let rest = match is_in_block || opens_block {
            true if line == "*/" => "",
            true if opens_block || line.starts_with("* ") => line.trim_start_matches(['/', '*']),
            true => line,
            false => line.trim_start_matches('/'),
        };
        let is_commented = is_in_block || rest.len() < line.len();
        let is_rule = arrows::rule_start(text, arrows::without_number(text, rest.trim()))
            .is_some_and(|start| !start.is_like_prose());
        if !is_commented && (is_rule || line.starts_with(BARS) || arrows::arrow(line).is_some()) {
            return Vec::new();
        }
        rules += usize::from(is_rule);
        if opens_block
            || is_in_block
            || is_rule
            || arrows::has_strong_arrow(rest)
            || rest.trim_start().starts_with(BARS)
        {
            found.push(Span::of(&line[..line.len() - rest.len()], text));
        }
        is_in_block = (is_in_block || opens_block) && !line.ends_with("*/");
        if !is_in_block && is_commented && rest.ends_with("*/") {
            found.push(Span::of(&line[line.len() - "*/".len()..], text));
        }
    }
    found.retain(|mark| rules >= FEWEST_RULES && mark.start < mark.end);
    found
}

pub(super) fn settle(text: &mut String, guesses: &mut Guesses) {
    if !text.contains("//") && !text.contains("/*") {
        return;
    }
    let marks = marks(text);
    let evidence = || {
        let says = "every rule is in a comment, so the marks for comments are passed over";
        Some(Evidence::new(
            Seen::AsNotation,
            *marks.first()?,
            Doubt::Slight,
            says,
        ))
    };
    if guesses.decide(&COMMENTED, evidence) == Seen::AsNotation {
        *text = blank(text, &marks);
    }
}

/// For a file without rules: the reason, if it is that they are all commented out.
pub(in crate::notation) fn rules_in_comments(
    original: &str,
    without_comments: &str,
) -> Option<Diagnostic> {
    let has_nothing_else = without_comments
        .lines()
        .map(str::trim)
        .all(|line| line.is_empty() || line.starts_with(['|', '%']));
    let is_rule = |line: &&str| {
        let start = arrows::rule_start(
            original,
            line.trim_start_matches(['#', '/', '*', ' ', '\t']),
        );
        let span = Span::of(line, original);
        without_comments
            .get(span.start..span.end)
            .is_some_and(|left| left.trim().is_empty())
            && start.is_some_and(|start| {
                has_nothing_else && !start.head.text.contains(' ') || !start.arrow.is_weak()
            })
    };
    let line = original.lines().find(is_rule)?;
    let error = match line.trim_start().starts_with('#') {
        true => Diagnostic::error(
            "no-rules",
            "every rule starts with `#`, which makes its line a comment",
        )
        .help("remove the `#` marks"),
        false => Diagnostic::error("no-rules", "every rule is in a comment")
            .help("remove the `//` marks, or the `/*` and `*/`"),
    };
    Some(error.at(Span::of(line, original)))
}
