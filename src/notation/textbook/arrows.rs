//! The start of a rule: perhaps a number, then a head and an arrow.

use crate::notation::draft::{Marking, Word};
use crate::notation::words;
use crate::source::Span;

/// Dashes in an arrow such as `--->`; more are a ruled line.
const LONGEST_SHAFT: usize = 8;
/// Letters in a label such as `xviii.`.
const LONGEST_LABEL: usize = 5;

/// The arrow is looked for this many characters into a line.
const LONGEST_HEAD: usize = 400;

/// Arrows after a trip through a word processor, a web page or the wrong encoding.
const DAMAGED: [&str; 6] = ["- >", "-- >", "--- >", "－＞", "-&gt;", "â†’"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strength {
    Strong,
    /// `:`, `=` and `:=` are common in titles and as terminals too.
    Weak,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrow<'a> {
    pub text: &'a str,
    pub strength: Strength,
}

impl Arrow<'_> {
    pub(crate) fn is_weak(self) -> bool {
        self.strength == Strength::Weak
    }
}

/// The arrow that `rest` starts with.
pub(crate) fn arrow(rest: &str) -> Option<Arrow<'_>> {
    let first = rest.chars().next()?;
    let (length, strength) = match first {
        '-' | '－' | 'â'
            if let Some(form) = DAMAGED.iter().find(|form| rest.starts_with(**form)) =>
        {
            (form.len(), Strength::Strong)
        }
        // The last three are what a PDF's symbol fonts paste as.
        '→' | '⟶' | '⇒' | '⟹' | '➔' | '➝' | '➞' | '⭢' | '↦' | '⩴' | '®' | '\u{f0ae}'
        | '\u{f0e0}' | '🡪' | '➜' | '⇾' | '⟼' => (first.len_utf8(), Strength::Strong),
        '-' | '=' | '—' | '–' | '−' => {
            let shaft = rest
                .chars()
                .take(LONGEST_SHAFT)
                .take_while(|&character| character == first)
                .count()
                * first.len_utf8();
            match rest[shaft..].starts_with('>') {
                true => (shaft + 1, Strength::Strong),
                false => (
                    Some(1).filter(|_| first == '=' && shaft == 1)?,
                    Strength::Weak,
                ),
            }
        }
        ':' | '：' | '∷' | '≔' => {
            let forms = [
                ("::==", Strength::Strong),
                ("::=", Strength::Strong),
                ("::- ", Strength::Strong),
                ("∷=", Strength::Strong),
                ("：：=", Strength::Strong),
                (":==", Strength::Strong),
                ("::＝", Strength::Strong),
                ("：：＝", Strength::Strong),
                (":: =", Strength::Strong),
                ("::", Strength::Weak),
                (":=", Strength::Weak),
                ("≔", Strength::Weak),
                (":", Strength::Weak),
                ("：", Strength::Weak),
            ];
            forms
                .into_iter()
                // In `a::b` the colons are a terminal's.
                .find(|&(form, _)| {
                    rest.strip_prefix(form).is_some_and(|after| {
                        form != "::" || !after.starts_with(|next: char| !next.is_whitespace())
                    })
                })
                .map(|(form, strength)| (form.len(), strength))?
        }
        _ => return None,
    };
    Some(Arrow {
        text: &rest[..length],
        strength,
    })
}

pub(crate) fn has_strong_arrow(line: &str) -> bool {
    line.char_indices()
        .take(LONGEST_HEAD)
        .any(|(at, _)| arrow(&line[at..]).is_some_and(|arrow| !arrow.is_weak()))
}

#[derive(Clone, Debug)]
pub(crate) struct RuleStart<'a> {
    pub head: Word,
    pub arrow: Arrow<'a>,
    pub body: &'a str,
}

impl RuleStart<'_> {
    /// Only angle brackets make one name of several words.
    pub(super) fn has_one_name(&self) -> bool {
        self.head.marking == Marking::Angled || !self.head.text.contains(' ')
    }

    /// Several words before a `:` or `=`, as in `Start symbol: S`.
    pub(super) fn is_like_prose(&self) -> bool {
        self.head.text.contains(' ') && self.arrow.is_weak()
    }
}

/// `name` as the head of a rule. Several words are one name only in ISO EBNF, which the caller must check.
pub(crate) fn head(text: &str, name: &str, strength: Strength) -> Option<Word> {
    if let Some((inner, _)) = words::angled(name).filter(|&(_, length)| length == name.len()) {
        return Some(Word::new(inner, Marking::Angled, Span::of(name, text)));
    }
    let is_valid = match strength {
        Strength::Weak => {
            // People put these after a name in place of a prime.
            let name = name.trim_end_matches(['~', '`']);
            name.starts_with(words::is_letter)
                && name.chars().all(|inner| {
                    words::is_letter(inner) || words::is_prime(inner) || " -".contains(inner)
                })
        }
        Strength::Strong => {
            !name.is_empty()
                && !name.starts_with(|first| {
                    words::is_quote(first) || words::is_prime(first) || first == '%'
                })
                && !name.contains(|inner: char| {
                    inner.is_whitespace() || inner == '|' || words::ANGLES.contains(&inner)
                })
        }
    };
    is_valid.then(|| Word::new(name, Marking::Bare, Span::of(name, text)))
}

