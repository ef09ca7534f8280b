//! Files as people save them, mix them up, and make them too large.

use encoding_rs::{EUC_KR, GBK, SHIFT_JIS};
use serde_json::{Value, json};

use crate::run::{Folder, examples, project, run};

fn resaved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{text}");
    let mut all = vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    all.extend([GBK, SHIFT_JIS, EUC_KR].map(|encoding| encoding.encode(text).0.into_owned()));
    all.extend(
        [
            marked,
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.trim_end().to_owned(),
        ]
        .map(String::into_bytes),
    );
    all
}

#[test]
fn encodings_and_line_ends_change_no_result() {
    let result = |grammar: &[u8], input: &[u8]| {
        let mut answer = Folder::new()
            .with("g", grammar)
            .with("in", input)
            .ask(&["parse", "g", "in", "--trace"]);
        answer["diagnostics"].take();
        answer
    };
    for (name, sample) in examples() {
        let [grammar, input] = [format!("grammars/{name}.g"), format!("samples/{sample}")]
            .map(|path| std::fs::read_to_string(project(&path)).unwrap());
        let want = result(grammar.as_bytes(), input.as_bytes());
        for (index, (grammar, input)) in resaved(&grammar).iter().zip(resaved(&input)).enumerate() {
            assert_eq!(result(grammar, &input), want, "{name}, variant {index}");
        }
    }
}

#[test]
fn no_break_spaces_are_spaces() {
    let folder = Folder::new()
        .with("g", "%skip / /\nS\u{a0}->\u{a0}a\u{a0}b")
        .with("in", b"a\xA0b");
    assert_eq!(folder.ask(&["parse", "g", "in"])["accepted"], true);
}

fn refusal(folder: &Folder, args: &[&str]) -> Value {
    let answer = folder.ask(args);
    assert_eq!(answer["exit"], 2, "{args:?}");
    answer["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .find(|diagnostic| diagnostic["severity"] == "error")
        .unwrap()["code"]
        .clone()
}

#[test]
fn the_wrong_kind_of_file_is_named_as_such() {
    let folder = Folder::new()
        .with("g", "S -> id = num ;| ε")
        .with("sum", "a + b")
        .with("program", "x = 1;")
        .with("blob", b"\x7fELF\0\0\x01\xff")
        .with("damaged", b"S \xe2\x86\x92 a\nT \xe2\x86\x92 \xff");
    assert_eq!(refusal(&folder, &["parse", "sum", "g"]), "wrong-order");
    assert_eq!(refusal(&folder, &["program", "g"]), "wrong-order");
    assert_eq!(refusal(&folder, &["check", "."]), "unreadable");
    assert_eq!(refusal(&folder, &["check", "blob"]), "binary");
    assert_eq!(
        folder.ask(&["check", "damaged"])["diagnostics"][0]["line"],
        2
    );
}

#[test]
fn limits_end_in_a_refusal() {
    let rules = |count, rule: fn(usize) -> String| (0..count).map(rule).collect::<String>();
    let folder = Folder::new()
        .with(
            "nested",
            format!("%ebnf\nS -> {}a{}", "(".repeat(101), ")".repeat(101)),
        )
        .with("long", format!("S -> a{}", " | a".repeat(100_000)))
        .with("table", rules(7100, |n| format!("n{n} -> t{n}\n")))
        .with("pattern", "%token a /(\\w{200}){200}/\nS -> a")
        .with("large", " ".repeat((8 << 20) + 1));
    for file in ["nested", "long", "table", "pattern", "large"]
        .into_iter()
        .chain(cfg!(unix).then_some("/dev/zero"))
    {
        assert_eq!(refusal(&folder, &["check", file]), "limit");
    }
}

#[test]
fn deep_nesting_parses_and_its_tree_is_shown() {
    let folder = Folder::new().with("g", "S -> ( S ) | a").with(
        "in",
        format!("{}a{}", "(".repeat(500_000), ")".repeat(500_000)),
    );
    let answer = folder.run(&["parse", "g", "in", "--tree", "--format", "json"]);
    assert_eq!(
        (answer.code, answer.out.matches("\"parent\"").count()),
        (0, 1_500_002)
    );
}

#[test]
fn control_characters_are_shown_escaped() {
    let folder = Folder::new()
        .with("g", "%token s /<[^>]*>/\nS\x07 -> s 'a\x1b[2J'")
        .with("in", "<\x1b[31m\u{9b}> \x1b]0;");
    let shown = folder.run(&["g", "in"]).all() + &folder.run(&["parse", "g", "in", "--tree"]).all();
    assert!(
        shown.contains("\\u{1b}[31m")
            && !shown.contains(|character: char| character.is_control() && character != '\n'),
        "{shown}"
    );
}

#[test]
fn pruning_gives_the_sets_of_the_reduced_grammar() {
    let folder = Folder::new().with(
        "g",
        "S -> A x | Dead A y\nA -> a\nDead -> d Dead\nLost -> A z",
    );
    assert_eq!(
        folder.ask(&["sets", "g"])["follow"]["A"],
        json!(["x", "y", "z"])
    );
    assert_eq!(
        folder.ask(&["sets", "g", "--prune"])["follow"],
        json!({ "S": ["$"], "A": ["x"] })
    );
}

#[test]
fn the_shipped_grammars_read_with_no_remark() {
    for (name, _) in examples() {
        assert_eq!(run(&["sets", &name]).err, "", "{name}");
    }
}
