//! What a pane has to provide. It is a grid of rows and columns in which a cursor can move.

use crate::grammar::Symbol;
use crate::source::Diagnostic;
use crate::tui::canvas::{Canvas, Cursor, Frame};
use crate::tui::effect::Effect;
use crate::tui::keys::{Command, Hints};
use crate::tui::model::Model;
use crate::wording::labelled::Labelled;
use crate::wording::sheet::{Room, Sheet};

pub(crate) struct Size {
    pub rows: usize,
    pub columns: usize,
}

pub(crate) enum Reply {
    MoveTo(Cursor),
    Do(Effect),
}

pub(crate) enum Export<'a> {
    Sheet(Sheet<'a>),
    Tree(Labelled<'a>),
}

pub(crate) trait Pane {
    /// Works out what the other methods need on a screen that is `_width` wide.
    fn prepare(&mut self, _model: &Model, _width: usize) {}

    /// How many rows it has, and how many columns `row` has. A pane that takes no cursor has none.
    fn size(&self, _model: &Model, _row: usize) -> Size {
        Size {
            rows: 0,
            columns: 0,
        }
    }

    /// What it keeps in view when the user is not moving in it.
    fn spotlight(&self, _model: &Model) -> Cursor {
        Cursor::default()
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame);

    /// Its rows are steps, so the keys that step keep that meaning in it.
    fn follows_steps(&self) -> bool {
        false
    }

    /// The user is about to move from `cursor`. Gives the same place, in case the rows change for that.
    fn start_moving(&mut self, _model: &Model, cursor: Cursor) -> Cursor {
        cursor
    }

    /// What `command` means with the cursor at `cursor`, beyond plain movement.
    fn key(&mut self, _command: Command, _model: &Model, _cursor: Cursor) -> Option<Reply> {
        None
    }

    fn hints(&self, _model: &Model, hints: Hints) -> Hints {
        hints.with(Command::Enter, "why")
    }

    /// Where it shows `symbol`, if it has one place for that.
    fn place_of(&self, _model: &Model, _symbol: Symbol, _here: Cursor) -> Option<Cursor> {
        None
    }

    /// The end of a name for a file of it; `None` if it has nothing to save.
    fn file_name(&self, _model: &Model) -> Option<String> {
        None
    }

    fn export<'a>(&'a mut self, _model: &'a Model, _room: Room) -> Result<Export<'a>, Diagnostic> {
        Err(Diagnostic::error("usage", "this pane has nothing to save"))
    }
}

pub(super) fn no_input() -> Diagnostic {
    Diagnostic::error(
        "usage",
        format!("there is no input; {} types one", Command::TypeInput.key()),
    )
}
