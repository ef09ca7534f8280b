//! Marks that mean different things in different courses: `/` between alternatives, and those for empty.

use std::cmp::Reverse;

use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::{Heads, ScannedRule};
use crate::notation::draft::{Directive, Draft, Marking, Word};
use crate::notation::words;
use crate::source::{Diagnostic, Doubt};

/// In a file without bars, `/` separates alternatives if ε stands next to it or the rules need it to.
pub(crate) fn slashes(rules: &mut [ScannedRule], heads: &Heads<'_>, draft: &mut Draft) {
    let all_words = || rules.iter().flat_map(|rule| &rule.words);
    let Some(slash) = all_words().find(|word| word.is("/")).map(|word| word.span) else {
        return;
    };
    let slashed = || {
        rules
            .iter()
            .filter(|rule| rule.words.iter().any(|word| word.is("/")))
    };
    // Nobody writes a bar with nothing beside it, the alternative `A -> A`, or one alternative twice.
    let is_senseless = slashed().any(|rule| {
        let mut seen = FxHashSet::default();
        rule.words.split(|word| word.is("/")).any(|part| {
            let is_repeat = !seen.insert(part.iter().map(|word| &word.text).collect::<Vec<_>>());
            is_repeat
                || part
                    .iter()
                    .all(|word| part.len() == 1 && word.text == rule.head.text)
        })
    });
    if is_senseless || all_words().any(|word| word.is_operator("|")) {
        return;
    }
    let mut seen = FxHashSet::default();
    let heads_repeat = !rules.iter().all(|rule| seen.insert(&rule.head.text));
    let beside_empty = slashed().any(|rule| {
        rule.words
            .split(|word| word.is("/"))
            .any(|part| matches!(part, [only] if words::is_empty_mark(&only.text)))
    });
    let mentions_head = |rule: &ScannedRule| {
        rule.words.iter().any(|word| {
            word.text == rule.head.text
                || heads.are_short && word.text.contains(rule.head.text.as_str())
        })
    };
    let is_sure = beside_empty || !heads_repeat && slashed().any(mentions_head);
    if !is_sure && heads_repeat {
        return;
    }
    let separates = is_sure || heads.are_short;
    let (reading, help) = match separates {
        true => (
            "separating alternatives",
            "if it is a terminal, write '/' or use --notation bnf",
        ),
        false => (
            "a terminal",
            "write `|` between alternatives; --notation bnf says that it is a terminal",
        ),
    };
    draft.diagnostics.push(
        Diagnostic::guess(
            Doubt::real_if(!is_sure),
            "guess-slash",
            format!("the file has no `|`, and `/` is read as {reading}"),
        )
        .at(slash)
        .help(help),
    );
    for word in rules
        .iter_mut()
        .flat_map(|rule| &mut rule.words)
        .filter(|word| separates && word.is("/"))
    {
        *word = Word::new("|", Marking::Operator, word.span);
    }
}

/// How readily a mark is taken to mean empty.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// It stands alone among other single terminals.
    None,
    /// It stands alone, and its rule is not a list of punctuation.
    Alone,
    /// Its rule has one other alternative, a longer one.
    Optional,
    /// Its rule is recursive, and has no other way out.
    OnlyWayOut,
}

fn evidence_needed(mark: &str) -> Option<Evidence> {
    match CompactString::from_str_to_lowercase(mark).as_str() {
        "lambda" | "∈" | "є" | "€" | "\\l" | "\\e" | "έ" | "(empty)" => Some(Evidence::None),
        "#" | "@" | "$" | "&" | "~" | "?" | "∅" | "ø" | "_" => Some(Evidence::Alone),
        "empty" | "null" | "nil" | "none" | "vacio" | "vazio" | "vide" | "空" | "^" | "!" | "%" => {
            Some(Evidence::Optional)
        }
        _ => (mark == "e").then_some(Evidence::OnlyWayOut),
    }
}

/// What the other alternatives of `head` say about a mark that is one of its alternatives.
fn evidence(head: &str, others: &[&[Word]], heads: &Heads<'_>) -> Evidence {
    let is_lone_mark = |alternative: &&[Word]| matches!(alternative, [only] if only.is_mark() || only.marking == Marking::Quoted);
    match others {
        [] => Evidence::Alone,
        _ if others
            .iter()
            .all(|other| other.iter().any(|word| word.text == head)) =>
        {
            Evidence::OnlyWayOut
        }
        [[only]] if heads.is_head(only) => Evidence::Optional,
        [[_, _, ..]] => Evidence::Optional,
        _ if others.iter().any(is_lone_mark) => Evidence::None,
        _ => Evidence::Alone,
    }
}

