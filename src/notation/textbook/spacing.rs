//! Which pieces that touch are one symbol, and which names are several.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::atoms::{Heads, ScannedRule};
use crate::notation::draft::{Draft, Marking, Word};
use crate::notation::words;
use crate::source::text::clip;
use crate::source::{Diagnostic, Doubt, Span};

/// A head among single letters is one letter, with a few digits or primes.
const LONGEST_SHORT_HEAD: usize = 6;
/// In bytes. Anything shorter is as likely to be single letters.
const SHORTEST_NAME: usize = 3;
/// From this many bytes on, reading a word as one terminal is hardly in doubt.
const SHORTEST_LIKELY_WORD: usize = 4;
/// From this many bytes on, a word needs more than a head among its letters to look compact.
const SHORTEST_SURE_WORD: usize = 5;
/// A message shows this many symbols of a split, to stay on a line.
const MOST_SYMBOLS_SHOWN: usize = 12;
/// A message cuts a word to this width.
const LONGEST_SHOWN: usize = 40;

/// Words that stay whole among single letters, longest first.
const WHOLE_WORDS: [&str; 17] = [
    "number", "ident", "false", "float", "while", "print", "then", "else", "true", "and", "int",
    "not", "num", "id", "if", "do", "or",
];
const WHOLE_OPERATORS: [&str; 7] = [":=", "==", "<=", ">=", "!=", "&&", "->"];

fn stays_whole(name: &str) -> bool {
    let is_token_name = name.len() >= SHORTEST_NAME
        && name
            .bytes()
            .all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    words::is_empty_mark(name)
        || WHOLE_WORDS.contains(&name)
        || matches!(name, "lambda" | "empty" | "null" | "nil" | "eof")
        || is_token_name
}

/// `name` as one-letter symbols: the longest head wins, then the whole words.
fn letters<'t>(name: &'t str, heads: &Heads<'_>) -> Vec<&'t str> {
    let mut found = Vec::new();
    let mut rest = name;
    while let Some(first) = rest.chars().next() {
        let primed =
            |end: usize| rest.len() - rest[end..].trim_start_matches(words::is_prime).len();
        let mut ends = rest
            .char_indices()
            .skip(1)
            .map(|(at, _)| at)
            .chain([rest.len()])
            .take(LONGEST_SHORT_HEAD)
            .collect::<Vec<_>>()
            .into_iter()
            .rev();
        let head = ends.find(|&end| {
            primed(end) == end
                && heads.has(&Word::new(&rest[..end], Marking::Bare, Span::default()).text)
        });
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
fn hides_heads(word: &Word, heads: &Heads<'_>) -> bool {
    if !heads.are_short
        || !word.is_name()
        || heads.has(&word.text)
        || words::is_empty_mark(&word.text)
        || word.is("EOF")
    {
        return false;
    }
    let symbols = letters(&word.text, heads);
    let mut capitals = symbols
        .iter()
        .filter(|symbol| symbol.starts_with(char::is_uppercase))
        .peekable();
    capitals.peek().is_some() && capitals.all(|capital| heads.has(capital))
}

/// `Sum` or `Exp`, which may be a name whatever heads its first letter spells.
fn is_capitalised(word: &Word) -> bool {
    word.text.len() >= SHORTEST_NAME && word.text.chars().skip(1).all(char::is_lowercase)
}

fn has_spaces(alternative: &[Word]) -> bool {
    alternative
        .windows(2)
        .any(|pair| !pair[0].touches(&pair[1]))
}

/// Compact: every head is one letter, and more alternatives have a head stuck to something than have spaces.
pub(crate) fn looks_compact(rules: &[ScannedRule], heads: &Heads<'_>) -> bool {
    if !heads.are_short {
        return false;
    }
    let alternatives = || rules.iter().flat_map(ScannedRule::alternatives);
    let used: FxHashSet<_> = alternatives()
        .flatten()
        .map(|word| word.text.as_str())
        .collect();
    let hides_unused_head = |word: &Word| {
        word.is_name()
            && !stays_whole(&word.text)
            && letters(&word.text, heads)
                .iter()
                .any(|&symbol| heads.has(symbol) && !used.contains(symbol))
    };
    let is_stuck = |alternative: &[Word]| {
        let could_be_letters =
            |word: &Word| word.text.len() < SHORTEST_SURE_WORD && !has_spaces(alternative);
        alternative.iter().any(|word| {
            hides_heads(word, heads) && (!is_capitalised(word) || could_be_letters(word))
                || hides_unused_head(word) && could_be_letters(word)
        }) || alternative.len() > 1
            && !has_spaces(alternative)
            && alternative.iter().any(|word| heads.is_head(word))
    };
    let stuck = alternatives()
        .filter(|alternative| is_stuck(alternative))
        .count();
    stuck
        > alternatives()
            .filter(|alternative| has_spaces(alternative) && !is_stuck(alternative))
            .count()
}

fn joined(text: &str, touching: &[Word]) -> Word {
    let span = touching[0].span.to(touching[touching.len() - 1].span);
    Word::new(span.slice(text), Marking::Bare, span)
}

fn pieces<'t>(
    text: &'t str,
    parts: impl IntoIterator<Item = &'t str>,
) -> impl Iterator<Item = Word> {
    parts
        .into_iter()
        .map(move |part| Word::new(part, Marking::Bare, Span::of(part, text)))
}

struct SymbolFormer<'a, Known> {
    text: &'a str,
    heads: &'a Heads<'a>,
    is_compact: bool,
    /// Letters are stuck to heads somewhere, so a run of small letters is several terminals too.
    letters_are_symbols: bool,
    may_guess: bool,
    stands_alone: Known,
}

