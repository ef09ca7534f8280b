//! The Sets pane once the sets are finished: FIRST and FOLLOW of each nonterminal, on one line
//! where they fit and wrapped under its name where they do not.

use ratatui::layout::Rect;

use super::pane::{Export, Pane, Reply, Size};
use crate::analysis::SetKind;
use crate::explain::{Fact, Question};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::source::Diagnostic;
use crate::tui::canvas::{BORDER, Canvas, Cursor, Frame, Target, below, columns, row, window};
use crate::tui::effect::{Effect, Topic};
use crate::tui::keys::Command;
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::tui::stages::Stage;
use crate::wording::sheet::Room;
use crate::wording::tables;

/// Of a larger set, only so many members before the cursor are shown.
const BEFORE_CURSOR: usize = 12;
const LARGE_SET: usize = 40;
const LABEL_WIDTH: usize = " FOLLOW ".len();

/// A member of a finished set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Member {
    First(Terminal),
    Empty,
    Follow(Terminal),
}

impl Member {
    fn fact(self, head: Nonterminal) -> Fact {
        match self {
            Self::First(terminal) => Fact::First(head, terminal),
            Self::Empty => Fact::Nullable(head),
            Self::Follow(terminal) => Fact::Follow(head, terminal),
        }
    }
}

/// The members of FIRST or of FOLLOW, each with its column in the row.
fn members(
    model: &Model,
    head: Nonterminal,
    kind: SetKind,
) -> Box<dyn Iterator<Item = (usize, Member)> + '_> {
    let sets = &model.session.analysis().sets;
    let empty = sets.nullable[head].then_some(Member::Empty);
    match kind {
        SetKind::Nullable | SetKind::First => Box::new(
            sets.first[head]
                .iter()
                .map(Member::First)
                .chain(empty)
                .enumerate(),
        ),
        SetKind::Follow => Box::new(
            (sets.first[head].len() + usize::from(empty.is_some())..)
                .zip(sets.follow[head].iter().map(Member::Follow)),
        ),
    }
}

fn whole_row(model: &Model, head: Nonterminal) -> impl Iterator<Item = Member> {
    members(model, head, SetKind::First)
        .chain(members(model, head, SetKind::Follow))
        .map(|(_, member)| member)
}

pub(crate) fn cursor_at(model: &Model, head: Nonterminal, fact: Fact) -> Cursor {
    Cursor {
        row: head.index(),
        column: whole_row(model, head)
            .position(|member| member.fact(head) == fact)
            .unwrap_or(0),
    }
}

/// Whether this member is why the production in use stands where it does.
fn is_reason(model: &Model, head: Nonterminal, member: Member) -> bool {
    let Some(production) = model.production_in_use() else {
        return false;
    };
    let sets = &model.session.analysis().sets;
    let production = &model.session.grammar()[production];
    let counts = |terminal| {
        model.stage() == Stage::Table
            || model
                .cell_in_use()
                .is_some_and(|(_, found)| found == terminal)
    };
    match member {
        Member::First(terminal) if counts(terminal) => {
            let edge = sets.left_edge(&production.body);
            edge.contains(&head.into()) || head == production.head && sets.can_start(edge, terminal)
        }
        Member::Follow(terminal) => {
            head == production.head && counts(terminal) && sets.all_nullable(&production.body)
        }
        Member::First(_) | Member::Empty => false,
    }
}

fn shown_member(
    model: &Model,
    cursor: Option<Cursor>,
    head: Nonterminal,
    column: usize,
    member: Member,
) -> (&str, Tone) {
    let (label, tone) = match member {
        Member::First(terminal) | Member::Follow(terminal) => (
            model.session.grammar().label(terminal),
            Tone::of(terminal.into(), model.hit),
        ),
        Member::Empty => ("ε", Tone::Plain),
    };
    let is_cursor = cursor
        == Some(Cursor {
            row: head.index(),
            column,
        });
    (
        label,
        if is_cursor {
            Tone::Cursor
        } else if is_reason(model, head, member) {
            Tone::Lit
        } else {
            tone
        },
    )
}

/// FIRST and then FOLLOW, each wrapped to `width`.
fn wrapped(model: &Model, cursor: Option<Cursor>, head: Nonterminal, width: usize) -> Vec<Rich> {
    let mut lines = Vec::new();
    for kind in [SetKind::First, SetKind::Follow] {
        let at_cursor = cursor
            .filter(|cursor| cursor.row == head.index())
            .and_then(|cursor| {
                members(model, head, kind).position(|(column, _)| column == cursor.column)
            });
        let skipped = at_cursor
            .filter(|&at| at > LARGE_SET)
            .map_or(0, |at| at - BEFORE_CURSOR);
        let shown = members(model, head, kind)
            .skip(skipped)
            .map(|(column, member)| shown_member(model, cursor, head, column, member));
        let lead = Rich::faint(format!(" {:1$}", kind.name(), LABEL_WIDTH - 1))
            .then(if skipped > 0 { "… " } else { "" }, Tone::Faint);
        lines.extend(
            model
                .ruler()
                .hang(&lead.join(Rich::spaced(shown)), LABEL_WIDTH, width),
        );
    }
    lines
}

