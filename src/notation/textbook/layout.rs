//! Which lines start a rule, which go on with one, and which are something else.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::arrows::{self, RuleStart, Strength};
use super::comments::names;
use super::titles;
use crate::notation::draft::{Draft, Marking, Word};
use crate::notation::{directives, words};
use crate::source::{Diagnostic, Doubt, Span, limits};

/// Indentation is only compared, so any usual width serves.
const TAB_WIDTH: usize = 4;
/// A first line is a rule, not a title, if one name in this many is used elsewhere.
const NAMES_PER_KNOWN: usize = 3;

pub(crate) const BARS: [char; 4] = ['|', '｜', '∣', '¦'];

pub(crate) struct RawRule {
    pub head: Word,
    pub arrow: Span,
    /// The right side: a trimmed span for each line that has some of it.
    pub parts: SmallVec<[Span; 1]>,
    /// Lines that go on with the rule only by their indentation.
    pub wrapped: Vec<Span>,
    /// Another rule follows on its line, after a mark that is left out of `parts`.
    pub is_ended: bool,
    indent: usize,
}

struct Line<'a> {
    /// Trimmed, and without its number.
    text: &'a str,
    indent: usize,
    start: Option<RuleStart<'a>>,
}

impl Line<'_> {
    fn looks_like_rule(&self) -> bool {
        self.start.is_some() || self.text.contains(BARS)
    }
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let may_be_iso = text.contains(',') && text.trim_end().ends_with([';', '.']);
    let mut lines: Vec<Line<'_>> = Vec::with_capacity(
        memchr::memchr_iter(b'\n', text.as_bytes())
            .take(limits::PRODUCTIONS)
            .count()
            + 1,
    );
    for whole in text.lines().filter(|line| !line.trim().is_empty()) {
        let line = arrows::without_number(text, whole.trim());
        let indent = whole
            .chars()
            .take_while(|character| character.is_whitespace())
            .map(|space| if space == '\t' { TAB_WIDTH } else { 1 })
            .sum();
        let has_one_head = |start: &RuleStart<'_>| {
            start.head.marking == Marking::Angled
                || !start.head.text.contains(' ')
                || (may_be_iso && start.arrow.text == "=")
        };
        let start = arrows::rule_start(text, line)
            .filter(|start| !titles::lists_symbols(start))
            .map(|start| titles::captioned_rule(text, &start).unwrap_or(start))
            .filter(has_one_head);
        // A head may stand alone on the line before its arrow.
        if let Some(previous) = lines.last_mut().filter(|previous| previous.start.is_none())
            && let Some(arrow) = arrows::arrow(line)
            && let Some(head) = arrows::head(text, previous.text, Strength::Weak)
                .filter(|head| head.marking == Marking::Angled || !head.text.contains(' '))
        {
            previous.start = Some(RuleStart {
                head,
                arrow,
                body: &line[arrow.text.len()..],
            });
            previous.text = Span::of(previous.text, text)
                .to(Span::of(line, text))
                .slice(text);
        } else {
            lines.push(Line {
                text: line,
                indent,
                start,
            });
        }
    }
    lines
}

/// The weak arrow that this file uses, if most of its rules have one.
fn main_weak_arrow<'a>(lines: &[Line<'a>]) -> Option<&'a str> {
    let mut counts = BTreeMap::new();
    for (index, line) in lines.iter().enumerate() {
        let Some(start) = &line.start else { continue };
        let after_bar = index > 0 && lines[index - 1].text.ends_with(BARS);
        *counts
            .entry(start.arrow.is_weak().then_some(start.arrow.text))
            .or_insert(0) += usize::from(!(after_bar && start.arrow.is_weak()));
    }
    let strong = counts.remove(&None).unwrap_or(0);
    counts
        .into_iter()
        .max_by_key(|&(_, count)| count)
        .filter(|&(_, count)| strong == 0 || count > strong + 1)?
        .0
}

/// Whether every rule's last line ends with the mark that ends the file.
fn terminator(lines: &[Line<'_>]) -> Option<char> {
    let rules = &lines[lines.iter().position(|line| line.start.is_some())?..];
    let mark = rules
        .last()?
        .text
        .chars()
        .next_back()
        .filter(|mark| ";.".contains(*mark))?;
    rules
        .windows(2)
        .all(|pair| {
            pair[1].start.is_none() || pair[0].text.ends_with(mark) || pair[0].text.starts_with('%')
        })
        .then_some(mark)
}

/// How many lines with an arrow or a bar have each name.
fn mentions<'a>(lines: &[Line<'a>]) -> FxHashMap<&'a str, usize> {
    let mut counts = FxHashMap::default();
    for line in lines.iter().filter(|line| line.looks_like_rule()) {
        for name in names(line.text).collect::<FxHashSet<_>>() {
            *counts.entry(name).or_default() += 1;
        }
    }
    counts
}

