//! `why`, `check --explain` and `fix`.

use insta::assert_snapshot;
use serde_json::json;

use crate::run::{Folder, ask, run};

#[test]
fn reasons() {
    let questions = [
        "follow F )",
        "follow E' $",
        "first E id",
        "first E' id",
        "follow E +",
        "nullable T'",
        "nullable T",
        "cell T' +",
        "cell F +",
        "cell E *",
    ];
    let answer = |question: &&str| {
        run(&[
            &["why", "expr"],
            &question.split(' ').collect::<Vec<_>>()[..],
        ]
        .concat())
        .all()
    };
    assert_snapshot!(
        "why",
        questions
            .iter()
            .map(answer)
            .collect::<Vec<_>>()
            .join("\n\n")
    );
    assert_eq!(
        ask(&["why", "expr", "follow", "F", ")"])["productions"],
        json!([4, 1, 7])
    );
}

#[test]
fn conflicts() {
    for name in ["dangling-else", "named-blocks", "expr-left-recursive"] {
        assert_snapshot!(
            format!("explain_{name}"),
            run(&["check", name, "--explain"]).all()
        );
    }
    let answer = ask(&["check", "zeros-ones", "--explain"]);
    assert_eq!(
        (
            &answer["k"],
            &answer["ambiguous"],
            &answer["conflicts"][0]["examples"][1]["sentence"]
        ),
        (&json!(2), &json!(null), &json!(["0", "1"]))
    );
}

#[test]
fn rewrites() {
    for name in ["dangling-else", "named-blocks", "expr-ambiguous"] {
        assert_snapshot!(format!("fix_{name}"), run(&["fix", name, "--steps"]).all());
    }
}

#[test]
fn fix_never_replaces_a_file_unasked() {
    let folder = Folder::new()
        .with("g", "S -> S a | b")
        .with("dead", "S -> S a");
    assert_eq!(folder.run(&["fix", "g", "-o", "g"]).code, 2);
    assert_eq!(folder.run(&["check", "g"]).code, 1);
    assert_eq!(folder.run(&["fix", "g", "-o", "g", "--force"]).code, 0);
    assert_eq!(folder.run(&["check", "g"]).code, 0);
    assert!(
        folder
            .run(&["fix", "dead"])
            .err
            .contains("derives no sentence")
    );
}

#[test]
fn fix_in_ascii_keeps_the_language() {
    let folder = Folder::new()
        .with("plain", "S -> a S | ε")
        .with("taken", "S -> eps a | 'x ε y' | ε\neps -> b");
    assert_eq!(
        folder.run(&["fix", "plain", "--ascii"]).out,
        "S -> a S | eps\n"
    );
    assert_eq!(
        folder.run(&["fix", "taken", "--ascii"]).out,
        "S   -> eps a | 'x ε y' | ''\neps -> b\n"
    );
}

#[test]
fn thousands_of_conflicts_get_a_summary() {
    let keywords: Vec<_> = (0..130).map(|n| format!("k{n}")).collect();
    let rules: String = (0..200)
        .map(|n| format!("start -> a{n} r{n}\nr{n} -> word x | word y\n"))
        .collect();
    let ran = Folder::new()
        .with("g", format!("{rules}word -> {}", keywords.join(" | ")))
        .run(&["check", "g"]);
    assert!(
        ran.out.contains("26,000 conflicting cells") && ran.out.lines().count() < 100,
        "{}",
        ran.out
    );
}
