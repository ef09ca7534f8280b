//! A right side in its smallest pieces: names, quotes, angle names, bars and single marks.
//! Which pieces that touch belong together is decided later, when the file's style is known.

use rustc_hash::FxHashSet;

use super::layout::{BARS, RawRule};
use crate::notation::draft::{Draft, Marking, Word};
use crate::notation::words;
use crate::source::{Diagnostic, Span};

/// Bytes in which an apostrophe after a name has to close to be a quote, not a prime.
const QUOTE_REACH: usize = 8;
/// Spaces counted on a line to size its list of words; it may be mostly padding.
const MOST_WORDS_RESERVED: usize = 16;

pub(crate) struct Heads<'a> {
    names: FxHashSet<&'a str>,
    has_angled: bool,
    /// Every head is one letter, with perhaps digits or primes.
    pub are_short: bool,
}

impl<'a> Heads<'a> {
    pub(crate) fn new(rules: &'a [RawRule]) -> Self {
        let is_short = |head: &Word| {
            let mut characters = head.text.chars();
            head.marking == Marking::Bare
                && characters.next().is_some_and(char::is_uppercase)
                && characters.all(|next| next.is_numeric() || "'_".contains(next))
        };
        Self {
            names: rules.iter().map(|rule| rule.head.text.as_str()).collect(),
            has_angled: rules
                .iter()
                .any(|rule| rule.head.marking == Marking::Angled),
            are_short: rules.iter().all(|rule| is_short(&rule.head)),
        }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub(crate) fn is_head(&self, word: &Word) -> bool {
        matches!(word.marking, Marking::Bare | Marking::Angled) && self.has(&word.text)
    }
}

pub(crate) struct ScannedRule {
    pub head: Word,
    pub arrow: Span,
    pub words: Vec<Word>,
    pub wrapped: Vec<Span>,
    /// Its fault has been reported, and its words are gone.
    pub is_broken: bool,
}

impl ScannedRule {
    pub(crate) fn alternatives(&self) -> impl Iterator<Item = &[Word]> {
        self.words.split(|word| word.is_operator("|"))
    }
}

impl Word {
    pub(super) fn is_name(&self) -> bool {
        self.marking == Marking::Bare && self.text.starts_with(words::is_letter)
    }

    /// Bare punctuation.
    pub(super) fn is_mark(&self) -> bool {
        self.marking == Marking::Bare && !self.text.contains(words::is_letter)
    }

    pub(super) fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }
}

/// The length of the name that `rest` starts with: letters, inner hyphens, then primes.
fn name_length(rest: &str, heads: &Heads<'_>) -> usize {
    let ends_name = |&(at, character): &(usize, char)| {
        !(words::is_letter(character)
            || character == '-' && rest[at + 1..].starts_with(words::is_letter))
    };
    let letters = rest
        .char_indices()
        .find(ends_name)
        .map_or(rest.len(), |(at, _)| at);
    let primed = rest.len() - rest[letters..].trim_start_matches(words::is_prime).len();
    // In `'('expr')'` the apostrophe opens a quote.
    let opens_quote = primed > letters && {
        let near = &rest[letters..rest.floor_char_boundary(letters + QUOTE_REACH)];
        let is_punctuation = |inner: &str| {
            !inner.is_empty()
                && inner
                    .chars()
                    .all(|mark| mark.is_ascii_punctuation() && mark != '|')
        };
        !heads.has(&rest[..primed])
            && words::quoted(near).is_some_and(|(inner, _)| is_punctuation(&inner))
    };
    if opens_quote { letters } else { primed }
}

fn angled_name<'t>(
    rest: &'t str,
    stands_apart: bool,
    heads: &Heads<'_>,
) -> Option<(&'t str, usize)> {
    words::angled(rest).filter(|&(inner, length)| {
        let is_name = inner.trim() == inner
            && inner.chars().all(|inner| {
                words::is_letter(inner) || words::is_prime(inner) || " -.".contains(inner)
            });
        match heads.has_angled {
            true => {
                is_name
                    || heads.has(&Word::new(inner, Marking::Angled, Span::default()).text)
                        && inner.starts_with(' ') == inner.ends_with(' ')
            }
            false => {
                is_name
                    && stands_apart
                    && !inner.contains(' ')
                    && !(heads.are_short && heads.has(inner))
                    && !rest[length..].starts_with(words::is_letter)
            }
        }
    })
}

