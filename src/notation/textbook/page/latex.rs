//! LaTeX to plain text of the same length, so that every place in it is a place in the user's file.

use crate::source::Span;

const ARROWS: [&str; 7] = [
    "rightarrow",
    "to",
    "longrightarrow",
    "Rightarrow",
    "Longrightarrow",
    "mapsto",
    "Coloneqq",
];
/// Commands that only say how their argument looks.
const FONTS: [&str; 16] = [
    "underline",
    "textsc",
    "boldsymbol",
    "operatorname",
    "text",
    "textbf",
    "textit",
    "texttt",
    "textsf",
    "textrm",
    "emph",
    "mathbf",
    "mathit",
    "mathtt",
    "mathsf",
    "mathrm",
];

/// The letters at the start of `rest`.
fn command(rest: &str) -> &str {
    &rest[..rest
        .find(|character: char| !character.is_ascii_alphabetic())
        .unwrap_or(rest.len())]
}

fn plain(name: &str) -> Option<&'static str> {
    Some(match name {
        _ if ARROWS.contains(&name) => "->",
        "mid" | "vert" | "alt" => "|",
        "varepsilon" | "epsilon" => "ε",
        "lambda" => "λ",
        "times" => "×",
        "cdot" => "·",
        "ast" => "*",
        "wedge" | "land" => "∧",
        "vee" | "lor" => "∨",
        "neg" | "lnot" => "¬",
        "leq" | "le" => "≤",
        "geq" | "ge" => "≥",
        "neq" | "ne" => "≠",
        "lt" => "<",
        "gt" => ">",
        "ldots" | "dots" | "cdots" => "…",
        "lbrace" => "{",
        "rbrace" => "}",
        "quad" | "qquad" | "item" | "newline" | "big" | "left" | "right" => "",
        _ => return None,
    })
}

/// What the text at the start of `rest` becomes, and how many bytes that replaces.
fn replacement(
    rest: &str,
    fonts_open: &mut usize,
    math_is_dollars: bool,
) -> Option<(&'static str, usize)> {
    if let Some(prime) = ["^{\\prime}", "^\\prime"]
        .iter()
        .find(|prime| rest.starts_with(**prime))
    {
        return Some(("'", prime.len()));
    }
    let Some(after) = rest.strip_prefix('\\') else {
        return match rest.as_bytes()[0] {
            b'}' if *fonts_open > 0 => {
                *fonts_open -= 1;
                Some(("", 1))
            }
            b'$' if math_is_dollars => Some(("", 1)),
            b'&' | b'~' => Some(("", 1)),
            _ => None,
        };
    };
    let (name, argument) = after.split_at(command(after).len());
    match name {
        "" => match *after.as_bytes().first()? {
            b'\\' | b';' | b',' | b':' | b'!' | b' ' | b'[' | b']' | b'(' | b')' => Some(("", 2)),
            escaped => [" {", " }", " $", " #", " %", " &", " |", "__"]
                .into_iter()
                .find(|text| text.as_bytes()[1] == escaped)
                .map(|text| (text, 2)),
        },
        "begin" | "end" => Some((
            "",
            rest.find('\n')
                .unwrap_or(rest.len())
                .min(rest.find('}')? + 1),
        )),
        _ if FONTS.contains(&name) && argument.starts_with('{') => {
            *fonts_open += 1;
            Some(("", name.len() + 2))
        }
        "langle" => Some(("<", name.len() + 1)),
        "rangle" => Some((">", name.len() + 1)),
        _ => plain(name).map(|text| (text, name.len() + 1)),
    }
}

/// The first backslash command that is an arrow or a bar, which shows a file to be LaTeX.
pub(super) fn first_arrow(text: &str) -> Option<Span> {
    let lines = text
        .contains('\\')
        .then(|| text.lines())
        .into_iter()
        .flatten();
    let mut commands = lines
        .filter(|line| !line.trim_start().starts_with(['#', '%']))
        .flat_map(|line| line.split('\\').skip(1))
        .map(command);
    commands
        .find(|name| ARROWS.contains(name) || *name == "alt")
        .map(|name| Span::of(name, text))
}

pub(super) fn translate(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let math_is_dollars =
            (line.matches('$').count() - line.matches("\\$").count()).is_multiple_of(2);
        let mut rest = line;
        let mut fonts_open = 0;
        while let Some(character) = rest.chars().next() {
            let Some((new, length)) = replacement(rest, &mut fonts_open, math_is_dollars) else {
                plain.push(character);
                rest = &rest[character.len_utf8()..];
                continue;
            };
            plain.push_str(new);
            plain.extend(std::iter::repeat_n(' ', length - new.len()));
            rest = &rest[length..];
        }
    }
    plain
}