impl<Known: Fn(&str) -> bool> SymbolFormer<'_, Known> {
    /// Turns bare pieces that touch into symbols.
    fn form(&self, touching: &[Word], symbols: &mut Vec<Word>) {
        let whole = joined(self.text, touching);
        if self.heads.has(&whole.text)
            || words::is_empty_mark(&whole.text)
            || whole.is("(empty)") && !self.heads.has("empty")
            || !self.is_compact && self.is_one_symbol(touching)
        {
            return symbols.push(whole);
        }
        let is_operator_mark = |word: &Word| {
            word.is_mark() && !word.text.contains(['(', ')', '[', ']', '{', '}', ',', ';'])
        };
        let belong_together = |a: &Word, b: &Word| match self.is_compact {
            true => WHOLE_OPERATORS.contains(&a.span.to(b.span).slice(self.text)),
            false => is_operator_mark(a) && is_operator_mark(b),
        };
        for word in touching
            .chunk_by(belong_together)
            .map(|run| joined(self.text, run))
        {
            let written = word.span.slice(self.text);
            if self.is_letters(&word) {
                symbols.extend(pieces(self.text, letters(written, self.heads)));
            } else if self.is_subtraction(&word) {
                symbols.extend(pieces(
                    self.text,
                    written
                        .split_inclusive('-')
                        .flat_map(|part| {
                            <[_; 2]>::from(part.split_at(part.trim_end_matches('-').len()))
                        })
                        .filter(|part| !part.is_empty()),
                ));
            } else {
                symbols.push(word);
            }
        }
    }

    fn is_letters(&self, word: &Word) -> bool {
        match self.is_compact {
            true => {
                word.is_name()
                    && (hides_heads(word, self.heads)
                        || self.letters_are_symbols && !stays_whole(&word.text))
            }
            false => {
                self.may_guess
                    && hides_heads(word, self.heads)
                    && !stays_whole(&word.text)
                    && !is_capitalised(word)
            }
        }
    }

    /// `expr-term`, where that is no name but its parts are.
    fn is_subtraction(&self, word: &Word) -> bool {
        let is_symbol = |part| self.heads.has(part) || WHOLE_WORDS.contains(&part);
        word.is_name()
            && word.text.contains('-')
            && !self.heads.has(&word.text)
            && word.text.split('-').all(is_symbol)
    }

    /// Between spaces stands one terminal, like `c++` or `:=`, unless it is plainly made of other symbols.
    fn is_one_symbol(&self, touching: &[Word]) -> bool {
        let names = || touching.iter().filter(|word| word.is_name());
        match touching {
            [only] => !self.is_letters(only) && !self.is_subtraction(only),
            _ if names().next().is_none() => true,
            _ if touching.iter().any(|word| {
                self.heads.is_head(word)
                    || self.is_letters(word)
                    || "()[]{},;".contains(word.text.as_str())
            }) =>
            {
                false
            }
            _ => {
                names().count() < 2
                    || !names().all(|name| {
                        WHOLE_WORDS.contains(&&name.text[..]) || (self.stands_alone)(&name.text)
                    })
            }
        }
    }
}

