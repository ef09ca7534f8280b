//! The generated parsers are compiled and run, and must agree with the table parser.

use std::path::Path;
use std::process::{Command, Output};

use super::*;
use crate::files::examples;
use crate::parser::{Action, Settings, Tree};
use crate::testing::{Dice, analysis, spell};

const AWKWARD: &str = r#"%notation native
%token t /x+\b/i
self -> 'Self' E' | '*/' '??/' '\\' e_prime | '"' '@@start@@' 終 | 'a\tb' 9 '$' | t 'end' | dead | never
E' -> é E' | '/*' | ε
e_prime -> '\u{202e}' | '%s' '{}' 'self'
終 -> '+' | '++' | plus
dead -> d dead
never -> n never n
lost -> l
"#;

const SPELLED: &str =
    "%ignorecase\n%comment (* *)\n%token P \"+\"\n%token NL \"\\r\\n\"\nS -> go S | P S | NL\n";

fn succeed(command: &mut Command) {
    let output = command.output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

/// Builds the parser in `folder`, and gives a way to run it on a text.
fn build(
    analysis: &Analysis,
    language: Language,
    folder: &Path,
) -> impl Fn(&str) -> Output + use<> {
    let program = folder.join("parser");
    let input = folder.join("in");
    let source = program.with_extension(["rs", "c", "py"][language as usize]);
    std::fs::write(&source, parser(analysis, language).unwrap()).unwrap();
    match language {
        Language::Rust => succeed(
            Command::new("rustc")
                .args(["--edition=2021", "-Dwarnings", "-o"])
                .args([&program, &source]),
        ),
        Language::C => succeed(
            Command::new("cc")
                .args([
                    "-std=c99",
                    "-Wall",
                    "-Wextra",
                    "-pedantic",
                    "-Werror",
                    "-O1",
                    "-o",
                ])
                .args([&program, &source]),
        ),
        Language::Python => {}
    }
    move |text| {
        std::fs::write(&input, text).unwrap();
        match language {
            Language::Python => Command::new("python3")
                .arg("-Werror")
                .args([&source, &input])
                .output()
                .unwrap(),
            _ => Command::new(&program).arg(&input).output().unwrap(),
        }
    }
}

fn agrees(language: Language) {
    let built_in = ["expr", "json", "pl0", "parens", "dangling-else"]
        .map(|name| examples::find(name).unwrap());
    let cases = built_in
        .iter()
        .map(|example| (example.text, example.samples))
        .chain([
            (
                AWKWARD,
                &[("", "Self é é /*"), ("", "XX end"), ("", "a\tb 9 $")][..],
            ),
            ("S -> ε", &[]),
            (SPELLED, &[("", "GO + (* x *) go\r\n"), ("", "go +\r")]),
        ]);
    for (rules, samples) in cases {
        let analysis = analysis(rules);
        let folder = tempfile::tempdir().unwrap();
        let mut dice = Dice::new(1);
        let grammar = &analysis.grammar;
        let run = build(&analysis, language, folder.path());
        let random: Vec<_> = (0..24)
            .map(|index| spell(grammar, &dice.near_sentence(grammar, 15, index % 2)))
            .collect();
        for text in samples
            .iter()
            .map(|&(_, text)| text)
            .chain(random.iter().map(String::as_str))
        {
            let mut table = crate::testing::parser(&analysis, text, &Settings::default());
            let mut tree = Tree::new(grammar.start.into());
            let output = run(text);
            let last = table
                .by_ref()
                .inspect(|&step| tree.grow(grammar, step))
                .find(|step| step.error || step.action == Action::Accept)
                .unwrap();
            assert_eq!(
                output.status.code(),
                Some(i32::from(last.error)),
                "{rules}\non {text}"
            );
            if last.error {
                let source = &table.input().source;
                let said = String::from_utf8(output.stderr).unwrap();
                let place = source.position(errors::place(source, last.token).start);
                assert!(
                    rules == AWKWARD
                        || said.contains(&format!("in:{}:{}: expected", place.line, place.column)),
                    "{said} on {text}"
                );
                assert!(
                    !analysis.is_ll1()
                        || rules == AWKWARD
                        || said.matches(" or ").count() + 1 == table.expectation().terminals.len(),
                    "{said} on {text}"
                );
            } else {
                let depths: Vec<_> = String::from_utf8(output.stdout)
                    .unwrap()
                    .lines()
                    .map(|line| (line.len() - line.trim_start().len()) as u32 / 2)
                    .collect();
                assert_eq!(
                    depths,
                    tree.outline(grammar)
                        .rows
                        .iter()
                        .map(|row| row.depth)
                        .collect::<Vec<_>>(),
                    "on {text}"
                );
            }
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let run = build(&analysis("L -> x L | ( L ) L | ε"), language, folder.path());
    assert!(
        run(&"x".repeat(30_000)).status.success(),
        "a long list is a loop"
    );
    assert!(
        String::from_utf8(run(&"(".repeat(100_000)).stderr)
            .unwrap()
            .contains("nested more than")
    );
}

#[test]
fn rust_agrees() {
    agrees(Language::Rust);
}

#[test]
#[ignore = "needs a C compiler"]
fn c_agrees() {
    agrees(Language::C);
}

#[test]
#[ignore = "needs Python"]
fn python_agrees() {
    agrees(Language::Python);
}

#[test]
fn left_recursion_is_refused_with_a_pointer_to_fix() {
    assert!(
        parser(&analysis("E -> E x | x"), Language::C)
            .unwrap_err()
            .help
            .unwrap()
            .contains("fix")
    );
}
