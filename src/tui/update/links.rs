//! Keys and clicks on a page, and where its links lead.

use std::path::Path;

use super::{asking, rewriting, saving};
use crate::files::{Origin, examples};
use crate::tui::app::{App, Cursor, Pane};
use crate::tui::keys::Command;
use crate::tui::page::Link;
use crate::tui::pages;
use crate::tui::session::Session;
use crate::wording::diagnostics;
use crate::wording::prose::Lead;

/// Handles `command` if a page is open and it means something there. Most other commands close the pages.
pub(crate) fn on_page(app: &mut App, command: Command) -> bool {
    let Some(page) = app.pages.last_mut() else {
        return false;
    };
    let visible = &mut app.drawn.page_lines;
    *visible = visible.start.min(page.lines.len())..visible.end.min(page.lines.len());
    let times = match command {
        Command::Up | Command::Down => 1,
        Command::Start | Command::End => page.lines.len() * 2,
        _ => visible.len().max(1),
    };
    match command {
        Command::Forward if visible.end == page.lines.len() => {}
        Command::Up | Command::PageUp | Command::Start => (0..times).for_each(|_| page.up(visible)),
        Command::Down | Command::PageDown | Command::End | Command::Forward => {
            (0..times).for_each(|_| page.down(visible))
        }
        Command::Left => page.left = page.left.saturating_sub(8),
        Command::Right => page.left += 8,
        Command::Enter if page.selected.is_some() => follow_selected(app),
        Command::Help if page.title == "Keys" => drop(app.pages.pop()),
        Command::Escape | Command::Back | Command::Enter => drop(app.pages.pop()),
        Command::Help | Command::Quit | Command::Suspend | Command::Repaint | Command::Mouse => {
            return false;
        }
        _ => {
            app.pages.clear();
            return false;
        }
    }
    true
}

pub(crate) fn click(app: &mut App, line: usize) {
    if let Some(page) = app.pages.last_mut() {
        page.selected = Some(line);
        follow_selected(app);
    }
}

fn follow_selected(app: &mut App) {
    let Some(link) = app
        .pages
        .last()
        .and_then(|page| page.selected_link())
        .cloned()
    else {
        return;
    };
    match link {
        Link::Example(name, sample) => open_example(app, name, sample),
        Link::TakeGuesses => rewriting::take_guesses(app),
        Link::SaveGuesses => saving::ask_for_guesses(app),
        Link::Rewrites(versions, count) => rewriting::take(app, &versions[..count]),
        Link::Lead(Lead::Example(name)) => app.pages.push(pages::example_text(name)),
        Link::Lead(Lead::Answer(question)) => asking::ask(app, question),
        Link::Lead(Lead::Conflict(index)) => asking::explain_conflict(app, index),
        Link::Lead(Lead::Fix) => asking::fix(app),
        Link::Lead(Lead::Place(question)) => {
            app.pages.clear();
            asking::go_to_place(app, question);
        }
        Link::Lead(Lead::Production(production)) => {
            app.pages.clear();
            app.inspecting = Some((
                Pane::Grammar,
                Cursor {
                    row: production.index(),
                    column: 0,
                },
            ));
        }
        Link::Lead(Lead::Parse(derivation, choice)) => {
            app.pages.clear();
            asking::load_sentence(app, &derivation, choice);
        }
    }
}

fn open_example(app: &mut App, name: &str, sample: &str) {
    let grammar = examples::find(name).map_or_else(
        || Origin::at(Path::new(name)),
        |example| Origin::Memory(example.source()),
    );
    let input = examples::find_sample(sample).map(Origin::Memory);
    match Session::open(grammar, input, Default::default(), Default::default()) {
        Ok(session) => *app = App::with(session, app.charset, app.mouse),
        Err(faults) => faults
            .iter()
            .take(1)
            .for_each(|fault| app.complain(diagnostics::one_line(fault))),
    }
}
