//! `check`, `sets`, `table`, `parse` and `examples`.

use std::process::{Command, Stdio};

use insta::assert_snapshot;
use serde_json::json;

use crate::run::{Folder, PROGRAM, ask, examples, project, run};

#[test]
fn textbook_results() {
    assert_snapshot!(
        "trace",
        run(&["parse", "expr", "-e", "id + id * id", "--trace", "--tree"]).all()
    );
    assert_snapshot!(
        "recovery",
        run(&["parse", "expr", "-e", ") id * + id", "--trace"]).all()
    );
    assert_snapshot!(
        "iterations",
        run(&["sets", "cyclic-first", "--iterations"]).all()
    );
    assert_snapshot!("table", run(&["table", "dangling-else"]).all());
    assert_snapshot!("check", run(&["check", "expr-left-recursive"]).all());
    assert_snapshot!(
        "left_recursion",
        run(&["parse", "expr-left-recursive", "-e", "1"]).all()
    );
    assert_snapshot!(
        "conflict",
        run(&["parse", "dangling-else", "-e", "ibtibtaea", "--ascii"]).all()
    );
}

#[test]
fn errors_have_exact_places_and_expected_sets() {
    let answer = Folder::new()
        .with("in", "(é\n  b) §§")
        .ask(&["parse", "expr", "in"]);
    let brief = |error: &serde_json::Value| {
        json!([
            error["line"],
            error["column"],
            error["found"],
            error["expected"]
        ])
    };
    let errors: Vec<_> = answer["errors"]
        .as_array()
        .unwrap()
        .iter()
        .map(brief)
        .collect();
    assert_eq!(
        errors,
        [
            json!([2, 3, "id", ["+", "*", ")"]]),
            json!([2, 6, "§§", ["+", "*", "$"]])
        ]
    );
}

#[test]
fn no_recovery_stops_at_the_first_error() {
    let answer = ask(&[
        "parse",
        "expr",
        "-e",
        ") id * + id",
        "--recovery",
        "none",
        "--trace",
    ]);
    assert_eq!(
        (&answer["steps"], &answer["exit"]),
        (&json!([{ "action": "reject" }]), &json!(1))
    );
}

#[test]
fn a_preference_settles_a_conflict_without_a_warning() {
    let folder = Folder::new().with(
        "g",
        "%prefer S' -> e S\nS -> i S S' | a\nS' -> ε\n  | e S\n",
    );
    let answer = folder.ask(&["check", "g"]);
    assert_eq!(
        (&answer["ll1"], &answer["exit"]),
        (&json!(false), &json!(0))
    );
    let parsed = folder.feed(&["parse", "g", "-", "--tokens"], "i i a e a");
    assert_eq!((parsed.code, parsed.err.as_str()), (0, ""));
}

#[test]
fn clashing_terminals_keep_their_quotes() {
    let answer = Folder::new()
        .with("g", "S -> 'S' $ '|' EOF")
        .ask(&["check", "g"]);
    assert_eq!(
        answer["productions"][0]["body"],
        json!(["'S'", "'$'", "|", "$"])
    );
}

#[test]
fn failures_are_json_too() {
    for args in [
        &["check", "absent.g"][..],
        &["parse", "expr"],
        &["sets", "--nonsense"],
    ] {
        let answer = ask(args);
        assert_eq!(
            (&answer["exit"], &answer["diagnostics"][0]["severity"]),
            (&json!(2), &json!("error"))
        );
    }
}

#[test]
fn every_shipped_file_is_built_in_and_does_what_its_name_says() {
    let examples = examples();
    for (folder, is_listed) in [
        (
            "grammars",
            (|pair, name| format!("{}.g", pair.0) == name) as fn(&(String, String), &str) -> bool,
        ),
        ("samples", |pair, name| pair.1 == name),
    ] {
        for file in std::fs::read_dir(project(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name())
        {
            assert!(
                examples
                    .iter()
                    .any(|pair| is_listed(pair, file.to_str().unwrap())),
                "{file:?} is not built in"
            );
        }
    }
    for (grammar, sample) in examples
        .iter()
        .filter(|(grammar, _)| run(&["check", grammar]).code == 0)
    {
        assert_eq!(
            run(&["parse", grammar, sample]).code,
            i32::from(sample.contains("mistakes")),
            "{sample}"
        );
    }
}

#[test]
fn a_pipe_gets_a_plain_report_and_may_close_early() {
    let report = run(&["expr", "expr.txt"]).out;
    assert!(
        ["FIRST", "synch", "accept"]
            .iter()
            .all(|word| report.contains(word))
            && !report.contains('\x1b')
    );
    let long = "a+".repeat(5000) + "a";
    let mut child = Command::new(PROGRAM)
        .args(["parse", "expr", "--trace", "-e", &long])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
