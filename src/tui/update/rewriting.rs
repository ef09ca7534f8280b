//! Taking rewrites on, undoing them, and saving the result.

use std::path::Path;

use super::{files, stepping};
use crate::files::{Loaded, Origin, save};
use crate::notation;
use crate::source::Diagnostic;
use crate::tui::app::{App, Stage};
use crate::tui::session::Watched;
use crate::wording::{diagnostics, rewrites};

fn complain(app: &mut App, faults: &[Diagnostic]) {
    faults
        .iter()
        .filter(|fault| fault.is_error())
        .take(1)
        .for_each(|fault| app.complain(diagnostics::one_line(fault)));
}

/// Puts the last of `versions` on screen, with the others behind it to undo to.
pub(crate) fn take(app: &mut App, versions: &[(String, Origin)]) {
    let Some((_, last)) = versions.last() else {
        return;
    };
    match Loaded::new(last, &Default::default()).and_then(|loaded| Ok(files::adopt(app, loaded)?)) {
        Err(faults) => complain(app, &faults),
        Ok(old) => {
            let before = std::iter::once(Origin::Memory(old.source))
                .chain(versions.iter().map(|(_, version)| version.clone()));
            app.undo.extend(
                versions
                    .iter()
                    .zip(before)
                    .map(|((title, _), before)| (title.clone(), before)),
            );
            stepping::leave_example(app);
            stepping::enter(app, Stage::Parse);
            app.set_place(Stage::Parse, 0);
            app.seek = None;
            let next = if app.session.input.is_some() {
                "Space steps the parser"
            } else {
                "Press i to type an input"
            };
            app.tell(format!(
                "Rewritten: {}. {next}; u undoes, S saves.",
                rewrites::standing(app.session.analysis())
            ));
        }
    }
}

pub(crate) fn take_guesses(app: &mut App) {
    let Some(loaded) = app.session.take_offer() else {
        return;
    };
    match loaded.and_then(|loaded| files::adopt(app, loaded)) {
        Ok(_) => {
            stepping::enter(app, Stage::Parse);
            app.set_place(Stage::Parse, 0);
            app.tell("The guesses are in use. T shows the tokens, and saves the guesses.");
        }
        Err(fault) => complain(app, &[fault]),
    }
}

pub(crate) fn undo(app: &mut App) {
    let Some((title, before)) = app.undo.pop() else {
        return app.tell("There is no rewrite to undo.");
    };
    // The user's flags are about the user's own file, which is at the bottom.
    let options = if app.undo.is_empty() {
        app.session.options.clone()
    } else {
        Default::default()
    };
    match Loaded::new(&before, &options).and_then(|loaded| Ok(files::adopt(app, loaded)?)) {
        Ok(_) => app.tell(format!("Undone: {title}.")),
        Err(faults) => complain(app, &faults),
    }
}

/// Saves the grammar on screen in the native notation, and follows that file from now on.
pub(crate) fn save_grammar(
    app: &mut App,
    path: &Path,
    overwrite: crate::files::Existing,
) -> Result<(), Diagnostic> {
    let text = notation::write(app.session.grammar());
    save(path, overwrite, |out| out.write_all(text.as_bytes()))?;
    app.session.grammar_file = Watched::new(Origin::File(path.to_owned()));
    app.session.options = Default::default();
    if let Ok(loaded) = Loaded::new(&app.session.grammar_file.origin, &app.session.options) {
        files::adopt(app, loaded)?;
    }
    app.undo.clear();
    app.session.lexer_files.clear();
    app.session.guessed.clear();
    Ok(())
}
