//! Which lines start a rule, which go on with one, and which are something else.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arrows::{self, RuleStart};
use super::comments::names;
use crate::notation::directives;
use crate::notation::draft::{Draft, Dress, Word};
use crate::notation::words;
use crate::source::{Diagnostic, Span};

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

fn lines(text: &str) -> Vec<Line<'_>> {
    let may_be_iso = text.contains(',') && text.trim_end().ends_with([';', '.']);
    let mut lines: Vec<Line<'_>> = Vec::with_capacity(text.lines().filter(|line| line.len() > 2).count());
    for whole in text.lines().filter(|line| !line.trim().is_empty()) {
        let line = arrows::without_number(text, whole.trim());
        let indent = whole
            .chars()
            .take_while(|character| character.is_whitespace())
            .map(|space| if space == '\t' { 4 } else { 1 })
            .sum();
        let has_one_head = |start: &RuleStart<'_>| {
            start.head.dress == Dress::Angled
                || !start.head.text.contains(' ')
                || (may_be_iso && start.arrow.text == "=")
        };
        let start = arrows::rule_start(text, line).filter(|_| !line.starts_with('%')).filter(has_one_head);
        // A head may stand alone on the line before its arrow.
        if let Some(previous) = lines.last_mut().filter(|previous| previous.start.is_none())
            && let Some(arrow) = arrows::arrow(line)
            && let Some(head) = arrows::head(text, previous.text, true)
                .filter(|head| head.dress == Dress::Angled || !head.text.contains(' '))
        {
            previous.start = Some(RuleStart { head, arrow, body: &line[arrow.text.len()..] });
            previous.text = Span::of(previous.text, text).to(Span::of(line, text)).slice(text);
        } else {
            lines.push(Line { text: line, indent, start });
        }
    }
    lines
}

/// The weak arrow that this file uses, if most of its rules have one.
fn main_weak_arrow<'a>(lines: &[Line<'a>]) -> Option<&'a str> {
    let mut counts = std::collections::BTreeMap::new();
    for (index, line) in lines.iter().enumerate() {
        let Some(start) = &line.start else { continue };
        let after_bar = index > 0 && lines[index - 1].text.ends_with(BARS);
        *counts.entry(start.arrow.is_weak.then_some(start.arrow.text)).or_insert(0) +=
            usize::from(!(after_bar && start.arrow.is_weak));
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
    let mark = rules.last()?.text.chars().next_back().filter(|mark| ";.".contains(*mark))?;
    rules
        .windows(2)
        .all(|pair| pair[1].start.is_none() || pair[0].text.ends_with(mark) || pair[0].text.starts_with('%'))
        .then_some(mark)
}

pub(crate) fn rules(text: &str, draft: &mut Draft) -> Vec<RawRule> {
    let lines = lines(text);
    let (weak_arrow, terminator) = (main_weak_arrow(&lines), terminator(&lines));
    // How many lines with an arrow or a bar have each name.
    let mentions = LazyCell::new(|| {
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for line in lines.iter().filter(|line| line.start.is_some() || line.text.contains(BARS)) {
            names(line.text)
                .collect::<rustc_hash::FxHashSet<_>>()
                .into_iter()
                .for_each(|name| *counts.entry(name).or_default() += 1);
        }
        counts
    });
    let (mut rules, mut previous): (Vec<RawRule>, &str) = (Vec::with_capacity(lines.len()), "");
    for line in &lines {
        let span = Span::of(line.text, text);
        if line.text.starts_with('%')
            && !(previous.ends_with(BARS) && !line.text[1..].starts_with(char::is_alphabetic)
                || line.text.starts_with("%empty"))
        {
            directive(text, line.text, draft);
            continue;
        }
        let own_line = usize::from(line.start.is_some() || line.text.contains(BARS));
        let is_mentioned = |name: &str| mentions.get(name).is_some_and(|&count| count > own_line);
        let is_indented = rules.last().is_some_and(|rule| line.indent > rule.indent);
        let is_awaited = previous.ends_with(BARS) || rules.last().is_some_and(|rule| rule.parts.is_empty());
        let starts_rule = |start: &&RuleStart<'_>| match start.arrow.is_weak {
            false => true,
            true if Some(start.arrow.text) == weak_arrow => !(is_indented && previous.ends_with(BARS)),
            true => {
                !is_indented
                    && !previous.ends_with(BARS)
                    && (names(&start.head.text).all(is_mentioned)
                        || rules.is_empty()
                            && names(start.body).any(is_mentioned)
                            && !is_header(&start.head.text))
            }
        };
        let is_unfinished = terminator.is_some_and(|mark| !previous.ends_with(mark));
        match (line.start.as_ref().filter(starts_rule), rules.last_mut()) {
            (Some(start), _) => begin(text, start.clone(), line.indent, &mut rules),
            (None, Some(rule))
                if let Some(arrow) = arrows::arrow(line.text).filter(|arrow| !arrow.is_weak) =>
            {
                let start =
                    RuleStart { head: rule.head.clone(), arrow, body: &line.text[arrow.text.len()..] };
                begin(text, start, rule.indent, &mut rules);
            }
            (None, Some(rule))
                if line.text.starts_with(BARS) || is_unfinished || matches!(line.text, ";" | ".") =>
            {
                rule.parts.push(span)
            }
            (None, Some(rule))
                if !arrows::has_strong_arrow(line.text)
                    || line.text.contains(words::is_quote) && is_indented =>
            {
                if is_indented || line.text.starts_with([')', ']']) || is_awaited && !line.text.ends_with(':')
                {
                    rule.parts.push(span);
                    rule.wrapped.extend((!is_awaited).then_some(span));
                } else {
                    draft.diagnostics.push(stray(
                        line.text,
                        span,
                        names(line.text).next().is_some_and(is_mentioned),
                        true,
                    ));
                }
            }
            (None, last) => draft.diagnostics.push(stray(
                line.text,
                span,
                names(line.text).any(is_mentioned),
                last.is_some(),
            )),
        }
        previous = line.text;
    }
    if rules.is_empty() {
        draft.diagnostics.retain(|diagnostic| diagnostic.code != "guess-passed-over");
        draft.diagnostics.extend(
            lines
                .iter()
                .find(|line| !line.text.starts_with('%'))
                .filter(|_| draft.diagnostics.is_empty())
                .map(|line| {
                    Diagnostic::error(
                        "no-rules",
                        "there is no rule in this file: no line has a head and an arrow",
                    )
                    .at(Span::of(line.text, text))
                    .help(HOW_TO_WRITE)
                }),
        );
    }
    rules
}

