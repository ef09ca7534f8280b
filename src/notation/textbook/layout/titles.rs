//! Lines that have the shape of a rule, and only say something about the grammar.

use crate::notation::textbook::arrows::{self, RuleStart};
use crate::notation::textbook::prose::{BARS, names};
use crate::notation::words;

/// Words that name a part of a grammar's definition, as in `Start: S` or `Terminals = { a b }`.
fn is_part(name: &str) -> bool {
    let name = name.to_lowercase();
    [
        "start", "terminal", "token", "axiom", "grammar", "symbol", "variable", "alphabet",
    ]
    .iter()
    .any(|word| name.contains(word))
        || matches!(&name[..], "g" | "n" | "t" | "v" | "vn" | "vt" | "σ")
}

/// A word that opens a line above or below the rules, as in `Author: Ana`.
pub(super) fn is_label(name: &str) -> bool {
    is_caption(name) || ["Author", "Autor", "Date", "Title", "Course", "Notes"].contains(&name)
}

fn is_caption(name: &str) -> bool {
    [
        "exercise",
        "example",
        "question",
        "problem",
        "homework",
        "task",
        "note",
        "hint",
        "grammar",
        "rules",
        "productions",
    ]
    .iter()
    .any(|word| name.eq_ignore_ascii_case(word))
}

pub(super) fn is_title(name: &str) -> bool {
    is_part(name) || is_caption(name)
}

/// Whether a line that is no rule says so itself: `Terminals: a b`, `N = {S, A}` or `A grammar for sums`.
pub(super) fn is_about_the_grammar(line: &str) -> bool {
    const FOR_GRAMMAR: [&str; 6] = [
        "grammar",
        "gramática",
        "gramatica",
        "grammaire",
        "bnf",
        "ebnf",
    ];
    let labels_a_list = line.split_once([':', '=']).is_some_and(|(label, list)| {
        let is_set = list.trim().starts_with('{') && list.ends_with('}') && list.contains(',');
        is_set && label.trim().chars().count() <= 2
            || names(label).any(|word| {
                word.len() > 2 && (is_part(word) || word.eq_ignore_ascii_case("keywords"))
            }) && names(list).count() > 2
    });
    let is_heading = !line.contains(['=', '<'])
        && names(line).any(|word| FOR_GRAMMAR.contains(&word.to_lowercase().as_str()));
    (labels_a_list || is_heading) && !line.contains(BARS) && !arrows::has_strong_arrow(line)
}

/// `V = {S, A}`, `G = (V, T, P, S)` or `Terminals: a, b`.
pub(super) fn lists_symbols(start: &RuleStart<'_>) -> bool {
    let name = &start.head.text;
    let body = start.body.trim();
    let within = |open, close| body.strip_prefix(open)?.strip_suffix(close);
    let list = || {
        within('{', '}')
            .or_else(|| within('(', ')').filter(|_| name.eq_ignore_ascii_case("g")))
            .or_else(|| name.to_lowercase().ends_with("terminals").then_some(body))
    };
    let is_symbol = |item: &str| {
        item.split_whitespace().count() == 1 && !item.trim().starts_with(words::is_quote)
    };
    start.arrow.is_weak()
        && body.contains(',')
        && is_part(name)
        && list().is_some_and(|list| list.split(',').all(is_symbol))
}

/// A legend of the notation: `ε = the empty string`, or `- ::= means is`.
pub(super) fn explains_notation(start: &RuleStart<'_>) -> bool {
    let is_bullet = matches!(start.head.text.as_str(), "-" | "*" | ">" | "•");
    let words = names(start.body)
        .filter(|word| word.contains(char::is_lowercase))
        .count();
    words::is_empty_mark(&start.head.text) && words > 1
        || is_bullet && words > 0 && !start.body.contains('\'')
}

/// The symbol in `Start: S`, or in `Start symbol = S`.
pub(super) fn declared_start(line: &str) -> Option<&str> {
    let (key, name) = line.split_once([':', '='])?;
    let key = key.to_lowercase();
    let says_start = ["start", "axiom", "initial", "inicial"]
        .iter()
        .any(|word| key.contains(word));
    ((says_start || key.trim() == "s")
        && names(&key)
            .filter(|word| word.parse::<u32>().is_err())
            .count()
            <= 3)
        .then(|| {
            name.trim()
                .trim_matches(['<', '>', ';', '.', '{', '}', '`', ' '])
        })
}

/// The rule in `Grammar: S -> a S`, or the first of `P = S -> a S, A -> b`.
pub(super) fn captioned_rule<'a>(text: &str, start: &RuleStart<'a>) -> Option<RuleStart<'a>> {
    let is_set_of_rules =
        || start.head.text == "P" && start.body.split(',').skip(1).any(arrows::has_strong_arrow);
    if !(start.arrow.is_weak() && (is_caption(&start.head.text) || is_set_of_rules())) {
        return None;
    }
    arrows::strong_rule_start(text, start.body)
}

/// The rule in `G[S]: S -> a S`.
pub(super) fn named_grammar<'a>(text: &str, line: &'a str) -> Option<RuleStart<'a>> {
    let (caption, rule) = line.split_once([':', '：'])?;
    let is_caption = caption.contains('G') && caption.trim_end().ends_with([']', ')']);
    is_caption.then(|| arrows::strong_rule_start(text, rule))?
}

/// `FIRST(A) = { a }`, in any language.
pub(super) fn is_worked_set(line: &str) -> bool {
    let Some((name, rest)) = line.split_once('(') else {
        return false;
    };
    let value = rest
        .split_once(')')
        .and_then(|(_, after)| after.trim_start().strip_prefix(['=', ':']));
    !name.is_empty()
        && name.trim_end().chars().all(words::is_letter)
        && value.is_some_and(|value| value.trim_start().starts_with('{'))
}
