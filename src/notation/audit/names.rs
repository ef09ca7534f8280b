//! Terminals that are doubtful by their names alone.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Audit, Smell, WRITE_EPSILON, is_mark};
use crate::grammar::Terminal;
use crate::notation::words;

/// In a script without spaces, a name this long is a sentence.
const LONGEST_UNSPACED_NAME: usize = 6;
/// Up to this length, a word before `opt` makes a keyword such as `setopt`.
const LONGEST_PREFIX: usize = 5;
const SPACE_THEM: &str = "put spaces between the symbols";

fn is_unspaced_prose(name: &str) -> bool {
    name.matches(words::is_ideograph).count() > LONGEST_UNSPACED_NAME
}

/// `MK`, `WA'` or `aSb`, where each capital is a head.
fn is_made_of(name: &str, heads: &FxHashSet<&str>) -> bool {
    /// Anything longer is a word, even where most capitals are heads.
    const MOST_CAPITALS: usize = 3;
    const LONGEST: usize = 5;
    const WORDS: [&str; 11] = [
        "ID", "IF", "OR", "DO", "AND", "END", "ADD", "INT", "FOR", "NOT", "NUM",
    ];
    let capitals = || name.match_indices(char::is_uppercase);
    let is_head = |(at, capital): (usize, &str)| {
        heads.contains(capital)
            || name
                .get(at..at + 2)
                .is_some_and(|primed| heads.contains(primed))
    };
    // A capital at the start may be that of a word, such as `Sum`.
    let has_inner_capital = capitals().any(|(at, _)| at > 0);
    has_inner_capital
        && name.len() <= LONGEST
        && name
            .chars()
            .all(|inner| inner.is_alphanumeric() || inner == '\'')
        && capitals().count() <= MOST_CAPITALS
        && capitals().all(is_head)
        && !WORDS.contains(&name)
}

/// Words joined as in `else-if`, `System.out` or `KEYWORD:IF`, with perhaps a sign
/// like that of `#if`, `.text`, `set!` or `c++`.
fn is_shaped_like_a_name(name: &str) -> bool {
    let core = name
        .trim_start_matches(['#', '@', '$', '.', '-'])
        .trim_end_matches(['\'', '!', '?']);
    let core = core.strip_suffix("++").unwrap_or(core);
    name.parse::<f64>().is_ok()
        || core
            .split(['-', '.', ':', '\'', '/'])
            .all(|word| !word.is_empty() && word.chars().all(words::is_letter))
}

