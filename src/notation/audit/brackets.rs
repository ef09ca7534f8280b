//! Brackets that a reading takes one way, where the file's other brackets speak for the other.

use rustc_hash::FxHashSet;

use super::written::{Written, word};
use super::{QUOTES_IN_A_HABIT, is_mark};
use crate::notation::draft::{Group, Item, Marking, Repeat, Rule};
use crate::source::Diagnostic;

fn group(item: &Item) -> Option<&Group> {
    match item {
        Item::Word(_) => None,
        Item::Group(group) => Some(group),
    }
}

fn is(item: &Item, mark: &str) -> bool {
    word(item).is_some_and(|word| word.is(mark))
}

fn repeats(item: &Item) -> bool {
    group(item).is_some_and(|group| matches!(group.repeat, Repeat::Any | Repeat::AtLeastOnce))
}

impl Written<'_> {
    /// Whether `rule` is for any number of something, as `list -> item list` and `list -> item*` are.
    fn is_list(&self, rule: &Rule) -> bool {
        let is_head =
            |item: &Item| word(item).is_some_and(|name| self.heads.contains(name.text.as_str()));
        let is_own = |item: &Item| word(item).is_some_and(|name| name.text == rule.head.text);
        rule.alternatives
            .iter()
            .any(|alternative| match &alternative.items[..] {
                [only] => repeats(only),
                pair @ [_, _] => pair.iter().all(is_head) && pair.iter().any(is_own),
                _ => false,
            })
    }
    fn groups(&self) -> impl Iterator<Item = &Group> {
        self.rows.iter().copied().flatten().filter_map(group)
    }

    fn is_written_with(&self, group: &Group, open: char, close: char) -> bool {
        let written = self
            .text
            .get(group.span.start..group.span.end)
            .unwrap_or_default();
        written.starts_with(open) && written.ends_with(close)
    }

    /// Whether the file quotes its own braces, or quotes several terminals and has no bare marks.
    fn would_quote_braces(&self) -> bool {
        let quoted = || self.words().filter(|word| word.marking == Marking::Quoted);
        let has_bare_marks = self
            .words()
            .any(|word| word.marking == Marking::Bare && is_mark(&word.text));
        quoted().any(|word| word.text == "{")
            || quoted().count() >= QUOTES_IN_A_HABIT && !has_bare_marks
    }

    /// `{ statements }` or `{ x* }`: nobody repeats what repeats already, so these may be a block's braces.
    pub(super) fn repeated_list(&self) -> Option<Diagnostic> {
        let is_braced =
            |group: &&Group| group.repeat == Repeat::Any && self.is_written_with(group, '{', '}');
        let mut all_braces = self.groups().filter(is_braced).peekable();
        if all_braces.peek().is_none() || self.would_quote_braces() {
            return None;
        }
        let lists: FxHashSet<_> = self
            .draft
            .rules
            .iter()
            .filter(|rule| self.is_list(rule))
            .map(|rule| &rule.head.text)
            .collect();
        let is_repeated = |item: &Item| {
            repeats(item) || word(item).is_some_and(|name| lists.contains(&name.text))
        };
        let is_senseless = |braces: &&Group| match &braces.alternatives[..] {
            [only] => {
                matches!(&only.items[..], [inner] if is_repeated(inner))
                    || only.items.first().is_some_and(repeats)
            }
            _ => false,
        };
        self.doubt(
            all_braces.find(is_senseless)?.span,
            "is read as repeating what it holds, though that is a repetition already",
            "if the braces are terminals, quote them; if not, remove them",
        )
    }

    /// `([1-9][0-9]*)`, where the parentheses are terminals and the brackets that they touch are not.
    pub(super) fn kept_parentheses(&self) -> Option<Diagnostic> {
        let in_row = |row: &&[Item]| {
            let [open, inside @ .., close] = row else {
                return None;
            };
            let hugs = open.span().end == inside.first()?.span().start;
            let is_kept = is(open, "(")
                && is(close, ")")
                && hugs
                && inside.len() > 1
                && group(&inside[0]).is_some();
            is_kept.then(|| open.span().to(close.span()))
        };
        self.doubt(
            self.rows.iter().find_map(in_row)?,
            "is read with its parentheses as terminals, though it has EBNF in it",
            "if they only group, remove them; if they are terminals, quote them",
        )
    }

    /// `(+|- term)`, where the operand was to follow either operator.
    pub(super) fn lopsided_choice(&self) -> Option<Diagnostic> {
        let is_operator = |item: &Item| {
            word(item).is_some_and(|mark| matches!(mark.text.as_str(), "+" | "-" | "*" | "/"))
        };
        let is_lopsided = |choice: &&Group| match &choice.alternatives[..] {
            [others @ .., last] if !others.is_empty() => {
                others
                    .iter()
                    .all(|other| matches!(&other.items[..], [only] if is_operator(only)))
                    && matches!(&last.items[..], [first, operand] if is_operator(first) && !is_operator(operand))
            }
            _ => false,
        };
        self.doubt(
            self.groups().find(is_lopsided)?.span,
            "is read with an operand after its last operator only",
            "if the operand follows any of them, put the operators in parentheses of their own",
        )
    }

    /// `write ( a | b c )`, in a file where other parentheses after a keyword are terminals.
    pub(super) fn dropped_parentheses(&self) -> Option<Diagnostic> {
        let is_keyword = |item: &Item| word(item).is_some_and(|name| self.is_bare_name(name));
        let pairs = || self.rows.iter().flat_map(|row| row.windows(2));
        pairs().find(|pair| is_keyword(&pair[0]) && is(&pair[1], "("))?;
        let after_keyword = pairs()
            .filter(|pair| is_keyword(&pair[0]))
            .filter_map(|pair| group(&pair[1]));
        // `new ( int | real )` is a usual choice.
        let has_row = |group: &&Group| {
            group
                .alternatives
                .iter()
                .any(|alternative| alternative.items.len() > 1)
        };
        let opens_with_name = |group: &&Group| {
            let first = group
                .alternatives
                .first()
                .and_then(|first| word(first.items.first()?));
            first.is_some_and(|name| name.text.starts_with(char::is_alphabetic))
        };
        let mut dropped = after_keyword
            .filter(has_row)
            .filter(opens_with_name)
            .filter(|group| group.repeat == Repeat::Once && self.is_written_with(group, '(', ')'));
        self.doubt(
            dropped.next()?.span,
            "is read without its parentheses, though after other keywords they are terminals",
            "if they are terminals, give the choice a rule of its own, and write its name between them",
        )
    }
}
