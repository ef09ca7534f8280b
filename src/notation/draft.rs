//! A grammar as it was written, before names become symbols.

use std::sync::Arc;

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::guesses::Guesses;
use crate::grammar::{Associativity, Matcher};
use crate::source::{Diagnostic, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marking {
    Bare,
    Quoted,
    Angled,
    /// A bar, or an EBNF operator: part of the notation and not of the language.
    Operator,
    /// A regular expression, in another tool's lexer rule.
    Regex,
}

/// A prime, in any of the shapes that word processors give it.
pub(crate) fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '′' | 'ʹ' | 'ʼ' | '´' | '‘' | '″')
}

/// A name or a mark, without its quotes or angle brackets.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub text: CompactString,
    pub marking: Marking,
    pub span: Span,
}

impl Word {
    pub(crate) fn new(text: &str, marking: Marking, span: Span) -> Self {
        let is_verbatim = !matches!(marking, Marking::Bare | Marking::Angled)
            || text.bytes().all(|byte| byte.is_ascii_graphic());
        let tidy = || {
            text.split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .replace('″', "''")
                .replace(is_prime, "'")
        };
        Self {
            text: if is_verbatim {
                text.into()
            } else {
                tidy().into()
            },
            marking,
            span,
        }
    }

    /// Whether this is `mark`, written bare.
    pub(crate) fn is(&self, mark: &str) -> bool {
        self.marking == Marking::Bare && self.text == mark
    }

    pub(crate) fn operator(mark: &str, span: Span) -> Self {
        Self::new(mark, Marking::Operator, span)
    }

    /// The same word, in another place.
    pub(crate) fn at(&self, span: Span) -> Self {
        Self {
            span,
            ..self.clone()
        }
    }

    pub(crate) fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }

    pub(crate) fn is_operator(&self, mark: &str) -> bool {
        self.marking == Marking::Operator && self.text == mark
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repeat {
    Once,
    Optional,
    Any,
    AtLeastOnce,
}

#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub alternatives: Vec<Alternative>,
    pub repeat: Repeat,
    /// ANTLR's `*?`, which matters only in a lexer rule.
    pub lazy: bool,
    pub span: Span,
}

/// Groups nest no deeper than `limits::EBNF_NESTING`, so it is safe to recurse on them.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Word(Word),
    Group(Box<Group>),
}

impl Item {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::Word(word) => word.span,
            Self::Group(group) => group.span,
        }
    }

    pub(crate) fn for_each_word<'a>(&'a self, visit: &mut impl FnMut(&'a Word)) {
        match self {
            Self::Word(word) => visit(word),
            Self::Group(group) => {
                for item in group.alternatives.iter().flat_map(|inner| &inner.items) {
                    item.for_each_word(visit);
                }
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub items: Vec<Item>,
    pub span: Span,
    /// An index into the draft's levels of precedence, if it has one of its own.
    pub level: Option<u32>,
}

impl Alternative {
    pub(crate) fn new(items: Vec<Item>, span: Span) -> Self {
        Self {
            items,
            span,
            level: None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub head: Word,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub(crate) enum Directive {
    Start(Word),
    /// `%token` with a name; `%skip` and `%comment` without.
    Token {
        name: Option<Word>,
        matchers: Vec<Matcher>,
        span: Span,
        /// The file of this line, if that is not the grammar's.
        file: Option<Arc<Source>>,
    },
    IgnoreCase,
    Prefer(Named),
    /// `%prec`: the production has the level of the `%left` or `%right` line above.
    Precedence(Named),
    /// `%end`: this word is the end marker, wherever it stands.
    End(Word),
    Level(Associativity, Vec<Word>),
    Error {
        head: Word,
        terminal: Word,
        message: String,
        span: Span,
    },
    /// `%notation`, `%ebnf`, `%read` or `%epsilon`, which has done its work before the file is read.
    Reading,
}

/// A production, as a directive names it.
#[derive(Clone, Debug)]
pub(crate) struct Named {
    pub head: Word,
    pub body: Vec<Word>,
    pub span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub rules: Vec<Rule>,
    pub directives: Vec<Directive>,
    /// Words that the file shows to be terminals, whatever they look like.
    pub declared: FxHashSet<CompactString>,
    /// A mark that means empty in this file, beside the usual ones.
    pub empty_mark: Option<CompactString>,
    /// In this notation, a capital letter without a rule is a slip.
    pub capitals_are_nonterminals: bool,
    /// In this notation, `'id'` matches those two letters and nothing else.
    pub quotes_are_literal: bool,
    /// How the file was read, in a few words.
    pub notation: String,
    pub guesses: Guesses,
    pub diagnostics: Vec<Diagnostic>,
}

impl Draft {
    /// The value, or `None` once the fault is on record.
    pub(crate) fn note<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|fault| self.diagnostics.push(fault)).ok()
    }
}
