//! Practice: a question about the next step, and then the verdict on its answer.

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;

use super::line::Line;
use super::{Prompt, PromptReply, Saying};
use crate::tui::canvas::Canvas;
use crate::tui::effect::Effect;
use crate::tui::keys::{self, Command, Hints};
use crate::tui::model::Model;
use crate::tui::quiz::Quiz;
use crate::tui::rich::{Rich, Tone};

pub(crate) struct Asking {
    quiz: Quiz,
    line: Line,
}

impl Asking {
    /// Answering leads to `place`. The answer begins as `start`.
    pub(crate) fn new(quiz: Quiz, place: u64, start: &str) -> Self {
        Self {
            quiz,
            line: Line::new("Your answer", start, move |typed, _| Effect::Answer {
                quiz,
                place,
                written: typed.to_owned(),
            }),
        }
    }
}

impl Prompt for Asking {
    fn key(&mut self, key: KeyEvent, model: &Model) -> PromptReply {
        self.line.key(key, model)
    }

    fn paste(&mut self, text: &str) {
        self.line.paste(text);
    }

    fn draw(&self, canvas: &mut Canvas<'_>, footer: Rect) {
        self.line.draw(canvas, footer);
    }

    fn saying(&self, model: &Model) -> Saying {
        Saying::Instead(Rich::sentence(
            &self.quiz.question(&model.session),
            Tone::Strong,
        ))
    }

    fn holds_files(&self) -> bool {
        true
    }
}

/// It waits for a key, so that an early next answer is not taken for commands.
pub(crate) struct Verdict {
    /// Why the answer is wrong, if it is.
    pub objection: Option<String>,
}

impl Prompt for Verdict {
    fn key(&mut self, key: KeyEvent, _: &Model) -> PromptReply {
        match keys::command(key) {
            Some(Command::Escape) => PromptReply::Cancel,
            Some(Command::Enter | Command::Forward) => PromptReply::Done(Effect::NextQuestion),
            Some(command @ (Command::Quit | Command::Practice)) => {
                PromptReply::Done(Effect::Run(command))
            }
            _ => PromptReply::Stay,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, footer: Rect) {
        let hints = Hints::default()
            .with(Command::Forward, "next question")
            .with(Command::Escape, "look around")
            .with(Command::Practice, "end practice")
            .with(Command::Quit, "quit");
        canvas.line(footer, &Rich::hints(&hints.0));
    }

    fn saying(&self, _: &Model) -> Saying {
        Saying::Before(match &self.objection {
            None => Rich::new("✓ Right.", Tone::Good),
            Some(reason) => {
                Rich::new("✗ Not quite. ", Tone::Error).join(Rich::sentence(reason, Tone::Plain))
            }
        })
    }
}
