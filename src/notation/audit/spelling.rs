//! Marks that a reading drops though they do nothing, and words that it cuts or joins.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::written::{Written, word};
use crate::notation::draft::{Alternative, Item, Marking, Repeat, Word};
use crate::notation::words;
use crate::source::{Diagnostic, Span};

/// Marks that are parts of names more often than operators.
const SIGILS: [&str; 7] = ["#", "@", "$", "\\", "&", "~", "`"];
/// So many names in brackets show a habit.
const HABIT: usize = 4;

/// The place of `row[at]` with the `[ ]` or `{ }` that touch it.
fn with_brackets(row: &[Item], at: usize) -> Option<Span> {
    let [Item::Word(open), Item::Word(name), Item::Word(close)] =
        row.get(at.checked_sub(1)?..at + 2)?
    else {
        return None;
    };
    let is_wrapped = (open.is("[") || open.is("{")) && open.touches(name) && name.touches(close);
    is_wrapped.then(|| open.span.to(close.span))
}

impl Written<'_> {
    /// Whether `row[at]` is like `( expr )`, `(a remark)` or the parentheses in `call(x y)`.
    fn is_idle_group(&self, row: &[Item], at: usize) -> bool {
        let Item::Group(group) = &row[at] else {
            return false;
        };
        let ([only], Repeat::Once) = (&group.alternatives[..], group.repeat) else {
            return false;
        };
        let is_name =
            |word: &Word| word.marking != Marking::Quoted && !words::means_empty(&word.text);
        let holds_one_name = matches!(&only.items[..], [Item::Word(inner)] if is_name(inner));
        let holds_prose = || {
            only.items
                .iter()
                .all(|item| word(item).is_some_and(|inner| self.is_bare_name(inner)))
        };
        match row[..at].last() {
            // Beside other brackets, people add parentheses for the eye.
            Some(Item::Group(_)) => false,
            Some(Item::Word(before)) => {
                let is_call =
                    before.marking == Marking::Bare && before.span.end == group.span.start;
                holds_one_name || is_call || holds_prose()
            }
            None => holds_one_name,
        }
    }

    pub(super) fn idle_group(&self) -> Option<Diagnostic> {
        let idle = self.alternatives().find_map(|Alternative { items, .. }| {
            items.get((0..items.len()).find(|&at| self.is_idle_group(items, at))?)
        })?;
        self.doubt(
            idle.span(),
            "is read without its brackets, though they have nothing to group",
            "if they are terminals, quote them; if not, remove them",
        )
    }

    /// `"" text ""`, where the quotes were to be terminals.
    pub(super) fn idle_quotes(&self) -> Option<Diagnostic> {
        let is_two_quotes =
            |word: &&Word| word.text.is_empty() && word.span.end - word.span.start == "''".len();
        let long_rows = self.rows.iter().copied().filter(|row| row.len() > 1);
        self.doubt(
            long_rows
                .flatten()
                .filter_map(word)
                .find(is_two_quotes)?
                .span,
            "is read as nothing, though it stands among other symbols",
            "for a quote as a terminal, write '\"' or \"'\"; otherwise remove it",
        )
    }

    /// `"<name>"` where heads are written so, or `" name "`.
    pub(super) fn quoted_name(&self) -> Option<Diagnostic> {
        let quoted = || self.words().filter(|word| word.marking == Marking::Quoted);
        let has_angled_heads = self.draft.rules.first()?.head.marking == Marking::Angled;
        let quotes_keywords =
            quoted().any(|word| word.text.len() > 1 && word.text.chars().all(char::is_alphabetic));
        let has_angled_head = |word: &Word| {
            let mut names = word
                .text
                .split('<')
                .skip(1)
                .filter_map(|rest| rest.split_once('>'));
            has_angled_heads
                && !word.text.starts_with("</")
                && names.any(|(name, _)| self.heads.contains(name))
        };
        let is_padded_name = |word: &Word| {
            let inner = word
                .text
                .strip_prefix(' ')
                .and_then(|rest| rest.strip_suffix(' '));
            inner.is_some_and(|name| {
                self.heads.contains(name) || !quotes_keywords && name.starts_with(words::is_letter)
            })
        };
        self.doubt(
            quoted()
                .find(|word| has_angled_head(word) || is_padded_name(word))?
                .span,
            "is read as one terminal, though it seems to have a symbol's name in it",
            "if the quotes are terminals themselves, write each as '\"' or \"'\"",
        )
    }

    /// In a file that writes its ε, a bar with nothing beside it may be a terminal or a slip.
    pub(super) fn blank_alternative(&self) -> Option<Diagnostic> {
        let has_remark = |blank: &Alternative| {
            let after = self.text.get(blank.span.end..).unwrap_or_default();
            after
                .trim_start_matches([' ', '\t'])
                .starts_with(|next: char| !"\n|;.".contains(next))
        };
        let choices = self
            .draft
            .rules
            .iter()
            .filter(|rule| rule.alternatives.len() > 1);
        let blank = choices
            .flat_map(|rule| &rule.alternatives)
            .find(|alternative| alternative.items.is_empty() && !has_remark(alternative))?;
        let is_empty_mark = |word: &Word| {
            words::is_empty_mark(&word.text) || self.draft.empty_mark.as_ref() == Some(&word.text)
        };
        let says = "an empty alternative is read here, though this file has a mark for that";
        let help =
            "if it is meant, write ε; if the `|` is a terminal, quote it; otherwise remove the `|`";
        self.words().any(is_empty_mark).then(|| {
            Diagnostic::warning("guess-empty", says)
                .at(blank.span)
                .help(help)
        })
    }

    /// `switch#jump`, `&lt` or `__;`.
    pub(super) fn cut_name(&self) -> Option<Diagnostic> {
        let cut = |pair: &[Item]| {
            let [Item::Word(sigil), Item::Word(name)] = pair else {
                return None;
            };
            let has_sigil = SIGILS.iter().any(|mark| sigil.is(mark))
                && name.text.len() > 1
                && self.is_bare_name(name);
            let has_prefix = sigil.is("__");
            let is_cut = sigil.touches(name) && (has_sigil || has_prefix);
            is_cut.then(|| sigil.span.to(name.span))
        };
        self.doubt(
            self.rows
                .iter()
                .flat_map(|row| row.windows(2))
                .find_map(cut)?,
            "is read as two terminals",
            "if it is one, quote it; if it is two, put a space between them",
        )
    }

    /// A `.` that has the last line of the rules to itself.
    pub(super) fn closing_mark(&self) -> Option<Diagnostic> {
        let [_, .., Item::Word(mark)] = &self.draft.rules.last()?.alternatives.last()?.items[..]
        else {
            return None;
        };
        if !mark.is(".") || !self.text.get(..mark.span.start)?.ends_with('\n') {
            return None;
        }
        self.doubt(
            mark.span,
            "is read as a terminal, though it stands alone below the rules",
            "if it ends the grammar, remove it; if it is a terminal, quote it",
        )
    }

    /// `<integer>` without a rule, beside the keyword `integer`.
    pub(super) fn namesake(&self) -> Option<Diagnostic> {
        let keywords = LazyCell::new(|| {
            let bare = self.words().filter(|word| self.is_bare_name(word));
            bare.map(|word| &word.text).collect::<FxHashSet<_>>()
        });
        let is_namesake = |word: &&Word| {
            word.marking == Marking::Angled
                && keywords.contains(&word.text)
                && !words::means_empty(&word.text)
        };
        self.doubt(
            self.words().find(is_namesake)?.span,
            "has no rule, so it is the same terminal as that word without brackets",
            "if they differ, rename one",
        )
    }

    /// `[ID]` or `{cat}`, where no terminal is written without them.
    pub(super) fn wrapped_terminals(&self) -> Option<Diagnostic> {
        let is_terminal = |item: &Item| {
            word(item)
                .is_some_and(|word| self.is_bare_name(word) && !words::is_empty_mark(&word.text))
        };
        let places = self.rows.iter().flat_map(|row| {
            (0..row.len())
                .filter(|&at| is_terminal(&row[at]))
                .map(|at| with_brackets(row, at))
        });
        let wrapped = places
            .collect::<Option<Vec<_>>>()
            .filter(|wrapped| wrapped.len() >= HABIT)?;
        self.doubt(
            wrapped[0],
            "is read as three terminals, but every terminal has such brackets",
            "if they only mark the terminals, remove them; if not, quote them",
        )
    }
}
