//! Moving through the stages.

use std::time::{Duration, Instant};

use crate::parser::{Progress, Search, Step};
use crate::source::Diagnostic;
use crate::tui::app::{App, PAUSES_MS, Pane, Seek, Stage};
use crate::wording::diagnostics;

pub(crate) fn enter(app: &mut App, stage: Stage) {
    app.stage = stage;
    app.inspecting = None;
    app.seek = None;
    app.job = None;
    app.fine = false;
}

/// One step, or past either end of the stage into the next.
pub(crate) fn step(app: &mut App, forward: bool, fine: bool) {
    let stage = app.stage;
    let place = app.place();
    let stride = if fine { 1 } else { app.stride() };
    let neighbour = Stage::ALL.get(if forward {
        stage.index() + 1
    } else {
        stage.index().wrapping_sub(1)
    });
    let at_edge = if forward {
        place >= app.last_place(stage)
    } else {
        place == 0
    };
    match neighbour {
        Some(&next) if at_edge => {
            enter(app, next);
            app.set_place(next, if forward { 0 } else { u64::MAX });
        }
        _ => {
            go_to(
                app,
                if forward {
                    (place / stride + 1) * stride
                } else {
                    place.saturating_sub(1) / stride * stride
                },
            );
            app.fine = fine;
        }
    }
}

pub(crate) fn go_to(app: &mut App, place: u64) {
    app.fine = false;
    if app.stage == Stage::Parse {
        seek(app, Seek::Step(place));
    } else {
        arrive(app, app.stage, place);
    }
}

fn arrive(app: &mut App, stage: Stage, place: u64) {
    app.set_place(stage, place);
    // The cursor in the stage's own panes goes along with the step.
    if let Some((pane, _)) = app
        .inspecting
        .filter(|&(pane, _)| pane == app.main_pane() || pane == Pane::Tree)
    {
        app.inspecting = Some((pane, app.spotlight(pane)));
    }
}

/// Starts a move, and finishes it now if it is short.
pub(crate) fn seek(app: &mut App, seek: Seek) {
    app.seek = Some(seek);
    let deadline = Instant::now() + Duration::from_millis(20);
    while app.seek.is_some() && Instant::now() < deadline {
        pursue(app);
    }
}

/// Spends `slice` on the move in progress, or else on exploring the parse. True if that finished it.
pub(crate) fn work(app: &mut App, slice: Duration) -> bool {
    let deadline = Instant::now() + slice;
    while app.seek.is_some() || app.is_exploring() {
        let finished = match (&app.seek, &mut app.session.timeline) {
            (None, Some(timeline)) => !timeline.explore() || !app.is_exploring(),
            _ => pursue(app),
        };
        if finished || Instant::now() >= deadline {
            return finished;
        }
    }
    false
}

/// Takes the move in progress one stretch further. True if it is over.
fn pursue(app: &mut App) -> bool {
    let (Some(seek), Some(timeline)) = (app.seek.take(), &mut app.session.timeline) else {
        return true;
    };
    match seek {
        Seek::Step(place) if place > timeline.known().steps && timeline.explore() => {
            app.seek = Some(seek)
        }
        Seek::Step(place) => arrive(app, Stage::Parse, place),
        Seek::Find { from, forward } => {
            let hit = app.hit;
            let possible = |a: &Progress, b: &Progress| {
                hit.is_some() || a.errors + a.conflicts < b.errors + b.conflicts
            };
            let wanted =
                |step: &Step| hit.map_or(step.error || step.conflict, |symbol| step.top == symbol);
            match timeline.search(from, forward, possible, wanted) {
                Search::Found(place) => arrive(app, Stage::Parse, place),
                Search::Continue(from) => app.seek = Some(Seek::Find { from, forward }),
                Search::Exhausted => {
                    let what = hit.map_or("error or conflict".into(), |symbol| {
                        format!("step on {}", app.session.grammar().label(symbol))
                    });
                    app.tell(format!(
                        "There is no {what} {} this step.",
                        if forward { "after" } else { "before" }
                    ));
                }
            }
        }
    }
    app.seek.is_none()
}

pub(crate) fn play_on(app: &mut App) {
    let before = (app.stage, app.place());
    step(app, true, app.fine);
    let has_moved = before != (app.stage, app.place()) || app.seek.is_some();
    app.playing = has_moved.then(|| Instant::now() + Duration::from_millis(PAUSES_MS[app.speed]));
}

/// After the parse has been made anew: goes to `place` in it, or says what went wrong.
pub(crate) fn settle(app: &mut App, outcome: Result<(), Diagnostic>, place: u64) {
    app.folds.clear();
    app.set_place(Stage::Parse, 0);
    seek(app, Seek::Step(place));
    if let Err(fault) = outcome {
        app.complain(diagnostics::one_line(&fault));
    }
}

/// Brings back the user's input after a conflict's example.
pub(crate) fn leave_example(app: &mut App) {
    if let Some(own) = app.session.set_aside.take() {
        let outcome = app.session.replace_input(own);
        settle(app, outcome, 0);
    }
}
