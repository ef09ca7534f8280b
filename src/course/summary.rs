//! A whole answer file marked, as text and as JSON.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::Arc;

use serde_json::json;

use super::marking::{self, Mistake, MistakeKind};
use super::members::{self, HashMark, Member};
use super::reading::{self, Answer, Subject};
use crate::analysis::{Analysis, SetKind};
use crate::format::json::{self, Fields};
use crate::source::{Diagnostic, Source, text};

/// Unanswered questions that are named; a large table has thousands.
const MOST_UNANSWERED: usize = 24;

struct Mark {
    subject: Subject,
    line: usize,
    mistakes: Vec<Mistake>,
}

pub(crate) struct Grades<'a> {
    analysis: &'a Analysis,
    marks: Vec<Mark>,
    /// Errors for lines that could not be read, and a note if ε was not asked for.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Grades<'a> {
    pub(crate) fn new(analysis: &'a Analysis, source: &Arc<Source>) -> Self {
        let Analysis { grammar, sets, .. } = analysis;
        let (answers, mut diagnostics) = reading::answers(grammar, &source.text);
        let has_empty = |answer: &Answer<'_>| {
            members::readings(grammar, answer.value)
                .concat()
                .iter()
                .any(|word| members::member(grammar, word, HashMark::Empty) == Member::Empty)
        };
        let nullable_answer = answers
            .iter()
            .find(|answer| matches!(answer.subject, Subject::NullableSet | Subject::Nullable(_)));
        let mut of_nullable = answers
            .iter()
            .filter(|answer| matches!(answer.subject, Subject::First(head) if sets.nullable[head]))
            .peekable();
        let separate =
            nullable_answer.filter(|_| of_nullable.peek().is_some() && !of_nullable.any(has_empty));
        if let Some(answer) = separate {
            diagnostics.push(
                Diagnostic::note(
                    "separate-nullable",
                    "nullable is answered on its own and no FIRST set has ε, so ε is not asked for",
                )
                .at(answer.span),
            );
        }

        // The productions of a conflicting cell may each have a line.
        let mut entries = BTreeMap::<_, Vec<&str>>::new();
        for answer in &answers {
            if matches!(answer.subject, Subject::Cell(..)) {
                entries
                    .entry(answer.subject)
                    .or_default()
                    .push(answer.value);
            }
        }
        let mut marks = Vec::new();
        for &Answer {
            subject,
            value,
            span,
        } in &answers
        {
            let mistakes = match subject {
                Subject::NullableSet => Some(marking::nullable_set(
                    analysis,
                    |head| sets.nullable[head],
                    value,
                )),
                Subject::Nullable(head) => marking::nullable(analysis, head, value).or_else(|| {
                    diagnostics.push(
                        Diagnostic::error(
                            "not-an-answer",
                            "this line cannot be read: it says neither yes nor no",
                        )
                        .at(span)
                        .help("write `nullable(A) = yes`"),
                    );
                    None
                }),
                Subject::First(head) => Some(marking::terminal_set(
                    analysis,
                    SetKind::First,
                    head,
                    &sets.first[head],
                    separate.is_none(),
                    value,
                )),
                Subject::Follow(head) => {
                    let needs_empty = false;
                    Some(marking::terminal_set(
                        analysis,
                        SetKind::Follow,
                        head,
                        &sets.follow[head],
                        needs_empty,
                        value,
                    ))
                }
                Subject::Cell(head, terminal) => entries
                    .remove(&subject)
                    .map(|written| marking::cell(analysis, head, terminal, &written)),
            };
            if let Some(mistakes) = mistakes {
                marks.push(Mark {
                    subject,
                    line: source.position(span.start).line,
                    mistakes,
                });
            }
        }
        if marks.is_empty() && diagnostics.is_empty() {
            diagnostics.push(
                Diagnostic::error("no-answers", "there is no answer in this file")
                    .help("write one a line, such as `FIRST(E) = { (, id }`"),
            );
        }
        Self {
            analysis,
            marks,
            diagnostics,
        }
    }

    pub(crate) fn wrong(&self) -> usize {
        self.marks
            .iter()
            .filter(|mark| !mark.mistakes.is_empty())
            .count()
    }

    pub(crate) fn has_unread_lines(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The sets, and the cells with a production, that have no answer.
    fn unanswered(&self) -> impl Iterator<Item = String> + '_ {
        let analysis = self.analysis;
        let grammar = &self.analysis.grammar;
        let answered: BTreeSet<_> = self.marks.iter().map(|mark| mark.subject).collect();
        let cells = move |head| {
            grammar
                .terminals()
                .filter(move |&terminal| !analysis.cell(head, terminal).is_empty())
                .map(move |terminal| Subject::Cell(head, terminal))
        };
        let all = grammar
            .nonterminals()
            .map(Subject::First)
            .chain(grammar.nonterminals().map(Subject::Follow))
            .chain(grammar.nonterminals().flat_map(cells));
        all.filter(move |subject| !answered.contains(subject))
            .map(|subject| subject.name(grammar))
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for Mark {
            subject,
            line,
            mistakes,
        } in &self.marks
        {
            let name = subject.name(&self.analysis.grammar);
            lines.push(if mistakes.is_empty() {
                format!("right  {name}")
            } else {
                format!("wrong  {name}, line {line}")
            });
            lines.extend(mistakes.iter().map(|mistake| format!("       {mistake}")));
        }
        let unanswered = text::list(self.unanswered(), "and", MOST_UNANSWERED);
        if !lines.is_empty() {
            lines.push(String::new());
        }
        if !unanswered.is_empty() {
            lines.push(format!("Not answered: {unanswered}."));
        }
        let unread = self
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.code == "not-an-answer")
            .count();
        let unread = if unread > 0 {
            format!("; {} could not be read", text::count(unread, "line"))
        } else {
            String::new()
        };
        lines.push(format!(
            "{} of {} right{unread}.",
            self.marks.len() - self.wrong(),
            text::count(self.marks.len(), "answer")
        ));
        lines
    }

    pub(crate) fn write_json(&self, fields: &mut Fields<'_>) -> io::Result<()> {
        let answer = |mark: &Mark| {
            let of_kind = |kind| -> Vec<_> {
                mark.mistakes
                    .iter()
                    .filter(|mistake| mistake.kind == kind)
                    .map(|mistake| json!({ "member": mistake.member, "reason": mistake.reason }))
                    .collect()
            };
            let missing = of_kind(MistakeKind::Missing);
            let extra = of_kind(MistakeKind::Extra);
            json!({ "question": mark.subject.name(&self.analysis.grammar), "line": mark.line, "right": mark.mistakes.is_empty(), "missing": missing, "extra": extra })
        };
        fields.put("all_right", self.wrong() == 0 && !self.has_unread_lines())?;
        fields.put("right", self.marks.len() - self.wrong())?;
        fields.put("wrong", self.wrong())?;
        fields.put("answers", json::list(self.marks.iter().map(answer)))?;
        fields.put("unanswered", json::list(self.unanswered()))
    }
}
