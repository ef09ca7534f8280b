//! Names that are written one way and meant another: a nonterminal without its angle brackets,
//! a keyword or letter that is also a head, and an ε in quotes.

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use crate::notation::draft::{Marking, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{ALPHABETS, BARE_NAMES, KEYWORDS, Lines, QUOTED_EMPTY, Seen};
use crate::notation::textbook::layout::raw::RawRule;
use crate::notation::textbook::pieces::scanned::{self, Heads, ScannedRule};
use crate::notation::words;
use crate::source::Doubt;

/// So many quoted words show that keywords are quoted.
const HABIT: usize = 2;

fn quotes_keywords(rules: &[ScannedRule]) -> bool {
    let is_keyword = |word: &&Word| {
        word.marking == Marking::Quoted
            && word.text.len() > 1
            && word.text.starts_with(char::is_alphabetic)
    };
    scanned::words(rules).filter(is_keyword).count() > HABIT
}

/// The names that stand bare in some rule, though their own rule has angle brackets.
struct BareNames {
    all: FxHashSet<CompactString>,
    /// Those that are no keywords: keywords look different in this file, or nothing else leads to the rule.
    likely: FxHashSet<CompactString>,
}

impl BareNames {
    fn new(rules: &[ScannedRule], heads: &Heads<'_>) -> Self {
        let is_suspect =
            |word: &&Word| word.is_name() && word.text.chars().count() > 1 && heads.has(&word.text);
        let mut all: FxHashSet<_> = scanned::words(rules)
            .filter(is_suspect)
            .map(|word| word.text.clone())
            .collect();
        if all.is_empty() {
            return Self {
                likely: all.clone(),
                all,
            };
        }
        for rule in rules {
            let is_own = |word: &Word| word.is(&rule.head.text);
            let is_own_keyword = rule
                .alternatives()
                .any(|words| words.first().is_some_and(is_own))
                || rule.alternatives().all(|words| words.iter().any(is_own));
            if is_own_keyword || rule.head.marking == Marking::Bare {
                all.remove(&rule.head.text);
            }
        }
        let used: FxHashSet<_> = rules
            .iter()
            .flat_map(|rule| rule.words.iter().filter(|word| word.text != rule.head.text))
            .filter(|word| word.marking == Marking::Angled)
            .map(|word| &word.text)
            .collect();
        let has_small_keywords = scanned::words(rules).any(|word| {
            word.is_name()
                && word.text.starts_with(char::is_lowercase)
                && !heads.has(&word.text)
                && !words::is_empty_mark(&word.text)
        });
        let quotes_keywords = quotes_keywords(rules);
        let is_likely = |name: &&CompactString| {
            quotes_keywords
                || !has_small_keywords && name.starts_with(char::is_lowercase)
                || name.contains(words::is_ideograph)
                || !used.contains(name) && **name != rules[0].head.text
        };
        Self {
            likely: all.iter().filter(is_likely).cloned().collect(),
            all,
        }
    }

    fn evidence(&self, rules: &[ScannedRule]) -> Option<Evidence<Lines>> {
        let among =
            |word: &Word, names: &FxHashSet<_>| word.is_name() && names.contains(&word.text);
        if let Some(Word { text, span, .. }) =
            scanned::words(rules).find(|word| among(word, &self.likely))
        {
            return Some(Evidence::new(
                Lines::Likely,
                *span,
                Doubt::Real,
                format!("`{text}` is read as `<{text}>`"),
            ));
        }
        // A keyword usually opens its alternative.
        let mut inner = rules
            .iter()
            .flat_map(ScannedRule::alternatives)
            .flat_map(|words| words.iter().skip(1));
        let inner = inner.find(|word| among(word, &self.all));
        let Word { text, span, .. } =
            inner.or_else(|| scanned::words(rules).find(|word| among(word, &self.all)))?;
        Some(Evidence::new(
            Lines::None,
            *span,
            Doubt::real_if(inner.is_some()),
            format!("`{text}` is read as a terminal, not as `<{text}>`"),
        ))
    }
}

/// Angle brackets that stand only around the heads say nothing.
pub(in crate::notation) fn settle_heads(text: &str, rules: &mut [RawRule], guesses: &mut Guesses) {
    let has_angled_name = |rule: &RawRule| {
        let body = rule.body().slice(text);
        body.match_indices(words::ANGLES)
            .any(|(at, _)| words::angled(&body[at..]).is_some())
    };
    if rules.len() < 2 || !rules.iter().all(RawRule::is_angled) || rules.iter().any(has_angled_name)
    {
        return;
    }
    let is_named = |name: &str| {
        rules
            .iter()
            .any(|rule| rule.body().slice(text).contains(name))
    };
    let evidence = || {
        let last = &rules[rules.len() - 1].head;
        let says = "only the heads have angle brackets, so the same names without them are read as nonterminals";
        is_named(&last.text).then(|| Evidence::new(Lines::All, last.span, Doubt::Slight, says))
    };
    if guesses.decide(&BARE_NAMES, evidence) != Lines::None {
        rules
            .iter_mut()
            .for_each(|rule| rule.head.marking = Marking::Bare);
    }
}

fn settle_bare(rules: &mut [ScannedRule], heads: &Heads<'_>, guesses: &mut Guesses) {
    if !heads.has_angled {
        return;
    }
    let names = BareNames::new(rules, heads);
    let meant = match guesses.decide(&BARE_NAMES, || names.evidence(rules)) {
        Lines::None => return,
        Lines::Likely => names.likely,
        Lines::All => names.all,
    };
    for word in
        scanned::words_mut(rules).filter(|word| word.is_name() && meant.contains(&word.text))
    {
        word.marking = Marking::Angled;
    }
}

/// The heads that are named after a keyword, and could derive nothing if that word in their rules meant themselves.
fn named_after_keywords(rules: &[ScannedRule]) -> FxHashSet<CompactString> {
    const USUAL: [&str; 25] = [
        "console", "if", "else", "elif", "while", "do", "for", "switch", "case", "repeat",
        "return", "break", "continue", "print", "read", "write", "main", "program", "class",
        "function", "import", "si", "mientras", "para", "enquanto",
    ];
    let is_usual = |rule: &&ScannedRule| {
        USUAL
            .iter()
            .any(|word| rule.head.text.eq_ignore_ascii_case(word))
            && rule.head.marking == Marking::Bare
    };
    let has_way_out = |rule: &&ScannedRule| {
        rule.words
            .iter()
            .any(|word| word.marking == Marking::Operator && !word.is_bar())
            && !rule.words[0].is(&rule.head.text)
            || !rule.alternatives().all(|words| {
                words
                    .iter()
                    .rev()
                    .skip(1)
                    .any(|word| word.is(&rule.head.text))
                    || words.len() == 1 && words[0].is(&rule.head.text)
            })
    };
    let mut heads: FxHashSet<_> = rules
        .iter()
        .filter(is_usual)
        .map(|rule| rule.head.text.clone())
        .collect();
    for rule in rules.iter().filter(is_usual).filter(has_way_out) {
        heads.remove(&rule.head.text);
    }
    heads
}

fn settle_keywords(rules: &mut [ScannedRule], guesses: &mut Guesses) {
    let heads = named_after_keywords(rules);
    let evidence = || {
        let rule = rules.iter().find(|rule| heads.contains(&rule.head.text))?;
        let Word { text, span, .. } = rule.words.iter().find(|word| word.is(&rule.head.text))?;
        Some(Evidence::new(
            Seen::AsNotation,
            *span,
            Doubt::Real,
            format!("this `{text}` is read as a keyword, since its rule could never end otherwise"),
        ))
    };
    if guesses.decide(&KEYWORDS, evidence) == Seen::AsText {
        return;
    }
    for ScannedRule { head, words, .. } in rules
        .iter_mut()
        .filter(|rule| heads.contains(&rule.head.text))
    {
        for word in words.iter_mut().filter(|word| word.is(&head.text)) {
            word.marking = Marking::Quoted;
        }
    }
}

/// The letters that mean something else in other rules: heads, and the `e` that may be empty.
fn ambiguous_letters(rule: &ScannedRule, heads: &Heads<'_>) -> Vec<usize> {
    const SHORTEST_ALPHABET: usize = 12;
    let words = &rule.words;
    if words.len() < SHORTEST_ALPHABET {
        return Vec::new();
    }
    let is_alone = |at: usize| {
        [at.wrapping_sub(1), at + 1].iter().all(|&beside| {
            words
                .get(beside)
                .is_none_or(|word| word.marking == Marking::Operator)
        })
    };
    let is_letter = |&at: &usize| words[at].is_name() && words[at].text.len() == 1 && is_alone(at);
    let (mut ambiguous, plain): (Vec<_>, Vec<_>) = (0..words.len())
        .filter(is_letter)
        .partition(|&at| heads.is_head(&words[at]) || words[at].is("e"));
    let letter = |at: usize| words[at].text.as_bytes()[0];
    let is_in_order = |&at: &usize| {
        [at.wrapping_sub(2), at + 2].iter().any(|&beside| {
            beside < words.len() && is_letter(&beside) && letter(beside).abs_diff(letter(at)) == 1
        })
    };
    ambiguous.retain(|at| plain.len() >= SHORTEST_ALPHABET && is_in_order(at));
    ambiguous
}

fn settle_alphabets(rules: &mut [ScannedRule], heads: &Heads<'_>, guesses: &mut Guesses) {
    let evidence = || {
        let mut letters = rules.iter().flat_map(|rule| {
            ambiguous_letters(rule, heads)
                .into_iter()
                .map(|at| &rule.words[at])
        });
        let is_lone_e = |words: &&[Word]| matches!(words, [only] if only.is("e"));
        let has_other_e = rules
            .iter()
            .flat_map(ScannedRule::alternatives)
            .filter(is_lone_e)
            .count()
            > 2;
        let letter = letters.find(|letter| heads.is_head(letter) || has_other_e)?;
        Some(Evidence::new(
            Seen::AsNotation,
            letter.span,
            Doubt::Slight,
            format!(
                "in this list of letters, `{}` is read as the letter",
                letter.text
            ),
        ))
    };
    if guesses.decide(&ALPHABETS, evidence) == Seen::AsText {
        return;
    }
    for rule in rules {
        for at in ambiguous_letters(rule, heads) {
            rule.words[at].marking = Marking::Quoted;
        }
    }
}

fn is_quoted_empty(word: &Word) -> bool {
    word.marking == Marking::Quoted
        && (words::is_empty_mark(&word.text)
            || matches!(
                word.text.as_str(),
                " " | "\\L" | "lambda" | "vazio" | "vacio" | "vacío"
            ))
}

/// Those who quote every terminal quote their ε too. It then stands alone, beside alternatives with nonterminals.
fn settle_quoted_empty(
    text: &str,
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    guesses: &mut Guesses,
) {
    let evidence = || {
        let mark = scanned::words(rules).find(|word| is_quoted_empty(word))?;
        let alternatives = || rules.iter().flat_map(ScannedRule::alternatives);
        let is_empty = |words: &[Word]| match words {
            [] => true,
            [only] => {
                only.text.is_empty()
                    || only.marking == Marking::Bare && words::is_empty_mark(&only.text)
            }
            _ => false,
        };
        let with_mark: FxHashSet<_> = rules
            .iter()
            .filter(|rule| rule.words.iter().any(is_quoted_empty))
            .map(|rule| &rule.head.text)
            .collect();
        let is_optional = |rule: &&ScannedRule| {
            with_mark.contains(&rule.head.text) && rule.words.iter().any(|word| heads.is_head(word))
        };
        let optional: FxHashSet<_> = rules
            .iter()
            .filter(is_optional)
            .map(|rule| &rule.head.text)
            .collect();
        let is_list_of_characters = alternatives().any(
            |words| matches!(words, [only] if matches!(only.text.as_str(), "\t" | "\n" | "_")),
        );
        let stands_alone =
            alternatives().any(|words| matches!(words, [only] if is_quoted_empty(only)));
        let has_company =
            alternatives().any(|words| words.len() > 1 && words.iter().any(is_quoted_empty));
        let has_other_empty = alternatives().any(is_empty);
        let is_likely = match mark.text.as_str() {
            " " => {
                !has_company && !has_other_empty && !is_list_of_characters && optional.len() > HABIT
            }
            name if has_other_empty
                || name.starts_with(|first: char| first.is_ascii_alphabetic()) =>
            {
                optional.len() > HABIT
            }
            _ => {
                optional.len() >= HABIT && !has_company
                    || !optional.is_empty() && quotes_keywords(rules)
            }
        };
        // In the native notation, quotes make a terminal of any text.
        let (choice, says) = match rules[0].arrow.slice(text) {
            "->" => (
                Seen::AsText,
                "this is quoted, so it is read as a terminal and not as the empty string",
            ),
            _ => (
                Seen::AsNotation,
                "this is read as the empty string, though it is quoted",
            ),
        };
        (is_likely && stands_alone).then(|| {
            Evidence::new(
                choice,
                mark.span,
                Doubt::real_if(choice == Seen::AsNotation && !mark.text.starts_with('\\')),
                says,
            )
        })
    };
    if guesses.decide(&QUOTED_EMPTY, evidence) == Seen::AsNotation {
        let mark = scanned::words(rules)
            .find(|word| is_quoted_empty(word))
            .map(|word| word.text.clone());
        for word in scanned::words_mut(rules)
            .filter(|word| word.marking == Marking::Quoted && Some(&word.text) == mark.as_ref())
        {
            word.text.clear();
        }
    }
}

pub(in crate::notation) fn settle(
    text: &str,
    rules: &mut [ScannedRule],
    heads: &Heads<'_>,
    guesses: &mut Guesses,
) {
    settle_bare(rules, heads, guesses);
    settle_keywords(rules, guesses);
    settle_alphabets(rules, heads, guesses);
    settle_quoted_empty(text, rules, heads, guesses);
}