/// Words that introduce a fact about the grammar, as in `Start: S` or `Terminals = { a b }`.
fn is_header(name: &str) -> bool {
    let name = name.to_lowercase();
    ["start", "terminal", "token", "axiom", "grammar", "symbol", "variable"]
        .iter()
        .any(|word| name.contains(word))
        || matches!(&name[..], "g" | "n" | "t" | "v" | "vn" | "vt")
}

const HOW_TO_WRITE: &str = "a rule is a head, an arrow and its alternatives, as in `S -> a S | ε`";

/// Starts a rule, and any others that follow it on the line after `;`, `.` or `,`.
fn begin(text: &str, mut start: RuleStart<'_>, indent: usize, rules: &mut Vec<RawRule>) {
    loop {
        let RuleStart { head, arrow, body } = start;
        let next = body.match_indices([';', '.', ',']).find_map(|(at, mark)| {
            let next =
                arrows::rule_start(text, &body[at + 1..]).filter(|next| next.arrow.text == arrow.text)?;
            let is_plain_head = next.head.dress == Dress::Angled
                || next.head.text.chars().all(|inner| words::is_letter(inner) || "'-".contains(inner));
            (is_plain_head && (!arrow.is_weak || mark != "," && body.ends_with(mark))).then_some((at, next))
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
            if fault.code == "unknown-directive" || (line.starts_with("%token") && !line.contains('/')) =>
        {
            let warning =
                Diagnostic::warning("guess-passed-over", format!("{}, so it is passed over", fault.message));
            draft.diagnostics.push(Diagnostic { labels: fault.labels, help: fault.help, ..warning });
        }
        Err(fault) => draft.diagnostics.push(fault),
    }
}

/// What to say of a line that is no part of a rule. One that seems meant as a rule is an error.
fn stray(line: &str, span: Span, has_symbols: bool, after_rules: bool) -> Diagnostic {
    let has_arrow = arrows::has_strong_arrow(line) && arrows::arrow(line).is_none();
    if has_arrow && (after_rules || has_symbols) {
        let help = "write one name before the arrow; a name with spaces goes in <angle brackets>";
        Diagnostic::error("not-a-rule", "the left side of this rule is not one nonterminal")
            .at(span)
            .help(help)
    } else if after_rules && has_symbols {
        let help =
            format!("{HOW_TO_WRITE}; indent a line that goes on with a rule, and put `#` before a remark");
        Diagnostic::error("not-a-rule", "this line starts with a symbol of the grammar, but has no arrow")
            .at(span)
            .help(help)
    } else {
        let doubt = after_rules || has_symbols || has_arrow || line.contains(BARS);
        Diagnostic::guess(doubt, "guess-passed-over", "this line is not a rule, so it is passed over")
            .at(span)
            .help(format!("{HOW_TO_WRITE}; put `#` before a remark"))
    }
}