/// The lines that the sets in view take.
pub(crate) fn natural_height(model: &Model, width: usize) -> usize {
    wrapped(model, None, model.head_in_view(), width).len()
}

fn name(model: &Model, frame: Frame, head: Nonterminal, tone: Tone) -> Rich {
    let is_marked = frame.in_view.row == head.index()
        && (frame.cursor.is_some() || model.production_in_view().is_some());
    Rich::new(if is_marked { "▸" } else { " " }, Tone::Key).then(
        model.session.grammar().label(head),
        if model.hit == Some(head.into()) {
            Tone::Hit
        } else {
            tone
        },
    )
}

fn draw_columns(canvas: &mut Canvas<'_>, model: &Model, frame: Frame, inner: Rect) {
    let measures = &model.measures;
    let count = frame.last.row + 1;
    let shown = window(
        frame.in_view.row,
        count,
        usize::from(inner.height).saturating_sub(1),
    );
    let spare = (usize::from(inner.width).saturating_sub(measures.sets()) / 2).min(2);
    let first_left = measures.row_titles() + 1 + spare;
    for (kind, start) in [
        (SetKind::First, first_left),
        (SetKind::Follow, first_left + measures.first + 1 + spare),
    ] {
        canvas.line(
            columns(row(inner, 0), start, usize::MAX),
            &Rich::new(kind.name(), Tone::Strong),
        );
        for (offset, head) in shown.clone().map(Nonterminal::new).enumerate() {
            let mut left = start;
            for (column, member) in members(model, head, kind) {
                let (label, tone) = shown_member(model, frame.cursor, head, column, member);
                let area = columns(row(inner, offset + 1), left, canvas.width_of(label));
                canvas.line(area, &Rich::new(label, tone));
                canvas.target(
                    area,
                    Target::Cell(Cursor {
                        row: head.index(),
                        column,
                    }),
                );
                left += canvas.width_of(label) + 1;
            }
        }
    }
    for (offset, head) in shown.clone().map(Nonterminal::new).enumerate() {
        canvas.line(
            row(inner, offset + 1),
            &name(model, frame, head, Tone::Plain),
        );
    }
    canvas.more_rows(below(inner, 1), &shown, count);
}

#[derive(Default)]
pub(crate) struct SetsPane;

impl Pane for SetsPane {
    fn size(&self, model: &Model, row: usize) -> Size {
        let rows = model.session.grammar().nonterminals().len();
        let head = Nonterminal::new(row.min(rows - 1));
        let sets = &model.session.analysis().sets;
        Size {
            rows,
            columns: sets.first[head].len()
                + usize::from(sets.nullable[head])
                + sets.follow[head].len(),
        }
    }

    fn spotlight(&self, model: &Model) -> Cursor {
        Cursor {
            row: model.head_in_view().index(),
            column: 0,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        let width = usize::from(frame.area.width).saturating_sub(BORDER);
        let height = usize::from(frame.area.height).saturating_sub(BORDER);
        if model.measures.sets() <= width && height > 2 {
            let inner = canvas.pane(frame, "Sets", "");
            return draw_columns(canvas, model, frame, inner);
        }
        let head = Nonterminal::new(frame.in_view.row);
        let label = model.session.grammar().label(head);
        let own = wrapped(model, frame.cursor, head, width);
        // With room for one nonterminal only, its name goes in the title.
        if height < 2 * (own.len() + 1) && canvas.title_fits(frame.area, "Sets", label) {
            let inner = canvas.pane(frame, "Sets", label);
            return canvas.lines(inner, &own);
        }
        let inner = canvas.pane(frame, "Sets", "");
        canvas.list(frame, inner, frame.last.row + 1, |index, _| {
            let head = Nonterminal::new(index);
            let mut lines = model
                .ruler()
                .wrap(&name(model, frame, head, Tone::Strong), width);
            lines.extend(wrapped(model, frame.cursor, head, width));
            lines
        });
    }

    fn key(&mut self, command: Command, model: &Model, cursor: Cursor) -> Option<Reply> {
        let head = Nonterminal::new(cursor.row);
        let fact = whole_row(model, head)
            .nth(cursor.column)
            .unwrap_or(Member::Empty)
            .fact(head);
        (command == Command::Enter).then_some(Reply::Do(Effect::Explain(Topic::Question(
            Question::Member(fact),
        ))))
    }

    fn place_of(&self, _: &Model, symbol: Symbol, here: Cursor) -> Option<Cursor> {
        Some(Cursor {
            row: symbol.nonterminal()?.index(),
            ..here
        })
    }

    fn file_name(&self, _: &Model) -> Option<String> {
        Some("sets.md".to_owned())
    }

    fn export<'a>(&'a mut self, model: &'a Model, _: Room) -> Result<Export<'a>, Diagnostic> {
        Ok(Export::Sheet(tables::sets(model.session.analysis())))
    }
}
