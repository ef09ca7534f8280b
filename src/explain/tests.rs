use std::collections::BTreeSet;

use proptest::prelude::*;

use super::why::Proof;
use super::*;
use crate::grammar::{Grammar, ProductionId, Symbol, Terminal};
use crate::testing::{Sentence, analysis, any_rules, is_reduced, rules_where, seeded, spell};

fn findings(analysis: &Analysis) -> Vec<GroupFinding<'_>> {
    examine(
        analysis,
        &analysis.conflicts.groups(),
        None,
        &Monitor::default(),
    )
}

/// The sentential form after `productions`, each checked to apply to the leftmost nonterminal.
fn replay(grammar: &Grammar, productions: &[ProductionId]) -> Vec<Symbol> {
    productions
        .iter()
        .fold(vec![grammar.start.into()], |mut form, &id| {
            let at = form
                .iter()
                .position(|symbol: &Symbol| symbol.nonterminal().is_some())
                .unwrap();
            assert_eq!(form[at], grammar[id].head.into());
            form.splice(at..=at, grammar[id].body.clone());
            form
        })
}

fn terminals(form: &[Symbol]) -> Sentence {
    form.iter().map_while(|symbol| symbol.terminal()).collect()
}

fn sentence(grammar: &Grammar, derivation: &Derivation) -> Sentence {
    replay(grammar, &derivation.0)
        .iter()
        .map(|symbol| symbol.terminal().unwrap())
        .collect()
}

/// The definition, with FIRSTₖ and FOLLOWₖ as sets of strings.
fn is_strong_ll(grammar: &Grammar, k: usize) -> bool {
    type Strings = BTreeSet<Sentence>;
    let join = |a: &Strings, b: &Strings| -> Strings {
        a.iter()
            .flat_map(|a| {
                b.iter()
                    .map(move |b| a.iter().chain(b).take(k).copied().collect())
            })
            .collect()
    };
    let ahead = |first: &Vec<Strings>, symbols: &[Symbol], after: &Strings| {
        let of = |symbol: &Symbol| {
            symbol.nonterminal().map_or_else(
                || [Vec::from_iter(symbol.terminal())].into(),
                |inner| first[inner].clone(),
            )
        };
        symbols
            .iter()
            .rev()
            .fold(after.clone(), |after, symbol| join(&of(symbol), &after))
    };
    let [mut first, mut follow] = [(); 2].map(|()| grammar.per_nonterminal(Strings::new()));
    follow[grammar.start].insert(Vec::new());
    loop {
        let before = (first.clone(), follow.clone());
        for production in grammar.productions().map(|id| &grammar[id]) {
            first[production.head].extend(ahead(&before.0, &production.body, &[Vec::new()].into()));
            for (at, inner) in production
                .body
                .iter()
                .enumerate()
                .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
            {
                follow[inner].extend(ahead(
                    &first,
                    &production.body[at + 1..],
                    &before.1[production.head],
                ));
            }
        }
        if (&first, &follow) == (&before.0, &before.1) {
            let mut seen = BTreeSet::new();
            return grammar
                .productions()
                .map(|id| &grammar[id])
                .all(|production| {
                    ahead(&first, &production.body, &follow[production.head])
                        .into_iter()
                        .all(|string| seen.insert((production.head, string)))
                });
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn examples_and_ambiguities_are_real(rules in rules_where(|analysis| is_reduced(analysis) && !analysis.is_ll1())) {
        let analysis = analysis(&rules);
let grammar = &analysis.grammar;
let findings = findings(&analysis);
        for CellFinding { conflict, examples, .. } in findings.iter().flat_map(|group| &group.cells) {
            let Examples { prefix, derivations } = examples.as_ref().unwrap();
            prop_assert!(derivations.iter().map(|(derivation, choice)| &derivation.0[*choice]).eq(&conflict.productions));
            for (derivation, choice) in derivations {
                prop_assert_eq!(&terminals(&replay(grammar, &derivation.0[..*choice])), prefix);
                prop_assert_eq!(sentence(grammar, derivation).get(prefix.len()).copied().unwrap_or(Terminal::END), conflict.terminal);
            }
        }
        for group in &findings {
            if let Some(Ambiguity::Found([one, other])) = &group.ambiguity {
                prop_assert!(one != other && sentence(grammar, one) == sentence(grammar, other));
            }
        }
        prop_assert_eq!(least_k(&analysis, &findings), (1..=3).find(|&k| is_strong_ll(grammar, k.into())));
    }

    #[test]
    fn every_member_has_a_derivation_that_shows_it(rules in any_rules()) {
        let analysis = analysis(&rules);
        for (head, terminal) in analysis.grammar.nonterminals().flat_map(|head| analysis.grammar.terminals().map(move |terminal| (head, terminal))) {
            for fact in [Fact::Nullable(head), Fact::First(head, terminal), Fact::Follow(head, terminal)] {
                let Proof { links, forms } = fact.proof(&analysis);
                let shows = |last: &Form| match fact {
                    Fact::Nullable(_) => last.symbols.is_empty(),
                    Fact::First(..) => last.symbols[0] == terminal.into(),
                    Fact::Follow(..) => last.symbols.windows(2).any(|pair| pair == [head.into(), terminal.into()]),
                };
                prop_assert_eq!(forms.last().is_some_and(shows), fact.holds(&analysis));
                prop_assert!(links.iter().all(|link| link.fact.holds(&analysis)));
            }
        }
    }
}

#[test]
fn the_dangling_else_is_named_and_shown() {
    let analysis = analysis(include_str!("../../grammars/dangling-else.g"));
    let [
        GroupFinding {
            cells,
            cause,
            ambiguity: Some(Ambiguity::Found([tree, _])),
            ..
        },
    ] = &findings(&analysis)[..]
    else {
        panic!("no ambiguity")
    };
    assert!(matches!(
        cause,
        Cause::DanglingElse {
            is_factored: true,
            ..
        }
    ));
    assert_eq!(
        spell(
            &analysis.grammar,
            &cells[0].examples.as_ref().unwrap().prefix
        ),
        "i b t i b t a"
    );
    assert_eq!(
        spell(&analysis.grammar, &tree.sentence(&analysis.grammar)),
        "i b t i b t a e a"
    );
}

#[test]
fn an_unambiguous_classroom_grammar_is_searched_past_ten_tokens() {
    for rules in [
        include_str!("../../grammars/dangling-else-matched.g"),
        include_str!("../../grammars/expr-left-recursive.g"),
        "S -> a S a | b S b | ε",
    ] {
        let analysis = analysis(rules);
        let findings = findings(&analysis);
        assert!(
            !findings.is_empty()
                && findings.iter().all(|group| matches!(
                    group.ambiguity,
                    None | Some(Ambiguity::NotWithin(10..))
                )),
            "{rules}"
        );
    }
}
