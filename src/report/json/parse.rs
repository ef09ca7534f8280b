//! The answers of `parse`.

use std::io::{self};

use serde::Serialize;

use super::writer::{DiagnosticJson, Fields, list, names};
use crate::grammar::{Grammar, ProductionId};
use crate::parser::{Action, Context, Mark, Parser};
use crate::report::errors::{SyntaxError, token_name};
use crate::report::labelled::Labelled;

#[derive(Serialize)]
struct ErrorJson<'a> {
    line: Option<usize>,
    column: Option<usize>,
    found: &'a str,
    expected: Vec<&'a str>,
    message: &'a str,
}

pub(crate) fn errors(fields: &mut Fields<'_>, grammar: &Grammar, errors: &[SyntaxError]) -> io::Result<()> {
    fields.put(
        "errors",
        list(errors.iter().map(|error| {
            let DiagnosticJson { line, column, message, .. } = DiagnosticJson::new(&error.diagnostic);
            ErrorJson {
                line,
                column,
                found: &error.found,
                expected: names(grammar, error.expected.iter()),
                message,
            }
        })),
    )
}

#[derive(Serialize)]
struct StepJson {
    action: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    production: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    symbol: Option<String>,
}

pub(crate) fn steps(fields: &mut Fields<'_>, mut context: Context) -> io::Result<()> {
    let mut parser = Parser::new(&mut context);
    let steps = std::iter::from_fn(|| {
        let step = parser.step(&mut context)?;
        let grammar = &context.input.analysis.grammar;
        let symbol = match step.action {
            Action::Match | Action::Pop => Some(grammar.name(step.top)),
            Action::Skip | Action::Delete => Some(token_name(grammar, &context.input.source, step.token)),
            Action::Insert(terminal) | Action::Replace(terminal) => Some(grammar.name(terminal)),
            Action::Restart => Some(grammar.name(grammar.start)),
            _ => None,
        };
        let production = step.action.production().map(ProductionId::number);
        Some(StepJson { action: step.action.name(), production, symbol: symbol.map(str::to_owned) })
    });
    fields.put("steps", list(steps))
}

#[derive(Serialize)]
struct NodeJson<'a> {
    symbol: Option<&'a str>,
    parent: Option<usize>,
    #[serde(skip_serializing_if = "str::is_empty")]
    text: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    missing: bool,
}

/// A flat list in reading order, since most JSON readers cannot take deep nesting.
pub(crate) fn tree(fields: &mut Fields<'_>, tree: Labelled<'_>) -> io::Result<()> {
    fields.put(
        "tree",
        list(tree.outline.rows.iter().map(|row| NodeJson {
            symbol: row.symbol.map(|symbol| tree.grammar.name(symbol)),
            parent: row.parent(),
            text: row.text().slice(&tree.source.text),
            missing: row.mark != Mark::Done,
        })),
    )
}
