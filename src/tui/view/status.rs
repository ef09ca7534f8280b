//! The sentence about the last step, and anything more urgent.

use ratatui::layout::{Margin, Rect};

use super::canvas::Canvas;
use crate::parser::{Action, Halt, Method};
use crate::source::{Severity, text};
use crate::tui::app::{App, Purpose, Stage};
use crate::tui::rich::{Rich, Tone};
use crate::wording::{diagnostics, findings, narration};

/// Why the last step happened, in about `columns` columns.
fn sentence(app: &App, columns: usize) -> String {
    let analysis = app.session.analysis();
    let history = &app.session.history;
    match (app.stage, app.place()) {
        (Stage::Sets(kind), 0) => narration::sets_opening(&analysis.grammar, kind),
        (Stage::Sets(kind), _) => match app.fine_visit() {
            Some(visit) => narration::visit(analysis, history, kind, visit, columns),
            None => narration::iteration(&analysis.grammar, history, kind, app.iteration(), columns),
        },
        (Stage::Table, 0) => narration::TABLE_OPENING.to_owned(),
        (Stage::Table, _) => match app.production_in_use() {
            Some(production) => narration::placement(analysis, production),
            None => format!("{} The grammar {}.", narration::SYNCH, findings::verdict(analysis)),
        },
        (Stage::Parse, _) => match app.moment() {
            Some(moment) if matches!(moment.step.action, Action::Halt(Halt::LeftRecursion(_))) => {
                format!("{} Press f to fix it.", moment.sentence)
            }
            Some(moment) => moment.sentence.clone(),
            None if app.method() == Method::Backtrack && app.session.timeline.is_some() => {
                "Backtracking needs no table: it tries the alternatives in order, and backs up from each dead end.".to_owned()
            }
            None if !analysis.is_settled() => {
                format!("This grammar {}. Press c to see why, or f to fix it.", findings::verdict(analysis))
            }
            None if app.session.timeline.is_none() => "There is no input yet.".to_owned(),
            None => format!(
                "The parser starts with {} on the stack, above the end marker $.",
                analysis.grammar.label(analysis.grammar.start)
            ),
        },
    }
}

/// What must be said before the sentence: a notice, a broken save, or work in progress.
fn alert(app: &App) -> Option<Rich> {
    if let Some(Purpose::Verdict(verdict)) = app.prompt.as_ref().map(|prompt| &prompt.purpose) {
        return Some(Rich::clone(verdict));
    }
    let progress = app
        .seek
        .and(app.session.timeline.as_ref())
        .zip(app.session.input.as_ref())
        .map(|(timeline, input)| {
            let percent = timeline.known().lookahead.span.end * 100 / input.text.len().max(1);
            Rich::new(
                format!("Working… {percent}% of the input is parsed. Esc stops."),
                Tone::Strong,
            )
        });
    let broken = app
        .session
        .broken()
        .find(|diagnostic| diagnostic.is_error())
        .map(|fault| {
            let place = diagnostics::one_line(fault);
            let short = fault
                .source
                .as_ref()
                .and_then(|source| place.get(source.name.rfind(['/', '\\'])? + 1..));
            Rich::new(format!("✗ {}.", short.unwrap_or(&place)), Tone::Error).then(
                " Showing the last good version; d has the details.",
                Tone::Plain,
            )
        });
    let warning = app
        .session
        .loaded
        .diagnostics
        .iter()
        .find(|diagnostic| diagnostic.severity == Severity::Warning)
        .filter(|_| app.is_untouched);
    let warning = warning.map(|warning| {
        Rich::new(
            format!(
                "Line {}: {}",
                warning.position().map_or(1, |at| at.line),
                text::clip(&warning.message, 110)
            ),
            Tone::Warning,
        )
        .then(" (d has the details)", Tone::Plain)
    });
    let searching = app.job.as_ref().map(|job| {
        Rich::new(
            format!(
                "Searching… {}% of the bound. Esc stops.",
                job.monitor.percent()
            ),
            Tone::Strong,
        )
    });
    progress
        .or(searching)
        .or_else(|| app.notice.clone())
        .or(broken)
        .or(warning)
}

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let area = area.inner(Margin::new(1, 0));
    if let Some(Purpose::Answer(quiz, _)) = app.prompt.as_ref().map(|prompt| &prompt.purpose) {
        return canvas.paragraph(area, &Rich::new(quiz.question(&app.session), Tone::Strong));
    }
    let alert = alert(app);
    let taken = alert.as_ref().map_or(0, |alert| {
        canvas
            .wrap(alert, area.width.into())
            .len()
            .min(area.height.into())
    }) as u16;
    if let Some(alert) = alert {
        canvas.paragraph(
            Rect {
                height: taken,
                ..area
            },
            &alert,
        );
    }
    if app.pages.is_empty() {
        let area = Rect {
            y: area.y + taken,
            height: area.height - taken,
            ..area
        };
        canvas.paragraph(area, &Rich::plain(sentence(app, area.area() as usize)));
    }
}
