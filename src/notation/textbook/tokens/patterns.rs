//! Rules such as `STRING -> "[^"]*"`, whose right side only makes sense as a regular expression.

use rustc_hash::FxHashSet;

use crate::grammar::Matcher;
use crate::notation::draft::{Directive, Draft};
use crate::notation::guesses::Evidence;
use crate::notation::questions::{PATTERNS, Seen};
use crate::notation::textbook::layout::raw::RawRule;
use crate::notation::textbook::prose::names;
use crate::notation::words;
use crate::source::Doubt;

/// What regular expressions have, and grammars do not.
const SIGNS: [&str; 9] = ["]{", "[^", r"\d", r"\w", r"\s", r"\.", r"\b", ".*", ".+"];
/// Without a class, these are as likely to be terminals.
const SIGNS_BESIDE_CLASSES: [&str; 7] = [r"\t", r"\r", r"\n", "\\\"", "-~]", "A-z", r"\-"];
const LONGEST: usize = 300;
/// So many rules show a habit.
const HABIT: usize = 2;

/// The expression in `body`, without the slashes, raw quotes or anchors around it.
fn expression(body: &str) -> Option<&str> {
    let wrappings = [("/", "/"), ("r'", "'"), ("r\"", "\""), ("^", "$")];
    let unwrapped = wrappings
        .iter()
        .find_map(|(open, close)| body.strip_prefix(open)?.strip_suffix(close))
        .filter(|inner| !inner.is_empty());
    let regex = unwrapped.unwrap_or(body);
    let has_spaces = regex
        .split(['[', ']'])
        .step_by(2)
        .any(|outside| outside.contains(char::is_whitespace));
    let is_class_then_repeated = regex
        .split("]{")
        .skip(1)
        .any(|after| !after.starts_with(|first: char| first.is_ascii_digit()));
    let is_escaped_mark = matches!(regex.as_bytes(), [b'\\', mark] if b"+*?()[]{}".contains(mark));
    let has_sign =
        SIGNS.iter().any(|sign| regex.contains(sign)) && !is_class_then_repeated && regex.len() > 2
            || regex.contains('[') && SIGNS_BESIDE_CLASSES.iter().any(|sign| regex.contains(sign))
            || is_escaped_mark
            || unwrapped.is_some() && (regex.contains(['[', '\\']) || body.starts_with(['^', 'r']));
    (has_sign
        && !has_spaces
        && !regex.contains("'.'")
        && !regex.contains("\".\"")
        && regex_syntax::parse(regex).is_ok())
    .then_some(regex)
}

/// What stands between the slashes of `/if/`, or of `/ if /`.
fn between_slashes(body: &str) -> Option<&str> {
    let inner = body.strip_prefix('/')?.strip_suffix('/')?.trim();
    (!inner.is_empty() && !inner.contains(" |") && regex_syntax::parse(inner).is_ok())
        .then_some(inner)
}

/// The `{2}` or `{2,3}` that `rest` starts with.
fn count(rest: &str) -> Option<&str> {
    let inner = rest.strip_prefix('{')?.split_once('}')?.0;
    inner
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b',')
        .then(|| &rest[..inner.len() + 2])
}

/// `'"' [^"]* '"'` as a regular expression: quoted terminals, classes and operators, with a class that cannot be listed.
fn translation(body: &str) -> Option<String> {
    let mut regex = String::new();
    let mut rest = body;
    while let Some(first) = rest.chars().next() {
        let length = if let Some((inner, length)) = words::quoted(rest) {
            regex.push_str(&format!("(?:{})", regex_syntax::escape(&inner)));
            length
        } else if let Some((inner, _)) =
            rest.strip_prefix('/').and_then(|rest| rest.split_once('/'))
        {
            regex.push_str(&format!("(?:{inner})"));
            inner.len() + 2
        } else if let Some(count) = count(rest).filter(|_| regex.ends_with(']')) {
            regex.push_str(count);
            count.len()
        } else if first == '[' {
            let length = rest.find(']')? + 1;
            regex.push_str(&rest[..length]);
            length
        } else {
            regex.push_str(match first {
                '{' => "(",
                '}' => ")*",
                ',' => "",
                '(' | ')' | '|' | '?' | '*' | '+' => &rest[..1],
                _ => return None,
            });
            1
        };
        rest = rest[length..].trim_start();
    }
    ((regex.contains("[^")
        || regex.contains("]{")
        || regex.contains("-~]")
        || body.contains("/[")
        || body.contains("/."))
        && regex_syntax::parse(&regex).is_ok())
    .then_some(regex)
}