fn scan_part(
    text: &str,
    part: Span,
    heads: &Heads<'_>,
    words: &mut Vec<Word>,
    draft: &mut Draft,
) -> Result<(), Diagnostic> {
    let mut rest = part.slice(text).trim_start();
    let mut bare_quote = None;
    while let Some(first) = rest.chars().next() {
        let span = |length| Span::of(&rest[..length], text);
        let stands_apart = words
            .last()
            .is_none_or(|last| last.span.end < span(0).start || last.marking == Marking::Operator);
        let operator = ["||=", "||", "|=", "|>", "<|"]
            .into_iter()
            .find(|operator| {
                rest.strip_prefix(operator).is_some_and(|after| {
                    *operator == "||"
                        || stands_apart && after.chars().next().is_none_or(char::is_whitespace)
                })
            });
        let word = if let Some(operator) = operator {
            Word::new(operator, Marking::Bare, span(operator.len()))
        } else if BARS.contains(&first) {
            Word::new("|", Marking::Operator, span(first.len_utf8()))
        } else if words::is_quote(first)
            && bare_quote
                .take_if(|closer| *closer == span(first.len_utf8()).end)
                .is_none()
        {
            let (inner, length) =
                words::quoted(rest).ok_or_else(|| words::unclosed_quote(span(first.len_utf8())))?;
            if inner.starts_with(' ') && inner.ends_with(' ') && !inner.trim().is_empty() {
                let warning = Diagnostic::warning(
                    "guess-quotes",
                    "these quotes stand apart, so each is read as a terminal",
                )
                .at(span(length));
                draft.diagnostics.push(
                    warning
                        .help("for one terminal with spaces at both ends, use --notation native"),
                );
                bare_quote = Some(span(length).end);
                Word::new(
                    &rest[..first.len_utf8()],
                    Marking::Quoted,
                    span(first.len_utf8()),
                )
            } else {
                Word::new(&inner, Marking::Quoted, span(length))
            }
        } else if let Some((inner, length)) = angled_name(rest, stands_apart, heads) {
            Word::new(inner, Marking::Angled, span(length))
        } else {
            let length = if words::is_letter(first) {
                name_length(rest, heads)
            } else {
                first.len_utf8()
            };
            Word::new(&rest[..length], Marking::Bare, span(length))
        };
        rest = rest[word.span.end - word.span.start..].trim_start();
        words.push(word);
    }
    Ok(())
}

pub(crate) fn scan(
    text: &str,
    rule: &RawRule,
    heads: &Heads<'_>,
    draft: &mut Draft,
) -> ScannedRule {
    let mut words = Vec::with_capacity(
        rule.parts
            .iter()
            .map(|part| {
                1 + part
                    .slice(text)
                    .bytes()
                    .filter(|&byte| byte == b' ')
                    .take(MOST_WORDS_RESERVED)
                    .count()
            })
            .sum(),
    );
    let scanned = rule
        .parts
        .iter()
        .try_for_each(|&part| scan_part(text, part, heads, &mut words, draft));
    let is_broken = draft.note(scanned).is_none();
    if is_broken {
        words.clear();
    }
    // When the alternatives start on the next line, each with its bar, the first bar separates nothing.
    if let Some(bar) = words
        .first()
        .filter(|bar| bar.is_operator("|") && text[rule.arrow.end..bar.span.start].contains('\n'))
    {
        let note = Diagnostic::warning(
            "guess-leading-bar",
            "nothing stands before this `|`; that is not read as an empty alternative",
        );
        draft.diagnostics.push(
            note.at(bar.span)
                .help("if you mean one, write ε after the arrow or use --notation native"),
        );
        words.remove(0);
    }
    ScannedRule {
        head: rule.head.clone(),
        arrow: rule.arrow,
        words,
        wrapped: rule.wrapped.clone(),
        is_broken,
    }
}
