//! Which pieces that touch are one symbol, and which names are several.

use std::cell::OnceCell;

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use crate::notation::body::closer;
use crate::notation::draft::{Marking, Word};
use crate::notation::questions::Spacing;
use crate::notation::textbook::pieces::scanned::{Heads, ScannedRule};
use crate::notation::textbook::prose::BARS;
use crate::notation::words;
use crate::source::Span;

/// A head among single letters is one letter, with a few digits or primes.
const LONGEST_SHORT_HEAD: usize = 6;
/// In bytes. Anything shorter is as likely to be single letters.
pub(super) const SHORTEST_NAME: usize = 3;

/// Words that stay whole among single letters, longest first.
const WHOLE_WORDS: [&str; 17] = [
    "number", "ident", "false", "float", "while", "print", "then", "else", "true", "and", "int",
    "not", "num", "id", "if", "do", "or",
];
const WHOLE_OPERATORS: [&str; 10] = [
    r"\n", r"\t", r"\0", ":=", "==", "<=", ">=", "!=", "&&", "->",
];
const PUNCTUATION: &str = "()[]{},;";

pub(super) fn stays_whole(name: &str) -> bool {
    let is_token_name = name.len() >= SHORTEST_NAME
        && name
            .bytes()
            .all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    words::is_empty_mark(name)
        || WHOLE_WORDS.contains(&name)
        || matches!(name, "lambda" | "empty" | "null" | "nil" | "eof")
        || is_token_name
}

/// `(empty)` or `[epsilon]`.
pub(super) fn is_bracketed_empty(word: &str) -> bool {
    let inner = word
        .strip_prefix(['(', '['])
        .and_then(|rest| rest.strip_suffix([')', ']']));
    inner.is_some_and(|inner| {
        ["empty", "epsilon", "lambda"]
            .iter()
            .any(|word| inner.eq_ignore_ascii_case(word))
    })
}

/// `begin` or `KW_Skip`, which can be spoken, unlike `abc` or `aSb`.
pub(super) fn is_spoken(name: &str) -> bool {
    let is_syllabic = |part: &str| {
        part.len() >= SHORTEST_NAME
            && part.chars().skip(1).all(char::is_lowercase)
            && part.contains(|vowel| "aeiouAEIOU".contains(vowel))
            && part
                .chars()
                .skip(1)
                .any(|letter| ('g'..='w').contains(&letter))
    };
    name.split('_').any(is_syllabic)
}

/// `name` as one-letter symbols: the longest head wins, then the whole words.
pub(super) fn letters<'t>(name: &'t str, heads: &Heads<'_>) -> Vec<&'t str> {
    let mut found = Vec::new();
    let mut rest = name;
    while let Some(first) = rest.chars().next() {
        let primed =
            |end: usize| rest.len() - rest[end..].trim_start_matches(words::is_prime).len();
        let ends = rest
            .char_indices()
            .map(|(at, character)| at + character.len_utf8())
            .take(LONGEST_SHORT_HEAD);
        let head = ends
            .filter(|&end| {
                primed(end) == end
                    && heads.has(&Word::new(&rest[..end], Marking::Bare, Span::default()).text)
            })
            .last();
        let whole = || {
            WHOLE_WORDS
                .iter()
                .find(|word| rest.starts_with(**word))
                .map(|word| word.len())
        };
        let (symbol, after) = rest.split_at(
            head.or_else(whole)
                .unwrap_or_else(|| primed(first.len_utf8())),
        );
        found.push(symbol);
        rest = after;
    }
    found
}

/// Whether `word` is a head with other letters stuck to it, like `aSb` or `TE'`, and not a name like `INT`.
pub(super) fn hides_heads(word: &Word, heads: &Heads<'_>) -> bool {
    if !heads.are_short
        || !word.is_name()
        || heads.has(&word.text)
        || words::is_empty_mark(&word.text)
        || word.is("EOF")
    {
        return false;
    }
    let mut capitals = letters(&word.text, heads)
        .into_iter()
        .filter(|symbol| symbol.starts_with(char::is_uppercase))
        .peekable();
    capitals.peek().is_some() && capitals.all(|capital| heads.has(capital))
}

