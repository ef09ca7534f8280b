use proptest::prelude::*;

use super::*;
use crate::analysis::Analysis;
use crate::files::examples;
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::testing::{
    Dice, analysis, any_rules, is_reduced, language, parser, rules_where, seeded, spell, steps,
    strings,
};
use crate::wording::errors::SyntaxError;
use crate::wording::labelled::Labelled;

fn ending(rules: &str, text: &str) -> Action {
    steps(parser(&analysis(rules), text, &Settings::default()))
        .last()
        .unwrap()
        .action
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn an_ll1_parser_accepts_exactly_the_language(rules in rules_where(Analysis::is_ll1)) {
        let analysis = analysis(&rules);
        let language = language(&analysis.grammar, 4);
        for string in strings(&analysis.grammar, 4) {
            let steps = steps(parser(&analysis, &spell(&analysis.grammar, &string), &Settings::default()));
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
                let mut parser = parser(&analysis, &format!("{prefix} {next}"), &Settings::default());
                let step = parser.find(|step| step.error)?;
                Some((step.token.span.start, parser.expectation().terminals))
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
    fn every_parse_ends(rules in any_rules(), text in "[abc?]{0,12}", recovery in prop::sample::select(&[Recovery::Panic, Recovery::Repair][..])) {
        let mut parser = parser(&analysis(&rules), &text, &Settings { recovery, ..Settings::default() });
        prop_assert!(parser.nth(10_000).is_none());
    }

    #[test]
    fn backtracking_accepts_exactly_the_language(rules in rules_where(|analysis| !analysis.health.has_left_recursion())) {
        let analysis = analysis(&rules);
        let language = language(&analysis.grammar, 4);
        for string in strings(&analysis.grammar, 4) {
            let steps = steps(parser(&analysis, &spell(&analysis.grammar, &string), &by(Method::Backtrack)));
            prop_assert_eq!(steps.last().unwrap().action == Action::Accept, language.contains(&string));
        }
    }
}

/// A sentence of the grammar, long enough for many leaps, with a few characters changed.
fn long_input(analysis: &Analysis, seed: u64, damage: &[(prop::sample::Index, String)]) -> String {
    let grammar = &analysis.grammar;
    let sentence = (0..8)
        .map(|attempt| Dice::new(seed + attempt).near_sentence(grammar, 400, 0))
        .max_by_key(Vec::len)
        .unwrap();
    let mut text: Vec<_> = spell(grammar, &sentence)
        .replace("string", "\"é\"")
        .replace("number", "1.5")
        .replace("; ", ";\r\n")
        .chars()
        .collect();
    for (at, new) in damage {
        let at = at.index(text.len() + 1);
        text.splice(at..at, new.chars());
    }
    text.into_iter().collect()
}

fn runnable_rules() -> impl Strategy<Value = String> {
    let built_in =
        prop::sample::select(&["expr", "json", "while", "pl0", "parens", "dangling-else"][..])
            .prop_map(|name| examples::find(name).unwrap().text.to_owned());
    prop_oneof![built_in, rules_where(is_reduced)]
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn the_fast_paths_agree_with_single_steps(
        rules in runnable_rules(),
        seed in 0..1000_u64,
        damage in prop::collection::vec((any::<prop::sample::Index>(), "[ab()\"{/ .§]"), 0..3),
        stride in 1..400_u64,
        window in 1..90_usize,
    ) {
        let analysis = analysis(&rules);
        let saved = long_input(&analysis, seed, &damage);
        let text = saved.replace("\r\n", "\n").replace('\r', "\n");
        let mut slow = parser(&analysis, &text, &Settings::default());
        let mut fast = parser(&analysis, &text, &Settings::default());
        while fast.progress().ending.is_none() {
            let goal = fast.steps() + stride;
            let mut errors = Vec::new();
            while let Some(step) = fast.next_notable(goal) {
                errors.extend(step.error.then(|| (step, fast.expectation().terminals)));
            }
            while slow.steps() < goal && let Some(step) = slow.next() {
                prop_assert!(!step.error || errors.remove(0) == (step, slow.expectation().terminals));
            }
            prop_assert_eq!(fast.progress(), slow.progress());
            prop_assert!(fast.stack().iter().eq(slow.stack().iter()));
        }
        let streamed = stream::accept(&analysis, Default::default(), saved.as_bytes(), window).map(|accepted| accepted.steps);
        prop_assert_eq!(streamed, (slow.progress().ending == Some(Action::Accept)).then_some(slow.progress().steps));
    }
}

#[test]
fn left_recursion_halts_only_a_parse_that_runs_into_it() {
    let rules = "S -> a | b L\nL -> L x | y";
    assert_eq!(ending(rules, "a"), Action::Accept);
    assert!(matches!(
        ending(rules, "b y"),
        Action::Halt(Halt::LeftRecursion(_))
    ));
}

#[test]
fn a_preference_cannot_make_recovery_loop() {
    assert_eq!(
        ending("%prefer X -> ε\nS -> X y S | z X t\nX -> t | ε", "t y"),
        Action::Reject
    );
}

#[test]
fn doubling_nullable_rules_hit_a_limit() {
    let doubling: String = (0..60)
        .map(|n| format!("A{n} -> A{0} A{0}\n", n + 1))
        .collect();
    assert_eq!(
        ending(&format!("{doubling}A60 -> ε"), ""),
        Action::Halt(Halt::TooManyPredictions)
    );
}

#[test]
fn a_timeline_replays_and_finds_any_step() {
    let analysis = analysis(include_str!("../../grammars/expr.g"));
    let text = "a * (b + c) + ".repeat(300) + "+ d ) " + &"+ e ".repeat(900);
    let all = steps(parser(&analysis, &text, &Settings::default()));
    let mut timeline = Timeline::new(parser(&analysis, &text, &Settings::default()));
    let mut find = |mut from, direction| loop {
        match timeline.search(
            from,
            direction,
            |a, b| a.errors < b.errors,
            |step, _| step.error,
        ) {
            Search::Found(number) => break Some(number),
            Search::Continue(next) => from = next,
            Search::Exhausted => break None,
        }
    };
    let errors: Vec<_> = (1..)
        .zip(&all)
        .filter(|(_, step)| step.error)
        .map(|(number, _)| number)
        .collect();
    let forwards: Vec<_> = std::iter::successors(find(0, Direction::Forward), |&from| {
        find(from, Direction::Forward)
    })
    .collect();
    assert_eq!(forwards, errors);
    let backwards: Vec<_> =
        std::iter::successors(find(all.len() as u64, Direction::Backward), |&from| {
            find(from, Direction::Backward)
        })
        .collect();
    assert!(backwards.iter().rev().eq(&errors));
    for number in (1..=all.len()).rev().step_by(97) {
        assert_eq!(
            timeline.replay(number as u64 - 1).next(),
            Some(all[number - 1])
        );
    }
}

fn by(method: Method) -> Settings {
    Settings {
        method,
        ..Settings::default()
    }
}

fn tree_of(analysis: &std::sync::Arc<Analysis>, text: &str, settings: &Settings) -> (Tree, Action) {
    let steps = steps(parser(analysis, text, settings));
    let mut tree = Tree::new(analysis.grammar.start.into());
    steps
        .iter()
        .for_each(|&step| tree.grow(&analysis.grammar, step));
    (tree, steps.last().unwrap().action)
}

#[test]
fn the_table_and_backtracking_agree_on_sentences_and_near_misses() {
    for name in ["expr", "json", "while", "pl0", "parens"] {
        let analysis = analysis(examples::find(name).unwrap().text);
        let mut dice = Dice::new(2);
        for index in 0..60 {
            let text = spell(
                &analysis.grammar,
                &dice.near_sentence(&analysis.grammar, 30, index % 2),
            );
            let text = text
                .replace("string", if name == "json" { "\"s\"" } else { "string" })
                .replace("number", "1");
            let [table, backtrack] = [Method::Table, Method::Backtrack].map(|method| {
                let (tree, ending) = tree_of(&analysis, &text, &by(method));
                (ending == Action::Accept)
                    .then(|| Forms::new(&tree, &analysis.grammar, Side::Left).collect::<Vec<_>>())
            });
            assert!(
                table == backtrack && (table.is_some() || index % 2 == 1),
                "{name} on {text}"
            );
        }
    }
}

/// A real recursive-descent parser. It records its callers at each call and match, and tells whether it succeeded.
fn descend(
    analysis: &Analysis,
    head: Nonterminal,
    input: &mut &[Terminal],
    callers: &mut Vec<Nonterminal>,
    seen: &mut Vec<Vec<Nonterminal>>,
) -> bool {
    let Analysis { grammar, sets, .. } = analysis;
    let next = input.first().copied().unwrap_or(Terminal::END);
    let fits = |body: &&Vec<Symbol>| {
        sets.can_start(body, next) || sets.all_nullable(body) && sets.follow[head].contains(next)
    };
    let Some(body) = grammar[head]
        .productions
        .iter()
        .map(|&id| &grammar[id].body)
        .find(fits)
    else {
        return false;
    };
    callers.push(head);
    seen.push(callers.clone());
    for &symbol in body {
        match symbol {
            Symbol::Nonterminal(inner) if descend(analysis, inner, input, callers, seen) => {}
            Symbol::Terminal(wanted) if input.split_off_first() == Some(&wanted) => {
                seen.push(callers.clone())
            }
            _ => return false,
        }
    }
    callers.pop();
    true
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn descent_shows_the_calls_that_real_procedures_make(rules in rules_where(Analysis::is_ll1)) {
        let analysis = analysis(&rules);
        let grammar = &analysis.grammar;
        for string in strings(grammar, 4) {
            let mut want = Vec::new();
            descend(&analysis, grammar.start, &mut &string[..], &mut Vec::new(), &mut want);
            let mut parser = parser(&analysis, &spell(grammar, &string), &by(Method::Descent));
            let mut got = Vec::new();
            while parser.next().is_some_and(|step| !step.is_notable()) {
                let mut callers: Vec<_> = parser.calls().unwrap().iter().map(|call| grammar[call.production].head).collect();
                callers.reverse();
                got.push(callers);
            }
            prop_assert_eq!(got, want);
        }
    }
}

fn repairs(name: &str, text: &str) -> Vec<String> {
    let analysis = analysis(examples::find(name).map_or(name, |example| example.text));
    let mut parser = parser(
        &analysis,
        text,
        &Settings {
            recovery: Recovery::Repair,
            ..Settings::default()
        },
    );
    let mut messages = Vec::new();
    while let Some(step) = parser.next() {
        messages.extend(
            step.error
                .then(|| SyntaxError::new(step, &parser).diagnostic.message),
        );
    }
    messages
}

#[test]
fn repairs_read_as_a_person_would_say_them() {
    assert_eq!(repairs("while", "x = 1\ny = 2;"), ["missing `;` after `1`"]);
    assert_eq!(repairs("while", "f(x 2);"), ["missing `,` after `x`"]);
    assert_eq!(
        repairs("while", "x = 1 whiel (n < 1) { }"),
        ["missing `;` after `1`", "`whiel`: did you mean `while`?"]
    );
    assert_eq!(repairs("expr", "a + b)"), ["extra `)`"]);
    assert_eq!(
        repairs("while", "whlie (a < b * 2) { x = 1; }"),
        ["`whlie`: did you mean `while`?"]
    );
    assert_eq!(
        repairs("expr", "a\n+\n(b *\nc"),
        ["`(` on line 3 is never closed: missing `)` after `c`"]
    );
    assert_eq!(
        repairs("json", "[1,, 2 3, 4]"),
        ["extra `,`", "missing `,` after `2`"]
    );
    assert_eq!(
        repairs(
            "%error T ) \"an operand is missing\"\nS -> ( T )\nT -> x",
            "( )"
        ),
        ["an operand is missing"]
    );
}

#[test]
fn one_mistake_gets_one_message() {
    for name in ["expr", "while", "pl0"] {
        let analysis = analysis(examples::find(name).unwrap().text);
        let mut dice = Dice::new(3);
        let inputs = std::iter::repeat_with(|| dice.near_sentence(&analysis.grammar, 120, 1))
            .filter(|sentence| sentence.len() >= 20);
        let counts = inputs
            .map(|sentence| repairs(name, &spell(&analysis.grammar, &sentence)).len())
            .filter(|&count| count > 0);
        assert!(
            counts.take(300).filter(|&count| count == 1).count() >= 297,
            "{name}"
        );
    }
}

#[test]
fn five_mistakes_get_five_messages() {
    for name in ["while", "pl0"] {
        let analysis = analysis(examples::find(name).unwrap().text);
        let mut dice = Dice::new(4);
        let mut calm = 0;
        for _ in 0..20 {
            let mut sentence =
                std::iter::repeat_with(|| dice.near_sentence(&analysis.grammar, 400, 0))
                    .find(|sentence| sentence.len() >= 100)
                    .unwrap();
            let spacing = sentence.len() / 5;
            for index in (0..5).rev() {
                sentence.remove(index * spacing + spacing / 2);
            }
            calm += usize::from(repairs(name, &spell(&analysis.grammar, &sentence)).len() <= 5);
        }
        assert_eq!(calm, 20, "{name}");
    }
}

#[test]
fn abstract_trees_lean_the_right_way() {
    let bracketed = |rules: &str, text: &str| {
        let analysis = analysis(examples::find(rules).map_or(rules, |example| example.text));
        let outline = tree_of(&analysis, text, &by(Method::Backtrack))
            .0
            .abstracted(&analysis);
        Labelled {
            outline: &outline,
            grammar: &analysis.grammar,
            source: &crate::source::Source::new("", text),
        }
        .bracketed()
    };
    let tails = "E -> id R\nR -> - id R | ^ id R | or id R | ε";
    assert_eq!(bracketed(tails, "a - b - c or d"), "(((a - b) - c) or d)");
    assert_eq!(
        bracketed(&format!("%left -\n%right ^\n{tails}"), "a - b ^ c ^ d - e"),
        "((a - (b ^ (c ^ d))) - e)"
    );
    assert_eq!(
        bracketed("C -> not C | id R\nR -> < id | ε", "not a < b"),
        "(not (a < b))"
    );
    assert_eq!(
        bracketed("expr", "((a + b)) * c + d"),
        "(((a + b) * c) + d)"
    );
    assert_eq!(
        bracketed(
            "%ebnf\nE -> F { op F }\nop -> '-' | '+'\nF -> '-' F | id",
            "a - - b + c"
        ),
        "((a - (- b)) + c)"
    );
    assert_eq!(
        bracketed("E -> id X\nX -> ^ E | ε", "a ^ b ^ c"),
        "(a ^ (b ^ c))"
    );
    assert_eq!(
        bracketed("%left -\nE -> id X\nX -> - E | ε", "a - b - c"),
        "((a - b) - c)"
    );
    assert_eq!(
        bracketed("json", r#"{"a": [1, [2], {}], "b": null}"#),
        r#"object(("a" : array(1, array(2), object)), ("b" : null))"#
    );
    assert_eq!(
        bracketed("while", "x = 1 + 2; if (x < 3) { f(x, 2); } else { }"),
        "stmts((x = (1 + 2)), stmt(if, (x < 3), block(stmt(f, args(x, 2))), else, block))"
    );
}

/// Two sentences of at most `longest` tokens that get one abstract tree, and differ in more than parentheses.
fn confused_sentences(rules: &str, longest: usize) -> Option<[String; 2]> {
    let analysis = analysis(rules);
    let grammar = &analysis.grammar;
    let mut texts = std::collections::BTreeMap::new();
    for sentence in language(grammar, longest) {
        let text = spell(grammar, &sentence);
        let outline = tree_of(&analysis, &text, &by(Method::Backtrack))
            .0
            .abstracted(&analysis);
        let shape: Vec<_> = outline
            .rows
            .iter()
            .map(|row| (row.depth, row.symbol))
            .collect();
        let bare = |text: &str| text.replace(['(', ')', ' '], "");
        if let Some(other) = texts
            .insert(shape, text.clone())
            .filter(|other| bare(other) != bare(&text))
        {
            return Some([other, text]);
        }
    }
    None
}

#[test]
fn different_inputs_get_different_abstract_trees() {
    for rules in [
        "S -> for ( O ; O ; O ) S | O ; | { L }\nO -> a | ε\nL -> S L | ε",
        "V -> { L } | [ L ] | a\nL -> V R | ε\nR -> , L | ; V R | ε",
        "P -> a X\nX -> [ P ] X | ( A ) X | . a X | ε\nA -> P B | ε\nB -> , P B | ε",
        "L -> I L | ε\nI -> A | B\nA -> a ;\nB -> a ,",
        "M -> [ Rows ]\nRows -> Row Rows'\nRows' -> ; Row Rows' | ε\nRow -> a Row'\nRow' -> , a Row' | ε",
        "%ebnf\nS -> 'f' '(' [ 'a' { ',' 'a' } ] ';' [ 'a' { ',' 'a' } ] ')' [ ';' ]",
    ] {
        assert_eq!(confused_sentences(rules, 9), None, "{rules}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_punctuation_that_matters_is_lost(rules in rules_where(|analysis| analysis.is_ll1() && is_reduced(analysis)), marks in prop::sample::select(&[[";", ","], ["[", "]"], ["{", ";"], [",", "+"]][..])) {
        let rules = format!("%notation native\n{}", rules.replace('b', marks[0]).replace('c', marks[1]));
        prop_assert_eq!(confused_sentences(&rules, 7), None);
    }
}
