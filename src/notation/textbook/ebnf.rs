//! Whether brackets and `? * +` are operators or terminals.

use rustc_hash::FxHashSet;

use super::atoms::{Heads, ScannedRule};
use crate::notation::body::closer;
use crate::notation::draft::{Draft, Marking, Word};
use crate::notation::options::Notation;
use crate::source::{Diagnostic, Doubt, Span};

fn is_one_of(word: &Word, marks: &str) -> bool {
    word.marking == Marking::Bare
        && matches!(word.text.as_bytes(), [only] if marks.as_bytes().contains(only))
}

/// Whether `words[at]` is a `?`, `*` or `+` that touches its operand and nothing after it.
fn is_postfix(words: &[Word], at: usize) -> bool {
    let Some(operand) = at.checked_sub(1).map(|before| &words[before]) else {
        return false;
    };
    is_one_of(&words[at], "?*+")
        && operand.touches(&words[at])
        && (!operand.is_mark() && operand.marking != Marking::Operator
            || matches!(&operand.text[..], ")" | "]" | "}"))
        && words.get(at + 1).is_none_or(|next| {
            !words[at].touches(next) || next.marking == Marking::Operator || is_one_of(next, ")]}")
        })
}

struct Pair {
    open: usize,
    close: usize,
    /// It holds a bar of its own, with something on either side.
    has_choice: bool,
}

/// The brackets that match. A bracket that is a whole alternative, as in `op -> ( | )`, is a terminal.
fn pairs(words: &[Word]) -> Vec<Pair> {
    let mut open: Vec<Pair> = Vec::new();
    let mut pairs = Vec::new();
    let is_bar = |at: Option<usize>| {
        at.and_then(|at| words.get(at))
            .is_none_or(|word| word.is_operator("|"))
    };
    for (at, word) in words.iter().enumerate() {
        if word.is_operator("|") {
            open.last_mut()
                .into_iter()
                .for_each(|pair| pair.has_choice = true);
        } else if is_one_of(word, "([{") && !is_bar(Some(at + 1)) {
            open.push(Pair {
                open: at,
                close: at,
                has_choice: false,
            });
        } else if is_one_of(word, ")]}") && !is_bar(at.checked_sub(1)) {
            pairs.extend(
                open.pop_if(|pair| closer(&words[pair.open].text) == Some(&word.text))
                    .map(|pair| Pair { close: at, ..pair }),
            );
        }
    }
    pairs
}

fn all_words(rules: &[ScannedRule]) -> impl Iterator<Item = &Word> {
    rules.iter().flat_map(|rule| &rule.words)
}

/// Full EBNF quotes its terminals, so punctuation that is bare must be notation. Gives the place and the doubt.
fn evidence_of_quoted_style(rules: &[ScannedRule], heads: &Heads<'_>) -> Option<(Span, Doubt)> {
    let mut quoted = all_words(rules)
        .filter(|word| word.marking == Marking::Quoted && !word.text.is_empty() && word.text != "|")
        .peekable();
    quoted.peek()?;
    let quoted: FxHashSet<_> = quoted.map(|word| word.text.as_str()).collect();
    let has_strays = all_words(rules).any(|word| word.is_mark() && !is_one_of(word, "()[]{}?*+,$"));
    let all_are_quoted = all_words(rules).all(|word| !word.is_name() || heads.has(&word.text));
    let operands_are_there = |words: &[Word]| {
        !words
            .split(|word| word.is_operator("|"))
            .any(|part| part.first().is_some_and(|first| is_one_of(first, "?*+,")))
    };
    let mut best: Option<(Span, Doubt)> = None;
    for ScannedRule { words, .. } in rules {
        let choices = pairs(words)
            .into_iter()
            .filter(|pair| pair.has_choice)
            .map(|pair| pair.open)
            .min();
        for (at, word) in words
            .iter()
            .enumerate()
            .filter(|(_, word)| is_one_of(word, "([{?*+,"))
        {
            let is_also_quoted = word.text != "," && quoted.contains(&word.text[..]);
            let between_quotes = word.is(",")
                && at > 0
                && words[at - 1].touches(word)
                && words[at - 1].marking == Marking::Quoted;
            let is_sure =
                is_also_quoted || is_postfix(words, at) || choices == Some(at) || between_quotes;
            let punctuation_is_quoted = || {
                quoted
                    .iter()
                    .any(|text| !text.contains(char::is_alphanumeric))
            };
            if is_sure && (!has_strays || is_also_quoted && is_one_of(word, "([{")) {
                return Some((word.span, Doubt::real_if(has_strays)));
            } else if best.is_none()
                && !has_strays
                && !word.is("(")
                && (all_are_quoted || is_one_of(word, "[{") && punctuation_is_quoted())
            {
                best = Some((
                    word.span,
                    Doubt::real_if(!all_are_quoted || is_one_of(word, "?*+")),
                ));
            }
        }
    }
    best.filter(|_| rules.iter().all(|rule| operands_are_there(&rule.words)))
}

