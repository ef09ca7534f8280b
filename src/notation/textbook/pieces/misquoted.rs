//! Terminals with one quote wrong or missing, as in `'or"` and `"if" {" body "}"`.

use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{ODD_QUOTES, Seen};
use crate::notation::textbook::layout::raw::RawRule;
use crate::notation::words;
use crate::source::{Doubt, Span};

/// So many words with both their quotes show that a file quotes its terminals.
const HABIT: usize = 6;

fn quotes_in(word: &str) -> usize {
    word.matches(words::is_quote).count()
}

fn mismatched(word: &str) -> Option<&str> {
    let inner = word
        .strip_prefix('\'')
        .and_then(|word| word.strip_suffix('"'))
        .or_else(|| word.strip_prefix('"')?.strip_suffix('\''))?;
    (!inner.is_empty() && quotes_in(inner) == 0).then_some(inner)
}

/// After a name, a single quote is a prime.
fn half_quoted(word: &str) -> Option<&str> {
    let closed = || {
        word.strip_suffix(['"', '”']).or_else(|| {
            word.strip_suffix('\'')
                .filter(|inner| !inner.contains(words::is_letter))
        })
    };
    let inner = word.strip_prefix(words::is_quote).or_else(closed)?;
    let is_one_terminal = inner.chars().all(words::is_letter)
        || inner.len() <= 2 && !inner.contains(words::is_letter) && inner != "|";
    (!inner.is_empty() && quotes_in(inner) == 0 && is_one_terminal).then_some(inner)
}

fn is_whole(word: &str) -> bool {
    word.len() > 2 && words::quoted(word).is_some_and(|(_, length)| length == word.len())
}

/// The words of `line` whose quotes do not pair up among themselves.
fn unpaired(line: &str) -> Vec<&str> {
    let is_unpaired = |word: &&str| {
        let primes = word.len() - word.trim_end_matches('\'').len();
        let is_primed = word.starts_with(words::is_letter) && primes == quotes_in(word);
        !is_whole(word) && !is_primed && (quotes_in(word) % 2 == 1 || mismatched(word).is_some())
    };
    line.split_whitespace().filter(is_unpaired).collect()
}

/// Whether each quote in `line` closes, as in `'else if'`.
fn pairs_up(line: &str) -> bool {
    let mut rest = line;
    while let Some(at) = rest.find(words::is_quote) {
        match words::quoted(&rest[at..]) {
            Some((_, length)) => rest = &rest[at + length..],
            None => return false,
        }
    }
    true
}

/// In the order of the file. Such a word is alone on its line: two could be the ends of `"else if"`.
fn find(text: &str, rules: &[RawRule]) -> Vec<Word> {
    let lines = || {
        let all = rules
            .iter()
            .flat_map(|rule| &rule.parts)
            .map(|part| part.span.slice(text));
        all.filter(|line| line.contains(words::is_quote))
    };
    let is_habit = lines()
        .flat_map(str::split_whitespace)
        .filter(|word| is_whole(word))
        .nth(HABIT - 1)
        .is_some();
    let mend = |line| {
        let [word] = unpaired(line)[..] else {
            return None;
        };
        let inner = mismatched(word)
            .or_else(|| half_quoted(word).filter(|_| is_habit && !pairs_up(line)))?;
        Some(Word::new(inner, Marking::Quoted, Span::of(word, text)))
    };
    lines().filter_map(mend).collect()
}

/// The words that are to be read as quoted terminals, in the order of the file.
pub(super) fn settle(text: &str, rules: &[RawRule], guesses: &mut Guesses) -> Vec<Word> {
    let found = find(text, rules);
    let quotes = |word: &Word| quotes_in(word.span.slice(text));
    let evidence = || {
        let word = found.iter().min_by_key(|word| quotes(word))?;
        let says = format!(
            "a quote is wrong or missing here, and this is read as the terminal `{}`",
            word.text
        );
        let has_both_quotes = quotes(word) > 1;
        Some(Evidence::new(
            Seen::AsNotation,
            word.span,
            Doubt::real_if(!has_both_quotes),
            says,
        ))
    };
    match guesses.decide(&ODD_QUOTES, evidence) {
        Seen::AsText => Vec::new(),
        Seen::AsNotation => found,
    }
}
