//! What each terminal matches.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::Hir;

use super::automaton::Automaton;
use crate::grammar::{Grammar, Pattern, Terminal};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Lexing {
    #[default]
    Text,
    /// Terminal names with white space between them.
    Names,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Terminal(Terminal),
    Skip,
    Stray,
}

const IDENTIFIER: &str = r"[\p{XID_Start}_]\p{XID_Continue}*";
const NUMBER: &str = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
const STRING: &str = r#""([^"\\\n]|\\.)*""#;
const WHITE_SPACE: &str = r"\s+";
/// Word processors put these where the user typed a space.
const NO_BREAK_SPACE: &str = r"[\u{a0}\u{2007}\u{202f}]";

const NUMBER_NAMES: [&str; 4] = ["num", "number", "intLiteral", "intConst"];
/// These are numbers only in a grammar that has none of the names above; elsewhere they are keywords.
const INTEGER_NAMES: [&str; 2] = ["int", "integer"];
const IDENTIFIER_NAMES: [&str; 4] = ["id", "ident", "identifier", "name"];
const STRING_NAMES: [&str; 4] = ["string", "str", "stringConst", "stringLiteral"];

fn is_named(grammar: &Grammar, terminal: Terminal, names: &[&str]) -> bool {
    names.iter().any(|name| grammar[terminal].text.eq_ignore_ascii_case(name))
}

/// Whether `terminal` is a keyword or a mark, and not a name for many texts.
pub(crate) fn is_literal(grammar: &Grammar, terminal: Terminal) -> bool {
    let named = |names: &[&str]| is_named(grammar, terminal, names);
    let is_number = named(&NUMBER_NAMES)
        || named(&INTEGER_NAMES) && !grammar.terminals().any(|other| is_named(grammar, other, &NUMBER_NAMES));
    let is_spelled_by = |pattern: &Pattern| pattern.regex.eq_ignore_ascii_case(&grammar[terminal].text);
    let has_pattern = grammar
        .declarations
        .patterns
        .iter()
        .any(|pattern| pattern.terminal == Some(terminal) && !is_spelled_by(pattern));
    !(is_number || named(&IDENTIFIER_NAMES) || named(&STRING_NAMES) || has_pattern)
}

/// The terminals that match their own text, if perhaps not only that.
pub(super) fn without_patterns(grammar: &Grammar) -> Vec<Terminal> {
    let mut has_pattern = grammar.empty_set();
    grammar
        .declarations
        .patterns
        .iter()
        .filter_map(|pattern| pattern.terminal)
        .for_each(|terminal| has_pattern.insert(terminal));
    grammar
        .terminals()
        .filter(|&terminal| terminal != Terminal::END && !has_pattern.contains(terminal))
        .collect()
}

/// Those of `terminals` whose names say what they match, with those patterns.
fn conventional(grammar: &Grammar, terminals: &[Terminal]) -> Vec<(Terminal, &'static str)> {
    let named = |names: &[&str], regex| -> Vec<_> {
        terminals
            .iter()
            .filter(|&&terminal| is_named(grammar, terminal, names))
            .map(|&terminal| (terminal, regex))
            .collect()
    };
    let has_number = grammar.terminals().any(|terminal| is_named(grammar, terminal, &NUMBER_NAMES));
    let numbers = named(if has_number { &NUMBER_NAMES } else { &INTEGER_NAMES }, NUMBER);
    let mut found = [numbers, named(&IDENTIFIER_NAMES, IDENTIFIER), named(&STRING_NAMES, STRING)].concat();
    // In a grammar with both `'string'` and `stringConst`, the quoted one is the keyword.
    found.sort_by_key(|&(terminal, _)| {
        (grammar[terminal].quoted, grammar[terminal].text.eq_ignore_ascii_case("string"))
    });
    found
}

/// Every pattern with its meaning, the literals first. Of two matches of one length, the earlier wins.
pub(super) fn by_priority(grammar: &Grammar, lexing: Lexing) -> Result<Vec<(Meaning, Hir)>, Diagnostic> {
    let builtin = |regex: &str| {
        parse(&Pattern { terminal: None, regex: regex.into(), ignore_case: false, span: Span::default() })
    };
    let literal = |terminal, text: &str| (Meaning::Terminal(terminal), Hir::literal(text.as_bytes()));
    let terminals = grammar.terminals().filter(|&terminal| terminal != Terminal::END);
    if lexing == Lexing::Names {
        let mut all: Vec<_> =
            terminals.clone().map(|terminal| literal(terminal, grammar.label(terminal))).collect();
        let spelled_otherwise =
            terminals.filter(|&terminal| grammar[terminal].text != grammar.label(terminal));
        all.extend(spelled_otherwise.map(|terminal| literal(terminal, &grammar[terminal].text)));
        all.extend([(Meaning::Skip, builtin(WHITE_SPACE)?), (Meaning::Stray, builtin(r"\S+")?)]);
        return Ok(all);
    }
    let declared = &grammar.declarations.patterns;
    let plain = without_patterns(grammar);
    let mut all: Vec<_> = plain.iter().map(|&terminal| literal(terminal, &grammar[terminal].text)).collect();
    for pattern in declared {
        all.push((pattern.terminal.map_or(Meaning::Skip, Meaning::Terminal), parse(pattern)?));
    }
    for (terminal, regex) in conventional(grammar, &plain) {
        all.push((Meaning::Terminal(terminal), builtin(regex)?));
    }
    let skips_declared = declared.iter().any(|pattern| pattern.terminal.is_none());
    all.push((Meaning::Skip, builtin(if skips_declared { NO_BREAK_SPACE } else { WHITE_SPACE })?));
    Ok(all)
}

fn parse(pattern: &Pattern) -> Result<Hir, Diagnostic> {
    let mut parser = ParserBuilder::new().multi_line(true).case_insensitive(pattern.ignore_case).build();
    parser.parse(&pattern.regex).map_err(|fault| {
        let cause = match &fault {
            regex_syntax::Error::Parse(fault) => fault.kind().to_string(),
            regex_syntax::Error::Translate(fault) => fault.kind().to_string(),
            _ => fault.to_string(),
        };
        Diagnostic::error("bad-pattern", format!("this pattern is not valid: {cause}")).at(pattern.span).help(
            "patterns use the syntax of Rust's regex crate; write \\ before a character to mean it literally",
        )
    })
}

/// What is wrong with the grammar's own patterns, found without building the whole lexer.
pub(crate) fn check_patterns(grammar: &Grammar) -> Vec<Diagnostic> {
    let (mut faults, mut size) = (Vec::new(), 0);
    for pattern in &grammar.declarations.patterns {
        // Measured one by one, so that a huge file is refused early and at the right line.
        match parse(pattern).map(|expression| Automaton::measure(&expression, size)) {
            Ok(Ok(total)) => size = total,
            Ok(Err(too_large)) => return vec![too_large.at(pattern.span)],
            Err(invalid) => faults.push(invalid),
        }
    }
    faults
}
