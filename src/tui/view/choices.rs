//! The choices that a backtracking parser can still go back to.

use ratatui::layout::Rect;

use super::canvas::{Canvas, row};
use crate::tui::app::{App, Pane};
use crate::tui::rich::{Rich, Tone};
use crate::wording::errors::{place, token_label};

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let (Some(timeline), Some(source)) = (&app.session.timeline, &app.session.input) else {
        return;
    };
    let grammar = app.session.grammar();
    let replay = timeline.replay(app.parse_place());
    let (count, choices) = replay.parser.open_choices();
    let inner = canvas.pane(app, Pane::Choices, area, "Open choices", &count.to_string());
    if count == 0 {
        canvas.paragraph(
            inner,
            &Rich::faint(" None: a dead end now would reject the input."),
        );
    }
    for (index, choice) in choices.take(inner.height.into()).enumerate() {
        let Some(head) = choice.top().nonterminal() else {
            continue;
        };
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
                .join(Rich::symbols(grammar, &grammar[production].body, app.hit));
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
