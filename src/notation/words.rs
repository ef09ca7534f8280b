//! The small things that every notation has: names, quotes, angle brackets and marks for empty.

use std::ops::RangeInclusive;

pub(crate) use super::draft::is_prime;
use super::draft::{Marking, Word};
use crate::source::{Diagnostic, Span};

/// Enough for the last code point, `\u{10ffff}`.
const MOST_HEX_DIGITS: usize = 6;

pub(crate) const ARROWS: [&str; 3] = ["->", "→", "::="];

/// Words for "empty" in several languages. Some grammars have one as a keyword.
pub(crate) const FOR_EMPTY: [&str; 18] = [
    "blank",
    "empty",
    "null",
    "nil",
    "none",
    "nothing",
    "vacio",
    "vacío",
    "vazio",
    "vazia",
    "vide",
    "rien",
    "nada",
    "vuoto",
    "pusty",
    "пусто",
    "空",
    "空串",
];

/// Whether `word`, in a remark, speaks of the empty string.
pub(crate) fn means_empty(word: &str) -> bool {
    let small = word.to_lowercase();
    is_empty_mark(word) || small == "lambda" || FOR_EMPTY.contains(&small.as_str())
}

/// `Epsylon` or `epsilno`. `upsilon` is a letter of its own.
pub(super) fn is_misspelt_epsilon(name: &str) -> bool {
    const LENGTHS: RangeInclusive<usize> = 6..=9;
    LENGTHS.contains(&name.len())
        && !name.starts_with(['u', 'U'])
        && name.chars().all(char::is_alphabetic)
        && strsim::osa_distance(&name.to_lowercase(), "epsilon") == 1
}

/// Such a word is meant as a terminal, even beside a rule for `Program` or `types`.
pub(super) fn is_usual_keyword(name: &str) -> bool {
    const KEYWORDS: [&str; 19] = [
        "true", "false", "program", "while", "case", "void", "return", "if", "then", "else", "for",
        "class", "print", "read", "write", "break", "const", "main", "begin",
    ];
    KEYWORDS
        .iter()
        .any(|keyword| name.eq_ignore_ascii_case(keyword))
}

/// Beside one of these, an `e` is a letter or a number, and not the empty string.
pub(crate) const BESIDE_E: [&str; 6] = ["d", "f", "o", "u", "E", "pi"];

/// Whether `word` is one of the marks that mean empty in any file.
pub(crate) fn is_empty_mark(word: &str) -> bool {
    matches!(
        word,
        "ε" | "ϵ"
            | "ɛ"
            | "Ɛ"
            | "ℇ"
            | "Îµ"
            | "𝜀"
            | "𝜖"
            | "𝛆"
            | "𝛜"
            | "𝜺"
            | "𝝐"
            | "𝜆"
            | "ԑ"
            | "\u{f065}"
            | "λ"
            | "Λ"
    ) || [
        "eps",
        "epsilon",
        "%empty",
        "\\epsilon",
        "\\varepsilon",
        "\\lambda",
        "$\\lambda$",
        "$\\epsilon$",
        "$\\varepsilon$",
    ]
    .iter()
    .any(|mark| word.eq_ignore_ascii_case(mark))
}

/// Whether a character can be part of a name, in any script. Combining marks can.
pub(crate) fn is_letter(character: char) -> bool {
    match character {
        _ if character.is_ascii() => character.is_ascii_alphanumeric() || character == '_',
        // This stroke is typed for a bar.
        '丨' => false,
        _ => character.is_alphanumeric() || regex_syntax::is_word_character(character),
    }
}

pub(super) fn is_ideograph(character: char) -> bool {
    character >= '\u{2e80}' && character.is_alphabetic()
}

/// Whether `name` has a range like `a-z` in it, and is no name like `data-zone`.
pub(super) fn has_range(name: &str) -> bool {
    ["a-z", "A-Z", "0-9", "1-9"]
        .iter()
        .any(|range| name.contains(range))
        && !name.contains(|letter: char| "bcdeghijklmnopqrstuvwxy".contains(letter))
}

fn closing_quote(opening: char) -> Option<char> {
    match opening {
        '\'' | '"' => Some(opening),
        '‘' | '’' => Some('’'),
        '“' | '”' => Some('”'),
        _ => None,
    }
}

pub(crate) fn is_quote(character: char) -> bool {
    closing_quote(character).is_some()
}

