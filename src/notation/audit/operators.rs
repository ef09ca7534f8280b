//! Punctuation is doubted unless some language has it, or the rules use it as an operator.

use super::{Audit, Smell, is_mark};
use crate::grammar::Symbol;

/// The marks of several characters that languages do have.
const KNOWN: &str = "== != <> <= >= =< := :: && || ++ -- ** // << >> <<< >>> <- -> => === !== <=> .. ... \
    += -= *= /= %= &= |= ^= <<= >>= >>>= **= //= [] () {} ;; [[ ]] {{ }} (* *) /* */ </ /> ${ [| |] $$ \
    .* ./ .^ ?. ?? ?: ~= |> <| ..< ..= <-> --> ==> ^^ !! ::= :- ?- =~ !~ <: <? ?> <% %>";
/// In characters.
const LONGEST_OPERATOR: usize = 3;

fn is_known(mark: &str) -> bool {
    let mut characters = mark.chars();
    match (characters.next(), characters.next()) {
        // From the signs for money to the last block of mathematics.
        (Some(only), None) => {
            only.is_ascii() || "¬×÷·±£°".contains(only) || ('\u{20a0}'..='\u{2bff}').contains(&only)
        }
        _ => KNOWN.split_whitespace().any(|known| known == mark),
    }
}

fn are_run_together(marks: &str) -> bool {
    marks.chars().count() > LONGEST_OPERATOR || marks.contains(|mark| "()[]{},;`'\"".contains(mark))
}

impl Audit<'_> {
    /// For each terminal, whether it stands before a nonterminal, or is one of several lone marks or a rule's only symbol.
    fn used_as_operators(&self) -> Vec<bool> {
        let mut is_operator = vec![false; self.uses.len()];
        for pair in self.all_bodies().flat_map(|body| body.windows(2)) {
            if let [Symbol::Terminal(mark), Symbol::Nonterminal(_)] = *pair {
                is_operator[mark] = true;
            }
        }
        for head in self.grammar.nonterminals() {
            let marks: Vec<_> = self.lone_marks_of(head).collect();
            if marks.len() > 1 || self.bodies(head).all(|body| body.len() <= 1) {
                marks.into_iter().for_each(|mark| is_operator[mark] = true);
            }
        }
        is_operator
    }

    pub(super) fn unknown_marks(&self) -> Vec<Smell> {
        const ADVICE: &str = "if it is several marks, put spaces between them; if it is notation, write the rule without it";
        let unknown: Vec<_> = self
            .bare()
            .filter(|&mark| is_mark(self.name(mark)) && !is_known(self.name(mark)))
            .collect();
        if unknown.is_empty() {
            return Vec::new();
        }
        let is_operator = self.used_as_operators();
        let judge = |mark| match are_run_together(self.name(mark)) {
            true => Some(self.smell(mark, "it looks like several marks run together", ADVICE)),
            false if is_operator[mark] => None,
            false => Some(self.smell(mark, "no usual language has such a mark", ADVICE)),
        };
        unknown.into_iter().filter_map(judge).collect()
    }
}
