//! The words of a right side to its alternatives.

use super::draft::{Alternative, Word};
use crate::source::Span;

/// Splits `words`, which follow `arrow`, at their bars.
pub(crate) fn alternatives(words: Vec<Word>, arrow: Span) -> Vec<Alternative> {
    let mut done = Vec::new();
    let mut current = Alternative { items: Vec::new(), span: arrow };
    for word in words {
        if word.is("|") {
            done.push(std::mem::replace(&mut current, Alternative { items: Vec::new(), span: word.span }));
        } else {
            current.span = current.items.first().unwrap_or(&word).span.to(word.span);
            current.items.push(word);
        }
    }
    done.push(current);
    done
}
