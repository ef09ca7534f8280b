//! What each terminal may match, and at what price. The surer the name, the lower the price.
//!
//! A name that says something allows nothing else: `PLUS` is never `-`, and `WHILE` is never `whlie`.
//! That is what keeps a guess from explaining a mistake away.

use rustc_hash::FxHashSet;

use super::lexemes::{Kind, Shape, Text};
use super::names::{Affixes, squashed};
use super::profile::{Openness, Profile, Uses, abbreviates, is_cryptic};
use super::vocabulary::{self as known, Family, has};
use crate::grammar::{Grammar, Terminal};

pub(super) type Price = u32;

/// The name says so.
const NAMED: Price = 1;
/// The name says so of a whole class.
const IN_FAMILY: Price = 4;
/// The name says something like it.
pub(super) const RELATED: Price = 8;
/// Only the place in the input says so.
const UNNAMED: Price = 16;
/// Taken off `UNNAMED` when a part of the name, or the name of its rule, points that way.
const CUE: Price = 4;

pub(super) struct Profiles {
    /// `None` for a terminal whose spelling is not in question.
    pub all: Vec<Option<Profile>>,
    /// The punctuation that the grammar writes as it is.
    pub literal_marks: Vec<String>,
    /// The words of the input, comments included.
    pub words: FxHashSet<String>,
    /// The punctuation that is in the input only once.
    lone_marks: Vec<char>,
    /// It has more than one string.
    has_many_quotes: bool,
    /// Some keyword is in the input just as the grammar has it, so the others are likely to be too.
    spells_keywords: bool,
    /// Some keyword is in the input under its own name, give or take an affix and its case.
    names_keywords: bool,
    /// The input may have one keyword in two letter cases.
    mixes_case: bool,
    /// The input is written in terminal names, as `id + num` is.
    pub is_in_names: bool,
}

impl Profiles {
    pub(super) fn new(grammar: &Grammar, text: &str) -> Self {
        /// A grammar with more terminals than this is no term project, and the rest stay as they are.
        const MOST_TERMINALS: usize = 1000;
        let is_word = |terminal: &Terminal| grammar[*terminal].text.contains(char::is_alphanumeric);
        let named: Vec<_> = grammar
            .terminals()
            .filter(is_word)
            .take(MOST_TERMINALS)
            .collect();
        let affixes = Affixes::of(
            named
                .iter()
                .map(|&terminal| grammar[terminal].text.as_str()),
        );
        let mut uses = vec![Uses::default(); grammar.terminals().len()];
        for id in grammar.productions() {
            let rule = grammar.name(grammar[id].head);
            for terminal in grammar[id]
                .body
                .iter()
                .filter_map(|symbol| symbol.terminal())
            {
                let so_far = uses[terminal];
                if so_far.last_rule != rule {
                    uses[terminal] = Uses {
                        first_rule: if so_far.rules == 0 {
                            rule
                        } else {
                            so_far.first_rule
                        },
                        last_rule: rule,
                        rules: so_far.rules + 1,
                    };
                }
            }
        }
        let mut all: Vec<_> = grammar.terminals().map(|_| None).collect();
        for terminal in named
            .into_iter()
            .filter(|&terminal| grammar[terminal].matchers.is_empty())
        {
            all[terminal] = Some(Profile::new(grammar, terminal, &affixes, uses[terminal]));
        }
        let spellings = grammar
            .terminals()
            .filter(|&terminal| terminal != Terminal::END)
            .filter_map(|terminal| grammar[terminal].spelling());
        let literal_marks = spellings
            .filter(|text| !text.contains(char::is_alphanumeric))
            .map(str::to_owned)
            .collect();

        let words: FxHashSet<_> = text
            .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .filter(|word| !word.is_empty())
            .collect();
        let mut forms = rustc_hash::FxHashMap::<String, usize>::default();
        for word in &words {
            *forms.entry(squashed(word)).or_default() += 1;
        }
        let keywords = || {
            all.iter()
                .flatten()
                .filter(|profile| !profile.is_descriptive() || has(known::KEYWORDS, &profile.stem))
        };
        let is_name = |word: &&str| all.iter().flatten().any(|profile| profile.name == *word);
        Self {
            spells_keywords: keywords()
                .filter(|profile| words.contains(profile.name.as_str()))
                .count()
                * 2
                >= keywords()
                    .filter(|profile| forms.contains_key(&profile.stem))
                    .count()
                    .max(1),
            names_keywords: keywords().any(|profile| forms.contains_key(&profile.stem)),
            // Pascal and its kin ignore case. Elsewhere, one odd `While` is a mistake.
            mixes_case: keywords().any(|profile| {
                profile.stem.contains("begin") || known::are_synonyms(&profile.stem, "begin")
            }) || keywords()
                .filter(|profile| forms.get(&profile.stem) > Some(&1))
                .count()
                > 1,
            is_in_names: words.iter().all(is_name),
            has_many_quotes: text.matches(['"', '\'']).nth(2).is_some(),
            lone_marks: ('!'..='~')
                .filter(|&mark| {
                    mark.is_ascii_punctuation() && text.matches(mark).take(2).count() == 1
                })
                .collect(),
            words: words.into_iter().map(str::to_owned).collect(),
            literal_marks,
            all,
        }
    }