/// The rules so far, and what the whole file says about the next line.
struct Layout<'a> {
    text: &'a str,
    lines: &'a [Line<'a>],
    weak_arrow: Option<&'a str>,
    terminator: Option<char>,
    mentions: OnceCell<FxHashMap<&'a str, usize>>,
    previous: &'a str,
    rules: Vec<RawRule>,
}

impl<'a> Layout<'a> {
    fn is_used_beyond(&self, line: &Line<'_>, name: &str) -> bool {
        let count = self.mentions.get_or_init(|| mentions(self.lines)).get(name);
        count.is_some_and(|&count| count > usize::from(line.looks_like_rule()))
    }

    fn is_indented(&self, line: &Line<'_>) -> bool {
        self.rules
            .last()
            .is_some_and(|rule| line.indent > rule.indent)
    }

    fn is_directive(&self, line: &str) -> bool {
        line.strip_prefix('%').is_some_and(|rest| {
            !rest.starts_with("empty")
                && (rest.starts_with(char::is_alphabetic) || !self.previous.ends_with(BARS))
        })
    }

    /// Whether a weak arrow that is not the file's own starts a rule all the same.
    fn is_odd_rule(&self, line: &Line<'_>, start: &RuleStart<'_>) -> bool {
        let is_used = |name: &str| self.is_used_beyond(line, name);
        let is_first_rule = || {
            let known = names(start.body).filter(|name| is_used(name)).count();
            self.rules.is_empty()
                && known > 0
                && known * NAMES_PER_KNOWN >= names(start.body).count()
                && !titles::is_title(&start.head.text)
        };
        !self.is_indented(line)
            && !self.previous.ends_with(BARS)
            && (names(&start.head.text).all(is_used) || is_first_rule())
    }

    /// The rule that `line` starts, with its indentation.
    fn opening(&self, line: &Line<'a>, draft: &mut Draft) -> Option<(RuleStart<'a>, usize)> {
        let Some(start) = &line.start else {
            let rule = self.rules.last()?;
            let arrow = arrows::arrow(line.text).filter(|arrow| !arrow.is_weak())?;
            return Some((
                RuleStart {
                    head: rule.head.clone(),
                    arrow,
                    body: &line.text[arrow.text.len()..],
                },
                rule.indent,
            ));
        };
        if start.arrow.is_weak() && Some(start.arrow.text) == self.weak_arrow {
            (!(self.is_indented(line) && self.previous.ends_with(BARS))).then_some(())?;
        } else if start.arrow.is_weak() {
            self.is_odd_rule(line, start).then_some(())?;
            let message = format!(
                "this line is read as a rule, though the others do not use `{}`",
                start.arrow.text
            );
            let doubt = Doubt::real_if(
                !names(&start.head.text).all(|name| self.is_used_beyond(line, name)),
            );
            let guess =
                Diagnostic::guess(doubt, "guess-rule", message).at(Span::of(line.text, self.text));
            draft
                .diagnostics
                .push(guess.help("if it is a remark, put `#` before it"));
        }
        Some((start.clone(), line.indent))
    }

    /// Adds a line that starts no rule to the rule above, or says why not.
    fn go_on(&mut self, line: &Line<'_>) -> Result<(), Diagnostic> {
        let span = Span::of(line.text, self.text);
        let is_indented = self.is_indented(line);
        let is_unfinished = self
            .terminator
            .is_some_and(|mark| !self.previous.ends_with(mark));
        let may_be_body = !arrows::has_strong_arrow(line.text)
            || is_indented && line.text.contains(words::is_quote);
        if let Some(rule) = self.rules.last_mut() {
            let is_certain =
                line.text.starts_with(BARS) || is_unfinished || matches!(line.text, ";" | ".");
            let is_awaited = self.previous.ends_with(BARS) || rule.parts.is_empty();
            let is_likely = is_indented
                || line.text.starts_with([')', ']'])
                || is_awaited && !line.text.ends_with(':');
            if is_certain || may_be_body && is_likely {
                rule.parts.push(span);
                rule.wrapped
                    .extend((!is_certain && !is_awaited).then_some(span));
                return Ok(());
            }
        }
        let after_rules = !self.rules.is_empty();
        let names_to_check = if after_rules && may_be_body {
            1
        } else {
            usize::MAX
        };
        let has_symbols = names(line.text)
            .take(names_to_check)
            .any(|name| self.is_used_beyond(line, name));
        Err(stray(line.text, span, has_symbols, after_rules))
    }
}

