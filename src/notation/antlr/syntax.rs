//! An ANTLR file as rules of words, without its labels, options and code.

use crate::notation::code::Scanner;
use crate::notation::draft::{Marking, Word};
use crate::source::{Diagnostic, Span};

pub(crate) struct File {
    pub rules: Vec<AntlrRule>,
    pub ignore_case: bool,
}

pub(crate) struct AntlrRule {
    pub head: Word,
    pub colon: Span,
    /// A character set is a [`Marking::Regex`] word that holds what stood between its brackets.
    pub words: Vec<Word>,
    pub is_fragment: bool,
    pub is_skipped: bool,
    /// It has a predicate, a mode or a command that a pattern cannot express.
    pub needs_antlr: bool,
}

impl AntlrRule {
    pub(crate) fn is_lexical(&self) -> bool {
        self.head.text.starts_with(char::is_uppercase)
    }
}

/// How many of `words`, which start with `~`, make up that and its operand.
pub(crate) fn complement_length(words: &[Word]) -> usize {
    match words {
        [_, open, ..] if open.is_operator("(") => words
            .iter()
            .position(|word| word.is_operator(")"))
            .map_or(words.len(), |close| close + 1),
        [_, _, range, _, ..] if range.is_operator("..") => 4,
        _ => words.len().min(2),
    }
}

pub(crate) fn file(text: &str) -> Result<File, Diagnostic> {
    let mut scanner = Scanner::new(text);
    let mut file = File {
        rules: Vec::new(),
        ignore_case: false,
    };
    let mut is_fragment = false;
    let mut in_mode = false;
    while !scanner.rest().is_empty() {
        if skip_action(&mut scanner)? {
            continue;
        }
        let name = scanner.name().ok_or_else(|| scanner.unexpected("a rule"))?;
        let rest = scanner.rest();
        let is_rule = scanner.rest().starts_with(':');
        match name.text.as_str() {
            "options" | "tokens" | "channels" | "finally" | "catch" if !is_rule => {
                scanner.skip_code('[', ']')?;
                scanner.skip_code('{', '}')?;
                let options = &rest[..rest.len() - scanner.rest().len()];
                file.ignore_case |= options
                    .split_whitespace()
                    .collect::<String>()
                    .contains("caseInsensitive=true");
            }
            "grammar" | "import" | "mode" if !is_rule => {
                in_mode |= name.is("mode");
                scanner.skip_between("", ";")?;
            }
            "fragment" | "lexer" | "parser" | "public" | "private" | "protected" if !is_rule => {
                is_fragment |= name.is("fragment")
            }
            _ => {
                let colon = skip_signature(&mut scanner)?;
                let mut rule = AntlrRule {
                    head: name,
                    colon,
                    words: Vec::new(),
                    is_fragment: std::mem::take(&mut is_fragment),
                    is_skipped: false,
                    needs_antlr: in_mode,
                };
                right_side(&mut scanner, &mut rule)?;
                file.rules.push(rule);
            }
        }
    }
    Ok(file)
}

/// `@init { … }` or `@parser::members { … }`.
fn skip_action(scanner: &mut Scanner<'_>) -> Result<bool, Diagnostic> {
    if scanner.eat("@").is_none() {
        return Ok(false);
    }
    while scanner.name().is_some() || scanner.eat("::").is_some() {}
    scanner.skip_code('{', '}').map(|_| true)
}

/// Steps over arguments, `returns`, `locals` and options, and gives the place of the colon.
fn skip_signature(scanner: &mut Scanner<'_>) -> Result<Span, Diagnostic> {
    while skip_action(scanner)?
        || scanner.skip_code('[', ']')?
        || scanner.skip_code('{', '}')?
        || scanner.name().is_some()
        || scanner.eat(",").is_some()
    {}
    scanner.eat(":").ok_or_else(|| scanner.unexpected("`:`"))
}

fn character_set(scanner: &mut Scanner<'_>) -> Result<Word, Diagnostic> {
    let rest = scanner.rest();
    let mut escaped = false;
    let close = rest.find(|character| {
        let closes = character == ']' && !escaped;
        escaped = character == '\\' && !escaped;
        closes
    });
    let close = close.ok_or_else(|| scanner.unexpected("a set that is closed with `]`"))?;
    Ok(Word::new(
        &rest[1..close],
        Marking::Regex,
        scanner.take(close + 1),
    ))
}

fn right_side(scanner: &mut Scanner<'_>, rule: &mut AntlrRule) -> Result<(), Diagnostic> {
    const OPERATORS: [&str; 12] = [
        "*?", "+?", "??", "..", "*", "+", "?", "(", ")", "|", "~", ".",
    ];
    while scanner.eat(";").is_none() {
        if scanner.eat("->").is_some() {
            while let Some(command) = scanner.name() {
                let hides = command.is("skip") || command.is("channel");
                rule.is_skipped |= hides;
                rule.needs_antlr |= !hides;
                scanner.skip_between("(", ")")?;
                scanner.eat(",");
            }
        } else if scanner.skip_code('{', '}')? {
            rule.needs_antlr |= scanner.eat("?").is_some();
        } else if scanner.eat("#").is_some() {
            scanner.name();
        } else if rule.is_lexical() && scanner.rest().starts_with('[') {
            rule.words.push(character_set(scanner)?);
        } else if let Some(literal) = scanner.quoted()? {
            rule.words.push(literal);
        } else if let Some(name) = scanner.name() {
            let is_label = scanner.eat("+=").or_else(|| scanner.eat("=")).is_some();
            if !is_label {
                rule.words.push(name);
            }
        } else if !(scanner.skip_code('[', ']')? || scanner.skip_between("<", ">")?) {
            let operator = OPERATORS.iter().find_map(|operator| {
                Some(Word::new(
                    operator,
                    Marking::Operator,
                    scanner.eat(operator)?,
                ))
            });
            rule.words
                .push(operator.ok_or_else(|| scanner.unexpected("a symbol, `|` or `;`"))?);
        }
    }
    Ok(())
}
