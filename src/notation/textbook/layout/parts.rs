//! Files that hold several grammars: one before and after a rewrite, or one and then its FIRST sets.

use rustc_hash::FxHashSet;

use super::lines::{self, Line, heads};
use super::surroundings::{self, Cut};
use super::wholes;
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{GRAMMARS, Grammars};
use crate::notation::textbook::prose::{BARS, is_most, names};
use crate::notation::words;
use crate::source::{Doubt, Span};

/// A longer file was written by a program, and holds one grammar.
const MOST_LINES: usize = 1_500;
/// A section that adds alternatives to every head does so only in a small grammar.
const MOST_HEADS_EXTENDED: usize = 5;
/// Each try reads the rest of the file.
const MOST_TRIES: usize = 12;

/// What some lines hold.
#[derive(Default)]
struct Contents<'l> {
    heads: FxHashSet<&'l str>,
    /// The names of each alternative, after its head. Quotes and spacing may differ between two copies.
    productions: FxHashSet<Vec<&'l str>>,
    rules: usize,
    /// Rules like `A -> { a, b }`.
    sets: usize,
}

impl<'l> Contents<'l> {
    fn of(lines: &'l [Line<'_>]) -> Self {
        let mut contents = Self {
            heads: heads(lines),
            ..Self::default()
        };
        let mut head = "";
        for line in lines {
            let body = match &line.start {
                Some(start) => {
                    head = &start.head.text;
                    contents.rules += 1;
                    let is_set = start.body.trim().starts_with('{') && start.body.ends_with('}');
                    contents.sets += usize::from(
                        is_set && !names(start.body).any(|name| contents.heads.contains(name)),
                    );
                    start.body
                }
                None if line.text.starts_with(BARS) => line.text,
                None => continue,
            };
            let alternatives = body
                .split(BARS)
                .filter(|alternative| names(alternative).next().is_some());
            let production = |alternative: &'l str| {
                let marks = alternative
                    .matches(|mark: char| mark.is_ascii_punctuation() && !"<>'\"".contains(mark));
                std::iter::once(head)
                    .chain(names(alternative))
                    .chain(marks)
                    .collect()
            };
            contents.productions.extend(alternatives.map(production));
        }
        contents
    }
}

/// A short head may be stuck to other letters.
fn mentions(line: &Line<'_>, head: &str) -> bool {
    line.text.match_indices(head).any(|(at, _)| {
        let is_joint = |next: char| words::is_letter(next) || next == '-';
        head.len() < 3
            || !line.text[..at].ends_with(is_joint)
                && !line.text[at + head.len()..].starts_with(words::is_letter)
    })
}

