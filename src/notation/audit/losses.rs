//! Rules that the file has and the grammar lacks, whatever made a reader pass them over.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::draft::{Directive, Draft, Marking, Rule};
use crate::notation::words;
use crate::source::{Diagnostic, Span};

/// In words.
const LONGEST_NAME: usize = 4;

/// What follows the head of `rule`, if that is an arrow.
fn arrow_of(rule: &Rule, text: &str) -> Option<&'static str> {
    let after = text.get(rule.head.span.end..)?.trim_start();
    let mut known = words::ARROWS.into_iter().chain([":=", "=>", "=", ":"]);
    known.find(|arrow| after.starts_with(arrow))
}

/// The lines in which no rule and no alternative starts.
fn unread_lines<'a>(rules: &[Rule], text: &'a str) -> impl Iterator<Item = &'a str> {
    let mut starts = Vec::new();
    for rule in rules {
        starts.push(rule.head.span.start);
        starts.extend(
            rule.alternatives
                .iter()
                .map(|alternative| alternative.span.start),
        );
    }
    starts.sort_unstable();
    text.lines().filter(move |line| {
        let line = Span::of(line, text);
        let next = starts.partition_point(|&start| start < line.start);
        starts.get(next).is_none_or(|&start| start > line.end)
    })
}

/// The first place of each bare word that is a terminal without the file's saying so.
fn unexplained_words<'a>(draft: &'a Draft, heads: &FxHashSet<&str>) -> FxHashMap<&'a str, Span> {
    let mut places = FxHashMap::default();
    let alternatives = draft.rules.iter().flat_map(|rule| &rule.alternatives);
    for item in alternatives.flat_map(|alternative| &alternative.items) {
        item.for_each_word(&mut |word| {
            if word.marking == Marking::Bare {
                places.entry(word.text.as_str()).or_insert(word.span);
            }
        });
    }
    for directive in &draft.directives {
        if let Directive::Token {
            name: Some(name), ..
        } = directive
        {
            places.remove(name.text.as_str());
        }
    }
    places.retain(|word, _| !heads.contains(word) && !draft.declared.contains(*word));
    places
}

/// The first line that looks like the rule for one of the terminals.
pub(super) fn lost_rule(draft: &Draft, text: &str) -> Option<Diagnostic> {
    let arrow = arrow_of(draft.rules.first()?, text)?;
    let shaped: Vec<_> = unread_lines(&draft.rules, text)
        .filter_map(|line| line.split_once(arrow))
        .collect();
    shaped.first()?;
    let heads: FxHashSet<_> = draft
        .rules
        .iter()
        .map(|rule| rule.head.text.as_str())
        .collect();
    let terminals = unexplained_words(draft, &heads);
    shaped.into_iter().find_map(|(before, body)| {
        let name = before.trim_start_matches(|first: char| !first.is_alphabetic()).trim_end();
        let mut symbols = body.split(|next| !words::is_letter(next) && next != '-');
        let has_spaces = (2..=LONGEST_NAME).contains(&name.split_whitespace().count());
        // A line that only explains a token has no choice and no nonterminal.
        if name.contains(words::is_quote) || !(has_spaces || body.contains(" | ") || symbols.any(|symbol| heads.contains(symbol))) {
            return None;
        }
        let used = terminals.get(name.split_whitespace().next()?)?;
        let says = format!("this looks like the rule for `{name}`, but it is not read as one");
        let help = format!("if it is a rule, start its line with `<{name}> {arrow}`, and write the name so everywhere");
        text.get(used.start..)?.starts_with(name).then(|| {
            Diagnostic::warning("guess-passed-over", says)
                .at(Span::of(name, text))
                .label(*used, "so this is a terminal")
                .help(help)
        })
    })
}
