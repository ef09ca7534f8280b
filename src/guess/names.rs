//! What a terminal's name says: `TK_LESS_EQ` is `<=`, `abre_par` is `(`, and `cteInt` is a whole number.

use super::lexemes::Kind;
use super::vocabulary::{self as known, Family, has};

/// A longer name says nothing that these lists know.
const LONGEST_NAME: usize = 40;

/// The lower-case parts of a name: `TK_intLit2` has `tk`, `int`, `lit` and `2`.
pub(super) fn parts(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in name.chars().take(LONGEST_NAME) {
        let starts_part = character.is_uppercase() && previous.is_lowercase()
            || character.is_numeric() != previous.is_numeric();
        spaced.extend(starts_part.then_some(' '));
        if character.is_alphanumeric() {
            spaced.extend(character.to_lowercase().map(without_accent));
        } else {
            spaced.push(' ');
        }
        previous = character;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// A name or a word in lower case, without its punctuation.
pub(super) fn squashed(word: &str) -> String {
    word.chars()
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .map(without_accent)
        .collect()
}

fn without_accent(letter: char) -> char {
    match letter {
        'à'..='å' => 'a',
        'ç' => 'c',
        'è'..='ë' => 'e',
        'ì'..='ï' => 'i',
        'ñ' => 'n',
        'ò'..='ö' => 'o',
        'ù'..='ü' => 'u',
        _ => letter,
    }
}

/// The affixes that a grammar puts on the names of its tokens.
pub(super) struct Affixes {
    /// Parts at either end of many names.
    apart: Vec<String>,
    /// The same, written with no break, as in `ifsym`.
    joined: Vec<&'static str>,
}

impl Affixes {
    pub(super) fn of<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        /// An affix is on at least this many names.
        const LEAST_USES: usize = 3;
        let names: Vec<_> = names.map(parts).collect();
        let mut uses = std::collections::BTreeMap::new();
        for name in names.iter().filter(|name| name.len() > 1) {
            *uses.entry(&name[0]).or_insert(0) += 1;
            *uses.entry(&name[name.len() - 1]).or_insert(0) += 1;
        }
        uses.retain(|_, &mut count| count >= LEAST_USES && count * 4 >= names.len());
        let is_joined = |affix: &&str| {
            let hides_keyword = |name: &String| {
                !has(known::KEYWORDS, name)
                    && without(name, affix).is_some_and(|rest| has(known::KEYWORDS, rest))
            };
            names
                .iter()
                .map(|name| name.concat())
                .filter(hides_keyword)
                .count()
                >= LEAST_USES - usize::from(affix.len() > 1)
        };
        Self {
            apart: uses.into_keys().cloned().collect(),
            joined: known::AFFIXES.split(' ').filter(is_joined).collect(),
        }
    }

    /// The parts of `name` that are not affixes.
    pub(super) fn strip(&self, name: &str) -> Vec<String> {
        let is_affix = |part: &String| has(known::AFFIXES, part) || self.apart.contains(part);
        let mut parts = parts(name);
        match &parts[..] {
            [first, _, ..] if is_affix(first) => drop(parts.remove(0)),
            [_, .., last] if is_affix(last) => drop(parts.pop()),
            [only] if !has(known::KEYWORDS, only) => {
                if let Some(rest) = self
                    .joined
                    .iter()
                    .rev()
                    .find_map(|affix| without(only, affix))
                {
                    parts = vec![rest.to_owned()];
                }
            }
            _ => {}
        }
        parts
    }
}

fn without<'a>(name: &'a str, affix: &str) -> Option<&'a str> {
    name.strip_prefix(affix)
        .or_else(|| name.strip_suffix(affix))
        .filter(|rest| rest.len() > 1)
}

/// `stem` as the fewest words of `lists`, each given by the index of its list.
fn segments(stem: &str, lists: &[&str]) -> Option<Vec<usize>> {
    let mut best: Vec<Option<Vec<usize>>> = vec![None; stem.len() + 1];
    best[0] = Some(Vec::new());
    for at in 0..stem.len() {
        let Some(before) = best[at].clone() else {
            continue;
        };
        for (index, list) in lists.iter().enumerate() {
            for word in list.split(' ').filter(|word| stem[at..].starts_with(word)) {
                let end = &mut best[at + word.len()];
                if end
                    .as_ref()
                    .is_none_or(|other| other.len() > before.len() + 1)
                {
                    *end = Some([&before[..], &[index]].concat());
                }
            }
        }
    }
    best.pop()?
}

