//! Markdown's styles within a line: backticks, stars, `<br>` and comments.

use crate::notation::textbook::arrows;
use crate::notation::textbook::prose::names;
use crate::notation::words;
use crate::source::Span;

/// So many names in stars show that the stars are a style.
const HABIT: usize = 3;
/// In bytes, between its stars.
const LONGEST_STYLED: usize = 60;

/// The marks that only style the text.
pub(super) fn find(text: &str) -> Vec<Span> {
    let mut marks = Vec::new();
    let mut has_code_heads = false;
    let mut opened_rules = 0;
    let breaks_lines = text.contains("<br") && !text.contains("<br> ::=");
    for line in text
        .lines()
        .map(str::trim)
        .filter(|line| line.ends_with('>') || line.contains('`'))
    {
        let tag = ["<br>", "<br/>", "<br />", "</br>"]
            .into_iter()
            .find(|tag| breaks_lines && line.ends_with(tag));
        let (line, tag) = line.split_at(line.len() - tag.map_or(0, str::len));
        marks.extend((!tag.is_empty()).then(|| Span::of(tag, text)));
        marks.extend(comment(line).map(|comment| Span::of(comment, text)));
        let rule = line.trim_start_matches(|before: char| {
            before.is_ascii_digit() || " \t.)-+".contains(before)
        });
        let rule = rule.strip_prefix("* ").unwrap_or(rule).trim_end();
        let opens_rule = |code: &str| {
            arrows::strong_rule_start(text, code)
                .is_some_and(|start| !start.head.text.contains('`'))
        };
        opened_rules += usize::from(rule.strip_prefix('`').is_some_and(opens_rule));
        let Some((inner, rest)) = rule.strip_prefix('`').and_then(|rest| rest.split_once('`'))
        else {
            continue;
        };
        if rest.is_empty()
            && (arrows::rule_start(text, inner).is_some()
                || arrows::has_strong_arrow(inner) && inner.starts_with(words::is_letter)
                || inner.trim_start().starts_with('|'))
        {
            marks.extend([
                Span::of(&rule[..1], text),
                Span::of(&rule[rule.len() - 1..], text),
            ]);
        }
        has_code_heads |= !inner.is_empty() && has_arrow_first(rest);
    }
    if has_code_heads || opened_rules >= HABIT {
        marks.extend(text.matches('`').map(|mark| Span::of(mark, text)));
    }
    marks.extend(stars(text));
    marks.extend(long_comments(text));
    marks.extend(
        text.lines()
            .filter_map(haskell_comment)
            .map(|comment| Span::of(comment, text)),
    );
    marks.extend(ends_of_lines(text));
    marks.extend(docstrings(text));
    marks.sort();
    marks
}

fn has_arrow_first(rest: &str) -> bool {
    arrows::arrow(rest.trim_start()).is_some_and(|arrow| !arrow.is_weak())
}

/// `<!-- a remark -->` at the end of `line`. With fewer words it may be a rule for such a comment.
fn comment(line: &str) -> Option<&str> {
    let comment = &line[line.find("<!-- ").filter(|_| line.ends_with("-->"))?..];
    (names(comment).count() > 1).then_some(comment)
}

/// `{- empty -}` at the end of `line`.
fn haskell_comment(line: &str) -> Option<&str> {
    let comment = line[line.find("{- ")?..].trim_end();
    (comment.ends_with(" -}") && !comment.contains('|') && names(comment).any(words::means_empty))
        .then_some(comment)
}

/// `<!--` at the start of a line, up to its `-->`; and Haskell's `{-` on a line of its own.
fn long_comments(text: &str) -> Vec<Span> {
    let mut found = Vec::new();
    let mut open = None;
    for line in text.lines().map(str::trim) {
        open = open.or((line.starts_with("<!--") || line == "{-").then(|| Span::of(line, text)));
        found.extend(
            open.take_if(|_| line.ends_with("-->") || line == "-}")
                .map(|open| open.to(Span::of(line, text))),
        );
    }
    found
}

/// The triple quotes around the rules of Python's PLY.
fn docstrings(text: &str) -> Vec<Span> {
    let opens_rule = |quotes: &&str| {
        let rests = text
            .lines()
            .filter_map(|line| line.trim_start().strip_prefix(quotes));
        rests
            .filter_map(|rest| arrows::rule_start(text, rest))
            .nth(1)
            .is_some()
    };
    let quotes = ["\"\"\"", "'''"].into_iter().filter(opens_rule);
    quotes
        .flat_map(|quotes| text.matches(quotes))
        .map(|mark| Span::of(mark, text))
        .collect()
}

