//! Text to tokens: the longest match wins.
//!
//! Read [`Lexer::token`] first, then `patterns` for what each terminal matches and `automaton` for how.
//! `flow` is only a faster way to the same tokens, and `tables` serves generated parsers.

mod automaton;
mod faults;
mod flow;
mod line_ends;
mod patterns;
mod tables;

use automaton::{Automaton, Edge, START, StateId};
pub(crate) use faults::check_token_rules;
use flow::Flow;
pub(crate) use flow::{BATCH, Ending};
pub(crate) use line_ends::line_ends_for;
use patterns::Meaning;
pub(crate) use patterns::{Lexing, Literal};
use rustc_hash::FxHashSet;
pub(crate) use tables::{Cell, Tables};

use crate::grammar::{Grammar, Terminal};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    /// `None` for text that matches nothing.
    pub terminal: Option<Terminal>,
    pub span: Span,
}

impl Token {
    pub(crate) fn is_end(self) -> bool {
        self.terminal == Some(Terminal::END)
    }
}

/// Dead ends are remembered at offsets that are multiples of this.
const DEAD_END_SPACING: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct DeadEnd {
    state: StateId,
    /// The offset, divided by [`DEAD_END_SPACING`].
    block: u32,
}

/// A lexer serves one text, about which it remembers things.
pub(crate) struct Lexer {
    automaton: Automaton,
    meanings: Vec<Meaning>,
    /// States and offsets from which no token ends. Without them, an unclosed comment opened again
    /// and again would be read to the end of the file each time (Reps, "Maximal-munch" tokenization
    /// in linear time, 1998).
    dead_ends: FxHashSet<DeadEnd>,
    last_dead_end: usize,
    flow: Flow,
    /// The text is only a window on the input, and more follows.
    is_partial: bool,
    has_read_to_the_end: bool,
}

impl Lexer {
    pub(crate) fn new(grammar: &Grammar, lexing: Lexing) -> Result<Self, Diagnostic> {
        let (meanings, expressions): (Vec<_>, Vec<_>) =
            patterns::by_priority(grammar, lexing)?.into_iter().unzip();
        Ok(Self {
            automaton: Automaton::new(&expressions)?,
            meanings,
            dead_ends: FxHashSet::default(),
            last_dead_end: 0,
            flow: Flow::new(),
            is_partial: false,
            has_read_to_the_end: false,
        })
    }

    /// Turns to another text: the next window on an input, which `is_last` or not.
    pub(crate) fn start_on(&mut self, is_last: bool) {
        self.dead_ends.clear();
        self.last_dead_end = 0;
        self.is_partial = !is_last;
        self.has_read_to_the_end = false;
    }

    /// Whether the last token might have been another, had the window been larger.
    pub(crate) fn needs_more_text(&self) -> bool {
        self.is_partial && self.has_read_to_the_end
    }

    /// Some of the tokens from `from` on, quickly; perhaps none.
    pub(crate) fn batch(&mut self, text: &[u8], from: usize) -> &[Ending] {
        let count = if from < self.last_dead_end {
            0
        } else {
            self.flow
                .run(&text[from..], &mut self.automaton, &self.meanings)
        };
        &self.flow.endings[..count]
    }

    /// The first token at or after `from`. At the end of the text that is the end marker.
    #[inline]
    pub(crate) fn token(&mut self, text: &[u8], mut from: usize) -> Token {
        while from < text.len() {
            let (meaning, end) = match self.longest_match(text, from) {
                Some((pattern, end)) => (self.meanings[pattern], end),
                None => (Meaning::Stray, self.end_of_stray_text(text, from)),
            };
            let span = Span::new(from, end);
            match meaning {
                Meaning::Terminal(terminal) => {
                    return Token {
                        terminal: Some(terminal),
                        span,
                    };
                }
                Meaning::Stray => {
                    return Token {
                        terminal: None,
                        span,
                    };
                }
                Meaning::Skip => from = end,
            }
        }
        Token {
            terminal: Some(Terminal::END),
            span: Span::at(text.len()),
        }
    }

    /// Every token of `text`, without the end marker.
    pub(crate) fn tokens<'a>(&'a mut self, text: &'a str) -> impl Iterator<Item = Token> + 'a {
        let mut from = 0;
        std::iter::from_fn(move || {
            let token = self.token(text.as_bytes(), from);
            from = token.span.end;
            (!token.is_end()).then_some(token)
        })
    }

    /// The longest match that starts right at `from`. Its terminal is `None` if it is text to skip.
    pub(crate) fn match_at(
        &mut self,
        text: &str,
        from: usize,
    ) -> Option<(Option<Terminal>, usize)> {
        let (pattern, end) = self.longest_match(text.as_bytes(), from)?;
        match self.meanings[pattern] {
            Meaning::Terminal(terminal) => Some((Some(terminal), end)),
            Meaning::Skip => Some((None, end)),
            Meaning::Stray => None,
        }
    }

    #[cold]
    fn end_of_stray_text(&mut self, text: &[u8], from: usize) -> usize {
        let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
        let mut character_starts = (from + 1..text.len()).filter(|&at| !is_continuation(text[at]));
        character_starts
            .find(|&at| self.longest_match(text, at).is_some())
            .unwrap_or(text.len())
    }

    /// The pattern and the end of the longest match at `from`.
    fn longest_match(&mut self, text: &[u8], from: usize) -> Option<(usize, usize)> {
        let mut state = START;
        let mut best = None;
        let mut since_best = Vec::new();
        for at in from..=text.len() {
            if self.automaton.is_full() {
                state = self.automaton.forget_all_but(state);
                self.flow.forget();
                self.dead_ends.clear();
                since_best.clear();
            }
            if at % DEAD_END_SPACING == 0 && at > from {
                let place = DeadEnd {
                    state,
                    block: (at / DEAD_END_SPACING) as u32,
                };
                if self.dead_ends.contains(&place) {
                    break;
                }
                since_best.push(place);
            }
            self.has_read_to_the_end |= at == text.len();
            let Edge { matched, next } = self.automaton.edge(state, text.get(at).copied());
            if let Some(pattern) = matched {
                best = Some((pattern, at));
                since_best.clear();
            }
            let Some(next) = next else { break };
            state = next;
        }
        if let Some(&DeadEnd { block, .. }) = since_best.last() {
            self.last_dead_end = self.last_dead_end.max(block as usize * DEAD_END_SPACING);
            self.dead_ends.extend(since_best);
        }
        best
    }
}

#[cfg(test)]
mod tests;
