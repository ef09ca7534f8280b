//! Asking for the next step before it is taken.

use super::stepping;
use crate::analysis::{SetKind, Visit};
use crate::grammar::ProductionId;
use crate::tui::app::{App, Prompt, Purpose, Stage};
use crate::tui::practice::{Quiz, Score};
use crate::tui::rich::{Rich, Tone};

pub(crate) fn toggle(app: &mut App) {
    match app.practice.take() {
        Some(score) => app.tell(format!(
            "Practice is over: {} of {} right.",
            score.right,
            score.asked.len()
        )),
        None => {
            app.practice = Some(Score::default());
            if !ask(app) {
                app.tell("Practice is on: from now on, space asks for each step before showing it. 1-5 choose a stage, and g goes to its start.");
            }
        }
    }
}

/// The question about what comes next, and the place that its answer leads to.
fn next_quiz(app: &App) -> Option<(Quiz, u64)> {
    let session = &app.session;
    let place = app.place();
    let stride = app.stride();
    let from = app.visit_after(place);
    let last = app.last_place(app.stage);
    match app.stage {
        _ if place >= last => None,
        Stage::Sets(SetKind::Nullable) => Some((
            Quiz::Nullable(from, Visit::opening(from.iteration + 1)),
            (place / stride + 1) * stride,
        )),
        Stage::Sets(kind) => Some(
            match session
                .history
                .log(kind)
                .between(from, app.visit_after(last))
                .first()
            {
                Some(change) => (
                    Quiz::Set(kind, change.target, Some(change.visit)),
                    u64::from(change.visit.iteration - 1) * stride
                        + change.visit.production.number() as u64,
                ),
                None => (Quiz::Set(kind, session.grammar().start, None), last),
            },
        ),
        Stage::Table => Some((
            Quiz::about_table(
                session,
                (place + 1 < last).then(|| ProductionId::new(place as usize)),
            )?,
            place + 1,
        )),
        Stage::Parse => Some((
            Quiz::Action(session.timeline.as_ref()?.replay(place).step()?),
            place + 1,
        )),
    }
}

/// Opens the next question. False if practice is off, or there is nothing to ask.
pub(crate) fn ask(app: &mut App) -> bool {
    let next = app.practice.as_ref().and_then(|_| next_quiz(app));
    app.prompt = next.map(|(quiz, place)| Prompt::new(Purpose::Answer(quiz, place), ""));
    app.prompt.is_some()
}

pub(crate) fn answer(app: &mut App, quiz: Quiz, place: u64, written: &str) {
    if matches!(quiz, Quiz::Action(_)) && ["predict", "try"].contains(&written.trim()) {
        // Which production is the real question.
        app.prompt = Some(Prompt::new(
            Purpose::Answer(quiz, place),
            format!("{} ", written.trim()),
        ));
        return;
    }
    let objection = quiz.objection(&app.session, written);
    if let Some(score) = &mut app.practice
        && score.asked.insert((app.stage.index(), place))
    {
        score.right += usize::from(objection.is_none());
    }
    stepping::go_to(app, place);
    app.fine = matches!(quiz, Quiz::Set(_, _, Some(_)));
    let verdict = objection.map_or(Rich::new("✓ Right.", Tone::Good), |reason| {
        Rich::new("✗ Not quite. ", Tone::Error).then(reason, Tone::Plain)
    });
    app.prompt = Some(Prompt::new(Purpose::Verdict(Box::new(verdict)), ""));
}
