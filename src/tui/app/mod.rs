//! Everything that the screen shows, and nothing about how.

mod code;
mod cursor;
mod moment;
mod stage;

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::job::Job;
use super::page::Page;
use super::practice::{Quiz, Score};
use super::rich::{Rich, Tone};
use super::session::{Launch, Session};
use crate::files::Origin;
use crate::grammar::Symbol;
use crate::parser::Method;
use crate::source::text::Charset;
use crate::source::{Diagnostic, Span};
pub(crate) use code::CodeLine;
pub(crate) use cursor::{Cursor, Member, Pane};
pub(crate) use moment::{Moment, TreeKind, TreeView};
pub(crate) use stage::Stage;

/// What only the event loop can do.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Quit,
    Repaint,
    Suspend,
    Edit(PathBuf),
}

/// A move in the parse that may take longer than a frame.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Seek {
    Step(u64),
    /// The nearest search hit, or else the nearest error or conflict.
    Find {
        from: u64,
        forward: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Purpose {
    GoTo,
    Search,
    Why,
    Save(Saved),
    /// A question in practice, and the place that answering it leads to.
    Answer(Quiz, u64),
    /// What came of that answer. It waits for a key, so that an early next answer is not taken for commands.
    Verdict(Box<Rich>),
    /// Whether to replace this file.
    Overwrite(Saved, PathBuf),
    /// This line of the input.
    Input(Span),
}

/// What can be saved in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Saved {
    Pane(Pane),
    Guesses,
}

pub(crate) struct Prompt {
    pub purpose: Purpose,
    pub field: tui_input::Input,
    /// The field holds a suggestion, which typing replaces.
    pub is_offer: bool,
}

impl Prompt {
    pub(crate) fn new(purpose: Purpose, text: impl Into<String>) -> Self {
        Self {
            is_offer: matches!(purpose, Purpose::Save(_)),
            purpose,
            field: tui_input::Input::new(text.into()),
        }
    }
}

/// What a click can land on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Stage(Stage),
    Pane(Pane),
    Cell(Pane, Cursor),
    PageLine(usize),
}

/// What the last frame showed, which the mouse and scrolling need to know.
#[derive(Debug, Default)]
pub(crate) struct Drawn {
    /// Later targets lie on top.
    pub targets: Vec<(Rect, Target)>,
    pub page_lines: Range<usize>,
}

/// Pauses between steps when playing.
pub(crate) const PAUSES_MS: [u64; 7] = [2000, 1000, 500, 250, 125, 50, 20];

pub(crate) struct App {
    pub session: Session,
    pub stage: Stage,
    /// Each stage's place: productions visited or entered, or the parser's steps.
    places: [u64; 5],
    /// The last step of a set stage was a fine one.
    pub fine: bool,
    pub inspecting: Option<(Pane, Cursor)>,
    pub zoomed: bool,
    pub hit: Option<Symbol>,
    pub tree_kind: TreeKind,
    /// The user has asked for the tree, so it shows on a narrow screen too.
    pub wants_tree: bool,
    /// Where the predictive parsers stood when the user switched to backtracking.
    pub predictive_place: u64,
    /// Rows of the tree whose branches are hidden.
    pub folds: BTreeSet<usize>,
    /// The last is on top.
    pub pages: Vec<Page>,
    pub prompt: Option<Prompt>,
    /// Shown until the next key.
    pub notice: Option<Rich>,
    /// No key has been pressed yet.
    pub is_untouched: bool,
    pub seek: Option<Seek>,
    pub job: Option<Job>,
    pub practice: Option<Score>,
    /// The title of each rewrite that was taken on, with the text of the grammar before it.
    pub undo: Vec<(String, Origin)>,
    /// When the next step is due, if playing.
    pub playing: Option<Instant>,
    /// An index into [`PAUSES_MS`].
    pub speed: usize,
    pub charset: Charset,
    pub mouse: bool,
    pub request: Option<Request>,
    pub drawn: Drawn,
    moment: OnceCell<Option<Moment>>,
    tree: OnceCell<Option<TreeView>>,
    /// The user is moving in the tree, so more of it is worth building.
    pub browsing_tree: bool,
}

impl App {
    pub(crate) fn new(launch: Launch) -> Result<Self, Vec<Diagnostic>> {
        let mut pages = Vec::from_iter(launch.grammar.is_none().then(super::pages::examples));
        let grammar = launch
            .grammar
            .unwrap_or_else(|| Origin::Memory(crate::files::examples::ALL[0].source()));
        let mut session = Session::open(grammar, launch.input, launch.options, launch.settings)?;
        if launch.guess_tokens
            && let Some(loaded) = session.take_offer()
        {
            session.replace_grammar(loaded?)?;
        }
        pages.extend(super::tokens::offer(&session));
        Ok(Self {
            pages,
            ..Self::with(session, launch.charset, launch.mouse)
        })
    }

    pub(crate) fn with(session: Session, charset: Charset, mouse: bool) -> Self {
        Self {
            stage: if session.input.is_some() {
                Stage::Parse
            } else {
                Stage::ALL[0]
            },
            session,
            places: [0; 5],
            fine: false,
            inspecting: None,
            zoomed: false,
            hit: None,
            tree_kind: TreeKind::Parse,
            wants_tree: false,
            predictive_place: 0,
            folds: BTreeSet::new(),
            pages: Vec::new(),
            prompt: None,
            notice: None,
            is_untouched: true,
            seek: None,
            job: None,
            practice: None,
            undo: Vec::new(),
            playing: None,
            speed: 2,
            charset,
            mouse,
            request: None,
            drawn: Drawn::default(),
            moment: OnceCell::new(),
            tree: OnceCell::new(),
            browsing_tree: false,
        }
    }

    pub(crate) fn tell(&mut self, notice: impl Into<String>) {
        self.notice = Some(Rich::new(notice.into(), Tone::Strong));
    }

    pub(crate) fn complain(&mut self, notice: impl Into<String>) {
        self.notice = Some(Rich::new(notice.into(), Tone::Warning));
    }

    pub(crate) fn method(&self) -> Method {
        self.session.settings.method
    }

    pub(crate) fn is_exploring(&self) -> bool {
        self.session
            .timeline
            .as_ref()
            .is_some_and(|timeline| timeline.known().ending.is_none())
    }

    /// How long the event loop may wait for a key; `None` when there is nothing else to do.
    pub(crate) fn patience(&self) -> Option<Duration> {
        if self.seek.is_some() || self.is_exploring() {
            return Some(Duration::ZERO);
        }
        let searching = self.job.as_ref().map(|_| Duration::from_millis(20));
        searching.or(self
            .playing
            .map(|due| due.saturating_duration_since(Instant::now())))
    }
}