/// The marks that `stem` may name, the likeliest first.
pub(super) fn marks(stem: &str) -> Vec<String> {
    let spellings = |index: usize| known::MARKS[index].spellings.split(' ');
    // `lessOrEqual` has nothing to do with `||`.
    let stem = stem
        .replace("oreq", "eq")
        .replace("double", "twice")
        .replace("dbl", "twice");
    let mut lists: Vec<_> = known::MARKS.iter().map(|mark| mark.names).collect();
    let twice = lists.len();
    lists.extend(["twice", known::FILLERS]);
    let mut named = segments(&stem, &lists).unwrap_or_default();
    named.retain(|&index| index <= twice);
    let joined = |left: usize, right: usize| {
        let pairs = spellings(left)
            .flat_map(|left| spellings(right).map(move |right| format!("{left}{right}")));
        let mut all: Vec<_> = pairs
            .filter(|pair| !pair.contains(char::is_alphabetic))
            .collect();
        all.retain(|pair| has(known::LONG_MARKS, pair));
        all.sort_by_key(String::len);
        all
    };
    match named[..] {
        [only] if only < twice => spellings(only).map(str::to_owned).collect(),
        [first, second] if first == twice && second < twice => joined(second, second),
        [first, second] if first < twice && second < twice && !joined(first, second).is_empty() => {
            joined(first, second)
        }
        _ => brackets(&stem),
    }
}

fn brackets(stem: &str) -> Vec<String> {
    let mut lists = vec![known::OPENING, known::CLOSING];
    lists.extend(known::BRACKETS.iter().map(|bracket| bracket.names));
    let (sides, kinds): (Vec<_>, Vec<_>) = segments(stem, &lists)
        .unwrap_or_default()
        .into_iter()
        .partition(|&index| index < 2);
    match (&sides[..], kinds.iter().min()) {
        (&[side], Some(kind)) if kinds.len() <= 2 => known::BRACKETS[kind - 2]
            .spellings
            .split(' ')
            .map(|pair| pair[side..=side].to_owned())
            .collect(),
        _ => Vec::new(),
    }
}

/// The family that `stem` names, with or without a word like `operator` and a number.
pub(super) fn family(stem: &str) -> Option<&'static Family> {
    let stem = stem.trim_end_matches(char::is_numeric);
    let is_named = |family: &&Family| has(family.names, stem);
    let is_named_at_length = |family: &&Family| {
        segments(stem, &[family.names, "op oper operator operador"])
            .is_some_and(|words| words.len() == 2 && words.contains(&0) && words.contains(&1))
    };
    known::FAMILIES
        .into_iter()
        .find(is_named)
        .or_else(|| known::FAMILIES.into_iter().find(is_named_at_length))
}

/// The kinds of text that a part of a name hints at, in whatever language.
pub(super) fn hinted_kinds(part: &str) -> Vec<Kind> {
    let starts = [
        ("id", Kind::Identifier),
        ("int", Kind::Integer),
        ("num", Kind::Integer),
        ("num", Kind::Real),
        ("flo", Kind::Real),
        ("str", Kind::String),
        ("cha", Kind::Character),
    ];
    let hinted = starts
        .into_iter()
        .filter(|(start, _)| part.starts_with(start))
        .map(|(_, kind)| kind);
    hinted.chain(kinds(part).iter().copied()).collect()
}

/// The kinds of text that `stem` names, the likeliest first.
pub(super) fn kinds(stem: &str) -> &'static [Kind] {
    // A name in Spanish, and a number in French.
    if stem == "nombre" {
        return &[Kind::Identifier, Kind::Integer, Kind::Real];
    }
    const ONE_LETTER: [&str; 4] = ["r f d", "i", "s", "c"];
    let lists = [
        known::IDENTIFIERS,
        known::REALS,
        known::INTEGERS,
        known::STRINGS,
        known::CHARACTERS,
        known::NUMBERS,
        known::LITERALS,
    ];
    let lists = [&lists[..], &ONE_LETTER].concat();
    let Some(words) = segments(stem, &lists) else {
        let ends_in_id = ["id", "ident", "name"]
            .iter()
            .any(|ending| stem.ends_with(ending));
        return if ends_in_id && !has(known::KEYWORDS, stem) {
            &[Kind::Identifier]
        } else {
            &[]
        };
    };
    let says = |list: &str| words.iter().any(|&word| lists[word] == list);
    // One letter may go with a word, as in `RNUM` and `cteI`.
    let letters = words
        .iter()
        .filter(|&&word| ONE_LETTER.contains(&lists[word]))
        .count();
    let [real_letter, integer_letter, string_letter, _] = ONE_LETTER;
    const TEXT: &[Kind] = &[Kind::String, Kind::SingleQuoted, Kind::Character];
    match () {
        () if letters > 1 || letters == words.len() => &[],
        () if says(known::IDENTIFIERS) => &[Kind::Identifier],
        () if says(known::REALS) => &[Kind::Real],
        () if says(known::INTEGERS) => &[Kind::Integer],
        () if says(known::STRINGS) => TEXT,
        () if says(known::CHARACTERS) => &[Kind::Character],
        () if says(real_letter) => &[Kind::Real],
        () if says(integer_letter) => &[Kind::Integer],
        () if says(known::NUMBERS) => &[Kind::Integer, Kind::Real],
        () if says(string_letter) => TEXT,
        () => &[
            Kind::Integer,
            Kind::Real,
            Kind::String,
            Kind::SingleQuoted,
            Kind::Character,
        ],
    }
}
