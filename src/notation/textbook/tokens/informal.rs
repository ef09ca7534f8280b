//! Rules for names, numbers and strings, where people who are exact elsewhere write `a | b | ...` or `U+0041`.

use crate::notation::draft::{Draft, Marking, Word};
use crate::notation::textbook::layout::raw::RawRule;
use crate::notation::textbook::pieces::scanned::Heads;
use crate::notation::textbook::pieces::{atoms, ranges};
use crate::notation::textbook::prose::names;
use crate::notation::words;

/// How the names of classes of characters and of tokens begin, in several languages.
const CLASSES: [&str; 33] = [
    "ident",
    "str",
    "text",
    "cade",
    "char",
    "carac",
    "carác",
    "symbol",
    "simbol",
    "símbol",
    "comment",
    "coment",
    "integer",
    "inteiro",
    "entero",
    "float",
    "flot",
    "real",
    "num",
    "núm",
    "digit",
    "dígit",
    "chiffre",
    "lett",
    "letr",
    "alpha",
    "white",
    "escape",
    "hex",
    "标识符",
    "字",
    "数字",
    "整数",
];
const SHORT_CLASSES: [&str; 4] = ["id", "int", "name", "word"];
/// Words that open a description, such as `any digit`.
const IN_PROSE: [&str; 3] = ["any", "de", "literal"];
/// With one of these, a name is a phrase's and no token's.
const PHRASES: [&str; 9] = [
    "struct", "list", "expr", "stmt", "stat", "decl", "type", "arg", "param",
];

/// The words that `name` is made of, in small letters: `string` and `literal` for `StringLiteral`.
fn name_parts(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for next in name.chars() {
        if previous.is_lowercase() && next.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(next.to_lowercase());
        previous = next;
    }
    let parts = spaced.split(|next: char| !next.is_alphabetic());
    parts
        .filter(|part| !part.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Whether `head` is called like a class of tokens, as `string_literal` and `UpperLetter` are.
pub(super) fn names_a_class(head: &str) -> bool {
    let parts = name_parts(head);
    let has_any = |stems: &[&str]| {
        parts
            .iter()
            .any(|part| stems.iter().any(|stem| part.starts_with(stem)))
    };
    let has_short = parts
        .iter()
        .any(|part| SHORT_CLASSES.contains(&part.as_str()));
    (has_short || has_any(&CLASSES)) && !has_any(&PHRASES)
}

fn is_number(word: &Word) -> bool {
    word.is_name() && word.text.parse::<u32>().is_ok()
}

/// `"{<char>}"` or `'[a-z]*'`.
fn quotes_notation(word: &Word, heads: &Heads<'_>) -> bool {
    let text = &word.text;
    let repeats_head =
        text.starts_with('{') && text.ends_with('}') && names(text).any(|name| heads.has(name));
    word.marking == Marking::Quoted
        && (repeats_head || text.starts_with('[') && words::has_range(text))
}

/// Whether `words` list letters or digits with a `...` that no range could be made of.
fn trail_off(words: &[Word]) -> bool {
    let has_dots = words.iter().any(|word| word.is("…"))
        || words
            .windows(3)
            .any(|three| three.iter().all(|dot| dot.is(".")));
    has_dots
        && words.iter().all(|word| word.text.chars().count() == 1)
        && words
            .iter()
            .any(|word| word.text.starts_with(char::is_alphanumeric))
}

/// Whether `words` open with something that no reader of grammars could follow.
fn opens_informally(words: &[Word], heads: &Heads<'_>) -> bool {
    match words {
        [word, ..] if quotes_notation(word, heads) => true,
        // A range that is still a name has not been understood.
        [word, ..] if word.is_name() && words::has_range(&word.text) && !heads.is_head(word) => {
            true
        }
        [small, word, ..] if word.is_name() && IN_PROSE.iter().any(|text| small.is(text)) => {
            !heads.is_head(word) && !heads.is_head(small)
        }
        [unicode, plus, code, ..] if unicode.is("U") && plus.is("+") => plus.touches(code),
        [least, star, most, ..] if is_number(least) && star.is("*") => {
            is_number(most) && least.touches(star) && star.touches(most)
        }
        [before, open, count, ..] if open.is("{") && is_number(count) => {
            before.touches(open) && !is_number(before)
        }
        [before, minus, excepted @ ..]
            if minus.is("-") && !before.is_bar() && !before.is_one_of("([{") =>
        {
            let first = excepted.iter().find(|word| !word.is("("));
            first.is_some_and(|word| {
                word.marking == Marking::Quoted
                    || word.text.contains("reserved")
                    || word.text.contains("keyword")
            })
        }
        [minus, optional, digits, ..] if minus.is("-") && optional.is("?") => {
            minus.touches(optional)
                && (optional.touches(digits) || digits.marking == Marking::Regex)
        }
        _ => false,
    }
}

/// Whether `rule` is for a class of tokens, and says what they look like in some notation of its own.
pub(super) fn is_informal(text: &str, rule: &RawRule, heads: &Heads<'_>) -> bool {
    if !names_a_class(&rule.head.text) {
        return false;
    }
    // What this trial guesses and reports is thrown away.
    let mut trial = Draft::default();
    let mut scanned = atoms::scan(text, std::slice::from_ref(rule), heads, &mut trial);
    ranges::gather(text, &mut scanned, heads, &mut trial.guesses);
    let words = &scanned[0].words;
    trail_off(words) || (0..words.len()).any(|at| opens_informally(&words[at..], heads))
}
