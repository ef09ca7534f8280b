//! `;` or `.` at the end of rules: punctuation if every rule has it, a terminal otherwise.

use super::layout::{BARS, RawRule};
use crate::notation::draft::Draft;
use crate::source::{Diagnostic, Doubt, Span};

/// A mark that ends about this many quarters of the rules was probably meant to end them all.
const QUARTERS_FOR_NEARLY_EVERY: usize = 3;

fn last_mark(text: &str, rule: &RawRule) -> Option<(char, Span)> {
    let last = *rule.parts.last()?;
    let mark = last.slice(text).chars().next_back()?;
    Some((mark, Span::new(last.end - mark.len_utf8(), last.end)))
}

/// What stands in the last line of `rule` before its last character.
fn before_last_mark<'a>(text: &'a str, rule: &RawRule) -> &'a str {
    last_mark(text, rule)
        .zip(rule.parts.last())
        .map_or("", |((_, mark), last)| &text[last.start..mark.start])
}

/// Rules written as a sentence: commas end all but the last, or a full stop ends the last, or both.
fn strip_sentence(text: &str, rules: &mut [RawRule], draft: &mut Draft) {
    let ends_in = |rule: &RawRule, mark: char| {
        last_mark(text, rule).is_some_and(|(last, _)| last == mark)
            && before_last_mark(text, rule)
                .ends_with(|before: char| !before.is_whitespace() && !BARS.contains(&before))
    };
    let Some((last, others @ [first, ..])) = rules.split_last() else {
        return;
    };
    let is_unique = |mark| {
        rules
            .iter()
            .flat_map(|rule| &rule.parts)
            .flat_map(|part| part.slice(text).matches(mark))
            .count()
            == 1
    };
    let has_full_stop = ends_in(last, '.') && is_unique('.');
    let has_commas = others
        .iter()
        .all(|rule| rule.is_ended || ends_in(rule, ','))
        && (others.len() > 1 || has_full_stop || is_unique(','));
    let has_full_stop = has_full_stop && (has_commas || last.head.text != first.head.text);
    let count = others.len();
    let mut marks = Vec::new();
    for (index, rule) in rules.iter_mut().enumerate() {
        let is_punctuated = if index < count {
            has_commas && !rule.is_ended
        } else {
            has_full_stop
        };
        if is_punctuated && let Some(part) = rule.parts.last_mut() {
            part.end -= 1;
            marks.push(Span::new(part.end, part.end + 1));
        }
    }
    draft.diagnostics.extend(marks.first().map(|&span| {
        Diagnostic::warning(
            "guess-terminator",
            "the rules are punctuated like a sentence, so this mark is not read as a terminal",
        )
        .at(span)
        .help("if it is one, put a space before it or quote it")
    }));
}

/// Takes the terminator off every rule, and returns it.
pub(crate) fn strip(
    text: &str,
    rules: &mut [RawRule],
    is_expected: bool,
    draft: &mut Draft,
) -> Option<char> {
    if let Some(rule) = rules.iter().find(|rule| rule.is_ended) {
        let note = Diagnostic::note("guess-terminator", "this line is read as several rules")
            .at(rule.head.span);
        draft
            .diagnostics
            .push(note.help("--notation native reads one rule a line"));
    }
    strip_sentence(text, rules, draft);
    let open: Vec<_> = rules.iter().filter(|rule| !rule.is_ended).collect();
    let last_marks: Vec<_> = open
        .iter()
        .filter_map(|rule| last_mark(text, rule))
        .collect();
    let ending_in = |mark| last_marks.iter().filter(|&&(last, _)| last == mark).count();
    let mark = [';', '.', '#', '$', '；']
        .into_iter()
        .max_by_key(|&mark| ending_in(mark))?;
    let count = ending_in(mark);
    let is_usual = ";.；".contains(mark);
    let &(_, place) = last_marks.iter().find(|&&(last, _)| last == mark)?;
    // A mark that also ends an alternative before a bar is a terminal.
    let parts = || {
        rules
            .iter()
            .flat_map(|rule| &rule.parts)
            .map(|part| part.slice(text))
    };
    let ends_alternative = rules
        .iter()
        .filter(|rule| {
            rule.parts
                .iter()
                .any(|part| part.slice(text).contains(mark))
        })
        .any(|rule| {
            let joined: String = rule
                .parts
                .iter()
                .flat_map(|part| part.slice(text).chars())
                .filter(|character| !character.is_whitespace())
                .collect();
            joined.match_indices(mark).any(|(at, found)| {
                joined[at + found.len()..].starts_with(BARS) && !joined[..at].ends_with(BARS)
            })
        });
    if count < open.len() || !is_usual || (ends_alternative && !is_expected) {
        let lacking = open
            .iter()
            .find(|rule| last_mark(text, rule).is_none_or(|(last, _)| last != mark));
        let first_heads_only = open.iter().all(|rule| rule.head.text == open[0].head.text);
        // A `#` that is a whole alternative is a mark for empty.
        let stands_alone = !is_usual
            && open
                .iter()
                .any(|rule| before_last_mark(text, rule).trim_end().ends_with(BARS));
        if count >= 2
            && !stands_alone
            && count * 4 >= open.len() * QUARTERS_FOR_NEARLY_EVERY - 1
            && !first_heads_only
            && !ends_alternative
        {
            let warning = Diagnostic::warning(
                "guess-terminator",
                format!(
                    "`{mark}` ends {} rule, and is read as a terminal",
                    if lacking.is_some() {
                        "nearly every"
                    } else {
                        "every"
                    }
                ),
            );
            let help = if is_usual {
                "if it ends rules, add it to this one too"
            } else {
                "if it only ends the rules, remove it"
            };
            draft.diagnostics.push(
                warning
                    .at(lacking.map_or(place, |rule| rule.head.span))
                    .help(format!("{help}; if it is a terminal, quote it")),
            );
        }
        return None;
    }
    let is_used_bare = |part: &str| {
        part.trim_end_matches(mark)
            .split_whitespace()
            .any(|word| word.strip_prefix(mark) == Some(""))
    };
    let has_quotes = parts().any(|part| part.contains('"') || part.contains(" '"));
    let is_one_rule = rules
        .iter()
        .all(|rule| rule.head.text == rules[0].head.text);
    let has_empty_rule = parts().any(|part| part.strip_prefix(mark) == Some(""));
    let is_little_to_go_on =
        (is_one_rule || mark == ';' && rules.len() == 2) && !has_quotes && !has_empty_rule;
    if !is_expected {
        draft.diagnostics.push(
            Diagnostic::guess(
                Doubt::real_if(is_little_to_go_on || parts().any(is_used_bare)),
                "guess-terminator",
                format!("every rule ends in `{mark}`, so that is not read as a terminal"),
            )
            .at(place)
            .help(format!(
                "if it is one, write '{mark}' or use --notation native"
            )),
        );
    }
    for rule in rules.iter_mut().filter(|rule| !rule.is_ended) {
        rule.wrapped.clear();
        if let Some(last) = rule.parts.last_mut() {
            last.end -= mark.len_utf8();
        }
    }
    Some(mark)
}
