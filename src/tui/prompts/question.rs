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
    /// Asks before an `effect` that would lose a grammar that is not saved.
    pub(crate) fn drop_work(verb: &'static str, effect: Effect) -> Self {
        Self {
            warning: "The grammar is not saved.".to_owned(),
            hints: Hints::default()
                .with(Command::Yes, verb)
                .with(Command::No, "go back"),
            yes: Effect::DropWork(Box::new(effect)),
            no: Effect::Tell(format!(
                "Nothing is lost; {} saves the grammar.",
                Command::SaveGrammar.key()
            )),
        }
    }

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
