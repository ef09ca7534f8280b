//! The marks that could mean empty in a file, and how much their places speak for that.

use std::cmp::Reverse;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::splitting::{is_bracketed_empty, stays_whole};
use crate::notation::draft::{Directive, Draft, Marking, Word};
use crate::notation::textbook::pieces::scanned::{Heads, ScannedRule};
use crate::notation::words;
use crate::source::Doubt;

/// With more alternatives than this, each of one symbol, a rule lists characters.
const LONGEST_CHOICE: usize = 12;

/// A mark may mean empty if it is used so many times for each time that it stands among other symbols.
const USES_FOR_EACH_SLIP: usize = 5;

/// How much the place of a mark speaks for its meaning empty.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Support {
    /// It stands alone among other single terminals.
    None,
    /// It stands alone, and its rule is not a list of punctuation.
    Alone,
    /// Its rule has alternatives with nonterminals.
    AmongRules,
    /// Its rule has one other alternative, a longer one.
    Optional,
    /// Its rule is recursive, and has no other way out.
    OnlyWayOut,
}

pub(super) fn support_needed(mark: &Word) -> Option<Support> {
    match CompactString::from_str_to_lowercase(&mark.text).as_str() {
        word if mark.marking == Marking::Angled && words::FOR_EMPTY.contains(&word) => {
            Some(if matches!(word, "null" | "nil" | "none" | "blank") {
                Support::Optional
            } else {
                Support::None
            })
        }
        "lambda" | "∈" | "є" | "€" | "\\l" | "\\e" | "έ" | "ξ" | "ℰ" | "ε." | "lamda" => {
            Some(Support::None)
        }
        "#" | "@" | "$" | "&" | "~" | "?" | "∅" | "ø" | "_" | "<>" | "`" | "£" | "î" => {
            Some(Support::Alone)
        }
        "vacio" | "vacío" | "vazio" | "vazia" | "rien" | "空" | "空串" => Some(Support::Alone),
        "^" | "!" | "%" => Some(Support::Optional),
        word if is_bracketed_empty(word)
            || words::is_misspelt_epsilon(word)
            || word != "epsilon" && word.trim_matches(['_', '#']) == "epsilon"
            || word.starts_with('_') && word.trim_matches('_') == "eps" =>
        {
            Some(Support::None)
        }
        "empty" if mark.text == "empty" => Some(Support::AmongRules),
        word if words::FOR_EMPTY.contains(&word) => Some(Support::Optional),
        "e" => Some(Support::OnlyWayOut),
        _ => None,
    }
}

/// What the other alternatives of `head` say about a mark that is one of its alternatives.
fn support(head: &str, others: &[&[Word]], heads: &Heads<'_>) -> Support {
    let is_lone_mark = |alternative: &&[Word]| {
        matches!(alternative, [only]
        if only.is_mark() || only.marking == Marking::Quoted)
    };
    match others {
        [] => Support::Alone,
        _ if others
            .iter()
            .all(|other| other.iter().any(|word| word.text == head)) =>
        {
            Support::OnlyWayOut
        }
        [[only]] if heads.is_head(only) => Support::Optional,
        [[_, _, ..]] => Support::Optional,
        _ if others.iter().any(is_lone_mark) => Support::None,
        _ if others
            .iter()
            .copied()
            .flatten()
            .any(|word| heads.is_head(word)) =>
        {
            Support::AmongRules
        }
        _ => Support::Alone,
    }
}

/// A course's own mark, with what the rules say of it.
pub(super) struct Candidate<'a> {
    pub mark: &'a Word,
    pub needed: Support,
    pub best: Support,
    /// How many rules have it as an alternative, and how many of those it makes optional or ends.
    pub rules: usize,
    optional_rules: usize,
    /// It also stands among other symbols.
    has_company: bool,
    /// No other terminal is a word in small letters.
    is_the_only_word: bool,

    /// It is punctuation, and no other terminal is.
    is_the_only_mark: bool,
    /// No other terminal is a single letter.
    is_the_only_letter: bool,
    /// It is an `e`, and no other terminal suggests the letter or the number.
    pub is_out_of_order: bool,
}

