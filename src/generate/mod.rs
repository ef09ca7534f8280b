//! A recursive-descent parser as one file of source code.
//!
//! Read `procedure` first: it is what each language's module writes out, into its template.

mod c;
mod names;
mod procedure;
mod python;
mod rust;

use crate::analysis::Analysis;
use crate::lexer::Tables;
use crate::source::{Diagnostic, limits};
use crate::wording::errors;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Language {
    Rust,
    C,
    Python,
}

pub(crate) fn parser(analysis: &Analysis, language: Language) -> Result<String, Diagnostic> {
    if let Some(group) = analysis
        .health
        .recursive_groups
        .iter()
        .find(|group| analysis.health.reachable[group[0]])
    {
        return Err(errors::left_recursion(analysis, group[0]));
    }
    let grammar = &analysis.grammar;
    let procedures = procedure::all(analysis);
    let lexer = Tables::new(&analysis.grammar)?;
    if procedures
        .iter()
        .map(|procedure| procedure.expected().count())
        .sum::<usize>()
        > limits::GENERATED_CASES
    {
        let help = "drive a parser from `table --format json` instead";
        return Err(limits::exceeded(
            "this parser",
            limits::GENERATED_CASES,
            "cases",
            help,
        ));
    }
    Ok(match language {
        Language::Rust => rust::write(grammar, &procedures, &lexer),
        Language::C => c::write(grammar, &procedures, &lexer),
        Language::Python => python::write(grammar, &procedures, &lexer),
    })
}

#[cfg(test)]
mod tests;
