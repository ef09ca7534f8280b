//! What the name of one terminal, and its places in the grammar, say about it.

use super::lexemes::Kind;
use super::names::{self, Affixes, squashed};
use super::vocabulary::{self as known, Family, has};
use crate::grammar::{Grammar, Terminal};

/// What is left open by a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Openness {
    /// It says what the terminal is.
    Closed,
    /// An unknown word, such as `inherits` or `STOP`: likely a keyword.
    Wordlike,
    /// Such as `sr` or `op2`.
    Open,
}

#[derive(Debug)]
pub(super) struct Profile {
    pub name: String,
    /// The parts of the name, without affixes.
    pub parts: Vec<String>,
    /// Those parts as one word.
    pub stem: String,
    pub marks: Vec<String>,
    pub family: Option<&'static Family>,
    pub kinds: &'static [Kind],
    pub openness: Openness,
    /// It is a type's keyword in one rule, and may be that type's values in another.
    pub serves_twice: bool,
    pub is_operand: bool,
    /// What single parts of the name say.
    pub part_marks: Vec<String>,
    pub part_kinds: Vec<Kind>,
    /// The lower-case names of the terminal and of the first rule that uses it.
    pub context: String,
}

/// Where a terminal is used.
#[derive(Clone, Copy, Default)]
pub(super) struct Uses<'a> {
    pub first_rule: &'a str,
    pub last_rule: &'a str,
    pub rules: usize,
}

impl Profile {
    pub(super) fn new(
        grammar: &Grammar,
        terminal: Terminal,
        affixes: &Affixes,
        uses: Uses<'_>,
    ) -> Self {
        let name = grammar[terminal].text.to_string();
        let parts = affixes.strip(&name);
        let stem = parts.concat();
        let is_keyword = has(known::KEYWORDS, &stem);
        // With no `begin`, an `end` may end a statement.
        let is_block_end = || {
            grammar.terminals().any(|other| {
                known::are_synonyms(&affixes.strip(&grammar[other].text).concat(), "begin")
                    || squashed(&grammar[other].text) == "start"
            })
        };
        let mut marks = if is_keyword && (stem != "end" || is_block_end()) {
            Vec::new()
        } else {
            names::marks(&stem)
        };
        // As in `T_+`.
        let ending =
            name.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        if parts.len() == 1 && has(known::AFFIXES, &stem) && !ending.is_empty() {
            marks = vec![ending.to_owned()];
        }
        let may_be_type = has(known::TYPE_NAMES, &stem) || stem == "number";
        let serves_twice = may_be_type
            && uses.rules > 1
            && !has_class_name(grammar, affixes, names::kinds(&stem), terminal);
        let is_type =
            (may_be_type || stem == "num") && !serves_twice && grammar.is_type_keyword(terminal);
        let kinds = match stem.as_str() {
            _ if is_type => &[],
            "i" | "v" | "var"
                if !has_class_name(grammar, affixes, &[Kind::Identifier], terminal) =>
            {
                &[Kind::Identifier][..]
            }
            "n" | "d" => &[Kind::Integer, Kind::Real],
            _ => names::kinds(&stem),
        };
        let family = names::family(&stem)
            .or_else(|| family_of_parts(&parts))
            .filter(|_| !is_type);
        // Short names fit the lists by chance, so they stay open.
        let is_told =
            (!marks.is_empty() || !kinds.is_empty() || family.is_some()) && !is_initials(&stem);
        let is_wordlike = parts.len() == 1
            && stem.len() > 3
            && !stem.starts_with("op")
            && stem.chars().all(char::is_alphabetic)
            || known::are_synonyms(&stem, &stem);
        let openness = match () {
            () if is_told || is_keyword || name.chars().count() == 1 => Openness::Closed,
            () if is_wordlike => Openness::Wordlike,
            () => Openness::Open,
        };
        let part_marks = parts.iter().flat_map(|part| names::marks(part)).collect();
        let part_kinds = parts
            .iter()
            .flat_map(|part| names::hinted_kinds(part))
            .collect();
        Self {
            part_marks,
            part_kinds,
            context: format!("{stem} {}", uses.first_rule.to_lowercase()),
            serves_twice,
            is_operand: has(known::TYPE_NAMES, &stem) && grammar.is_operand(terminal),
            name,
            parts,
            stem,
            marks,
            family,
            kinds,
            openness,
        }
    }

