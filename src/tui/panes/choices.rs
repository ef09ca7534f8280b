//! The choices that a backtracking parser can still go back to.

use super::pane::{Pane, Size};
use crate::tui::canvas::{Canvas, Cursor, Frame, row};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::wording::errors::{place, token_label};

fn draw(canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
    let (Some(timeline), Some(source)) = (&model.session.timeline, &model.session.input) else {
        return;
    };
    let grammar = model.session.grammar();
    let replay = timeline.replay(model.parse_place());
    let (count, choices) = replay.open_choices(frame.area.height.into());
    let inner = canvas.pane(frame, "Open choices", &count.to_string());
    if count == 0 {
        canvas.paragraph(
            inner,
            &Rich::faint(" None: a dead end now would reject the input."),
        );
    }
    for (index, choice) in choices.into_iter().take(inner.height.into()).enumerate() {
        let head = choice.head;
        let at = source.position(place(source, choice.token).start);
        let mut line = Rich::new(if index == 0 { "▸" } else { " " }, Tone::Key)
            .then(format!("{} → ", grammar.label(head)), Tone::Plain);
        for (number, &production) in grammar[head].productions[choice.alternative..]
            .iter()
            .take(2)
            .enumerate()
        {
            line = line
                .then(if number > 0 { " | " } else { "" }, Tone::Faint)
                .join(Rich::symbols(grammar, &grammar[production].body, model.hit));
        }
        let more = if grammar[head].productions.len() > choice.alternative + 2 {
            " | …"
        } else {
            ""
        };
        canvas.line(
            row(inner, index),
            &line.then(
                format!(
                    "{more}  at {}, {}:{}",
                    token_label(grammar, source, choice.token),
                    at.line,
                    at.column
                ),
                Tone::Faint,
            ),
        );
    }
    canvas.more_rows(inner, &(0..inner.height.into()), count);
}

/// It only shows, and takes no cursor.
#[derive(Default)]
pub(crate) struct ChoicesPane;

impl Pane for ChoicesPane {
    fn size(&self, _: &Model, _: usize) -> Size {
        Size {
            rows: 0,
            columns: 0,
        }
    }

    fn spotlight(&self, _: &Model) -> Cursor {
        Cursor::default()
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        draw(canvas, model, frame);
    }
}
