//! Asking for the next step before it is taken.

use super::App;
use crate::tui::keys::Command;
use crate::tui::prompts::practice::{Asking, Verdict};
use crate::tui::quiz::{Quiz, Score};
use crate::tui::stages::Grain;

impl App {
    pub(super) fn toggle_practice(&mut self) {
        if let Some(score) = self.practice.take() {
            return self.tell(format!(
                "Practice is over: {} of {} right.",
                score.right,
                score.asked.len()
            ));
        }
        self.practice = Some(Score::default());
        if self.next_quiz().is_some() {
            return self.ask_next_question();
        }
        self.tell(format!("Practice is on: from now on, {} asks for each step before showing it. {} choose a stage, and {} goes to its start.", Command::Forward.key(), Command::Stage.key(), Command::Start.key()));
    }

    pub(super) fn next_quiz(&self) -> Option<(Quiz, u64)> {
        let stage = self.model.stage();
        let place =
            Some(self.model.place()).filter(|&place| place < self.model.last_place(stage))?;
        stage.rules().quiz(&self.model.session, place)
    }

    pub(super) fn ask_next_question(&mut self) {
        match self.next_quiz() {
            Some((quiz, place)) => self.open_prompt(Asking::new(quiz, place, "")),
            None => self.tell(format!(
                "That was the last step of this stage; {} goes on to the next.",
                Command::Forward.key()
            )),
        }
    }

    pub(super) fn mark_answer(&mut self, quiz: Quiz, place: u64, written: &str) {
        if matches!(quiz, Quiz::Action(_)) && ["predict", "try"].contains(&written.trim()) {
            // Which production is the real question.
            return self.open_prompt(Asking::new(quiz, place, &format!("{} ", written.trim())));
        }
        let objection = quiz.objection(&self.model.session, written);
        if let Some(score) = &mut self.practice
            && score.asked.insert((self.model.stage().index(), place))
        {
            score.right += usize::from(objection.is_none());
        }
        self.move_to(
            place,
            if matches!(quiz, Quiz::Set(_, _, Some(_))) {
                Grain::Fine
            } else {
                Grain::Whole
            },
        );
        self.open_prompt(Verdict { objection });
    }
}
