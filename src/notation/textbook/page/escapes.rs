//! What Markdown needs in place of a character, as `&rarr;` and `\_`. The text keeps its length.

use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{ESCAPES, Seen};
use crate::source::{Doubt, Span};

struct Entity {
    name: &'static str,
    plain: &'static str,
}

const fn entity(name: &'static str, plain: &'static str) -> Entity {
    Entity { name, plain }
}

const ENTITIES: [Entity; 11] = [
    entity("&nbsp;", " "),
    entity("&ensp;", " "),
    entity("&emsp;", " "),
    entity("&rarr;", "->"),
    entity("&#8594;", "->"),
    entity("&rightarrow;", "->"),
    entity("&epsilon;", "ε"),
    entity("&#949;", "ε"),
    entity("&lambda;", "λ"),
    entity("&vert;", "|"),
    entity("&#124;", "|"),
];
const ESCAPED: [&str; 4] = ["\\_", "\\*", "\\[", "\\]"];
/// In bytes.
const LONGEST_HEAD: usize = 200;
/// So many names like `a\_b` show a habit.
const HABIT: usize = 3;

/// An entity that indents a line or is an arrow, or an escape that Markdown would need.
fn first_sign(text: &str, file_name: &str) -> Option<Span> {
    let is_layout = |entity: &Entity, at: usize| {
        let near = &text[text.floor_char_boundary(at.saturating_sub(LONGEST_HEAD))..at];
        let before = near.rsplit('\n').next().unwrap_or_default();
        match entity.plain {
            " " => before.is_empty(),
            "->" => before.split_whitespace().count() == 1,
            _ => false,
        }
    };
    let entity = ENTITIES.iter().find_map(|entity| {
        text.match_indices(entity.name)
            .find(|&(at, _)| is_layout(entity, at))
    });
    let is_unfenced = file_name.ends_with(".md") && !text.contains("```");
    let escape = || match is_unfenced {
        true => ["\\_", "\\*"]
            .iter()
            .find_map(|escape| text.match_indices(escape).next()),
        false => text
            .match_indices("\\_")
            .filter(|&(at, _)| text[..at].ends_with(char::is_alphabetic))
            .nth(HABIT - 1),
    };
    entity.or_else(escape).map(|(_, sign)| Span::of(sign, text))
}

/// Spaces after `word` make up for its backslashes. Beyond ASCII that would move the edges of characters.
fn unescaped(word: &str) -> String {
    let is_command = word
        .strip_prefix('\\')
        .is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    if is_command || !word.is_ascii() {
        return word.to_owned();
    }
    let mut plain = word.to_owned();
    for escape in ESCAPED {
        plain = plain.replace(escape, &escape[1..]);
    }
    let (symbols, space) = plain.split_at(plain.trim_end().len());
    format!("{symbols}{}{space}", " ".repeat(word.len() - plain.len()))
}

pub(super) fn settle(text: &mut String, file_name: &str, guesses: &mut Guesses) {
    if !text.contains(['&', '\\']) {
        return;
    }
    let evidence = || {
        let says = "this is read as Markdown's way to write a character";
        Some(Evidence::new(
            Seen::AsNotation,
            first_sign(text, file_name)?,
            Doubt::Slight,
            says,
        ))
    };
    if guesses.decide(&ESCAPES, evidence) == Seen::AsText {
        return;
    }
    *text = text
        .split_inclusive(char::is_whitespace)
        .map(unescaped)
        .collect();
    for Entity { name, plain } in ENTITIES {
        *text = text.replace(
            name,
            &(plain.to_owned() + &" ".repeat(name.len() - plain.len())),
        );
    }
}
