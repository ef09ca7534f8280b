//! Typing a line: a step number, a symbol, a question, a file name, or the input itself.

use std::path::Path;

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use super::{asking, inspect, practising, saving, stepping};
use crate::explain::Question;
use crate::files::Existing;
use crate::grammar::{Grammar, Symbol};
use crate::source::{Source, Span};
use crate::tui::app::{App, Prompt, Purpose, Stage};
use crate::tui::keys;

/// Of a longer line, only the bytes this near the lookahead are offered for editing.
const EDITING_REACH: usize = 2000;

pub(crate) fn open(app: &mut App, purpose: Purpose) {
    app.prompt = Some(Prompt::new(purpose, ""));
}

/// Opens the line that holds the lookahead.
pub(crate) fn edit_input(app: &mut App) {
    stepping::enter(app, Stage::Parse);
    let lookahead = app
        .moment()
        .map_or(0, |moment| moment.step.token.span.start);
    let last_word = app
        .session
        .input
        .as_ref()
        .map_or(0, |input| input.text.trim_end().len());
    edit_line(app, lookahead.min(last_word));
}

fn edit_line(app: &mut App, offset: usize) {
    let (line, text) = match &app.session.input {
        Some(input) => {
            let line = input.line_around(offset, EDITING_REACH);
            (line, line.slice(&input.text))
        }
        None => (Span::default(), ""),
    };
    app.prompt = Some(Prompt::new(Purpose::Input(line), text));
}

pub(crate) fn paste(app: &mut App, text: &str) {
    if let Some(prompt) = &mut app.prompt {
        if std::mem::take(&mut prompt.is_offer) {
            prompt.field.reset();
        }
        let value = prompt.field.value();
        let at = prompt.field.cursor();
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let pasted: String = value
            .chars()
            .take(at)
            .chain(text.chars())
            .chain(value.chars().skip(at))
            .collect();
        prompt.field = Input::new(pasted);
        prompt
            .field
            .handle(InputRequest::SetCursor(at + text.chars().count()));
    }
}

pub(crate) fn key(app: &mut App, key: KeyEvent) {
    let Some(mut prompt) = app.prompt.take() else {
        return;
    };
    let typed = prompt.field.value();
    match (key.code, &prompt.purpose) {
        (KeyCode::Esc, _) => {}
        (KeyCode::Enter | KeyCode::Char(' '), Purpose::Verdict(_)) => {
            if !practising::ask(app) {
                app.tell("That was the last step of this stage. Space goes on to the next.");
            }
        }
        (KeyCode::Char('y' | 'Y'), Purpose::Overwrite(pane, path)) => {
            saving::save(app, *pane, path, Existing::Replace)
        }
        (_, Purpose::Overwrite(..)) => app.tell("Nothing was saved."),
        (KeyCode::Enter, &Purpose::Answer(quiz, place)) => {
            practising::answer(app, quiz, place, typed)
        }
        (KeyCode::Enter, &Purpose::Save(pane)) => {
            saving::save(app, pane, Path::new(typed.trim()), Existing::Keep)
        }
        (KeyCode::Enter, Purpose::Why) => {
            match Question::read(
                app.session.grammar(),
                &typed.split_whitespace().collect::<Vec<_>>(),
            ) {
                Ok(question) => asking::ask(app, question),
                Err(fault) => app.complain(format!("No answer: {fault}.")),
            }
        }
        (KeyCode::Enter, Purpose::GoTo) => go_to(app, typed),
        (KeyCode::Enter, Purpose::Search) => search(app, typed.trim()),
        (KeyCode::Enter, &Purpose::Input(line)) => replace_line(app, line, typed),
        (KeyCode::Up | KeyCode::Down, &Purpose::Input(line)) => {
            replace_line(app, line, typed);
            edit_line(
                app,
                if key.code == KeyCode::Up {
                    line.start.saturating_sub(1)
                } else {
                    line.start + typed.len() + 1
                },
            );
        }
        _ => {
            if std::mem::take(&mut prompt.is_offer)
                && matches!(key.code, KeyCode::Char(_))
                && !keys::is_control(key)
            {
                prompt.field.reset();
            }
            prompt.field.handle_event(&Event::Key(key));
            app.prompt = Some(prompt);
        }
    }
}

fn go_to(app: &mut App, typed: &str) {
    match typed.replace([',', '_', ' '], "").parse::<u64>() {
        Ok(number) => stepping::go_to(app, number.saturating_mul(app.stride())),
        Err(_) => app.complain(format!("`{typed}` is not a step number.")),
    }
}

/// The symbol with that name, or else the first whose name contains it.
fn symbol_like(grammar: &Grammar, typed: &str) -> Option<Symbol> {
    let exact = grammar
        .find_nonterminal(typed)
        .map(Symbol::from)
        .or_else(|| grammar.find_terminal(typed).map(Symbol::from));
    let mut all = grammar
        .nonterminals()
        .map(Symbol::from)
        .chain(grammar.terminals().map(Symbol::from));
    exact.or_else(|| {
        all.find(|&symbol| {
            grammar
                .name(symbol)
                .to_lowercase()
                .contains(&typed.to_lowercase())
        })
    })
}

fn search(app: &mut App, typed: &str) {
    app.hit = symbol_like(app.session.grammar(), typed).filter(|_| !typed.is_empty());
    match app.hit {
        Some(_) => inspect::find(app, true),
        None if typed.is_empty() => {}
        None => app.complain(format!("The grammar has no symbol like `{typed}`.")),
    }
}

fn replace_line(app: &mut App, line: Span, typed: &str) {
    let (name, old) = app
        .session
        .input
        .as_ref()
        .map_or(("<input>", ""), |input| (&input.name, &input.text));
    if app.session.input.is_none() || line.slice(old) != typed {
        let name = if name.starts_with('<') {
            "<input>".to_owned()
        } else {
            format!("{} (edited)", name.trim_end_matches(" (edited)"))
        };
        let edited = Source::new(name, [&old[..line.start], typed, &old[line.end..]].concat());
        let outcome = app.session.replace_input(edited);
        stepping::settle(app, outcome, 0);
    }
}