/// Reads `line`, a slice of `text`, as the start of a rule.
pub(crate) fn rule_start<'a>(text: &str, line: &'a str) -> Option<RuleStart<'a>> {
    let line = line.trim_start();
    let skipped = words::angled(line).map_or(0, |(_, length)| length);
    let mut places = line[skipped..]
        .char_indices()
        .take(LONGEST_HEAD)
        .map(|(at, _)| skipped + at);
    // In `F= -> x` the first mark is a part of the head.
    let is_in_head = |at: usize, found: &Arrow<'_>| {
        found.text == "="
            && line[..at].ends_with(words::is_letter)
            && line[at + 1..].starts_with(' ')
            && line[at + 1..].trim_start().starts_with("->")
    };
    let (at, arrow) = places.find_map(|at| {
        Some((
            at,
            arrow(&line[at..]).filter(|found| !is_in_head(at, found))?,
        ))
    })?;
    Some(RuleStart {
        head: head(text, line[..at].trim_end(), arrow.strength)?,
        arrow,
        body: &line[at + arrow.text.len()..],
    })
}

/// Like [`rule_start`], but only with a strong arrow.
pub(super) fn strong_rule_start<'a>(text: &str, line: &'a str) -> Option<RuleStart<'a>> {
    rule_start(text, line).filter(|start| !start.arrow.is_weak())
}

/// The rule after `a)`, `(b)` or `iv.`.
fn after_letter<'a>(text: &str, line: &'a str) -> Option<&'a str> {
    let label = line.strip_prefix('(').unwrap_or(line);
    let length = label
        .bytes()
        .take(LONGEST_LABEL)
        .take_while(u8::is_ascii_lowercase)
        .count();
    let rest = label[length..]
        .strip_prefix([')', '.'])?
        .strip_prefix(char::is_whitespace)?
        .trim_start();
    let is_label =
        length == 1 || length > 1 && label[..length].chars().all(|letter| "ivx".contains(letter));
    (is_label && strong_rule_start(text, rest).is_some()).then_some(rest)
}

/// The rule after a label of any other shape, such as `Rule 7`, `2.5`, a stray arrow or the brace of a set.
fn after_label<'a>(text: &str, line: &'a str) -> Option<&'a str> {
    if let Some(rule) = line.strip_prefix('{').filter(|rule| {
        strong_rule_start(text, rule)
            .is_some_and(|start| start.head.text.chars().all(words::is_letter))
    }) {
        return Some(rule.trim_start());
    }
    let is_numbering = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
    let (first, rest) = match arrow(line) {
        Some(arrow) => line.split_at(arrow.text.len()),
        None => {
            line.split_at(line[..line.floor_char_boundary(LONGEST_HEAD)].find(char::is_whitespace)?)
        }
    };
    let rest = rest.trim_start();
    let rule = if first.chars().all(char::is_alphabetic) && first.len() > 2 {
        rest.split_once(char::is_whitespace)
            .filter(|(second, _)| is_numbering(second))?
            .1
            .trim_start()
    } else {
        Some(rest).filter(|_| is_numbering(first) || arrow(first).is_some())?
    };
    let start = strong_rule_start(text, rule)?;
    (start.arrow.text != first).then_some(rule)
}

/// The number of a label such as `1.`, `(2)` or `R3:` that `line` starts with, and what follows it.
pub(crate) fn number(line: &str) -> Option<(u32, &str)> {
    let unopened = line.strip_prefix(['(', '[', '（']).unwrap_or(line);
    let digits = unopened
        .strip_prefix(['R', 'P', 'r', 'p'])
        .unwrap_or(unopened);
    let after = digits.trim_start_matches(|character: char| character.is_ascii_digit());
    let number = digits[..digits.len() - after.len()].parse().ok()?;
    let ends_label =
        after.starts_with(|next: char| next.is_whitespace() || ".):]）、".contains(next));
    ends_label.then(|| {
        (
            number,
            after
                .trim_start_matches(['.', ')', ':', ']', '）', '、'])
                .trim_start(),
        )
    })
}

/// `line` without a leading number, letter or bullet, if a rule or a bar follows.
pub(crate) fn without_number<'a>(text: &str, line: &'a str) -> &'a str {
    let bulleted = line
        .strip_prefix(['•', '▪', '●', '◦', '·', '-', '*'])
        .filter(|rest| rest.starts_with(char::is_whitespace));
    let Some(rest) = bulleted
        .map(str::trim_start)
        .or_else(|| Some(number(line)?.1))
    else {
        return after_letter(text, line)
            .or_else(|| after_label(text, line))
            .unwrap_or(line);
    };
    // `R3 : x` and `P1 | y` could be about a nonterminal.
    let is_lettered = line
        .trim_start_matches(['(', '[', '（'])
        .starts_with(['R', 'P', 'r', 'p']);
    let goes_on = (rest.starts_with('|') || arrow(rest).is_some_and(|arrow| !arrow.is_weak()))
        && !is_lettered
        && !line.starts_with(['-', '*']);
    let starts_rule = rule_start(text, rest).is_some_and(|start| {
        let has_spaces = start.head.marking == Marking::Bare && start.head.text.contains(' ');
        !(start.arrow.is_weak() && (is_lettered || has_spaces))
    });
    if goes_on || starts_rule {
        rest
    } else {
        after_label(text, line).unwrap_or(line)
    }
}

/// The name that `line` starts with, and what follows it.
pub(super) fn first_name<'a>(text: &str, line: &'a str) -> Option<(Word, &'a str)> {
    if let Some((inner, length)) = words::angled(line) {
        return Some((
            Word::new(inner, Marking::Angled, Span::of(&line[..length], text)),
            &line[length..],
        ));
    }
    let rest = line
        .trim_start_matches(|next| words::is_letter(next) || words::is_prime(next) || next == '-');
    let name = &line[..line.len() - rest.len()];
    name.starts_with(char::is_alphabetic)
        .then(|| (Word::new(name, Marking::Bare, Span::of(name, text)), rest))
}
