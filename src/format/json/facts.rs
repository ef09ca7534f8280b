//! The answers of `check`, `sets`, `table` and `diagram`.

use std::io::{self};

use serde::Serialize;

use super::writer::{Fields, list, map, names, numbers};
use crate::analysis::{Analysis, Conflict, History, SetKind, Visit};
use crate::grammar::{Grammar, Nonterminal, ProductionId, Terminal, TerminalSet};

fn names_where(grammar: &Grammar, wanted: impl Fn(Nonterminal) -> bool) -> Vec<&str> {
    names(grammar, grammar.nonterminals().filter(|&head| wanted(head)))
}

fn per_nonterminal<V: Serialize>(
    grammar: &Grammar,
    value: impl Fn(Nonterminal) -> V,
) -> impl Serialize {
    map(grammar
        .nonterminals()
        .map(move |head| (grammar.name(head), value(head))))
}

#[derive(Serialize)]
struct ProductionJson<'a> {
    head: &'a str,
    body: Vec<&'a str>,
}

#[derive(Serialize)]
pub(crate) struct ConflictJson<'a> {
    nonterminal: &'a str,
    terminal: &'a str,
    productions: Vec<usize>,
    kind: &'a str,
    settled: bool,
}

impl<'a> ConflictJson<'a> {
    pub(crate) fn new(grammar: &'a Grammar, conflict: &Conflict) -> Self {
        Self {
            nonterminal: grammar.name(conflict.nonterminal),
            terminal: grammar.name(conflict.terminal),
            productions: numbers(&conflict.productions),
            kind: conflict.kind.name(),
            settled: conflict.settled,
        }
    }
}

/// Everything that `check` says but the conflicts.
pub(crate) fn grammar(fields: &mut Fields<'_>, analysis: &Analysis) -> io::Result<()> {
    let Analysis {
        grammar, health, ..
    } = analysis;
    let production = |id: ProductionId| ProductionJson {
        head: grammar.name(grammar[id].head),
        body: names(grammar, grammar[id].body.iter().copied()),
    };
    fields.put("ll1", analysis.is_ll1())?;
    fields.put("start", grammar.name(grammar.start))?;
    fields.put("nonterminals", names(grammar, grammar.nonterminals()))?;
    fields.put(
        "terminals",
        names(
            grammar,
            grammar
                .terminals()
                .filter(|&terminal| terminal != Terminal::END),
        ),
    )?;
    let matches = |terminal| {
        Some((
            grammar.name(terminal),
            crate::wording::spellings::matches(grammar, terminal)?,
        ))
    };
    fields.put("matches", map(grammar.terminals().filter_map(matches)))?;
    fields.put("productions", list(grammar.productions().map(production)))?;
    fields.put(
        "unreachable",
        names_where(grammar, |head| !health.reachable[head]),
    )?;
    fields.put(
        "unproductive",
        names_where(grammar, |head| !health.productive[head]),
    )?;
    fields.put(
        "left_recursive",
        names_where(grammar, |head| health.is_left_recursive(head)),
    )
}

pub(crate) fn conflicts(fields: &mut Fields<'_>, analysis: &Analysis) -> io::Result<()> {
    fields.put(
        "conflicts",
        list(
            analysis
                .conflicts
                .iter()
                .map(|conflict| ConflictJson::new(&analysis.grammar, conflict)),
        ),
    )
}

pub(crate) fn sets(fields: &mut Fields<'_>, analysis: &Analysis) -> io::Result<()> {
    let Analysis { grammar, sets, .. } = analysis;
    fields.put("nullable", names_where(grammar, |head| sets.nullable[head]))?;
    fields.put(
        "first",
        per_nonterminal(grammar, |head| names(grammar, sets.first[head].iter())),
    )?;
    fields.put(
        "follow",
        per_nonterminal(grammar, |head| names(grammar, sets.follow[head].iter())),
    )
}

#[derive(Serialize)]
struct IterationsJson<N, S> {
    nullable: N,
    first: S,
    follow: S,
}

pub(crate) fn iterations(
    fields: &mut Fields<'_>,
    grammar: &Grammar,
    history: &History,
) -> io::Result<()> {
    let row_ends =
        |kind| (0..=history.log(kind).iterations()).map(|iteration| Visit::opening(iteration + 1));
    let nullable = row_ends(SetKind::Nullable)
        .map(|until| names_where(grammar, |head| history.was_nullable(head, until)));
    let rows = |kind: SetKind| {
        let members = move |set: TerminalSet| names(grammar, set.iter());
        list(row_ends(kind).map(move |until| {
            per_nonterminal(grammar, move |head| {
                members(history.set_before(grammar, kind, head, until))
            })
        }))
    };
    fields.put(
        "iterations",
        IterationsJson {
            nullable: list(nullable),
            first: rows(SetKind::First),
            follow: rows(SetKind::Follow),
        },
    )
}

pub(crate) fn table(fields: &mut Fields<'_>, analysis: &Analysis) -> io::Result<()> {
    let grammar = &analysis.grammar;
    let cells = |head: Nonterminal| {
        let filled = grammar
            .terminals()
            .filter(move |&terminal| !analysis.cell(head, terminal).is_empty());
        map(filled.map(move |terminal| {
            (
                grammar.name(terminal),
                numbers(analysis.cell(head, terminal)),
            )
        }))
    };
    let synch = |head: Nonterminal| {
        names(
            grammar,
            analysis.sets.follow[head]
                .iter()
                .filter(|&terminal| analysis.is_synch(head, terminal)),
        )
    };
    fields.put("cells", per_nonterminal(grammar, cells))?;
    fields.put("synch", per_nonterminal(grammar, synch))
}

#[derive(Serialize)]
struct EdgeJson<'a> {
    from: usize,
    to: usize,
    symbol: Option<&'a str>,
}

pub(crate) fn diagrams(
    fields: &mut Fields<'_>,
    grammar: &Grammar,
    heads: &[Nonterminal],
) -> io::Result<()> {
    let edge = |edge: crate::wording::diagram::Edge| EdgeJson {
        from: edge.from,
        to: edge.to,
        symbol: edge.symbol.map(|symbol| grammar.name(symbol)),
    };
    let edges = |head| {
        list(
            crate::wording::diagram::Diagram::new(grammar, head)
                .paths
                .into_iter()
                .flatten()
                .map(edge),
        )
    };
    fields.put(
        "diagrams",
        map(heads.iter().map(|&head| (grammar.name(head), edges(head)))),
    )
}