/// Decides which marks mean empty. A course's own mark must stand only alone, in a file with no usual one.
pub(crate) fn empty(rules: &[ScannedRule], heads: &Heads<'_>, is_given: bool, draft: &mut Draft) {
    let alternatives = || {
        rules.iter().flat_map(|rule| {
            rule.alternatives()
                .map(move |alternative| (&rule.head.text, alternative))
        })
    };
    let is_usual = |word: &Word| {
        word.text.is_empty()
            || word.marking == Marking::Bare
                && words::is_empty_mark(&word.text)
                && !heads.has(&word.text)
    };
    let accompanied = || {
        alternatives()
            .filter(|(_, words)| {
                words.len() > 1 && words.iter().all(|word| word.marking != Marking::Operator)
            })
            .flat_map(|(_, words)| words)
    };
    for word in accompanied().filter(|word| is_usual(word) && !word.text.is_empty() && !is_given) {
        // λ opens an abstraction more often than it pads an alternative.
        let is_terminal = matches!(&word.text[..], "λ" | "Λ");
        if !is_terminal || draft.declared.insert(word.text.clone()) {
            let (reading, help) = if is_terminal {
                ("a terminal", "--epsilon λ makes it mean empty")
            } else {
                ("empty", "quote it if it is a terminal")
            };
            draft.diagnostics.push(
                Diagnostic::warning(
                    "guess-empty",
                    format!(
                        "`{}` stands among other symbols, and is read as {reading}",
                        word.text
                    ),
                )
                .at(word.span)
                .help(help),
            );
        }
    }
    if is_given || alternatives().any(|(_, words)| matches!(words, [only] if is_usual(only))) {
        return;
    }
    let has_pattern = |mark: &str| {
        draft.directives.iter().any(
            |directive| matches!(directive, Directive::Token { name: Some(name), .. } if name.text == mark),
        )
    };
    let mut candidates: Vec<(&Word, Evidence)> = Vec::new();
    for (_, words) in alternatives() {
        if let [only] = words
            && only.marking != Marking::Quoted
            && !heads.has(&only.text)
            && let Some(needed) = evidence_needed(&only.text)
            && candidates.iter().all(|(seen, _)| seen.text != only.text)
        {
            candidates.push((only, needed));
        }
    }
    let mut by_head: FxHashMap<&str, Vec<&[Word]>> = Default::default();
    alternatives()
        .filter(|_| !candidates.is_empty())
        .for_each(|(head, words)| by_head.entry(head).or_default().push(words));
    let weigh = |&(mark, needed): &(&Word, Evidence)| {
        let is_mark = |words: &[Word]| matches!(words, [only] if only.text == mark.text);
        let rules = by_head
            .iter()
            .filter(|(_, all)| all.iter().any(|words| is_mark(words)));
        let best = rules
            .map(|(head, all)| {
                evidence(
                    head,
                    &all.iter()
                        .copied()
                        .filter(|words| !is_mark(words))
                        .collect::<Vec<_>>(),
                    heads,
                )
            })
            .max()?;
        let is_terminal = has_pattern(&mark.text)
            || alternatives()
                .any(|(_, words)| words.len() > 1 && words.iter().any(|word| word.is(&mark.text)));
        (!is_terminal).then_some((
            best >= needed,
            best,
            Reverse(needed),
            mark.span,
            mark.text.clone(),
        ))
    };
    let Some((is_empty, best, Reverse(needed), span, mark)) =
        candidates.iter().filter_map(weigh).max()
    else {
        return;
    };
    // By the rule for end markers, a `$` that stands only in the first rule is one.
    let is_end_marker = mark == "$"
        && alternatives().all(|(head, words)| {
            *head == rules[0].head.text || !words.iter().any(|word| word.is("$"))
        });
    let stands_in_several_rules = |mark: &str| {
        by_head
            .values()
            .filter(|all| {
                all.iter()
                    .any(|words| matches!(words, [only] if only.is(mark)))
            })
            .count()
            > 1
    };
    if is_empty && !is_end_marker {
        let doubt = Doubt::real_if(
            needed > Evidence::None && (best < Evidence::OnlyWayOut || needed > Evidence::Alone),
        );
        draft.diagnostics.push(
            Diagnostic::guess(
                doubt,
                "guess-empty",
                format!("`{mark}` is read as the empty string"),
            )
            .at(span)
            .help("if it is a terminal, quote it or use --epsilon ε"),
        );
        draft.empty_mark = Some(mark);
    } else if is_end_marker
        || best >= Evidence::Optional
        || (best == Evidence::Alone
            && (matches!(&mark[..], "empty" | "NULL") || stands_in_several_rules(&mark)))
    {
        let reading = if is_end_marker {
            "the end marker"
        } else {
            "a terminal"
        };
        draft.diagnostics.push(
            Diagnostic::warning(
                "guess-empty",
                format!("`{mark}` is read as {reading}, not as the empty string"),
            )
            .at(span)
            .help(format!("if it means empty, use --epsilon '{mark}'")),
        );
    }
}
