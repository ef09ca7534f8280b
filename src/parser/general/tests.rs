//! The general parser against trees that are listed one by one.

use std::sync::Arc;

use proptest::prelude::*;

use crate::analysis::Analysis;
use crate::grammar::{ProductionId, Symbol, Terminal};
use crate::parser::{Action, Fate, Method, Need, Opinion, Parser, Recovery, Settings};
use crate::testing::{
    analysis, any_rules, language, parser, rules_where, seeded, spell, steps, strings,
};

fn general(analysis: &Arc<Analysis>, text: &str) -> Parser {
    parser(
        analysis,
        text,
        &Settings {
            method: Method::General,
            ..Settings::default()
        },
    )
}

fn numbers(rules: &str, text: &str) -> Vec<usize> {
    general(&analysis(rules), text)
        .filter_map(|step| step.action.production())
        .map(ProductionId::number)
        .collect()
}

/// Leftmost derivations of `rest` from `stack` (top last), with at most `budget` productions, as the table parser would rank them.
fn derivations(
    analysis: &Analysis,
    stack: &[Symbol],
    rest: &[Terminal],
    budget: usize,
) -> Vec<Vec<ProductionId>> {
    let grammar = &analysis.grammar;
    let solid = stack
        .iter()
        .filter(|&&symbol| !analysis.sets.is_nullable(symbol))
        .count();
    let waiting = stack
        .iter()
        .filter_map(|symbol| symbol.nonterminal())
        .count();
    if solid > rest.len() || waiting > budget {
        return Vec::new();
    }
    let Some((&top, under)) = stack.split_last() else {
        return if rest.is_empty() {
            vec![Vec::new()]
        } else {
            Vec::new()
        };
    };
    let Symbol::Nonterminal(head) = top else {
        return if top == rest[0].into() {
            derivations(analysis, under, &rest[1..], budget)
        } else {
            Vec::new()
        };
    };
    let next = rest.first().copied().unwrap_or(Terminal::END);
    let mut cell = analysis.cell(head, next).to_vec();
    cell.sort_by_key(|&id| !analysis.sets.can_start(&grammar[id].body, next));
    let mut found = Vec::new();
    for id in cell {
        let stack: Vec<_> = under
            .iter()
            .chain(grammar[id].body.iter().rev())
            .copied()
            .collect();
        found.extend(
            derivations(analysis, &stack, rest, budget - 1)
                .into_iter()
                .map(|later| [vec![id], later].concat()),
        );
        if found.len() > 1 {
            break;
        }
    }
    found
}

/// For each span and nonterminal, whether it has no tree, one or more: the least fixpoint of counting them.
fn tree_count(analysis: &Analysis, sentence: &[Terminal]) -> usize {
    let grammar = &analysis.grammar;
    let places = sentence.len() + 1;
    let mut counts = vec![vec![grammar.per_nonterminal(0); places]; places];
    loop {
        let before = counts.clone();
        for start in 0..places {
            for head in grammar.nonterminals() {
                let mut totals = vec![0; places];
                for &id in &grammar[head].productions {
                    let mut ways: Vec<_> =
                        (0..places).map(|end| usize::from(end == start)).collect();
                    for &symbol in &grammar[id].body {
                        let between = |from: usize, to: usize| match symbol {
                            Symbol::Terminal(terminal) => {
                                usize::from(to == from + 1 && sentence[from] == terminal)
                            }
                            Symbol::Nonterminal(inner) => counts[from][to][inner],
                        };
                        ways = (0..places)
                            .map(|to| {
                                (0..=to)
                                    .map(|from| ways[from] * between(from, to))
                                    .sum::<usize>()
                                    .min(2)
                            })
                            .collect();
                    }
                    (0..places).for_each(|end| totals[end] += ways[end]);
                }
                (0..places).for_each(|end| counts[start][end][head] = totals[end].min(2));
            }
        }
        if counts == before {
            return counts[0][places - 1][grammar.start];
        }
    }
}

/// Checks that the steps are those of a stack machine on `sentence`, and gives their productions.
fn replayed(analysis: &Analysis, parser: Parser, sentence: &[Terminal]) -> Vec<ProductionId> {
    let mut stack = vec![Symbol::END, analysis.grammar.start.into()];
    let mut rest = sentence.iter();
    let mut productions = Vec::new();
    for step in steps(parser) {
        assert_eq!(Some(&step.top), stack.last());
        match step.action {
            Action::Predict(id) => {
                assert_eq!(stack.pop(), Some(analysis.grammar[id].head.into()));
                stack.extend(analysis.grammar[id].body.iter().rev());
                productions.push(id);
            }
            Action::Match => assert_eq!(stack.pop(), rest.next().map(|&terminal| terminal.into())),
            Action::Skip => assert!(rest.next().is_some()),
            Action::Pop => drop(stack.pop()),
            Action::Restart => stack.push(analysis.grammar.start.into()),
            Action::Accept | Action::Reject => {
                assert_eq!((&stack[..], rest.len()), (&[Symbol::END][..], 0))
            }
            other => panic!("{other:?}"),
        }
    }
    productions
}

