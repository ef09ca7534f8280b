//! Text to grammar. Each notation's reader makes a [`draft::Draft`], which is lowered once.

mod body;
mod directives;
mod draft;
mod lower;
mod native;
mod words;

use std::sync::Arc;

use crate::grammar::Grammar;
use crate::source::{Diagnostic, Source};

/// What the user says about a file, overriding what it seems to say.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    pub start: Option<String>,
}

#[derive(Debug)]
pub(crate) struct Reading {
    pub grammar: Grammar,
    /// How the file was read, in a few words.
    pub notation: String,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a grammar, or says everything that stops it.
pub(crate) fn read(source: &Arc<Source>, options: &ReadOptions) -> Result<Reading, Vec<Diagnostic>> {
    let mut draft = native::read(&source.text);
    let grammar = lower::lower(&mut draft, options);
    let mut diagnostics: Vec<_> =
        draft.diagnostics.into_iter().map(|diagnostic| diagnostic.within(source)).collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span.start));
    match grammar {
        Some(grammar) if !diagnostics.iter().any(Diagnostic::is_error) => {
            Ok(Reading { grammar, notation: draft.notation, diagnostics })
        }
        _ => Err(diagnostics),
    }
}
