//! Terminals that are doubtful by where they stand: at every end, between all the symbols, or always alone.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Audit, Smell, is_mark};
use crate::grammar::{Nonterminal, Production, ProductionId, Symbol, Terminal};
use crate::notation::words;

/// The marks of several characters that languages do have.
const OPERATORS: &str = "== != <> <= >= =< := :: && || ++ -- ** // << >> >>> <- -> => === !== <=> .. ... \
    += -= *= /= %= &= |= ^= <<= >>= >>>= **= //= [] () {} ;; [[ ]] {{ }} (* *) /* */ </ /> ${ [| |] $$ \
    .* ./ .^ ?. ?? ?: ~= |> <| ..< ..= <-> --> ==> >>> <<< ^^ !! ::=";

/// And those beyond ASCII.
const SIGNS: &str = "≤≥≠≡∧∨¬×÷·−∗↑→←↔⇒⇔∪∩∀∃⊕⊤⊥⊢";
/// In characters.
const LONGEST_OPERATOR: usize = 3;
/// These end statements, so they have to end more rules than other marks before they are doubted.
const CLOSERS: [&str; 3] = [")", "]", "}"];

/// A mark may stand in any number of rules, each with any number of alternatives.
const MOST_RULES_TRIED: usize = 12;

fn are_run_together(marks: &str) -> bool {
    marks.chars().count() > LONGEST_OPERATOR || marks.contains(|mark| "()[]{},;`'\"".contains(mark))
}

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
        let ends_most = if is_mark(self.name(mark)) && !CLOSERS.contains(&self.name(mark)) {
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

    /// The only punctuation, if it only ends rules: a `,`, or a `;` or `.` among names like `SEMI`.
    pub(super) fn only_punctuation(&self) -> Option<Smell> {
        let grammar = self.grammar;
        let mut marks = grammar
            .terminals()
            .filter(|&mark| mark != Terminal::END && is_mark(self.name(mark)));
        let mark = marks
            .next()
            .filter(|&mark| marks.next().is_none() && self.is_bare(mark))?;
        let ends_rule = |&head: &Nonterminal| matches!(self.bodies(head).last(), Some([_, .., last]) if *last == mark.into());
        let only_ends_rules = grammar.nonterminals().filter(ends_rule).count() == self.uses[mark];
        let has_token_names = || {
            grammar
                .terminals()
                .all(|other| !self.name(other).contains(char::is_lowercase))
        };
        (only_ends_rules
            && (self.name(mark) == ","
                || matches!(self.name(mark), ";" | ".") && has_token_names()))
        .then(|| {
            self.smell(
                mark,
                "it only ever ends a rule, and no other terminal is punctuation",
                "if it only ends the rule, remove it",
            )
        })
    }

    /// Whether `head` only lists marks or names one, as `op -> + | -` and `AT -> @` do.
    fn lists_marks(&self, head: Nonterminal) -> bool {
        let is_lone_mark = |body: &&[Symbol]| matches!(body, [Symbol::Terminal(only)] if is_mark(self.name(*only)));
        self.bodies(head).filter(is_lone_mark).nth(1).is_some()
            || self.bodies(head).all(|body| body.len() <= 1)
    }

    /// The bare marks, each with the productions that have it.
    fn places_of_marks(&self) -> FxHashMap<Terminal, Vec<&Production>> {
        let mut places = FxHashMap::<_, Vec<_>>::default();
        let mut is_bare_mark = vec![false; self.uses.len()];
        for mark in self.bare() {
            is_bare_mark[mark] = is_mark(self.name(mark));
        }
        for id in self.grammar.productions() {
            let production = &self.grammar[id];
            for mark in production
                .body
                .iter()
                .filter_map(|symbol| symbol.terminal())
                .filter(|&mark| is_bare_mark[mark])
            {
                places.entry(mark).or_default().push(production);
            }
        }
        places
    }

    /// A mark that is only ever a whole alternative, beside one that is longer.
    pub(super) fn lone_marks(&self) -> Vec<Smell> {
        let is_lone = |mark: Terminal, places: &[&Production]| {
            !matches!(
                self.name(mark),
                ";" | "*" | "[]" | "()" | "{}" | "++" | "--"
            ) && places.iter().all(|place| place.body.len() == 1)
                && places
                    .iter()
                    .take(MOST_RULES_TRIED)
                    .any(|place| !self.lists_marks(place.head))
        };
        let lone = self
            .places_of_marks()
            .into_iter()
            .filter(|(mark, places)| is_lone(*mark, places));
        lone.map(|(mark, _)| {
            self.smell(
                mark,
                "it only ever stands alone",
                "if it means empty, write ε",
            )
        })
        .collect()
    }

    /// Marks that no usual language has, unless the rules use them as operators.
    pub(super) fn unknown_marks(&self) -> Vec<Smell> {
        let is_known = |name: &str| {
            name.len() == 1
                || SIGNS.contains(name)
                || OPERATORS.split_whitespace().any(|known| known == name)
        };
        let is_operator = |mark: Terminal, place: &Production| {
            let is_infix = |three: &[Symbol]| {
                three[1] == mark.into()
                    && three[0].terminal().is_none()
                    && three[2].terminal().is_none()
            };
            !are_run_together(self.name(mark))
                && (place.body.windows(3).any(is_infix)
                    || place.body.len() == 1 && self.lists_marks(place.head))
        };
        let unknown = self.places_of_marks().into_iter().filter(|(mark, places)| {
            !is_known(self.name(*mark))
                && !places
                    .iter()
                    .take(MOST_RULES_TRIED)
                    .any(|place| is_operator(*mark, place))
        });
        let advice = "if it is several marks, put spaces between them; if it is notation, write the rule without it";
        let what = |mark| match are_run_together(self.name(mark)) {
            true => "it looks like several marks run together",
            false => "no usual language has such a mark",
        };
        unknown
            .map(|(mark, _)| self.smell(mark, what(mark), advice))
            .collect()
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
        let text = |symbol: Symbol| symbol.terminal().map_or("", |terminal| self.name(terminal));
        let is_character =
            |symbol| matches!(text(symbol).as_bytes(), [only] if only.is_ascii_alphanumeric());
        let is_ellipsis =
            |body: &[Symbol], at: usize| match (text(body[at]), &body[..at], body.get(at + 1)) {
                ("...", [] | [_], Some(&next)) => {
                    is_character(next) && body[..at].iter().all(|&first| is_character(first))
                }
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

    /// `+ - * /` as one alternative.
    pub(super) fn rows_of_operators(&self) -> Vec<Smell> {
        const SHORTEST: usize = 3;
        let is_operator = |symbol: &Symbol| {
            symbol.terminal().is_some_and(|mark| {
                self.name(mark)
                    .chars()
                    .all(|part| "+-*/%<>=!&^".contains(part))
            })
        };
        let rows = self.grammar.productions().map(|id| &self.grammar[id]);
        rows.filter(|row| row.body.len() >= SHORTEST && row.body.iter().all(is_operator))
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

    /// A mark that nearly every rule has, or a number that opens nearly every alternative.
    pub(super) fn in_every_rule(&self) -> Vec<Smell> {
        const FEWEST_RULES: usize = 5;
        let grammar = self.grammar;
        let rules = grammar
            .nonterminals()
            .filter(|&head| grammar[head].owner.is_none())
            .count();
        let is_nearly_all =
            |part: usize, whole: usize| rules >= FEWEST_RULES && part * 10 >= whole * 9;
        let advice = "if it is no part of the language, remove it from every rule";
        let mut smells = Vec::new();
        for (mark, places) in self.places_of_marks() {
            let heads: FxHashSet<_> = places.iter().map(|place| place.head).collect();
            if !"()[]{}".contains(self.name(mark)) && is_nearly_all(heads.len(), rules) {
                smells.push(self.smell(mark, "nearly every rule has it", advice));
            }
        }
        // With a digit or two, this is a grammar of numerals.
        let is_number =
            |&first: &Terminal| self.is_bare(first) && self.name(first).parse::<u32>().is_ok();
        let numbers: Vec<_> = self
            .all_bodies()
            .filter_map(|body| body.first()?.terminal())
            .filter(is_number)
            .collect();
        let has_words = || {
            self.bare()
                .any(|word| self.name(word).contains(char::is_alphabetic))
        };
        if is_nearly_all(numbers.len(), grammar.productions().len()) && has_words() {
            smells.push(self.smell(
                numbers[0],
                "a number opens nearly every alternative",
                advice,
            ));
        }
        smells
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
            "," => 2,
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
                    || alone[terminal] > 1 && (!name.is_ascii() || is_the_only_digit()));

            let looks_empty = (matches!(name, " " | "\\L") || words::is_empty_mark(name))
                && alone[terminal] > 1
                || self.is_bare(terminal)
                    && alone[terminal] > 0
                    && name.len() > 3
                    && ["lambd", "empty", "vazi", "vaci"]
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
                    "if it means empty, write ε",
                )
            })
            .collect()
    }
}