fn with_levels(rules: String) -> String {
    let has = |word| rules.split_whitespace().any(|other| other == word);
    let levels = [("a", "%left a\n"), ("b", "%right b\n")]
        .iter()
        .filter(|(word, _)| has(*word))
        .map(|(_, line)| *line)
        .collect::<String>();
    levels + &rules
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn it_counts_trees_and_derives_what_it_accepts(rules in prop_oneof![any_rules(), any_rules().prop_map(with_levels)]) {
        let analysis = analysis(&rules);
        for string in strings(&analysis.grammar, 4) {
            let mut parser = general(&analysis, &spell(&analysis.grammar, &string));
            replayed(&analysis, parser.clone(), &string);
            let trees = tree_count(&analysis, &string);
            prop_assert_eq!(parser.run_to(u64::MAX).ending == Some(Action::Accept), trees > 0, "{:?}", string);
            prop_assert_eq!(parser.is_ambiguous(), trees > 1, "{:?}", string);
        }
    }

    #[test]
    fn it_takes_the_tree_that_the_table_parser_ranks_first(rules in rules_where(|analysis| !super::units::Units::new(analysis).is_cyclic.contains(&true))) {
        let analysis = analysis(&rules);
        for sentence in language(&analysis.grammar, 4) {
            let ours = replayed(&analysis, general(&analysis, &spell(&analysis.grammar, &sentence)), &sentence);
            if ours.len() <= 10 {
                let all = derivations(&analysis, &[analysis.grammar.start.into()], &sentence, 12);
                prop_assert_eq!(&ours, &all[0]);
            }
        }
    }

    #[test]
    fn the_first_error_is_where_no_sentence_goes_on(rules in any_rules()) {
        let analysis = analysis(&rules);
        let grammar = &analysis.grammar;
        for string in strings(grammar, 3) {
            let mut parser = general(&analysis, &spell(grammar, &string));
            let mut read = 0;
            let error = parser.by_ref().inspect(|step| read += usize::from(step.action == Action::Match)).find(|step| step.error);
            if error.is_some() {
                let expected = parser.expectation().terminals;
                for terminal in grammar.terminals() {
                    let goes_on = if terminal == Terminal::END { tree_count(&analysis, &string[..read]) > 0 } else { begins_a_sentence(&analysis, &[&string[..read], &[terminal]].concat()) };
                    prop_assert_eq!(expected.contains(terminal), goes_on);
                }
                prop_assert!(!expected.contains(string.get(read).copied().unwrap_or(Terminal::END)));
            }
        }
    }

    #[test]
    fn a_rival_has_the_fate_that_taking_it_has(rules in any_rules()) {
        let analysis = analysis(&rules);
        for sentence in language(&analysis.grammar, 6).into_iter().rev().take(4) {
            let text = spell(&analysis.grammar, &sentence);
            let mut ours = general(&analysis, &text);
            while ours.steps() < 12 && let Some(step) = ours.next() {
                for rival in ours.rivals(step).into_iter().flatten().filter(|rival| super::dots::is_productive(&analysis, rival.production)) {
                    let settings = Settings { method: Method::General, recovery: Recovery::None, choices: [(ours.steps() - 1, rival.production)].into(), ..Settings::default() };
                    let last = parser(&analysis, &text, &settings).last().unwrap();
                    match rival.fate {
                        Fate::Dies { token, .. } => prop_assert_eq!((last.action, last.token), (Action::Reject, token)),
                        fate => prop_assert_eq!((fate, last.action), (Fate::HasTree, Action::Accept)),
                    }
                }
            }
        }
    }
}

