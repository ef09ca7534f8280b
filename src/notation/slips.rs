//! Things that read well enough, and are probably not what the user meant.

use std::cmp::Reverse;
use std::hash::{BuildHasher, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::draft::{Directive, Draft};
use super::options::ReadOptions;
use super::words;
use crate::grammar::{Grammar, Nonterminal, Production, Terminal};
use crate::source::{Diagnostic, Span};

/// Shorter names are too often one edit apart by design.
const SHORTEST_TYPO: usize = 4;
/// Comparing names takes time that grows as the square of their length.
const LONGEST_TYPO: usize = 64;
/// Terminals compared for one key, since generated names can share it by the thousand.
const MOST_NEAR_NAMES: usize = 64;
/// Each candidate for the start symbol costs a walk of the grammar.
const MOST_START_CANDIDATES: usize = 32;

pub(crate) fn find(
    grammar: &Grammar,
    draft: &Draft,
    text: &str,
    options: &ReadOptions,
) -> Vec<Diagnostic> {
    let mut found = undefined_names(grammar, draft, text);
    found.extend(duplicates(grammar));
    if options.start.is_none()
        && !draft
            .directives
            .iter()
            .any(|directive| matches!(directive, Directive::Start(_)))
    {
        found.extend(unlikely_start(grammar));
    }
    found
}

/// Hashes of `name` and of `name` less any one character. Names one edit apart have one in common.
fn near_keys(name: &str) -> impl Iterator<Item = u64> + '_ {
    let cuts = name
        .char_indices()
        .map(|(at, character)| (at, at + character.len_utf8()))
        .chain([(0, 0)]);
    cuts.map(|(from, to)| {
        let mut hasher = FxBuildHasher.build_hasher();
        for byte in name[..from].bytes().chain(name[to..].bytes()) {
            hasher.write_u8(byte);
        }
        hasher.finish()
    })
}

fn undefined_names(grammar: &Grammar, draft: &Draft, text: &str) -> Vec<Diagnostic> {
    let is_unexplained = |&terminal: &Terminal| {
        terminal != Terminal::END
            && !grammar[terminal].quoted
            && !draft.declared.contains(&grammar[terminal].text)
    };
    let suspects: Vec<_> = grammar.terminals().filter(is_unexplained).collect();
    let mut by_key: FxHashMap<u64, Vec<Terminal>> = FxHashMap::default();
    for &terminal in &suspects {
        if (SHORTEST_TYPO..LONGEST_TYPO).contains(&grammar[terminal].text.chars().count()) {
            for key in near_keys(&grammar[terminal].text) {
                by_key.entry(key).or_default().push(terminal);
            }
        }
    }
    let mut meant: FxHashMap<Terminal, Nonterminal> = FxHashMap::default();
    for head in grammar.nonterminals().filter(|&head| {
        grammar[head].owner.is_none()
            && grammar[head].name.len() <= char::MAX_LEN_UTF8 * LONGEST_TYPO
    }) {
        for &terminal in near_keys(&grammar[head].name)
            .filter_map(|key| by_key.get(&key))
            .flat_map(|near| near.iter().take(MOST_NEAR_NAMES))
        {
            // `Where -> where Cond` names a rule after its keyword.
            let is_keyword = || {
                let keyword = &grammar[terminal].text;
                (keyword.eq_ignore_ascii_case(&grammar[head].name)
                    || !keyword.contains(char::is_lowercase)
                        && grammar[head].name.ends_with(keyword.as_str()))
                    && grammar[head]
                        .productions
                        .iter()
                        .any(|&id| grammar[id].body.contains(&terminal.into()))
            };
            if !meant.contains_key(&terminal)
                && !is_keyword()
                && !words::is_usual_keyword(&grammar[terminal].text)
                && strsim::osa_distance(&grammar[terminal].text, &grammar[head].name) == 1
            {
                meant.insert(terminal, head);
            }
        }
    }
    let written = |span: Span| text.get(span.start..span.end).unwrap_or_default();
    let is_angled = |span: Span| {
        words::angled(written(span)).is_some_and(|(_, length)| length == written(span).len())
    };
    // Some files put their terminals in angle brackets, and not their nonterminals.
    let angles_mark_terminals = suspects
        .iter()
        .filter(|&&terminal| is_angled(grammar[terminal].span))
        .count()
        > 2
        && !is_angled(grammar[grammar.start].span);
    // Others tell their terminals by their capitals.
    let has_small_heads = grammar.name(grammar.start).contains(char::is_lowercase);
    let warning = |&terminal: &Terminal| {
        let span = grammar[terminal].span;
        let label = grammar.label(terminal);
        let written = text
            .get(span.start..span.end)
            .filter(|written| written.contains(label) || is_angled(span))
            .unwrap_or(label);
        let guess = meant
            .get(&terminal)
            .map(|&head| format!("; did you mean `{}`?", grammar.label(head)));
        let code = match &guess {
            None if has_small_heads
                && label.len() > 1
                && label
                    .bytes()
                    .all(|byte| byte.is_ascii_uppercase() || byte == b'_') =>
            {
                return None;
            }
            _ if is_angled(span) && !angles_mark_terminals => "undefined",
            Some(_) => "typo",
            None if draft.capitals_are_nonterminals
                && label.starts_with(char::is_uppercase)
                && label.trim_end_matches('\'').chars().count() == 1 =>
            {
                "undefined"
            }
            None => return None,
        };
        let name = if written.contains("</") {
            label
        } else {
            written
        };
        let message = format!(
            "`{name}` has no rule, so it is a terminal{}",
            guess.unwrap_or_default()
        );
        Some(
            Diagnostic::warning(code, message)
                .at(span)
                .help("correct the name or give it a rule; quote it if it is a terminal"),
        )
    };
    suspects.iter().filter_map(warning).collect()
}

