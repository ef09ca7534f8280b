//! What is written in a cell: productions by number, in full, or by their bodies, spaced or not.

use super::members::is_empty_word;
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Exact,
    Any,
}

const ARROWS: [&str; 7] = ["-->", "->", "→", "⟶", "::=", "=>", ":"];
const BETWEEN: [char; 4] = ['|', ',', '/', ';'];

fn without_spaces(text: &str) -> String {
    text.chars()
        .filter(|character| !character.is_whitespace())
        .collect::<String>()
        .replace(['’', '′'], "'")
}

/// `rest` after `start`, if that is how it begins.
fn after<'a>(rest: &'a str, start: &str, case: Case) -> Option<&'a str> {
    let (own, after) = rest.split_at_checked(start.len())?;
    (own == start || case == Case::Any && own.to_lowercase() == start.to_lowercase())
        .then_some(after)
}

/// The production that `rest` starts with, and what follows it.
fn leading_production<'a>(
    grammar: &Grammar,
    head: Nonterminal,
    rest: &'a str,
    case: Case,
) -> Option<(ProductionId, &'a str)> {
    let ends = |rest: &&str| rest.is_empty() || rest.starts_with(BETWEEN);
    let name = without_spaces(grammar.name(head));
    let past_head =
        |rest| after(rest, &name, case).or_else(|| after(rest, &format!("<{name}>"), case));
    let past_arrow = |rest| {
        past_head(rest)
            .and_then(|rest: &'a str| ARROWS.iter().find_map(|arrow| rest.strip_prefix(arrow)))
    };
    let past_number = rest
        .trim_start_matches('(')
        .trim_start_matches(|digit: char| digit.is_ascii_digit())
        .trim_start_matches([')', '.', ':']);
    let body = past_arrow(rest)
        .or_else(|| past_arrow(past_number))
        .unwrap_or(rest);
    let past_body = |&id: &ProductionId| {
        let symbols = &grammar[id].body;
        let word = body.split(BETWEEN).next().unwrap_or(body);
        let empty = (symbols.is_empty()
            && (is_empty_word(word) || word.is_empty() && body.len() < rest.len()))
        .then(|| &body[word.len()..]);
        let past_symbol = |rest: &'a str, &symbol: &Symbol| {
            let name = without_spaces(grammar.name(symbol));
            [
                format!("<{name}>"),
                format!("'{name}'"),
                format!("\"{name}\""),
                name,
            ]
            .iter()
            .find_map(|spelling| after(rest, spelling, case))
        };
        Some((
            id,
            empty
                .or_else(|| {
                    symbols
                        .iter()
                        .try_fold(body, past_symbol)
                        .filter(|_| !symbols.is_empty())
                })
                .filter(ends)?,
        ))
    };
    let by_number = || {
        let number: usize = rest[..rest.len() - past_number.len()]
            .trim_matches(|mark: char| !mark.is_ascii_digit())
            .parse()
            .ok()?;
        Some((
            grammar.productions().nth(number.checked_sub(1)?)?,
            Some(past_number).filter(ends)?,
        ))
    };
    grammar[head]
        .productions
        .iter()
        .filter_map(past_body)
        .min_by_key(|(_, rest)| rest.len())
        .or_else(by_number)
}

/// The productions that `text` lists for a cell in the row of `head`; `None` if some of it is no production of that row.
pub(crate) fn productions(
    grammar: &Grammar,
    head: Nonterminal,
    text: &str,
) -> Option<Vec<ProductionId>> {
    let text = without_spaces(text);
    let mut found = Vec::new();
    let mut rest = text.as_str();
    loop {
        let (production, after) = leading_production(grammar, head, rest, Case::Exact)
            .or_else(|| leading_production(grammar, head, rest, Case::Any))?;
        found.push(production);
        match after.strip_prefix(BETWEEN) {
            None | Some("") => return Some(found),
            Some(more) => rest = more,
        }
    }
}
