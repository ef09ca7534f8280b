//! Taking rewrites and guesses on, and undoing rewrites.

use super::App;
use super::editing::EDIT;
use crate::files::{LoadOptions, Loaded, Origin};
use crate::source::Diagnostic;
use crate::tui::keys::Command;
use crate::tui::session::{Draft, Version};
use crate::tui::stages::Stage;
use crate::wording::rewrites;

impl App {
    /// Gives back the grammar that was on screen.
    pub(super) fn load(
        &mut self,
        grammar: &Origin,
        options: &LoadOptions,
    ) -> Result<Loaded, Vec<Diagnostic>> {
        Ok(self.adopt(Loaded::new(grammar, options)?)?)
    }

    /// Puts the last of `versions` on screen, with the others behind it to undo to.
    pub(super) fn take_rewrites(&mut self, versions: &[Version]) {
        let Some(last) = versions.last() else { return };
        let mut before = match self.load(&last.grammar, &LoadOptions::default()) {
            Ok(old) => Origin::Memory(old.source),
            Err(faults) => return self.complain_of(&faults),
        };
        for version in versions {
            let grammar = std::mem::replace(&mut before, version.grammar.clone());
            self.model.session.rewrites.push(Version {
                title: version.title.clone(),
                grammar,
            });
        }
        self.leave_example();
        self.enter_at(Stage::Parse, 0);
        let session = &self.model.session;
        let next = match session.input {
            Some(_) => format!("Press {} to step the parser", Command::Forward.key()),
            None => format!("Press {} to type an input", Command::TypeInput.key()),
        };
        self.tell(format!(
            "Rewritten: {}. {next}; {} undoes, {} saves.",
            rewrites::standing(session.analysis()),
            Command::Undo.key(),
            Command::SaveGrammar.key()
        ));
    }

    pub(super) fn take_guesses(&mut self) {
        let Some(loaded) = self.model.session.take_offer() else {
            return;
        };
        if let Err(fault) = loaded.and_then(|loaded| self.adopt(loaded)) {
            return self.complain_of(&[fault]);
        }
        self.enter_at(Stage::Parse, 0);
        self.tell(format!(
            "The guesses are in use. {} shows the tokens, and saves the guesses.",
            Command::Tokens.key()
        ));
    }

    pub(super) fn undo(&mut self) {
        let session = &mut self.model.session;
        let Some(before) = session.rewrites.pop() else {
            return self.tell("There is no rewrite to undo.");
        };
        // The user's flags are about the user's own file, which is at the bottom.
        let options = if session.rewrites.is_empty() {
            session.options.clone()
        } else {
            LoadOptions::default()
        };
        match self.load(&before.grammar, &options) {
            // A rewrite can be made again, but what was typed must be kept.
            Ok(typed) if before.title == EDIT => {
                self.model.session.draft = Some(Draft {
                    name: typed.source.name.clone(),
                    text: typed.source.text.clone(),
                });
                self.tell(format!(
                    "Undone: {EDIT}. {} brings it back.",
                    Command::EditGrammar.key()
                ));
            }
            Ok(_) => self.tell(format!("Undone: {}.", before.title)),
            Err(faults) => self.complain_of(&faults),
        }
    }
}