    fn each(&self) -> impl Iterator<Item = &Profile> {
        self.all.iter().flatten()
    }

    /// Whether some terminal is `mark`, or may be by its name.
    pub(super) fn knows_mark(&self, mark: &str) -> bool {
        let is_named = |profile: &Profile| {
            profile.marks.iter().any(|own| own == mark)
                || profile
                    .family
                    .is_some_and(|family| family.member_spelled(mark).is_some())
        };
        self.is_literal(mark) || self.each().any(is_named)
    }

    pub(super) fn is_literal(&self, mark: &str) -> bool {
        self.literal_marks.iter().any(|own| own == mark)
    }

    pub(super) fn is_keyword(&self, word: &str) -> bool {
        self.each().any(|profile| {
            profile.is_named(word)
                && (!profile.is_descriptive() || has(known::KEYWORDS, &profile.stem))
        })
    }

    /// Whether some terminal may be a mark that its name does not tell.
    pub(super) fn has_open_names(&self) -> bool {
        self.each().any(|profile| self.may_be_any_mark(profile))
    }

    fn may_be_any_mark(&self, profile: &Profile) -> bool {
        // A grammar that writes `(` and `;` has no need to name other marks with whole words.
        const FEW: usize = 2;
        profile.openness == Openness::Open
            || profile.openness == Openness::Wordlike && self.literal_marks.len() < FEW
    }

    /// The price of reading `word` as an identifier; `None` if it can only be a keyword.
    pub(super) fn price_as_identifier(&self, word: &str) -> Option<Price> {
        let plain = squashed(word);
        let Some(profile) = self
            .each()
            .find(|profile| profile.name == word)
            .or_else(|| self.each().find(|profile| profile.stem == plain))
        else {
            return Some(0);
        };
        let is_keyword = has(known::KEYWORDS, &profile.stem);
        let is_reserved = match () {
            () if profile.name == word => {
                self.is_in_names
                    || is_keyword && profile.kinds.is_empty()
                    || !profile.is_descriptive() && self.spells_keywords
            }
            () => {
                is_keyword
                    && word == profile.stem
                    && !self.words.contains(&word.to_uppercase())
                    && !self.spells_keywords
                    && self.lower_case_prevails()
            }
        };
        (!is_reserved).then_some(if profile.is_descriptive() && !is_keyword {
            0
        } else {
            RELATED
        })
    }

    fn lower_case_prevails(&self) -> bool {
        let count = |form: fn(&str) -> String| {
            self.each()
                .filter(|profile| {
                    has(known::KEYWORDS, &profile.stem) && self.words.contains(&form(&profile.stem))
                })
                .count()
        };
        count(str::to_lowercase) > count(str::to_uppercase)
    }

