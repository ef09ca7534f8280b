//! Which lines start a rule, which go on with one, and which are something else.

use smallvec::SmallVec;

use super::arrowless;
use super::habits::{Habits, Likeness, next_on_line};
use super::header;
use super::headings;
use super::labels;
use super::lines::{self, Line};
use super::long_arrows;
use super::lost;
use super::odd_heads;
use super::parts;
use super::raw::{Joint, Part, RawRule};
use super::strays::{self, Stray};
use super::titles;
use super::unbarred;
use crate::notation::draft::{Directive, Draft, Marking, Word};
use crate::notation::questions::{COLONS, LINES, Lines, ODD_ARROWS, Seen};
use crate::notation::textbook::arrows::{self, RuleStart};
use crate::notation::textbook::prose::{BARS, names};
use crate::notation::words;
use crate::source::{Diagnostic, Doubt, Span};

/// With so many, a line lists single symbols, and breaks only between two of them.
const BARS_IN_A_LIST: usize = 8;

/// The rules so far, and the answers that they are read by.
struct Layout<'a> {
    habits: Habits<'a>,
    odd_arrows: Lines,
    colons: Seen,
    shared_lines: Seen,
    has_start_directive: bool,
    /// The last line that was part of a rule, if it was the one just above.
    previous: Option<&'a str>,
    /// The places of the lines that belong to no rule.
    strays: Vec<Stray>,
    rules: Vec<RawRule>,
}

impl<'a> Layout<'a> {
    fn follows_bar(&self) -> bool {
        self.previous
            .is_some_and(|previous| previous.ends_with(BARS))
    }

    fn is_indented(&self, line: &Line<'_>) -> bool {
        self.rules
            .last()
            .is_some_and(|rule| line.indent > rule.indent)
    }

    fn is_directive(&self, line: &str) -> bool {
        line.strip_prefix('%').is_some_and(|rest| {
            !rest.starts_with("empty")
                && !rest.starts_with([' ', '\t'])
                && (rest.starts_with(char::is_alphabetic) || !self.follows_bar())
        })
    }