impl Audit<'_> {
    /// Terminals that nobody would name so.
    pub(super) fn odd_names(&self) -> Vec<Smell> {
        const USE_A_PATTERN: &str =
            "say what a token looks like with a line such as `%token id /[a-z]+/`";
        let judge = |terminal: Terminal| {
            let name = self.name(terminal);
            let span = self.grammar[terminal].span;
            let is_angled = self.text.get(span.start..span.end).is_some_and(|written| {
                written.len() > name.len()
                    && (written.starts_with(words::ANGLES) || written.starts_with('?'))
            });

            let (what, advice) = match is_mark(name) {
                _ if is_angled => return None,
                true if name.split_whitespace().count() > 2 => {
                    ("it looks like several terminals", "put a `|` between them")
                }
                _ if !self.is_bare(terminal)
                    && !is_unspaced_prose(name)
                    && !words::has_range(name) =>
                {
                    return None;
                }
                _ if name.contains(' ') || is_unspaced_prose(name) => {
                    ("it looks like a description", USE_A_PATTERN)
                }
                _ if name.contains('…')
                    || name.contains("...")
                        && (self.uses[terminal] > 1 || self.alone[terminal] > 0)
                    || words::has_range(name) =>
                {
                    (
                        "it looks like a range",
                        "write a range as `[a-z]` or `0 | ... | 9`",
                    )
                }
                true => return None,
                false
                    if name.strip_suffix("opt").is_some_and(|part| {
                        self.heads.contains(part)
                            || part.len() > LONGEST_PREFIX && self.has_terminal(part)
                    }) =>
                {
                    (
                        "it looks like an optional symbol",
                        "write `[ x ]`, with the line `%ebnf`",
                    )
                }
                false if name.ends_with('\'') && name.starts_with(char::is_lowercase) => (
                    "it has a prime, as nonterminals do",
                    "give it a rule, or put a space before a quote",
                ),
                false if words::is_misspelt_epsilon(name) => {
                    ("it looks like a misspelt `epsilon`", WRITE_EPSILON)
                }
                false if name.contains(|mark| "\\`<>*[]{}\"^|%".contains(mark)) => {
                    ("it has notation in its name", SPACE_THEM)
                }
                false if !is_shaped_like_a_name(name) => {
                    ("it has marks and letters run together", SPACE_THEM)
                }
                _ => return None,
            };
            Some(self.smell(terminal, what, advice))
        };
        self.grammar
            .terminals()
            .filter(|&terminal| self.grammar[terminal].matchers.is_empty())
            .filter_map(judge)
            .collect()
    }

    /// Terminals like `aSb`, in a grammar that has a rule for `S`.
    pub(super) fn stuck_heads(&self) -> Vec<Smell> {
        self.bare()
            .filter(|&terminal| is_made_of(self.name(terminal), &self.heads))
            .map(|terminal| self.smell(terminal, "it looks like symbols run together", SPACE_THEM))
            .collect()
    }

    /// Terminals that start or end with the name of a rule that nothing uses, as `elsestmt` does.
    pub(super) fn hidden_heads(&self) -> Vec<Smell> {
        /// Each costs a look at every terminal.
        const MOST_UNUSED: usize = 20;
        /// A name this short, such as `aB'`, may be one-letter symbols run together.
        const LONGEST_COMPACT: usize = 3;
        let grammar = self.grammar;
        let mut is_used = vec![false; grammar.nonterminals().len()];
        is_used[grammar.start] = true;
        for id in grammar.productions() {
            for used in grammar[id]
                .body
                .iter()
                .filter_map(|symbol| symbol.nonterminal())
            {
                is_used[used] |= used != grammar[id].head;
            }
        }
        let unused = grammar
            .nonterminals()
            .filter(|&head| !is_used[head])
            .take(MOST_UNUSED);
        let hider = |head| {
            let head = grammar.name(head);
            self.bare().find(|&terminal| {
                let name = self.name(terminal);
                let rest = name.strip_suffix(head).or_else(|| name.strip_prefix(head));
                let is_compact =
                    head.starts_with(char::is_uppercase) && name.len() <= LONGEST_COMPACT;
                let is_another_word =
                    |rest: &str| head.len() > 2 && rest.len() > 1 && !rest.contains(['_', '-']);
                is_compact && name.len() > head.len() && name.contains(head)
                    || rest.is_some_and(is_another_word)
            })
        };
        unused
            .filter_map(hider)
            .map(|terminal| {
                self.smell(
                    terminal,
                    "it has the name of an unused rule in it",
                    SPACE_THEM,
                )
            })
            .collect()
    }

    /// The first of several names like `#push` or `@emit`.
    pub(super) fn action_mark(&self) -> Option<Smell> {
        const OF_PREPROCESSORS: [&str; 6] = ["include", "define", "if", "el", "endif", "pragma"];
        let is_action = |&terminal: &Terminal| {
            self.name(terminal)
                .strip_prefix(['#', '@'])
                .is_some_and(|name| {
                    name.starts_with(char::is_alphanumeric)
                        && name.len() > 1
                        && !OF_PREPROCESSORS.iter().any(|word| name.starts_with(word))
                })
        };
        let mut actions = self.bare().filter(is_action);
        let first = actions.next()?;
        actions.nth(1)?;
        Some(self.smell(
            first,
            "it looks like the mark of a semantic action",
            "remove such marks, since they match no input",
        ))
    }

    /// The first of many numbers like `504` that stand beside nonterminals.
    pub(super) fn numbers_in_rows(&self) -> Option<Smell> {
        const FEWEST: usize = 8;
        let rows = self
            .all_bodies()
            .filter(|body| body.iter().any(|symbol| symbol.nonterminal().is_some()));
        let is_number = |&word: &Terminal| {
            self.is_bare(word)
                && self
                    .name(word)
                    .parse()
                    .is_ok_and(|number: u32| number >= 100)
        };
        let numbers: BTreeSet<_> = rows
            .flatten()
            .filter_map(|symbol| symbol.terminal())
            .filter(is_number)
            .collect();
        let first = numbers.first().filter(|_| numbers.len() >= FEWEST)?;
        Some(self.numbered_mark(*first))
    }

    fn numbered_mark(&self, first: Terminal) -> Smell {
        self.smell(
            first,
            "it and others like it seem to mark semantic actions",
            "remove such marks, or give each the rule `-> ε`",
        )
    }

    /// The first of many names like `P21`, `M3_1` or `ACTION-7`.
    pub(super) fn numbered_marks(&self) -> Option<Smell> {
        const FEWEST: usize = 8;
        let is_numbered = |&terminal: &Terminal| {
            let name = self.name(terminal);
            let stem =
                name.trim_end_matches(|last: char| last.is_ascii_digit() || "_-".contains(last));
            name.ends_with(char::is_numeric)
                && !stem.is_empty()
                && stem.chars().all(|letter| letter.is_ascii_uppercase())
                && (stem.len() == 1 || name.contains('-'))
        };
        // A code like `G0` or a register like `R1` opens an alternative.
        let are_codes = || {
            let firsts = self
                .all_bodies()
                .filter_map(|body| body.first()?.terminal());
            firsts.filter(is_numbered).nth(FEWEST / 2).is_some()
        };
        let mut marks = self.bare().filter(is_numbered).take(FEWEST);
        let first = marks.next()?;
        (marks.count() + 1 == FEWEST && !are_codes()).then(|| self.numbered_mark(first))
    }

    pub(super) fn is_one_letter(&self, terminal: Terminal) -> bool {
        matches!(self.name(terminal).as_bytes(), [only] if only.is_ascii_alphabetic())
    }
}
