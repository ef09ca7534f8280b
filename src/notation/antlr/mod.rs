//! ANTLR 4 files: the parser rules, and the lexer rules that translate to patterns.
//!
//! Read [`read`] first. `syntax` cuts the file into rules, and `patterns` translates those of the lexer.

mod patterns;
mod syntax;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{AntlrRule, File};

use super::body;
use super::code::Scanner;
use super::draft::{Directive, Draft, Marking, Word};
use crate::grammar::Matcher;
use crate::source::{Diagnostic, limits};

pub(crate) fn is_antlr(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    let _ = scanner.eat("parser ").or_else(|| scanner.eat("lexer "));
    scanner.name().is_some_and(|word| word.is("grammar"))
        && scanner.name().is_some()
        && scanner.eat(";").is_some()
}

pub(crate) fn read(text: &str) -> Draft {
    let mut draft = Draft {
        notation: "ANTLR 4".to_owned(),
        quotes_are_literal: true,
        ..Draft::default()
    };
    let Some(File { rules, ignore_case }) = draft.note(syntax::file(text)) else {
        return draft;
    };
    let (lexer_rules, parser_rules): (Vec<_>, Vec<_>) =
        rules.into_iter().partition(AntlrRule::is_lexical);
    let used = |marking| -> FxHashSet<_> {
        parser_rules
            .iter()
            .flat_map(|rule| &rule.words)
            .filter(|word| word.marking == marking)
            .map(|word| word.text.clone())
            .collect()
    };
    let names = used(Marking::Bare);
    let literals = used(Marking::Quoted);
    draft.declared.extend(
        names
            .iter()
            .filter(|name| name.starts_with(char::is_uppercase))
            .cloned(),
    );

    // `PLUS : '+' ;` is one terminal: its name if the parser rules use that, else its text.
    let mut name_of = FxHashMap::default();
    let mut tokens = Vec::new();
    let mut translator = patterns::Translator::new(&lexer_rules);
    for rule in lexer_rules.iter().filter(|rule| !rule.is_fragment) {
        if let [only] = &rule.words[..]
            && only.marking == Marking::Quoted
            && literals.contains(&only.text)
        {
            if !names.contains(&rule.head.text) && !ignore_case {
                continue;
            }
            name_of.insert(&only.text, &rule.head);
        }
        if !rule.is_skipped {
            tokens.push(rule.head.clone());
        }
        match translator.pattern(rule) {
            Ok(regex) => draft.directives.push(Directive::Token {
                name: (!rule.is_skipped).then(|| rule.head.clone()),
                matchers: vec![Matcher::Pattern { regex, ignore_case }],
                span: rule.head.span,
                file: None,
            }),
            Err(reason) => draft.diagnostics.push(
                Diagnostic::warning(
                    "untranslated",
                    format!("the lexer rule `{}` has no pattern here: {reason}", rule.head.text),
                )
                .at(rule.head.span)
                .help("the sets and the table are not affected; to parse, give terminal names with --tokens"),
            ),
        }
    }
    let mut seen = FxHashSet::default();
    let written = parser_rules
        .iter()
        .flat_map(|rule| &rule.words)
        .filter(|word| {
            word.marking == Marking::Quoted && !name_of.contains_key(&word.text)
                || draft.declared.contains(&word.text) && !word.is("EOF")
        });
    let tokens: Vec<_> = tokens
        .into_iter()
        .chain(written.cloned())
        .filter(|token| seen.insert(token.text.clone()))
        .collect();
    let mut budget = limits::PRODUCTIONS;
    for mut rule in parser_rules {
        for word in rule
            .words
            .iter_mut()
            .filter(|word| word.marking == Marking::Quoted)
        {
            if let Some(&name) = name_of.get(&word.text) {
                *word = Word {
                    span: word.span,
                    ..name.clone()
                };
            }
        }
        let words = draft
            .note(expand_complements(&rule.words, &tokens, &mut budget))
            .unwrap_or_default();
        body::add_rule(&mut draft, rule.head, rule.colon, words);
    }
    draft
}

/// Writes `.` and `~X` out as a choice of all the other `tokens`, spending `budget`.
fn expand_complements(
    words: &[Word],
    tokens: &[Word],
    budget: &mut usize,
) -> Result<Vec<Word>, Diagnostic> {
    let mut expanded = Vec::new();
    let mut rest = words;
    while let Some(word) = rest.first() {
        let (operand, after) = rest.split_at(if word.is_operator("~") {
            syntax::complement_length(rest)
        } else {
            1
        });
        rest = after;
        if !word.is_operator("~") && !word.is_operator(".") {
            expanded.push(word.clone());
            continue;
        }
        let too_many = || {
            limits::exceeded(
                "the grammar",
                limits::PRODUCTIONS,
                "productions",
                "list the tokens that can stand here",
            )
            .at(word.span)
        };
        *budget = budget.checked_sub(tokens.len()).ok_or_else(too_many)?;
        let operator = |text| Word::new(text, Marking::Operator, word.span);
        let others = tokens.iter().filter(|token| {
            !operand[1..].iter().any(|excluded| {
                excluded.marking != Marking::Operator && excluded.text == token.text
            })
        });
        expanded.push(operator("("));
        for (index, token) in others.enumerate() {
            if index > 0 {
                expanded.push(operator("|"));
            }
            expanded.push(Word {
                span: word.span,
                ..token.clone()
            });
        }
        expanded.push(operator(")"));
    }
    Ok(expanded)
}