/// By a least fixpoint: for each start and nonterminal, the places up to which it derives `prefix`. The last place takes any tokens.
fn begins_a_sentence(analysis: &Analysis, prefix: &[Terminal]) -> bool {
    let grammar = &analysis.grammar;
    let last = prefix.len();
    let mut ends = vec![grammar.per_nonterminal(0_u32); last + 1];
    loop {
        let before = ends.clone();
        for start in 0..=last {
            for id in grammar.productions() {
                let reached = grammar[id]
                    .body
                    .iter()
                    .fold(1 << start, |here: u32, &symbol| {
                        (0..=last)
                            .filter(|from| here & 1 << from != 0)
                            .fold(0, |next, from| {
                                next | match symbol {
                                    Symbol::Nonterminal(inner) => ends[from][inner],
                                    Symbol::Terminal(_) if from == last => 1 << last,
                                    Symbol::Terminal(terminal) => {
                                        u32::from(prefix[from] == terminal) << (from + 1)
                                    }
                                }
                            })
                    });
                ends[start][grammar[id].head] |= reached;
            }
        }
        if ends == before {
            return ends[0][grammar.start] & 1 << last != 0;
        }
    }
}

#[test]
fn precedence_and_preference_choose_the_tree() {
    let operators = "%left -\n%left *\n%right ^\nE -> E - E | E * E | E ^ E | id | - E";
    assert_eq!(
        numbers(operators, "a - b - c * d ^ e ^ f"),
        [1, 1, 4, 4, 2, 4, 3, 4, 3, 4, 4]
    );
    // A loose prefix operator takes all that binds tighter, even after a tight one.
    assert_eq!(
        numbers(operators, "a * - b * c - d"),
        [1, 2, 4, 5, 2, 4, 4, 4]
    );
    let rules = "S -> i S E | a\nE -> e S | ε";
    assert_eq!(numbers(rules, "i i a e a"), [1, 1, 2, 3, 2, 4]);
    assert_eq!(
        numbers(&format!("%prefer E -> ε\n{rules}"), "i i a e a"),
        [1, 1, 2, 4, 3, 2]
    );
}

#[test]
fn a_choice_says_how_far_it_looked() {
    let analysis = analysis("S -> id = E | id ( E ) | id ( E ) !\nE -> id");
    for (text, tokens) in [("a = b", 2), ("f ( b ) !", 5), ("f ( b )", 5)] {
        let mut parser = general(&analysis, text);
        let step = parser.next().unwrap();
        assert_eq!(
            Need::of(&parser.rivals(step).unwrap()),
            Need::Tokens(tokens)
        );
    }
}

#[test]
fn long_lists_take_work_in_step_with_their_length() {
    for (rules, piece, end) in [
        ("L -> L a | a", "a ", "a"),
        ("S -> L a b\nL -> a L | ε", "a ", "a b"),
        (
            "S -> L a b\nL -> a M N\nM -> L | ε\nN -> c | ε",
            "a ",
            "a a b",
        ),
        ("%left +\nE -> E + E | a", "a + ", "a"),
        ("%right ^\nE -> E ^ E | a", "a ^ ", "a"),
        ("S -> i S | i S e S | a", "i a e ", "a"),
    ] {
        let analysis = analysis(rules);
        let text = piece.repeat(3000) + end;
        let parser = general(&analysis, &text);
        assert_eq!(parser.study(100 * text.len()), None, "{rules}");
        let sentence: Vec<_> = text
            .split(' ')
            .map(|word| analysis.grammar.find_terminal(word).unwrap())
            .collect();
        replayed(&analysis, parser.clone(), &sentence);
        let leapt = parser.clone().run_to(u64::MAX);
        let mut stepped = parser;
        assert_eq!(stepped.by_ref().last().unwrap().action, Action::Accept);
        assert_eq!(&leapt, stepped.progress());
    }
}

#[test]
fn each_mistake_in_a_left_recursive_list_gets_one_error() {
    let analysis = analysis("L -> L S | S\nS -> id = E ';' | { L }\nE -> E + id | id");
    let text = "a = b + ; { c = d e = f ; g = = h ; } i = j ? ; { k = l ;";
    assert_eq!(general(&analysis, text).run_to(u64::MAX).errors, 5);
}

#[test]
fn a_second_opinion_names_the_wrong_turn() {
    let ask = |rules, text: &str| {
        Opinion::ask(
            &analysis(rules),
            &crate::source::Source::new("input", text),
            &Settings::default(),
            usize::MAX,
        )
    };
    let turn = |rules, text| match ask(rules, text) {
        Opinion::Sentence(Some(turn)) => (turn.step, turn.needed.number()),
        other => panic!("{other:?}"),
    };
    assert_eq!(turn("P -> S\nS -> id = id | id ( id )", "f ( x )"), (2, 3));
    assert_eq!(turn("%left -\nE -> - E | id | E - E", "- a - b"), (3, 3));
    assert_eq!(
        ask("S -> id = id | id ( id )", "f ( x"),
        Opinion::NoSentence
    );
}
