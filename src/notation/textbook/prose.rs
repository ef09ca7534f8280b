//! Small questions about a stretch of text, which every stage asks.

use crate::notation::words;
use crate::source::Span;

pub(super) const BARS: [char; 9] = ['|', '｜', '∣', '¦', '│', '┃', '⏐', '丨', '❘'];

/// Whether `part` is four fifths of `whole`, or more.
pub(super) fn is_most(part: usize, whole: usize) -> bool {
    part * 5 >= whole * 4
}

/// The runs of letters in `text`.
pub(crate) fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !words::is_letter(character))
        .filter(|name| !name.is_empty())
}

/// Whether `code` starts like `E.val =`.
pub(super) fn sets_attribute(code: &str) -> bool {
    let is_name = |name: &str| {
        !name.is_empty()
            && name
                .chars()
                .all(|letter| words::is_letter(letter) || "'-".contains(letter))
    };
    let target = code
        .split_once('=')
        .map(|(target, _)| target.trim_end_matches(':').trim());
    target
        .and_then(|target| target.split_once('.'))
        .is_some_and(|(symbol, attribute)| is_name(symbol) && is_name(attribute))
}

/// `text` with spaces for those `spans`, so that every place stays the same.
pub(crate) fn blank(text: &str, spans: &[Span]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    spans.iter().for_each(|span| {
        bytes[span.start..span.end]
            .iter_mut()
            .filter(|byte| **byte != b'\n')
            .for_each(|byte| *byte = b' ')
    });
    String::from_utf8(bytes).unwrap_or_default()
}
