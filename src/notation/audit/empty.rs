//! Terminals that may be meant as the empty string.

use super::{Audit, QUOTES_IN_A_HABIT, Smell, WRITE_EPSILON, is_mark};
use crate::grammar::{Symbol, Terminal};
use crate::notation::words;

/// Marks that notations have for empty, for alternatives or for nothing at all.
const LONE_MARKS: [&str; 14] = [
    ":", "^", "<>", "\\", "`", "~", "_", "∅", "-", "--", "/", "@", "#", "$",
];

impl Audit<'_> {
    /// A mark that is only ever a whole alternative: a usual one for empty, or any that alone lets a rule end.
    pub(super) fn lone_marks(&self) -> Vec<Smell> {
        let grammar = self.grammar;
        let mut alone = vec![0; self.uses.len()];
        let mut suspects = Vec::new();
        for head in grammar.nonterminals() {
            let marks: Vec<_> = self.lone_marks_of(head).collect();
            for &mark in &marks {
                alone[mark] += 1;
            }
            let [mark] = marks[..] else { continue };
            let others = || self.bodies(head).filter(|body| **body != [mark.into()]);
            let is_way_out =
                others().all(|body| body.contains(&head.into())) && self.name(mark) != ";";
            if others().any(|body| body.len() > 1)
                && (LONE_MARKS.contains(&self.name(mark)) || is_way_out)
            {
                suspects.push(mark);
            }
        }
        suspects
            .into_iter()
            .filter(|&mark| self.is_bare(mark) && alone[mark] == self.uses[mark])
            .map(|mark| self.smell(mark, "it only ever stands alone", WRITE_EPSILON))
            .collect()
    }

    /// In a grammar without ε, a terminal that is a whole alternative again and again, and never anything else.
    pub(super) fn stand_ins(&self) -> Vec<Smell> {
        const FEWEST_RULES: usize = 4;
        let grammar = self.grammar;
        let mut alone = vec![0; self.uses.len()];
        for id in grammar.productions() {
            match grammar[id].body[..] {
                [] => return Vec::new(),
                [Symbol::Terminal(only)] => alone[only] += 1,
                _ => {}
            }
        }
        let is_suspect = |&terminal: &Terminal| {
            let name = self.name(terminal);
            let is_the_only_digit = || {
                let is_digit = |other| self.name(other).parse::<u8>().is_ok();
                is_digit(terminal)
                    && grammar.terminals().filter(|&other| is_digit(other)).count() == 1
            };
            let is_slight = self.is_bare(terminal)
                && name.chars().count() == 1
                && (alone[terminal] >= FEWEST_RULES
                    || alone[terminal] > 1
                        && (!name.is_ascii() || name == "." || is_the_only_digit()));
            let looks_empty = (matches!(name, " " | "\\L") || words::is_empty_mark(name))
                && alone[terminal] > 1
                || self.is_bare(terminal)
                    && alone[terminal] > 0
                    && name.len() > 3
                    && ["epsi", "ipsi", "lambd", "empty", "vazi", "vaci"]
                        .iter()
                        .any(|stem| name.to_lowercase().starts_with(stem))
                    && !name.eq_ignore_ascii_case("empty");
            alone[terminal] == self.uses[terminal] && (is_slight || looks_empty)
        };
        grammar
            .terminals()
            .filter(is_suspect)
            .map(|mark| {
                self.smell(
                    mark,
                    "it only ever stands alone, and the grammar has no ε",
                    WRITE_EPSILON,
                )
            })
            .collect()
    }

    /// A terminal that only ever stands alone, and is all that lets lists like `L -> x L` end: that is ε's work.
    pub(super) fn ways_out(&self) -> Vec<Smell> {
        let mut ended_lists = vec![0; self.uses.len()];
        let mut alone = vec![0; self.uses.len()];
        for head in self.grammar.nonterminals() {
            let (lone, rows): (Vec<_>, Vec<_>) =
                self.bodies(head).partition(|body| body.len() == 1);
            let goes_on =
                |row: &&[Symbol]| row.last() == Some(&head.into()) && row[0] != head.into();
            let is_list = lone.len() == 1 && !rows.is_empty() && rows.iter().all(goes_on);
            for only in lone.iter().filter_map(|body| body[0].terminal()) {
                alone[only] += 1;
                ended_lists[only] += usize::from(is_list);
            }
        }
        let has_empty = self.all_bodies().any(<[Symbol]>::is_empty);
        let is_suspect = |&terminal: &Terminal| {
            let name = self.name(terminal);
            let is_lone_quote = name == "\""
                && self
                    .text
                    .get(self.grammar[terminal].span.start..self.grammar[terminal].span.end)
                    == Some(name);
            // Any other word is as likely to be an operand, or to close the list.
            let looks_empty = words::means_empty(name)
                && !["nil", "null", "none"].contains(&name.to_lowercase().as_str())
                || name.len() > 2 && "empty".starts_with(&name.to_lowercase());
            alone[terminal] == self.uses[terminal]
                && ended_lists[terminal] > 0
                && (self.is_bare(terminal) && looks_empty && (has_empty || alone[terminal] > 1)
                    || is_lone_quote && alone[terminal] > 1)
        };
        let suspects = self.grammar.terminals().filter(is_suspect);
        suspects
            .map(|terminal| {
                self.smell(
                    terminal,
                    "it only ever stands alone, where a list ends",
                    WRITE_EPSILON,
                )
            })
            .collect()
    }

    /// An `e` that only stands alone and is the one letter among words, in a grammar that has another mark for empty.
    pub(super) fn stray_e(&self) -> Option<Smell> {
        let is_letter = |&terminal: &Terminal| self.is_one_letter(terminal);
        let mut letters = self.grammar.terminals().filter(is_letter);
        let e = letters.next().filter(|&first| {
            self.name(first) == "e" && self.is_bare(first) && letters.next().is_none()
        })?;
        let has_empty = self.all_bodies().any(<[Symbol]>::is_empty);
        let is_number = self
            .grammar
            .terminals()
            .any(|other| words::BESIDE_E.contains(&self.name(other)));
        (has_empty && !is_number && self.rules_with_only(e) == self.uses[e])
            .then(|| self.smell(e, "it only ever stands alone", WRITE_EPSILON))
    }

    /// Where keywords are quoted, a bare letter that stands alone is hardly a token.
    pub(super) fn bare_among_quoted(&self) -> Vec<Smell> {
        let terminals = || {
            self.grammar
                .terminals()
                .filter(|&terminal| !is_mark(self.name(terminal)))
        };
        let is_keyword =
            |&terminal: &Terminal| self.grammar[terminal].quoted && self.name(terminal).len() > 1;
        let is_letter =
            |&terminal: &Terminal| self.is_bare(terminal) && self.is_one_letter(terminal);
        let letters: Vec<_> = terminals().filter(is_letter).collect();
        if terminals().filter(is_keyword).count() <= QUOTES_IN_A_HABIT || letters.len() > 2 {
            return Vec::new();
        }
        letters
            .into_iter()
            .filter(|&letter| self.rules_with_only(letter) > 0)
            .map(|letter| self.smell(letter, "this file quotes its keywords", WRITE_EPSILON))
            .collect()
    }
}
