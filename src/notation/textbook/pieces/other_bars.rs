//! What parts the alternatives in a file without `|`: a `/`, a `||`, some other mark, or only a space.

use rustc_hash::FxHashSet;

use super::scanned::{self, Heads, ScannedRule};
use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{SLASHES, Seen};
use crate::notation::words;
use crate::source::{Doubt, Span};

/// So many rules show a habit.
const HABIT: usize = 3;

/// What may part the alternatives.
enum Separator {
    Mark(Word),
    /// With the place of the first.
    Spaces(Span),
    Slash,
}

fn heads_repeat(rules: &[ScannedRule]) -> bool {
    scanned::repeated_heads(rules).next().is_some()
}

/// In a file without bars, `/` parts alternatives if ε stands next to it, the rules need it to, or terminals are quoted.
fn evidence_about_slashes(rules: &[ScannedRule], heads: &Heads<'_>) -> Option<Evidence<Seen>> {
    let is_slash = |word: &Word| word.is("/");
    let slash = scanned::words(rules).find(|word| is_slash(word))?.span;
    let slashed = || rules.iter().filter(|rule| rule.words.iter().any(is_slash));
    // Nobody writes a bar with nothing beside it, the alternative `A -> A`, or one alternative twice.
    let is_senseless = |rule: &ScannedRule| {
        let mut seen = FxHashSet::default();
        rule.words.split(is_slash).any(|part| {
            part.iter()
                .all(|word| part.len() == 1 && word.text == rule.head.text)
                || !seen.insert(part.iter().map(|word| &word.text).collect::<Vec<_>>())
        })
    };
    if scanned::words(rules).any(Word::is_bar) {
        return None;
    }
    let others_are_quoted = scanned::words(rules).any(|word| word.marking == Marking::Quoted)
        && scanned::words(rules).all(|word| !word.is_mark() || is_slash(word));
    if !others_are_quoted && slashed().any(is_senseless) {
        return None;
    }
    let is_beside_empty = slashed().any(|rule| {
        rule.words
            .split(is_slash)
            .any(|part| matches!(part, [only] if words::is_empty_mark(&only.text)))
    });
    let is_recursive = |rule: &ScannedRule| {
        rule.words.iter().any(|word| {
            word.text == rule.head.text
                || heads.are_short && word.text.contains(rule.head.text.as_str())
        })
    };
    let heads_repeat = heads_repeat(rules);
    let is_sure =
        is_beside_empty || !heads_repeat && (others_are_quoted || slashed().any(is_recursive));
    if is_sure || heads.are_short && !heads_repeat {
        return Some(Evidence::new(
            Seen::AsNotation,
            slash,
            Doubt::real_if(!is_sure),
            "the file has no `|`, and `/` is read as separating alternatives",
        ));
    }
    (!heads_repeat).then(|| {
        Evidence::new(
            Seen::AsText,
            slash,
            Doubt::Real,
            "the file has no `|`, and `/` is read as a terminal",
        )
    })
}

/// A mark without which the rules could not end, or would have ε in the middle of a row.
fn needed_as_bar(rules: &[ScannedRule]) -> Option<&Word> {
    if scanned::words(rules).any(|word| word.marking == Marking::Operator || word.is("/"))
        || heads_repeat(rules)
    {
        return None;
    }
    let is_needed = |mark: &&Word| {
        let needs_it = |rule: &&ScannedRule| {
            let parts: Vec<_> = rule.words.split(|word| word.is(&mark.text)).collect();
            let is_recursive = |part: &&[Word]| part.iter().any(|word| word.text == rule.head.text);
            let is_empty =
                |part: &&[Word]| matches!(part, [only] if words::is_empty_mark(&only.text));
            parts.len() > 1
                && parts.iter().all(|part| {
                    !part.is_empty() && !matches!(part, [only] if only.text == rule.head.text)
                })
                && (parts.iter().any(is_empty)
                    || parts.iter().any(is_recursive) && !parts.iter().all(is_recursive))
        };
        rules.iter().any(|rule| needs_it(&rule))
            && rules
                .iter()
                .filter(|rule| rule.words.iter().any(|word| word.is(&mark.text)))
                .count()
                > 1
    };
    let first = |mark| scanned::words(rules).find(|word| word.is(mark));
    ["\\", "!", "or", "OR", "ou", ",", ";"]
        .into_iter()
        .filter_map(first)
        .find(is_needed)
}

