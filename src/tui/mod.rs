//! The stepper. A key becomes a command, the command updates the [`App`], and the app is drawn.

mod app;
mod inquiry;
mod job;
mod keys;
mod page;
mod pages;
mod practice;
mod rich;
mod session;
mod terminal;
mod theme;
mod tokens;
mod update;
mod view;

use std::io;
use std::time::{Duration, Instant};

use crossterm::event;

use crate::source::Diagnostic;
use app::{App, Request};
pub(crate) use session::Launch;
use terminal::Screen;
use theme::Theme;

/// How often the files and signals are looked at. Polling also sees editors that save by renaming.
const WATCH: Duration = Duration::from_millis(250);
/// Long work is done in slices this long, between which keys are read.
const SLICE: Duration = Duration::from_millis(1);
const PROGRESS_FRAME: Duration = Duration::from_millis(80);

pub(crate) fn run(launch: Launch) -> Result<(), Vec<Diagnostic>> {
    let theme = Theme {
        colour: crate::files::allowed_colour(),
        charset: launch.charset,
    };
    let mut app = App::new(launch)?;
    let outcome =
        Screen::open(app.mouse).and_then(|mut screen| event_loop(&mut app, &mut screen, theme));
    outcome.map_err(|fault| {
        let help = "pipe the output, or use `check` and `parse`, for a plain report";
        Diagnostic::error("terminal", format!("cannot use this terminal: {fault}"))
            .help(help)
            .into()
    })
}

fn event_loop(app: &mut App, screen: &mut Screen, theme: Theme) -> io::Result<()> {
    let mut stale = true;
    let mut drawn_at = Instant::now();
    let mut watched_at = Instant::now();
    loop {
        if stale {
            let mut drawn = None;
            screen.draw(|buffer| drawn = Some(view::draw(app, theme, buffer)))?;
            app.drawn = drawn.unwrap_or_default();
            stale = false;
            drawn_at = Instant::now();
        }
        if event::poll(app.patience().unwrap_or(WATCH).min(WATCH))? {
            stale = update::event(app, &event::read()?);
        } else if app.patience().is_some() {
            stale = update::time(app, SLICE) || drawn_at.elapsed() > PROGRESS_FRAME;
        }
        if watched_at.elapsed() >= WATCH {
            stale |= update::files(app);
            watched_at = Instant::now();
        }
        screen.exit_if_signalled()?;
        stale |= screen.resume_if_continued()?;
        match app.request.take() {
            None => {}
            Some(Request::Quit) => return Ok(()),
            Some(Request::Repaint) => screen.set_mouse(app.mouse)?,
            Some(Request::Suspend) => screen.suspend()?,
            Some(Request::Edit(path)) => {
                if let Err(fault) = screen.edit(&path)? {
                    app.complain(format!(
                        "The editor did not run: {fault}. Set $EDITOR, or edit the file in another window."
                    ));
                }
                update::files(app);
            }
        }
    }
}

#[cfg(test)]
mod tests;
