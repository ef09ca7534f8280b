//! The choices that a backtracking parser can still go back to.

use super::pane::Pane;
use crate::tui::canvas::{Canvas, Frame};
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
    let width = usize::from(inner.width);
    canvas.list(frame, inner, count.min(choices.len()), |index, _| {
        let choice = choices[index];
        let left = &grammar[choice.head].productions[choice.alternative..];
        let at = source.position(place(source, choice.token).start);
        let bodies = left
            .iter()
            .take(MOST_ALTERNATIVES)
            .map(|&production| Rich::symbols(grammar, &grammar[production].body, model.hit));
        let more = if left.len() > MOST_ALTERNATIVES {
            " | …"
        } else {
            ""
        };
        let line = Rich::new(if index == 0 { "▸" } else { " " }, Tone::Key)
            .then(format!("{} → ", grammar.label(choice.head)), Tone::Plain)
            .join(
                bodies
                    .reduce(|all, body| all.then(" | ", Tone::Faint).join(body))
                    .unwrap_or_default(),
            )
            .then(
                format!(
                    "{more}  at {}, {}:{}",
                    token_label(grammar, source, choice.token),
                    at.line,
                    at.column
                ),
                Tone::Faint,
            );
        model.ruler().hang(&line, 3, width)
    });
}

/// Alternatives that are spelt out for one choice.
const MOST_ALTERNATIVES: usize = 2;

/// It only shows, and takes no cursor.
#[derive(Default)]
pub(crate) struct ChoicesPane;

impl Pane for ChoicesPane {
    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        draw(canvas, model, frame);
    }
}