fn duplicates(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut seen = FxHashMap::with_capacity_and_hasher(grammar.productions().len(), FxBuildHasher);
    let duplicate = |id| {
        let production: &Production = &grammar[id];
        let first = *seen
            .entry((production.head, &production.body))
            .or_insert(id);
        (first != id).then(|| {
            Diagnostic::warning(
                "duplicate",
                format!(
                    "{} is there twice, and conflicts with itself",
                    grammar.show_production(id)
                ),
            )
            .at(production.span)
            .label(grammar[first].span, "first here")
            .help("remove one of them")
        })
    };
    grammar.productions().filter_map(duplicate).collect()
}

/// Warns if the first rule is only a part of what some other rule derives.
fn unlikely_start(grammar: &Grammar) -> Option<Diagnostic> {
    let reached = grammar.reachable(grammar.start, |_| true);
    let outside: Vec<_> = grammar
        .nonterminals()
        .filter(|&head| !reached[head])
        .collect();
    let uses = outside.first().map(|_| grammar.uses())?;
    let (roots, others): (Vec<_>, Vec<_>) = outside.iter().partition(|&&head: &&Nonterminal| {
        uses[head].iter().all(|&user| grammar[user].head == head)
    });
    let candidates = roots
        .into_iter()
        .chain(others)
        .take(MOST_START_CANDIDATES)
        .filter_map(|head: Nonterminal| {
            let reach = grammar.reachable(head, |_| true);
            reach[grammar.start].then(|| {
                (
                    reach.iter().filter(|&&reached| reached).count(),
                    Reverse(head),
                )
            })
        });
    let (_, Reverse(better)) = candidates.max()?;
    let first = grammar.label(grammar.start);
    let name = grammar.label(better);
    Some(
        Diagnostic::warning(
            "unlikely-start",
            format!("`{first}` is the start symbol because its rule is first, but it is only a part of `{name}`"),
        )
        .at(grammar[grammar.start].span)
        .label(grammar[better].span, "probably the start")
        .help(format!(
            "use --start {name}, or add the line `%start {name}`"
        )),
    )
}