pub(crate) fn rules(text: &str, draft: &mut Draft) -> Vec<RawRule> {
    let lines = lines(text);
    let mut layout = Layout {
        text,
        lines: &lines,
        weak_arrow: main_weak_arrow(&lines),
        terminator: terminator(&lines),
        mentions: OnceCell::new(),
        previous: "",
        rules: Vec::with_capacity(lines.len()),
    };
    for line in &lines {
        if layout.is_directive(line.text) {
            directive(text, line.text, draft);
            continue;
        }
        match layout.opening(line, draft) {
            Some((start, indent)) => begin(text, start, indent, &mut layout.rules),
            None => draft.diagnostics.extend(layout.go_on(line).err()),
        }
        layout.previous = line.text;
    }
    if layout.rules.is_empty() {
        draft
            .diagnostics
            .retain(|diagnostic| diagnostic.code != "guess-passed-over");
        if let Some(line) = lines
            .iter()
            .find(|line| !line.text.starts_with('%'))
            .filter(|_| draft.diagnostics.is_empty())
        {
            let error = Diagnostic::error(
                "no-rules",
                "there is no rule in this file: no line has a head and an arrow",
            );
            draft
                .diagnostics
                .push(error.at(Span::of(line.text, text)).help(HOW_TO_WRITE));
        }
    }
    layout.rules
}

const HOW_TO_WRITE: &str = "a rule is a head, an arrow and its alternatives, as in `S -> a S | ε`";

/// Starts a rule, and any others that follow it on the line after `;`, `.` or `,`.
fn begin(text: &str, mut start: RuleStart<'_>, indent: usize, rules: &mut Vec<RawRule>) {
    loop {
        let RuleStart { head, arrow, body } = start;
        let next = memchr::memchr3_iter(b';', b'.', b',', body.as_bytes()).find_map(|at| {
            let mark = &body[at..=at];
            let next = arrows::rule_start(text, &body[at + 1..])
                .filter(|next| next.arrow.text == arrow.text)?;
            let is_plain_head = next.head.marking == Marking::Angled
                || next
                    .head
                    .text
                    .chars()
                    .all(|inner| words::is_letter(inner) || "'-".contains(inner));
            (is_plain_head && (!arrow.is_weak() || mark != "," && body.ends_with(mark)))
                .then_some((at, next))
        });
        let own = body[..next.as_ref().map_or(body.len(), |(at, _)| *at)].trim();
        let parts = SmallVec::from_iter((!own.is_empty()).then(|| Span::of(own, text)));
        rules.push(RawRule {
            head,
            arrow: Span::of(arrow.text, text),
            parts,
            wrapped: Vec::new(),
            is_ended: next.is_some(),
            indent,
        });
        let Some((_, next)) = next else { break };
        start = next;
    }
}

fn directive(text: &str, line: &str, draft: &mut Draft) {
    match directives::read(text, line) {
        Ok(directive) => draft.directives.push(directive),
        // Other tools' headers, and `%token` lines that only list names, do no harm.
        Err(fault)
            if fault.code == "unknown-directive"
                || line.starts_with("%comment")
                || (line.starts_with("%token") && !line.contains('/')) =>
        {
            let warning = Diagnostic::warning(
                "guess-passed-over",
                format!("{}, so it is passed over", fault.message),
            );
            draft.diagnostics.push(Diagnostic {
                labels: fault.labels,
                help: fault.help,
                ..warning
            });
        }
        Err(fault) => draft.diagnostics.push(fault),
    }
}

/// What to say of a line that is no part of a rule. One that seems meant as a rule is an error.
fn stray(line: &str, span: Span, has_symbols: bool, after_rules: bool) -> Diagnostic {
    let has_arrow = arrows::has_strong_arrow(line) && arrows::arrow(line).is_none();
    if has_arrow && (after_rules || has_symbols) {
        let help = "write one name before the arrow; a name with spaces goes in <angle brackets>";
        Diagnostic::error(
            "not-a-rule",
            "the left side of this rule is not one nonterminal",
        )
        .at(span)
        .help(help)
    } else if after_rules && has_symbols {
        let help = format!(
            "{HOW_TO_WRITE}; indent a line that goes on with a rule, and put `#` before a remark"
        );
        Diagnostic::error(
            "not-a-rule",
            "this line starts with a symbol of the grammar, but has no arrow",
        )
        .at(span)
        .help(help)
    } else {
        let doubt = Doubt::real_if(after_rules || has_symbols || has_arrow || line.contains(BARS));
        Diagnostic::guess(
            doubt,
            "guess-passed-over",
            "this line is not a rule, so it is passed over",
        )
        .at(span)
        .help(format!("{HOW_TO_WRITE}; put `#` before a remark"))
    }
}
