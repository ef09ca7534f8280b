//! The lines of an answer file.

use super::members;
use crate::grammar::{Grammar, Nonterminal, Terminal};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    /// The set of all nullable nonterminals.
    NullableSet,
    Nullable(Nonterminal),
    First(Nonterminal),
    Follow(Nonterminal),
    Cell(Nonterminal, Terminal),
}

impl Subject {
    pub(crate) fn name(self, grammar: &Grammar) -> String {
        match self {
            Self::NullableSet => "nullable".to_owned(),
            Self::Nullable(head) => format!("nullable({})", grammar.label(head)),
            Self::First(head) => format!("FIRST({})", grammar.label(head)),
            Self::Follow(head) => format!("FOLLOW({})", grammar.label(head)),
            Self::Cell(head, terminal) => format!("M[{}, {}]", grammar.label(head), grammar.label(terminal)),
        }
    }
}

pub(crate) struct Answer<'a> {
    pub subject: Subject,
    pub value: &'a str,
    pub span: Span,
}

const SIGNS: [&str; 6] = [":=", "=>", "->", "=", ":", "→"];

fn past_sign(rest: &str) -> Option<&str> {
    SIGNS.iter().find_map(|sign| rest.trim_start().strip_prefix(sign)).map(str::trim_start)
}

/// The ways to cut `rest` into what a subject is about and what follows its `=`, the nearest `=` first.
fn cuts(rest: &str) -> impl Iterator<Item = (&str, &str)> {
    rest.char_indices().take(500).filter_map(|(at, _)| Some((rest[..at].trim(), past_sign(&rest[at..])?)))
}

fn unbracketed(text: &str) -> &str {
    [('(', ')'), ('[', ']'), ('{', '}')]
        .into_iter()
        .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))
        .unwrap_or(text)
        .trim()
}

/// The subject that `line` starts with, and what follows its `=`; `Err` holds what names nothing in the grammar.
fn subject<'a>(grammar: &Grammar, line: &'a str) -> Result<(Subject, &'a str), Option<&'a str>> {
    let (keyword, rest) =
        line.split_at(line.find(|character: char| !character.is_alphabetic()).unwrap_or(line.len()));
    let head = |text: &str| members::nonterminal(grammar, text);
    let about = |text: &str| {
        let text = unbracketed(text.strip_prefix("of ").unwrap_or(text).trim());
        match keyword.to_lowercase().trim_end_matches('s') {
            "nullable" if text.is_empty() => Some(Some(Subject::NullableSet)),
            "nullable" => Some(head(text).map(Subject::Nullable)),
            "first" => Some(head(text).map(Subject::First)),
            "follow" => Some(head(text).map(Subject::Follow)),
            "m" | "t" | "table" | "cell" => Some(["][", ",", " "].into_iter().find_map(|between| {
                let (row, column) = text.split_once(between)?;
                Some(Subject::Cell(head(row.trim())?, members::terminal(grammar, column.trim(), true)?))
            })),
            _ => None,
        }
    };
    let nearest =
        cuts(rest).next().filter(|(text, _)| about(text).is_some()).map(|(text, _)| unbracketed(text));
    cuts(rest).find_map(|(text, value)| Some((about(text)??, value))).ok_or(nearest)
}

/// The answers in `text`, and an error for each line that is not one. `FIRST(E) = FIRST(T) = { id }` is two answers.
pub(crate) fn answers<'a>(grammar: &Grammar, text: &'a str) -> (Vec<Answer<'a>>, Vec<Diagnostic>) {
    let (mut answers, mut faults) = (Vec::new(), Vec::new());
    for line in text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#') && !line.starts_with("//"))
    {
        let span = Span::of(line, text);
        match subject(
            grammar,
            line.trim_start_matches(|mark: char| mark.is_ascii_digit() || "-*•.) ".contains(mark)),
        ) {
            Ok(first) => {
                let chain: Vec<_> = std::iter::successors(Some(first), |&(_, value)| {
                    subject(grammar, value).ok().filter(|_| !matches!(first.0, Subject::Cell(..)))
                })
                .collect();
                answers.extend(chain.iter().map(|&(subject, _)| Answer {
                    subject,
                    value: chain[chain.len() - 1].1,
                    span,
                }));
            }
            Err(unknown) => {
                let cause = unknown.map_or(String::new(), |name| format!(": the grammar has no `{name}`"));
                let help = "write `FIRST(E) = { (, id }`, `FOLLOW(T): + ) $`, `nullable(A) = yes` or `M[T, id] = T -> F T'`; put `#` before a remark";
                faults.push(
                    Diagnostic::error("not-an-answer", format!("this line cannot be read{cause}"))
                        .at(span)
                        .help(help),
                );
            }
        }
    }
    (answers, faults)
}
