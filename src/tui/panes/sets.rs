//! The Sets pane once the sets are finished: FIRST and FOLLOW of each nonterminal.

use ratatui::layout::Rect;

use super::pane::{Export, Pane, Reply, Size};
use crate::analysis::SetKind;
use crate::explain::{Fact, Question};
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::source::{Diagnostic, text};
use crate::tui::canvas::{Canvas, Cursor, Frame, Target, columns, row, window};
use crate::tui::effect::{Effect, Topic};
use crate::tui::keys::Command;
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::tui::stages::Stage;
use crate::wording::sheet::Room;
use crate::wording::tables;

fn label(grammar: &Grammar, member: Member) -> &str {
    match member {
        Member::First(terminal) | Member::Follow(terminal) => grammar.label(terminal),
        Member::Empty => "ε",
    }
}

/// The members of FIRST, or of FOLLOW, each with its column in the row.
fn half(
    model: &Model,
    head: Nonterminal,
    kind: SetKind,
) -> Box<dyn Iterator<Item = (usize, Member)> + '_> {
    let sets = &model.session.analysis().sets;
    let in_first = sets.first[head].len() + usize::from(sets.nullable[head]);
    match kind {
        SetKind::Nullable | SetKind::First => {
            Box::new(members(model, head).enumerate().take(in_first))
        }
        SetKind::Follow => Box::new((in_first..).zip(sets.follow[head].iter().map(Member::Follow))),
    }
}

/// The columns that the names, FIRST and FOLLOW of these rows would like.
fn widths(model: &Model, rows: std::ops::Range<usize>) -> [usize; 3] {
    let grammar = model.session.grammar();
    let heads = rows.map(Nonterminal::new);
    let set = |kind| {
        let width = |head| {
            half(model, head, kind)
                .take(24)
                .map(|(_, member)| text::width(label(grammar, member)) + 1)
                .sum()
        };
        heads.clone().map(width).max().unwrap_or(0).max(6) + usize::from(kind == SetKind::First)
    };
    [
        heads
            .clone()
            .map(|head| text::width(grammar.label(head)))
            .max()
            .unwrap_or(0)
            + 3,
        set(SetKind::First),
        set(SetKind::Follow),
    ]
}

pub(crate) fn natural_width(model: &Model) -> usize {
    widths(
        model,
        0..model.session.grammar().nonterminals().len().min(12),
    )
    .iter()
    .sum::<usize>()
        + 2
}

/// Whether this member is why the production in use stands where it does.
fn is_reason(model: &Model, head: Nonterminal, member: Member) -> bool {
    let (analysis, Some(production)) = (model.session.analysis(), model.production_in_use()) else {
        return false;
    };
    let sets = &analysis.sets;
    let production = &analysis.grammar[production];
    let counts = |terminal| {
        model.stage() == Stage::Table
            || model
                .cell_in_use()
                .is_some_and(|(_, found)| found == terminal)
    };
    match member {
        Member::First(terminal) if counts(terminal) => {
            let edge = sets.left_edge(&production.body);
            edge.contains(&head.into())
                || (head == production.head && edge.contains(&terminal.into()))
        }
        Member::Follow(terminal) => {
            head == production.head && counts(terminal) && sets.vanishes(&production.body)
        }
        Member::First(_) | Member::Empty => false,
    }
}