/// The pattern of each rule that has one, if all the rules for its head do.
fn patterns(text: &str, rules: &[RawRule]) -> Vec<Option<String>> {
    let heads: FxHashSet<_> = rules.iter().map(|rule| rule.head.text.as_str()).collect();
    let pattern = |rule: &RawRule| {
        let body = Some(rule.body().slice(text).trim()).filter(|body| body.len() < LONGEST)?;
        let translated = body
            .contains(words::is_quote)
            .then(|| translation(body))
            .flatten();
        translated.or_else(|| {
            let regex = expression(body).filter(|_| rule.parts.len() == 1)?;
            let is_rule = |name: &str| {
                heads.contains(name) && (name.len() > 1 || !regex.contains(['[', '\\']))
            };
            (!names(regex).any(is_rule)).then(|| regex.to_owned())
        })
    };
    let mut patterns: Vec<_> = rules.iter().map(pattern).collect();
    if patterns.iter().all(Option::is_none) {
        return patterns;
    }
    // Where several are in slashes, so are the expressions that have no other sign of it.
    let sure = rules
        .iter()
        .zip(&patterns)
        .filter(|(rule, pattern)| pattern.is_some() && rule.body().slice(text).starts_with('/'));
    if sure.count() >= HABIT {
        for (rule, pattern) in rules.iter().zip(&mut patterns).filter(|(rule, pattern)| {
            pattern.is_none() && !rule.head.text.contains(char::is_lowercase)
        }) {
            let regex = between_slashes(rule.body().slice(text).trim());
            *pattern = regex
                .filter(|regex| !names(regex).any(|name| heads.contains(name)))
                .map(str::to_owned);
        }
    }
    let plain = || {
        rules
            .iter()
            .zip(&patterns)
            .filter(|(_, pattern)| pattern.is_none())
            .map(|(rule, _)| rule)
    };
    let mut staying: FxHashSet<_> = plain().map(|rule| &rule.head.text).collect();
    // The first rule is the start, unless it is there for another's use.
    let first = &rules[0].head.text;
    if !plain().any(|rule| rule.body().slice(text).contains(first.as_str())) {
        staying.insert(first);
    }
    for (_, pattern) in rules
        .iter()
        .zip(&mut patterns)
        .filter(|(rule, _)| staying.contains(&rule.head.text))
    {
        *pattern = None;
    }
    patterns
}

/// Turns those rules into `%token` lines.
pub(in crate::notation) fn take_out(text: &str, rules: &mut Vec<RawRule>, draft: &mut Draft) {
    if !text.contains(['\\', '^', '.', '[']) {
        return;
    }
    let patterns = patterns(text, rules);
    let evidence = || {
        let (rule, _) = rules
            .iter()
            .zip(&patterns)
            .find(|(_, pattern)| pattern.is_some())?;
        let says = format!(
            "this is a regular expression, so `{}` is read as a terminal that matches it",
            rule.head.text
        );
        Some(Evidence::new(
            Seen::AsNotation,
            rule.body(),
            Doubt::Slight,
            says,
        ))
    };
    if draft.guesses.decide(&PATTERNS, evidence) == Seen::AsText {
        return;
    }
    let mut patterns = patterns.into_iter();
    rules.retain(|rule| {
        let Some(regex) = patterns.next().flatten() else {
            return true;
        };
        draft.directives.push(Directive::Token {
            name: Some(rule.head.clone()),
            matchers: vec![Matcher::pattern(&regex)],
            span: rule.body(),
            file: None,
        });
        false
    });
}