fn mark_full(rules: &mut [ScannedRule], draft: &mut Draft) -> &'static str {
    let is_iso = all_words(rules).any(|word| word.is(","))
        && !rules.iter().any(|rule| {
            rule.words.windows(2).any(|pair| {
                pair[1].is(",")
                    && (pair[0].marking == Marking::Operator || is_one_of(&pair[0], "([{"))
            })
        });
    if let Some(comma) = all_words(rules).find(|word| is_iso && word.is(",")) {
        let note = Diagnostic::note(
            "guess-ebnf",
            "a bare `,` only separates symbols, as in ISO EBNF",
        )
        .at(comma.span);
        draft
            .diagnostics
            .push(note.help("if it is a terminal, write ','"));
    }
    for rule in rules {
        let mut words: Vec<Word> = Vec::new();
        for mut word in std::mem::take(&mut rule.words) {
            match words.last_mut() {
                // ISO names may have spaces in them.
                Some(last) if is_iso && last.is_name() && word.is_name() => {
                    last.text.extend([" ", &word.text]);
                    last.span.end = word.span.end;
                    continue;
                }
                _ if is_one_of(&word, "()[]{}?*+") || is_iso && word.is(",") => word.marking = Marking::Operator,
                last if word.is_mark() && !word.is("$") && !word.is("%") && !last.as_ref().is_some_and(|last| last.is_mark() && last.touches(&word)) => draft.diagnostics.push(
                    Diagnostic::warning("guess-terminal", format!("`{}` is not quoted and is no operator here, so it is read as a terminal", word.text))
                        .at(word.span)
                        .help("quote it if it is one; ranges and exceptions have to be written out, or given as a %token pattern"),
                ),
                _ => {}
            }
            words.push(word);
        }
        if let Some(count) = words.windows(2).find(|pair| {
            pair[1].is_operator("*")
                && pair[0].marking == Marking::Bare
                && pair[0].text.parse::<u64>().is_ok()
                && is_iso
        }) {
            draft.diagnostics.push(
                Diagnostic::error("unsupported", "counted repetition is not supported")
                    .at(count[0].span.to(count[1].span))
                    .help("write the symbol out that many times"),
            );
        }
        words.retain(|word| !word.is_operator(","));
        rule.words = words;
    }
    if is_iso { "ISO EBNF" } else { "EBNF" }
}

/// `{ + T }` and `[ , x ]` open with a mark that needs something before it, as no block or index does.
/// `T { op T }` ends with what stands before it.
fn is_bare_repetition(words: &[Word], pair: &Pair) -> bool {
    let first = &words[pair.open + 1];
    !words[pair.open].is("(")
        && pair.open > 0
        && pair.close > pair.open + 2
        && (is_one_of(first, ",;+*/")
            || first.is("else")
            || first.is("(") && words[pair.open + 2].is_mark()
            || words[pair.open].is("{")
                && !words[pair.open - 1].is_mark()
                && words[pair.open - 1].text == words[pair.close - 1].text
                && pair.close == pair.open + 3)
}

/// The first thing that makes sense only as slide-style EBNF, and whether even that is in doubt.
fn evidence_of_slide_style(rules: &[ScannedRule]) -> Option<(Span, Doubt)> {
    let mut weak = None;
    for ScannedRule { head, words, .. } in rules
        .iter()
        .filter(|rule| rule.words.iter().any(|word| is_one_of(word, "([{?*+")))
    {
        for pair in pairs(words) {
            let open = &words[pair.open];
            let close = &words[pair.close];
            let hugs = open.is("(")
                && open.touches(&words[pair.open + 1])
                && words[pair.close - 1].touches(close);
            if pair.close + 1 < words.len()
                && is_postfix(words, pair.close + 1)
                && !(pair.close == pair.open + 2
                    && words[pair.open + 1].text == head.text
                    && pair.open == 0)
            {
                return Some((open.span.to(words[pair.close + 1].span), Doubt::Slight));
            } else if pair.has_choice && hugs || is_bare_repetition(words, &pair) {
                weak.get_or_insert((open.span.to(close.span), Doubt::Real));
            }
        }
        // `R -> R*` is a grammar of regular expressions.
        let is_own_star = |at: usize| {
            words[at - 1].text == head.text && (at == 1 || words[at - 2].is_operator("|"))
        };
        if let Some(at) = (1..words.len())
            .find(|&at| is_postfix(words, at) && !words[at - 1].is_mark() && !is_own_star(at))
        {
            weak.get_or_insert((words[at - 1].span.to(words[at].span), Doubt::Real));
        }
    }
    weak
}

