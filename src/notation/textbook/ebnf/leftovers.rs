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

/// `string` beside `"string"`, in a file that quotes its keywords: one is likely a class of tokens.
pub(in crate::notation) fn class_beside_keyword(
    rules: &[ScannedRule],
    heads: &Heads<'_>,
) -> Option<Diagnostic> {
    const CLASSES: [&str; 7] = [
        "string", "int", "integer", "float", "real", "char", "number",
    ];
    let is_class = |word: &&Word| CLASSES.contains(&word.text.as_str()) && !heads.has(&word.text);
    let (quoted, bare): (Vec<_>, Vec<_>) = scanned::words(rules)
        .filter(is_class)
        .partition(|word| word.marking == Marking::Quoted);
    let quoted: FxHashSet<_> = quoted.into_iter().map(|word| &word.text).collect();
    let word = bare.into_iter().find(|word| quoted.contains(&word.text))?;
    let says = format!(
        "this `{0}` and the quoted \"{0}\" are read as the same terminal",
        word.text
    );
    let help = format!(
        "if this one stands for any {0}, rename it, as in `{0}_literal`; if it is the keyword, quote it",
        word.text
    );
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
        .collect()
}
