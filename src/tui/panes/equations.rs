//! The Equations pane: what the iterations are solving.

use super::pane::{Export, Pane, Reply, Size};
use crate::analysis::{Change, SetKind};
use crate::grammar::Nonterminal;
use crate::source::Diagnostic;
use crate::tui::canvas::{Canvas, Cursor, Frame};
use crate::tui::effect::{Effect, Topic};
use crate::tui::keys::Command;
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::wording::equations;
use crate::wording::sheet::Room;

fn draw(canvas: &mut Canvas<'_>, model: &Model, kind: SetKind, frame: Frame) {
    let inner = canvas.pane(frame, "Equations", "");
    let analysis = model.session.analysis();
    let changes = model.fresh_changes();
    canvas.list(
        frame,
        inner,
        analysis.grammar.nonterminals().len(),
        |index, _| {
            let head = Nonterminal::new(index);
            let (left, right) =
                equations::equation(analysis, &model.session.uses[head], kind, head);
            let is_fresh = model
                .session
                .history
                .log(kind)
                .of(head)
                .any(|change| is_among(changes, change));
            let (mark, tone) = if is_fresh {
                ("•", Tone::New)
            } else {
                (" ", Tone::Plain)
            };
            let line = Rich::new(format!("{mark}{left}"), tone)
                .then(" = ", Tone::Faint)
                .then(right, Tone::Plain);
            model
                .ruler()
                .hang(&line.toned(frame.selection(index)), 3, inner.width.into())
        },
    );
}

/// Whether `change` lies in the stretch of history that `changes` covers.
fn is_among(changes: &[Change], change: &Change) -> bool {
    changes
        .first()
        .zip(changes.last())
        .is_some_and(|(first, last)| (first.visit..=last.visit).contains(&change.visit))
}

#[derive(Default)]
pub(crate) struct EquationsPane;

impl Pane for EquationsPane {
    fn size(&self, model: &Model, _: usize) -> Size {
        Size {
            rows: model.session.grammar().nonterminals().len(),
            columns: 1,
        }
    }

    fn spotlight(&self, model: &Model) -> Cursor {
        Cursor {
            row: model.head_in_view().index(),
            column: 0,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        if let Some(growth) = model.growth() {
            draw(canvas, model, growth.kind, frame);
        }
    }

    fn key(&mut self, command: Command, model: &Model, cursor: Cursor) -> Option<Reply> {
        let topic = Topic::Set(model.growth()?.kind, Nonterminal::new(cursor.row));
        (command == Command::Enter).then_some(Reply::Do(Effect::Explain(topic)))
    }

    fn place_of(&self, _: &Model, symbol: crate::grammar::Symbol, here: Cursor) -> Option<Cursor> {
        Some(Cursor {
            row: symbol.nonterminal()?.index(),
            ..here
        })
    }

    fn file_name(&self, model: &Model) -> Option<String> {
        Some(super::iterations::file_name(model))
    }

    fn export<'a>(&'a mut self, model: &'a Model, _: Room) -> Result<Export<'a>, Diagnostic> {
        Ok(super::iterations::export(model))
    }
}
