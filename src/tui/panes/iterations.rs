//! The Sets pane in a set stage: the sets after each iteration so far.

use super::grid::{self, Grid};
use super::pane::{Export, Pane, Reply, Size};
use crate::analysis::{SetKind, Visit};
use crate::grammar::Nonterminal;
use crate::source::{Diagnostic, text};
use crate::tui::canvas::{Canvas, Cursor, Frame};
use crate::tui::effect::{Effect, Topic};
use crate::tui::keys::Command;
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::tui::stages::Growth;
use crate::wording::sheet::Room;
use crate::wording::tables;

struct Iterations<'a> {
    model: &'a Model,
    growth: Growth,
    /// Columns for one set, past which only its new members are sure to show.
    room: usize,
}

impl Iterations<'_> {
    fn iteration_title(&self, iteration: usize) -> Rich {
        let is_current = iteration == self.growth.iteration as usize;
        let (mark, tone) = if is_current {
            ("▸", Tone::Key)
        } else {
            (" ", Tone::Faint)
        };
        let title = Rich::new(format!("{mark}{iteration} "), tone);
        let is_last = is_current && self.model.place() == self.model.last_place(self.model.stage());
        if is_last {
            title.then("no change", Tone::Good)
        } else {
            title
        }
    }

    fn head_title(&self, index: usize) -> Rich {
        let head = Nonterminal::new(index);
        let analysis = self.model.session.analysis();
        let title = Rich::new(
            analysis.grammar.label(head),
            if self.model.hit == Some(head.into()) {
                Tone::Hit
            } else {
                Tone::Strong
            },
        );
        if self.growth.kind != SetKind::Nullable && analysis.sets.nullable[head] {
            title.then(" (ε)", Tone::Faint)
        } else {
            title
        }
    }
}

impl Grid for Iterations<'_> {
    fn row_title(&self, row: usize) -> Rich {
        if are_turned(self.model) {
            Rich::plain(" ").join(self.head_title(row))
        } else {
            self.iteration_title(row)
        }
    }

    fn column_title(&self, column: usize) -> Rich {
        if are_turned(self.model) {
            self.iteration_title(column)
        } else {
            self.head_title(column)
        }
    }

    fn cell(&self, at: Cursor) -> Rich {
        let (iteration, head) = cell_at(self.model, at);
        let grammar = self.model.session.grammar();
        let history = &self.model.session.history;
        let from = Visit::opening(iteration);
        let until = Visit::opening(iteration + 1).min(self.growth.until);
        let old_tone = if iteration == self.growth.iteration {
            Tone::Plain
        } else {
            Tone::Faint
        };
        let new_tone = if iteration == self.growth.iteration {
            Tone::New
        } else {
            Tone::Plain
        };
        if self.growth.kind == SetKind::Nullable {
            return match (
                history.was_nullable(head, from),
                history.was_nullable(head, until),
            ) {
                (false, true) => Rich::new("•yes", new_tone),
                (true, _) => Rich::new("yes", old_tone),
                (false, false) => Rich::faint("no"),
            };
        }
        if history
            .log(self.growth.kind)
            .of(head)
            .next()
            .is_none_or(|first| first.visit >= until)
            && (self.growth.kind, head) != (SetKind::Follow, grammar.start)
        {
            return Rich::faint("{ }");
        }
        let [before, now] =
            [from, until].map(|visit| history.set_before(grammar, self.growth.kind, head, visit));
        let is_long = now
            .iter()
            .scan(0, |used, member| {
                *used += text::width(grammar.label(member)) + 1;
                Some(*used)
            })
            .any(|used| used > self.room);
        let only_new = is_long && before != now && !before.is_empty();
        let mut cell = Rich::new(if only_new { "{ … " } else { "{ " }, Tone::Faint);
        for member in now
            .iter()
            .filter(|&member| !(only_new && before.contains(member)))
            .take(self.room)
        {
            let (mark, tone) = if before.contains(member) {
                ("", old_tone)
            } else {
                ("•", new_tone)
            };
            cell.push(
                format!("{mark}{} ", grammar.label(member)),
                if self.model.hit == Some(member.into()) {
                    Tone::Hit
                } else {
                    tone
                },
            );
        }
        cell.then("}", Tone::Faint)
    }

    fn widest_column(&self, room: usize) -> usize {
        (room / 3).max(14)
    }
}

