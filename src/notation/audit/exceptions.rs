//! The few terminals that break a habit which all the others keep.

use super::{Audit, Smell, is_mark};
use crate::grammar::Terminal;
use crate::notation::words;

/// So many terminals make a habit.
const HABIT: usize = 10;
/// With more that break it, the habit is none.
const MOST_EXCEPTIONS: usize = 4;

const BRACKETS: [&str; 3] = ["()", "[]", "{}"];

/// Marks, and parts of the names that people give to them.
const NAMED_MARKS: [(&str, &[&str]); 5] = [
    ("(", &["paren", "par_", "_par", "lpar"]),
    (";", &["semi", "puntoycoma", "pyc"]),
    (",", &["comma", "coma", "virg"]),
    ("{", &["brace", "llave", "chave"]),
    ("[", &["bracket", "corchete"]),
];
/// Parts of the names for classes of tokens, which often look unlike keywords.
const FOR_CLASSES: [&str; 14] = [
    "id", "num", "nr", "int", "float", "real", "str", "char", "lit", "const", "digit", "letter",
    "name", "error",
];

fn has_part(name: &str, parts: &[&str]) -> bool {
    let name = name.to_lowercase();
    parts.iter().any(|part| name.contains(part))
}

fn has_small_letters(name: &str) -> bool {
    name.contains(char::is_lowercase)
}

impl Audit<'_> {
    /// The bare terminals that are words.
    fn bare_words(&self) -> impl Iterator<Item = Terminal> {
        self.bare()
            .filter(|&word| !is_mark(self.name(word)) && !self.is_one_letter(word))
    }

    /// Each mark of `op -> + | -` can only be a terminal. One among other symbols may be notation.
    fn stands_in_a_row(&self, mark: Terminal) -> bool {
        !self.only_stands_alone(mark)
    }

    /// Where even punctuation has names like `LPAREN`, a bare bracket or `*` is notation.
    pub(super) fn marks_among_names(&self) -> Vec<Smell> {
        let words: Vec<_> = self
            .grammar
            .terminals()
            .filter(|&word| !is_mark(self.name(word)))
            .collect();
        let has_name = |parts: &[&str]| {
            words.iter().any(|&word| {
                has_part(self.name(word), parts)
                    && !has_part(self.name(word), &["command", "comand"])
            })
        };
        let named: Vec<_> = NAMED_MARKS
            .iter()
            .filter(|(_, parts)| has_name(parts))
            .map(|(mark, _)| *mark)
            .collect();
        if words.len() < HABIT || named.len() < 2 {
            return Vec::new();
        }
        let are_few = self.marks().map(|mark| self.uses[mark]).sum::<usize>() <= MOST_EXCEPTIONS;
        let is_odd = |&mark: &Terminal| {
            self.is_bare(mark) && (are_few || named.len() > 2 && named.contains(&self.name(mark)))
        };
        let marks = self
            .marks()
            .filter(is_odd)
            .filter(|&mark| !")]}".contains(self.name(mark)) && self.stands_in_a_row(mark));
        let advice =
            "if it is EBNF, add the line `%ebnf`; if it ends a rule or opens a remark, remove it";
        marks
            .map(|mark| {
                self.smell(
                    mark,
                    "this file has names for its other punctuation",
                    advice,
                )
            })
            .collect()
    }

    /// Where terminals are in capitals and heads are not, another word is a remark or has lost its rule.
    pub(super) fn small_among_capitals(&self) -> Vec<Smell> {
        let (small, capitals): (Vec<_>, Vec<_>) = self
            .bare_words()
            .partition(|&word| has_small_letters(self.name(word)));
        let is_habit = capitals.len() >= HABIT
            && small.len() * MOST_EXCEPTIONS <= capitals.len()
            && !small
                .iter()
                .any(|&word| words::is_usual_keyword(self.name(word)))
            && has_small_letters(self.grammar.name(self.grammar.start));
        let advice =
            "if it is a nonterminal, correct its name or give it a rule; put `#` before a remark";
        small
            .into_iter()
            .filter(|&word| is_habit && !has_part(self.name(word), &FOR_CLASSES))
            .map(|word| {
                self.smell(
                    word,
                    "this file writes its other terminals in capitals",
                    advice,
                )
            })
            .collect()
    }

    /// A bracket within a row, in a grammar that has no partner for it.
    pub(super) fn unpaired_brackets(&self) -> Vec<Smell> {
        let lacks_partner = |&bracket: &Terminal| {
            let name = self.name(bracket);
            let Some(pair) = BRACKETS
                .into_iter()
                .find(|pair| name.len() == 1 && pair.contains(name))
            else {
                return false;
            };
            let is_partner = |other: Terminal| {
                other != bracket && self.name(other).contains(|mark| pair.contains(mark))
            };
            !self.grammar.terminals().any(is_partner) && self.stands_in_a_row(bracket)
        };
        let unpaired = self.bare().filter(lacks_partner);
        unpaired
            .map(|bracket| {
                self.smell(
                    bracket,
                    "no rule has its partner",
                    "if it stands around the rules, remove it",
                )
            })
            .collect()
    }

    /// `[]`, where `[` is a terminal too.
    pub(super) fn fused_brackets(&self) -> Vec<Smell> {
        let is_fused = |&pair: &Terminal| {
            let name = self.name(pair);
            BRACKETS.contains(&name) && self.marks().any(|open| self.name(open) == &name[..1])
        };
        let pairs = self.bare().filter(is_fused);
        pairs
            .map(|pair| {
                self.smell(
                    pair,
                    "its two brackets are terminals too",
                    "if it is those two, put a space between them",
                )
            })
            .collect()
    }
}