    /// The rule that the line at `index` starts. An arrow without a head repeats the head above.
    fn opening(&self, index: usize) -> Option<RuleStart<'a>> {
        let line = &self.habits.lines[index];
        let Some(start) = &line.start else {
            let arrow =
                arrows::arrow(line.text).filter(|arrow| !arrow.is_weak() && !line.is_under_head)?;
            return Some(RuleStart {
                head: self.rules.last()?.head.clone(),
                arrow,
                body: &line.text[arrow.text.len()..],
            });
        };
        let is_rule = match self.odd_arrows {
            _ if !start.arrow.is_weak() => true,
            _ if !self.habits.has_odd_arrow(start) => {
                !(self.is_indented(line) && self.follows_bar())
            }
            Lines::None => false,
            Lines::Likely => self.habits.odd_rule(index).is_some(),
            Lines::All => true,
        };
        is_rule.then(|| start.clone())
    }

    /// How the line at `index`, which starts no rule, joins the rule above, if it does.
    fn joint(&self, index: usize) -> Option<Joint> {
        let line = &self.habits.lines[index];
        let rule = self.rules.last()?;
        if line.is_heading || line.names_itself() && !self.follows_bar() && !self.is_indented(line)
        {
            return None;
        }
        if line.is_under_head && !rule.parts.is_empty() {
            let is_block = rule.arrow.start == rule.arrow.end
                && !line.text.starts_with("| ")
                && !self.previous.is_some_and(|above| above.ends_with(" |"));
            return Some(if is_block {
                Joint::Alternative
            } else {
                Joint::Indented
            });
        }
        if titles::is_worked_set(line.text) {
            return None;
        }
        let is_in_passage = self
            .strays
            .iter()
            .rev()
            .take_while(|stray| stray.rules_above == self.rules.len())
            .nth(1)
            .is_some();
        if line.is_under_head
            || line.text.starts_with(BARS) && !(is_in_passage && self.previous.is_none())
        {
            return Some(Joint::Certain);
        }
        let previous = self.previous?;
        if matches!(line.text, ";" | ".") {
            return Some(Joint::Certain);
        }
        let is_finished = self
            .habits
            .terminator
            .is_some_and(|mark| previous.ends_with(mark));
        if !is_finished && self.habits.is_before_terminator(index) {
            return Some(Joint::Certain);
        }
        let is_ruled_line =
            line.text.len() > 3 && line.text.chars().all(|mark| "-=_*~".contains(mark));
        if is_ruled_line
            || self.habits.is_about_the_rules(line)
            || arrows::has_strong_arrow(line.text)
                && !(self.is_indented(line) && line.text.contains(words::is_quote))
        {
            return None;
        }
        let is_known =
            || self.habits.knows(line, line.text, 2) || names(line.text).next().is_none();
        if (self.follows_bar() || rule.parts.is_empty())
            && (self.is_indented(line)
                || !line.text.ends_with([':', '：']) && (!line.follows_gap || is_known()))
        {
            return Some(Joint::Certain);
        }
        let is_list = |line: &str| line.matches(BARS).count() >= BARS_IN_A_LIST;
        if line.counts_on || !line.follows_gap && is_list(previous) && is_list(line.text) {
            return Some(Joint::Alternative);
        }
        if self.is_indented(line) && (!line.follows_gap || !is_finished && is_known())
            || line.text.starts_with([')', ']'])
        {
            return Some(Joint::Indented);
        }
        let below = self.habits.lines.get(index + 1);
        // Some courses' files name the start symbol after the rules, or number their grammars.
        let names_start =
            self.rules[0].head.text == line.text && below.is_none_or(|next| next.start.is_none());
        let is_label = arrows::number(line.text).is_some_and(|(_, rest)| rest.is_empty());
        let is_wrapped = !line.follows_gap
            && !names_start
            && !is_label
            && !is_finished
            && !line.text.ends_with([':', '：'])
            && (line.text.starts_with('"')
                && previous.contains('"')
                && !line.text.starts_with("\"\"\"")
                || self.habits.likeness(line, Some(&rule.head)) == Likeness::HasSymbols);
        is_wrapped.then_some(Joint::AtMargin)
    }

    /// Starts a rule, and any others that follow it on the line.
    fn begin(&mut self, mut start: RuleStart<'_>, indent: usize) {
        let text = self.habits.text;
        loop {
            let next = (self.shared_lines == Seen::AsNotation)
                .then(|| next_on_line(text, &start))
                .flatten();
            let own = start.body[..next.as_ref().map_or(start.body.len(), |(at, _)| *at)].trim();
            let parts = SmallVec::from_iter((!own.is_empty()).then(|| Part {
                span: Span::of(own, text),
                joint: Joint::Certain,
            }));
            self.rules.push(RawRule {
                head: start.head,
                arrow: Span::of(start.arrow.text, text),
                parts,
                is_ended: next.is_some(),
                indent,
            });
            let Some((_, next)) = next else { break };
            start = next;
        }
    }

    fn take(&mut self, index: usize, draft: &mut Draft) {
        let text = self.habits.text;
        let line = &self.habits.lines[index];
        // As `%=` in a list of operators.
        let is_alternative = line.is_under_head && names(line.text).next().is_none();
        if self.is_directive(line.text) && !is_alternative {
            return strays::directive(text, line.text, draft);
        }

        let after_colon = self
            .habits
            .after_weak_arrow(line.text)
            .or_else(|| line.text.strip_prefix(':'))
            .filter(|_| self.colons == Seen::AsNotation && !self.follows_bar());
        if let Some(start) = self.opening(index) {
            let indent = self
                .rules
                .last()
                .filter(|_| line.start.is_none())
                .map_or(line.indent, |rule| rule.indent);
            self.begin(start, indent);
        } else if let Some(joint) = after_colon
            .map(|_| Joint::Alternative)
            .or_else(|| self.joint(index))
            && let Some(rule) = self.rules.last_mut()
        {
            rule.parts.push(Part {
                span: Span::of(after_colon.unwrap_or(line.text), text),
                joint,
            });
        } else {
            if !self.take_start(line, draft) {
                let likeness = self
                    .habits
                    .likeness(line, self.rules.last().map(|rule| &rule.head));
                self.strays.push(Stray {
                    touches_rule: self.previous.is_some() && !line.follows_gap,
                    index,
                    rules_above: self.rules.len(),
                    likeness,
                });
            }
            self.previous = None;
            return;
        }
        self.previous = Some(line.text);
    }

    /// Whether `line` names the start symbol, which is then noted.
    fn take_start(&self, line: &Line<'_>, draft: &mut Draft) -> bool {
        titles::declared_start(line.text)
            .is_some_and(|name| self.name_start(name, Doubt::Slight, draft))
    }

    /// Makes `name` the start symbol, if it is a head and no other line names one.
    fn name_start(&self, name: &str, doubt: Doubt, draft: &mut Draft) -> bool {
        let text = self.habits.text;
        let is_start = |directive: &Directive| matches!(directive, Directive::Start(_));
        if !self.habits.is_head(name)
            || draft.directives.iter().any(is_start)
            || self.has_start_directive
        {
            return false;
        }
        let span = Span::of(name, text);
        draft
            .directives
            .push(Directive::Start(Word::new(name, Marking::Bare, span)));
        let note = Diagnostic::guess(
            doubt,
            "guess-start",
            format!("this line is read as `%start {name}`"),
        );
        draft
            .diagnostics
            .push(note.at(span).help("put `#` before a remark"));
        true
    }
}

