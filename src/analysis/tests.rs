use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::testing::{analysis, any_rules, seeded};

/// For each nonterminal its terminals, with `None` for ε.
type Row = Vec<BTreeSet<Option<Terminal>>>;

/// The textbook loop, word for word: every production, every time, keeping every row.
fn rows(
    start: Row,
    grammar: &Grammar,
    visit: impl Fn(&mut Row, Nonterminal, &[Symbol]),
) -> Vec<Row> {
    let mut rows = vec![start];
    while rows.len() < 2 || rows[rows.len() - 1] != rows[rows.len() - 2] {
        let mut row = rows[rows.len() - 1].clone();
        grammar
            .productions()
            .for_each(|id| visit(&mut row, grammar[id].head, &grammar[id].body));
        rows.push(row);
    }
    rows
}

fn textbook(grammar: &Grammar) -> [Vec<Row>; 3] {
    let empty: Row = grammar.per_nonterminal(BTreeSet::new());
    let all_nullable = |row: &Row, body: &[Symbol]| {
        body.iter()
            .all(|s| s.nonterminal().is_some_and(|n| !row[n].is_empty()))
    };
    let nullable_rows = rows(empty.clone(), grammar, |row, head, body| {
        if all_nullable(row, body) {
            row[head].insert(None);
        }
    });
    let nullable = nullable_rows.last().unwrap();
    let first_of = |row: &Row, body: &[Symbol]| -> Vec<_> {
        let visible = (0..body.len()).filter(|&at| all_nullable(nullable, &body[..at]));
        visible
            .flat_map(|at| {
                body[at]
                    .nonterminal()
                    .map_or([body[at].terminal()].into(), |n| row[n].clone())
            })
            .collect()
    };
    let first_rows = rows(empty.clone(), grammar, |row, head, body| {
        let found = first_of(row, body);
        row[head].extend(found);
    });
    let mut start = empty;
    start[grammar.start].insert(Some(Terminal::END));
    let follow_rows = rows(start, grammar, |row, head, body| {
        for (at, inner) in body
            .iter()
            .enumerate()
            .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
        {
            row[inner].extend(first_of(first_rows.last().unwrap(), &body[at + 1..]));
            if all_nullable(nullable, &body[at + 1..]) {
                let inherited = row[head].clone();
                row[inner].extend(inherited);
            }
        }
    });
    [nullable_rows.clone(), first_rows.clone(), follow_rows]
}

fn recorded(grammar: &Grammar, history: &History, kind: SetKind) -> Vec<Row> {
    let set = |head, until| match kind {
        SetKind::Nullable => history
            .was_nullable(head, until)
            .then_some(None)
            .into_iter()
            .collect(),
        _ => history
            .set_before(grammar, kind, head, until)
            .iter()
            .map(Some)
            .collect(),
    };
    let row = |iteration| {
        grammar
            .nonterminals()
            .map(|head| set(head, Visit::opening(iteration + 1)))
            .collect()
    };
    (0..=history.log(kind).iterations()).map(row).collect()
}

/// Sentential forms that `start` derives in one or more steps, cut to their first few symbols.
fn leading_symbols(grammar: &Grammar, start: Nonterminal) -> BTreeSet<Symbol> {
    let bodies = |head: Nonterminal| {
        grammar[head]
            .productions
            .iter()
            .map(|&id| grammar[id].body.clone())
    };
    let mut seen = BTreeSet::new();
    let mut todo = Vec::from_iter(bodies(start));
    while let Some(mut form) = todo.pop() {
        form.truncate(7);
        if seen.insert(form.clone())
            && let Some(&Symbol::Nonterminal(head)) = form.first()
        {
            todo.extend(bodies(head).map(|body| [&body[..], &form[1..]].concat()));
        }
    }
    seen.iter()
        .filter_map(|form| form.first().copied())
        .collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn first_k_has_the_beginning_of_every_sentence(rules in crate::testing::rules_where(crate::testing::is_reduced)) {
        let analysis = analysis(&rules);
        let start = analysis.grammar.start.into();
        let first = Lookaheads::new(&analysis, 2, usize::MAX).unwrap().first_of(&[start]).unwrap();
        let mut recogniser = crate::parser::Recogniser::new(&analysis);
        for string in crate::testing::strings(&analysis.grammar, 2) {
            let end = (string.len() < 2).then_some(Terminal::END);
            let begins = string.iter().copied().chain(end).try_fold(recogniser.start.clone(), |frontier, terminal| recogniser.after(&frontier, terminal));
            prop_assert_eq!(first.contains(&string[..]), begins.is_some(), "{:?}", string);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_iteration_is_the_textbooks(rules in any_rules()) {
        let grammar = &analysis(&rules).grammar;
        let history = History::record(grammar).unwrap();
        prop_assert_eq!(SetKind::ALL.map(|kind| recorded(grammar, &history, kind)), textbook(grammar));
    }

    #[test]
    fn first_and_left_recursion_are_what_derivations_show(rules in any_rules()) {
        let Analysis { grammar, sets, health, .. } = &*analysis(&rules);
        for head in grammar.nonterminals() {
            let leading = leading_symbols(grammar, head);
            prop_assert_eq!(BTreeSet::from_iter(sets.first[head].iter()), leading.iter().filter_map(|s| s.terminal()).collect());
            prop_assert_eq!(health.is_left_recursive(head), leading.contains(&head.into()));
            prop_assert_eq!(health.is_left_recursive(head), !health.left_cycle(grammar, sets, head).is_empty());
        }
    }
}

#[test]
fn conflicts_have_their_kinds() {
    let kind = |rules| {
        analysis(rules)
            .conflicts
            .iter()
            .map(|conflict| conflict.kind.name())
            .collect::<Vec<_>>()
    };
    assert_eq!(kind("S -> a | a b"), ["first/first"]);
    assert_eq!(kind("S -> A a\nA -> a | ε"), ["first/follow"]);
    assert_eq!(kind("S -> A | B\nA -> ε\nB -> ε"), ["follow/follow"]);
    assert!(
        !analysis("S -> S x").is_ll1(),
        "an empty table does not excuse left recursion"
    );
}
