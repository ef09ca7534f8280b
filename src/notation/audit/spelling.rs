//! Doubts that need the rules as they were written: marks that are lost without doing anything, and words cut in two.

use rustc_hash::FxHashSet;

use crate::notation::draft::{Alternative, Draft, Item, Marking, Repeat, Rule, Word};
use crate::notation::words;
use crate::source::{Diagnostic, Span, text};

/// Marks that are parts of names more often than operators.
const SIGILS: [char; 7] = ['#', '@', '$', '\\', '&', '~', '`'];
/// So many different names in the same brackets show a habit.
const HABIT: usize = 3;
const LONGEST_SHOWN: usize = 40;

/// Every row of symbols in `alternatives`, those within groups too.
fn collect_rows<'a>(alternatives: &'a [Alternative], rows: &mut Vec<&'a [Item]>) {
    for alternative in alternatives {
        rows.push(&alternative.items);
        for item in &alternative.items {
            if let Item::Group(group) = item {
                collect_rows(&group.alternatives, rows);
            }
        }
    }
}

struct Written<'a> {
    text: &'a str,
    heads: FxHashSet<&'a str>,
    rules: &'a [Rule],
    rows: Vec<&'a [Item]>,
}

impl Written<'_> {
    fn doubt(&self, span: Span, says: &str, help: &str) -> Option<Diagnostic> {
        let written = text::clip(self.text.get(span.start..span.end)?, LONGEST_SHOWN);
        let warning = Diagnostic::warning("guess-terminal", format!("`{written}` {says}"));
        Some(warning.at(span).help(help))
    }

    fn items(&self) -> impl Iterator<Item = &Item> {
        self.rows.iter().copied().flatten()
    }

    fn is_bare_name(&self, word: &Word) -> bool {
        word.marking == Marking::Bare
            && word.text.starts_with(words::is_letter)
            && !self.heads.contains(word.text.as_str())
    }

    /// `( expr )` or `call(x y)`, where the parentheses do nothing as operators.
    fn idle_group(&self) -> Option<Diagnostic> {
        let is_idle = |row: &[Item], at: usize| {
            let Item::Group(group) = &row[at] else {
                return false;
            };
            let [only] = &group.alternatives[..] else {
                return false;
            };
            let touches_name = matches!(row[..at].last(), Some(Item::Word(before))
            if before.marking == Marking::Bare && before.span.end == group.span.start);
            let holds_one_name = matches!(&only.items[..], [Item::Word(word)]
            if word.marking != Marking::Quoted && !words::means_empty(&word.text));
            let follows_group = matches!(row[..at].last(), Some(Item::Group(_)));
            group.repeat == Repeat::Once && (touches_name || holds_one_name && !follows_group)
        };
        // Within or after other brackets, people add parentheses for the eye.
        let mut outermost = self
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .map(|alternative| &alternative.items[..]);
        let idle =
            outermost.find_map(|row| row.get((0..row.len()).find(|&at| is_idle(row, at))?))?;
        self.doubt(
            idle.span(),
            "is read without its brackets, though they have nothing to group",
            "if they are terminals, quote them; if not, remove them",
        )
    }

    /// `"" text ""`, where the quotes were to be terminals.
    fn idle_quotes(&self) -> Option<Diagnostic> {
        let mut in_company = self
            .rows
            .iter()
            .copied()
            .filter(|row| row.len() > 1)
            .flatten();
        let empty =
            in_company.find(|item| matches!(item, Item::Word(word) if word.text.is_empty() && word.span.end - word.span.start == "''".len()))?;
        self.doubt(
            empty.span(),
            "is read as nothing, though it stands among other symbols",
            "for a quote as a terminal, write '\"' or \"'\"; otherwise remove it",
        )
    }

    /// `"<name>"`, `"{digit}"` or `" name "`.
    fn quoted_name(&self) -> Option<Diagnostic> {
        let quotes_keywords = || {
            let is_keyword = |item: &&Item| {
                matches!(item, Item::Word(word)
            if word.marking == Marking::Quoted && word.text.len() > 1 && word.text.chars().all(char::is_alphabetic))
            };
            self.items().any(|item| is_keyword(&item))
        };
        let quotes_keywords = quotes_keywords();
        let holds_head = |word: &Word| {
            let mut bracketed = word
                .text
                .split(['<', '{'])
                .skip(1)
                .filter_map(|rest| Some(rest.split_once(['>', '}'])?.0));
            let padded = word
                .text
                .strip_prefix(' ')
                .and_then(|rest| rest.strip_suffix(' '));
            let is_name = |name: &str| {
                self.heads.contains(name) || !quotes_keywords && name.starts_with(words::is_letter)
            };
            word.marking == Marking::Quoted
                && (padded.is_some_and(is_name) || bracketed.any(|name| self.heads.contains(name)))
        };
        let quoted = self
            .items()
            .find(|item| matches!(item, Item::Word(word) if holds_head(word)))?;
        self.doubt(
            quoted.span(),
            "is read as one terminal, though it seems to have a symbol's name in it",
            "if the quotes are terminals themselves, write each as '\"' or \"'\"",
        )
    }

    /// In a file that writes its ε, a bar with nothing beside it may be a terminal or a slip.
    fn blank_alternative(&self, own_mark: Option<&str>) -> Option<Diagnostic> {
        let is_empty_mark = |row: &&[Item]| matches!(row, [Item::Word(word)] if words::is_empty_mark(&word.text) || Some(word.text.as_str()) == own_mark);
        self.rows.iter().copied().find(is_empty_mark)?;
        let choices = self.rules.iter().filter(|rule| rule.alternatives.len() > 1);
        let blank = choices
            .flat_map(|rule| &rule.alternatives)
            .find(|alternative| alternative.items.is_empty())?;
        let says = "an empty alternative is read here, though this file has a mark for that";
        let help =
            "if it is meant, write ε; if the `|` is a terminal, quote it; otherwise remove the `|`";
        Some(
            Diagnostic::warning("guess-empty", says)
                .at(blank.span)
                .help(help),
        )
    }

    /// `switch#jump` or `&lt`.
    fn cut_name(&self) -> Option<Diagnostic> {
        let cut = |pair: &[Item]| {
            let [Item::Word(sigil), Item::Word(name)] = pair else {
                return None;
            };
            let is_cut = sigil.marking == Marking::Bare
                && sigil.span.end == name.span.start
                && sigil.text.len() == 1
                && sigil.text.starts_with(SIGILS)
                && name.text.len() > 1
                && self.is_bare_name(name);
            is_cut.then(|| sigil.span.to(name.span))
        };
        let span = self
            .rows
            .iter()
            .flat_map(|row| row.windows(2))
            .find_map(cut)?;
        self.doubt(
            span,
            "is read as two terminals",
            "if it is one, quote it; if it is two, put a space between them",
        )
    }

    /// `[ID]` or `{cat}`, where no terminal is written without them.
    fn wrapped_terminals(&self) -> Option<Diagnostic> {
        let mut wrapped = Vec::new();
        for row in &self.rows {
            for (at, item) in row.iter().enumerate() {
                let Item::Word(word) = item else { continue };
                if !self.is_bare_name(word) || words::is_empty_mark(&word.text) {
                    continue;
                }
                let [Item::Word(open), _, Item::Word(close)] =
                    row.get(at.checked_sub(1)?..at + 2)?
                else {
                    return None;
                };
                let is_wrapped = (open.is("[") || open.is("{"))
                    && open.span.end == word.span.start
                    && word.span.end == close.span.start;
                wrapped.push(is_wrapped.then(|| open.span.to(close.span))?);
            }
        }
        wrapped.get(HABIT)?;
        self.doubt(
            wrapped[0],
            "is read as three terminals, but every terminal has such brackets",
            "if they only mark the terminals, remove them; if not, quote them",
        )
    }
}

pub(super) fn doubts(draft: &Draft, text: &str) -> Vec<Diagnostic> {
    let rules = &draft.rules[..];
    let mut written = Written {
        text,
        heads: rules.iter().map(|rule| rule.head.text.as_str()).collect(),
        rules,
        rows: Vec::new(),
    };
    for rule in rules {
        collect_rows(&rule.alternatives, &mut written.rows);
    }
    let found = [
        written.idle_group(),
        written.idle_quotes(),
        written.quoted_name(),
        written.blank_alternative(draft.empty_mark.as_deref()),
        written.cut_name(),
        written.wrapped_terminals(),
    ];
    found.into_iter().flatten().collect()
}
