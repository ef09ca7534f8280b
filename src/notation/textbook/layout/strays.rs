//! What to say of a line that is no part of any rule.

use super::habits::{Habits, Likeness};
use super::lines::{self, Line};
use super::lost::RULES_FOR_EACH_LOST;
use super::titles;
use crate::notation::directives;
use crate::notation::draft::Draft;
use crate::notation::textbook::arrows;
use crate::notation::textbook::prose::{BARS, is_most, names};
use crate::source::{Diagnostic, Doubt, Span};

const HOW_TO_WRITE: &str = "a rule is a head, an arrow and its alternatives, as in `S -> a S | ε`";
/// With more words than this before its arrow, a line is a sentence and not a broken rule.
const LONGEST_LEFT_SIDE: usize = 3;

/// So many stray lines in a row, above or below all the rules, are another part of the document.
/// It takes twice as many if they have a `=`, which may be meant as an arrow.
const SHORTEST_PASSAGE: usize = 2;

const LINES_FOR_EACH_RULE: usize = 4;

/// So many symbols are a list even if a few of them are misspelt.
const SHORTEST_LOOSE_LIST: usize = 12;

pub(super) struct Stray {
    /// Among the file's lines.
    pub index: usize,
    pub rules_above: usize,
    pub likeness: Likeness,
    /// It stands right under a rule, and so may be the rest of it.
    pub touches_rule: bool,
}

/// Reports each stray line among the rules, and a whole passage above or below them once.
pub(super) fn report(habits: &Habits<'_>, strays: &[Stray], rules: usize, draft: &mut Draft) {
    let line = |stray: &Stray| habits.lines[stray.index].text;
    let span = |stray: &Stray| Span::of(line(stray), habits.text);
    for passage in strays.chunk_by(|one, next| one.rules_above == next.rules_above) {
        let first = &passage[0];
        let is_outside = rules > 0 && (first.rules_above == 0 || first.rules_above == rules);
        let has_equations = passage
            .iter()
            .any(|stray| line(stray).contains('=') && !line(stray).starts_with("==="));
        if !is_outside || passage.len() < SHORTEST_PASSAGE * (1 + usize::from(has_equations)) {
            let judged = passage.iter().map(|stray| judge(habits, stray, rules));
            draft.diagnostics.extend(judged);
            continue;
        }
        let is_below = first.rules_above > 0;
        let first_head = lines::first_head(habits.lines).unwrap_or_default();
        let could_be_start = |line: &str| {
            let mut names = names(line);
            names
                .next()
                .is_some_and(|first| !habits.is_head(first) && !titles::is_title(first))
                && !line.contains(',')
                && names.any(|name| name == first_head)
        };
        let could_be_rule = |stray: &&Stray| {
            let is_last = stray.index == passage[passage.len() - 1].index;
            arrows::has_strong_arrow(line(stray))
                || line(stray).contains(BARS)
                    && (stray.likeness != Likeness::Foreign || passage.len() > rules)
                || is_below && stray.likeness == Likeness::LostItsArrow
                || !is_below && is_last && could_be_start(line(stray))
        };
        // If far more is passed over than read, the few rules may be the accident.
        let is_most_of_the_file = passage.len() > rules * LINES_FOR_EACH_RULE;
        let doubtful = passage
            .iter()
            .find(could_be_rule)
            .or(is_most_of_the_file.then_some(first));
        let side = if is_below { "below" } else { "above" };
        let says = format!(
            "{} lines {side} the rules are no rules, so they are passed over",
            passage.len()
        );
        let note = Diagnostic::guess(
            Doubt::real_if(doubtful.is_some()),
            "guess-passed-over",
            says,
        );
        draft.diagnostics.push(
            note.at(span(doubtful.unwrap_or(first)))
                .help(format!("{HOW_TO_WRITE}; put `#` before a remark")),
        );
    }
}

/// Whether a line outside the rules names only heads, or only terminals that the rules use, as a course's own files do.
fn only_lists_symbols(habits: &Habits<'_>, stray: &Stray, rules: usize) -> bool {
    let line = &habits.lines[stray.index];
    let is_one_head = habits.is_head(line.text.trim_matches(['<', '>']));
    let is_above = stray.rules_above == 0 && line.start.is_none();
    let listed = || line.symbols().filter(|symbol| !symbol.starts_with(BARS));
    let heads = listed()
        .filter(|symbol| names(symbol).any(|name| habits.is_head(name)) || habits.is_head(symbol))
        .count();
    let is_long = listed().count() >= SHORTEST_LOOSE_LIST;
    let has_arrow = listed()
        .any(|symbol| arrows::arrow(symbol).is_some_and(|arrow| !(is_long && arrow.is_weak())));
    let lists_heads = listed().all(|symbol| habits.is_head(symbol))
        || is_long && is_most(heads, listed().count());
    let lists_terminals =
        (heads == 0 || heads == 1 && is_long) && stray.likeness != Likeness::Foreign;
    is_one_head && stray.rules_above == rules
        || is_above && !has_arrow && (lists_heads || lists_terminals)
}

