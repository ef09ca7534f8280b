//! Spelling tokens, guessing them, and the messages of a program that does not parse.

use insta::assert_snapshot;
use serde_json::json;

use crate::run::{Folder, ask};

const NAMED: &str = "prog -> ID ASSIGN INT_LIT SEMI prog | ε";

#[test]
fn guesses_are_offered_shown_and_kept() {
    let folder = Folder::new()
        .with("g", NAMED)
        .with("in", "x = 1; /* one */\n");
    assert_snapshot!(
        "offer",
        folder.run(&["parse", "g", "in", "--max-errors", "1"]).all()
    );
    assert_snapshot!(
        "guessed",
        folder
            .run(&[
                "tokens",
                "g",
                "in",
                "--guess-tokens",
                "--save-guesses",
                "g.tokens"
            ])
            .all()
    );
    assert_eq!(
        folder
            .run(&["parse", "g", "in", "--lexer", "g.tokens"])
            .code,
        0
    );
    assert_eq!(
        folder
            .run(&["parse", "g", "in", "--guess-tokens", "--save-guesses", "g"])
            .code,
        2
    );
    assert_eq!(std::fs::read_to_string(folder.path("g")).unwrap(), NAMED);
}

#[test]
fn a_fault_in_a_lexer_file_is_placed_in_that_file() {
    for line in ["%token ID /(/", "%start prog", "%token prog /x/"] {
        let folder = Folder::new()
            .with("g", NAMED)
            .with("lex", format!("# mine\n{line}"));
        let fault = &folder.ask(&["check", "g", "--lexer", "lex"])["diagnostics"][0];
        assert_eq!(
            (&fault["file"], &fault["line"]),
            (&json!("lex"), &json!(2)),
            "{line}"
        );
    }
}

#[test]
fn refused_white_space_is_said_once() {
    let answer = Folder::new()
        .with("g", "%skip /#.*/\nS -> a S | ε")
        .ask(&["parse", "g", "-e", "a a a a"]);
    assert_eq!(
        (
            answer["diagnostics"].as_array().unwrap().len(),
            &answer["error_count"]
        ),
        (1, &json!(3))
    );
    assert_eq!(answer["diagnostics"][0]["code"], "white-space");
}

#[test]
fn line_ends_are_kept_only_for_a_grammar_that_asks() {
    let folder = Folder::new()
        .with("crlf", r"S -> a '\r\n'")
        .with("lf", r"S -> a '\n'")
        .with("dos", "a\r\n")
        .with("unix", "a\n");
    for (grammar, input, code) in [
        ("crlf", "dos", 0),
        ("crlf", "unix", 1),
        ("lf", "dos", 0),
        ("lf", "unix", 0),
    ] {
        for view in ["--max-errors=1", "--tree"] {
            assert_eq!(
                folder.run(&["parse", grammar, input, view]).code,
                code,
                "{grammar} on {input}"
            );
        }
    }
}

#[test]
fn a_rewrite_keeps_what_each_terminal_matches() {
    let folder = Folder::new().with(
        "g",
        "%ignorecase\n%comment (* *)\n%token P \"+\"\nD -> T x | int y P\nT -> int | float",
    );
    assert_eq!(folder.run(&["fix", "g", "-o", "fixed"]).code, 0);
    assert_eq!(
        folder.run(&["parse", "fixed", "-e", "INT (**) y +"]).code,
        0
    );
    assert_eq!(folder.run(&["parse", "fixed", "-e", "7 x"]).code, 1);
}

#[test]
fn a_long_expected_set_is_summed_up() {
    assert_snapshot!(
        "summed_up",
        Folder::new()
            .run(&["parse", "pl0", "-e", "begin\n  if a + 1 then b := 2\nend."])
            .all()
    );
}

#[test]
fn tree_nodes_have_places() {
    let answer = ask(&["parse", "expr", "-e", "a +\n b", "--tree=ast"]);
    let places: Vec<_> = answer["tree"]
        .as_array()
        .unwrap()
        .iter()
        .map(|node| json!([node["text"], node["line"], node["column"]]))
        .collect();
    assert_eq!(
        places,
        [json!(["+", 1, 3]), json!(["a", 1, 1]), json!(["b", 2, 2])]
    );
}
