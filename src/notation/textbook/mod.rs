//! Grammars as people type them.
//!
//! A file is read in six stages, and [`read`] shows them: `page`, `layout`, `tokens`, `pieces`, `ebnf` and `symbols`.
//! Wherever a stage could go two ways it asks one of the `questions`, and only supplies the evidence.

mod arrows;
mod ebnf;
mod layout;
mod page;
mod pieces;
mod precedence;
mod prose;
mod symbols;
mod tokens;

use ebnf::{brackets, intents, leftovers, operators};
use layout::terminators;
use pieces::scanned::{self, Heads, ScannedRule};
use pieces::{atoms, bars, other_bars, ranges, width};
use symbols::{empty, names, spacing, subscripts};
use tokens::{descriptions, patterns};

use super::draft::{Draft, Marking, Rule};
use super::guesses::Guesses;
use super::options::Notation;
use super::questions::Brackets;
use super::{body, words};
use crate::source::limits;

/// The questions that naming a notation answers.
pub(super) fn implied_answers(notation: Notation) -> &'static [(&'static str, &'static str)] {
    match notation {
        Notation::Bnf => &[
            ("brackets", "terminals"),
            ("spacing", "words"),
            ("slashes", "terminals"),
        ],
        Notation::Compact => &[("brackets", "terminals"), ("spacing", "letters")],
        Notation::Ebnf => &[
            ("brackets", "operators"),
            ("spacing", "words"),
            ("slashes", "terminals"),
        ],
        Notation::Slides => &[
            ("brackets", "slides"),
            ("spacing", "words"),
            ("slashes", "terminals"),
        ],
        Notation::Grammophone => &[
            ("brackets", "terminals"),
            ("spacing", "words"),
            ("slashes", "terminals"),
            ("terminator", "punctuation"),
        ],
        _ => &[],
    }
}

pub(super) fn read(
    original: &str,
    file_name: &str,
    guesses: Guesses,
    epsilon: Option<&str>,
) -> Draft {
    let mut draft = Draft {
        guesses,
        ..Draft::default()
    };

    let text = page::rules_alone(original, file_name, &mut draft);

    let mut laid_out = layout::rules::read(&text, &mut draft);
    if laid_out.is_empty() {
        draft
            .diagnostics
            .extend(page::rules_in_comments(original, &text));
    }
    let terminator = terminators::strip(&text, &mut laid_out, &mut draft.guesses);
    patterns::take_out(&text, &mut laid_out, &mut draft);
    descriptions::take_out(original, &text, &mut laid_out, &mut draft);
    names::settle_heads(&text, &mut laid_out, &mut draft.guesses);

    let heads = Heads::new(&text, &laid_out);
    if text.len() > limits::SYMBOLS && most_symbols(&text, &heads) > limits::SYMBOLS {
        draft.diagnostics.push(limits::exceeded(
            "this grammar",
            limits::SYMBOLS,
            "names and marks",
            "split it, or shorten its rules",
        ));
        return draft;
    }
    let mut rules = atoms::scan(&text, &laid_out, &heads, &mut draft);
    bars::settle(&text, &mut rules, &mut draft.guesses);
    // Without bare punctuation there are no operators to tell from terminals.
    let has_marks = scanned::words(&rules).any(|word| word.is_mark());
    if has_marks {
        width::narrow(&mut rules, &mut draft.guesses);
    }
    let has_quotes = has_marks
        && scanned::words(&rules).any(|word| {
            word.marking == Marking::Quoted && !word.text.is_empty() && word.text != "|"
        });
    ranges::gather(&text, &mut rules, &heads, &mut draft.guesses);
    subscripts::settle(&mut rules, &heads, &mut draft.guesses);
    let hints = brackets::Hints {
        has_quotes,
        is_compact: spacing::looks_compact(&rules, &heads),
        says_ebnf: has_marks && (file_name.ends_with(".ebnf") || original.contains("EBNF")),
    };
    let brackets = brackets::decide(&rules, &heads, hints, &mut draft.guesses);
    let style = operators::mark(brackets, &mut rules, &heads, &mut draft);
    intents::settle(brackets, &mut rules, &heads, &mut draft.guesses);
    if has_marks || heads.are_short {
        other_bars::settle(&text, &mut rules, &heads, &mut draft.guesses);
    }
    if has_marks {
        intents::settle_angled_choices(&mut rules, &heads, &mut draft.guesses);
    }

    // Commas between the symbols may be gone by now.
    let is_compact = hints.is_compact
        && brackets == Brackets::Terminals
        && spacing::looks_compact(&rules, &heads);
    let spacing = spacing::form_symbols(&text, &mut rules, &heads, is_compact, &mut draft.guesses);
    if has_quotes {
        draft
            .diagnostics
            .extend(leftovers::find(&rules, brackets == Brackets::Operators));
    }

    if text.contains(['"', '\'']) {
        draft
            .diagnostics
            .extend(leftovers::bare_beside_quoted(&rules, &heads));
    }
    names::settle(&text, &mut rules, &heads, &mut draft.guesses);
    empty::decide(&rules, &heads, epsilon, &mut draft);

    draft.capitals_are_nonterminals = spacing.is_compact();
    draft.notation = style
        .unwrap_or(if spacing.is_compact() {
            "compact BNF"
        } else {
            "BNF"
        })
        .to_owned();
    draft
        .notation
        .extend(terminator.map(|mark| format!(", rules end in {mark}")));
    draft.notation.extend(
        draft
            .empty_mark
            .as_ref()
            .map(|mark| format!(", {mark} is empty")),
    );
    add_rules(rules, &mut draft);
    if has_marks {
        precedence::take_out(&mut draft);
    }
    draft
}

/// No fewer than the symbols in `text`, however it is read.
fn most_symbols(text: &str, heads: &Heads<'_>) -> usize {
    let visible = text.chars().filter(|next| !next.is_whitespace());
    if heads.are_short {
        visible.count()
    } else {
        visible.filter(|&next| !words::is_letter(next)).count() + prose::names(text).count()
    }
}

fn add_rules(rules: Vec<ScannedRule>, draft: &mut Draft) {
    let mut budget = limits::PRODUCTIONS;
    draft.rules.reserve(rules.len());
    for rule in rules {
        match draft
            .note(ranges::expand(rule.words, &mut budget))
            .filter(|_| !rule.is_broken)
        {
            Some(words) => body::add_rule(draft, rule.head, rule.arrow, words),
            None => draft.rules.push(Rule {
                head: rule.head,
                alternatives: Vec::new(),
            }),
        }
    }
}