/// A line that seems meant as a rule is an error.
fn judge(habits: &Habits<'_>, stray: &Stray, rules: usize) -> Diagnostic {
    let line = habits.lines[stray.index].text;
    let span = Span::of(line, habits.text);
    let likeness = stray.likeness;
    let is_among_rules = stray.rules_above > 0;
    let is_heading = line.ends_with([':', '：'])
        || line.starts_with(['-', '=', '*'])
        || names(line).next().is_none();
    let left_side = line
        .char_indices()
        .find(|&(at, _)| {
            arrows::arrow(&line[at..]).is_some_and(|arrow| {
                !arrow.is_weak() || likeness == Likeness::LostItsArrow && line[..at].contains(',')
            })
        })
        .map(|(at, _)| &line[..at]);
    let has_symbols = likeness != Likeness::Foreign;
    let has_short_left_side = left_side.is_some_and(|left| {
        (1..=LONGEST_LEFT_SIDE).contains(&names(left).count())
            && !left.starts_with([';', '-', '%', '!', '*'])
            && !left.contains(':')
            && !left.ends_with('<')
    });
    if has_short_left_side && (has_symbols || is_among_rules && line.contains(['<', '|'])) {
        return Diagnostic::error(
            "not-a-rule",
            "the left side of this rule is not one nonterminal",
        )
        .at(span)
        .help("write one name before the arrow; a name with spaces goes in <angle brackets>, and a remark after `#`");
    }
    // Among many rules, one that has only lost its arrow has been mended by now.
    if is_among_rules && likeness == Likeness::LostItsArrow && rules < RULES_FOR_EACH_LOST {
        return Diagnostic::error(
            "not-a-rule",
            "this line starts with a symbol of the grammar, but has no arrow",
        )
        .at(span)
        .help(format!(
            "{HOW_TO_WRITE}; indent a line that goes on with a rule, and put `#` before a remark"
        ));
    }
    let is_remark = ["--", "==", "**"].iter().any(|mark| line.starts_with(mark))
        && left_side.is_none()
        && !line.contains(BARS);
    let doubt = Doubt::real_if(
        !line.starts_with('%')
            && !is_remark
            && !only_lists_symbols(habits, stray, rules)
            && !titles::is_about_the_grammar(line)
            && (has_symbols
                || is_among_rules && matches!(line, "..." | "…" | "⋮" | ". . .")
                || stray.touches_rule && !is_heading
                || left_side.is_some()
                || is_among_rules
                    && !is_heading
                    && line
                        .char_indices()
                        .any(|(at, _)| at > 0 && habits.after_weak_arrow(&line[at..]).is_some())
                || line.contains(BARS)),
    );
    Diagnostic::guess(
        doubt,
        "guess-passed-over",
        "this line is not a rule, so it is passed over",
    )
    .at(span)
    .help(format!("{HOW_TO_WRITE}; put `#` before a remark"))
}

/// In a file without rules, one error replaces the messages about each line.
pub(super) fn report_no_rules(text: &str, lines: &[Line<'_>], draft: &mut Draft) {
    draft
        .diagnostics
        .retain(|diagnostic| diagnostic.code != "guess-passed-over");
    if draft.diagnostics.is_empty()
        && let Some(line) = lines.iter().find(|line| !line.is_directive())
    {
        let error = Diagnostic::error(
            "no-rules",
            "there is no rule in this file: no line has a head and an arrow",
        );
        draft
            .diagnostics
            .push(error.at(Span::of(line.text, text)).help(format!(
                "{HOW_TO_WRITE}; if each line opens with its head and has no arrow, add the line `%read arrows none`"
            )));
    }
}

pub(super) fn directive(text: &str, line: &str, draft: &mut Draft) {
    if matches!(line, "%%" | "%") {
        return;
    }
    // Other tools' headers, and `%token` lines that only list names, do no harm.
    let is_harmless = |fault: &Diagnostic| {
        fault.code == "unknown-directive"
            || ["%comment", "%end", "%prec", "%epsilon"]
                .iter()
                .any(|name| line.starts_with(name))
            || line.starts_with("%token")
                && (!line.contains('/') || line.contains(" / ") || arrows::has_strong_arrow(line))
    };
    match directives::read(text, line) {
        Ok(directive) => draft.directives.push(directive),
        Err(fault) if is_harmless(&fault) => {
            let warning = Diagnostic::warning(
                "guess-passed-over",
                format!("{}, so it is passed over", fault.message),
            );
            draft.diagnostics.push(Diagnostic {
                labels: fault.labels,
                help: fault.help,
                ..warning
            });
        }
        Err(fault) => draft.diagnostics.push(fault),
    }
}
