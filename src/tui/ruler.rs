//! Measures text as it will be drawn, and breaks it. A name is never cut in the middle: a line
//! loses whole words, or is wrapped. Only a word wider than the whole room has to be broken.

use std::borrow::Cow;

use super::rich::{Rich, Tone};
use crate::source::text::{self, Charset};

#[derive(Clone, Copy)]
pub(crate) struct Ruler(pub Charset);

/// The words of `line`, each with the spaces after it. A word may change its tone midway, as `FIRST(E)` does.
fn words(line: &Rich) -> impl Iterator<Item = Rich> {
    let mut pieces = line
        .0
        .iter()
        .flat_map(|(part, tone)| part.split_inclusive(' ').map(move |piece| (piece, *tone)));
    std::iter::from_fn(move || {
        let mut word = Rich::default();
        for (piece, tone) in pieces.by_ref() {
            word.push(piece, tone);
            if piece.ends_with(' ') {
                break;
            }
        }
        (!word.0.is_empty()).then_some(word)
    })
}

impl Ruler {
    pub(crate) fn spell(self, text: &str) -> Cow<'_, str> {
        let printable = text::escape(text);
        match self.0 {
            Charset::Ascii => Charset::Ascii.spell(&printable).into_owned().into(),
            Charset::Unicode => printable,
        }
    }

    pub(crate) fn width_of(self, text: &str) -> usize {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            text.len()
        } else {
            text::width(&self.spell(text))
        }
    }

    pub(crate) fn width(self, line: &Rich) -> usize {
        line.0.iter().map(|(text, _)| self.width_of(text)).sum()
    }

    /// The width without the spaces at the end.
    fn inked_width(self, line: &Rich) -> usize {
        let mut blanks = 0;
        for (part, _) in line.0.iter().rev() {
            let inked = part.trim_end_matches(' ');
            blanks += part.len() - inked.len();
            if !inked.is_empty() {
                break;
            }
        }
        self.width(line) - blanks
    }

    /// The words of `line` that fit in `width`, with a mark if some do not.
    pub(crate) fn cut<'a>(self, line: &'a Rich, width: usize) -> Cow<'a, Rich> {
        if self.inked_width(line) <= width {
            return Cow::Borrowed(line);
        }
        let room = width.saturating_sub(self.width_of("…"));
        let mut kept = Rich::default();
        let mut used = 0;
        for word in words(line) {
            let word_width = self.width(&word);
            if used + word_width > room {
                if self.inked_width(&word) > width {
                    kept = kept.join(self.split(word, room - used).0);
                }
                break;
            }
            used += word_width;
            kept = kept.join(word);
        }
        Cow::Owned(kept.then("…", Tone::Faint))
    }

    /// The first `width` columns of `word`, and the rest.
    fn split(self, word: Rich, mut width: usize) -> (Rich, Rich) {
        let mut head = Rich::default();
        let mut rest = Rich::default();
        for (part, tone) in word.0 {
            let part = self.spell(&part);
            let fitting = if rest.0.is_empty() {
                text::head(&part, width)
            } else {
                ""
            };
            width -= text::width(fitting).min(width);
            head.push(fitting, tone);
            if fitting.len() < part.len() {
                rest.push(&part[fitting.len()..], tone);
            }
        }
        (head, rest)
    }

    /// `line` without its first `skipped` columns, the loss marked. What is left of a word is blanked.
    pub(crate) fn scrolled(self, line: Rich, skipped: usize) -> Rich {
        if skipped == 0 {
            return line;
        }
        let mut rest = Rich::faint("‹");
        let mut left = 0;
        for word in words(&line) {
            let right = left + self.width(&word);
            if left >= skipped {
                rest = rest.join(word);
            } else if right > skipped {
                let is_name = word
                    .0
                    .iter()
                    .any(|(part, _)| part.contains(char::is_alphanumeric))
                    && right - left <= LONGEST_NAME;
                rest = rest.join(if is_name {
                    Rich::plain(" ".repeat(right - skipped))
                } else {
                    self.split(word, skipped - left).1
                });
            }
            left = right;
        }
        rest
    }

    /// Breaks `line` at spaces into lines of at most `width`, which keep its indentation.
    pub(crate) fn wrap(self, line: &Rich, width: usize) -> Vec<Rich> {
        let indent = line.0.first().map_or(0, |(text, _)| {
            text.len() - text.trim_start_matches(' ').len()
        });
        self.hang(line, indent, width)
    }

    /// The same, with every line after the first indented by `indent`, or by less where a word needs the room.
    pub(crate) fn hang(self, line: &Rich, indent: usize, width: usize) -> Vec<Rich> {
        if self.inked_width(line) <= width {
            return vec![line.clone()];
        }
        // Room for one wide character, so that every line takes something.
        let width = width.max(2);
        let mut lines = Vec::new();
        let mut current = Rich::default();
        let mut used = 0;
        for mut word in words(line) {
            let inked = self.inked_width(&word);
            if inked > 0 && used + inked > width {
                if self.inked_width(&current) > 0 {
                    lines.push(current);
                }
                used = indent.min(width / 2).min(width.saturating_sub(inked));
                current = Rich::plain(" ".repeat(used));
                while self.inked_width(&word) > width && lines.len() < MOST_LINES {
                    let (head, rest) = self.split(word, width);
                    lines.push(head);
                    word = rest;
                }
            }
            used += self.width(&word);
            current = current.join(word);
            if lines.len() >= MOST_LINES {
                current.push(" …", Tone::Faint);
                break;
            }
        }
        lines.push(current);
        lines
    }
}

/// No screen has more lines than this.
const MOST_LINES: usize = 300;
/// A longer word is a drawing or a string, and is scrolled like one.
const LONGEST_NAME: usize = 60;
