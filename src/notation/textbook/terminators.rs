//! `;` or `.` at the end of rules: punctuation if every rule has it, a terminal otherwise.

use super::layout::{BARS, RawRule};
use crate::notation::draft::Draft;
use crate::source::{Diagnostic, Span};

fn last_mark(text: &str, rule: &RawRule) -> Option<(char, Span)> {
    let last = *rule.parts.last()?;
    let mark = last.slice(text).chars().next_back()?;
    Some((mark, Span::new(last.end - mark.len_utf8(), last.end)))
}

/// Takes the terminator off every rule, and returns it.
pub(crate) fn strip(text: &str, rules: &mut [RawRule], is_expected: bool, draft: &mut Draft) -> Option<char> {
    if let Some(rule) = rules.iter().find(|rule| rule.is_ended) {
        let note =
            Diagnostic::note("guess-terminator", "this line is read as several rules").at(rule.head.span);
        draft.diagnostics.push(note.help("--notation native reads one rule a line"));
    }
    let open: Vec<_> = rules.iter().filter(|rule| !rule.is_ended).collect();
    let ending_in =
        |mark| open.iter().filter(|rule| last_mark(text, rule).is_some_and(|(last, _)| last == mark)).count();
    let mark = [';', '.', '#', '$', '；'].into_iter().max_by_key(|&mark| ending_in(mark))?;
    let (count, is_usual) = (ending_in(mark), ";.；".contains(mark));
    let (_, place) = open.iter().filter_map(|rule| last_mark(text, rule)).find(|&(last, _)| last == mark)?;
    // A mark that also ends an alternative before a bar is a terminal.
    let parts = || rules.iter().flat_map(|rule| &rule.parts).map(|part| part.slice(text));
    let ends_alternative = rules
        .iter()
        .filter(|rule| rule.parts.iter().any(|part| part.slice(text).contains(mark)))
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
        let lacking = open.iter().find(|rule| last_mark(text, rule).is_none_or(|(last, _)| last != mark));
        let first_heads_only = open.iter().all(|rule| rule.head.text == open[0].head.text);
        if count >= 2 && count * 4 >= open.len() * 3 - 1 && !first_heads_only && !ends_alternative {
            let warning = Diagnostic::warning(
                "guess-terminator",
                format!(
                    "`{mark}` ends {} rule, and is read as a terminal",
                    if lacking.is_some() { "nearly every" } else { "every" }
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
        part.trim_end_matches(mark).split_whitespace().any(|word| word.strip_prefix(mark) == Some(""))
    };
    let has_quotes = parts().any(|part| part.contains('"') || part.contains(" '"));
    let is_one_rule = rules.iter().all(|rule| rule.head.text == rules[0].head.text);
    if !is_expected {
        draft.diagnostics.push(
            Diagnostic::guess(
                is_one_rule && !has_quotes || parts().any(is_used_bare),
                "guess-terminator",
                format!("every rule ends in `{mark}`, so that is not read as a terminal"),
            )
            .at(place)
            .help(format!("if it is one, write '{mark}' or use --notation native")),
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
