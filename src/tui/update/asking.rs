//! Asking why, and going where the answers lead.

use std::time::Duration;

use super::{inspect, stepping};
use crate::analysis::SetKind;
use crate::explain::{Derivation, Fact, Question};
use crate::grammar::{Nonterminal, ProductionId};

use crate::monitor::Monitor;
use crate::parser::Method;

use crate::tui::app::{App, Cursor, Member, Pane, Stage};
use crate::tui::inquiry;
use crate::tui::job::Job;
use crate::tui::page::Page;

/// A search that ends this soon shows its page with no progress before it.
const MOMENT: Duration = Duration::from_millis(30);

pub(crate) fn start(app: &mut App, work: impl FnOnce(&Monitor) -> Page + Send + 'static) {
    app.job = Some(Job::start(work));
    collect(app, MOMENT);
}

/// Opens the page of the running search, if it comes within `time`.
pub(crate) fn collect(app: &mut App, time: Duration) -> bool {
    match app.job.as_ref().map(|job| job.wait(time)) {
        None | Some(Err(std::sync::mpsc::RecvTimeoutError::Timeout)) => return false,
        Some(result) => app.pages.extend(result.ok()),
    }
    app.job = None;
    true
}

pub(crate) fn ask(app: &mut App, question: Question) {
    app.pages
        .push(inquiry::why(app.session.analysis(), question));
}

pub(crate) fn explain_conflict(app: &mut App, index: usize) {
    let loaded = app.session.loaded.clone();
    let charset = app.charset;
    start(app, move |monitor| {
        inquiry::conflict(&loaded, index, charset, monitor)
    });
}

pub(crate) fn fix(app: &mut App) {
    let loaded = app.session.loaded.clone();
    let charset = app.charset;
    start(app, move |monitor| inquiry::fix(&loaded, charset, monitor));
}

/// Asks about what the cursor is on, or else about this step.
pub(crate) fn ask_here(app: &mut App) {
    let Some((pane, cursor)) = app.inspecting.map(|(pane, _)| (pane, app.in_view(pane))) else {
        return match app.cell_in_use() {
            Some((head, terminal)) => ask(app, Question::Cell(head, terminal)),
            None => inspect::focus(
                app,
                if app.stage == Stage::Parse {
                    Pane::Table
                } else {
                    app.main_pane()
                },
            ),
        };
    };
    let head = Nonterminal::new(cursor.row);
    match (pane, app.set_kind()) {
        (Pane::Grammar, _) => app.pages.push(inquiry::production(
            app.session.analysis(),
            ProductionId::new(cursor.row),
        )),
        (Pane::Equations, Some(kind)) => app.pages.push(inquiry::set(&app.session, kind, head)),
        (Pane::Sets, Some(kind)) => app.pages.push(inquiry::set(
            &app.session,
            kind,
            app.iteration_cell(cursor).1,
        )),
        (Pane::Sets, None) => {
            let fact = match app.members(head).nth(cursor.column) {
                Some(Member::First(terminal)) => Fact::First(head, terminal),
                Some(Member::Follow(terminal)) => Fact::Follow(head, terminal),
                Some(Member::Empty) | None => Fact::Nullable(head),
            };
            ask(app, Question::Member(fact));
        }
        (Pane::Table, _) => ask(
            app,
            Question::Cell(head, app.session.grammar().terminal_at(cursor.column)),
        ),
        _ => {}
    }
}

/// Puts the cursor on the member or the cell.
pub(crate) fn go_to_place(app: &mut App, question: Question) {
    let (kind, head, member) = match question {
        Question::Cell(head, terminal) => {
            return inspect::show_cell(
                app,
                Cursor {
                    row: head.index(),
                    column: app.session.grammar().column_of(terminal),
                },
            );
        }
        Question::Member(Fact::Nullable(head)) => (SetKind::Nullable, head, Member::Empty),
        Question::Member(Fact::First(head, terminal)) => {
            (SetKind::First, head, Member::First(terminal))
        }
        Question::Member(Fact::Follow(head, terminal)) => {
            (SetKind::Follow, head, Member::Follow(terminal))
        }
    };
    let cursor = if app.set_kind().is_some() {
        stepping::enter(app, Stage::Sets(kind));
        app.set_place(app.stage, u64::MAX);
        let last = app.iteration() as usize;
        let head = head.index();
        if app.sets_are_turned() {
            Cursor {
                row: head,
                column: last,
            }
        } else {
            Cursor {
                row: last,
                column: head,
            }
        }
    } else {
        Cursor {
            row: head.index(),
            column: app
                .members(head)
                .position(|other| other == member)
                .unwrap_or(0),
        }
    };
    app.inspecting = Some((Pane::Sets, cursor));
}

/// Makes the sentence of `derivation` the input, steers the parser along it, and stops at production number `choice`.
pub(crate) fn load_sentence(app: &mut App, derivation: &Derivation, choice: usize) {
    let grammar = app.session.grammar();
    let (sentence, matches_before) = derivation.run(grammar);
    let names: Vec<_> = sentence
        .iter()
        .map(|&terminal| grammar.label(terminal))
        .collect();
    let names = names.join(" ");
    let steps_before = |index: usize| (index + matches_before[index]) as u64;
    let choices = derivation
        .0
        .iter()
        .enumerate()
        .map(|(index, &production)| (steps_before(index), production))
        .collect();
    if app.method() == Method::Backtrack {
        app.session.settings.method = Method::Table;
    }
    let outcome = app.session.show_example(names, choices);
    stepping::enter(app, Stage::Parse);
    stepping::settle(app, outcome, steps_before(choice) + 1);
}
