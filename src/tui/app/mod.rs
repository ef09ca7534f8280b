//! The stepper's state, and how events change it.
//!
//! Read `commands` first: it says what each key does. `effects` does the same for what panes, pages
//! and prompts ask for, and `screen` draws the result. Only this folder changes an [`App`].

mod asking;
mod commands;
mod effects;
mod files;
mod finding;
mod footer;
mod header;
mod inspecting;
mod methods;
mod mouse;
mod practising;
mod rewriting;
mod saving;
mod screen;
mod status;
mod stepping;
mod work;

use std::path::PathBuf;

use ratatui::layout::Rect;
use work::Work;

use super::layout::Focus;
use super::model::Model;
use super::pages::{self, Page};
use super::panes::Panes;
use super::prompts::Prompt;
use super::quiz::Score;
use super::rich::{Rich, Tone};
use super::session::{Launch, Session};
use crate::files::{Origin, examples};
use crate::source::Diagnostic;
use crate::wording::diagnostics;

/// What only the event loop can do.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Quit,
    Repaint,
    ToggleMouse,
    Suspend,
    Edit(PathBuf),
}

/// What stands before the sentence about the step.
enum Notice {
    /// No key has been pressed yet, so the grammar's first warning is shown.
    Greeting,
    None,
    /// Shown until the next key.
    Said(Box<Rich>),
}

pub(crate) struct App {
    model: Model,
    panes: Panes,
    focus: Focus,
    /// The last is on top.
    pages: Vec<Page>,
    prompt: Option<Box<dyn Prompt>>,
    notice: Notice,
    work: Work,
    practice: Option<Score>,
    /// The size of the terminal.
    screen: Rect,
    request: Option<Request>,
}

impl App {
    pub(crate) fn new(launch: Launch) -> Result<Self, Vec<Diagnostic>> {
        let mut pages = Vec::from_iter(launch.grammar.is_none().then(pages::listings::examples));
        let grammar = launch
            .grammar
            .unwrap_or_else(|| Origin::Memory(examples::ALL[0].source()));
        let mut session = Session::open(grammar, launch.input, launch.options, launch.settings)?;
        if launch.guess_tokens
            && let Some(loaded) = session.take_offer()
        {
            session.replace_grammar(loaded?)?;
        }
        pages.extend(pages::tokens::offer(&session));
        Ok(Self {
            pages,
            ..Self::showing(Model::new(session, launch.charset), Rect::default())
        })
    }

    fn showing(model: Model, screen: Rect) -> Self {
        Self {
            model,
            panes: Panes::default(),
            focus: Focus::default(),
            pages: Vec::new(),
            prompt: None,
            notice: Notice::Greeting,
            work: Work::default(),
            practice: None,
            screen,
            request: None,
        }
    }

    pub(crate) fn take_request(&mut self) -> Option<Request> {
        self.request.take()
    }

    pub(crate) fn tell(&mut self, notice: impl Into<String>) {
        self.notice = Notice::Said(Box::new(Rich::new(notice.into(), Tone::Strong)));
    }

    pub(crate) fn complain(&mut self, notice: impl Into<String>) {
        self.notice = Notice::Said(Box::new(Rich::new(notice.into(), Tone::Warning)));
    }

    /// Complains of the first error among `faults`.
    fn complain_of(&mut self, faults: &[Diagnostic]) {
        if let Some(fault) = faults.iter().find(|fault| fault.is_error()) {
            self.complain(diagnostics::one_line(fault));
        }
    }

    fn open_prompt(&mut self, prompt: impl Prompt + 'static) {
        self.prompt = Some(Box::new(prompt));
    }
}
