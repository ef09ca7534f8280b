//! Text with meanings attached. The theme decides how each meaning looks.

use compact_str::CompactString;
use smallvec::{SmallVec, smallvec};

use super::keys::Hint;
use crate::grammar::{Grammar, Symbol};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Faint,
    Strong,
    Terminal,
    /// Just added.
    New,
    /// In use by this step.
    Lit,
    Cursor,
    Good,
    Warning,
    Error,
    /// Taken back.
    Abandoned,
    /// A key to press.
    Key,
    /// Matches the search.
    Hit,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rich(pub SmallVec<[(CompactString, Tone); 3]>);

impl Rich {
    pub(crate) fn new(text: impl Into<CompactString>, tone: Tone) -> Self {
        Self(smallvec![(text.into(), tone)])
    }

    pub(crate) fn plain(text: impl Into<CompactString>) -> Self {
        Self::new(text, Tone::Plain)
    }

    pub(crate) fn faint(text: impl Into<CompactString>) -> Self {
        Self::new(text, Tone::Faint)
    }

    pub(crate) fn push(&mut self, text: impl Into<CompactString>, tone: Tone) {
        self.0.push((text.into(), tone));
    }

    pub(crate) fn then(mut self, text: impl Into<CompactString>, tone: Tone) -> Self {
        self.push(text, tone);
        self
    }

    pub(crate) fn join(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    /// Each key with what it does.
    pub(crate) fn hints(hints: &[Hint]) -> Self {
        let add = |line: Self, hint: &Hint| {
            line.then(format!(" {}", hint.command.key()), Tone::Key)
                .then(format!(" {} ", hint.label), Tone::Plain)
        };
        hints.iter().fold(Self::default(), add)
    }

    /// All in one tone, if there is one.
    pub(crate) fn toned(mut self, tone: Option<Tone>) -> Self {
        if let Some(tone) = tone {
            self.0.iter_mut().for_each(|part| part.1 = tone);
        }
        self
    }

    /// A body, with its terminals and any search hit set off. No pane is wide enough for a longer one.
    pub(crate) fn symbols(grammar: &Grammar, symbols: &[Symbol], hit: Option<Symbol>) -> Self {
        let mut rich = if symbols.is_empty() {
            Self::plain("ε")
        } else {
            Self::default()
        };
        for (index, &symbol) in symbols.iter().enumerate().take(200) {
            if index > 0 {
                rich.push(" ", Tone::Plain);
            }
            rich.push(grammar.label(symbol), Tone::of(symbol, hit));
        }
        rich
    }
}

impl Tone {
    pub(crate) fn of(symbol: Symbol, hit: Option<Symbol>) -> Self {
        match symbol {
            _ if Some(symbol) == hit => Self::Hit,
            Symbol::Terminal(_) => Self::Terminal,
            Symbol::Nonterminal(_) => Self::Plain,
        }
    }
}
