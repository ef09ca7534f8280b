use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::grammar::Grammar;
use crate::notation;
use crate::testing::{analysis, any_rules, grammar, language, seeded, spell};

fn fixed(rules: &str) -> String {
    notation::write(
        &fix(&analysis(rules), &Monitor::default())
            .unwrap()
            .result()
            .grammar,
    )
    .unwrap()
}

fn sentences(grammar: &Grammar) -> BTreeSet<String> {
    language(grammar, 5)
        .iter()
        .map(|sentence| spell(grammar, sentence))
        .collect()
}

/// Every step keeps the language, no left recursion is left, and the result reads back.
fn is_sound(rules: &str) -> Result<(), TestCaseError> {
    let original = analysis(rules);
    let want = sentences(&original.grammar);
    let Some(fix) = fix(&original, &Monitor::default()) else {
        prop_assert!(!original.health.productive[original.grammar.start]);
        return Ok(());
    };
    for step in &fix.steps {
        prop_assert_eq!(&sentences(&step.analysis.grammar), &want, "{}", step.title);
    }
    prop_assert!(!fix.result().health.has_left_recursion());
    prop_assert_eq!(
        sentences(&grammar(&notation::write(&fix.result().grammar).unwrap())),
        want
    );
    Ok(())
}

fn any_ebnf() -> impl Strategy<Value = String> {
    let leaf =
        prop::sample::select(&["'a'", "'b'", "'a'", "'b'", "S", "T"][..]).prop_map(str::to_owned);
    let side = leaf.prop_recursive(3, 8, 2, |inner| {
        (inner.clone(), inner, 0..6).prop_map(|(a, b, shape)| match shape {
            0 => format!("({a} | {b})"),
            1 => format!("({a})* {b}"),
            2 => format!("{a} ({b})+"),
            3 => format!("[{a}] {b}"),
            _ => format!("{a} {b}"),
        })
    });
    (side.clone(), side)
        .prop_map(|(start, other)| format!("%ebnf\nS -> {start}\nT -> {other} | 'b'"))
}

fn any_operators() -> impl Strategy<Value = String> {
    let forms = vec![
        "E + E", "E * E", "E ^ E", "- E", "E !", "E E", "E op E", "( E )", "ε",
    ];
    prop::sample::subsequence(forms, 1..5).prop_map(|forms| {
        format!(
            "%left +\n%right ^\n%left *\nE -> {} | n\nop -> + | ^",
            forms.join(" | ")
        )
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn rewrites_keep_the_language(rules in prop_oneof![4 => any_rules(), 1 => any_ebnf(), 1 => any_operators()]) {
        is_sound(&rules)?;
    }
}

#[test]
fn the_answers_are_the_textbooks() {
    assert_eq!(
        fixed("E -> E + T | T\nT -> id"),
        "E  -> T E'\nE' -> + T E' | ε\nT  -> id\n"
    );
    assert_eq!(
        fixed("S -> i S | i S e S | a"),
        "S  -> i S S' | a\nS' -> e S | ε\n"
    );
    let indirect = fix(
        &analysis("S -> A a | b\nA -> A c | S d | ε"),
        &Monitor::default(),
    )
    .unwrap();
    assert_eq!(
        notation::write(&indirect.steps[0].analysis.grammar).unwrap(),
        "S  -> A a | b\nA  -> b d A' | A'\nA' -> c A' | a d A' | ε\n"
    );
}

#[test]
fn directives_and_quotes_are_kept() {
    let text = "%start L\n%token n /\\d+\\/x/i\n%skip / +/\nX -> n\nL -> L ',' X | X";
    assert_eq!(
        fixed(text),
        "%start L\n%token n /\\d+\\/x/i\n%skip / +/\n\nX  -> n\nL  -> X L'\nL' -> ',' X L' | ε\n"
    );
}

#[test]
fn hidden_prefixes_operators_and_ebnf_reach_ll1() {
    let all = [
        include_str!("../../grammars/named-blocks.g"),
        include_str!("../../grammars/expr-ambiguous.g"),
        include_str!("../../grammars/minus-tighter.g"),
        include_str!("../../grammars/minus-looser.g"),
        "S -> x | Call\nCall -> Name ( )\nName -> x | y",
        "S -> a $ | a b $",
        "%ebnf\nlist -> x (',' x)* [',']",
        "%left +\n%right ^\nE -> E + E | E ^ E | - E | E ! | n",
    ];
    for rules in all {
        assert!(analysis(&fixed(rules)).is_ll1(), "{}", fixed(rules));
        is_sound(rules).unwrap();
    }
}

#[test]
fn a_dense_recursive_group_does_not_explode() {
    let rule = |head| {
        format!(
            "N{head} -> {}x{head}\n",
            (0..12)
                .map(|first| format!("N{first} t{head} | "))
                .collect::<String>()
        )
    };
    let result = analysis(&fixed(&(0..12).map(rule).collect::<String>()));
    assert!(!result.health.has_left_recursion() && result.grammar.productions().len() < 5000);
}
