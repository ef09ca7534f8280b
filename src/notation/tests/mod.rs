mod styles;

use proptest::prelude::*;

use super::*;
use crate::source::{Hint, Severity, decode};
use crate::testing::{any_rules, grammar, seeded};

fn try_read(text: &str, options: &ReadOptions) -> Result<Reading, Vec<Diagnostic>> {
    read(&Source::new("test.g", text), options)
}

fn rules(grammar: &Grammar) -> String {
    let rule = |head| {
        let bodies: Vec<_> = grammar[head as crate::grammar::Nonterminal]
            .productions
            .iter()
            .map(|&id| grammar.show(&grammar[id].body))
            .collect();
        format!("{} → {}", grammar.label(head), bodies.join(" ¦ "))
    };
    grammar
        .nonterminals()
        .map(rule)
        .collect::<Vec<_>>()
        .join("; ")
}

/// The rules that `text` means, then the code and line of each warning or error.
fn meaning(text: &str, options: &ReadOptions) -> String {
    let (rules, diagnostics) = match try_read(text, options) {
        Ok(reading) => (rules(&reading.grammar), reading.diagnostics),
        Err(diagnostics) => ("refused".to_owned(), diagnostics),
    };
    let serious = diagnostics
        .iter()
        // Many cases are too small to have a sentence, which says nothing about how they are read.
        .filter(|diagnostic| {
            diagnostic.severity > Severity::Note && diagnostic.code != "empty-language"
        });
    serious.fold(rules, |all, diagnostic| {
        format!(
            "{all} [{} {}]",
            diagnostic.code,
            diagnostic.position().unwrap().line
        )
    })
}