/// One operator needs a rule or two; in more rules than that, and in a file without bars, `||` is the bar.
fn double_bar(rules: &[ScannedRule]) -> Option<&Word> {
    let doubled: Vec<_> = rules
        .iter()
        .filter_map(|rule| rule.words.iter().find(|word| word.is("||")))
        .collect();
    let is_listed = |three: &[Word]| three[0].is("||") && three[2].is("||");
    let parts_alternatives = |rule: &ScannedRule| {
        rule.words.iter().filter(|word| word.is_bar()).count()
            > rule
                .words
                .windows(3)
                .filter(|three| three[1].is_bar() && is_listed(three))
                .count()
    };
    let has_several =
        |rule: &ScannedRule| rule.words.iter().filter(|word| word.is("||")).count() > 1;
    (doubled.len() >= HABIT
        && (!heads_repeat(rules) || rules.iter().any(has_several))
        && !rules.iter().any(parts_alternatives))
    .then(|| doubled[0])
}

/// The first space in a file that needs none to part its symbols, and has no arrows or could not end without them:
/// `S AB a`, or `S -> aSb ab`.
fn first_gap(text: &str, rules: &[ScannedRule], heads: &Heads<'_>) -> Option<Span> {
    let has_stuck_head = |word: &Word| {
        let mut capitals = word.text.matches(char::is_uppercase).peekable();
        word.is_name()
            && !heads.is_head(word)
            && capitals.peek().is_some()
            && capitals.all(|capital| heads.has(capital))
    };
    let is_compact = |rule: &&ScannedRule| {
        let touches_head = |pair: &[Word]| {
            pair[0].touches(&pair[1]) && pair.iter().any(|word| heads.is_head(word))
        };
        rule.words.iter().any(has_stuck_head) || rule.words.windows(2).any(touches_head)
    };
    let gap = |rule: &ScannedRule| {
        let pair = rule
            .words
            .windows(2)
            .find(|pair| !pair[0].touches(&pair[1]))?;
        Some(Span::new(pair[0].span.end, pair[1].span.start))
    };
    let needs_gaps = |rule: &&ScannedRule| {
        let is_recursive = |run: &[Word]| {
            run.iter().any(|word| {
                (heads.is_head(word) || has_stuck_head(word))
                    && word.text.contains(rule.head.text.as_str())
            })
        };
        let runs = || rule.words.chunk_by(Word::touches);
        rule.arrow.slice(text).trim().is_empty()
            || runs().any(is_recursive) && !runs().all(is_recursive)
    };
    if !heads.are_short
        || scanned::words(rules).any(|word| word.is_bar() || word.is("/"))
        || heads_repeat(rules)
    {
        return None;
    }
    let mut gaps = rules
        .iter()
        .filter(is_compact)
        .filter(needs_gaps)
        .filter_map(gap);
    gaps.next().filter(|_| gaps.next().is_some())
}

fn put_bars_in_gaps(rule: &mut ScannedRule) {
    let mut words = Vec::new();
    for run in rule.words.chunk_by(Word::touches) {
        if !words.is_empty() {
            words.push(Word::operator("|", Span::at(run[0].span.start)));
        }
        words.extend_from_slice(run);
    }
    rule.words = words;
}

fn put_bars_for(mark: &str, rules: &mut [ScannedRule]) {
    for word in scanned::words_mut(rules) {
        if word.is(mark) {
            *word = Word::operator("|", word.span);
        } else if word.is_bar() && mark == "||" {
            word.marking = Marking::Quoted;
        }
    }
}

pub(in crate::notation) fn settle(
    text: &str,
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    guesses: &mut Guesses,
) {
    let separator = match double_bar(rules).or_else(|| needed_as_bar(rules)) {
        Some(mark) => Separator::Mark(mark.clone()),
        None => first_gap(text, rules, heads).map_or(Separator::Slash, Separator::Spaces),
    };
    let evidence = || match &separator {
        Separator::Mark(Word { text, span, .. }) => {
            let says =
                format!("the file has no `|`, and `{text}` is read as separating alternatives");
            Some(Evidence::new(Seen::AsNotation, *span, Doubt::Real, says))
        }
        Separator::Spaces(gap) => {
            let says = "the file has no `|` and runs its symbols together, so spaces are read as separating alternatives";
            Some(Evidence::new(Seen::AsNotation, *gap, Doubt::Real, says))
        }
        Separator::Slash => evidence_about_slashes(rules, heads),
    };
    if guesses.decide(&SLASHES, evidence) == Seen::AsText {
        return;
    }
    match separator {
        Separator::Mark(mark) => put_bars_for(&mark.text, rules),
        Separator::Spaces(_) => rules.iter_mut().for_each(put_bars_in_gaps),
        Separator::Slash => put_bars_for("/", rules),
    }
}