fn touching_runs(words: &[Word]) -> impl Iterator<Item = &[Word]> {
    words.chunk_by(|a, b| {
        a.touches(b)
            && a.marking == Marking::Bare
            && b.marking == Marking::Bare
            && !a.is("||")
            && !b.is("||")
    })
}

pub(crate) fn form_symbols(
    text: &str,
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    is_compact: bool,
    may_guess: bool,
    draft: &mut Draft,
) {
    let all_words = || rules.iter().flat_map(|rule| &rule.words);
    let alone = LazyCell::new(|| {
        let singles = rules
            .iter()
            .flat_map(|rule| touching_runs(&rule.words))
            .filter(|touching| touching.len() == 1);
        singles
            .map(|touching| touching[0].text.as_str())
            .collect::<FxHashSet<_>>()
    });
    let letters_are_symbols = is_compact
        && (!may_guess
            || !all_words().any(|word| {
                word.is_name() && word.text.len() >= SHORTEST_NAME && !stays_whole(&word.text)
            })
            || all_words().any(|word| hides_heads(word, heads) && !word.text.contains('-')));
    let former = SymbolFormer {
        text,
        heads,
        is_compact,
        letters_are_symbols,
        may_guess,
        stands_alone: |name: &str| alone.contains(name),
    };
    // The first split, and the first that a reader might not expect.
    let mut splits: [Option<(Span, String)>; 2] = [None, None];
    let is_plain = |touching: &[Word]| {
        touching.len() == 1
            && (touching[0].marking != Marking::Bare
                || touching[0].text.contains(' ')
                || !heads.are_short && !touching[0].text.contains('-'))
    };
    let mut formed = Vec::new();
    for (index, rule) in rules
        .iter()
        .enumerate()
        .filter(|(_, rule)| !touching_runs(&rule.words).all(is_plain))
    {
        let mut symbols = Vec::with_capacity(rule.words.len());
        for touching in touching_runs(&rule.words) {
            let before = symbols.len();
            if is_plain(touching) {
                symbols.push(touching[0].clone())
            } else {
                former.form(touching, &mut symbols)
            }
            if let new @ [_, _, ..] = &symbols[before..] {
                let splits_word =
                    |word: &Word| former.is_letters(word) && (!is_compact || is_capitalised(word));
                let shown = || {
                    new.iter()
                        .take(MOST_SYMBOLS_SHOWN)
                        .map(|word| clip(&word.text, LONGEST_SHOWN))
                        .collect::<Vec<_>>()
                        .join(" ")
                };
                splits[usize::from(touching.iter().any(splits_word))]
                    .get_or_insert_with(|| (joined(text, touching).span, shown()));
            }
        }
        formed.push((index, symbols));
    }
    let is_mixed = is_compact
        && rules
            .iter()
            .flat_map(ScannedRule::alternatives)
            .any(has_spaces);
    let [first, unexpected] = splits;
    if let Some((span, shown)) = unexpected.clone().or(first).filter(|_| may_guess) {
        let message = format!(
            "{}`{}` is read as `{shown}`",
            if is_compact {
                "the rules are compact: "
            } else {
                ""
            },
            clip(span.slice(text), LONGEST_SHOWN)
        );
        let help = if is_compact {
            "--notation bnf keeps words whole; quotes keep one whole"
        } else {
            "quote it if it is one terminal, or use --notation native"
        };
        draft.diagnostics.push(
            Diagnostic::guess(
                Doubt::real_if(is_mixed || unexpected.is_some()),
                "guess-spacing",
                message,
            )
            .at(span)
            .help(help),
        );
    } else if may_guess
        && heads.are_short
        && !rules
            .iter()
            .flat_map(ScannedRule::alternatives)
            .any(has_spaces)
    {
        let word = all_words().find(|word| {
            word.is_name()
                && !heads.has(&word.text)
                && word.text.chars().count() > 1
                && !stays_whole(&word.text)
        });
        draft.diagnostics.extend(word.map(|word| {
            Diagnostic::guess(
                Doubt::real_if(word.text.len() < SHORTEST_LIKELY_WORD),
                "guess-spacing",
                format!(
                    "`{}` is read as one terminal",
                    clip(&word.text, LONGEST_SHOWN)
                ),
            )
            .at(word.span)
            .help("--notation compact reads each letter as a symbol")
        }));
    }
    for (index, symbols) in formed {
        rules[index].words = symbols;
    }
}
