//! Rules that the file has and the grammar lacks, whatever made a reader pass them over.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::written::Written;
use crate::notation::draft::Directive;
use crate::notation::words;
use crate::source::{Diagnostic, Span};

/// In words.
const LONGEST_NAME: usize = 4;

/// Whether `line` opens with a mark for comments. Several `#` open a heading, which may be a rule.
fn is_commented(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with(['#', '/', '*', '(']) && !line.starts_with("###")
}

impl<'a> Written<'a> {
    /// The lines in which no rule and no alternative starts. Comments count only if the rules are in comments too.
    fn unread_lines(&self) -> Vec<&'a str> {
        let heads = self.draft.rules.iter().map(|rule| rule.head.span.start);
        let mut starts: Vec<_> = heads
            .chain(
                self.alternatives()
                    .map(|alternative| alternative.span.start),
            )
            .collect();
        starts.sort_unstable();
        let mut starts = starts.into_iter().peekable();
        let mut unread = Vec::new();
        let mut reads_comments = false;
        let mut is_in_block = false;
        for line in self.text.lines() {
            let end = Span::of(line, self.text).end;
            if std::iter::from_fn(|| starts.next_if(|&start| start <= end)).count() > 0 {
                reads_comments |= line.starts_with(['#', '/']);
            } else if !is_in_block {
                unread.push(line);
            }
            is_in_block = (is_in_block || line.starts_with("/*")) && !line.contains("*/");
        }
        unread.retain(|line| reads_comments || !is_commented(line));
        unread
    }

    /// The first place of each name that is a terminal without the file's saying so.
    fn unexplained_names(&self) -> FxHashMap<&'a str, Span> {
        let mut places = FxHashMap::default();
        for word in self
            .words()
            .filter(|word| self.is_bare_name(word) && !self.draft.declared.contains(&word.text))
        {
            places.entry(word.text.as_str()).or_insert(word.span);
        }
        for directive in &self.draft.directives {
            if let Directive::Token {
                name: Some(name), ..
            } = directive
            {
                places.remove(name.text.as_str());
            }
        }
        places
    }

    /// Whether a line with these two sides does more than explain a token.
    fn is_like_rule(&self, name: &str, body: &str) -> bool {
        let mut symbols = body.split(|next| !words::is_letter(next) && next != '-');
        let has_spaces = (2..=LONGEST_NAME).contains(&name.split_whitespace().count());
        !name.contains(words::is_quote)
            && (has_spaces
                || body.contains(" | ")
                || symbols.any(|symbol| self.heads.contains(symbol)))
    }

    /// The first line that looks like the rule for one of the terminals.
    pub(super) fn lost_rule(&self) -> Option<Diagnostic> {
        let after_head = self
            .text
            .get(self.draft.rules.first()?.head.span.end..)?
            .trim_start();
        let mut arrows = words::ARROWS.into_iter().chain([":=", "=>", "=", ":"]);
        let arrow = arrows.find(|arrow| after_head.starts_with(arrow))?;
        let terminals = LazyCell::new(|| self.unexplained_names());
        self.unread_lines().into_iter().find_map(|line| {
            let (before, body) = line.split_once(arrow)?;
            let name = before.trim_start_matches(|first: char| !first.is_alphabetic()).trim_end();
            let used = *terminals.get(name.split_whitespace().next()?)?;
            if !self.is_like_rule(name, body) || !self.text.get(used.start..)?.starts_with(name) {
                return None;
            }
            let says = format!("this looks like the rule for `{name}`, but it is not read as one");
            let help = format!("if it is a rule, start its line with `<{name}> {arrow}`, and write the name so everywhere");
            let warning = Diagnostic::warning("guess-passed-over", says).at(Span::of(name, self.text));
            Some(warning.label(used, "so this is a terminal").help(help))
        })
    }
}
