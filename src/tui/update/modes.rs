//! Changing how the input is parsed or shown.

use super::inspect;
use super::stepping::{enter, seek, settle};
use crate::parser::{Method, Recovery};
use crate::tui::app::{App, Pane, Seek, Stage, Target};

pub(crate) fn take_other_production(app: &mut App) {
    let step = app
        .moment()
        .map(|moment| moment.step)
        .filter(|step| step.conflict && app.stage == Stage::Parse);
    let (Some(taken), Some((head, terminal))) = (
        step.and_then(|step| step.action.production()),
        app.cell_in_use(),
    ) else {
        return app.tell(
            "This step has no choice to make. In the Parse stage, n goes to the next one that has.",
        );
    };
    let rivals = app.session.analysis().cell(head, terminal);
    let next = rivals
        .iter()
        .copied()
        .find(|&rival| rival > taken)
        .unwrap_or(rivals[0]);
    let place = app.place();
    let choices = &mut app.session.settings.choices;
    choices.retain(|&before, _| before < place);
    choices.insert(place - 1, next);
    let outcome = app.session.parse_again();
    settle(app, outcome, place);
}

/// The table parser and recursive descent take the same steps, so they share a place.
pub(crate) fn switch_method(app: &mut App) {
    let (method, place) = match app.method() {
        Method::Table => (Method::Descent, app.parse_place()),
        Method::Descent => (Method::Backtrack, 0),
        Method::Backtrack => (Method::Table, app.predictive_place),
    };
    app.predictive_place = app.parse_place();
    app.session.settings.method = method;
    enter(app, Stage::Parse);
    let outcome = app.session.parse_again();
    settle(app, outcome, place);
}

/// Goes to the first error, which is where the modes part.
pub(crate) fn switch_recovery(app: &mut App) {
    let (recovery, meaning) = match app.session.settings.recovery {
        Recovery::Panic => (
            Recovery::Repair,
            "repair, by inserting, deleting or replacing one token",
        ),
        Recovery::Repair => (Recovery::None, "none; the first error ends the parse"),
        Recovery::None => (
            Recovery::Panic,
            "panic, by skipping tokens and popping symbols",
        ),
    };
    let had_error =
        app.session.timeline.as_ref().is_some_and(|timeline| {
            timeline.replay(app.parse_place()).parser.progress().errors > 0
        });
    app.session.settings.recovery = recovery;
    enter(app, Stage::Parse);
    let outcome = app.session.parse_again();
    let place = app.parse_place();
    settle(app, outcome, if had_error { 0 } else { place });
    if had_error {
        app.hit = None;
        seek(
            app,
            Seek::Find {
                from: 0,
                forward: true,
            },
        );
    }
    app.tell(format!("Recovery: {meaning}."));
}

/// Shows the tree if it is hidden, and the next kind of tree otherwise.
pub(crate) fn switch_tree(app: &mut App) {
    if app
        .drawn
        .targets
        .iter()
        .any(|(_, target)| matches!(target, Target::Pane(Pane::Tree)))
    {
        app.tree_kind = app.tree_kind.next();
    }
    let shows_one_pane = app
        .drawn
        .targets
        .iter()
        .filter(|(_, target)| matches!(target, Target::Pane(_)))
        .count()
        == 1;
    enter(app, Stage::Parse);
    app.wants_tree = true;
    app.folds.clear();
    app.set_place(Stage::Parse, app.parse_place());
    if shows_one_pane {
        inspect::focus(app, Pane::Tree);
    }
}
