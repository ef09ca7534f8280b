//! What could have come at an error, in the grammar's own words and with the likeliest first.
//!
//! After an operand in C, some twenty tokens can come. They are said as "`;`, `additive_operator`,
//! `assignment_operator`…": first what would close the construct, then a name for each group.

use crate::analysis::Analysis;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal, TerminalSet};
use crate::source::text;

/// This many terminals are easier to read than names for them.
const FEW: usize = 6;
/// A name stands for at least this many terminals.
const SMALLEST_GROUP: usize = 2;
/// With more items than this, names of optional parts are used too.
const COMFORTABLE: usize = 8;
const MOST_ITEMS: usize = 16;
/// Only this many nonterminals near the top of the stack are tried as names.
const MOST_NAMES: usize = 200;

/// The items of an expected set, in the order in which they are said.
pub(crate) struct Summary(Vec<Symbol>);

/// A terminal as the user would type it, where it has one spelling.
pub(crate) fn mention(grammar: &Grammar, terminal: Terminal) -> String {
    match grammar[terminal].spelling() {
        _ if terminal == Terminal::END => "the end of the input".to_owned(),
        Some(spelling) if !grammar[terminal].text.eq_ignore_ascii_case(spelling) => {
            format!("`{}`", text::escape(spelling))
        }
        _ => format!("`{}`", grammar.label(terminal)),
    }
}

impl Summary {
    /// `pending` is the top of the stack, down to the first symbol that has to come.
    pub(crate) fn new(analysis: &Analysis, expected: &TerminalSet, pending: &[Symbol]) -> Self {
        let grammar = &analysis.grammar;
        let mut items = grouped(analysis, expected, &[]);
        if items.len() > FEW {
            let mut names = names_near(analysis, pending);
            let all_names = names.clone();
            names.retain(|&name| !analysis.sets.nullable[name] && !grammar.is_continuation(name));
            items = grouped(analysis, expected, &names);
            if items.len() > COMFORTABLE {
                names.extend(
                    all_names
                        .into_iter()
                        .filter(|&name| !grammar.is_continuation(name)),
                );
                items = grouped(analysis, expected, &names);
            }
        }
        let closers = analysis.first_of(&pending[pending.len().saturating_sub(1)..]);
        let closes = |item: Symbol| analysis.first_of(&[item]).overlaps(&closers);
        let is_separator = |item: Symbol| {
            item.terminal()
                .is_some_and(|terminal| matches!(grammar[terminal].spelling(), Some("," | ";")))
        };
        items.sort_by_key(|&item| {
            (
                item == Symbol::END,
                !closes(item),
                !is_separator(item),
                item.nonterminal().is_some(),
                grammar.name(item),
            )
        });
        Self(items)
    }

    /// "`)`, `*` or `+`".
    pub(crate) fn sentence(&self, grammar: &Grammar) -> String {
        let say = |&item: &Symbol| match item {
            Symbol::Terminal(terminal) => mention(grammar, terminal),
            Symbol::Nonterminal(name) => format!("`{}`", grammar.label(name)),
        };
        if self.0.is_empty() {
            "nothing that can be derived".to_owned()
        } else {
            text::list(self.0.iter().map(say), "or", MOST_ITEMS)
        }
    }

    /// What each name in the sentence starts with.
    pub(crate) fn glossary(&self, analysis: &Analysis) -> Option<String> {
        let grammar = &analysis.grammar;
        let explain = |name: Nonterminal| {
            let starts = analysis.sets.first[name]
                .iter()
                .map(|terminal| mention(grammar, terminal));
            format!(
                "`{}` starts with {}",
                grammar.label(name),
                text::list(starts, "or", MOST_ITEMS)
            )
        };
        let lines: Vec<_> = self
            .0
            .iter()
            .take(MOST_ITEMS)
            .filter_map(|item| item.nonterminal())
            .map(explain)
            .collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}

/// The nonterminals that could begin here, the outer ones first.
fn names_near(analysis: &Analysis, pending: &[Symbol]) -> Vec<Nonterminal> {
    let grammar = &analysis.grammar;
    let mut names = Vec::new();
    let add = |names: &mut Vec<Nonterminal>, symbols: &[Symbol]| {
        for name in symbols.iter().filter_map(|symbol| symbol.nonterminal()) {
            if names.len() < MOST_NAMES && !names.contains(&name) {
                names.push(name);
            }
        }
    };
    add(&mut names, pending);
    let mut next = 0;
    while let Some(&name) = names.get(next) {
        for &production in &grammar[name].productions {
            add(
                &mut names,
                analysis.sets.left_edge(&grammar[production].body),
            );
        }
        next += 1;
    }
    names
}

/// Each of `names` that stands for enough terminals not yet spoken for, and then the terminals that are left.
fn grouped(analysis: &Analysis, expected: &TerminalSet, names: &[Nonterminal]) -> Vec<Symbol> {
    let mut covered = analysis.grammar.empty_set();
    let mut items = Vec::new();
    for &name in names {
        let first = &analysis.sets.first[name];
        if first
            .iter()
            .filter(|&terminal| !covered.contains(terminal))
            .count()
            >= SMALLEST_GROUP
        {
            covered.add(first);
            items.push(name.into());
        }
    }
    items.extend(
        expected
            .iter()
            .filter(|&terminal| !covered.contains(terminal))
            .map(Symbol::from),
    );
    items
}
