//! Rules that say in words what a token looks like, such as `char -> any letter but a quote`.

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::informal::{is_informal, names_a_class};
use crate::notation::draft::Draft;
use crate::notation::guesses::Evidence;
use crate::notation::questions::{DESCRIPTIONS, Seen};
use crate::notation::textbook::layout::raw::RawRule;
use crate::notation::textbook::pieces::scanned::Heads;
use crate::notation::textbook::prose::{BARS, names};
use crate::notation::words;
use crate::source::{Doubt, Span, text};

/// A description has one of these words, in some language.
const AMOUNTS: [&str; 24] = [
    "any",
    "anything",
    "everything",
    "except",
    "excluding",
    "printable",
    "cualquier",
    "todos",
    "excepto",
    "secuencia",
    "qualquer",
    "exceto",
    "sequência",
    "sequencia",
    "tous",
    "sauf",
    "importe",
    "qualsiasi",
    "beliebiges",
    "dowolny",
    "orice",
    "любой",
    "любая",
    "кроме",
];
/// And a word that starts with one of these.
const STUFF: [&str; 17] = [
    "char",
    "carac",
    "carác",
    "caratt",
    "letter",
    "letra",
    "lettre",
    "digits",
    "ascii",
    "unicode",
    "symbol",
    "simbol",
    "símbol",
    "quote",
    "zeichen",
    "znak",
    "символ",
];
/// In a script without spaces, a run of so many letters is a sentence.
const SHORTEST_UNSPACED: usize = 5;
/// A token is made of hardly any other rules.
const MOST_HEADS_USED: usize = 3;
/// In words.
const SHORTEST_SENTENCE: usize = 4;
/// To keep a message on a line.
const MOST_HEADS_NAMED: usize = 8;
/// In bytes.
const LONGEST: usize = 300;

/// `line` without its quoted terminals and plain `<names>`, which may say anything.
fn unmarked(line: &str) -> String {
    let mut bare = String::new();
    let mut rest = line;
    while let Some(first) = rest.chars().next() {
        let is_plain = |&(name, _): &(&str, usize)| {
            name.chars()
                .all(|inner| words::is_letter(inner) || " -'".contains(inner))
        };
        let quoted = words::quoted(rest)
            .filter(|_| !bare.ends_with(words::is_letter))
            .map(|(_, length)| length);
        let marked = quoted.or_else(|| {
            words::angled(rest)
                .filter(is_plain)
                .map(|(_, length)| length)
        });
        bare.push(if marked.is_some() { ' ' } else { first });
        rest = &rest[marked.unwrap_or(first.len_utf8())..];
    }
    bare
}

fn speaks_of_characters(alternative: &str) -> bool {
    let mut words = names(alternative).flat_map(|name| name.split('_'));
    words.any(|word| {
        STUFF
            .iter()
            .any(|stem| word.to_lowercase().starts_with(stem))
    })
}

fn is_description(alternative: &str, heads: &Heads<'_>) -> bool {
    let bare = unmarked(alternative);
    let is_in_angles = bare.contains(words::ANGLES);
    let unknown = || names(&bare).filter(|name| !heads.has(name));
    let has_amount = unknown()
        .flat_map(|name| name.split(move |joint| is_in_angles && joint == '_'))
        .any(|word| {
            word.chars().skip(1).all(char::is_lowercase)
                && AMOUNTS.contains(&word.to_lowercase().as_str())
        });
    let has_stuff = speaks_of_characters(alternative);
    let mut outside_names = alternative
        .split(words::ANGLES)
        .enumerate()
        .map(|(at, part)| {
            if at == 0 {
                part
            } else {
                part.split_once(['>', '＞'])
                    .map_or(part, |(_, after)| after)
            }
        });
    let is_unspaced = heads.has_angled
        && outside_names.any(|part| {
            names(part).any(|name| {
                !heads.has(name) && name.matches(words::is_ideograph).count() >= SHORTEST_UNSPACED
            })
        });
    // ISO EBNF has its own way, which is read as one terminal.
    let is_special_sequence = bare.matches('?').count() > 1;
    let has_all_characters =
        names(&bare).any(|word| matches!(word, "all" | "sequence")) && bare.contains("characters");
    (has_amount && has_stuff || has_all_characters || is_unspaced) && !is_special_sequence
        || bare.contains("[^") && !bare.contains("[^ ")
        || bare.contains("~[")
        || bare.contains("[:") && bare.contains(":]")
}

/// `[1-31]`, which as a class of characters would be only `1`, `2` and `3`.
fn is_range_of_numbers(body: &str) -> bool {
    let ends = || body.strip_prefix('[')?.strip_suffix(']')?.split_once('-');
    ends().is_some_and(|(least, most)| {
        least.trim().parse::<u32>().is_ok() && most.trim().parse().is_ok_and(|most: u32| most > 9)
    })
}

/// Whether `body` has notation that only a token's definition needs: `.*`, a class with escapes or `<x or "y">`.
fn is_lexical(head: &str, body: &str) -> bool {
    let bare = unmarked(body);
    // A prime is no quote.
    let has_quotes = |part: &&str| {
        part.split_whitespace()
            .any(|word| word.starts_with(words::is_quote))
    };
    let is_wild = |bare: String| {
        [".*", ".+", ".?", "{.}", "{ . }"]
            .iter()
            .any(|wildcard| bare.contains(wildcard))
    };
    let has_wildcard = body
        .split(" | ")
        .filter(has_quotes)
        .map(unmarked)
        .any(is_wild);
    let is_phrase = words::angled(body).is_some_and(|(name, _)| {
        name.starts_with(char::is_alphabetic)
            && (name.contains(" & ")
                || name
                    .split(' ')
                    .skip(1)
                    .any(|word| word.starts_with(words::is_quote)))
    });
    let has_escapes = bare.contains("[\\") || bare.contains("[ \\t");
    has_wildcard || is_phrase || is_range_of_numbers(body) || has_escapes && names_a_class(head)
}