/// The quotes around rules that were copied from a program's list, and the `\` that breaks Markdown's lines.
fn ends_of_lines(text: &str) -> Vec<Span> {
    let lines = || text.lines().map(str::trim);
    let mut marks = Vec::new();
    for line in lines().filter(|line| line.starts_with('"')) {
        let inner = line[1..].trim_end_matches(',');
        let inner = inner.strip_suffix('"').unwrap_or(inner);
        if arrows::strong_rule_start(text, inner)
            .is_some_and(|start| !start.head.text.contains('"'))
        {
            marks.extend([&line[..1], &line[1 + inner.len()..]].map(|mark| Span::of(mark, text)));
        }
    }
    let is_broken = |line: &&str| {
        line.strip_suffix('\\')
            .is_some_and(|rest| !rest.trim_end().ends_with(['\\', '|', '>']) || rest.ends_with('>'))
    };
    let breaks: Vec<_> = lines()
        .filter(is_broken)
        .map(|line| Span::of(&line[line.len() - 1..], text))
        .collect();
    if breaks.len() >= HABIT {
        marks.extend(breaks);
    }
    // Even one is no terminal if the rule goes on below it, with no bar.
    for (line, next) in lines().zip(lines().skip(1)) {
        let goes_on = next.contains(" | ")
            && !next.starts_with('|')
            && arrows::rule_start(text, next).is_none();
        if line
            .strip_suffix('\\')
            .is_some_and(|rest| rest.trim_end().ends_with('|'))
            && goes_on
            && !arrows::has_strong_arrow(next)
        {
            marks.push(Span::of(&line[line.len() - 1..], text));
        }
    }
    marks
}

/// Text in one, two or three stars.
struct Starred<'a> {
    open: &'a str,
    inner: &'a str,
    close: &'a str,
    after: &'a str,
}

/// What may stand between single stars.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Italics {
    /// Since one star may be an operator.
    WholeNames,
    /// Since the heads are in italics.
    Anything,
}

fn starred(rest: &str, previous: char, italics: Italics) -> Option<Starred<'_>> {
    let near = &rest[..rest.floor_char_boundary(LONGEST_STYLED)];
    ["***", "**", "*"].into_iter().find_map(|style| {
        let inside = near.strip_prefix(style)?;
        let first = inside.chars().next()?.len_utf8();
        let inner = &inside[..first + inside[first..].find(style)?];
        let (open, rest) = rest.split_at(style.len());
        let (close, after) = rest[inner.len()..].split_at(style.len());
        let is_whole_name = inner.starts_with(words::is_letter)
            && inner
                .chars()
                .all(|next| words::is_letter(next) || next == '-')
            && (previous.is_whitespace() || "([{|".contains(previous))
            && !after.starts_with(words::is_letter);
        let is_plain_style =
            style == "**" || italics == Italics::Anything && previous.is_whitespace();
        (is_whole_name || is_plain_style && inner.trim() == inner).then_some(Starred {
            open,
            inner,
            close,
            after,
        })
    })
}

fn all_starred(text: &str, italics: Italics) -> Vec<Starred<'_>> {
    let mut found = Vec::new();
    for line in text.lines().filter(|line| line.contains('*')) {
        let mut rest = line;
        let mut previous = ' ';
        while let Some(next) = rest.chars().next() {
            if let Some(styled) = (next == '*')
                .then(|| starred(rest, previous, italics))
                .flatten()
            {
                rest = styled.after;
                found.push(styled);
            } else {
                let is_quoted_star = ["'*'", "\"*\"", "'**'", "\"**\""]
                    .into_iter()
                    .find(|quoted| rest.starts_with(quoted));
                rest = &rest[is_quoted_star.map_or(next.len_utf8(), str::len)..];
            }
            previous = next;
        }
    }
    found
}

fn stars<'t>(text: &'t str) -> Vec<Span> {
    let mut found = all_starred(text, Italics::WholeNames);
    if found
        .iter()
        .any(|styled| styled.open == "*" && has_arrow_first(styled.after))
    {
        found = all_starred(text, Italics::Anything);
    }
    let is_name = |styled: &&Starred<'_>| {
        styled
            .inner
            .trim_start_matches('<')
            .starts_with(words::is_letter)
    };
    let weight = |styled: &Starred<'_>| {
        if has_arrow_first(styled.after) {
            HABIT
        } else {
            styled.open.len()
        }
    };
    if found.iter().filter(is_name).map(weight).sum::<usize>() < HABIT {
        return Vec::new();
    }
    // Who marks some names with stars may mark others with underscores.
    let is_underscored = |word: &&str| {
        word.starts_with('_') && word.ends_with('_') && word.contains(|inner| inner != '_')
    };
    let ends = |word: &'t str| {
        let width = if word.starts_with("__") && word.ends_with("__") {
            2
        } else {
            1
        };
        [&word[..width], &word[word.len() - width..]]
    };
    let underscores = text
        .split_whitespace()
        .filter(is_underscored)
        .flat_map(ends);
    found
        .iter()
        .flat_map(|styled| [styled.open, styled.close])
        .chain(underscores)
        .map(|mark| Span::of(mark, text))
        .collect()
}
