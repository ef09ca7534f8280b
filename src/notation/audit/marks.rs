//! Terminals that are doubtful by where they stand: at every end, between all the symbols, or in a row of their like.

use rustc_hash::FxHashSet;

use super::{Audit, Smell, is_mark};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::notation::words;

const ENDING_MARKS: [&str; 7] = [";", ".", ",", "#", "$", "\\", "@"];

impl Audit<'_> {
    /// A terminal that ends most rules, and stands hardly anywhere but at the end of an alternative.
    pub(super) fn ending_mark(&self) -> Option<Smell> {
        /// A word has to end more rules than a mark, since statements do end in words.
        const FEWEST_FOR_A_WORD: usize = 6;
        let grammar = self.grammar;
        let mut rules = 0;
        let mut ended_rules = vec![0; self.uses.len()];
        let mut at_ends = vec![0; self.uses.len()];
        for head in grammar
            .nonterminals()
            .filter(|&head| grammar[head].owner.is_none())
        {
            rules += 1;
            for last in self.bodies(head).filter_map(|body| body.last()?.terminal()) {
                at_ends[last] += 1;
            }
            if let Some([_, .., Symbol::Terminal(last)]) = self.bodies(head).last() {
                ended_rules[*last] += 1;
            }
        }
        let mark = self.bare().max_by_key(|&terminal| ended_rules[terminal])?;
        let ended = ended_rules[mark];
        let ends_most = if ENDING_MARKS.contains(&self.name(mark)) {
            ended >= 2 && ended * 3 >= rules * 2
        } else {
            ended >= FEWEST_FOR_A_WORD && ended * 2 >= rules
        };
        (ends_most && (at_ends[mark] == self.uses[mark] || ended * 10 >= rules * 9)).then(|| {
            self.smell(
                mark,
                "it ends most rules",
                "if it only ends them, remove it or add `%read terminator punctuation`",
            )
        })
    }

    /// A `,` that ends a rule, in a grammar with no other punctuation.
    pub(super) fn ending_comma(&self) -> Option<Smell> {
        let grammar = self.grammar;
        let comma = self.only_mark(",")?;
        // In `items -> items id ,` it is a part of the list.
        let ends_in_it = |&head: &Nonterminal| match self.bodies(head).last() {
            Some([first, .., last]) => *last == comma.into() && *first != head.into(),
            _ => false,
        };
        (grammar.nonterminals().filter(ends_in_it).count() == self.uses[comma]).then(|| {
            self.smell(
                comma,
                "it only ever ends a rule",
                "if it only parts the rules, remove it",
            )
        })
    }

    /// A `*` or `+` that only ever follows another rule's name, at the end of a rule's only alternative.
    pub(super) fn postfix_marks(&self) -> Vec<Smell> {
        let grammar = self.grammar;
        let is_postfix = |&mark: &Terminal| {
            let follows_name = |&id: &ProductionId| {
                let head = grammar[id].head;
                let [.., Symbol::Nonterminal(name), last] = grammar[id].body[..] else {
                    return false;
                };
                last == mark.into() && name != head && grammar[head].productions.len() == 1
            };
            grammar.productions().filter(follows_name).count() == self.uses[mark]
        };
        let marks = self
            .bare()
            .filter(|&mark| matches!(self.name(mark), "*" | "+") && self.uses[mark] > 0);
        let advice = "if it repeats that name, write it right after the name";
        marks
            .filter(is_postfix)
            .map(|mark| self.smell(mark, "it only ever follows a name, as in EBNF", advice))
            .collect()
    }

    /// The dots in `x , x , .. x` or `1 ... 9`. Languages have them too, but as in `1 .. 9` or `f ( x , ... )`.
    pub(super) fn ellipses(&self) -> Vec<Smell> {
        let text = |symbol| self.terminal_name(symbol);
        let is_character =
            |symbol| matches!(text(symbol).as_bytes(), [only] if only.is_ascii_alphanumeric());
        let is_ellipsis =
            |body: &[Symbol], at: usize| match (text(body[at]), &body[..at], body.get(at + 1)) {
                ("...", [] | [_], Some(&next)) => {
                    is_character(next) && body[..at].iter().all(|&first| is_character(first))
                }
                ("...", [.., one, comma, other], _) if one == other && text(*comma) == "," => true,
                (".." | "...", [.., one, other], Some(next)) => {
                    one == other || text(*other) == "," && (next == one || text(*next) == ",")
                }
                _ => false,
            };
        let bodies = self.all_bodies();
        let found = bodies
            .filter_map(|body| body[(0..body.len()).find(|&at| is_ellipsis(body, at))?].terminal());
        let advice = "write a repetition as `{ x }` with the line `%ebnf`, and a range as `[a-z]`";
        found
            .filter(|&dots| self.is_bare(dots))
            .map(|dots| self.smell(dots, "it seems to mean \"and so on\"", advice))
            .collect()
    }

    /// `a - z` or `0 - 9` as a whole alternative.
    pub(super) fn spaced_range(&self) -> Option<Smell> {
        self.grammar.productions().find_map(|id| {
            let [first, minus, last] = self.grammar[id].body[..] else {
                return None;
            };
            let is_range = || {
                words::has_range(
                    &[first, minus, last]
                        .map(|symbol| self.terminal_name(symbol))
                        .concat(),
                )
            };
            let minus = minus
                .terminal()
                .filter(|&minus| self.name(minus) == "-" && self.is_bare(minus) && is_range())?;
            let smell = self.smell(
                minus,
                "it seems to make a range here",
                "write a range as `[a-z]`",
            );
            Some(Smell {
                span: self.grammar[id].span,
                ..smell
            })
        })
    }

    /// `+ - * /` as one alternative.
    pub(super) fn rows_of_operators(&self) -> Vec<Smell> {
        const SHORTEST: usize = 3;
        let is_operator = |symbol: &Symbol| {
            symbol.terminal().is_some_and(|mark| {
                self.name(mark)
                    .chars()
                    .all(|part| "+-*/%<>=!&^|".contains(part))
            })
        };
        let rows = self.grammar.productions().map(|id| &self.grammar[id]);
        // Among single operators, two in a row are enough.
        let is_list = |&head: &Nonterminal| {
            self.lone_marks_of(head).count() > 1
                && self.bodies(head).filter(|body| body.len() > 1).count() == 1
        };
        let lists: FxHashSet<_> = self.grammar.nonterminals().filter(is_list).collect();
        rows.filter(|row| row.body.len() > 1 && row.body.iter().all(is_operator))
            .filter(|row| row.body.len() >= SHORTEST || lists.contains(&row.head))
            .filter(|row| row.body.windows(2).all(|pair| pair[0] != pair[1]))
            // `< = >` may be one operator or a tag.
            .filter(|row| {
                row.body.len() > SHORTEST
                    || row.body[0]
                        .terminal()
                        .is_some_and(|first| self.name(first) != "<")
            })
            .filter_map(|row| {
                let what = "it stands in a row of operators";
                let smell = self.smell(
                    row.body[0].terminal()?,
                    what,
                    "if any one of them is meant, put a `|` between them",
                );
                self.is_bare(smell.terminal).then_some(Smell {
                    span: row.span,
                    ..smell
                })
            })
            .collect()
    }

    /// Numbers that open nearly every alternative, as where a file counts the symbols that follow.
    pub(super) fn opening_numbers(&self) -> Option<Smell> {
        /// With fewer, they are the digits of a small alphabet.
        const FEWEST_DIFFERENT: usize = 3;
        let is_number =
            |&first: &Terminal| self.is_bare(first) && self.name(first).parse::<u32>().is_ok();
        let rows = self.all_bodies().filter(|body| body.len() > 1);
        let numbers: Vec<_> = rows
            .filter_map(|body| body[0].terminal())
            .filter(is_number)
            .collect();
        let is_habit = numbers.len() * 5 >= self.grammar.productions().len() * 4
            && numbers.iter().collect::<FxHashSet<_>>().len() >= FEWEST_DIFFERENT
            && self
                .bare()
                .any(|word| self.name(word).contains(char::is_alphabetic));
        is_habit.then(|| {
            self.smell(
                numbers[0],
                "a number opens nearly every alternative",
                "if the numbers are no part of the language, remove them",
            )
        })
    }

    /// A `$` that is not the end marker, in a grammar with no other punctuation and no alternatives.
    pub(super) fn inner_dollar(&self) -> Option<Smell> {
        let dollar = self.only_mark("$")?;
        let has_no_choice = self.grammar.productions().len() == self.grammar.nonterminals().len();
        (has_no_choice && self.uses[dollar] > 1).then(|| {
            self.smell(
                dollar,
                "it is the only mark, and is not the end marker here",
                "if it parts alternatives, write `|`; the end marker only ends the start rule",
            )
        })
    }

    /// A single `#` that ends a row of symbols. In the start rule it is some courses' end marker.
    pub(super) fn trailing_hash(&self) -> Option<Smell> {
        let hash = self
            .bare()
            .find(|&mark| self.name(mark) == "#" && self.uses[mark] == 1)?;
        let mut others = self
            .grammar
            .nonterminals()
            .filter(|&head| head != self.grammar.start);
        let ends_row = others.any(|head| {
            self.bodies(head)
                .any(|body| body.len() > 1 && body.last() == Some(&hash.into()))
        });
        ends_row.then(|| {
            self.smell(
                hash,
                "it may open a comment",
                "if it does, add the line `%read comments always`",
            )
        })
    }

    /// A mark that is in every rule, as where it sets off a column of notes.
    pub(super) fn in_every_rule(&self) -> Option<Smell> {
        const FEWEST_ROWS: usize = 5;
        let is_everywhere = |&mark: &Terminal| {
            self.uses[mark] >= FEWEST_ROWS.max(self.grammar.nonterminals().len())
                && self.grammar.nonterminals().all(|head| {
                    self.bodies(head)
                        .last()
                        .is_some_and(|body| body.contains(&mark.into()))
                })
        };
        let mark = self
            .bare()
            .filter(|&mark| ["/", ":", "=", "@", "#", "!"].contains(&self.name(mark)))
            .find(is_everywhere)?;
        (self.grammar.nonterminals().len() > 2).then(|| {
            self.smell(
                mark,
                "it is in every rule",
                "if it sets off a note, such as a FIRST set, remove the note",
            )
        })
    }

    /// One mark between every two symbols of every production.
    pub(super) fn mark_everywhere(&self) -> Option<Smell> {
        let grammar = self.grammar;
        let rows = || {
            grammar
                .productions()
                .map(|id| &grammar[id].body)
                .filter(|body| body.len() > 1)
        };
        let mark = rows().next()?[1]
            .terminal()
            .filter(|&mark| self.is_bare(mark) && is_mark(self.name(mark)))?;
        // A small grammar of sums has one too.
        let fewest_rows = match self.name(mark) {
            "," | "`" => 2,
            "." | "_" | "·" => 3,
            _ => 6,
        };
        let is_parted = |body: &Vec<Symbol>| {
            body.len() % 2 == 1
                && body
                    .iter()
                    .skip(1)
                    .step_by(2)
                    .all(|&symbol| symbol == mark.into())
        };
        (rows().all(is_parted) && rows().count() >= fewest_rows).then(|| {
            self.smell(
                mark,
                "it stands between all the symbols",
                "if it only parts them, write spaces",
            )
        })
    }
}
