//! Replaces comments with spaces. `#` and `//` are also terminals, so after a rule they need evidence.

use rustc_hash::FxHashSet;

use super::arrows;
use crate::notation::draft::Draft;
use crate::notation::words;
use crate::source::{Diagnostic, Doubt, Span};

/// With this many words that no rule uses, the rest of a line is probably a remark.
const PROBABLY_PROSE: usize = 2;
/// With this many it is one, even if it has a bar or stands where a symbol should.
const SURELY_PROSE: usize = 3;

/// The runs of letters in `text`.
pub(crate) fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !words::is_letter(character))
        .filter(|name| !name.is_empty())
}

struct Found {
    comments: Vec<Span>,
    /// From a `#` or `//` within a line to its end.
    tails: Vec<Span>,
}

fn find(text: &str, draft: &mut Draft) -> Found {
    let mut found = Found {
        comments: Vec::new(),
        tails: Vec::new(),
    };
    if !text.contains(['#', '/', '*', '\u{200b}', '\u{feff}', '\u{1a}']) {
        return found;
    }
    let last_closers = [text.rfind("*/"), text.rfind("*)")];
    let mut at = 0;
    let mut previous = '\n';
    let mut at_line_start = true;
    let mut may_quote = true;
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let line = || Span::new(at, rest.find('\n').map_or(text.len(), |end| at + end));
        let block = |kind: usize, closer| {
            let end = last_closers[kind]
                .filter(|&last| last >= at + 2)
                .and_then(|_| rest[2..].find(closer))?;
            Some(Span::new(at, at + end + 4))
        };
        let mut next = at + character.len_utf8();
        match character {
            '#' | '/' if character == '#' || rest.starts_with("//") => {
                if at_line_start {
                    found.comments.push(line());
                    next = line().end;
                } else if (previous.is_whitespace() || previous == ';')
                    && found.tails.last().is_none_or(|last| last.end < at)
                {
                    found.tails.push(line());
                }
            }
            // A directive has patterns in it, and reads its own comments.
            '%' if at_line_start => next = line().end,
            '/' | '(' if rest[1..].starts_with('*') => {
                let is_operator_list =
                    character == '(' && rest[2..].trim_start_matches(' ').starts_with(['|', ')']);
                if let Some(comment) = (if character == '/' {
                    block(0, "*/")
                } else {
                    block(1, "*)")
                })
                .filter(|_| !is_operator_list)
                {
                    found.comments.push(comment);
                    at = comment.end;
                    previous = ' ';
                    continue;
                } else if at_line_start {
                    draft.diagnostics.push(
                        Diagnostic::error("unclosed-comment", "this comment is never closed")
                            .at(Span::new(at, at + 2))
                            .help("close it, or remove it"),
                    );
                }
            }
            '\u{200b}' | '\u{feff}' | '\u{1a}' => {
                found.comments.push(Span::new(at, next));
                at = next;
                continue;
            }
            _ if may_quote
                && words::is_quote(character)
                && !words::is_letter(previous)
                && !words::is_prime(previous) =>
            {
                match words::quoted(rest) {
                    Some((_, length)) => next = at + length,
                    None => may_quote = false,
                }
            }
            _ => {}
        }
        at_line_start = character == '\n' || (at_line_start && character.is_whitespace());
        may_quote |= character == '\n';
        at = next;
        previous = character;
    }
    found
}

pub(crate) fn blank(text: &str, spans: &[Span]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    spans.iter().for_each(|span| {
        bytes[span.start..span.end]
            .iter_mut()
            .filter(|byte| **byte != b'\n')
            .for_each(|byte| *byte = b' ')
    });
    String::from_utf8(bytes).unwrap_or_default()
}

/// `text` without its comments, every other character staying in its place.
pub(crate) fn blank_out(text: &str, draft: &mut Draft) -> String {
    let Found { comments, tails } = find(text, draft);
    let text = blank(text, &comments);
    if tails.is_empty() {
        return text;
    }
    let rules_alone = blank(&text, &tails);
    let symbols: FxHashSet<_> = names(&rules_alone).collect();
    let mut comments = Vec::new();
    for span in tails {
        let tail = span.slice(&text);
        let before = text[..span.start].trim_end_matches([' ', '\t']);
        let mark = if tail.starts_with('#') { "#" } else { "//" };
        let remark = tail[mark.len()..].trim_start();
        let unknown_words = names(remark)
            .filter(|name| {
                !symbols.contains(name) && name.chars().count() > 1 && !words::is_empty_mark(name)
            })
            .count();
        let is_set_apart = span.start - before.len() > 1
            || before.ends_with([';', '.', '\'', '"']) && !remark.is_empty();
        let is_first_symbol = mark == "#" && before.ends_with(['|', '>', '→', '=', ':']);
        let goes_on = remark.starts_with(['|', '<'])
            || remark.contains(" | ")
                && (unknown_words < SURELY_PROSE || is_first_symbol && !is_set_apart);
        if names(remark).next().is_none()
            || goes_on
            || (unknown_words == 0 && !is_set_apart)
            || (is_first_symbol && !is_set_apart && unknown_words < SURELY_PROSE)
        {
            continue;
        }
        comments.push(span);
        let doubt =
            Doubt::real_if(!is_set_apart && (unknown_words < PROBABLY_PROSE || is_first_symbol));
        if doubt == Doubt::Real || comments.len() == 1 {
            draft.diagnostics.push(
                Diagnostic::guess(
                    doubt,
                    "guess-comment",
                    format!("`{mark}` and the rest of the line are read as a comment"),
                )
                .at(span)
                .help(format!(
                    "if it is a terminal, write '{mark}' or use --notation native"
                )),
            );
        }
    }
    blank(&text, &comments)
}

/// For a file without rules: the reason, if it is that they are all commented out.
pub(crate) fn rules_in_comments(text: &str) -> Option<Diagnostic> {
    let line = text.lines().find(|line| {
        line.trim_start().starts_with('#')
            && arrows::rule_start(text, line.trim_start_matches(['#', ' ', '\t'])).is_some()
    })?;
    Some(
        Diagnostic::error(
            "no-rules",
            "every rule starts with `#`, which makes its line a comment",
        )
        .at(Span::of(line, text))
        .help("remove the `#` marks"),
    )
}
