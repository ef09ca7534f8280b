//! The `%` lines of a grammar file.

use std::sync::Arc;

use super::draft::{Directive, Draft, Marking, Named, Word};
use super::options::Notation;
use super::{questions, words};
use crate::grammar::{Associativity, Matcher};
use crate::source::{Diagnostic, Source, Span};

/// Reads a file of `%token`, `%skip`, `%comment` and `%ignorecase` lines into `draft`.
pub(crate) fn read_lexer_file(source: &Arc<Source>, draft: &mut Draft) {
    let text = &source.text;
    for line in text.lines().map(str::trim) {
        if line.is_empty() || line.starts_with('#') || line.starts_with("//") {
            continue;
        }
        let fault = match line.starts_with('%').then(|| read(text, line)) {
            Some(Ok(Directive::Token {
                name,
                matchers,
                span,
                ..
            })) => {
                draft.directives.push(Directive::Token {
                    name,
                    matchers,
                    span,
                    file: Some(Arc::clone(source)),
                });
                continue;
            }
            Some(Ok(Directive::IgnoreCase)) => {
                draft.directives.push(Directive::IgnoreCase);
                continue;
            }
            Some(Err(fault)) => fault,
            Some(Ok(_)) | None => Diagnostic::error(
                "bad-directive",
                "this line does not say how tokens are spelled",
            )
            .at(Span::of(line, text))
            .help("a --lexer file has only %token, %skip, %comment and %ignorecase lines"),
        };
        draft.diagnostics.push(fault.within(source));
    }
}

/// Reads `line`, a trimmed slice of `text` that starts with `%`.
pub(crate) fn read(text: &str, line: &str) -> Result<Directive, Diagnostic> {
    let span = Span::of(line, text);
    let name_end = line[1..]
        .find(|character: char| !character.is_alphanumeric() && character != '-')
        .map_or(line.len(), |at| at + 1);
    let name = &line[..name_end];
    let rest = line[name_end..].trim_start();
    let misuse = |form: &str| {
        Diagnostic::error(
            "bad-directive",
            format!("this `{name}` line is not complete"),
        )
        .at(span)
        .help(format!("write it like this: {form}"))
    };
    // A comment may follow, set off by white space on both sides.
    let comment = [" # ", "\t# ", " // ", "\t// "]
        .iter()
        .filter_map(|mark| rest.find(mark))
        .min();
    let rest = if matches!(name, "%start" | "%notation") {
        rest[..comment.unwrap_or(rest.len())].trim_end()
    } else {
        rest
    };
    match name.to_ascii_lowercase().as_str() {
        // Bison lets a `;` end it.
        "%start" => match &words::split(text, rest.trim_end().trim_end_matches(';'))?[..] {
            [start] => Ok(Directive::Start(start.clone())),
            _ => Err(misuse("%start E")),
        },
        "%skip" => pattern(text, None, rest).ok_or_else(|| misuse(r"%skip /[ \t\n]+/")),
        "%ignorecase" => Ok(Directive::IgnoreCase),
        "%comment" => {
            let marks = words::split(text, rest)?;
            let mark = |index: usize| marks.get(index).map(|mark| mark.text.to_string());
            let is_sound = marks.len() <= 2 && marks.iter().all(|mark| !mark.text.is_empty());
            let open = mark(0)
                .filter(|_| is_sound)
                .ok_or_else(|| misuse("%comment //  or  %comment /* */"))?;
            Ok(Directive::Token {
                name: None,
                matchers: vec![Matcher::Comment {
                    open,
                    close: mark(1),
                }],
                span,
                file: None,
            })
        }
        "%token" if let Some(directive) = spellings(text, rest) => Ok(directive),
        "%token" => {
            let opens_pattern = |&(at, _): &(usize, &str)| rest[..at].ends_with(char::is_whitespace);
            let after_quotes = words::quoted(rest).map_or(0, |(_, length)| length);
            let slash = rest
                .match_indices('/')
                .filter(opens_pattern)
                .find(|&(at, _)| at > after_quotes);
            let (names, regex) = rest.split_at(slash.map_or(rest.len(), |(at, _)| at));
            match &words::split(text, names)?[..] {
                [name] => pattern(text, Some(name.clone()), regex),
                _ => None,
            }
            .ok_or_else(|| misuse("%token id /[a-z]+/  or  %token PLUS \"+\""))
        }
        "%prefer" => production(text, rest, span)?
            .map(Directive::Prefer)
            .ok_or_else(|| misuse("%prefer S' -> e S")),
        "%prec" => production(text, rest, span)?
            .map(Directive::Precedence)
            .ok_or_else(|| misuse("%prec E -> - E")),
        "%end" => match &words::split(text, rest)?[..] {
            [marker] => Ok(Directive::End(marker.clone())),
            _ => Err(misuse("%end EOF")),
        },
        "%epsilon" if rest.is_empty() => Err(misuse("%epsilon @")),
        "%read" => questions::check(rest)
            .map(|()| Directive::Reading)
            .map_err(|fault| fault.at(span)),
        "%error" => match &words::split(text, rest)?[..] {
            [head, terminal, message] if message.marking == Marking::Quoted => Ok(Directive::Error {
                head: head.clone(),
                terminal: terminal.clone(),
                message: message.text.to_string(),
                span,
            }),
            _ => Err(misuse("%error F ) \"an operand is missing\"")),
        },
        "%ebnf" | "%epsilon" => Ok(Directive::Reading),
        "%notation" => Notation::named(rest)
            .map(|_| Directive::Reading)
            .ok_or_else(|| misuse("%notation native")),
        "%left" => Ok(Directive::Level(
            Associativity::Left,
            words::split(text, rest)?,
        )),
        "%right" => Ok(Directive::Level(
            Associativity::Right,
            words::split(text, rest)?,
        )),
        _ => Err(
            Diagnostic::error("unknown-directive", format!("`{name}` is not a directive"))
                .at(Span::of(name, text))
                .help("the directives are %start, %token, %skip, %comment, %ignorecase, %prefer, %left, %right, %prec, %error, %end, %epsilon, %ebnf, %notation and %read"),
        ),
    }
}

