//! The top line: the grammar, its verdict, the stages and the step.

use ratatui::layout::Rect;

use super::canvas::{Canvas, columns};
use crate::source::text;
use crate::tui::app::{App, Stage, Target};
use crate::tui::rich::{Rich, Tone};
use crate::wording::findings;

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let analysis = app.session.analysis();
    let width = usize::from(area.width);
    let badge = Rich::new(
        format!(" {} ", findings::badge(analysis)),
        if analysis.is_settled() {
            Tone::Good
        } else {
            Tone::Error
        },
    );
    let counter = Rich::plain(format!(" {} ", counter(app)));
    let short_counter = Rich::plain(counter.0[0].0.replace("step ", ""));
    let tabs = |named: bool, roomy: bool| {
        Stage::ALL.map(|stage| match (stage.index() + 1, stage.name()) {
            (number, name) if stage == app.stage => Rich::plain(if roomy { "" } else { " " })
                .then(format!("[{number} {name}]"), Tone::Lit),
            (number, name) => {
                let name = if named {
                    format!(" {name}")
                } else {
                    String::new()
                };
                Rich::new(format!(" {number}"), Tone::Key)
                    .then(name, Tone::Plain)
                    .then(if roomy { " " } else { "" }, Tone::Plain)
            }
        })
    };
    let used = |(tabs, counter): &([Rich; 5], &Rich)| {
        tabs.iter()
            .chain([&badge, *counter])
            .map(|part| canvas.width(part))
            .sum::<usize>()
            + 2
    };
    let least_name = canvas.width_of(app.session.loaded.name()).min(7);
    let forms = [
        (tabs(true, true), &counter),
        (tabs(true, false), &counter),
        (tabs(true, false), &short_counter),
    ];
    let form = forms
        .into_iter()
        .find(|form| used(form) + least_name <= width)
        .unwrap_or_else(|| (tabs(false, false), &short_counter));
    let name = text::clip(
        app.session.loaded.name(),
        width.saturating_sub(used(&form)).max(4),
    );
    let (tabs, counter) = form;
    let title = Rich::new(format!(" {name} "), Tone::Strong).join(badge);
    let area_left = columns(area, 0, width.saturating_sub(canvas.width(counter)));
    canvas.line(area_left, &title);
    let mut left = canvas.width(&title);
    for (stage, tab) in Stage::ALL.into_iter().zip(tabs) {
        let place = columns(area_left, left, canvas.width(&tab));
        canvas.line(place, &tab);
        canvas.drawn.targets.push((place, Target::Stage(stage)));
        left += canvas.width(&tab);
    }
    canvas.line_right(area, counter);
}

fn counter(app: &App) -> String {
    let place = app.place().div_ceil(app.stride());
    let last = app.last_place(app.stage) / app.stride();
    match app.stage {
        _ if let Some(score) = &app.practice => {
            format!("score {}/{}", score.right, score.asked.len())
        }
        Stage::Parse if app.session.timeline.is_none() => "no input".to_owned(),
        Stage::Parse if app.is_exploring() => format!("step {place}/…"),
        _ => format!("step {place}/{last}"),
    }
}
