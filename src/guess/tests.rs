use proptest::prelude::*;

use super::*;
use crate::testing::{analysis, any_rules, language, seeded, strings};

const LOOPS: &str = "prog -> stmt prog | ε
stmt -> WHILE LPAREN ID LT INT_LIT RPAREN LBRACE prog RBRACE | ID ASSIGN e SEMICOLON | PRINT e SEMICOLON
e -> atom PLUS e | atom
atom -> ID | INT_LIT";

fn lines(rules: &str, text: &str) -> String {
    let guess = guess(&analysis(rules), text).unwrap();
    assert_eq!(guess.stuck_after, None, "{:?}", guess.lines);
    guess.lines.join("; ").replace("%token ", "")
}

#[test]
fn names_say_what_they_spell() {
    assert_eq!(
        lines(LOOPS, "x = 1; // one\nwhile (x < 9) { x = x + 1; }"),
        r#"%comment //; WHILE "while"; LPAREN "("; LT "<"; RPAREN ")"; LBRACE "{"; RBRACE "}"; ASSIGN "="; SEMICOLON ";"; PRINT "print"; PLUS "+"; INT_LIT /[0-9]+/"#
    );
    assert_eq!(
        lines("s -> TK_IF TK_ID TK_LESS_EQ cteI abre_chave", "IF a <= 1 {"),
        r#"TK_IF "IF"; TK_LESS_EQ "<="; abre_chave "{"; TK_ID /[A-Za-z_][A-Za-z0-9_]*/; cteI /[0-9]+/"#
    );
}

#[test]
fn places_say_what_names_do_not() {
    assert_eq!(
        lines(
            "s -> id sr t1 list t2\nlist -> id | id zq list",
            "a :: (b, c)"
        ),
        r#"sr "::"; t1 "("; t2 ")"; zq ",""#
    );
    let levels = "e -> t | t opa e\nt -> id | id opm t";
    assert_eq!(
        lines(levels, "a * b + c - d / e"),
        r#"opa "+" "-"; opm "*" "/""#
    );
}

#[test]
fn a_class_may_be_named_in_any_language() {
    assert_eq!(
        lines("s -> let tunnus = luku ';'", "let x = 1;"),
        "tunnus /[A-Za-z_][A-Za-z0-9_]*/; luku /[0-9]+/"
    );
}

#[test]
fn kinds_of_name_are_told_apart_by_their_looks() {
    assert_eq!(
        lines("s -> FUNID '(' VARID ')' RECID", "Main(x) #point"),
        r"FUNID /[A-Z][A-Za-z0-9_]*/; VARID /[a-z][A-Za-z0-9_]*/; RECID /\#[A-Za-z_][A-Za-z0-9_]*/"
    );
}

#[test]
fn white_space_that_a_skip_line_refuses_is_added() {
    assert_eq!(lines("%skip /#.*/\ns -> a b", "a b"), r"%skip /\s/");
}

#[test]
fn nothing_is_guessed_for_an_input_that_parses() {
    assert!(guess(&analysis(LOOPS), "ID ASSIGN INT_LIT SEMICOLON").is_none());
}

#[test]
fn a_mistake_stays_a_mistake() {
    for (rules, text) in [
        (LOOPS, "x = 1; whlie (x < 9) { }"),
        (LOOPS, "x = 1; y = x - 1;"),
        (LOOPS, "x = 1; y := 2;"),
        (LOOPS, "x = 1; y = 2"),
        (LOOPS, "x = 1; y = 2.5;"),
        (LOOPS, "x = 1; y = x @ 2;"),
        (LOOPS, "x = 1; y = $x;"),
        (LOOPS, "x = 1; # y = 2;"),
        (LOOPS, "x = 1;\n--x;"),
        (LOOPS, "x = 1; while (x > 9) { }"),
        (LOOPS, "while (x < 9) { print = 1; }"),
        (LOOPS, "while (x < 9) { x = 1; } While (x < 9) { }"),
        ("D -> T id SEMI\nT -> int | float", "7 x;"),
        ("S -> a S b | c", "a x b"),
        ("S -> USE ID WITH PARAMETERS ID SEMI", "use m with check x;"),
        (
            "D -> var id : T ;\nT -> integer | list [ num ] of T",
            "var x : 7;",
        ),
        ("S -> ID ASSIGN ID S | SKIP S | ε", "a = b . c = d"),
        ("S -> ID ASSIGN ID S | ε", "a = b\n% c = d"),
        ("S -> programa id", "porgrama x"),
        ("S -> id z1 B z2\nB -> id z3 id", "f { a = }"),
        (
            include_str!("../../grammars/while.g"),
            "while (a) { say(\"hi\", a); }",
        ),
    ] {
        let guess = guess(&analysis(rules), text);
        assert!(
            guess
                .as_ref()
                .is_none_or(|guess| guess.stuck_after.is_some()),
            "{text}: {:?}",
            guess.unwrap().lines
        );
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_chart_accepts_exactly_the_language(rules in any_rules()) {
        let analysis = analysis(&rules);
        let language = language(&analysis.grammar, 4);
        let mut chart = Chart::new(&analysis);
        for string in strings(&analysis.grammar, 4) {
            let end = string.iter().try_fold(super::State::START, |state, &terminal| chart.after(state, terminal));
            prop_assert_eq!(end.is_some_and(|end| chart.can_end(end)), language.contains(&string));
        }
    }

    /// The lines mean what the guess says they mean.
    #[test]
    fn guessed_lines_read_back(text in "(x|y1|while|print|[0-9]|[-+=<;(){}#\"'%*/ \né]){0,30}") {
        if let Some(guess) = guess(&analysis(LOOPS), &text) {
            let spelled = analysis(&format!("{}{LOOPS}", guess.text()));
            prop_assert_eq!(errors(&spelled, &spelled.grammar, &text, true).unwrap().first().copied(), guess.stuck_after);
        }
    }
}
