//! Asking why, and going where the answers lead.

use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use super::App;
use crate::analysis::SetKind;
use crate::explain::{Derivation, Fact, Question};
use crate::monitor::Monitor;
use crate::parser::{Method, Workings};
use crate::tui::canvas::Cursor;
use crate::tui::effect::Topic;
use crate::tui::job::Job;
use crate::tui::layout;
use crate::tui::pages::{Page, inquiry, looking};
use crate::tui::panes::{PaneId, sets};
use crate::tui::stages::Stage;

/// A search that ends this soon shows its page with no progress before it.
const MOMENT: Duration = Duration::from_millis(30);

impl App {
    fn start_job(&mut self, work: impl FnOnce(&Monitor) -> Page + Send + 'static) {
        self.work.job = Some(Job::start(work));
        self.collect_job(MOMENT);
    }

    /// Opens the page of the running search, if it comes within `time`.
    pub(super) fn collect_job(&mut self, time: Duration) -> bool {
        match self.work.job.as_ref().map(|job| job.wait(time)) {
            None | Some(Err(RecvTimeoutError::Timeout)) => return false,
            Some(result) => self.pages.extend(result.ok()),
        }
        self.work.job = None;
        true
    }

    pub(super) fn explain(&mut self, topic: Topic) {
        let session = &self.model.session;
        self.pages.push(match topic {
            Topic::Question(question) => inquiry::why(session.analysis(), question),
            Topic::Set(kind, head) => inquiry::set(session, kind, head),
            Topic::Production(production) => inquiry::production(session.analysis(), production),
        });
    }

    pub(super) fn explain_conflict(&mut self, index: usize) {
        let loaded = self.model.session.loaded.clone();
        let charset = self.model.charset;
        self.start_job(move |monitor| inquiry::conflict(&loaded, index, charset, monitor));
    }

    pub(super) fn search_for_fix(&mut self) {
        let loaded = self.model.session.loaded.clone();
        let charset = self.model.charset;
        self.start_job(move |monitor| inquiry::fix(&loaded, charset, monitor));
    }

    /// Explains the cell in use, or else gives the user a cursor to ask with.
    pub(super) fn ask_about_step(&mut self) {
        if let Some(other) = self
            .model
            .moment()
            .and_then(|moment| moment.other_trees().next())
        {
            return self.pages.push(looking::two_trees(
                &self.model.session,
                self.model.place(),
                other,
                self.model.charset,
            ));
        }
        match self.model.cell_in_use() {
            Some((head, terminal)) => self.explain(Topic::Question(Question::Cell(head, terminal))),
            None if self.model.stage() == Stage::Parse => self.inspect(PaneId::Table),
            None => self.inspect(layout::main_pane(&self.model)),
        }
    }

    /// Puts the cursor on the member or the cell.
    pub(super) fn go_to_place(&mut self, question: Question) {
        let fact = match question {
            Question::Cell(head, terminal) => {
                return self.show_cell(Cursor {
                    row: head.index(),
                    column: self.model.session.grammar().column_of(terminal),
                });
            }
            Question::Member(fact) => fact,
        };
        let (kind, head) = match fact {
            Fact::Nullable(head) => (SetKind::Nullable, head),
            Fact::First(head, _) => (SetKind::First, head),
            Fact::Follow(head, _) => (SetKind::Follow, head),
        };
        self.focus.inspecting = Some(if self.model.growth().is_some() {
            self.enter_at(Stage::solving(kind), u64::MAX);
            self.prepare(self.screen);
            let pane = self.panes.get(PaneId::Iterations);
            let here = pane.spotlight(&self.model);
            (
                PaneId::Iterations,
                pane.place_of(&self.model, head.into(), here)
                    .unwrap_or(here),
            )
        } else {
            (PaneId::Sets, sets::cursor_at(&self.model, head, fact))
        });
    }

    /// Makes the sentence of `derivation` the input, steers the parser along it, and stops at production number `choice`.
    pub(super) fn load_sentence(&mut self, derivation: &Derivation, choice: usize) {
        let session = &mut self.model.session;
        let grammar = session.grammar();
        let (sentence, matches_before) = derivation.run(grammar);
        let names: Vec<_> = sentence
            .iter()
            .map(|&terminal| grammar.label(terminal))
            .collect();
        let names = names.join(" ");
        let steps_before = |index: usize| (index + matches_before[index]) as u64;
        let choices = derivation
            .0
            .iter()
            .enumerate()
            .map(|(index, &production)| (steps_before(index), production))
            .collect();
        if session.workings() == Workings::Search {
            session.settings.method = Method::Table;
        }
        let outcome = session.show_example(names, choices);
        self.enter_at(Stage::Parse, 0);
        self.resume_parse(outcome, steps_before(choice) + 1);
    }
}