impl Candidate<'_> {
    pub(super) fn is_empty(&self) -> bool {
        if self.has_company {
            return false;
        }
        if support_needed(self.mark).is_none() {
            return self.optional_rules >= 3 && self.optional_rules * 2 >= self.rules;
        }
        self.best >= self.needed
            && (self.needed != Support::AmongRules
                || self.best > self.needed
                || self.is_the_only_word)
            || self.optional_rules >= 3
            || self.mark.text == "empty" && self.rules > 1
            || self.needed == Support::OnlyWayOut && self.rules > 1 && self.is_the_only_letter
    }

    pub(super) fn doubt(&self) -> Doubt {
        let is_plain_word = matches!(self.needed, Support::AmongRules | Support::Optional)
            && !matches!(
                self.mark.text.to_lowercase().as_str(),
                "null" | "nil" | "none"
            );
        let is_confirmed = self.needed == Support::None
            || self.best == Support::OnlyWayOut && self.needed == Support::Alone
            || self.is_the_only_mark && self.best >= Support::Alone
            || self
                .mark
                .text
                .to_lowercase()
                .split('_')
                .any(|part| part.starts_with("eps"))
            || self.optional_rules >= if is_plain_word { 2 } else { 3 }
                && support_needed(self.mark).is_some();
        Doubt::real_if(!is_confirmed)
    }
}

/// What stands between the bars of a rule, without the brackets that it opens or closes.
pub(super) fn choices(rule: &ScannedRule) -> impl Iterator<Item = &[Word]> {
    rule.alternatives().map(|words| {
        let is_bracket = |word: &&Word| word.marking == Marking::Operator;
        let start = words.iter().take_while(is_bracket).count();
        let end = words.len() - words[start..].iter().rev().take_while(is_bracket).count();
        if start + 1 == end && words[start].text.starts_with(char::is_alphabetic) {
            &words[start..end]
        } else {
            words
        }
    })
}

pub(super) fn is_usual(word: &Word, heads: &Heads<'_>) -> bool {
    word.text.is_empty()
        || word.marking == Marking::Bare
            && words::is_empty_mark(&word.text)
            && !heads.has(&word.text)
}

/// A word of the course's own, such as `KONG`: the one that most often is a whole alternative.
fn unknown_mark<'a>(rules: &'a [ScannedRule], heads: &Heads<'_>) -> Option<&'a Word> {
    const FEWEST_RULES: usize = 6;
    let mut alone: FxHashMap<&str, Vec<&Word>> = FxHashMap::default();
    for words in rules.iter().flat_map(ScannedRule::alternatives) {
        match words {
            [] => return None,
            [only] if only.marking == Marking::Bare && !heads.has(&only.text) => {
                alone.entry(&only.text).or_default().push(only)
            }
            _ => {}
        }
    }
    let commonest = alone
        .into_values()
        .max_by_key(|uses| (uses.len(), uses[0].span))?;
    let is_common = commonest.len() >= FEWEST_RULES && commonest.len() * 8 >= heads.len();
    let name = commonest[0].text.to_lowercase();
    let is_usual_token = stays_whole(&name)
        || ["end", "name", "skip", "stop", "value", "atom"].contains(&name.as_str());
    (is_common && !is_usual_token && support_needed(commonest[0]).is_none()).then_some(commonest[0])
}

