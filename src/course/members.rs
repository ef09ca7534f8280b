//! The members of a set as people write them, where `,` and `}` may be members too.

use crate::grammar::{Grammar, Nonterminal, Terminal};
use crate::notation;

/// What `#` means where the grammar has no such terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum HashMark {
    /// In FOLLOW and in the table. `⊣`, `<eof>` and `$end` then mean that too.
    EndMarker,
    /// In FIRST.
    Empty,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Member {
    Terminal(Terminal),
    Empty,
    /// Anything that is neither, as it was written.
    Other(String),
}

pub(crate) fn is_empty_word(word: &str) -> bool {
    notation::is_empty_mark(word)
        || [
            "lambda", "empty", "null", "nil", "e", "''", "\"\"", "∈", "є", "€", "@", "&", "~", "^",
            "#",
        ]
        .iter()
        .any(|mark| word.eq_ignore_ascii_case(mark))
}

/// The only one of `all` that `word` names in some letter case.
fn in_any_case<T: Copy>(
    word: &str,
    mut all: impl Iterator<Item = (T, impl AsRef<str>)>,
) -> Option<T> {
    let word = word.replace(['’', '′'], "'").to_lowercase();
    let mut next = || {
        all.find(|(_, name)| name.as_ref().to_lowercase() == word)
            .map(|(symbol, _)| symbol)
    };
    next().filter(|_| next().is_none())
}

pub(crate) fn nonterminal(grammar: &Grammar, word: &str) -> Option<Nonterminal> {
    grammar.find_nonterminal(word).or_else(|| {
        in_any_case(
            word,
            grammar
                .nonterminals()
                .map(|head| (head, grammar.name(head))),
        )
    })
}

/// `#` is the end marker in many courses, where that is what could be meant.
pub(crate) fn terminal(grammar: &Grammar, word: &str, hash: HashMark) -> Option<Terminal> {
    (grammar.find_terminal(word))
        .or_else(|| {
            in_any_case(
                word,
                grammar
                    .terminals()
                    .map(|terminal| (terminal, grammar.name(terminal))),
            )
            .filter(|_| grammar.find_nonterminal(word).is_none())
        })
        .or_else(|| {
            (hash == HashMark::EndMarker
                && ["#", "⊣", "<eof>", "$end"]
                    .iter()
                    .any(|mark| word.eq_ignore_ascii_case(mark)))
            .then_some(Terminal::END)
        })
}

/// A word or a comma.
struct Piece<'a> {
    word: &'a str,
    /// White space or an end is on both sides of it.
    is_apart: bool,
}

fn pieces<'a>(grammar: &Grammar, text: &'a str) -> Vec<Piece<'a>> {
    let mut found = Vec::new();
    let mut rest = text.trim();
    let mut is_apart = true;
    let semicolons_separate = grammar.find_terminal(";").is_none();
    while !rest.is_empty() {
        let word = rest.split(char::is_whitespace).next().unwrap_or(rest);
        let quoted = ['\'', '"'].into_iter().find_map(|quote| {
            rest.strip_prefix(quote)?
                .match_indices(quote)
                .map(|(at, _)| at + 2)
                .take(2)
                .find(|&end| end > 2)
        });
        let length = match quoted.filter(|&end| grammar.find_terminal(&rest[..end]).is_some()) {
            Some(end) => end,
            None if word.contains(',') && word != "," && grammar.find_terminal(word).is_some() => {
                word.len()
            }
            None => word
                .find(|mark| mark == ',' || mark == ';' && semicolons_separate)
                .unwrap_or(word.len())
                .max(1),
        };
        let after = &rest[length..];
        let ends_apart = after.chars().next().is_none_or(char::is_whitespace);
        let word = if semicolons_separate && &rest[..length] == ";" {
            ","
        } else {
            &rest[..length]
        };
        found.push(Piece {
            word,
            is_apart: is_apart && ends_apart,
        });
        rest = after.trim_start();
        is_apart = ends_apart;
    }
    found
}

/// The ways to read a set. There are two for `{ a , b }` when `,` is a terminal.
pub(crate) fn readings<'a>(grammar: &Grammar, text: &'a str) -> Vec<Vec<&'a str>> {
    let text = text.trim();
    let unstopped = text
        .strip_suffix(['.', ';'])
        .filter(|rest| rest.starts_with('{') && rest.ends_with('}'))
        .unwrap_or(text);
    let listed = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .filter(|_| grammar.find_terminal("[").is_none() || text.contains(['\'', '"']));
    let inner = unstopped
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
        .or(listed)
        .unwrap_or(text);
    let mut pieces = pieces(grammar, inner);
    pieces.retain(|&Piece { word, .. }| {
        !["∅", "ø", "nothing", "none"].contains(&word.to_lowercase().as_str())
            || grammar.find_terminal(word).is_some()
    });
    let has_comma = grammar.find_terminal(",").is_some();
    // Read with commas between the members, a comma where a member should be is one.
    let mut separated = Vec::new();
    let mut wants_member = true;
    let mut is_regular = true;
    for &Piece { word, .. } in &pieces {
        let is_member = word != "," || (wants_member && has_comma);
        is_regular &= is_member == wants_member;
        if is_member {
            separated.push(word);
        }
        wants_member = !is_member;
    }
    let may_be_spaced = has_comma
        && pieces
            .iter()
            .all(|&Piece { word, is_apart }| word != "," || is_apart);
    let mut readings = Vec::new();
    if may_be_spaced {
        readings.push(pieces.iter().map(|piece| piece.word).collect());
    }
    if !may_be_spaced || is_regular && !wants_member {
        readings.push(separated);
    }
    readings
}

pub(crate) fn member(grammar: &Grammar, word: &str, hash: HashMark) -> Member {
    match terminal(grammar, word, hash) {
        Some(terminal) => Member::Terminal(terminal),
        None if grammar.find_nonterminal(word).is_none()
            && (is_empty_word(word) || is_empty_word(word.trim_matches(['\'', '"']))) =>
        {
            Member::Empty
        }
        None => Member::Other(word.to_owned()),
    }
}