/// `name = /* a token */ ;`.
fn is_only_remark(original: &str, rule: &RawRule) -> bool {
    let rest = original
        .get(rule.arrow.end..)
        .unwrap_or_default()
        .trim_start_matches([' ', '\t']);
    let inside = rest.strip_prefix("/*").or_else(|| rest.strip_prefix("(*"));
    let remark = inside
        .and_then(|inside| inside.split(['*', '\n']).next())
        .unwrap_or_default()
        .to_lowercase();
    let says_token = |word: &str| {
        ["token", "lexer", "terminal", "literal"].contains(&word) || AMOUNTS.contains(&word)
    };
    names(&remark).any(says_token)
        && !names(&remark).any(|word| ["no", "not", "empty"].contains(&word))
}

/// The words of `body` that are bare, in small letters, and no heads.
fn plain_words(body: &str, heads: &Heads<'_>) -> usize {
    let is_plain = |name: &&str| {
        name.starts_with(char::is_lowercase)
            && !heads.has(name)
            && !words::is_empty_mark(name)
            && name.len() > 1
    };
    names(&unmarked(body)).filter(is_plain).count()
}

/// Whether `alternative` speaks of characters in plain words, and has one that only sentences have.
fn is_sentence(alternative: &str, heads: &Heads<'_>) -> bool {
    const JOINING: [&str; 12] = [
        "of", "the", "than", "with", "that", "by", "de", "que", "del", "por", "com", "con",
    ];
    plain_words(alternative, heads) > SHORTEST_SENTENCE
        && speaks_of_characters(alternative)
        && names(&unmarked(alternative)).any(|word| JOINING.contains(&word))
}

/// Makes terminals of the heads of those rules.
pub(in crate::notation) fn take_out(
    original: &str,
    text: &str,
    rules: &mut Vec<RawRule>,
    draft: &mut Draft,
) {
    /// Only hand-written files describe their tokens.
    const MOST_RULES: usize = 2_000;
    if rules.len() > MOST_RULES {
        return;
    }
    let heads = Heads::new(text, rules);

    // A token in capitals, among rules that are not, with only words after it.
    let is_in_capitals = |name: &str| name.len() > 2 && !name.contains(char::is_lowercase);
    let has_small_heads =
        rules.iter().any(|rule| !is_in_capitals(&rule.head.text)) && !text.contains("%token");
    let is_one_row = |body: &str| {
        !body.contains(BARS)
            && !body.contains(['?', '{', '*'])
            && !names(body).any(|name| heads.has(name) && name.len() > 1)
    };
    let is_gloss = |rule: &RawRule| {
        let body = rule.body().slice(text);
        has_small_heads
            && is_in_capitals(&rule.head.text)
            && is_one_row(body)
            && plain_words(body, &heads) >= SHORTEST_SENTENCE
    };
    let has_bare_keywords = || {
        rules.iter().any(|rule| {
            !is_in_capitals(&rule.head.text) && plain_words(rule.body().slice(text), &heads) > 0
        })
    };
    let describes = |rule: &&RawRule| {
        let span = rule.body();
        let body = span.slice(text).trim();
        let used: FxHashSet<_> = names(body).filter(|name| heads.has(name)).collect();
        if body.len() >= LONGEST || used.len() > MOST_HEADS_USED {
            return false;
        }
        // A sentence may have the head's name among its words.
        let is_prose = names_a_class(&rule.head.text)
            && body
                .split(BARS)
                .any(|alternative| is_sentence(alternative, &heads));
        is_prose
            || !used.contains(rule.head.text.as_str())
                && (is_informal(text, rule, &heads)
                    || matches!(body, "..." | "…") && (text.contains('"') || text.contains(" '"))
                    || body.is_empty() && is_only_remark(original, rule)
                    || is_gloss(rule) && !has_bare_keywords()
                    || is_lexical(&rule.head.text, body)
                    || body
                        .split(BARS)
                        .any(|alternative| is_description(alternative, &heads)))
    };
    // The first rule is the start, unless it is there for another's use.
    let is_used = |name: &&CompactString| {
        rules[1..]
            .iter()
            .any(|rule| names(rule.body().slice(text)).any(|used| used == **name))
    };
    let start = rules
        .first()
        .map(|rule| &rule.head.text)
        .filter(|name| !is_used(name));
    let described: Vec<_> = rules
        .iter()
        .filter(|rule| Some(&rule.head.text) != start)
        .filter(describes)
        .collect();
    let evidence = || {
        let rule = described.first()?;
        let heads = text::list(
            described.iter().map(|rule| format!("`{}`", rule.head.text)),
            "and",
            MOST_HEADS_NAMED,
        );
        let says = match described.len() {
            1 => format!("this only describes a token, so {heads} is read as a terminal"),
            _ => format!("{heads} are only described as tokens, so they are read as terminals"),
        };
        Some(Evidence::new(
            Seen::AsNotation,
            Span::to(rule.head.span, rule.body()),
            Doubt::Real,
            says,
        ))
    };
    if draft.guesses.decide(&DESCRIPTIONS, evidence) == Seen::AsText {
        return;
    }
    let tokens: FxHashSet<_> = described
        .iter()
        .map(|rule| rule.head.text.clone())
        .collect();
    rules.retain(|rule| !tokens.contains(&rule.head.text));
    draft.declared.extend(tokens);
}