/// The text inside the quotes that `rest` opens with, and their length in bytes; `None` if the line ends first.
pub(crate) fn quoted(rest: &str) -> Option<(String, usize)> {
    let opening = rest.chars().next()?;
    let closing = closing_quote(opening)?;
    let inner = &rest[opening.len_utf8()..];
    // `'''` and `'\'` are how people write these two characters when they do not think of escapes.
    for only in [closing, '\\'] {
        let after = inner
            .strip_prefix(only)
            .and_then(|inner| inner.strip_prefix(closing));
        if let Some(after) = after.filter(|after| {
            after
                .chars()
                .next()
                .is_none_or(|next| next.is_whitespace() || "|,;)]}".contains(next))
        }) {
            return Some((only.to_string(), rest.len() - after.len()));
        }
    }
    let mut text = String::new();
    let mut characters = inner.chars();
    loop {
        match characters.next()? {
            '\n' => return None,
            '\\' => unescape(&mut characters, &mut text),
            character if character == closing => {
                return Some((text, rest.len() - characters.as_str().len()));
            }
            character => text.push(character),
        }
    }
}

/// Reads what follows a backslash. One that starts no known escape stands for itself.
pub(crate) fn unescape(characters: &mut std::str::Chars<'_>, text: &mut String) {
    let rest = characters.as_str();
    let code = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    let unicode = || match rest.strip_prefix("u{") {
        Some(digits) => {
            let close = digits
                .bytes()
                .take(MOST_HEX_DIGITS + 1)
                .position(|byte| byte == b'}')?;
            Some((code(&digits[..close])?, close + 3))
        }
        None => Some((code(rest.get(1..5)?)?, 5)),
    };
    let (character, length) = match rest.chars().next() {
        Some('n') => ('\n', 1),
        Some('r') => ('\r', 1),
        Some('t') => ('\t', 1),
        Some(itself @ ('\\' | '\'' | '"')) => (itself, 1),
        Some('u') => unicode().unwrap_or(('\\', 0)),
        _ => ('\\', 0),
    };
    text.push(character);
    *characters = rest[length..].chars();
}

pub(crate) fn unclosed_quote(span: Span) -> Diagnostic {
    Diagnostic::error("unclosed-quote", "this quote is never closed")
        .at(span)
        .help("close it on the same line; for the quote itself as a terminal, write \"'\" or '\"'")
}

pub(crate) const ANGLES: [char; 6] = ['<', '＜', '⟨', '〈', '\u{2329}', '‹'];
const CLOSING_ANGLES: [char; 6] = ['>', '＞', '⟩', '〉', '\u{232a}', '›'];

/// The longest name between angle brackets, in characters.
const LONGEST_ANGLED: usize = 200;

/// The text inside the angle brackets that `rest` opens with, and their length in bytes.
pub(crate) fn angled(rest: &str) -> Option<(&str, usize)> {
    let inner = rest.strip_prefix(ANGLES)?;
    let is_edge = |character| {
        ANGLES.contains(&character)
            || CLOSING_ANGLES.contains(&character)
            || "|\n".contains(character)
    };
    let (end, closing) = inner
        .char_indices()
        .take(LONGEST_ANGLED)
        .find(|&(_, character)| is_edge(character))?;
    // As in `a <= b` and `a < b -> c`.
    let are_operators = inner.starts_with(['=', '-']) || inner[..end].ends_with(['=', '-']);
    let is_name =
        CLOSING_ANGLES.contains(&closing) && inner[..end].contains(is_letter) && !are_operators;
    is_name.then(|| {
        (
            &inner[..end],
            rest.len() - inner.len() + end + closing.len_utf8(),
        )
    })
}

/// Splits `part` of `text` at white space, keeping quotes and `<angle names>` whole.
pub(crate) fn split(text: &str, part: &str) -> Result<Vec<Word>, Diagnostic> {
    let mut words = Vec::new();
    let mut rest = part.trim_start();
    while !rest.is_empty() {
        let span = |length| Span::of(&rest[..length], text);
        let stands_alone = |&(name, length): &(&str, usize)| {
            name.trim() == name
                && rest[length..]
                    .chars()
                    .next()
                    .is_none_or(char::is_whitespace)
        };
        let word = if rest.starts_with(is_quote) {
            let (inner, length) =
                quoted(rest).ok_or_else(|| unclosed_quote(span(rest.ceil_char_boundary(1))))?;
            Word::new(&inner, Marking::Quoted, span(length))
        } else if let Some((name, length)) = angled(rest).filter(stands_alone) {
            Word::new(name, Marking::Angled, span(length))
        } else {
            let length = rest.find(char::is_whitespace).unwrap_or(rest.len());
            Word::new(&rest[..length], Marking::Bare, span(length))
        };
        rest = rest[word.span.end - word.span.start..].trim_start();
        words.push(word);
    }
    Ok(words)
}
