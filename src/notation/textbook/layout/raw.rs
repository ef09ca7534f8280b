//! A rule whose right side is still the text of its lines.

use smallvec::SmallVec;

use crate::notation::draft::{Marking, Word};
use crate::source::Span;

/// How a line of a right side joins the one above.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::notation) enum Joint {
    Certain,
    /// Only by its indentation.
    Indented,
    /// Only by standing right under it.
    AtMargin,
    /// It opens another alternative, though it has no bar.
    Alternative,
}

#[derive(Clone, Copy)]
pub(in crate::notation) struct Part {
    pub span: Span,
    pub joint: Joint,
}

pub(in crate::notation) struct RawRule {
    pub head: Word,
    pub arrow: Span,
    /// The right side: one for each line that has some of it.
    pub parts: SmallVec<[Part; 1]>,
    /// Another rule follows on its line, after a mark that is left out of `parts`.
    pub is_ended: bool,
    pub(super) indent: usize,
}

impl RawRule {
    /// All its right side.
    pub(in crate::notation) fn body(&self) -> Span {
        match &self.parts[..] {
            [first, .., last] | [first @ last] => first.span.to(last.span),
            [] => Span::at(self.arrow.end),
        }
    }

    pub(in crate::notation) fn is_angled(&self) -> bool {
        self.head.marking == Marking::Angled
    }
}
