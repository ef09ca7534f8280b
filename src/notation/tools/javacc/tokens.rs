//! JavaCC's `TOKEN`, `SKIP`, `SPECIAL_TOKEN` and `MORE` blocks, and its regular expressions.

use super::actions::{Action, Effect};
use super::states::StateRule;
use crate::notation::draft::{Marking, Word};
use crate::notation::tools::patterns::{ANY_CHARACTER, LexerRule, Role, literal};
use crate::notation::tools::scanner::Scanner;
use crate::source::Diagnostic;

pub(super) const KINDS: [&str; 4] = ["TOKEN", "SKIP", "SPECIAL_TOKEN", "MORE"];

/// `<STATE> TOKEN [IGNORE_CASE] : { … }`.
pub(super) fn block(scanner: &mut Scanner<'_>) -> Result<Vec<StateRule>, Diagnostic> {
    let mut states = Vec::new();
    if scanner.eat("<").is_some() {
        while scanner.eat(">").is_none() {
            states.push(
                scanner
                    .operator(&["*"])
                    .map_or_else(|| scanner.expect_name("a lexical state"), Ok)?,
            );
            scanner.eat(",");
        }
    }
    let kind = scanner.expect_name("TOKEN, SKIP, SPECIAL_TOKEN or MORE")?;
    let ignore_case = scanner.skip_between("[", "]")?;
    scanner.expect(":")?;
    scanner.expect("{")?;
    let mut rules = Vec::new();
    while scanner.eat("}").is_none() {
        let mut rule = LexerRule {
            ignore_case,
            ..expression(scanner)?
        };
        if !kind.is("TOKEN") && matches!(rule.role, Role::Token) {
            rule.role = Role::Skipped;
        }
        let action = Action::read(scanner)?;
        let next = scanner.eat(":").and_then(|_| scanner.name());
        scanner.eat("|");
        rules.push(StateRule {
            rule,
            states: states.clone(),
            // A state that the rule names holds, whatever its code does.
            action: match action.effect {
                Effect::MaySwitch if next.is_some() => Effect::None,
                effect => effect,
            },
            next: next.or(action.switch),
            is_more: kind.is("MORE"),
            is_implied: false,
        });
    }
    Ok(rules)
}

/// `"text"`, `<NAME: …>`, `<#NAME: …>` or `< … >`. One without a name is called by its text.
pub(super) fn expression(scanner: &mut Scanner<'_>) -> Result<LexerRule, Diagnostic> {
    if let Some(text) = scanner.quoted()? {
        return Ok(LexerRule::new(text.clone(), vec![text], Role::Token));
    }
    let written = scanner.rest();
    let open = scanner.expect("<")?;
    let role = if scanner.eat("#").is_some() {
        Role::Fragment
    } else {
        Role::Token
    };
    let name = scanner.name();
    let mut words = Vec::new();
    if name.is_some() && scanner.eat(":").is_none() {
        words.extend(name.clone());
    }
    let close = loop {
        if let Some(close) = scanner.eat(">") {
            break close;
        }
        words.push(piece(scanner)?);
    };
    // To JavaCC, `("if")` is just that text.
    if let [open, text, _] = &words[..]
        && open.is_operator("(")
        && text.marking == Marking::Quoted
    {
        words = vec![text.clone()];
    }
    let head = match (name, &words[..]) {
        (Some(name), _) => name,
        (None, [only]) if only.marking == Marking::Quoted => only.clone(),
        (None, _) => Word::new(
            &written[..close.end - open.start],
            Marking::Bare,
            open.to(close),
        ),
    };
    Ok(LexerRule::new(head, words, role))
}

fn piece(scanner: &mut Scanner<'_>) -> Result<Word, Diagnostic> {
    let span = scanner.here();
    let rest = scanner.rest();
    if scanner.eat("<").is_some() {
        let name = scanner.expect_name("a token's name")?;
        scanner.expect(">")?;
        return Ok(name);
    }
    if scanner.skip_between("{", "}")? {
        let count: String = rest
            .split_inclusive('}')
            .take(1)
            .flat_map(str::split_whitespace)
            .collect();
        return Ok(Word::new(&count, Marking::Regex, span));
    }
    if rest.starts_with(['~', '[']) {
        return Ok(Word::new(&class(scanner)?, Marking::Regex, span));
    }
    scanner
        .quoted()?
        .or_else(|| scanner.operator(&["(", ")", "|", "*", "+", "?"]))
        .ok_or_else(|| scanner.unexpected("a regular expression or `>`"))
}

/// `["a"-"z", "_"]` or `~["\n"]`.
fn class(scanner: &mut Scanner<'_>) -> Result<String, Diagnostic> {
    let negation = scanner.eat("~").map_or("", |_| "^");
    scanner.expect("[")?;
    let mut members = String::new();
    while scanner.eat("]").is_none() {
        let character = scanner
            .quoted()?
            .ok_or_else(|| scanner.unexpected("a character or `]`"))?;
        members.push_str(&literal(&character.text));
        members.extend(scanner.eat("-").map(|_| '-'));
        scanner.eat(",");
    }
    Ok(if members.is_empty() && !negation.is_empty() {
        ANY_CHARACTER.to_owned()
    } else {
        format!("[{negation}{members}]")
    })
}