/// `Sum` or `Exp`, which may be a name whatever heads its first letter spells.
pub(super) fn is_capitalised(word: &Word) -> bool {
    word.text.len() >= SHORTEST_NAME && word.text.chars().skip(1).all(char::is_lowercase)
}

pub(super) fn touching_runs(words: &[Word]) -> impl Iterator<Item = &[Word]> {
    let can_join = |word: &Word| word.marking == Marking::Bare && !word.is("||");
    words.chunk_by(move |one, next| one.touches(next) && can_join(one) && can_join(next))
}

pub(super) fn joined(touching: &[Word]) -> Word {
    let text: CompactString = touching.iter().map(|word| word.text.as_str()).collect();
    Word {
        text,
        marking: Marking::Bare,
        span: touching[0].span.to(touching[touching.len() - 1].span),
    }
}

pub(super) struct Splitter<'a> {
    text: &'a str,
    heads: &'a Heads<'a>,
    rules: &'a [ScannedRule],
    spacing: Spacing,

    /// The pieces that stand between spaces somewhere.
    alone: OnceCell<FxHashSet<&'a str>>,
    /// The brackets that have something between them and their partners somewhere.
    filled: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> Splitter<'a> {
    pub(in crate::notation) fn new(
        text: &'a str,
        rules: &'a [ScannedRule],
        heads: &'a Heads<'a>,
        spacing: Spacing,
    ) -> Self {
        Self {
            text,
            heads,
            rules,
            spacing,
            alone: OnceCell::new(),
            filled: OnceCell::new(),
        }
    }

    fn stands_alone(&self, piece: &str) -> bool {
        let singles = || {
            self.rules
                .iter()
                .flat_map(|rule| touching_runs(&rule.words))
                .filter(|touching| touching.len() == 1)
        };
        self.alone
            .get_or_init(|| {
                singles()
                    .map(|touching| touching[0].text.as_str())
                    .collect()
            })
            .contains(piece)
    }

    fn opens_something(&self, bracket: &str) -> bool {
        let filled = || {
            let pairs = self.rules.iter().flat_map(|rule| rule.words.windows(2));
            let opening = pairs
                .filter(|pair| closer(&pair[0].text).is_some_and(|closer| pair[1].text != closer));
            opening.map(|pair| pair[0].text.as_str()).collect()
        };
        self.filled.get_or_init(filled).contains(bracket)
    }

    /// Whether `touching` is one symbol as it stands, which is by far the commonest case.
    pub(in crate::notation) fn is_plain(&self, touching: &[Word]) -> bool {
        matches!(touching, [only]
            if only.marking != Marking::Bare || only.text.contains(' ') || !self.heads.are_short && self.spacing != Spacing::Letters && !only.text.contains('-'))
    }

    pub(in crate::notation) fn symbols(&self, touching: &[Word]) -> Vec<Word> {
        let whole = joined(touching);
        let is_compact = self.spacing.is_compact();
        if self.heads.has(&whole.text)
            || words::is_empty_mark(&whole.text)
            || is_bracketed_empty(&whole.text) && !self.heads.has("empty")
            || whole.is("<>") && self.heads.has_angled
            || !is_compact && self.is_one_symbol(touching)
        {
            return vec![whole];
        }
        let is_operator_mark = |word: &Word| word.is_mark() && !word.is_one_of(PUNCTUATION);
        let belong_together = |one: &Word, next: &Word| match is_compact {
            true => WHOLE_OPERATORS.contains(&format!("{}{}", one.text, next.text).as_str()),
            false => is_operator_mark(one) && is_operator_mark(next),
        };
        let piece = |part: &str| Word::new(part, Marking::Bare, Span::of(part, self.text));
        let mut symbols = Vec::new();
        for word in touching.chunk_by(belong_together).map(joined) {
            let written = word.span.slice(self.text);
            if self.is_letters(&word) {
                symbols.extend(letters(written, self.heads).into_iter().map(piece));
            } else if self.is_subtraction(&word) {
                for part in written.split_inclusive('-') {
                    let (name, minus) = part.split_at(part.trim_end_matches('-').len());
                    symbols.extend(
                        [name, minus]
                            .into_iter()
                            .filter(|part| !part.is_empty())
                            .map(piece),
                    );
                }
            } else {
                symbols.push(word);
            }
        }
        symbols
    }

    pub(super) fn is_letters(&self, word: &Word) -> bool {
        match self.spacing {
            Spacing::Letters => {
                word.is_name() && (hides_heads(word, self.heads) || !stays_whole(&word.text))
            }
            Spacing::Compact => hides_heads(word, self.heads) && !is_spoken(&word.text),
            Spacing::Mixed => {
                hides_heads(word, self.heads)
                    && !stays_whole(&word.text)
                    && !is_capitalised(word)
                    && !word
                        .text
                        .split(char::is_uppercase)
                        .any(|part| part.len() > SHORTEST_NAME + 1 && is_spoken(part))
                    && !is_spoken(&word.text)
            }
            Spacing::Words => false,
        }
    }

    /// `expr-term`, where that is no name but its parts are.
    pub(super) fn is_subtraction(&self, word: &Word) -> bool {
        let is_symbol = |part| self.heads.has(part) || WHOLE_WORDS.contains(&part);
        word.is_name()
            && word.text.contains('-')
            && !self.heads.has(&word.text)
            && word.text.split('-').all(is_symbol)
    }

    /// `);` and `-(` are two marks, while `[]`, `;;` and `(*` are one.
    fn are_fused(&self, marks: &[Word]) -> bool {
        let is_pair = matches!(marks, [open, close]
            if open.text == close.text || open.is_one_of("([{") && close.is_one_of(")]}"));
        let has_separator = marks.iter().any(|mark| mark.is_one_of(",;"));
        let are_used_apart = || {
            marks
                .iter()
                .all(|mark| self.stands_alone(&mark.text) || mark.is_one_of("()"))
                && !matches!(joined(marks).text.as_str(), "(*" | "*)")
        };
        // Between spaces, `[]` is often a token of its own.
        let is_stuck = || {
            self.text[..marks[0].span.start]
                .ends_with(|last: char| !last.is_whitespace() && !BARS.contains(&last))
        };
        let is_empty_pair = is_pair
            && (marks[0].is_one_of("({") || is_stuck())
            && marks[0].text != marks[1].text
            && self.spacing != Spacing::Words;
        is_empty_pair && self.opens_something(&marks[0].text)
            || !is_pair
                && marks.iter().any(|mark| mark.is_one_of(PUNCTUATION))
                && (has_separator
                    || marks[0].is(")") && marks[1].is(":")
                    || marks.iter().all(|mark| mark.is_one_of(PUNCTUATION))
                    || are_used_apart())
    }

    /// Between spaces stands one terminal, like `c++` or `:=`, unless it is plainly made of other symbols.
    fn is_one_symbol(&self, touching: &[Word]) -> bool {
        let names = || touching.iter().filter(|word| word.is_name());
        match touching {
            [only] => !self.is_letters(only) && !self.is_subtraction(only),
            _ if names().next().is_none() => !self.are_fused(touching),
            _ if touching.iter().any(|word| {
                self.heads.is_head(word) || self.is_letters(word) || word.is_one_of(PUNCTUATION)
            }) =>
            {
                false
            }
            // Who writes `List<<type>>` puts no spaces between symbols.
            [name, mark]
                if name.is_name() && words::angled(&self.text[mark.span.end..]).is_some() =>
            {
                false
            }
            [mark, name]
                if name.is_name()
                    && !mark.is("\\")
                    && self.heads.has_angled
                    && self.text[..mark.span.start].ends_with('>') =>
            {
                false
            }
            // `end.` and `.name`, where the name is a symbol elsewhere too.
            [name, mark] | [mark, name]
                if name.is_name()
                    && mark.is_one_of(".:=+-*/!")
                    && self.spacing != Spacing::Words =>
            {
                let is_last = name.touches(mark);
                let is_keyword = name.text.len() >= SHORTEST_NAME
                    && !(is_capitalised(name) && name.text.starts_with(char::is_uppercase))
                    && (mark.is(".") || mark.is(":") && name.text.ends_with(char::is_lowercase));
                let is_directive = !is_last && mark.is(".") && !name.text.starts_with("id");
                !(self.stands_alone(&name.text) && !is_directive || is_last && is_keyword)
            }
            _ => {
                names().count() < 2
                    || !names().all(|name| {
                        WHOLE_WORDS.contains(&&name.text[..]) || self.stands_alone(&name.text)
                    })
            }
        }
    }
}
