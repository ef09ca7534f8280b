//! Editing the input in place, a line at a time.

use crossterm::event::{Event, KeyEvent};
use ratatui::layout::Rect;
use tui_input::backend::crossterm::EventHandler;

use super::line::paste_into;
use super::{Prompt, PromptReply};
use crate::source::Span;
use crate::tui::canvas::Canvas;
use crate::tui::effect::Effect;
use crate::tui::keys::{self, Command, Hints};
use crate::tui::model::Model;
use crate::tui::panes::parse::Editing;
use crate::tui::rich::Rich;

/// Of a longer line, only the bytes this near the lookahead are offered for editing.
const REACH: usize = 2000;

pub(crate) struct InputLine(Editing);

impl InputLine {
    /// Opens the line that holds `offset`.
    pub(crate) fn at(model: &Model, offset: usize) -> Self {
        let input = model.session.input.as_ref();
        let line = input.map_or(Span::default(), |input| input.line_around(offset, REACH));
        Self(Editing {
            line,
            field: input.map_or("", |input| line.slice(&input.text)).into(),
        })
    }
}

impl Prompt for InputLine {
    fn key(&mut self, key: KeyEvent, _: &Model) -> PromptReply {
        let Editing { line, field } = &mut self.0;
        let then_edit = match keys::prompt_command(key) {
            Some(Command::Escape) => return PromptReply::Cancel,
            Some(Command::Enter) => None,
            Some(Command::Up) => Some(line.start.saturating_sub(1)),
            Some(Command::Down) => Some(line.start + field.value().len() + 1),
            _ => {
                field.handle_event(&Event::Key(key));
                return PromptReply::Stay;
            }
        };
        PromptReply::Done(Effect::ReplaceLine {
            line: *line,
            text: field.value().to_owned(),
            then_edit,
        })
    }

    fn paste(&mut self, text: &str) {
        paste_into(&mut self.0.field, text);
    }

    fn draw(&self, canvas: &mut Canvas<'_>, footer: Rect) {
        let hints = Hints::default()
            .with(Command::Enter, "parse it")
            .with(Command::Down, "other line")
            .with(Command::Clear, "clear")
            .with(Command::Escape, "cancel");
        canvas.line(footer, &Rich::hints(&hints.0));
    }

    fn holds_files(&self) -> bool {
        true
    }

    fn editing(&self) -> Option<&Editing> {
        Some(&self.0)
    }
}
