//! Works out how a grammar's terminals are spelled, from their names and from one input.
//!
//! With `stmt → ID ASSIGN INT_LIT sr` and the input `x := 1;`, the names settle the first three,
//! and `sr` has to be `;`, because no other terminal can stand there.
//!
//! Read `profile` and `prices` first: they say what a terminal's name allows it to match, and at what price.
//! `lexemes` cuts the input with no grammar, `search` finds the cheapest spellings under which
//! it parses, and `rules` writes those as directives. A syntax error has a price too, and so a
//! mistake in the program stays a mistake unless a plausible spelling explains it.

mod chart;
mod habits;
mod lexemes;
mod names;
mod prices;
mod profile;
mod rules;
mod search;
mod vocabulary;

use std::sync::Arc;

use chart::{Chart, State};
use habits::Habit;
use lexemes::Cutter;
use prices::Profiles;
use search::Reading;

use crate::analysis::Analysis;
use crate::grammar::{Grammar, TokenRule};
use crate::lexer::{Lexer, Lexing};
use crate::notation;

/// Only this many tokens of an input are parsed to learn from.
const MOST_TOKENS: usize = 20_000;
/// Only this much of it is looked at.
const MOST_BYTES: usize = 4 << 20;
/// The work of one whole guess, in chart items and prices.
const WORK: usize = 30_000_000;
/// How many readings the search keeps at once, from its first try to its last.
const WIDTHS: [usize; 3] = [16, 128, 1024];

#[derive(Clone, Debug)]
pub(crate) struct Guess {
    pub rules: Vec<TokenRule>,
    pub ignore_case: bool,
    /// The same, as directives.
    pub lines: Vec<String>,
    /// The offset of the first error without those lines.
    pub stuck_before: usize,
    /// The same with them; `None` if no error is found.
    pub stuck_after: Option<usize>,
}

impl Guess {
    /// The lines as a file for `--lexer`.
    pub(crate) fn text(&self) -> String {
        self.lines.join("\n") + "\n"
    }
    pub(crate) fn gets_further(&self) -> bool {
        self.stuck_after
            .is_none_or(|after| after > self.stuck_before)
    }
}

/// Spellings under which `text` has fewer errors, or later ones, if any are found.
pub(crate) fn guess(analysis: &Arc<Analysis>, text: &str) -> Option<Guess> {
    let grammar = &analysis.grammar;
    let is_whole = text.len() <= MOST_BYTES;
    let text = &text[..if is_whole {
        text.len()
    } else {
        text[..text.floor_char_boundary(MOST_BYTES)].rfind('\n')?
    }];
    let before = errors(analysis, grammar, text, is_whole)?;
    let stuck_before = *before.first()?;

    let profiles = Profiles::new(grammar, text);
    let mut cutter = Cutter::new(grammar, text, is_whole)?;
    cutter.keeps_line_ends = profiles.knows_mark("\n");
    let reading = best_reading(analysis, &profiles, &mut cutter);
    let spelled = rules::write(grammar, &profiles, &reading);

    let after = errors(
        analysis,
        &grammar.with_token_rules(&spelled.rules, spelled.ignore_case),
        text,
        is_whole,
    )?;
    let mut lines = Vec::from_iter(spelled.ignore_case.then(|| "%ignorecase".to_owned()));
    lines.extend(notation::token_lines(grammar, &spelled.rules));
    let guess = Guess {
        rules: spelled.rules,
        ignore_case: spelled.ignore_case,
        lines,
        stuck_before,
        stuck_after: after.first().copied(),
    };
    (guess.gets_further() || after.len() < before.len()).then_some(guess)
}

/// Starts from the likely habits, and changes those that show near an error while that helps.
fn best_reading<'a>(
    analysis: &Arc<Analysis>,
    profiles: &Profiles,
    cutter: &mut Cutter<'a>,
) -> Reading<'a> {
    let text = cutter.text;
    let mut work = WORK;
    let mut read = |habits: Vec<Habit<'a>>, width: usize, work: &mut usize| {
        search::run(analysis, profiles, cutter.cut(habits), width, work)
    };
    let mut best = read(habits::likely(profiles, text), WIDTHS[0], &mut work);
    for width in WIDTHS {
        if width > WIDTHS[0] && !best.errors.is_empty() && best.was_narrowed {
            let wider = read(best.cut.habits.clone(), width, &mut work);
            if wider.is_better_than(&best) {
                best = wider;
            }
        }
        let mut tried = Vec::new();
        while work > 0
            && let Some(habit) = habits::suspects(profiles, text, &best.errors)
                .into_iter()
                .find(|habit| !tried.contains(habit))
        {
            tried.push(habit);
            let other = read(habits::toggled(&best.cut.habits, habit), width, &mut work);
            if other.is_better_than(&best) {
                best = other;
            }
        }
        if !best.was_narrowed {
            break;
        }
    }
    best
}

/// The offsets of the errors in `text` when it is lexed by `spelled`, whatever conflicts the grammar has.
fn errors(
    analysis: &Arc<Analysis>,
    spelled: &Grammar,
    text: &str,
    is_whole: bool,
) -> Option<Vec<usize>> {
    let mut lexer = Lexer::new(spelled, Lexing::Text).ok()?;
    let mut chart = Chart::new(analysis);
    let mut state = State::START;
    let mut errors = Vec::new();
    let mut is_parsing = true;
    for (index, token) in lexer.tokens(text).enumerate() {
        is_parsing &= index < MOST_TOKENS && !chart.is_full();
        let next = match token.terminal {
            Some(_) if !is_parsing => continue,
            Some(terminal) => chart.after(state, terminal),
            None => None,
        };
        errors.extend(next.is_none().then_some(token.span.start));
        state = next.unwrap_or(State::ANYWHERE);
    }
    if is_whole && is_parsing && !chart.can_end(state) {
        errors.push(text.len());
    }
    Some(errors)
}

#[cfg(test)]
mod tests;
