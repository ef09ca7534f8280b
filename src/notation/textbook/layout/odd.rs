//! Whether a line with another `:` or `=` than the file's arrow is a rule.

use super::habits::{Habits, LONGEST_RULE, NAMES_PER_KNOWN};
use super::lines::Line;
use super::titles;
use crate::notation::guesses::Evidence;
use crate::notation::questions::Lines;
use crate::notation::textbook::arrows::RuleStart;
use crate::notation::textbook::prose::{BARS, names};
use crate::source::{Doubt, Span};

impl<'a> Habits<'a> {
    /// Whether `line` says in words what a head stands for, as `expr: any expression` does.
    fn explains(&self, line: &Line<'a>) -> bool {
        line.start.as_ref().is_some_and(|start| {
            let is_own_rule =
                |other: &Line<'_>| other.head() == line.head() && other.has_strong_arrow();
            names(start.body).count() > 1
                && !self.knows(line, start.body, 1)
                && !start.body.contains(BARS)
                && self.lines.iter().take(LONGEST_RULE).any(is_own_rule)
        })
    }

    /// Whether the line at `index` and those beside it say something of heads that have their rules, as a table of FIRST sets does.
    fn is_in_table(&self, index: usize) -> bool {
        const FEWEST_ROWS: usize = 3;
        const NEAR: usize = 10;
        let is_row = |line: &&Line<'_>| {
            line.start
                .as_ref()
                .is_some_and(|start| self.has_odd_arrow(start) && !start.body.contains(BARS))
        };
        let above = self.lines[..index]
            .iter()
            .rev()
            .take(NEAR)
            .take_while(is_row);
        let below = self.lines[index..].iter().take(NEAR).take_while(is_row);

        above
            .chain(below)
            .filter(|row| row.head().is_some_and(|head| self.has_usual_rule(head)))
            .filter(|row| !row.symbols().any(|symbol| self.has_usual_rule(symbol)))
            .count()
            >= FEWEST_ROWS
    }

    /// Whether the line at `index` uses a head, and the rules next to it have its arrow: a part of the file in another style.
    fn is_among_its_like(&self, index: usize) -> bool {
        const FEWEST: usize = 4;
        let Some(start) = &self.lines[index].start else {
            return false;
        };
        let is_alike = |other: &&RuleStart<'_>| other.arrow.text == start.arrow.text;
        let above = self.lines[..index]
            .iter()
            .rev()
            .take(LONGEST_RULE)
            .filter_map(|line| line.start.as_ref());
        let below = self.lines[index..]
            .iter()
            .take(LONGEST_RULE)
            .filter_map(|line| line.start.as_ref());
        let alike = above.take_while(is_alike).chain(below.take_while(is_alike));
        let uses_head = |start: &&RuleStart<'_>| names(start.body).any(|name| self.is_head(name));
        // A legend has only lines like `Noun = N`.
        let mut like_rules = alike.filter(uses_head);
        uses_head(&start)
            && like_rules.clone().nth(FEWEST - 1).is_some()
            && like_rules.any(|other| names(other.body).count() > 1)
    }

    /// Whether the line at `index` is a rule, though its `:` or `=` is not the file's arrow.
    pub(super) fn odd_rule(&self, index: usize) -> Option<Doubt> {
        let line = &self.lines[index];
        let start = line
            .start
            .as_ref()
            .filter(|start| self.has_odd_arrow(start))?;
        let above = self.lines[..index]
            .iter()
            .rev()
            .take(LONGEST_RULE)
            .find(|above| {
                above
                    .start
                    .as_ref()
                    .is_some_and(|start| !self.has_odd_arrow(start))
            });
        let is_within_rule = above.is_some_and(|above| line.indent > above.indent)
            || index > 0 && self.lines[index - 1].text.ends_with(BARS);
        let is_heading = start.body.trim().is_empty()
            && self
                .lines
                .get(index + 1)
                .is_none_or(|next| next.start.is_some());
        let is_before_list = above.is_none()
            && self.lines.get(index + 1).is_some_and(|next| {
                next.start.is_none() && start.body.trim().is_empty() && next.indent <= line.indent
            });
        let is_plain = |next: char| next == ' ' || next.is_alphabetic() && !next.is_uppercase();
        let is_gloss = above.is_none()
            && !start.body.trim().is_empty()
            && start.body.chars().all(is_plain)
            && !names(start.body).any(|name| self.is_used_beyond(line, name));
        if is_within_rule
            || line.names_itself()
            || is_heading
            || is_before_list
            || is_gloss
            || self.explains(line)
            || self.is_in_table(index)
        {
            None
        } else if names(&start.head.text).all(|name| self.is_used_beyond(line, name))
            || self.is_among_its_like(index)
        {
            Some(Doubt::Slight)
        } else {
            (above.is_none()
                && self.knows(line, start.body, NAMES_PER_KNOWN)
                && names(start.body).any(|name| self.is_head(name))
                && !titles::is_title(&start.head.text))
            .then_some(Doubt::Real)
        }
    }

    pub(super) fn evidence_of_odd_rules(&self) -> Option<Evidence<Lines>> {
        let odd = || {
            (0..self.lines.len())
                .filter_map(|index| Some((&self.lines[index], self.odd_rule(index)?)))
        };
        let (line, doubt) = odd()
            .find(|&(_, doubt)| doubt == Doubt::Real)
            .or_else(|| odd().next())?;
        let says = format!(
            "this line is read as a rule, though the others do not use `{}`",
            line.start.as_ref()?.arrow.text
        );
        Some(Evidence::new(
            Lines::Likely,
            Span::of(line.text, self.text),
            doubt,
            says,
        ))
    }
}
