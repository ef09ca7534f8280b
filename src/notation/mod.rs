//! Text to grammar, and back. Each notation's reader makes a [`draft::Draft`], which is lowered once.
//!
//! Read [`read`] first, then `draft`, `native` (the smallest reader) and `lower`.
//! `textbook` reads every file whose notation is not evident, and makes the guesses.

mod antlr;
mod body;
mod code;
mod directives;
mod draft;
mod jflap;
mod lower;
mod native;
mod options;
mod slips;
mod textbook;
mod words;
mod write;
mod yacc;

use std::sync::Arc;

pub(crate) use options::{Notation, ReadOptions};
pub(crate) use words::is_empty_mark;
pub(crate) use write::{matcher as write_matcher, token_lines};

use crate::grammar::{Grammar, ProductionId};
use crate::source::{Diagnostic, Source};

#[derive(Debug)]
pub(crate) struct Reading {
    pub grammar: Grammar,
    /// How the file was read, in a few words.
    pub notation: String,
    pub diagnostics: Vec<Diagnostic>,
}

/// The notation that a file states or plainly has; `None` leaves it to the textbook reader.
fn evident_notation(text: &str, asked: Option<Notation>) -> Option<Notation> {
    let directives = || {
        text.lines()
            .filter_map(|line| line.trim_start().strip_prefix('%'))
    };
    let stated = asked
        .or_else(|| directives().find_map(|line| Notation::named(line.strip_prefix("notation")?)));
    match stated {
        None | Some(Notation::Native)
            if directives().any(|line| line.split_whitespace().next() == Some("ebnf")) =>
        {
            Some(Notation::Ebnf)
        }
        Some(_) => stated,
        None if jflap::is_jflap(text) => Some(Notation::Jflap),
        None if antlr::is_antlr(text) => Some(Notation::Antlr),
        None if yacc::has_actions(text) => Some(Notation::Yacc),
        None => directives()
            .any(|line| line.starts_with('%') && yacc::is_divider(&line[1..]))
            .then_some(Notation::Yacc),
    }
}

/// Reads a grammar, or says everything that stops it.
pub(crate) fn read(
    source: &Arc<Source>,
    options: &ReadOptions,
) -> Result<Reading, Vec<Diagnostic>> {
    let text = &source.text;
    let mut draft = match evident_notation(text, options.notation) {
        Some(Notation::Native) => native::read(text),
        Some(Notation::Yacc) => yacc::read(text),
        Some(Notation::Antlr) => antlr::read(text),
        Some(Notation::Jflap) => jflap::read(text),
        notation => textbook::read(text, notation, options.epsilon.is_some()),
    };
    draft.empty_mark = options
        .epsilon
        .as_deref()
        .map(Into::into)
        .or(draft.empty_mark);
    for lexer in &options.lexers {
        directives::read_lexer_file(lexer, &mut draft);
    }
    let grammar = lower::lower(&mut draft, options);
    let slips = grammar
        .iter()
        .flat_map(|grammar| slips::find(grammar, &draft, text, options))
        .collect::<Vec<_>>();
    let mut diagnostics: Vec<_> = draft
        .diagnostics
        .into_iter()
        .chain(slips)
        .map(|diagnostic| diagnostic.within(source))
        .collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span.start));
    match grammar {
        Some(grammar) if !diagnostics.iter().any(Diagnostic::is_error) => Ok(Reading {
            grammar,
            notation: draft.notation,
            diagnostics,
        }),
        _ => Err(diagnostics),
    }
}

/// The grammar in the native notation, such that it reads back the same and with no guess.
pub(crate) fn write(grammar: &Grammar) -> Result<String, Diagnostic> {
    write_with(grammar, "ε")
}

/// The same, with one of the usual marks for `empty`.
pub(crate) fn write_with(grammar: &Grammar, empty: &str) -> Result<String, Diagnostic> {
    let plain = write::native(grammar, empty);
    let reads_back = |text: &String| {
        read(&Source::new("", text.as_str()), &ReadOptions::default()).is_ok_and(|again| {
            !again
                .diagnostics
                .iter()
                .any(|diagnostic| diagnostic.code.starts_with("guess"))
                && write::native(&again.grammar, empty) == plain
        })
    };
    let texts = [plain.clone(), format!("%notation native\n{plain}")];
    texts.into_iter().find(reads_back).ok_or_else(|| {
        Diagnostic::error(
            "unwritable",
            "this grammar cannot be written so that it reads back the same",
        )
        .help("rename the symbols that have quotes, bars or arrows in their names")
    })
}

/// The `%prefer` line that makes `production` win its conflicts.
pub(crate) fn preference(grammar: &Grammar, production: ProductionId) -> String {
    write::Speller::new(grammar, "ε").preference(production)
}

#[cfg(test)]
mod tests;