fn draw(canvas: &mut Canvas<'_>, model: &Model, growth: Growth, frame: Frame) {
    let area = frame.area;
    let kind = growth.kind;
    let mut detail = format!("{}, iteration {}", kind.name(), growth.iteration);
    if let Some(visit) = growth.fine_visit {
        detail += &format!(", production {}", visit.production.number());
    }
    let inner = canvas.pane(frame, "Sets", &detail);
    grid::draw(
        canvas,
        frame,
        inner,
        &Iterations {
            model,
            growth,
            room: usize::from(inner.width) / 3,
        },
    );
    let legend = if kind == SetKind::Nullable {
        " • new "
    } else {
        " • new  (ε) nullable "
    };
    canvas.on_border(
        crate::tui::canvas::row(area, usize::from(area.height).saturating_sub(1)),
        &Rich::faint(legend),
    );
}

/// With more nonterminals than this, they are the rows and the iterations are the columns.
const MOST_SET_COLUMNS: usize = 7;

pub(crate) fn are_turned(model: &Model) -> bool {
    model.session.grammar().nonterminals().len() > MOST_SET_COLUMNS
}

/// The iteration and the nonterminal of a cell.
fn cell_at(model: &Model, cursor: Cursor) -> (u32, Nonterminal) {
    if are_turned(model) {
        (cursor.column as u32, Nonterminal::new(cursor.row))
    } else {
        (cursor.row as u32, Nonterminal::new(cursor.column))
    }
}

/// The cell of `head` in the iteration that is showing.
pub(crate) fn latest_cell(model: &Model, head: Nonterminal) -> Cursor {
    let iteration = model.growth().map_or(0, |growth| growth.iteration as usize);
    if are_turned(model) {
        Cursor {
            row: head.index(),
            column: iteration,
        }
    } else {
        Cursor {
            row: iteration,
            column: head.index(),
        }
    }
}

fn kind(model: &Model) -> SetKind {
    model.growth().map_or(SetKind::Follow, |growth| growth.kind)
}

pub(super) fn file_name(model: &Model) -> String {
    format!("{}.md", kind(model).name().to_lowercase())
}

pub(super) fn export(model: &Model) -> Export<'_> {
    Export::Sheet(tables::iterations(
        model.session.grammar(),
        &model.session.history,
        kind(model),
    ))
}

#[derive(Default)]
pub(crate) struct IterationsPane;

impl Pane for IterationsPane {
    fn size(&self, model: &Model, _: usize) -> Size {
        let last = latest_cell(
            model,
            Nonterminal::new(model.session.grammar().nonterminals().len() - 1),
        );
        Size {
            rows: last.row + 1,
            columns: last.column + 1,
        }
    }

    fn spotlight(&self, model: &Model) -> Cursor {
        latest_cell(model, model.head_in_view())
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        if let Some(growth) = model.growth() {
            draw(canvas, model, growth, frame);
        }
    }

    fn key(&mut self, command: Command, model: &Model, cursor: Cursor) -> Option<Reply> {
        let (_, head) = cell_at(model, cursor);
        (command == Command::Enter)
            .then(|| Reply::Do(Effect::Explain(Topic::Set(kind(model), head))))
    }

    fn place_of(
        &self,
        model: &Model,
        symbol: crate::grammar::Symbol,
        here: Cursor,
    ) -> Option<Cursor> {
        let index = symbol.nonterminal()?.index();
        Some(if are_turned(model) {
            Cursor { row: index, ..here }
        } else {
            Cursor {
                column: index,
                ..here
            }
        })
    }

    fn file_name(&self, model: &Model) -> Option<String> {
        Some(file_name(model))
    }

    fn export<'a>(&'a mut self, model: &'a Model, _: Room) -> Result<Export<'a>, Diagnostic> {
        Ok(export(model))
    }
}
