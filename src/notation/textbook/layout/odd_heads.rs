//! Heads that are not shaped like names, and show themselves to be names by standing in other rules.

use super::lines::Line;
use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{SPACED_HEADS, Seen};
use crate::notation::textbook::arrows::{self, RuleStart};
use crate::notation::textbook::prose::BARS;
use crate::notation::words;
use crate::source::{Doubt, Span};

/// A rule like `Whole sum -> coins` or `List<T> -> T`, whose odd head stands elsewhere in the file too.
fn odd_rule_start<'a>(text: &str, line: &'a str, searches: &mut usize) -> Option<RuleStart<'a>> {
    /// Each looks through the whole file.
    const MOST_SEARCHES: usize = 200;
    if !line.contains(['>', '→', '=']) || *searches == MOST_SEARCHES {
        return None;
    }
    let line = arrows::number(line).map_or(line, |(_, rest)| rest);
    let (at, arrow) = line
        .char_indices()
        .take_while(|&(_, next)| !BARS.contains(&next))
        .find_map(|(at, _)| Some((at, arrows::arrow(&line[at..])?)))?;
    let name = line[..at].trim_end();
    let is_name = |word: &str| {
        word.contains(words::is_letter) && word.chars().count() > 1 && !word.contains(['"', ','])
    };
    if arrow.is_weak() && (arrow.text != ":=" || name.contains([' ', '.', '[', '<']))
        || !name.starts_with(words::is_letter)
        || !name.split(' ').all(is_name)
    {
        return None;
    }
    let mut head = Word::new(name, Marking::Bare, Span::of(name, text));
    *searches += 1;
    let is_used = |(at, _): (usize, &str)| {
        !text[..at].trim_end_matches([' ', '\t']).ends_with('\n') && at > 0
    };
    // The space may be a slip, as in `Print Stmt` for `PrintStmt`.
    let unspaced = name.replace(' ', "");
    let is_slip = text.match_indices(&unspaced).any(is_used);
    if is_slip {
        head.text = unspaced.as_str().into();
    }
    (is_slip || text.match_indices(name).any(is_used)).then(|| RuleStart {
        head,
        arrow,
        body: &line[at + arrow.text.len()..],
    })
}

pub(super) fn settle<'a>(text: &str, lines: &mut [Line<'a>], guesses: &mut Guesses) {
    let mut searches = 0;
    let found: Vec<_> = lines
        .iter()
        .enumerate()
        .filter(|(_, line)| line.start.is_none() && !line.is_under_head)
        .filter_map(|(index, line)| Some((index, odd_rule_start(text, line.text, &mut searches)?)))
        .collect();
    let evidence = || {
        found.first().map(|(_, start)| {
            Evidence::new(
                Seen::AsNotation,
                start.head.span,
                Doubt::Real,
                format!("`{}` is read as one name", start.head.text),
            )
        })
    };
    if guesses.decide(&SPACED_HEADS, evidence) == Seen::AsNotation {
        for (index, start) in found {
            lines[index].start = Some(start);
        }
    }
}
