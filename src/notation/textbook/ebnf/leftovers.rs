//! Marks that are left among the symbols, and look like another notation's. The audit cannot see these, since
//! a bare mark and a quoted one become the same terminal.

use rustc_hash::FxHashSet;

use crate::notation::draft::{Marking, Word};
use crate::notation::textbook::pieces::scanned::{self, Heads, ScannedRule};
use crate::source::Diagnostic;

/// Where a mark is quoted so many times for each that is bare, quoting is the habit.
const QUOTED_FOR_EACH_BARE: usize = 5;
/// In EBNF these are doubtful even where many marks are bare.
const OF_OTHER_NOTATIONS: [&str; 7] = [",", "-", "~", "!", ".", "/", "||"];

/// The first of each bare mark that the file quotes elsewhere.
fn bare_marks(rules: &[ScannedRule], is_ebnf: bool) -> Vec<&Word> {
    let is_quoted_mark = |word: &&Word| {
        word.marking == Marking::Quoted && !word.text.contains(char::is_alphanumeric)
    };
    let quoted: Vec<_> = scanned::words(rules)
        .filter(is_quoted_mark)
        .map(|word| &word.text)
        .collect();
    let bare = || scanned::words(rules).filter(|word| word.is_mark());
    let is_habit = bare().count() * QUOTED_FOR_EACH_BARE <= quoted.len();
    let mut unreported: FxHashSet<_> = quoted.into_iter().collect();
    bare()
        .filter(|word| is_habit || is_ebnf && OF_OTHER_NOTATIONS.contains(&word.text.as_str()))
        .filter(|word| unreported.remove(&word.text))
        .collect()
}

/// `string` beside `"string"`: one may be a class of tokens and the other a keyword, or the quotes may be the language's.
pub(in crate::notation) fn bare_beside_quoted(
    rules: &[ScannedRule],
    heads: &Heads<'_>,
) -> Option<Diagnostic> {
    const CLASSES: [&str; 7] = [
        "string", "int", "integer", "float", "real", "char", "number",
    ];
    let is_word = |word: &&Word| {
        word.text.len() > 1 && word.text.starts_with(char::is_alphabetic) && !heads.has(&word.text)
    };
    let quoted: FxHashSet<_> = scanned::words(rules)
        .filter(|word| word.marking == Marking::Quoted)
        .filter(is_word)
        .map(|word| &word.text)
        .collect();
    let is_exception = quoted.len() == 1;
    let is_doubtful = |word: &&Word| {
        word.marking != Marking::Quoted
            && quoted.contains(&word.text)
            && (is_exception || CLASSES.contains(&word.text.as_str()))
    };
    let word = scanned::words(rules).find(is_doubtful)?;
    let says = format!(
        "`{}` is the same terminal here and where it is quoted",
        word.text
    );
    let help = "if they differ, rename one; if the quotes are a part of the language, write each as '\"'; if not, quote both";
    Some(
        Diagnostic::warning("guess-terminal", says)
            .at(word.span)
            .help(help),
    )
}

/// The number in `x{2}` or `1*5 x`.
fn count(rules: &[ScannedRule]) -> Option<&Word> {
    let is_number = |word: &Word| word.marking == Marking::Bare && word.text.parse::<u32>().is_ok();
    rules
        .iter()
        .flat_map(|rule| rule.words.windows(3))
        .find_map(|three| match three {
            [before, open, number]
                if before.touches(open)
                    && open.is_operator("{")
                    && is_number(number)
                    && !is_number(before) =>
            {
                Some(number)
            }
            [least, star, most]
                if is_number(least)
                    && star.is_operator("*")
                    && is_number(most)
                    && star.touches(most) =>
            {
                Some(least)
            }
            _ => None,
        })
}

/// `"(" test + ")"`: a `+` or `*` between spaces, which is the only one in a file that repeats with braces.
fn lone_postfix(rules: &[ScannedRule]) -> Option<Diagnostic> {
    let is_postfix = |word: &Word| word.is_operator("+") || word.is_operator("*");
    let mut threes = rules.iter().flat_map(|rule| rule.words.windows(3));
    let mark = &threes.find(|three| is_postfix(&three[1]) && !three[0].touches(&three[1]))?[1];
    let is_lone = scanned::words(rules)
        .filter(|word| is_postfix(word))
        .count()
        == 1
        && scanned::words(rules).any(|word| word.is_operator("{"));
    is_lone.then(|| {
        let says = format!("this `{}` is read as repeating what stands before it, though the other rules use braces for that", mark.text);
        Diagnostic::warning("guess-ebnf", says)
            .at(mark.span)
            .help("if it is a terminal, quote it; if it only joins two symbols, remove it")
    })
}

/// `items -> [ item ]`, whose name says that the brackets were to repeat.
fn lone_item(rule: &ScannedRule) -> Option<Diagnostic> {
    let [open, item, rest @ .., close] = &rule.words[..] else {
        return None;
    };
    let is_plural = rule.head.text.strip_suffix('s') == Some(&item.text);
    let is_single = rest.iter().all(|word| word.marking == Marking::Quoted);
    (open.is_operator("[") && close.is_operator("]") && is_plural && is_single).then(|| {
        Diagnostic::warning(
            "guess-ebnf",
            format!("this is read as one `{}` or none", item.text),
        )
        .at(open.span.to(close.span))
        .help("for any number of them, write { … }")
    })
}

pub(in crate::notation) fn find(rules: &[ScannedRule], is_ebnf: bool) -> Vec<Diagnostic> {
    let bare = bare_marks(rules, is_ebnf).into_iter().map(|mark| {
        let says = format!("this `{}` is read as a terminal, though it is quoted elsewhere", mark.text);
        Diagnostic::warning("guess-terminal", says)
            .at(mark.span)
            .help("if it is a terminal, quote it; if it is notation, such as an exception, write the rule without it")
    });
    let count = count(rules).map(|number| {
        Diagnostic::warning(
            "guess-terminal",
            format!(
                "`{}` is read as a terminal, not as a number of repetitions",
                number.text
            ),
        )
        .at(number.span)
        .help("write the repetitions out, or describe the token with a %token line")
    });
    bare.chain(count)
        .chain(rules.iter().find_map(lone_item))
        .chain(lone_postfix(rules))
        .collect()
}
