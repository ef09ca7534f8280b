//! Events in, a changed app out. Each function returns whether the screen is now stale.

mod asking;
mod files;
mod inspect;
mod links;
mod modes;
mod practising;
mod prompt;
mod rewriting;
mod saving;
mod stepping;

use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};

use super::app::{App, PAUSES_MS, Pane, Purpose, Request, Stage, Target};
use super::keys::{self, Command};
use super::{inquiry, pages};
pub(crate) use files::reload as files;

pub(crate) fn event(app: &mut App, event: &Event) -> bool {
    match event {
        // Windows reports releases too.
        Event::Key(pressed) if pressed.kind != KeyEventKind::Release => key(app, *pressed),
        Event::Mouse(action) if app.prompt.is_none() => return mouse(app, *action),
        Event::Paste(text) => prompt::paste(app, text),
        Event::Resize(..) => {}
        _ => return false,
    }
    true
}

/// Does a `slice` of any long work, and plays on.
pub(crate) fn time(app: &mut App, slice: Duration) -> bool {
    let finished = stepping::work(app, slice) | asking::collect(app, Duration::ZERO);
    let is_due = app.playing.is_some_and(|due| due <= Instant::now());
    if is_due {
        stepping::play_on(app);
    }
    finished || is_due
}

fn key(app: &mut App, key: KeyEvent) {
    let command = keys::command(key);
    let is_global = keys::is_control(key)
        && matches!(
            command,
            Some(Command::Quit | Command::Suspend | Command::Repaint)
        );
    app.notice = None;
    app.is_untouched = false;
    match command {
        Some(command @ (Command::Quit | Command::Practice))
            if app
                .prompt
                .take_if(|prompt| matches!(prompt.purpose, Purpose::Verdict(_)))
                .is_some() =>
        {
            run(app, command)
        }
        _ if app.prompt.is_some() && !is_global => prompt::key(app, key),
        Some(Command::Stage) => {
            if let KeyCode::Char(digit @ '1'..='5') = key.code {
                app.pages.clear();
                stepping::enter(app, Stage::ALL[digit as usize - '1' as usize]);
            }
        }
        Some(command) => run(app, command),
        None => {}
    }
}

