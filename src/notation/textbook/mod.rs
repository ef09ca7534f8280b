//! Grammars as people type them. A few fixed rules, listed in the manual, decide how a file is read,
//! and each decision that could change the language is reported.
//!
//! Read [`read`] first: it runs the passes in order, from `layout` (lines to rules) through `atoms`
//! (rules to pieces) to `spacing` (pieces to symbols).

mod arrows;
mod atoms;
mod comments;
mod ebnf;
mod latex;
mod layout;
mod lookalikes;
mod marks;
mod spacing;
mod terminators;
mod titles;
mod wrapping;

use atoms::Heads;

use super::draft::{Draft, Rule, Word};
use super::options::Notation;
use super::{body, words};
use crate::source::limits;

/// No fewer than the symbols in `text`, however it is read.
fn most_symbols(text: &str, letters_may_be_symbols: bool) -> usize {
    let marks = text.chars().filter(|&next| {
        !next.is_whitespace() && (letters_may_be_symbols || !words::is_letter(next))
    });
    marks.count()
        + if letters_may_be_symbols {
            0
        } else {
            comments::names(text).count()
        }
}

pub(crate) fn read(original: &str, notation: Option<Notation>, epsilon_is_given: bool) -> Draft {
    let mut draft = Draft::default();
    let text = comments::blank_out(&latex::translate(original), &mut draft);
    let text = wrapping::blank_out(text, &mut draft);
    let mut laid_out = layout::rules(&text, &mut draft);
    if laid_out.is_empty() {
        draft
            .diagnostics
            .extend(comments::rules_in_comments(original));
    }
    let terminator = terminators::strip(
        &text,
        &mut laid_out,
        notation == Some(Notation::Grammophone),
        &mut draft,
    );
    let heads = Heads::new(&laid_out);
    if text.len() > limits::SYMBOLS && most_symbols(&text, heads.are_short) > limits::SYMBOLS {
        draft.diagnostics.push(limits::exceeded(
            "this grammar",
            limits::SYMBOLS,
            "names and marks",
            "split it, or shorten its rules",
        ));
        return draft;
    }
    let mut rules: Vec<_> = laid_out
        .iter()
        .map(|rule| atoms::scan(&text, rule, &heads, &mut draft))
        .collect();

    // Without bare punctuation there are no operators to tell from terminals.
    let has_marks = rules.iter().flat_map(|rule| &rule.words).any(Word::is_mark);
    if has_marks {
        lookalikes::ranges(&rules, &mut draft);
    }
    let is_compact = match notation {
        None => spacing::looks_compact(&rules, &heads),
        Some(notation) => notation == Notation::Compact,
    };
    let style = ebnf::mark_operators(&mut rules, &heads, notation, is_compact, &mut draft);
    let is_compact = is_compact && style.is_none();
    if has_marks && style.is_none() && matches!(notation, None | Some(Notation::Compact)) {
        marks::slashes(&mut rules, &heads, &mut draft);
    }
    spacing::form_symbols(
        &text,
        &mut rules,
        &heads,
        is_compact,
        notation.is_none(),
        &mut draft,
    );
    if has_marks {
        lookalikes::stray_arrows(&rules, &mut draft);
    }
    marks::empty(&rules, &heads, epsilon_is_given, &mut draft);

    draft.notation = style
        .unwrap_or(if is_compact { "compact BNF" } else { "BNF" })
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
    draft.capitals_are_nonterminals = is_compact;
    draft.rules.reserve(rules.len());
    for rule in rules {
        if rule.is_broken {
            draft.rules.push(Rule {
                head: rule.head,
                alternatives: Vec::new(),
            });
        } else {
            body::add_rule(&mut draft, rule.head, rule.arrow, rule.words);
        }
    }
    draft
}