/// The likeliest of the marks that only ever stand alone.
pub(super) fn best_candidate<'a>(
    rules: &'a [ScannedRule],
    heads: &Heads<'_>,
    draft: &Draft,
) -> Option<Candidate<'a>> {
    let alternatives = || rules.iter().flat_map(choices);
    let mut marks: Vec<(&Word, Support)> = Vec::new();
    for words in alternatives() {
        if let [only] = words
            && matches!(only.marking, Marking::Bare | Marking::Angled)
            && !heads.has(&only.text)
            && let Some(needed) = support_needed(only)
            && marks.iter().all(|(seen, _)| seen.text != only.text)
        {
            marks.push((only, needed));
        }
    }
    marks.extend(unknown_mark(rules, heads).map(|mark| (mark, Support::OnlyWayOut)));
    let has_usual = alternatives().any(|words| matches!(words, [only] if is_usual(only, heads)));
    let has_pattern = |mark: &Word| {
        draft
            .directives
            .iter()
            .any(|directive| matches!(directive, Directive::Token { name: Some(name), .. } if name.text == mark.text))
    };
    let has_company = |mark: &Word| {
        let with_mark =
            || alternatives().filter(|words| words.iter().any(|word| word.is(&mark.text)));
        let in_rows = with_mark().filter(|words| words.len() > 1).count();
        // A few slips do not undo a habit, but a letter among others is a letter.
        in_rows > 0 && (mark.is("e") || with_mark().count() < in_rows * USES_FOR_EACH_SLIP)
    };
    marks.retain(|&(mark, needed)| {
        (!has_usual || needed == Support::None && mark.marking == Marking::Angled)
            && !has_pattern(mark)
    });
    let mut by_head: FxHashMap<&str, Vec<&[Word]>> = FxHashMap::default();
    for rule in rules.iter().filter(|_| !marks.is_empty()) {
        by_head
            .entry(&rule.head.text)
            .or_default()
            .extend(choices(rule));
    }
    // `AND -> &` only names a token, where `PLUS -> +` does too.
    let names_a_mark = |all: &[&[Word]]| matches!(all, [[only]] if only.is_mark() || only.is("_"));
    let names_tokens = by_head.values().filter(|all| names_a_mark(all)).count() > 2;
    let spells_names = || {
        let is_letter = |words: &&[Word]| matches!(words, [only] if only.text.len() == 1 && only.text.starts_with(char::is_alphabetic));
        alternatives().filter(is_letter).count() > LONGEST_CHOICE
    };
    let weigh = |(mark, needed): (&'a Word, Support)| {
        let is_mark = |words: &&[Word]| matches!(words, [only] if only.text == mark.text);
        let mut is_listed = false;
        let support_in = |(head, all): (&&str, &Vec<&[Word]>)| {
            let is_named_empty = || {
                head.to_lowercase().contains("emp")
                    || head.to_lowercase().starts_with("eps")
                    || words::FOR_EMPTY.contains(head)
            };
            is_listed |= all.len() > LONGEST_CHOICE && all.iter().all(|words| words.len() <= 2);
            if (names_tokens || mark.is("_")) && names_a_mark(all) && !is_named_empty() {
                return Support::None;
            }
            support(
                head,
                &all.iter()
                    .copied()
                    .filter(|words| !is_mark(words))
                    .collect::<Vec<_>>(),
                heads,
            )
        };
        let supports: Vec<_> = by_head
            .iter()
            .filter(|(_, all)| all.iter().any(is_mark))
            .map(support_in)
            .collect();
        let is_other_word = |word: &Word| {
            word.is_name()
                && word.text.starts_with(char::is_lowercase)
                && word.text != mark.text
                && !heads.has(&word.text)
        };
        let is_other_letter = |word: &Word| {
            word.is_name()
                && word.text.len() == 1
                && word.text != mark.text
                && !heads.has(&word.text)
        };
        Some(Candidate {
            mark,
            needed,
            // In a list of characters it is one of them.
            has_company: has_company(mark)
                || mark.is("_") && spells_names() && !supports.contains(&Support::OnlyWayOut)
                || is_listed && supports.len() == 1 && (mark.is("€") || mark.is("£")),
            is_the_only_word: !alternatives().flatten().any(is_other_word),
            is_the_only_mark: mark.is_mark()
                && alternatives()
                    .flatten()
                    .all(|word| !word.is_mark() || word.text == mark.text),
            is_the_only_letter: !alternatives().flatten().any(is_other_letter),
            is_out_of_order: mark.is("e")
                && !alternatives()
                    .flatten()
                    .any(|word| words::BESIDE_E.iter().any(|name| word.is(name))),

            best: *supports.iter().max()?,
            rules: supports.len(),
            optional_rules: supports
                .iter()
                .filter(|&&support| support >= Support::Optional)
                .count(),
        })
    };
    // One that has company is a terminal, and worth a word only if it ends several rules.
    let is_worth_asking = |candidate: &Candidate<'_>| {
        !candidate.has_company
            || candidate.mark.text == "empty"
            || candidate.optional_rules > 2 && support_needed(candidate.mark).is_some()
    };
    marks
        .into_iter()
        .filter_map(weigh)
        .filter(is_worth_asking)
        .max_by_key(|candidate| {
            (
                candidate.is_empty(),
                candidate.best,
                Reverse(candidate.needed),
                candidate.mark.span,
            )
        })
}