fn run(app: &mut App, command: Command) {
    if !matches!(
        command,
        Command::Play | Command::Faster | Command::Slower | Command::Zoom | Command::Repaint
    ) {
        app.playing = None;
    }
    if (app.seek.take().is_some() | app.job.take().is_some()) && command == Command::Escape {
        return app.tell("Stopped.");
    }
    if links::on_page(app, command) || inspect::in_pane(app, command) {
        return;
    }
    match command {
        Command::Forward | Command::Right | Command::FineForward | Command::Play
            if practising::ask(app) => {}
        Command::Forward | Command::Right => stepping::step(app, true, false),
        Command::Back | Command::Left => stepping::step(app, false, false),
        Command::FineForward => stepping::step(app, true, true),
        Command::FineBack => stepping::step(app, false, true),
        Command::Start => stepping::go_to(app, 0),
        Command::End => stepping::go_to(app, u64::MAX),
        Command::GoTo => prompt::open(app, Purpose::GoTo),
        Command::Play => app.playing = app.playing.is_none().then(Instant::now),
        Command::Faster | Command::Slower => {
            app.speed = if command == Command::Faster {
                (app.speed + 1).min(PAUSES_MS.len() - 1)
            } else {
                app.speed.saturating_sub(1)
            };
            app.tell(format!(
                "Playing speed: {} steps a second.",
                1000.0 / PAUSES_MS[app.speed] as f64
            ));
        }
        Command::Next | Command::Previous => inspect::find(app, command == Command::Next),
        Command::Search => prompt::open(app, Purpose::Search),
        Command::OtherProduction => modes::take_other_production(app),
        Command::Method => modes::switch_method(app),
        Command::Recovery => modes::switch_recovery(app),
        Command::TreeKind => modes::switch_tree(app),
        Command::Diagrams => app.pages.push(pages::diagrams(
            app.session.grammar(),
            app.in_view(Pane::Table).row,
            app.charset,
        )),
        Command::NextPane | Command::PreviousPane => {
            inspect::cycle(app, command == Command::NextPane)
        }
        Command::Up | Command::Down | Command::PageUp | Command::PageDown => {
            inspect::focus(app, app.main_pane());
            inspect::in_pane(app, command);
        }
        Command::Enter => asking::ask_here(app),
        Command::Why => prompt::open(app, Purpose::Why),
        Command::Conflicts => app.pages.push(inquiry::conflict_list(&app.session.loaded)),
        Command::Fix => asking::fix(app),
        Command::Undo => rewriting::undo(app),
        Command::SaveGrammar => saving::ask(app, Pane::Grammar),
        Command::SavePane => saving::ask(app, saving::current_pane(app)),
        Command::Practice => practising::toggle(app),
        Command::Escape if app.zoomed => app.zoomed = false,
        Command::Escape if app.inspecting.is_some() => app.inspecting = None,
        Command::Escape if app.session.set_aside.is_some() => stepping::leave_example(app),
        Command::Escape => (app.hit, app.wants_tree) = (None, false),
        Command::Zoom => app.zoomed = !app.zoomed,
        Command::TypeInput => prompt::edit_input(app),
        Command::EditGrammar => files::edit(app, Pane::Grammar),
        Command::EditInput => files::edit(app, Pane::Parse),
        Command::Examples => app.pages = vec![pages::examples()],
        Command::Tokens => {
            let offset = app
                .moment()
                .map_or(0, |moment| moment.step.token.span.start);
            app.pages = vec![super::tokens::listing(&app.session, offset)];
            app.pages.extend(super::tokens::offer(&app.session));
        }
        Command::Messages => app.pages = vec![pages::messages(&app.session, app.charset)],
        Command::Help => app.pages.push(pages::help()),
        Command::Mouse => {
            app.mouse = !app.mouse;
            app.tell(if app.mouse {
                "The mouse is on."
            } else {
                "The mouse is off, so text can be selected."
            });
            app.request = Some(Request::Repaint);
        }
        Command::Repaint => app.request = Some(Request::Repaint),
        Command::Suspend => app.request = Some(Request::Suspend),
        Command::Quit => app.request = Some(Request::Quit),
        Command::Stage => {}
    }
}

fn mouse(app: &mut App, event: MouseEvent) -> bool {
    let under = app
        .drawn
        .targets
        .iter()
        .rfind(|(area, _)| area.contains((event.column, event.row).into()));
    let target = under.map(|&(_, target)| target);
    let on_page = !app.pages.is_empty();
    let scroll = match event.kind {
        MouseEventKind::ScrollUp => Some(Command::Up),
        MouseEventKind::ScrollDown => Some(Command::Down),
        MouseEventKind::ScrollLeft => Some(Command::Left),
        MouseEventKind::ScrollRight => Some(Command::Right),
        MouseEventKind::Down(MouseButton::Left) => None,
        _ => return false,
    };
    app.notice = None;
    match (scroll, target) {
        (Some(command), _) if on_page => run(app, command),
        (None, Some(Target::PageLine(line))) => links::click(app, line),
        (None, Some(Target::Stage(stage))) => {
            app.pages.clear();
            stepping::enter(app, stage);
        }
        _ if on_page => {}
        (None, Some(Target::Cell(pane, cursor))) if app.cursor(pane) == Some(cursor) => {
            run(app, Command::Enter)
        }
        (None, Some(Target::Cell(pane, cursor))) if app.panes().contains(&pane) => {
            app.inspecting = Some((pane, cursor))
        }
        (_, Some(Target::Pane(pane) | Target::Cell(pane, _))) if app.panes().contains(&pane) => {
            inspect::focus(app, pane);
            if let Some(command) = scroll {
                run(app, command);
            }
        }
        _ => {}
    }
    true
}
