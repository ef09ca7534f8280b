//! Terminals that may be meant as the empty string.

use super::{Audit, QUOTES_IN_A_HABIT, Smell, WRITE_EPSILON, is_mark};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::notation::words;

/// Marks that notations have for empty, for alternatives or for nothing at all.
const LONE_MARKS: [&str; 14] = [
    ":", "^", "<>", "\\", "`", "~", "_", "∅", "-", "--", "/", "@", "#", "$",
];

impl Audit<'_> {
    /// A mark that is only ever a whole alternative: a usual one for empty, or any that alone lets a rule end.
    pub(super) fn lone_marks(&self) -> Vec<Smell> {
        let grammar = self.grammar;
        let mut suspects = Vec::new();
        for head in grammar.nonterminals() {
            let marks: Vec<_> = self.lone_marks_of(head).collect();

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
            .filter(|&mark| self.is_bare(mark) && self.only_stands_alone(mark))
            .map(|mark| self.smell(mark, "it only ever stands alone", WRITE_EPSILON))
            .collect()
    }

    /// In a grammar without ε, a terminal that is a whole alternative again and again, and never anything else.
    pub(super) fn stand_ins(&self) -> Vec<Smell> {
        const FEWEST_RULES: usize = 4;
        let grammar = self.grammar;
        if self.has_empty() {
            return Vec::new();
        }
        let alone = &self.alone;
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
            self.only_stands_alone(terminal) && (is_slight || looks_empty)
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

    /// The `t` in `L -> x L | t`, if all the other alternatives end with their head.
    fn way_out_of_list(&self, head: Nonterminal) -> Option<Terminal> {
        let goes_on = |body: &&[Symbol]| matches!(body, [first, .., last] if *first != head.into() && *last == head.into());
        let mut ways_out = self.bodies(head).filter(|body| !goes_on(body));
        match (ways_out.next()?, ways_out.next()) {
            ([only], None) if self.grammar[head].productions.len() > 1 => only.terminal(),
            _ => None,
        }
    }

    /// A terminal that only ever stands alone, and is all that lets lists like `L -> x L` end: that is ε's work.
    pub(super) fn ways_out(&self) -> Vec<Smell> {
        let mut ends_a_list = vec![false; self.uses.len()];
        for way_out in self
            .grammar
            .nonterminals()
            .filter_map(|head| self.way_out_of_list(head))
        {
            ends_a_list[way_out] = true;
        }
        let has_empty = self.has_empty();
        let is_suspect = |&terminal: &Terminal| {
            let name = self.name(terminal);
            let is_repeated = self.alone[terminal] > 1;
            let is_lone_quote = name == "\""
                && self
                    .text
                    .get(self.grammar[terminal].span.start..self.grammar[terminal].span.end)
                    == Some(name);
            // Any other word is as likely to be an operand, or to close the list.
            let looks_empty = words::means_empty(name)
                && !["nil", "null", "none"].contains(&name.to_lowercase().as_str())
                || name.len() > 2 && "empty".starts_with(&name.to_lowercase());
            self.is_bare(terminal) && looks_empty && (has_empty || is_repeated)
                || is_lone_quote && is_repeated
        };
        let suspects = self
            .grammar
            .terminals()
            .filter(|&terminal| ends_a_list[terminal] && self.only_stands_alone(terminal))
            .filter(is_suspect);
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
        let is_number = self
            .grammar
            .terminals()
            .any(|other| words::BESIDE_E.contains(&self.name(other)));
        (self.has_empty() && !is_number && self.only_stands_alone(e))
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
            .filter(|&letter| self.alone[letter] > 0)
            .map(|letter| self.smell(letter, "this file quotes its keywords", WRITE_EPSILON))
            .collect()
    }
}
