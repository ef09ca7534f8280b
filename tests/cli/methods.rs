//! The other parsers, the trees and the diagrams.

use insta::assert_snapshot;
use serde_json::json;

use crate::run::{Folder, ask, run};

#[test]
fn views() {
    assert_snapshot!(
        "backtrack",
        run(&[
            "parse",
            "backtrack",
            "-e",
            "b c d",
            "--method",
            "backtrack",
            "--trace"
        ])
        .all()
    );
    assert_snapshot!(
        "descent",
        run(&[
            "parse", "expr", "-e", "a * b", "--method", "descent", "--trace"
        ])
        .all()
    );
    assert_snapshot!(
        "ast",
        run(&["parse", "expr", "-e", "a + b * (c + d)", "--tree=ast"]).all()
    );
    assert_snapshot!(
        "rightmost",
        run(&["parse", "expr", "-e", "a + b", "--derivation=right"]).all()
    );
    assert_snapshot!("diagram", run(&["diagram", "expr"]).all());
    assert_snapshot!(
        "repair",
        run(&[
            "parse",
            "while",
            "while-mistakes.txt",
            "--recovery",
            "repair"
        ])
        .all()
    );
}

#[test]
fn backtracking_reports_its_furthest_point_and_keeps_to_its_budget() {
    let error = &ask(&[
        "parse",
        "backtrack",
        "-e",
        "b c c a",
        "--method",
        "backtrack",
    ])["errors"][0];
    assert_eq!(
        (&error["column"], &error["expected"]),
        (&json!(7), &json!(["d", "c"]))
    );
    let folder = Folder::new().with("g", "S -> a S b | a S c | ε");
    let ran = folder.run(&[
        "parse",
        "g",
        "-e",
        &"a".repeat(40),
        "--method",
        "backtrack",
        "--budget",
        "5000",
    ]);
    assert!(
        ran.code == 2 && ran.err.contains("5,000 steps") && ran.err.contains("--budget"),
        "{ran:?}"
    );
}

#[test]
fn a_cells_own_message_is_used_in_every_recovery_mode() {
    let folder = Folder::new().with(
        "g",
        "%error F ) \"an operand is missing\"\nT -> F R\nR -> * F R | ε\nF -> ( T ) | id",
    );
    for recovery in ["panic", "repair", "none"] {
        assert_eq!(
            folder.ask(&["parse", "g", "-e", "(a * )", "--recovery", recovery])["errors"][0]["message"],
            "an operand is missing"
        );
    }
}
