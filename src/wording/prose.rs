//! Explanations as a list of lines. The command line prints them; the stepper also follows their leads.

use crate::explain::{Derivation, Question};
use crate::grammar::ProductionId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Voice {
    Heading,
    /// May be wrapped.
    Plain,
    /// Symbols that may be wrapped, with this indent.
    Hanging(usize),
    /// Its layout matters.
    Drawing,
}

#[derive(Clone, Debug)]
pub(crate) enum Lead {
    /// The place of this member or cell.
    Place(Question),
    /// The answer to this question.
    Answer(Question),
    Production(ProductionId),
    /// The parse that follows this derivation, stopped at the production with this index.
    Parse(Derivation, usize),
    /// An index into the table's conflicts.
    Conflict(usize),
    Fix,
    /// A built-in grammar.
    Example(&'static str),
}

#[derive(Clone, Debug)]
pub(crate) struct Passage {
    pub voice: Voice,
    pub text: String,
    pub lead: Option<Lead>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Prose(pub Vec<Passage>);

impl Prose {
    pub(crate) fn gap(&mut self) {
        if self.0.last().is_some_and(|last| !last.text.is_empty()) {
            self.plain("");
        }
    }

    pub(crate) fn heading(&mut self, text: impl Into<String>) {
        self.gap();
        self.0.push(Passage {
            voice: Voice::Heading,
            text: text.into(),
            lead: None,
        });
    }

    pub(crate) fn plain(&mut self, text: impl Into<String>) {
        self.0.push(Passage {
            voice: Voice::Plain,
            text: text.into(),
            lead: None,
        });
    }

    pub(crate) fn drawing(&mut self, text: impl Into<String>) {
        self.0.push(Passage {
            voice: Voice::Drawing,
            text: text.into(),
            lead: None,
        });
    }

    pub(crate) fn leading(&mut self, text: impl Into<String>, lead: Lead) {
        self.0.push(Passage {
            voice: Voice::Plain,
            text: text.into(),
            lead: Some(lead),
        });
    }

    pub(crate) fn hanging(&mut self, text: String, indent: usize) {
        self.0.push(Passage {
            voice: Voice::Hanging(indent),
            text,
            lead: None,
        });
    }

    /// As plain text.
    pub(crate) fn lines(&self) -> impl Iterator<Item = String> {
        self.0
            .iter()
            .map(|passage| crate::source::text::unmarked(&passage.text).into_owned())
    }
}
