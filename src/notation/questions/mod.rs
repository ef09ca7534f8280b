//! Every question that a file can leave open, with the answers that a `%read` line can give.
//! The mark for empty is the one other guess; `%epsilon` answers it, with any word.

mod layout;
mod page;
mod symbols;

pub(super) use layout::*;
pub(super) use page::*;
pub(super) use symbols::*;

use super::guesses::{Choice, Question};
use crate::source::{Diagnostic, text};

/// For a question with two answers: take the text as it stands, or see notation in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Seen {
    AsText,
    AsNotation,
}

/// For a question that comes up line by line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lines {
    None,
    Likely,
    All,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fences {
    Ignored,
    HoldRules,
    HoldExamples,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tables {
    AreLines,
    HoldRules,
    HoldOtherThings,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grammars {
    One,
    First,
    Last,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unbarred {
    GoesOn,
    Alternative,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LeadingBar {
    AfterEmpty,
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Brackets {
    Terminals,
    Operators,
    Slides,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Parentheses {
    ByStyle,
    Terminals,
    Groups,
}

/// What `{ }` or `[ ]` do to what they hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    /// Any number of times, or at most once.
    Repeats,
    Groups,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    Mixed,
    Words,
    Compact,
    Letters,
}

impl Spacing {
    pub(super) fn is_compact(self) -> bool {
        matches!(self, Self::Compact | Self::Letters)
    }
}

const fn choice<C>(value: C, word: &'static str, meaning: &'static str) -> Choice<C> {
    Choice {
        value,
        word,
        meaning,
    }
}

/// A question's name, and the words that answer it.
pub(super) struct Entry {
    pub name: &'static str,
    pub words: Vec<&'static str>,
}

pub(super) fn all() -> Vec<Entry> {
    fn entry<C>(question: &Question<C>) -> Entry {
        Entry {
            name: question.name,
            words: question.choices.iter().map(|choice| choice.word).collect(),
        }
    }
    vec![
        entry(&MARKDOWN),
        entry(&TABLES),
        entry(&ESCAPES),
        entry(&MARKUP),
        entry(&WRAPPERS),
        entry(&LATEX),
        entry(&NUMBERS),
        entry(&FRAME),
        entry(&COMMENTS),
        entry(&HASHES),
        entry(&COMMENTED),
        entry(&REMARKS),
        entry(&ACTIONS),
        entry(&SPACED_HEADS),
        entry(&LABELS),
        entry(&LOST_ARROWS),
        entry(&LONG_ARROWS),
        entry(&ARROWS),
        entry(&HEADER),
        entry(&HEADINGS),
        entry(&GRAMMARS),
        entry(&ODD_ARROWS),
        entry(&LINES),
        entry(&UNBARRED),
        entry(&COLONS),
        entry(&TERMINATOR),
        entry(&SENTENCE),
        entry(&PATTERNS),
        entry(&DESCRIPTIONS),
        entry(&QUOTES),
        entry(&ODD_QUOTES),
        entry(&ANGLED_USES),
        entry(&ANGLES),
        entry(&ANGLED_CHOICES),
        entry(&WIDTH),
        entry(&BARS),
        entry(&LEADING_BAR),
        entry(&DOUBLED_BARS),
        entry(&IDLE_BARS),
        entry(&RANGES),
        entry(&BRACKETS),
        entry(&PLAIN_BRACES),
        entry(&PLAIN_SQUARES),
        entry(&PARENTHESES),
        entry(&OWN_BRACKETS),
        entry(&BRACES),
        entry(&PLUS),
        entry(&SQUARES),
        entry(&COMMAS),
        entry(&SLASHES),
        entry(&SPACING),
        entry(&SUBSCRIPTS),
        entry(&BARE_NAMES),
        entry(&KEYWORDS),
        entry(&ALPHABETS),
        entry(&QUOTED_EMPTY),
    ]
}

/// Whether `answer`, which follows `%read`, is a question and one of its words.
pub(super) fn check(answer: &str) -> Result<(), Diagnostic> {
    let all = all();
    let mut words = answer.split_whitespace();
    let name = words.next();
    let help = match all.iter().find(|entry| Some(entry.name) == name) {
        Some(entry) if words.next().is_some_and(|word| entry.words.contains(&word)) => {
            return Ok(());
        }
        Some(entry) => format!(
            "after `%read {}` comes {}",
            entry.name,
            text::list(&entry.words, "or", usize::MAX)
        ),
        None => format!(
            "after `%read` comes {}",
            text::list(all.iter().map(|entry| entry.name), "or", usize::MAX)
        ),
    };
    Err(Diagnostic::error("unknown-directive", "this `%read` line answers no question").help(help))
}
