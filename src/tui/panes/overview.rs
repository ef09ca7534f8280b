//! The Overview pane: a large table shrunk to fit, with its conflicts where they lie.

use super::pane::Pane;
use crate::source::text;
use crate::tui::canvas::{Canvas, Cursor, Frame, row};
use crate::tui::keys::Command;
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};

/// Of more conflicts than this, only an even sample is placed.
const MOST_PLACED: usize = 5000;

#[derive(Default)]
pub(crate) struct OverviewPane {
    /// The cell of the table that is in view.
    pub here: Cursor,
}

impl Pane for OverviewPane {
    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        let analysis = model.session.analysis();
        let grammar = &analysis.grammar;
        let inner = canvas.pane(
            frame,
            "Overview",
            &text::count(analysis.conflicts.len(), "conflict"),
        );
        let rows = grammar.nonterminals().len();
        let columns = grammar.terminals().len();
        let height = usize::from(inner.height).min(rows);
        let width = usize::from(inner.width).saturating_sub(1).min(columns);
        if height == 0 || width == 0 {
            return;
        }
        let mut map = vec![vec![("·", Tone::Faint); width]; height];
        for conflict in analysis
            .conflicts
            .iter()
            .step_by(analysis.conflicts.len().div_ceil(MOST_PLACED).max(1))
        {
            let spot = &mut map[conflict.nonterminal.index() * height / rows]
                [grammar.column_of(conflict.terminal) * width / columns];
            if spot.1 != Tone::Error {
                *spot = (
                    "!",
                    if conflict.settled {
                        Tone::Warning
                    } else {
                        Tone::Error
                    },
                );
            }
        }
        let here = Cursor {
            row: self.here.row.min(rows - 1) * height / rows,
            column: self.here.column.min(columns - 1) * width / columns,
        };
        map[here.row][here.column].1 = Tone::Cursor;
        for (index, spots) in map.into_iter().enumerate() {
            let mark = Rich::new(if index == here.row { "▸" } else { " " }, Tone::Key);
            canvas.line(
                row(inner, index),
                &spots
                    .into_iter()
                    .fold(mark, |line, (spot, tone)| line.then(spot, tone)),
            );
        }
        canvas.caption(
            frame.area,
            Rich::new(Command::Next.key(), Tone::Key).then(" next conflict", Tone::Faint),
        );
    }
}
