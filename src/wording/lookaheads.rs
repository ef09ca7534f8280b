//! Predict sets, and the sets and the table for more than one token of lookahead.

use super::sheet::Sheet;
use super::tables::braces;
use crate::analysis::{Strings, StrongRow};
use crate::grammar::{Grammar, ProductionId, Terminal};

/// The terminals of each string, the strings as people list them: the end marker last, and then ε.
pub(crate) fn sorted<'a>(
    grammar: &Grammar,
    strings: impl IntoIterator<Item = &'a [Terminal]>,
) -> Vec<&'a [Terminal]> {
    let mut strings: Vec<_> = strings.into_iter().collect();
    strings.sort_by_cached_key(|string| {
        (
            string.is_empty(),
            string
                .iter()
                .map(|&terminal| grammar.column_of(terminal))
                .collect::<Vec<_>>(),
        )
    });
    strings
}

/// `{ a b }`, or `{ a b, a c }` where a member has several terminals.
fn show<'a>(
    grammar: &Grammar,
    strings: impl IntoIterator<Item = &'a [Terminal]>,
    k: usize,
) -> String {
    let members: Vec<_> = sorted(grammar, strings)
        .into_iter()
        .map(|string| grammar.show(string))
        .collect();
    if k == 1 || members.is_empty() {
        braces(members.iter().map(String::as_str))
    } else {
        format!("{{ {} }}", members.join(", "))
    }
}

pub(crate) fn show_strings(grammar: &Grammar, strings: &Strings, k: usize) -> String {
    show(grammar, strings.iter().map(|string| &string[..]), k)
}

/// `FIRST`, or `FIRST2`.
pub(crate) fn set_name(name: &str, k: usize) -> String {
    if k == 1 {
        name.to_owned()
    } else {
        format!("{name}{k}")
    }
}

pub(crate) fn sets<'a>(
    grammar: &'a Grammar,
    k: usize,
    first: &'a [Strings],
    follow: &'a [Strings],
) -> Sheet<'a> {
    let row = move |head: crate::grammar::Nonterminal| {
        vec![
            grammar.label(head).to_owned(),
            show_strings(grammar, &first[head.index()], k),
            show_strings(grammar, &follow[head.index()], k),
        ]
    };
    Sheet::new(
        [
            "Nonterminal".to_owned(),
            set_name("FIRST", k),
            set_name("FOLLOW", k),
        ],
        grammar.nonterminals().map(row),
    )
}

/// The lookaheads on which a production is chosen.
#[derive(Clone, Default)]
pub(crate) struct Predict<'a> {
    pub strings: Vec<&'a [Terminal]>,
    /// Those that a rival has too.
    pub shared: Vec<&'a [Terminal]>,
    /// The first few of those rivals.
    pub rivals: Vec<ProductionId>,
}

/// For each production.
pub(crate) fn predict_sets<'a>(grammar: &Grammar, table: &'a [StrongRow]) -> Vec<Predict<'a>> {
    const MOST_RIVALS: usize = 8;
    let mut sets = vec![Predict::default(); grammar.productions().len()];
    for (string, cell) in table.iter().flatten() {
        for &id in cell {
            let set = &mut sets[id];
            set.strings.push(string);
            if cell.len() > 1 {
                set.shared.push(string);
            }
            for &rival in cell.iter().take(MOST_RIVALS) {
                if rival != id && set.rivals.len() < MOST_RIVALS && !set.rivals.contains(&rival) {
                    set.rivals.push(rival);
                }
            }
        }
    }
    sets
}

impl Predict<'_> {
    /// "{ id } with 2, 3", or nothing.
    fn overlap(&self, grammar: &Grammar, k: usize) -> String {
        let rivals: Vec<_> = self
            .rivals
            .iter()
            .map(|rival| format!("({})", rival.number()))
            .collect();
        if rivals.is_empty() {
            String::new()
        } else {
            format!(
                "{} with {}",
                show(grammar, self.shared.iter().copied(), k),
                rivals.join(" ")
            )
        }
    }
}

pub(crate) fn predict<'a>(grammar: &'a Grammar, k: usize, table: &'a [StrongRow]) -> Sheet<'a> {
    let row = move |(id, set): (ProductionId, Predict<'a>)| {
        vec![
            id.number().to_string(),
            grammar.show_production(id),
            show(grammar, set.strings.iter().copied(), k),
            set.overlap(grammar, k),
        ]
    };
    Sheet::new(
        [
            "Number".to_owned(),
            "Production".to_owned(),
            set_name("Predict", k),
            "Overlap".to_owned(),
        ],
        grammar
            .productions()
            .zip(predict_sets(grammar, table))
            .map(row),
    )
    .right_aligned(&[0])
}

/// A row for each cell that is not empty.
pub(crate) fn table<'a>(grammar: &'a Grammar, table: &'a [StrongRow]) -> Sheet<'a> {
    let rows = move |(head, row): (_, &'a StrongRow)| {
        sorted(grammar, row.keys().map(|string| &string[..]))
            .into_iter()
            .map(move |string| {
                let bodies: Vec<_> = row[string]
                    .iter()
                    .map(|&id| grammar.show(&grammar[id].body))
                    .collect();
                let mark = if bodies.len() > 1 { "conflict: " } else { "" };
                vec![
                    grammar.show(&[head]),
                    grammar.show(string),
                    format!("{mark}{}", bodies.join(" | ")),
                ]
            })
    };
    Sheet::new(
        ["Nonterminal", "Lookahead", "Entry"],
        grammar.nonterminals().zip(table).flat_map(rows),
    )
}
