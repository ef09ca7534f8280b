//! Rules in a Markdown table. Each row keeps the cell with its rule, or the cells with its head and right side.

use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{TABLES, Tables};
use crate::notation::textbook::arrows::{self, first_name};
use crate::notation::textbook::prose::{blank, names};
use crate::source::{Doubt, Span};

/// Each is looked for in every row.
const MOST_HEADS_TRIED: usize = 9;

/// `|---|:-:|`, which stands under the titles.
fn is_ruler(line: &str) -> bool {
    line.contains('|') && line.contains("---") && line.chars().all(|mark| "|-: ".contains(mark))
}

fn cells(row: &str) -> Vec<&str> {
    let edges: Vec<_> = row
        .match_indices('|')
        .map(|(at, _)| at)
        .filter(|&at| !row[..at].ends_with('\\'))
        .collect();
    edges
        .windows(2)
        .map(|pair| row[pair[0] + 1..pair[1]].trim().trim_matches('`'))
        .collect()
}

/// The cells of a row that hold a rule.
struct Row<'a> {
    /// It is in `rest`, with an arrow, if it has no cell of its own.
    head: Option<&'a str>,
    rest: &'a str,
}

fn rules_in_row<'a>(text: &str, line: &'a str) -> Vec<Row<'a>> {
    let cells = cells(line);
    let is_rule = |cell: &&str| arrows::strong_rule_start(text, cell).is_some();
    let whole: Vec<_> = cells
        .iter()
        .copied()
        .filter(is_rule)
        .map(|rest| Row { head: None, rest })
        .collect();
    if whole.is_empty() {
        Vec::from_iter(parted_rule(text, cells))
    } else {
        whole
    }
}

fn parted_rule<'a>(text: &str, cells: Vec<&'a str>) -> Option<Row<'a>> {
    let mut named = cells.into_iter().filter(|cell| {
        cell.parse::<u32>().is_err() && arrows::arrow(cell).is_none_or(|arrow| arrow.text != *cell)
    });
    let head = named
        .next()
        .filter(|cell| first_name(text, cell).is_some_and(|(_, rest)| rest.is_empty()))?;
    Some(Row {
        head: Some(head),
        rest: named.next()?,
    })
}

/// `text` with only the rules of its tables, each character in its place.
fn rules_alone(text: &str, rows: &[Row<'_>]) -> Option<String> {
    let lines = text.lines().filter(|line| line.starts_with('%'));
    let mut bytes: Vec<_> = text
        .bytes()
        .map(|byte| if byte == b'\n' { byte } else { b' ' })
        .collect();
    for part in lines.chain(
        rows.iter()
            .flat_map(|row| row.head.into_iter().chain([row.rest])),
    ) {
        let span = Span::of(part, text);
        bytes[span.start..span.end].copy_from_slice(part.replace("\\|", " |").as_bytes());
    }
    for head in rows.iter().filter_map(|row| row.head) {
        bytes[Span::of(head, text).end] = b':';
    }
    String::from_utf8(bytes).ok()
}

pub(super) fn settle(text: &mut String, guesses: &mut Guesses) {
    if !text.contains("---") {
        return;
    }
    let mut tabled = Vec::new();
    let mut rows = Vec::new();
    let mut other_rules = 0;
    let mut is_in_table = false;
    let mut above = "";
    for line in text.lines().map(str::trim) {
        if is_ruler(line) && above.contains('|') && !is_in_table {
            tabled.push(Span::of(above, text));
        }
        is_in_table = is_ruler(line) || is_in_table && line.contains('|');
        if is_in_table {
            tabled.push(Span::of(line, text));
            rows.extend(rules_in_row(text, line));
        } else {
            other_rules += usize::from(arrows::has_strong_arrow(line));
        }
        above = line;
    }
    let is_used = |head: &str| {
        rows.iter()
            .any(|row| names(row.rest).any(|name| names(head).next() == Some(name)))
    };
    let evidence = || {
        let first = *tabled.first()?;
        let holds_rules = other_rules < 2
            && rows.get(1).is_some_and(|second| {
                second.head.is_none()
                    || rows
                        .iter()
                        .take(MOST_HEADS_TRIED)
                        .filter(|row| row.head.is_some_and(is_used))
                        .count()
                        > 1
            });
        let has_arrows = rows.iter().any(|row| row.head.is_none());
        Some(match holds_rules {
            true => Evidence::new(
                Tables::HoldRules,
                Span::of(rows[0].rest, text),
                Doubt::Real,
                "the rules are in a table, so only that is read",
            ),
            false => Evidence::new(
                Tables::HoldOtherThings,
                first,
                Doubt::real_if(has_arrows),
                "this table is passed over",
            ),
        })
    };
    let read = match guesses.decide(&TABLES, evidence) {
        Tables::AreLines => None,
        Tables::HoldRules => rules_alone(text, &rows),
        Tables::HoldOtherThings => Some(blank(text, &tabled)),
    };
    if let Some(read) = read {
        *text = read;
    }
}
