//! Quotes as word processors and manuals leave them: facing the wrong way, mixed, or made of accents.

use crate::notation::words;

const SINGLE: [char; 5] = ['\'', '‘', '’', '´', '`'];
const DOUBLE: [char; 4] = ['"', '“', '”', '„'];
/// In bytes. Further on, a quote of another shape is more likely to open the next terminal.
const REACH: usize = 40;

/// The text inside the quotes that `rest` opens with, and their length in bytes.
pub(super) fn quoted(rest: &str) -> Option<(String, usize)> {
    let opening = rest
        .chars()
        .next()
        .filter(|first| SINGLE.contains(first) || DOUBLE.contains(first))?;
    let family = if SINGLE.contains(&opening) {
        &SINGLE[..]
    } else {
        &DOUBLE[..]
    };
    let inside = &rest[opening.len_utf8()..rest.floor_char_boundary(REACH)];
    let nearest = || {
        let (at, closing) = inside
            .char_indices()
            .skip(1)
            .take_while(|(_, next)| !next.is_whitespace())
            .find(|(_, next)| family.contains(next))?;
        let opens_nothing =
            inside.starts_with(char::is_whitespace) || inside.starts_with(family) && at > 3;
        (!opens_nothing).then(|| {
            (
                inside[..at].to_owned(),
                opening.len_utf8() + at + closing.len_utf8(),
            )
        })
    };
    match opening {
        '\'' | '"' => words::quoted(rest).or_else(nearest),
        '´' => inside
            .split_once('´')
            .filter(|(inner, _)| !inner.is_empty())
            .map(|(inner, after)| {
                (
                    inner.to_owned(),
                    opening.len_utf8() + inside.len() - after.len(),
                )
            }),
        '`' => nearest().filter(|(inner, _)| inner == "|" || inner == "||" || !inner.contains('|')),
        _ => nearest().or_else(|| words::quoted(rest)),
    }
}

/// Whether the quote that `rest` starts with has only a space, a bar, a bracket or the line's end after it, and so quotes nothing.
pub(super) fn stands_apart(rest: &str) -> bool {
    let mut characters = rest.chars();
    characters.next().is_some_and(words::is_quote)
        && characters
            .next()
            .is_none_or(|next| next.is_whitespace() || "|)]".contains(next))
        && words::quoted(rest).is_none_or(|(inner, _)| {
            inner.starts_with(' ')
                && inner.ends_with(char::is_whitespace)
                && !inner.trim().is_empty()
        })
}
