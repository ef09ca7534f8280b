//! Making text safe to show, and fitting it into a number of terminal columns.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Stands on both sides of a symbol in a sentence, for a screen that can set it off by style.
/// It has no width, and everything else leaves it out. No label contains it.
pub(crate) const SYMBOL_MARK: char = '\u{2063}';

pub(crate) fn marked(symbols: &str) -> String {
    format!("{SYMBOL_MARK}{symbols}{SYMBOL_MARK}")
}

pub(crate) fn unmarked(sentence: &str) -> Cow<'_, str> {
    if sentence.contains(SYMBOL_MARK) {
        sentence.replace(SYMBOL_MARK, "").into()
    } else {
        sentence.into()
    }
}

/// Whether a character could move the cursor, reorder the line or hide in it.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || character == SYMBOL_MARK
        || matches!(character, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// `text` with its unprintable characters written as Rust escapes.
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) || !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if is_unprintable(character) {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    Cow::Owned(escaped)
}

/// Like [`escape`], for a line of source, where a tab is layout.
pub(crate) fn escape_line(line: &str) -> String {
    escape(&line.replace('\t', "    ")).into_owned()
}

/// The characters that the user's terminal has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Charset {
    #[default]
    Unicode,
    Ascii,
}

impl Charset {
    pub(crate) fn spell(self, words: &str) -> Cow<'_, str> {
        match self {
            Self::Ascii if !words.is_ascii() => ascii(words).into(),
            _ => words.into(),
        }
    }
}

/// Whether text is drawn in colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    Plain,
    Coloured,
}

/// `text` with the program's own typography spelled in ASCII.
fn ascii(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        plain.push_str(match character {
            'ε' => "eps",
            '→' => "->",
            '←' => "<-",
            '⇒' => "=>",
            '…' => "...",
            '∪' => "U",
            '─' => "-",
            '│' => "|",
            '└' => "`",
            '├' | '┤' | '┬' | '┴' | '┼' | '┌' | '┐' | '┘' => "+",
            '▸' | '›' => ">",
            '◂' | '‹' => "<",
            '↑' => "^",
            '↓' | '▾' => "v",
            '·' => ".",
            '•' => "*",
            '✓' => "+",
            '✗' => "x",
            '⌫' => "bksp",
            _ => {
                plain.push(character);
                continue;
            }
        });
    }
    plain
}

pub(crate) fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.width()
    }
}

/// The longest start of `text` that fits in `columns`.
pub(crate) fn head(text: &str, columns: usize) -> &str {
    let mut used = 0;
    let overflow = text.char_indices().find(|(_, character)| {
        used += character.width().unwrap_or(1);
        used > columns
    });
    overflow.map_or(text, |(at, _)| &text[..at])
}

/// The longest end of `text` that fits in `columns`.
pub(crate) fn tail(text: &str, columns: usize) -> &str {
    let mut used = 0;
    let overflow = text.char_indices().rfind(|(_, character)| {
        used += character.width().unwrap_or(1);
        used > columns
    });
    overflow.map_or(text, |(at, character)| &text[at + character.len_utf8()..])
}

/// `text` escaped, and cut at the end with a mark if it is wider than `columns`.
pub(crate) fn clip(text: &str, columns: usize) -> String {
    let escaped = escape(head(text, columns.saturating_add(2)));
    if head(&escaped, columns).len() == escaped.len() {
        return escaped.into_owned();
    }
    format!("{}…", head(&escaped, columns.saturating_sub(1)))
}

/// `line` broken at spaces to fit `columns`, its later parts indented a little further than the first.
pub(crate) fn wrap(line: &str, columns: usize) -> Vec<String> {
    let indent = " ".repeat(line.len() - line.trim_start().len() + 2);
    let mut lines = vec![String::new()];
    for word in line.split_inclusive(' ') {
        match lines.last_mut().filter(|last| {
            last.trim().is_empty() || width(last) + width(word.trim_end()) <= columns
        }) {
            Some(last) => last.push_str(word),
            None => lines.push(format!("{indent}{word}")),
        }
    }
    lines
        .iter()
        .map(|line| line.trim_end().to_owned())
        .collect()
}

pub(crate) fn pad(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

/// Joins words with spaces until `columns` are used, then says that more follow.
pub(crate) fn fit<S: AsRef<str>>(words: impl IntoIterator<Item = S>, columns: usize) -> String {
    let mut line = String::new();
    let mut used = 0;
    for word in words {
        let gap = if line.is_empty() { "" } else { " " };
        line.push_str(gap);
        used += gap.len() + width(word.as_ref());
        if used > columns {
            line.push('…');
            break;
        }
        line.push_str(word.as_ref());
    }
    line
}

/// "a, b or c", ending in a count when there are more than `most`.
pub(crate) fn list<S: AsRef<str>>(
    items: impl IntoIterator<Item = S>,
    conjunction: &str,
    most: usize,
) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items
        .by_ref()
        .take(most)
        .map(|item| item.as_ref().to_owned())
        .collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{} more", thousands(more as u64)),
    };
    if shown.is_empty() {
        last
    } else {
        format!("{} {conjunction} {last}", shown.join(", "))
    }
}

/// "1 error", "2 errors".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        thousands(number as u64),
        if number == 1 { "" } else { "s" }
    )
}

pub(crate) fn thousands(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", thousands(number / 1000), number % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_counts_columns_and_escapes() {
        assert_eq!(clip("日本語", 6), "日本語");
        assert_eq!(clip("日本語", 5), "日本…");
        assert_eq!(clip("ab日本", 2), "a…");
        assert_eq!(clip("a\x1b[2J", 20), "a\\u{1b}[2J");
        assert_eq!(tail("日本語", 5), "本語");
    }

    #[test]
    fn lists_read_as_prose() {
        assert_eq!(list(["a"], "or", 3), "a");
        assert_eq!(list(["a", "b", "c"], "or", 3), "a, b or c");
        assert_eq!(list(["a", "b", "c", "d"], "and", 2), "a, b and 2 more");
        assert_eq!(count(26_000, "cell"), "26,000 cells");
    }
}