fn mark_slides(rules: &mut [ScannedRule]) {
    let braces_repeat = rules.iter().any(|rule| {
        pairs(&rule.words)
            .iter()
            .any(|pair| is_bare_repetition(&rule.words, pair))
    });
    for ScannedRule { words, .. } in rules {
        let mut operators: Vec<usize> = (0..words.len())
            .filter(|&at| is_postfix(words, at) && !words[at - 1].is_mark())
            .collect();
        for Pair {
            open,
            close,
            has_choice,
        } in pairs(words)
        {
            let is_repeated = close + 1 < words.len() && is_postfix(words, close + 1);
            if is_repeated || has_choice || braces_repeat && !words[open].is("(") {
                operators.extend(
                    [open, close]
                        .into_iter()
                        .chain(is_repeated.then_some(close + 1)),
                );
            }
        }
        operators
            .into_iter()
            .for_each(|at| words[at].marking = Marking::Operator);
    }
}

/// In plain BNF, the things that EBNF would have read otherwise.
fn warn_of_lookalikes(rules: &[ScannedRule], draft: &mut Draft) {
    let choice = rules
        .iter()
        .filter(|rule| rule.words.iter().any(|word| is_one_of(word, "([{")))
        .find_map(|ScannedRule { words, .. }| {
            pairs(words)
                .into_iter()
                .find(|pair| pair.has_choice)
                .map(|pair| words[pair.open].span.to(words[pair.close].span))
        });
    draft.diagnostics.extend(choice.map(|span| {
        Diagnostic::warning(
            "guess-ebnf",
            "these brackets are read as terminals, so the `|` between them splits the rule",
        )
        .at(span)
        .help("if they group, use --notation slides or --notation ebnf; --notation bnf says that they do not")
    }));
    for ScannedRule { words, wrapped, .. } in rules {
        let has_trailing_bars = words.iter().any(|word| word.is_operator("|"));
        draft.diagnostics.extend(wrapped.iter().map(|&line| {
            Diagnostic::guess(
                Doubt::real_if(has_trailing_bars),
                "guess-continuation",
                "this line has no `|`, so it is read as more of the alternative above",
            )
            .at(line)
            .help("start it with `|` if it is an alternative of its own")
        }));
    }
}

/// Marks the operators, and names the style if there are any.
pub(crate) fn mark_operators(
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    notation: Option<Notation>,
    is_compact: bool,
    draft: &mut Draft,
) -> Option<&'static str> {
    let report = |draft: &mut Draft, (span, doubt), message: &str| {
        draft.diagnostics.push(
            Diagnostic::guess(doubt, "guess-ebnf", message)
                .at(span)
                .help("--notation bnf reads them all as terminals"),
        );
    };
    match notation {
        Some(Notation::Ebnf) => return Some(mark_full(rules, draft)),
        Some(Notation::Slides) => {}
        Some(_) => return None,
        None if let Some(evidence) = evidence_of_quoted_style(rules, heads) => {
            report(
                draft,
                evidence,
                "read as EBNF: terminals are quoted here, so bare brackets and `? * +` are operators",
            );
            return Some(mark_full(rules, draft));
        }
        None => {
            let Some((span, doubt)) = evidence_of_slide_style(rules)
                .filter(|&(_, doubt)| !(is_compact && doubt == Doubt::Real))
            else {
                warn_of_lookalikes(rules, draft);
                return None;
            };
            mark_slides(rules);
            let is_mixed = all_words(rules).any(|word| is_one_of(word, "([{"));
            report(
                draft,
                (span, if is_mixed { Doubt::Real } else { doubt }),
                "read as EBNF: `? * +` repeat what they touch; brackets group when repeated or around a `|`, and are terminals otherwise",
            );
        }
    }
    if notation.is_some() {
        mark_slides(rules);
    }
    Some("slide-style EBNF")
}