/// Each case in the file is `=== name`, the text, and `--- ` with its [`meaning`].
#[test]
fn files_mean_what_they_say() {
    let mut wrong = Vec::new();
    for case in include_str!("../../../tests/readings.txt")
        .split("\n=== ")
        .skip(1)
    {
        let (name, rest) = case.split_once('\n').unwrap();
        let (text, want) = rest.rsplit_once("\n--- ").unwrap();
        let got = meaning(text, &ReadOptions::default());
        wrong.extend((got != want.trim()).then(|| format!("{name}\n  got  {got}\n  want {want}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn flags_override_guesses() {
    let notation = |notation| ReadOptions {
        notation: Some(notation),
        ..ReadOptions::default()
    };
    let epsilon = |mark: &str| ReadOptions {
        epsilon: Some(mark.into()),
        ..ReadOptions::default()
    };
    assert_eq!(
        meaning("S -> aS | b ;", &notation(Notation::Native)),
        "S → aS ¦ b ;"
    );
    assert_eq!(
        meaning("S -> aS | b", &notation(Notation::Bnf)),
        "S → aS ¦ b"
    );
    assert_eq!(
        meaning("S -> ab | c", &notation(Notation::Compact)),
        "S → a b ¦ c"
    );
    assert_eq!(
        meaning("S -> a [ b ]", &notation(Notation::Ebnf)),
        "S → a S_opt; S_opt → b ¦ ε"
    );
    assert_eq!(meaning("S -> a S | #", &epsilon("ε")), "S → a S ¦ #");
    assert_eq!(meaning("S -> a | b | z", &epsilon("z")), "S → a ¦ b ¦ ε");
}

/// The rules of `text`, with each of its guesses answered the other way in turn.
fn flipped(text: &str) -> Vec<(String, Result<Reading, Vec<Diagnostic>>)> {
    let guesses = try_read(text, &ReadOptions::default())
        .map(|reading| reading.guesses)
        .unwrap_or_default();
    let others = guesses.into_iter().flat_map(|guess| guess.others);
    others
        .map(|other| {
            let reading = try_read(
                text,
                &ReadOptions {
                    answers: vec![other.directive.clone()],
                    ..ReadOptions::default()
                },
            );
            (other.directive, reading)
        })
        .collect()
}

fn cases() -> impl Iterator<Item = &'static str> {
    include_str!("../../../tests/readings.txt")
        .split("\n=== ")
        .filter_map(|case| Some(case.split_once('\n')?.1.rsplit_once("\n--- ")?.0))
}

#[test]
fn a_guess_written_down_reads_the_same_and_is_no_longer_reported() {
    for text in cases() {
        let Ok(reading) = try_read(text, &ReadOptions::default()) else {
            continue;
        };
        for guess in &reading.guesses {
            let stated = format!("{}\n{text}", guess.choice.directive);
            let again = try_read(&stated, &ReadOptions::default())
                .unwrap_or_else(|faults| panic!("{stated}\n{faults:?}"));
            assert_eq!(rules(&again.grammar), rules(&reading.grammar), "{stated}");
            assert!(
                again
                    .guesses
                    .iter()
                    .all(|other| other.question != guess.question || other.reason.is_none()),
                "{stated}"
            );
        }
    }
}

#[test]
fn a_flipped_guess_can_be_flipped_back() {
    let mut changed = 0;
    for text in cases() {
        for (directive, outcome) in flipped(text) {
            let Ok(reading) = outcome else {
                continue;
            };
            assert!(
                reading
                    .guesses
                    .iter()
                    .any(|guess| guess.choice.directive == directive),
                "{directive}\n{text}"
            );
            changed += usize::from(
                !meaning(text, &ReadOptions::default()).starts_with(&rules(&reading.grammar)),
            );
        }
    }
    assert!(changed > 30, "only {changed} flips changed any rule");
}

#[test]
fn the_manual_lists_every_question() {
    let manual = include_str!("../../../docs/questions.md");
    for entry in questions::all() {
        let words: Vec<_> = entry.words.iter().map(|word| format!("`{word}`")).collect();
        let row = format!("| `{}` | {} |", entry.name, words.join(" "));
        assert!(manual.contains(&row), "{row}");
    }
}

/// However a file was read, these rules are doubted.
#[test]
fn the_audit_needs_only_the_grammar() {
    let doubted = |rules: &str| {
        let text = format!("%notation native\n{rules}");
        audit::doubts(
            &grammar(&text),
            &Default::default(),
            &text,
            Default::default(),
        )
        .into_iter()
        .map(|doubt| doubt.message)
        .collect::<Vec<_>>()
        .join("\n")
    };
    for (rules, said) in [
        (
            "A -> B x ;\nB -> C x ;\nC -> x ;",
            "`;` is read as a terminal, but it ends most rules",
        ),
        (
            "A -> x A | ^",
            "`^` is read as a terminal, but it only ever stands alone",
        ),
        ("A -> x A | <>", "`<>` is read"),
        (
            "A -> '(' A ')' [ x ] | '+' '-'",
            "`[` is read as a terminal, but this file quotes",
        ),
        (
            "A -> f ( x );",
            "`);` is read as a terminal, but it looks like several marks",
        ),
        (
            "A -> x | any character except quotes",
            "`any` is read as a terminal, but it looks like the start of a remark",
        ),
        ("A -> x B -> y\nB -> z", "`->` is read"),
        ("A -> digit*", "it has notation in its name"),
        ("A -> x A", "the start symbol `A` derives no sentence"),
    ] {
        assert!(doubted(rules).contains(said), "{rules}: {}", doubted(rules));
    }
    assert_eq!(doubted("A -> x A | '^' | ');'"), "");
    for example in crate::files::examples::ALL {
        assert_eq!(doubted(example.text), "", "{}", example.name);
    }
}

#[test]
fn utf32_is_known_by_its_mark() {
    for unit in [u32::to_le_bytes, u32::to_be_bytes] {
        let bytes = "\u{feff}S → ε\r\n"
            .chars()
            .flat_map(|character| unit(character.into()))
            .collect();
        assert_eq!(
            decode(
                "test.g",
                bytes,
                Hint::None,
                crate::source::LineEnds::LineFeeds
            )
            .unwrap()
            .source
            .text,
            "S → ε\n"
        );
    }
}

#[test]
fn too_many_symbols_are_refused() {
    let text = format!("S -> {}", "aS".repeat(crate::source::limits::SYMBOLS / 2));
    assert_eq!(meaning(&text, &ReadOptions::default()), "refused [limit 1]");
}

#[test]
fn operators_do_not_read_back_as_angle_names() {
    survives_writing(&grammar("%notation native\nS -> '<%' x '%>' | x <= y => x")).unwrap();
}

#[test]
fn antlr_lexer_rules_become_patterns() {
    let text = r"grammar G; s : ID N ; ID : L (L | '0'..'9')* ; fragment L : [a-z_\-] ; N : ~[\]a] ; C : '/*' .*? '*/' -> skip ;";
    let grammar = grammar(text);
    let regexes: Vec<_> = grammar
        .declarations
        .token_rules
        .into_iter()
        .map(|rule| rule.matcher)
        .collect();
    assert_eq!(
        regexes,
        [
            r"([a-z_\-])(([a-z_\-])|[0-9])*",
            r"[^\]a]",
            r"/\*((?s:.))*?\*/"
        ]
        .map(crate::grammar::Matcher::pattern)
    );
}

/// Everything that a grammar means, in terms that survive renumbering.
fn essence(grammar: &Grammar) -> impl PartialEq + std::fmt::Debug + use<> {
    let name = |symbol: &crate::grammar::Symbol| {
        (
            symbol.terminal().is_some(),
            grammar.name(*symbol).to_owned(),
        )
    };
    let production = |id: crate::grammar::ProductionId| {
        (
            name(&grammar[id].head.into()),
            grammar[id].body.iter().map(name).collect::<Vec<_>>(),
            grammar[id].preferred,
        )
    };
    let pattern = |rule: &crate::grammar::TokenRule| {
        let matcher = match &rule.matcher {
            crate::grammar::Matcher::Pattern { regex, ignore_case } => {
                Ok((regex_syntax::parse(regex).ok(), *ignore_case))
            }
            other => Err(other.clone()),
        };
        (
            rule.terminal.map(|terminal| name(&terminal.into())),
            matcher,
        )
    };
    // A keyword with a conventional name may be written out with its own name as its spelling.
    let says_something = |rule: &&crate::grammar::TokenRule| {
        rule.terminal
            .is_none_or(|terminal| grammar[terminal].spelling() != Some(&grammar[terminal].text))
    };
    (
        name(&grammar.start.into()),
        grammar.productions().map(production).collect::<Vec<_>>(),
        grammar
            .declarations
            .token_rules
            .iter()
            .filter(says_something)
            .map(pattern)
            .collect::<Vec<_>>(),
        grammar
            .terminals()
            .map(|terminal| grammar[terminal].class)
            .filter(Option::is_some)
            .count(),
    )
}

fn survives_writing(grammar: &Grammar) -> Result<(), TestCaseError> {
    // Such a name needs angle brackets, and cannot stand in them.
    let is_unwritable = |name: &str| name.starts_with(['\'', '"', '#', '%']) && name.contains('>');
    if write(grammar).is_err()
        && grammar
            .nonterminals()
            .any(|head| is_unwritable(grammar.name(head)))
    {
        return Ok(());
    }
    let text = write(grammar).map_err(|fault| TestCaseError::fail(fault.message))?;
    let again = try_read(&text, &ReadOptions::default())
        .map_err(|faults| TestCaseError::fail(format!("{text}{faults:?}")))?;
    prop_assert_eq!(essence(&again.grammar), essence(grammar), "{}", text);
    prop_assert!(
        again
            .diagnostics
            .iter()
            .all(|diagnostic| !diagnostic.code.starts_with("guess")),
        "{}",
        text
    );
    Ok(())
}

/// A case of the file above with a few pieces cut out, doubled or replaced.
fn mangled() -> impl Strategy<Value = String> {
    let cases: Vec<_> = cases().collect();
    let edit = (
        any::<prop::sample::Index>(),
        0..4_usize,
        "[ -~\n\t→ε′＜é]{0,2}|->|%%|/\\*|\\(\\*|\\\\to",
    );
    (
        prop::sample::select(cases),
        prop::collection::vec(edit, 1..4),
    )
        .prop_map(|(case, edits)| {
            let mut characters: Vec<char> = case.chars().collect();
            for (at, cut, new) in edits {
                let at = at.index(characters.len() + 1);
                characters.splice(at..(at + cut).min(characters.len()), new.chars());
            }
            characters.into_iter().collect()
        })
}

fn every_notation() -> impl Strategy<Value = ReadOptions> {
    let notation = prop::option::weighted(
        0.3,
        prop::sample::select(<Notation as clap::ValueEnum>::value_variants()),
    );
    notation.prop_map(|notation| ReadOptions {
        notation,
        ..ReadOptions::default()
    })
}

fn reads_or_says_why(source: &Arc<Source>, options: &ReadOptions) -> Result<(), TestCaseError> {
    let diagnostics = match read(source, options) {
        Ok(reading) => survives_writing(&reading.grammar).map(|()| reading.diagnostics)?,
        Err(diagnostics) => Some(diagnostics)
            .filter(|all| all.iter().any(Diagnostic::is_error))
            .ok_or(TestCaseError::fail("refused without an error"))?,
    };
    for diagnostic in diagnostics {
        prop_assert!(
            crate::wording::diagnostics::render(
                &diagnostic,
                Default::default(),
                crate::source::text::Colour::Plain
            )
            .contains("test.g:")
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn mangled_grammars_are_read_or_refused(text in mangled(), options in every_notation()) {
        reads_or_says_why(&Source::new("test.g", text), &options)?;
    }

    #[test]
    fn arbitrary_bytes_are_read_or_refused(start in "(S -> |)", bytes in prop::collection::vec(any::<u8>(), 0..40), options in every_notation()) {
        if let Ok(decoded) = decode("test.g", [start.as_bytes(), &bytes].concat(), Hint::None, crate::source::LineEnds::LineFeeds) {
            reads_or_says_why(&decoded.source, &options)?;
        }
    }

    #[test]
    fn any_terminal_reads_back(rules in any_rules(), names in prop::array::uniform3("[ -~\t\nεé′]{1,3}|eps|EOF|S|aS|null|<a>")) {
        let quote = |name: &str| name.chars().map(|character| format!("\\u{{{:x}}}", character as u32)).collect::<String>();
        let spell = |word: &str| ["a", "b", "c"].iter().position(|&letter| letter == word).map_or(word.to_owned(), |at| format!("'{}'", quote(&names[at])));
        let text: Vec<_> = rules.lines().map(|line| line.split(' ').map(spell).collect::<Vec<_>>().join(" ")).collect();
        survives_writing(&grammar(&format!("%notation native\n{}", text.join("\n"))))?;
    }
}
