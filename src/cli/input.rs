//! Reading an input, and guessing how its tokens are spelled.

use std::sync::Arc;

use super::args::InputArgs;
use super::console::{Console, Failure};
use crate::files::{self, LoadOptions, Loaded, Origin};
use crate::guess::{self, Guess};
use crate::lexer::Lexing;
use crate::source::{Decoded, Diagnostic, Source};
use crate::wording::spellings;

/// An input, with the grammar that it is to be read by.
pub(crate) struct Subject {
    pub loaded: Loaded,
    pub source: Arc<Source>,
    /// What was guessed, and is now part of the grammar.
    pub guess: Option<Guess>,
    may_offer_guess: bool,
}

pub(crate) fn origin(args: &InputArgs) -> Result<Origin, Diagnostic> {
    let missing = || {
        Diagnostic::error("usage", "there is no input")
            .help("name a file, give - for standard input, or use -e TEXT")
    };
    args.origin().ok_or_else(missing)
}

impl Subject {
    pub(crate) fn read(
        console: &mut Console,
        loaded: &Loaded,
        args: &InputArgs,
        options: &LoadOptions,
    ) -> Result<Self, Failure> {
        let Decoded { source, remark } = options.read_input(&origin(args)?, loaded.line_ends())?;
        remark.into_iter().for_each(|remark| console.say(remark));
        let guess = args
            .guess_tokens
            .then(|| guess::guess(&loaded.analysis, &source.text))
            .flatten();
        let loaded = match &guess {
            Some(guess) => {
                console.say(spellings::guessed(guess));
                loaded.with_guess(guess)?
            }
            None if args.guess_tokens => {
                console.say(spellings::nothing_guessed());
                loaded.clone()
            }
            None => loaded.clone(),
        };
        if let Some(path) = &args.save_guesses {
            let text = guess.as_ref().map(Guess::text).unwrap_or_default();
            files::save(path, files::Existing::Keep, |out| {
                out.write_all(text.as_bytes())
            })
            .map_err(|fault| fault.help("choose a new name, in a folder that can be written to"))?;
        }
        Ok(Self {
            loaded,
            source,
            guess,
            may_offer_guess: !args.guess_tokens && args.lexing() == Lexing::Text,
        })
    }

    pub(crate) fn guessed_lines(&self) -> &[String] {
        self.guess.as_ref().map_or(&[], |guess| &guess.lines)
    }

    /// If guessing would get past `first_error`, says so in it.
    pub(crate) fn offer_guess(&self, first_error: &mut Diagnostic) {
        let guess = self
            .may_offer_guess
            .then(|| guess::guess(&self.loaded.analysis, &self.source.text))
            .flatten();
        let place = first_error
            .labels
            .first()
            .map_or(0, |label| label.span.start);
        if let Some(guess) = guess.filter(|guess| {
            guess.gets_further() && guess.stuck_after.is_none_or(|after| after > place)
        }) {
            spellings::offer(first_error, &guess, &self.source);
        }
    }
}
