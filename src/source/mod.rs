//! Users' text: how bytes become it, where things are in it, and what is said about it.

mod decode;
mod diagnostic;
pub(crate) mod limits;
pub(crate) mod text;

use std::sync::{Arc, OnceLock};

pub(crate) use decode::{Decoded, Hint, LineEndNormalizer, LineEnds, decode, is_plain_start};
pub(crate) use diagnostic::{Diagnostic, Doubt, Label, Severity};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub(crate) fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// The span of `part`, which must be a slice of `whole`.
    pub(crate) fn of(part: &str, whole: &str) -> Self {
        let start = part.as_ptr().addr() - whole.as_ptr().addr();
        Self::new(start, start + part.len())
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    pub(crate) fn slice(self, text: &str) -> &str {
        &text[self.start..self.end]
    }
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    const START: Self = Self { line: 1, column: 1 };

    fn after(self, bytes: &[u8]) -> Self {
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        match memchr::memrchr(b'\n', bytes) {
            None => Self {
                line: self.line,
                column: self.column + characters(bytes),
            },
            Some(last) => Self {
                line: self.line + memchr::memchr_iter(b'\n', bytes).count(),
                column: 1 + characters(&bytes[last + 1..]),
            },
        }
    }
}

/// A named text.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The position of every `BLOCK`th byte, so that a lookup is quick even in one endless line.
    milestones: OnceLock<Vec<Position>>,
}

const BLOCK: usize = 4096;

impl Source {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            text: text.into(),
            milestones: OnceLock::new(),
        })
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let bytes = self.text.as_bytes();
        let offset = offset.min(bytes.len());
        let base = match offset / BLOCK {
            0 => Position::START,
            block => self.milestones()[block - 1],
        };
        base.after(&bytes[offset - offset % BLOCK..offset])
    }

    /// [`Self::position`] for many offsets, quicker where each lies just after the one before.
    pub(crate) fn positions(&self) -> impl FnMut(usize) -> Position {
        let mut last_offset = 0;
        let mut last = Position::START;
        move |offset| {
            last = match self.text.as_bytes().get(last_offset..offset) {
                Some(between) if between.len() < BLOCK => last.after(between),
                _ => self.position(offset),
            };
            last_offset = offset;
            last
        }
    }

    /// The offset of `position`, or of the nearest place that the text has.
    pub(crate) fn offset(&self, position: Position) -> usize {
        let line_ends = || memchr::memchr_iter(b'\n', self.text.as_bytes());
        let start = position
            .line
            .checked_sub(2)
            .map_or(Some(0), |before| line_ends().nth(before).map(|end| end + 1));
        let rest = &self.text[start.unwrap_or(self.text.len())..];
        let line = rest.split('\n').next().unwrap_or(rest);
        let column = line
            .char_indices()
            .nth(position.column.saturating_sub(1))
            .map_or(line.len(), |(at, _)| at);
        self.text.len() - rest.len() + column
    }

    fn milestones(&self) -> &[Position] {
        self.milestones.get_or_init(|| {
            let mut position = Position::START;
            let blocks = self.text.as_bytes().chunks(BLOCK);
            blocks
                .map(|block| {
                    position = position.after(block);
                    position
                })
                .collect()
        })
    }

    /// The line that holds `offset`, cut to at most `reach` bytes on either side of it.
    pub(crate) fn line_around(&self, offset: usize, reach: usize) -> Span {
        let offset = self.text.floor_char_boundary(offset);
        let from = self.text.ceil_char_boundary(offset.saturating_sub(reach));
        let to = self.text.floor_char_boundary(offset.saturating_add(reach));
        let start = self.text[from..offset]
            .rfind('\n')
            .map_or(from, |at| from + at + 1);
        let end = self.text[offset..to]
            .find('\n')
            .map_or(to, |at| offset + at);
        Span::new(start, end)
    }

    /// Whether `line` has lost its beginning, and whether it has lost its end.
    pub(crate) fn is_cut(&self, line: Span) -> (bool, bool) {
        let goes_on = |at: Option<usize>| {
            at.and_then(|at| self.text.as_bytes().get(at))
                .is_some_and(|&b| b != b'\n')
        };
        (goes_on(line.start.checked_sub(1)), goes_on(Some(line.end)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_agree_with_counting_characters() {
        let text = format!("{}\n\nα→β\n{}", "é".repeat(5000), "x\n".repeat(3000));
        let source = Source::new("long", text.as_str());
        let mut want = Position::START;
        for (offset, character) in text.char_indices() {
            assert_eq!(source.position(offset), want);
            want = match character {
                '\n' => Position {
                    line: want.line + 1,
                    column: 1,
                },
                _ => Position {
                    column: want.column + 1,
                    ..want
                },
            };
        }
    }
}
