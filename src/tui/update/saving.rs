//! Saving a pane, in the format that the file's name asks for.

use std::path::Path;

use super::rewriting;
use crate::files;
use crate::format::{Content, Format, Kind, Page};
use crate::parser::Context;
use crate::source::{Diagnostic, text};
use crate::tui::app::{App, Pane, Prompt, Purpose, Saved, TreeKind};
use crate::wording::labelled::Labelled;
use crate::wording::sheet::Sheet;
use crate::wording::tree;
use crate::wording::{tables, trace};

/// A longer trace is for the command line.
const MOST_STEPS: usize = 100_000;

/// The pane that the user is looking at.
pub(crate) fn current_pane(app: &App) -> Pane {
    match app.inspecting {
        Some((pane, _)) => pane,
        None if app.wants_tree && app.panes().contains(&Pane::Tree) && !app.zoomed => Pane::Tree,
        None => app.main_pane(),
    }
}

/// Asks for a file name, offering one.
pub(crate) fn ask(app: &mut App, pane: Pane) {
    let name = app.session.loaded.name();
    let stem = name.split('.').next().unwrap_or(name);
    let offer = match (pane, app.set_kind(), app.tree_kind) {
        (Pane::Grammar, ..) if app.undo.is_empty() => format!("{stem}-copy.g"),
        (Pane::Grammar, ..) => name.to_owned(),
        (Pane::Sets | Pane::Equations, Some(kind), _) => {
            format!("{stem}-{}.md", kind.name().to_lowercase())
        }
        (Pane::Sets | Pane::Equations, None, _) => format!("{stem}-sets.md"),
        (Pane::Table, ..) => format!("{stem}-table.md"),
        (Pane::Parse | Pane::Choices, ..) => format!("{stem}-trace.md"),
        (Pane::Tree, _, TreeKind::Derivation(_)) => format!("{stem}-derivation.md"),
        (Pane::Tree, ..) => format!("{stem}-tree.dot"),
    };
    offer_name(app, Saved::Pane(pane), &offer);
}

pub(crate) fn ask_for_guesses(app: &mut App) {
    let name = app.session.loaded.name();
    let offer = format!("{}.tokens", name.split('.').next().unwrap_or(name));
    offer_name(app, Saved::Guesses, &offer);
}

fn offer_name(app: &mut App, saved: Saved, offer: &str) {
    let folder = app
        .session
        .grammar_file
        .origin
        .regular_file()
        .and_then(Path::parent)
        .unwrap_or(Path::new(""));
    app.prompt = Some(Prompt::new(
        Purpose::Save(saved),
        folder.join(offer).display().to_string(),
    ));
}

pub(crate) fn save(app: &mut App, saved: Saved, path: &Path, overwrite: files::Existing) {
    let outcome = match saved {
        Saved::Pane(Pane::Grammar) => rewriting::save_grammar(app, path, overwrite),
        Saved::Pane(pane) => export(app, pane, path, overwrite),
        Saved::Guesses => files::save(path, overwrite, |out| {
            writeln!(out, "{}", app.session.guessed.join("\n"))
        }),
    };
    let is_cut = saved == Saved::Pane(Pane::Parse) && app.last_place(app.stage) > MOST_STEPS as u64;
    match outcome {
        Ok(()) if is_cut => app.tell(format!(
            "Saved the first {} in {}; `ll1-tui parse --trace` prints them all.",
            text::count(MOST_STEPS, "step"),
            path.display()
        )),
        Ok(()) => app.tell(format!("Saved {}.", path.display())),
        Err(fault) if fault.code == "exists" => {
            app.prompt = Some(Prompt::new(Purpose::Overwrite(saved, path.to_owned()), ""))
        }
        Err(fault) => app.complain(format!("Nothing was saved: {}.", fault.message)),
    }
}

fn export(
    app: &mut App,
    pane: Pane,
    path: &Path,
    overwrite: files::Existing,
) -> Result<(), Diagnostic> {
    let ending = path
        .extension()
        .and_then(|ending| ending.to_str())
        .unwrap_or("");
    let is_named = |format: &&Format| {
        format.about().kind != Kind::Object
            && (ending.is_empty()
                || [format.about().name, format.about().ending]
                    .iter()
                    .any(|name| name.eq_ignore_ascii_case(ending)))
    };
    let unknown = || {
        Diagnostic::error(
            "usage",
            format!("a pane cannot be saved as .{ending}; use .md, .tex, .csv, .txt or .dot"),
        )
    };
    let format = *Format::ALL.iter().find(is_named).ok_or_else(unknown)?;
    let page = Page {
        charset: app.charset,
        columns: 100,
    };
    if pane == Pane::Tree {
        super::inspect::browse_tree(app);
    }
    let session = &app.session;
    let no_input = || Diagnostic::error("usage", "there is no input; i types one");
    let analysis = session.analysis();
    let grammar = session.grammar();
    let sheet: Sheet<'_> = match (pane, app.set_kind(), app.tree_kind) {
        (Pane::Tree, _, TreeKind::Derivation(side)) => {
            tree::derivation(&app.tree().ok_or_else(no_input)?.tree, grammar, side)
        }
        (Pane::Tree, ..) => {
            let (view, source) = app
                .tree()
                .zip(session.input.as_ref())
                .ok_or_else(no_input)?;
            return files::save(path, overwrite, |out| {
                format.open(&[Content::Tree], out)?;
                format.tree(
                    Labelled {
                        outline: &view.outline,
                        grammar,
                        source,
                    },
                    page,
                    out,
                )
            });
        }
        (Pane::Sets | Pane::Equations, Some(kind), _) => {
            tables::iterations(grammar, &session.history, kind)
        }
        (Pane::Sets | Pane::Equations | Pane::Grammar, ..) => tables::sets(analysis),
        (Pane::Table, ..) => tables::table(analysis, format.about().room),
        (Pane::Parse | Pane::Choices, ..) => trace::sheet(
            Context::new(
                &session.loaded.analysis,
                session.input.as_ref().ok_or_else(no_input)?,
                &session.settings,
            )?,
            format.about().room,
        )
        .first(MOST_STEPS),
    };
    if !format.holds(Content::Sheet) {
        return Err(Diagnostic::error(
            "usage",
            "only a tree can be saved as DOT; use .md, .tex, .csv or .txt",
        ));
    }
    files::save(path, overwrite, |out| {
        format.open(&[Content::Sheet], out)?;
        format.sheet(sheet, page, out)
    })
}
