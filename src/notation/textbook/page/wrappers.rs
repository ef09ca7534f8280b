//! Nonterminals in other marks than `<` and `>`, such as `[Name]` or `\<name\>`. They are given those two.

use rustc_hash::FxHashSet;

use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{Seen, WRAPPERS};
use crate::notation::textbook::arrows;
use crate::notation::words;
use crate::source::{Doubt, Span};

#[derive(Clone, Copy)]
struct Wrapper {
    open: &'static str,
    close: &'static str,
}

const fn wrapper(open: &'static str, close: &'static str) -> Wrapper {
    Wrapper { open, close }
}

/// Longer ones come first.
const KNOWN: [Wrapper; 13] = [
    wrapper("\"<", ">\""),
    wrapper("'<", ">'"),
    wrapper("\\<", "\\>"),
    wrapper("\\<", ">"),
    wrapper("<", "\\>"),
    wrapper("&lt;", "&gt;"),
    wrapper("&lt;", ">"),
    wrapper("<<", ">>"),
    wrapper("«", "»"),
    wrapper("[", "]"),
    wrapper("{", "}"),
    wrapper("\"", "\""),
    wrapper("'", "'"),
];
/// In bytes.
const LONGEST_NAME: usize = 120;

impl Wrapper {
    /// The wrapped name that `rest` starts with, and what follows it.
    fn name(self, rest: &str) -> Option<(&str, &str)> {
        let inside = rest.strip_prefix(self.open)?;
        let near = &inside[..inside.floor_char_boundary(LONGEST_NAME)];
        let name = &near[..near.find(self.close)?];
        let is_name = name.starts_with(char::is_alphabetic)
            && !name.ends_with(' ')
            && name
                .chars()
                .all(|inner| words::is_letter(inner) || " -'".contains(inner));
        is_name.then(|| (name, &inside[name.len() + self.close.len()..]))
    }

    fn head(self, line: &str) -> Option<&str> {
        let (name, rest) = self.name(line)?;
        arrows::arrow(rest.trim_start()).map(|_| name)
    }

    /// Brackets and quotes have other uses, so those mark only names that have a rule.
    fn marks_any_name(self) -> bool {
        self.open.len() > 1 || self.open == "<"
    }
}

/// The marks that are around several heads, which other rules use.
struct Habit<'a> {
    wrapper: Wrapper,
    heads: FxHashSet<&'a str>,
    first: Span,
    /// No head is written another way.
    is_everywhere: bool,
}

fn habit(text: &str) -> Option<Habit<'_>> {
    let lines = || {
        text.lines().map(|line| {
            let line = line.trim_start();
            arrows::number(line).map_or(line, |(_, rest)| rest)
        })
    };
    let mut marked = lines().filter(|line| !line.starts_with(char::is_alphanumeric));
    let (wrapper, first) = marked.find_map(|line| {
        KNOWN
            .into_iter()
            .find_map(|wrapper| Some((wrapper, wrapper.head(line)?)))
    })?;
    let heads: FxHashSet<_> = lines().filter_map(|line| wrapper.head(line)).collect();
    let others = lines()
        .filter(|line| {
            !line.starts_with('#')
                && wrapper.head(line).is_none()
                && arrows::rule_start(text, line).is_some()
        })
        .count();
    let is_used = |line: &str| {
        line.match_indices(wrapper.open).any(|(at, _)| {
            at > 0
                && wrapper
                    .name(&line[at..])
                    .is_some_and(|(name, _)| heads.contains(name))
        })
    };
    let is_habit =
        heads.len() > 1 && (heads.len() > others || wrapper.open == "[") && lines().any(is_used);
    is_habit.then(|| Habit {
        wrapper,
        heads,
        first: Span::of(first, text),
        is_everywhere: others == 0,
    })
}

impl Habit<'_> {
    /// Every character keeps its place, since spaces fill up for the longer marks.
    fn angled(&self, text: &str) -> String {
        let Wrapper { open, close } = self.wrapper;
        let takes_all = self.wrapper.marks_any_name() || self.is_everywhere && open == "[";
        let mut angled = String::with_capacity(text.len());
        let mut rest = text;
        while let Some(at) = rest.find(open) {
            angled.push_str(&rest[..at]);
            match self.wrapper.name(&rest[at..]) {
                Some((name, after)) if takes_all || self.heads.contains(name) => {
                    angled.push_str(&format!(
                        "{:>before$}{name}{:<behind$}",
                        '<',
                        '>',
                        before = open.len(),
                        behind = close.len()
                    ));
                    rest = after;
                }
                _ => {
                    angled.push_str(open);
                    rest = &rest[at + open.len()..];
                }
            }
        }
        angled.push_str(rest);
        match open {
            "&lt;" => angled.replace("&lt;", "   <").replace("&gt;", "   >"),
            _ => angled,
        }
    }
}

pub(super) fn settle(text: &mut String, guesses: &mut Guesses) {
    let habit = habit(text);
    let evidence = || {
        let Habit { wrapper, first, .. } = habit.as_ref()?;
        let says = format!(
            "`{}` and `{}` are read as marking a nonterminal",
            wrapper.open, wrapper.close
        );
        Some(Evidence::new(Seen::AsNotation, *first, Doubt::Slight, says))
    };
    if guesses.decide(&WRAPPERS, evidence) == Seen::AsNotation
        && let Some(angled) = habit.map(|habit| habit.angled(text))
    {
        *text = angled;
    }
}