    /// The price of `terminal` matching `text` beside the texts that it `holds`; `None` if it may not.
    pub(super) fn price(
        &self,
        terminal: Terminal,
        holds: &[Text<'_>],
        text: Text<'_>,
    ) -> Option<Price> {
        let profile = self.all[terminal].as_ref()?;
        match (text, holds) {
            (Text::Shape(shape), _) => self.price_of_shape(profile, holds, shape),
            (Text::Word(word), [Text::Word(held), ..])
                if held.to_lowercase() == word.to_lowercase() =>
            {
                self.mixes_case.then_some(RELATED)
            }
            (Text::Word(word), []) => self
                .price_of_word(profile, word)
                .or_else(|| price_in_family(profile, holds, word)),
            (Text::Word(word), _) if profile.serves_twice && profile.is_named(word) => holds
                .iter()
                .all(|held| held.spelling().is_none())
                .then_some(RELATED),
            (Text::Word(word), _) => price_in_family(profile, holds, word),
            (Text::Mark(mark), _) => {
                let rank = profile
                    .marks
                    .iter()
                    .position(|own| own == mark)
                    .filter(|_| holds.is_empty());
                let named = rank.map(|rank| NAMED + rank.min(2) as Price);
                named
                    .or_else(|| price_in_family(profile, holds, mark))
                    .or_else(|| self.price_of_unnamed_mark(profile, holds, mark))
            }
        }
    }

    fn price_of_word(&self, profile: &Profile, word: &str) -> Option<Price> {
        let plain = squashed(word);
        if word == profile.name {
            return Some(0);
        }
        if profile.is_named(word) || profile.marks.contains(&plain) {
            let is_one_letter = plain.chars().count() == 1;
            // `num` and `comma` are likelier to be variables than keywords.
            let is_odd = profile.is_descriptive()
                && !has(known::KEYWORDS, &plain)
                && !profile.marks.contains(&plain);
            return (!is_one_letter).then_some(if is_odd { RELATED } else { NAMED });
        }
        // As `BEGINP` for `begin`, where the plain name was taken.
        if has(known::KEYWORDS, &plain)
            && profile.openness != Openness::Closed
            && (profile.stem.starts_with(&plain) || profile.stem.ends_with(&plain))
        {
            return Some(RELATED);
        }
        // `System.out.println` goes by many names.
        if word.contains('.') && !profile.is_descriptive() && !self.words.contains(&profile.name) {
            let last = word.rsplit('.').next().unwrap_or(word);
            return (known::are_synonyms(&profile.stem, last)
                || abbreviates(&profile.stem, &plain)
                || plain.ends_with(&profile.stem))
            .then_some(RELATED);
        }
        let is_spelled_out = self.spells_keywords
            && profile.parts.len() == 1
            && profile.name.to_lowercase() == profile.stem;
        if is_spelled_out || plain.chars().count() < 2 {
            return None;
        }
        let is_synonym = |part: &String| known::are_synonyms(part, &plain);
        if is_synonym(&profile.stem)
            || profile.openness != Openness::Closed
                && profile
                    .parts
                    .iter()
                    .any(|part| *part == plain || is_synonym(part))
        {
            return Some(RELATED);
        }
        if profile.openness == Openness::Closed || strsim::osa_distance(&plain, &profile.stem) <= 1
        {
            return None;
        }
        if abbreviates(&profile.stem, &plain) || profile.stem.starts_with(&plain) {
            return Some(UNNAMED - CUE);
        }
        (!profile.is_nearly(&plain)
            && (!self.names_keywords || is_cryptic(&profile.stem) && !self.spells_keywords))
            .then_some(UNNAMED + CUE)
    }

    fn price_of_unnamed_mark(
        &self,
        profile: &Profile,
        holds: &[Text<'_>],
        mark: &str,
    ) -> Option<Price> {
        // One stray character is no reason to think that a keyword is a mark.
        let is_stray = profile.openness == Openness::Wordlike
            && self.lone_marks.iter().any(|lone| mark.chars().eq([*lone]));
        if !self.may_be_any_mark(profile) || mark == "\n" || is_stray {
            return None;
        }
        let mut families = known::OPERATOR_FAMILIES
            .into_iter()
            .filter(|family| can_join(family, holds, mark))
            .peekable();
        if !holds.is_empty() && families.peek().is_none() {
            return None;
        }
        let has_cue = profile.part_marks.iter().any(|own| own == mark)
            || families.any(|family| profile.has_cue(family.cues));
        let base = if profile.openness == Openness::Open {
            UNNAMED
        } else {
            UNNAMED + NAMED
        };
        Some(base + holds.len().min(1) as Price - if has_cue { CUE } else { 0 })
    }

    fn price_of_shape(&self, profile: &Profile, holds: &[Text<'_>], shape: Shape) -> Option<Price> {
        let goes_with = |held: &Text<'_>| match *held {
            Text::Shape(held)
                if held.kind == Kind::Identifier || shape.kind == Kind::Identifier =>
            {
                held.kind == shape.kind && held.sigil() == shape.sigil()
            }
            Text::Shape(held) => {
                !profile.kinds.is_empty() || held.kind.is_number() == shape.kind.is_number()
            }
            Text::Word(_) | Text::Mark(_) => profile.serves_twice,
        };
        if !holds.iter().all(goes_with) {
            return None;
        }
        if let Some(rank) = profile.kinds.iter().position(|&kind| kind == shape.kind) {
            // `float` beside `FLOAT_LIT` is the keyword.
            let is_plainer = |other: &Profile| {
                !other.is_type_name()
                    && (other.kinds == profile.kinds
                        || !profile.is_operand && other.kinds.contains(&shape.kind))
            };
            if profile.is_type_name() && self.each().any(is_plainer) {
                return None;
            }
            return Some(NAMED + (rank + profile.kinds.len()).min(3) as Price);
        }
        let is_named_elsewhere =
            self.each()
                .filter(|other| other.name != profile.name && !other.is_type_name())
                .any(|other| {
                    other.kinds.iter().any(|&kind| {
                        kind == shape.kind || kind.is_number() && shape.kind.is_number()
                    })
                });
        let has_cue = profile.part_kinds.contains(&shape.kind);
        let is_allowed = match profile.openness {
            // The one name for numbers may mean them all.
            Openness::Closed => {
                !is_named_elsewhere
                    && shape.kind == Kind::Integer
                    && profile.kinds == [Kind::Real]
                    && !profile.is_type_name()
            }
            // Every language has names and whole numbers. Anything else, met once, may be a slip.
            Openness::Wordlike => {
                has_cue
                    || !is_named_elsewhere
                        && (matches!(shape.kind, Kind::Identifier | Kind::Integer)
                            || self.may_be_any_mark(profile)
                            || self.has_many_quotes && !shape.kind.is_number()
                            || !holds.is_empty())
            }
            Openness::Open => true,
        };
        is_allowed.then_some(match () {
            () if has_cue => UNNAMED - CUE,
            // One such guess would explain any number of unknown keywords away.
            () if is_named_elsewhere && shape.kind == Kind::Identifier => 4 * UNNAMED,
            () if holds.is_empty() => UNNAMED,
            () => RELATED,
        })
    }
}

fn price_in_family(profile: &Profile, holds: &[Text<'_>], text: &str) -> Option<Price> {
    profile
        .family
        .filter(|family| can_join(family, holds, text))
        .map(|_| IN_FAMILY)
}

/// Whether `text` and those held are different members of `family`. `!=` and `<>` are one member.
pub(super) fn can_join(family: &Family, holds: &[Text<'_>], text: &str) -> bool {
    let Some(member) = family.member_spelled(text) else {
        return false;
    };
    holds.iter().all(|held| {
        held.spelling()
            .and_then(|held| family.member_spelled(held))
            .is_some_and(|other| other != member)
    })
}