pub(in crate::notation) fn read(text: &str, draft: &mut Draft) -> Vec<RawRule> {
    let guesses = &mut draft.guesses;
    let mut lines = lines::read(text);
    long_arrows::settle(text, &mut lines, guesses);
    odd_heads::settle(text, &mut lines, guesses);
    labels::settle(text, &mut lines, guesses);
    arrowless::settle(text, &mut lines, guesses);
    let header = header::take_off(text, &mut lines, guesses);
    let last_start = header::take_off_last_start(&header, &mut lines);
    // A last line may also be the rest of the rule above it.
    let start_doubt =
        Doubt::real_if(last_start.is_some_and(|name| !header::could_be_start(&lines, name)));
    let lone_start = last_start.or_else(|| header::take_off_first_start(&mut lines));
    headings::settle(text, &mut lines, guesses);
    lines::settle_first_alternatives(&mut lines);
    parts::choose(text, &mut lines, guesses);
    lost::settle(text, &mut lines, guesses);
    let habits = Habits::new(text, &lines);
    let mut layout = Layout {
        odd_arrows: guesses.decide(&ODD_ARROWS, || habits.evidence_of_odd_rules()),
        colons: guesses.decide(&COLONS, || habits.evidence_of_colons()),
        shared_lines: guesses.decide(&LINES, || habits.evidence_of_shared_lines()),
        habits,
        has_start_directive: lines.iter().any(|line| line.text.starts_with("%start")),
        previous: None,
        strays: Vec::new(),
        rules: Vec::with_capacity(lines.len()),
    };
    for line in &header {
        layout.take_start(line, draft);
    }
    if let Some(name) = lone_start.or_else(|| header::listed_start(&header, &lines)) {
        layout.name_start(name, start_doubt, draft);
    }
    for index in 0..lines.len() {
        layout.take(index, draft);
    }
    strays::report(&layout.habits, &layout.strays, layout.rules.len(), draft);
    if layout.rules.is_empty() {
        strays::report_no_rules(text, &lines, draft);
    }
    unbarred::settle(text, &mut layout.rules, &mut draft.guesses);
    layout.rules
}
