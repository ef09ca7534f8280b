use proptest::prelude::*;

use super::*;
use crate::grammar::Terminal;
use crate::testing::{
    analysis, any_rules, context, is_reduced, language, rules_where, seeded, spell, steps, strings,
};

fn ending(rules: &str, text: &str) -> Action {
    steps(context(&analysis(rules), text, &Settings::default())).last().unwrap().action
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn an_ll1_parser_accepts_exactly_the_language(rules in rules_where(Analysis::is_ll1)) {
        let analysis = analysis(&rules);
        let language = language(&analysis.grammar, 4);
        for string in strings(&analysis.grammar, 4) {
            let steps = steps(context(&analysis, &spell(&analysis.grammar, &string), &Settings::default()));
            prop_assert_eq!(steps.last().unwrap().action == Action::Accept, language.contains(&string));
        }
    }

    /// A terminal is expected exactly when the parser would have gone past it without an error.
    #[test]
    fn expected_sets_are_exact(rules in rules_where(|analysis| analysis.is_ll1() && is_reduced(analysis))) {
        let analysis = analysis(&rules);
        let grammar = &analysis.grammar;
        for prefix in strings(grammar, 2).iter().map(|string| spell(grammar, string)) {
            let first_error = |next: &str| {
                let mut context = context(&analysis, &format!("{prefix} {next}"), &Settings::default());
                let mut parser = Parser::new(&mut context);
                let step = std::iter::from_fn(|| parser.step(&mut context)).find(|step| step.error)?;
                Some((step.token.span.start, parser.expected(&analysis)))
            };
            let (at, expected) = first_error("?").unwrap();
            for terminal in grammar.terminals().filter(|_| at > prefix.len()) {
                match first_error(if terminal == Terminal::END { "" } else { grammar.name(terminal) }) {
                    Some((failed_at, same)) if failed_at == at => prop_assert!(!expected.contains(terminal) && same == expected),
                    _ => prop_assert!(expected.contains(terminal)),
                }
            }
        }
    }

    #[test]
    fn every_parse_ends(rules in any_rules(), text in "[abc?]{0,12}") {
        let steps = steps(context(&analysis(&rules), &text, &Settings::default()));
        prop_assert!(steps.len() < 10_000);
    }
}

#[test]
fn left_recursion_halts_only_a_parse_that_runs_into_it() {
    let rules = "S -> a | b L\nL -> L x | y";
    assert_eq!(ending(rules, "a"), Action::Accept);
    assert!(matches!(ending(rules, "b y"), Action::Halt(Halt::LeftRecursion(_))));
}

#[test]
fn a_preference_cannot_make_recovery_loop() {
    assert_eq!(ending("%prefer X -> ε\nS -> X y S | z X t\nX -> t | ε", "t y"), Action::Reject);
}

#[test]
fn doubling_nullable_rules_hit_a_limit() {
    let doubling: String = (0..60).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
    assert_eq!(ending(&format!("{doubling}A60 -> ε"), ""), Action::Halt(Halt::TooManyPredictions));
}

#[test]
fn a_timeline_replays_and_finds_any_step() {
    let analysis = analysis(include_str!("../../grammars/expr.g"));
    let text = "a * (b + c) + ".repeat(300) + "+ d ) " + &"+ e ".repeat(900);
    let all = steps(context(&analysis, &text, &Settings::default()));
    let mut timeline = Timeline::new(context(&analysis, &text, &Settings::default()));
    let mut find = |mut from, forward| loop {
        match timeline.search(from, forward, |a, b| a.errors < b.errors, |step| step.error) {
            Search::Found(number) => break Some(number),
            Search::Continue(next) => from = next,
            Search::Exhausted => break None,
        }
    };
    let errors: Vec<_> = (1..).zip(&all).filter(|(_, step)| step.error).map(|(number, _)| number).collect();
    let forwards: Vec<_> = std::iter::successors(find(0, true), |&from| find(from, true)).collect();
    assert_eq!(forwards, errors);
    let backwards: Vec<_> =
        std::iter::successors(find(all.len() as u64, false), |&from| find(from, false)).collect();
    assert!(backwards.iter().rev().eq(&errors));
    for number in (1..=all.len()).rev().step_by(97) {
        assert_eq!(timeline.replay(number as u64 - 1).step(), Some(all[number - 1]));
    }
}
