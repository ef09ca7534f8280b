//! A grammar as it was written, before names become symbols.

use crate::grammar::Associativity;
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dress {
    Bare,
    Quoted,
    Angled,
}

/// A name or a mark, without its quotes or angle brackets.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub text: String,
    pub dress: Dress,
    pub span: Span,
}

impl Word {
    pub(crate) fn new(text: &str, dress: Dress, span: Span) -> Self {
        let text = match dress {
            Dress::Quoted => text.to_owned(),
            Dress::Bare | Dress::Angled if text.is_ascii() && !text.contains([' ', '\t']) => text.to_owned(),
            Dress::Bare | Dress::Angled => {
                let words: Vec<_> = text.split_whitespace().collect();
                words.join(" ").replace(['’', '′', 'ʹ', 'ʼ', '´', '‘'], "'").replace('″', "''")
            }
        };
        Self { text, dress, span }
    }

    /// Whether this is `mark`, written bare.
    pub(crate) fn is(&self, mark: &str) -> bool {
        self.dress == Dress::Bare && self.text == mark
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub items: Vec<Word>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub head: Word,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub(crate) enum Directive {
    Start(Word),
    /// `%token` with a name, `%skip` without.
    Pattern {
        name: Option<Word>,
        regex: String,
        ignore_case: bool,
        span: Span,
    },
    Prefer {
        head: Word,
        body: Vec<Word>,
        span: Span,
    },
    Level(Associativity, Vec<Word>),
}

#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub rules: Vec<Rule>,
    pub directives: Vec<Directive>,
    /// How the file was read, in a few words.
    pub notation: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Draft {
    /// The value, or `None` once the fault is on record.
    pub(crate) fn note<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|fault| self.diagnostics.push(fault)).ok()
    }
}
