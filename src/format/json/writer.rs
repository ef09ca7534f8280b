//! Writes fields one by one, so that a long trace or tree is never held twice.

use std::cell::Cell;
use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::source::Diagnostic;

/// The fields between `"format"` and `"diagnostics"` of the one object that a command prints.
pub(crate) struct Fields<'a>(pub &'a mut dyn Write);

impl Fields<'_> {
    pub(crate) fn open(&mut self) -> io::Result<()> {
        write!(self.0, "{{\"format\":1")
    }

    pub(crate) fn put(&mut self, name: &str, value: impl Serialize) -> io::Result<()> {
        write!(self.0, ",\n\"{name}\":")?;
        Ok(serde_json::to_writer(&mut *self.0, &value)?)
    }

    pub(crate) fn close(&mut self, diagnostics: &[Diagnostic]) -> io::Result<()> {
        self.put(
            "diagnostics",
            list(diagnostics.iter().map(DiagnosticJson::new)),
        )?;
        writeln!(self.0, "}}")
    }
}

struct List<I>(Cell<Option<I>>);
struct Map<I>(Cell<Option<I>>);

/// An array whose items are made as they are written.
pub(crate) fn list<I: Iterator<Item: Serialize>>(items: I) -> impl Serialize {
    List(Cell::new(Some(items)))
}

pub(super) fn map<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)>>(
    entries: I,
) -> impl Serialize {
    Map(Cell::new(Some(entries)))
}

impl<I: Iterator<Item: Serialize>> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().into_iter().flatten())
    }
}

impl<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)>> Serialize for Map<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.take().into_iter().flatten())
    }
}

#[derive(Serialize)]
pub(super) struct DiagnosticJson<'a> {
    severity: &'a str,
    code: &'a str,
    pub(super) message: &'a str,
    file: Option<&'a str>,
    pub(super) line: Option<usize>,
    pub(super) column: Option<usize>,
    help: Option<&'a str>,
}

impl<'a> DiagnosticJson<'a> {
    pub(super) fn new(diagnostic: &'a Diagnostic) -> Self {
        let position = diagnostic.position();
        Self {
            severity: diagnostic.severity.name(),
            code: diagnostic.code,
            message: &diagnostic.message,
            file: diagnostic
                .source
                .as_ref()
                .map(|source| source.name.as_str()),
            line: position.map(|position| position.line),
            column: position.map(|position| position.column),
            help: diagnostic.help.as_deref(),
        }
    }
}

pub(crate) fn names<S: Into<Symbol>>(
    grammar: &Grammar,
    symbols: impl IntoIterator<Item = S>,
) -> Vec<&str> {
    symbols
        .into_iter()
        .map(|symbol| grammar.name(symbol))
        .collect()
}

pub(super) fn numbers(productions: &[ProductionId]) -> Vec<usize> {
    productions
        .iter()
        .map(|production| production.number())
        .collect()
}