/// Reads `S' -> e S`.
fn production(text: &str, rest: &str, span: Span) -> Result<Option<Named>, Diagnostic> {
    Ok(match &words::split(text, rest)?[..] {
        [head, arrow, body @ ..] if words::ARROWS.iter().any(|mark| arrow.is(mark)) => {
            Some(Named {
                head: head.clone(),
                body: body.to_vec(),
                span,
            })
        }
        _ => None,
    })
}

/// Reads `PLUS "+"` or `relop "<" "<="`, which a comment may follow.
fn spellings(text: &str, line: &str) -> Option<Directive> {
    let quoted_name = words::quoted(line).map(|(_, length)| length);
    let angled_name = words::angled(line).map(|(_, length)| length);
    let name_end = quoted_name
        .or(angled_name)
        .or_else(|| line.find(char::is_whitespace))?;
    let name = words::split(text, &line[..name_end]).ok()?.pop()?;
    let mut rest = line[name_end..].trim_start();
    let span = Span::of(rest, text);
    let mut matchers = Vec::new();
    while let Some((spelling, length)) =
        words::quoted(rest).filter(|(spelling, _)| !spelling.is_empty())
    {
        matchers.push(Matcher::Spelling(spelling));
        rest = rest[length..].trim_start();
    }
    let is_whole = rest.is_empty() || ["#", "//", "/*"].iter().any(|mark| rest.starts_with(mark));
    (is_whole && !matchers.is_empty()).then_some(Directive::Token {
        name: Some(name),
        matchers,
        span,
        file: None,
    })
}

/// Reads `/regex/` or `/regex/i`, which a comment may follow.
fn pattern(text: &str, name: Option<Word>, rest: &str) -> Option<Directive> {
    let inner = rest.strip_prefix('/')?;
    let mut escaped = false;
    let (end, _) = inner.char_indices().find(|&(at, character)| {
        let closes = character == '/' && !escaped && {
            let after = &inner[at + 1..];
            let after = after.strip_prefix('i').unwrap_or(after);
            let trimmed = after.trim_start();
            after.is_empty()
                || (trimmed.len() < after.len()
                    && ["#", "//", "/*"]
                        .iter()
                        .any(|mark| trimmed.starts_with(mark)))
        };
        escaped = character == '\\' && !escaped;
        closes
    })?;
    let matcher = Matcher::Pattern {
        regex: inner[..end].to_owned(),
        ignore_case: inner[end + 1..].starts_with('i'),
    };
    Some(Directive::Token {
        name,
        matchers: vec![matcher],
        span: Span::of(&rest[..end + 2], text),
        file: None,
    })
}