fn draw_half(
    canvas: &mut Canvas<'_>,
    model: &Model,
    frame: Frame,
    area: Rect,
    head: Nonterminal,
    kind: SetKind,
) {
    let grammar = model.session.grammar();
    let room = usize::from(area.width);
    let cursor = frame
        .cursor
        .filter(|cursor| cursor.row == head.index())
        .map(|cursor| cursor.column);
    // Scrolls along a long set just far enough to show the cursor.
    let up_to_cursor: Vec<_> = half(model, head, kind)
        .take_while(|&(column, _)| Some(column) <= cursor)
        .collect();
    let mut used = 3;
    let fitting = up_to_cursor.iter().rev().take_while(|&&(_, member)| {
        used += canvas.width_of(label(grammar, member)) + 1;
        used <= room
    });
    let has_cursor = up_to_cursor.last().map(|&(column, _)| column) == cursor;
    let skipped = if has_cursor {
        up_to_cursor.len().saturating_sub(fitting.count().max(1))
    } else {
        0
    };
    let mut line = Rich::faint(if skipped > 0 { "…" } else { "" });
    let mut left = canvas.width(&line);
    for (column, member) in half(model, head, kind).skip(skipped) {
        let symbol = match member {
            Member::First(terminal) | Member::Follow(terminal) => Some(Symbol::from(terminal)),
            Member::Empty => None,
        };
        let tone = match symbol {
            _ if cursor == Some(column) => Tone::Cursor,
            _ if is_reason(model, head, member) => Tone::Lit,
            Some(symbol) => Tone::of(symbol, model.hit),
            None => Tone::Plain,
        };
        let gap = usize::from(left > 0);
        let width = canvas.width_of(label(grammar, member));
        line = line
            .then(" ".repeat(gap), Tone::Plain)
            .then(label(grammar, member), tone);
        canvas.targets.push((
            columns(area, left + gap, width),
            Target::Cell(Cursor {
                row: head.index(),
                column,
            }),
        ));
        left += gap + width;
        if left > room {
            break;
        }
    }
    canvas.line(area, &line);
}

fn draw(canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
    let inner = canvas.pane(frame, "Sets", "");
    let grammar = model.session.grammar();
    let room = usize::from(inner.width);
    let count = grammar.nonterminals().len();
    let shown = window(
        frame.in_view.row,
        count,
        usize::from(inner.height).saturating_sub(1),
    );
    let [names, first, follow] = widths(model, shown.clone());
    let names = names.min(room * 2 / 5);
    let first = first.min(((room - names) / 2).max((room - names).saturating_sub(follow)));
    canvas.line(
        columns(row(inner, 0), names, first),
        &Rich::new("FIRST", Tone::Strong),
    );
    canvas.line(
        columns(row(inner, 0), names + first, room),
        &Rich::new("FOLLOW", Tone::Strong),
    );
    for (offset, head) in shown.clone().map(Nonterminal::new).enumerate() {
        let line = row(inner, offset + 1);
        let is_cursor = frame
            .cursor
            .is_some_and(|cursor| cursor.row == head.index());
        let name = Rich::new(if is_cursor { "▸" } else { " " }, Tone::Key).then(
            text::abridge(grammar.label(head), names.saturating_sub(2)),
            Tone::of(head.into(), model.hit),
        );
        canvas.line(columns(line, 0, names.saturating_sub(1)), &name);
        draw_half(
            canvas,
            model,
            frame,
            columns(line, names, first.saturating_sub(1)),
            head,
            SetKind::First,
        );
        draw_half(
            canvas,
            model,
            frame,
            columns(line, names + first, room),
            head,
            SetKind::Follow,
        );
    }
    canvas.more_rows(inner, &shown, count);
}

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

/// The members of FIRST and then of FOLLOW, which are the columns of a row.
fn members(model: &Model, head: Nonterminal) -> impl Iterator<Item = Member> + '_ {
    let sets = &model.session.analysis().sets;
    let first = sets.first[head]
        .iter()
        .map(Member::First)
        .chain(sets.nullable[head].then_some(Member::Empty));
    first.chain(sets.follow[head].iter().map(Member::Follow))
}

pub(crate) fn cursor_at(model: &Model, head: Nonterminal, fact: Fact) -> Cursor {
    Cursor {
        row: head.index(),
        column: members(model, head)
            .position(|member| member.fact(head) == fact)
            .unwrap_or(0),
    }
}

#[derive(Default)]
pub(crate) struct SetsPane;

impl Pane for SetsPane {
    fn size(&self, model: &Model, row: usize) -> Size {
        let rows = model.session.grammar().nonterminals().len();
        Size {
            rows,
            columns: members(model, Nonterminal::new(row.min(rows - 1))).count(),
        }
    }

    fn spotlight(&self, model: &Model) -> Cursor {
        Cursor {
            row: model.head_in_view().index(),
            column: 0,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        draw(canvas, model, frame);
    }

    fn key(&mut self, command: Command, model: &Model, cursor: Cursor) -> Option<Reply> {
        let head = Nonterminal::new(cursor.row);
        let fact = members(model, head)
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
