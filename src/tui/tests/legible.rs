//! What a screen must show, whatever the size of the grammar.

use super::driver::Driver;

/// A ladder of operators with names of up to `length` characters. Each ends in `_z`.
fn long_names(length: usize) -> String {
    let name = |kind: &str, level: usize| {
        let padding = "x".repeat(length * (level % 4 + 1) / 4 - "head_00_z".len().min(length / 4));
        format!("{kind}_{level:02}{padding}_z")
    };
    let mut rules = String::new();
    for level in 0..30 {
        let head = name("head", level);
        let tail = name("tail", level);
        let next = name("head", level + 1);
        rules += &format!("{head} -> {next} {tail}\n{tail} -> op{level} {next} {tail} | ε\n");
    }
    rules
        + &format!(
            "{} -> id | ( {} ) | id !",
            name("head", 30),
            name("head", 0)
        )
}

#[test]
fn no_name_is_cut_in_the_middle() {
    let moments = [
        "", ":70\n", "n", ":70\nt", ":70\nttt", "m:70\n", "mm:70\n", "1 ", "2  ", "3 ..", "4   ",
        "4G", "4n", "4n\n", "c", "c\n", "f", "d", "D", "T", "x",
    ];
    let rules = long_names(32);
    for (width, height) in [(80, 24), (120, 40), (200, 60)] {
        for keys in moments {
            let screen = Driver::new(&rules, Some("id op3 ( id op7 op7 id )"))
                .sized(width, height)
                .press(keys);
            let words =
                screen.split(|character: char| !character.is_alphanumeric() && character != '_');
            for word in words.filter(|word| {
                word.contains("xx") || word.contains("head_") || word.contains("tail_")
            }) {
                let is_whole = word.ends_with("_z")
                    && (word.starts_with("head_") || word.starts_with("tail_"));
                assert!(is_whole, "{word} after {keys:?} in:\n{screen}");
            }
        }
    }
}

#[test]
fn a_name_wider_than_its_pane_is_wrapped() {
    let name = format!("start_{}_end", "x".repeat(60));
    let rules = format!("S -> {name} b\n{name} -> a");
    for keys in [" ", " t"] {
        let screen = Driver::new(&rules, Some("a b")).press(keys);
        assert!(!screen.contains("x…"), "{screen}");
    }
}

#[test]
fn a_textbook_grammar_shows_whole_on_a_small_screen() {
    let mut driver = Driver::new("expr", Some("expr.txt"));
    for part in [
        "8 | id",
        "F ( id + * ) $",
        "+ * ( ) id $",
        "F synch synch ( E ) synch id synch",
    ] {
        driver.shows("", part);
    }
}

#[test]
fn screens_of_a_larger_grammar() {
    let pl0 = || Driver::new("pl0", Some("pl0-mistakes.txt"));
    insta::assert_snapshot!("growth", pl0().press("2  "));
    insta::assert_snapshot!("numbers", pl0().sized(120, 40).press("4G"));
    insta::assert_snapshot!(
        "long_names",
        Driver::new(&long_names(32), Some("id op3 op3")).press("nn")
    );
    insta::assert_snapshot!("overview", Driver::new(&long_names(32), None).press("4n"));
}
