//! A head that is given its alternatives twice, as where a file keeps a rule beside its rewrite.

use rustc_hash::FxHashMap;

use super::written::{Written, word};
use crate::notation::draft::Rule;
use crate::source::Diagnostic;

/// Rules for one head, one right after another.
struct Run<'a> {
    first: &'a Rule,
    alternatives: usize,
    /// How many blank lines part the rules above it.
    paragraph: usize,
}

impl<'a> Written<'a> {
    fn has_gap_between(&self, above: &Rule, below: &Rule) -> bool {
        let between = self
            .text
            .get(above.head.span.end..below.head.span.start)
            .unwrap_or_default();
        let whole_lines = between
            .split_inclusive('\n')
            .skip(1)
            .filter(|line| line.ends_with('\n'));
        whole_lines.map(str::trim).any(str::is_empty)
    }

    /// Two rules in EBNF that are alike make helper rules of their own, and so no duplicate.
    fn are_copies(&self, one: &Rule, other: &Rule) -> bool {
        let written = |rule: &Rule| {
            let first = rule
                .alternatives
                .first()
                .filter(|first| first.items.iter().any(|item| word(item).is_none()))?;
            self.text.get(first.span.start..first.span.end)
        };
        written(one).is_some() && written(one) == written(other)
    }

    fn runs(&self) -> Vec<Run<'a>> {
        let mut runs: Vec<Run<'a>> = Vec::new();
        let mut above = None;
        let mut paragraph = 0;
        for rule in &self.draft.rules {
            let follows_gap = above
                .replace(rule)
                .is_some_and(|above| self.has_gap_between(above, rule));
            paragraph += usize::from(follows_gap);
            // Who gives each alternative a line may also put gaps between them.
            let goes_on = |run: &&mut Run<'_>| {
                run.first.head.text == rule.head.text
                    && (!follows_gap || rule.alternatives.len() == 1)
            };
            match runs.last_mut().filter(goes_on) {
                Some(run) => run.alternatives += rule.alternatives.len(),
                None => runs.push(Run {
                    first: rule,
                    alternatives: rule.alternatives.len(),
                    paragraph,
                }),
            }
        }
        runs
    }

    /// The first head that has a choice of alternatives in one place, and another choice elsewhere.
    pub(super) fn second_rule(&self) -> Option<Diagnostic> {
        if self.heads.len() == self.draft.rules.len() {
            return None;
        }
        let runs = self.runs();
        let mut firsts = FxHashMap::default();
        let (first, second) = runs.iter().find_map(|run| {
            let first: &Run<'_> = firsts.entry(&run.first.head.text).or_insert(run);
            let has_bars = |run: &Run<'_>| run.first.alternatives.len() > 1;
            // Without bars, a head's productions may stand anywhere in a paragraph.
            let is_apart = first.paragraph != run.paragraph || has_bars(first) && has_bars(run);
            let is_second = !std::ptr::eq(first, run)
                && is_apart
                && (first.alternatives > 1 && run.alternatives > 1
                    || self.are_copies(first.first, run.first));
            is_second.then_some((first.first, run.first))
        })?;
        let message = format!(
            "`{}` has a rule already, and these alternatives are added to it",
            second.head.text
        );
        let help = "if this rule replaces the other, remove that one; if it adds to it, join the two or add the line `%read grammars one`";
        let warning = Diagnostic::warning("second-rule", message).at(second.head.span);
        Some(warning.label(first.head.span, "first here").help(help))
    }
}
