//! A question of yes or no. Any key but yes means no.

use std::path::PathBuf;

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;

use super::{Prompt, PromptReply};
use crate::files::Existing;
use crate::tui::canvas::Canvas;
use crate::tui::effect::{Effect, Saved};
use crate::tui::keys::{self, Command, Hints};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};

pub(crate) struct YesOrNo {
    warning: String,
    hints: Hints,
    yes: Effect,
    no: Effect,
}

impl YesOrNo {
    pub(crate) fn overwrite(saved: Saved, path: PathBuf) -> Self {
        Self {
            warning: format!("{} exists.", path.display()),
            hints: Hints::default()
                .with(Command::Yes, "replace it")
                .with(Command::No, "keep it"),
            yes: Effect::Save(saved, path, Existing::Replace),
            no: Effect::Tell("Nothing was saved.".to_owned()),
        }
    }
}

impl Prompt for YesOrNo {
    fn key(&mut self, key: KeyEvent, _: &Model) -> PromptReply {
        match keys::prompt_command(key) {
            Some(Command::Escape) => PromptReply::Cancel,
            Some(Command::Yes) => PromptReply::Done(self.yes.clone()),
            _ => PromptReply::Done(self.no.clone()),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, footer: Rect) {
        canvas.line(
            footer,
            &Rich::hints(&self.hints.0).then(format!(" {}", self.warning), Tone::Warning),
        );
    }
}
