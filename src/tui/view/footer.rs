//! The bottom line: the keys that matter now, or the line being typed.

use ratatui::layout::Rect;

use super::canvas::{Canvas, columns, row};
use super::input;
use crate::parser::Method;
use crate::source::Severity;
use crate::tui::app::{App, Pane, Prompt, Purpose, Saved, Stage};
use crate::tui::keys::{self, Command};
use crate::tui::page::Link;
use crate::tui::rich::{Rich, Tone};

/// The keys that matter now, the most useful first.
fn hints(app: &App) -> Vec<(Command, &'static str)> {
    let session = &app.session;
    let step = app
        .moment()
        .map(|moment| moment.step)
        .filter(|_| app.stage == Stage::Parse);
    let known = session
        .timeline
        .as_ref()
        .map(|timeline| timeline.known())
        .filter(|_| app.stage == Stage::Parse);
    let has_warnings = session
        .loaded
        .diagnostics
        .iter()
        .any(|diagnostic| diagnostic.severity == Severity::Warning);
    let can_step = app.stage != Stage::Parse || known.is_some();
    let candidates: &[(bool, Command, &'static str)] = match (app.pages.last(), app.inspecting) {
        (Some(page), _) => &[
            (true, Command::Down, "move"),
            (
                page.selected.is_some(),
                Command::Enter,
                page.selected_link().map_or("", Link::verb),
            ),
            (true, Command::Escape, "back"),
        ],
        (None, Some((pane, _))) => &[
            (true, Command::Down, "move"),
            (
                !matches!(pane, Pane::Tree | Pane::Parse),
                Command::Enter,
                "why",
            ),
            (pane == Pane::Tree, Command::Enter, "fold"),
            (pane == Pane::Tree, Command::TreeKind, "other views"),
            (
                pane == Pane::Parse && app.method() != Method::Descent,
                Command::Enter,
                "go there",
            ),
            (app.hit.is_some(), Command::Next, "next hit"),
            (true, Command::NextPane, "next pane"),
            (
                true,
                Command::Zoom,
                if app.zoomed { "unzoom" } else { "zoom" },
            ),
            (true, Command::Escape, "back"),
            (true, Command::SavePane, "save"),
            (true, Command::Search, "search"),
        ],
        (None, None) if app.practice.is_some() => &[
            (true, Command::Forward, "next question"),
            (true, Command::Back, "back"),
            (true, Command::Stage, "stage"),
            (true, Command::Practice, "end practice"),
        ],
        (None, None) if app.playing.is_some() => &[
            (true, Command::Play, "pause"),
            (true, Command::Faster, "faster"),
            (true, Command::Slower, "slower"),
        ],
        (None, None) => &[
            (can_step, Command::Forward, "step"),
            (app.place() > 0, Command::Back, "back"),
            (
                step.is_some_and(|step| step.conflict && step.action.production().is_some()),
                Command::OtherProduction,
                "other choice",
            ),
            (session.offer.is_some(), Command::Tokens, "guess tokens"),
            (!session.analysis().is_settled(), Command::Fix, "fix"),
            (
                !session.analysis().is_settled(),
                Command::Conflicts,
                "conflicts",
            ),
            (!can_step, Command::TypeInput, "type an input"),
            (app.hit.is_some(), Command::Next, "next hit"),
            (app.zoomed, Command::Zoom, "unzoom"),
            (session.set_aside.is_some(), Command::Escape, "your input"),
            (true, Command::Stage, "stage"),
            (!app.undo.is_empty(), Command::SaveGrammar, "save"),
            (!app.undo.is_empty(), Command::Undo, "undo"),
            (has_warnings, Command::Messages, "warnings"),
            (
                app.hit.is_none() && known.is_some_and(|known| known.errors > 0),
                Command::Next,
                "next error",
            ),
            (
                step.is_some_and(|step| step.error) && app.method() != Method::Backtrack,
                Command::Recovery,
                "recovery",
            ),
            (
                app.set_kind().is_some(),
                Command::FineForward,
                "one production",
            ),
            (
                known.is_some() && app.method() != Method::Table,
                Command::Method,
                "method",
            ),
            (
                known.is_some() && (app.wants_tree || app.place() > 0),
                Command::TreeKind,
                if app.wants_tree {
                    "other views"
                } else {
                    "tree"
                },
            ),
            (true, Command::NextPane, "inspect"),
            (known.is_some(), Command::TypeInput, "input"),
            (
                known.is_some() && app.method() == Method::Table,
                Command::Method,
                "method",
            ),
            (can_step && app.place() == 0, Command::Practice, "practice"),
            (can_step, Command::Play, "play"),
        ],
    };
    candidates
        .iter()
        .filter(|(wanted, ..)| *wanted)
        .map(|&(_, command, label)| (command, label))
        .collect()
}

/// However wide the screen, more hints than this are not read.
const MOST_HINTS: usize = 7;

fn hint(key: &str, label: &str) -> Rich {
    Rich::new(format!(" {key}"), Tone::Key).then(format!(" {label} "), Tone::Plain)
}

fn hint_line(hints: &[(&str, &str)]) -> Rich {
    hints.iter().fold(Rich::default(), |line, (key, label)| {
        line.join(hint(key, label))
    })
}

/// The field being typed in, or the keys of a prompt that has none here.
fn draw_prompt(canvas: &mut Canvas<'_>, prompt: &Prompt, area: Rect) {
    let label = match &prompt.purpose {
        Purpose::Why => "Why (nullable A, first A t, follow A t, cell A t)",
        Purpose::Save(Saved::Guesses) => "Save the guesses as",
        Purpose::Save(Saved::Pane(Pane::Grammar)) => "Save the grammar as",
        Purpose::Save(Saved::Pane(Pane::Tree)) => "Save as (.dot .tex .md .csv .txt)",
        Purpose::Save(_) => "Save as (.md .tex .csv .txt)",
        Purpose::Answer(..) => "Your answer",
        Purpose::GoTo => "Go to step",
        Purpose::Search => "Search for a symbol",
        Purpose::Verdict(_) => {
            let keys = [
                ("space", "next question"),
                ("esc", "look around"),
                ("x", "end practice"),
                ("q", "quit"),
            ];
            return canvas.line(area, &hint_line(&keys));
        }
        Purpose::Overwrite(_, path) => {
            let keys = hint_line(&[("y", "replace it"), ("n", "keep it")]);
            return canvas.line(
                area,
                &keys.then(format!(" {} exists.", path.display()), Tone::Warning),
            );
        }
        Purpose::Input(_) => {
            let keys = [
                ("enter", "parse it"),
                ("↑↓", "other line"),
                ("ctrl-u", "clear"),
                ("esc", "cancel"),
            ];
            return canvas.line(area, &hint_line(&keys));
        }
    };
    let label = Rich::new(format!(" {label}: "), Tone::Strong);
    canvas.line(area, &label);
    input::field(
        canvas,
        columns(row(area, 0), canvas.width(&label), usize::MAX),
        &prompt.field,
    );
}

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    if let Some(prompt) = &app.prompt {
        return draw_prompt(canvas, prompt, area);
    }
    let always =
        hint(keys::label(Command::Help), "help").join(hint(keys::label(Command::Quit), "quit"));
    let mut line = Rich::default();
    for (command, label) in hints(app).into_iter().take(MOST_HINTS) {
        let next = hint(keys::label(command), label);
        if canvas.width(&line) + canvas.width(&next) + canvas.width(&always) <= area.width.into() {
            line = line.join(next);
        }
    }
    canvas.line(area, &line.join(always));
}
