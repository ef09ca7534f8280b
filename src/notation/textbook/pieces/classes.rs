//! The text of a class of characters, such as `[a-z_]`.

/// In bytes, between its brackets.
pub(super) const LONGEST_CLASS: usize = 60;
const SHORTEST_SPELLED_OUT: usize = 8;

pub(super) struct Class {
    pub members: String,
    /// In bytes, with its brackets.
    pub length: usize,
    /// Such as `a-z`.
    pub has_range: bool,
}

/// The characters from `first` to `last`, if both are digits, small letters or capitals.
pub(super) fn between(first: char, last: char) -> Option<String> {
    let kinds = [
        char::is_ascii_digit,
        char::is_ascii_lowercase,
        char::is_ascii_uppercase,
        |digit: &char| ('０'..='９').contains(digit),
    ];
    (first < last
        && kinds
            .iter()
            .any(|is_kind| is_kind(&first) && is_kind(&last)))
    .then(|| (first..=last).collect())
}

/// The class that `rest` opens with.
pub(super) fn class(rest: &str) -> Option<Class> {
    let (inner, _) = rest[..rest.floor_char_boundary(LONGEST_CLASS)]
        .strip_prefix('[')?
        .split_once(']')?;
    if inner.is_empty()
        || inner.starts_with(['^', '\'', '"'])
        || inner.contains(['[', '|', '<']) && !inner.contains("a-z")
        || inner.trim() != inner
    {
        return None;
    }
    // `[0123456789]` and `[0 - 9]`.
    let is_spelled_out = inner.len() >= SHORTEST_SPELLED_OUT
        && ["0123", "1234", "abcd", "ABCD"]
            .iter()
            .any(|run| inner.starts_with(run))
        && inner.chars().all(char::is_alphanumeric);
    let length = inner.len() + 2;
    if is_spelled_out {
        return Some(Class {
            members: inner.to_owned(),
            length,
            has_range: true,
        });
    }
    let inner = &if inner.contains("0 - 9")
        || inner.contains("1 - 9")
        || inner.contains("a - z")
        || inner.contains("A - Z")
    {
        inner.replace(" - ", "-")
    } else {
        inner.to_owned()
    };
    let mut members = String::new();
    let mut has_range = false;
    let mut letters_in_a_row = 0;
    let mut characters = &inner.chars().collect::<Vec<_>>()[..];
    loop {
        characters = match characters {
            [first, '-', last, rest @ ..] | [first, '.', '.', last, rest @ ..]
                if (has_range || "aA012".contains(*first))
                    && let Some(range) = between(*first, *last) =>
            {
                members.push_str(&range);
                has_range = true;
                letters_in_a_row = 0;
                rest
            }
            [first, '-', last, ..] if first.is_alphanumeric() && last.is_alphanumeric() => {
                return None;
            }
            ['\\', escaped, rest @ ..] if !escaped.is_alphanumeric() => {
                members.push(*escaped);
                rest
            }
            ['\\', ..] => return None,
            [',' | ' ' | '|', rest @ ..]
                if !members.is_empty()
                    && matches!(
                        rest,
                        [_, '-', _, ..] | [' ', _, '-', _, ..] | ['|', ' ', _, '-', _, ..]
                    ) =>
            {
                rest
            }
            [member, rest @ ..] => {
                members.push(*member);
                letters_in_a_row = if member.is_ascii_alphabetic() {
                    letters_in_a_row + 1
                } else {
                    0
                };
                rest
            }
            [] => break,
        };
        // `[data-list]` is an optional name.
        if letters_in_a_row > 1 {
            return None;
        }
    }
    let is_name = inner.len() > 3
        && inner
            .chars()
            .all(|inner| inner.is_ascii_lowercase() || inner == '-')
        && inner.matches('-').count() * 3 != inner.len();
    let mut seen = String::new();
    members.retain(|member| {
        let is_new = !seen.contains(member);
        seen.push(member);
        is_new
    });
    (!is_name).then_some(Class {
        members,
        length,
        has_range,
    })
}

/// The length of a class such as `[a-z']`, whose quote opens nothing.
pub(super) fn class_with_quotes(rest: &str) -> Option<usize> {
    let Class {
        members,
        length,
        has_range,
    } = class(rest)?;
    (has_range && members.contains(['\'', '"', '|'])).then_some(length)
}
