//! Following the files as they are edited.

use super::stepping;
use crate::files::Loaded;
use crate::source::{Decoded, Diagnostic};
use crate::tui::app::{App, Pane, Purpose, Request, Stage};
use crate::wording::conflicts;

/// Asks for the file behind `pane` to be opened in the user's editor.
pub(crate) fn edit(app: &mut App, pane: Pane) {
    let file = if pane == Pane::Grammar {
        Some(&app.session.grammar_file)
    } else {
        app.session.input_file.as_ref()
    };
    match file.and_then(|file| file.origin.regular_file()) {
        _ if pane == Pane::Grammar && !app.undo.is_empty() => {
            app.complain("The rewritten grammar has no file yet: S saves it, and u goes back.")
        }
        Some(path) => app.request = Some(Request::Edit(path.to_owned())),
        None if pane == Pane::Grammar => app.complain(
            "This grammar has no file. `ll1-tui examples NAME > my.g` makes a copy to edit.",
        ),
        None => app.complain("This input has no file; i edits it in place."),
    }
}

/// Reads again whatever has been saved.
pub(crate) fn reload(app: &mut App) -> bool {
    // The line being typed belongs to the files as they are now.
    if app
        .prompt
        .as_ref()
        .is_some_and(|prompt| matches!(prompt.purpose, Purpose::Input(_) | Purpose::Answer(..)))
    {
        return false;
    }
    let mut grammar_saved = app.session.grammar_file.was_saved();
    for lexer in &mut app.session.lexer_files {
        grammar_saved |= lexer.was_saved();
    }
    let line_ends = grammar_saved.then(|| app.session.loaded.line_ends());
    if grammar_saved {
        app.notice = None;
        app.session.grammar_file.broken = reload_grammar(app).err().unwrap_or_default();
    }
    let input_saved = app
        .session
        .input_file
        .as_mut()
        .is_some_and(|file| file.was_saved());
    if input_saved || line_ends.is_some_and(|old| old != app.session.loaded.line_ends()) {
        reload_input(app);
    }
    grammar_saved || input_saved
}

fn reload_grammar(app: &mut App) -> Result<(), Vec<Diagnostic>> {
    let loaded = Loaded::new(&app.session.grammar_file.origin, &app.session.options)?;
    let old = adopt(app, loaded)?;
    let had_rewrites = !std::mem::take(&mut app.undo).is_empty();
    let new = &app.session.loaded;
    let change = if had_rewrites {
        "The unsaved rewrites are dropped; f makes them again.".to_owned()
    } else {
        conflicts::difference(&old.analysis, &new.analysis)
    };
    app.tell(format!("Reloaded {}. {change}", new.name()));
    Ok(())
}

/// Puts another grammar on screen, keeping the user's places as far as they still exist. Gives back the old one.
pub(crate) fn adopt(app: &mut App, loaded: Loaded) -> Result<Loaded, Diagnostic> {
    let count = |loaded: &Loaded| loaded.analysis.grammar.productions().len() as u64;
    let places = Stage::ALL.map(|stage| (app.place_in(stage), app.last_place(stage)));
    let new_count = count(&loaded);
    let old = app.session.replace_grammar(loaded)?;
    app.hit = None;
    app.prompt = None;
    app.inspecting = None;
    app.job = None;
    app.pages.clear();
    for (stage, (place, last)) in Stage::ALL.into_iter().zip(places) {
        match stage {
            Stage::Parse => stepping::settle(
                app,
                Ok(()),
                if place == last && place > 0 {
                    u64::MAX
                } else {
                    place
                },
            ),
            _ if place == last => app.set_place(stage, u64::MAX),
            Stage::Sets(_) => app.set_place(stage, place / count(&old) * new_count),
            Stage::Table => app.set_place(stage, place),
        }
    }
    Ok(old)
}

fn reload_input(app: &mut App) {
    let Some(file) = &mut app.session.input_file else {
        return;
    };
    match app
        .session
        .options
        .read_input(&file.origin, app.session.loaded.line_ends())
    {
        Err(fault) => file.broken = vec![fault],
        Ok(Decoded { source: input, .. }) => {
            file.broken.clear();
            let place = app.parse_place();
            let was_at_end = place > 0 && place == app.last_place(Stage::Parse);
            app.tell(format!("Reloaded {}.", input.name));
            let outcome = app.session.replace_input(input);
            stepping::settle(app, outcome, if was_at_end { u64::MAX } else { place });
        }
    }
}
