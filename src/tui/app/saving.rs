//! Saving the grammar, the guesses or a pane, in the format that the file's name asks for.

use std::path::{Path, PathBuf};

use super::App;
use crate::files::{self, Existing, LoadOptions, Loaded, Origin};
use crate::format::{Content, Format, Kind, Page};
use crate::notation;
use crate::source::{Diagnostic, text};
use crate::tui::effect::Saved;
use crate::tui::layout;
use crate::tui::panes::parse::MOST_STEPS_SAVED;
use crate::tui::panes::{Export, PaneId};
use crate::tui::prompts::line::Line;
use crate::tui::prompts::question::YesOrNo;
use crate::tui::session::Watched;
use crate::tui::stages::Stage;

/// The width that a tree in a saved file keeps to.
const COLUMNS: usize = 100;

/// The formats in which `content` can be saved.
fn formats_for(content: Content) -> impl Iterator<Item = Format> {
    Format::ALL
        .iter()
        .copied()
        .filter(move |format| format.holds(content) && format.about().kind != Kind::Object)
}

fn endings(content: Content) -> Vec<String> {
    formats_for(content)
        .map(|format| format!(".{}", format.about().ending))
        .collect()
}

fn format_of(path: &Path, content: Content) -> Result<Format, Diagnostic> {
    let ending = path
        .extension()
        .and_then(|ending| ending.to_str())
        .unwrap_or(Format::TEXT.about().ending);
    let is_named = |format: &Format| {
        [format.about().name, format.about().ending]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(ending))
    };
    formats_for(content).find(is_named).ok_or_else(|| {
        Diagnostic::error(
            "usage",
            format!(
                "this pane cannot be saved as .{ending}; use {}",
                text::list(endings(content), "or", Format::ALL.len())
            ),
        )
    })
}

impl App {
    /// The pane that the user is looking at.
    fn current_pane(&self) -> PaneId {
        let shows_tree = self.focus.wants_tree && self.area_of(PaneId::Tree).is_some();
        self.focus.pane().unwrap_or(if shows_tree {
            PaneId::Tree
        } else {
            layout::main_pane(&self.model)
        })
    }

    /// Asks for a file name, offering one.
    pub(super) fn ask_to_save(&mut self, saved: Saved) {
        let session = &self.model.session;
        let stem = session.stem();
        let pane = self.current_pane();
        let (label, offer) = match saved {
            Saved::Guesses => ("Save the guesses as".to_owned(), format!("{stem}.tokens")),
            Saved::Grammar if session.rewrites.is_empty() => {
                ("Save the grammar as".to_owned(), format!("{stem}-copy.g"))
            }
            Saved::Grammar => (
                "Save the grammar as".to_owned(),
                session.loaded.name().to_owned(),
            ),
            Saved::Pane => {
                let Some(name) = self.panes.get(pane).file_name(&self.model) else {
                    return self.ask_to_save(Saved::Grammar);
                };
                let content = if pane == PaneId::Tree {
                    Content::Tree
                } else {
                    Content::Sheet
                };
                (
                    format!("Save as ({})", endings(content).join(" ")),
                    format!("{stem}-{name}"),
                )
            }
        };
        let folder = session
            .grammar_file
            .origin
            .regular_file()
            .and_then(Path::parent)
            .unwrap_or(Path::new(""));
        self.open_prompt(Line::file_name(
            &label,
            &folder.join(offer).display().to_string(),
            saved,
        ));
    }

    pub(super) fn save(&mut self, saved: Saved, path: PathBuf, existing: Existing) {
        let outcome = match saved {
            Saved::Grammar => self.save_grammar(&path, existing),
            Saved::Pane => self.save_pane(&path, existing),
            Saved::Guesses => files::save(&path, existing, |out| {
                writeln!(out, "{}", self.model.session.guessed.join("\n"))
            }),
        };
        let is_cut = saved == Saved::Pane
            && self.current_pane() == PaneId::Parse
            && self.model.last_place(Stage::Parse) > MOST_STEPS_SAVED as u64;
        match outcome {
            Ok(()) if is_cut => self.tell(format!(
                "Saved the first {} in {}; `ll1-tui parse --trace` prints them all.",
                text::count(MOST_STEPS_SAVED, "step"),
                path.display()
            )),
            Ok(()) => self.tell(format!("Saved {}.", path.display())),
            Err(fault) if fault.code == "exists" => {
                self.open_prompt(YesOrNo::overwrite(saved, path))
            }
            Err(fault) => self.complain(format!("Nothing was saved: {}.", fault.message)),
        }
    }

    fn save_pane(&mut self, path: &Path, existing: Existing) -> Result<(), Diagnostic> {
        let page = Page {
            charset: self.model.charset,
            columns: COLUMNS,
        };
        let room = format_of(path, Content::Tree)?.about().room;
        let pane = self.panes.get_mut(self.current_pane());
        pane.prepare(&self.model);
        let export = pane.export(&self.model, room)?;
        let content = match export {
            Export::Sheet(_) => Content::Sheet,
            Export::Tree(_) => Content::Tree,
        };
        let format = format_of(path, content)?;
        files::save(path, existing, |out| {
            format.open(&[content], out)?;
            match export {
                Export::Sheet(sheet) => format.sheet(sheet, page, out),
                Export::Tree(tree) => format.tree(tree, page, out),
            }
        })
    }

    /// Saves the grammar on screen in the native notation, and follows that file from now on.
    fn save_grammar(&mut self, path: &Path, existing: Existing) -> Result<(), Diagnostic> {
        let session = &mut self.model.session;
        let text = notation::write(session.grammar())?;
        files::save(path, existing, |out| out.write_all(text.as_bytes()))?;
        session.grammar_file = Watched::new(Origin::File(path.to_owned()));
        session.options = LoadOptions::default();
        session.rewrites.clear();
        session.lexer_files.clear();
        session.guessed.clear();
        if let Ok(loaded) = Loaded::new(&session.grammar_file.origin, &session.options) {
            self.adopt(loaded)?;
        }
        Ok(())
    }
}
