//! Text with meanings attached. The theme decides how each meaning looks.

use compact_str::CompactString;
use smallvec::{SmallVec, smallvec};

use super::keys::Hint;
use crate::grammar::{Grammar, Symbol};
use crate::source::text;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Faint,
    Strong,
    Terminal,
    /// A symbol, or a piece of the input, in a sentence.
    Symbol,
    Conflict,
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

    /// A sentence, in which symbols are set off by their tone and not by marks or backticks.
    pub(crate) fn sentence(text: &str, tone: Tone) -> Self {
        let mut rich = Self::default();
        let mut rest = text;
        while let Some(at) = rest.find(['`', text::SYMBOL_MARK]) {
            let mark = if rest[at..].starts_with('`') {
                '`'
            } else {
                text::SYMBOL_MARK
            };
            let inside = &rest[at + mark.len_utf8()..];
            // The first character may be a backtick itself.
            let first = inside.ceil_char_boundary(1);
            let Some(length) = inside[first..].find(mark).map(|length| first + length) else {
                break;
            };
            rich.push(&rest[..at], tone);
            rich.push(text::unmarked(&inside[..length]), Tone::Symbol);
            rest = &inside[length + mark.len_utf8()..];
        }
        rich.then(text::unmarked(rest), tone)
    }

    /// `items` with a space between each two.
    pub(crate) fn spaced<'a>(items: impl Iterator<Item = (&'a str, Tone)>) -> Self {
        let mut rich = Self::default();
        for (index, (text, tone)) in items.enumerate() {
            if index > 0 {
                rich.push(" ", Tone::Plain);
            }
            if index == MOST_ITEMS {
                return rich.then("…", Tone::Faint);
            }
            rich.push(text, tone);
        }
        rich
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

    /// A body, with its terminals and any search hit set off.
    pub(crate) fn symbols(grammar: &Grammar, symbols: &[Symbol], hit: Option<Symbol>) -> Self {
        if symbols.is_empty() {
            return Self::plain("ε");
        }
        Self::spaced(
            symbols
                .iter()
                .map(|&symbol| (grammar.label(symbol), Tone::of(symbol, hit))),
        )
    }
}

/// No pane has room for more symbols of one body or one set.
const MOST_ITEMS: usize = 200;

impl Tone {
    pub(crate) fn of(symbol: Symbol, hit: Option<Symbol>) -> Self {
        match symbol {
            _ if Some(symbol) == hit => Self::Hit,
            Symbol::Terminal(_) => Self::Terminal,
            Symbol::Nonterminal(_) => Self::Plain,
        }
    }
}