/// Whether the rules from `at` on start afresh. Rules that only add alternatives do not repeat any.
fn starts_afresh(lines: &[Line<'_>], at: usize) -> bool {
    let head = lines[at].head();
    let again = (at + 1..lines.len()).find(|&next| {
        lines[next].head() == head && lines[at..next].iter().rev().find_map(Line::head) != head
    });
    let before = Contents::of(&lines[..at]);
    let after = Contents::of(&lines[at..again.unwrap_or(lines.len())]);
    let shared = before.heads.intersection(&after.heads).count();
    let smaller = before.heads.len().min(after.heads.len());
    let repeated: Vec<_> = before
        .productions
        .intersection(&after.productions)
        .collect();
    let repeats_a_row = repeated.iter().any(|production| production.len() > 2);
    let is_copy = repeats_a_row
        && repeated.len() > 1
        && repeated.len() * 5 >= before.productions.len().min(after.productions.len());
    let is_of_sets =
        after.sets > 2 && after.sets * 2 > after.rules && before.sets * 2 < before.rules;
    let above = &lines[at - 1];
    let has_heading = above.start.is_none()
        && above.follows_gap
        && above.indent <= lines[at].indent
        && !above.text.contains(BARS)
        && !above.text.starts_with(['%', ';']);
    let opens_again = has_heading && head == lines::first_head(lines);
    let is_rewrite = opens_again
        && (repeats_a_row || shared * 2 >= before.heads.len() && shared > MOST_HEADS_EXTENDED);
    let later: FxHashSet<_> = lines[at..]
        .iter()
        .filter_map(Line::head)
        .filter(|head| head.len() > 2 && !before.heads.contains(head))
        .collect();
    let is_needed = |head: &&&str| {
        lines[..at]
            .iter()
            .any(|line| line.looks_like_rule() && mentions(line, head))
    };
    // Two copies may spell some names differently, and then share fewer of them.
    let is_respelled = opens_again && repeats_a_row && shared > 2;
    shared > 1
        && (is_respelled
            || later.iter().filter(is_needed).nth(1).is_none()
                && shared * 2 >= smaller
                && (is_copy || is_of_sets || is_rewrite))
}

/// The first line of the second grammar in `lines`.
fn second_start(lines: &[Line<'_>]) -> Option<usize> {
    let is_set_off = |at: usize| {
        lines[at].follows_gap || lines[at - 1].start.is_none() && !lines[at - 1].text.contains(BARS)
    };
    // A rewrite may put a new start rule, such as `S' -> S`, before the rules that come again.
    let with_new_start = |at: usize| {
        let new = lines[at - 1]
            .head()
            .filter(|_| at > 1 && is_set_off(at - 1))?;
        let is_known = |line: &Line<'_>| line.text.contains(new);
        (!lines[..at - 1].iter().any(is_known)).then_some(at - 1)
    };
    (1..lines.len()).find(|&at| is_set_off(at))?;
    let mut seen = FxHashSet::default();
    let mut previous = None;
    let comes_again = |&at: &usize| {
        lines[at]
            .head()
            .is_some_and(|head| previous.replace(head) != Some(head) && !seen.insert(head))
    };
    let returns = (0..lines.len()).filter(comes_again).take(MOST_TRIES);
    returns
        .filter_map(|at| {
            Some((
                at,
                if is_set_off(at) {
                    at
                } else {
                    with_new_start(at)?
                },
            ))
        })
        .find_map(|(at, start)| starts_afresh(lines, at).then_some(start))
}

/// The places where the first head comes again after others, and is set off from them.
fn restarts<'l>(lines: &'l [Line<'_>]) -> impl Iterator<Item = usize> + 'l {
    let first = lines::first_head(lines);
    let mut previous = first;
    let has_paragraphs = lines::has_paragraphs(lines);
    (0..lines.len()).filter(move |&at| {
        let Some(head) = lines[at].head() else {
            return false;
        };
        let comes_again = previous.replace(head) != first && Some(head) == first;
        comes_again && (lines[at].follows_gap && has_paragraphs || !lines[at - 1].looks_like_rule())
    })
}

/// Where the heads come again, though too few of their rules do to tell a second grammar from more of the first.
fn second_round(lines: &[Line<'_>]) -> Option<usize> {
    const FEWEST_HEADS: usize = 3;
    let mut restarts = restarts(lines);
    let at = restarts.next()?;
    let before = heads(&lines[..at]);
    let shared = before.intersection(&heads(&lines[at..])).count();
    (shared >= FEWEST_HEADS && is_most(shared, before.len()) || restarts.next().is_some())
        .then_some(at)
}

fn next_start(lines: &[Line<'_>]) -> Option<Cut> {
    let seconds = [second_start(lines), wholes::second_grammar(lines)];
    let second = seconds.into_iter().flatten().min().map(|at| Cut {
        // In a file of several grammars, rules that have nothing to do with the first are another.
        at: wholes::first_island(&lines[..at]).unwrap_or(at),
        doubt: Doubt::Real,
    });
    second
        .into_iter()
        .chain(surroundings::start_of_the_rest(lines))
        .min_by_key(|cut| cut.at)
}

/// Keeps the lines of one grammar, and every directive.
pub(super) fn choose(text: &str, lines: &mut Vec<Line<'_>>, guesses: &mut Guesses) {
    let is_handwritten = lines.len() <= MOST_LINES;
    let second = is_handwritten.then(|| next_start(lines)).flatten();
    let again = (is_handwritten && second.is_none())
        .then(|| second_round(lines))
        .flatten();
    let evidence = || {
        if let Some(at) = again {
            let says =
                "the heads come again from here on; these rules are read as adding to those above";
            return Some(Evidence::new(
                Grammars::One,
                Span::of(lines[at].text, text),
                Doubt::Real,
                says,
            ));
        }
        let says = "what follows does not belong with the rules above, so only those are read";
        // A directive may be about any of the rules.
        let has_directives = lines.iter().any(|line| {
            ["%start", "%prefer", "%error", "%prec"]
                .iter()
                .any(|name| line.text.starts_with(name))
        });
        let second = second.filter(|_| !has_directives)?;
        Some(Evidence::new(
            Grammars::First,
            Span::of(lines[second.at].text, text),
            second.doubt,
            says,
        ))
    };
    let unread = match (
        guesses.decide(&GRAMMARS, evidence),
        second.map(|cut| cut.at).or(again),
    ) {
        (Grammars::First, Some(second)) => {
            let last_rule = lines[..second]
                .iter()
                .rposition(|line| line.start.is_some())
                .unwrap_or(0);
            let is_heading = |line: &Line<'_>| {
                line.follows_gap
                    && !line.text.starts_with(BARS)
                    && line.indent <= lines[last_rule].indent
            };
            (last_rule + 1..second)
                .find(|&at| is_heading(&lines[at]))
                .unwrap_or(second)..lines.len()
        }
        (Grammars::Last, Some(second)) => {
            let starts =
                std::iter::successors(Some(second), |&at| Some(at + next_start(&lines[at..])?.at));
            0..starts.take(MOST_TRIES).last().unwrap_or(second)
        }
        _ => return,
    };
    lines
        .extract_if(unread, |line| !line.is_directive())
        .for_each(drop);
}