    pub(super) fn is_named(&self, word: &str) -> bool {
        let word = squashed(word);
        word == self.stem || word == squashed(&self.name)
    }

    /// Whether the name stands for something other than itself.
    pub(super) fn is_descriptive(&self) -> bool {
        !self.marks.is_empty() || !self.kinds.is_empty() || self.family.is_some()
    }

    /// Whether the name is one like `float`, which may be the keyword or the numbers.
    pub(super) fn is_type_name(&self) -> bool {
        has(known::TYPE_NAMES, &self.stem)
    }

    pub(super) fn is_nearly(&self, word: &str) -> bool {
        /// A longer name may be misspelt in two letters.
        const SHORT: usize = 4;
        strsim::osa_distance(word, &self.stem) <= if self.stem.len() > SHORT { 2 } else { 1 }
    }

    pub(super) fn has_cue(&self, cues: &str) -> bool {
        cues.split(' ').any(|cue| self.context.contains(cue))
    }
}

/// As `t12` and `kwd`, which no language has as a keyword.
pub(super) fn is_cryptic(stem: &str) -> bool {
    stem.contains(char::is_numeric) || !stem.contains(['a', 'e', 'i', 'o', 'u'])
}

/// `bo` and `lp` may be brackets, or anything else; `lt` and `id` are known words.
pub(super) fn is_initials(stem: &str) -> bool {
    if !stem.is_ascii() {
        return false;
    }
    let is_known = known::MARKS.iter().any(|mark| has(mark.names, stem))
        || has(known::IDENTIFIERS, stem)
        || has(known::NUMBERS, stem)
        || stem == "op";
    let has_word = ["par", "bra", "sq", "op"]
        .iter()
        .any(|word| stem[1.min(stem.len())..].starts_with(word))
        || !names::kinds(stem).is_empty()
        || names::family(stem).is_some();
    !is_known && (stem.len() <= 3 || stem.len() == 4 && !has_word)
}

/// Whether some other terminal is plainly named for one of `kinds`.
pub(super) fn has_class_name(
    grammar: &Grammar,
    affixes: &Affixes,
    kinds: &[Kind],
    except: Terminal,
) -> bool {
    grammar.terminals().any(|terminal| {
        let stem = affixes.strip(&grammar[terminal].text).concat();
        !has(known::TYPE_NAMES, &stem)
            && terminal != except
            && names::kinds(&stem).iter().any(|kind| kinds.contains(kind))
    })
}

/// `AddSub` and `LtGt` name a family by two of its members.
pub(super) fn family_of_parts(parts: &[String]) -> Option<&'static Family> {
    let marks: Vec<_> = parts
        .iter()
        .filter_map(|part| names::marks(part).into_iter().next())
        .filter(|mark| mark != "==")
        .collect();
    let has_all = |family: &&Family| {
        marks
            .iter()
            .all(|mark| family.member_spelled(mark).is_some())
    };
    known::OPERATOR_FAMILIES
        .into_iter()
        .find(has_all)
        .filter(|_| marks.len() > 1 && marks[0] != marks[1])
}

/// Whether `short` is `word` with some letters left out, as `prnt` is `print`.
pub(super) fn abbreviates(short: &str, word: &str) -> bool {
    let mut letters = word.chars();
    short.chars().next() == word.chars().next()
        && short
            .chars()
            .all(|letter| letters.any(|other| other == letter))
}
