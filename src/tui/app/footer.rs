//! The bottom line: the keys that matter now, or the open prompt.

use ratatui::layout::Rect;

use super::App;
use crate::parser::{Method, Workings};
use crate::source::Severity;
use crate::tui::canvas::Canvas;
use crate::tui::keys::{Command, Hints};
use crate::tui::rich::Rich;
use crate::tui::stages::Stage;

/// However wide the screen, more hints than this are not read.
const MOST_HINTS: usize = 7;

impl App {
    fn hints(&self) -> Hints {
        let hints = Hints::default();
        if let Some(page) = self.pages.last() {
            page.hints()
        } else if let Some(pane) = self.focus.pane() {
            self.panes
                .get(pane)
                .hints(&self.model, hints.with(Command::Down, "move"))
                .when(self.model.is_searching(), Command::Next, "next hit")
                .with(Command::NextPane, "next pane")
                .with(
                    Command::Zoom,
                    if self.focus.zoomed { "unzoom" } else { "zoom" },
                )
                .with(Command::Escape, "back")
                .with(Command::SavePane, "save")
                .with(Command::Search, "search")
        } else if self.practice.is_some() {
            hints
                .with(Command::Forward, "next question")
                .with(Command::Back, "back")
                .with(Command::Stage, "stage")
                .with(Command::Practice, "end practice")
        } else if self.work.player.is_playing() {
            hints
                .with(Command::Play, "pause")
                .with(Command::Faster, "faster")
                .with(Command::Slower, "slower")
        } else {
            self.stepping_hints()
        }
    }

    fn stepping_hints(&self) -> Hints {
        let model = &self.model;
        let session = &model.session;
        let step = model.moment().map(|moment| moment.step);
        let known = session
            .timeline
            .as_ref()
            .map(|timeline| timeline.known())
            .filter(|_| model.stage() == Stage::Parse);
        /// A longer parse is not gone through step by step.
        const LONG_PARSE: u64 = 100;
        let is_long = known.is_some_and(|known| known.steps > LONG_PARSE);
        let is_parsing = known.is_some();
        let can_step = model.stage() != Stage::Parse || is_parsing;
        let has_warnings = session
            .loaded
            .diagnostics
            .iter()
            .any(|diagnostic| diagnostic.severity == Severity::Warning);
        let is_usual_method = session.settings.method == Method::default();
        let wants_tree = self.focus.wants_tree;
        Hints::default()
            .when(can_step, Command::Forward, "step")
            .when(model.place() > 0, Command::Back, "back")
            .when(
                step.is_some_and(|step| step.conflict && step.action.production().is_some()),
                Command::OtherProduction,
                "other choice",
            )
            .when(
                is_parsing && session.fails_on_a_sentence(),
                Command::LookFurther,
                "look further",
            )
            .when(
                model
                    .moment()
                    .is_some_and(|moment| moment.other_trees().next().is_some()),
                Command::Enter,
                "both trees",
            )
            .when(session.offer.is_some(), Command::Tokens, "guess tokens")
            .when(!session.analysis().is_settled(), Command::Fix, "fix")
            .when(
                !session.analysis().is_settled(),
                Command::Conflicts,
                "conflicts",
            )
            .when(!can_step, Command::TypeInput, "type an input")
            .when(model.is_searching(), Command::Next, "next hit")
            .when(self.focus.zoomed, Command::Zoom, "unzoom")
            .when(session.set_aside.is_some(), Command::Escape, "your input")
            .with(Command::Stage, "stage")
            .when(session.has_unsaved_work(), Command::SaveGrammar, "save")
            .when(!session.rewrites.is_empty(), Command::Undo, "undo")
            .when(has_warnings, Command::Messages, "warnings")
            .when(
                !model.is_searching() && known.is_some_and(|known| known.errors > 0),
                Command::Next,
                "next error",
            )
            .when(
                step.is_some_and(|step| step.error) && model.workings() != Workings::Search,
                Command::Recovery,
                "recovery",
            )
            .when(
                model.growth().is_some(),
                Command::FineForward,
                "one production",
            )
            .when(is_parsing && !is_usual_method, Command::Method, "method")
            .when(
                is_parsing && (wants_tree || model.place() > 0),
                Command::TreeKind,
                if wants_tree { "other views" } else { "tree" },
            )
            .when(
                model.stage() == Stage::Table,
                Command::Predict,
                "predict sets",
            )
            .when(is_long, Command::StepOver, "over")
            .when(is_long, Command::GoTo, "go to")
            .with(Command::NextPane, "inspect")
            .when(is_parsing, Command::TypeInput, "input")
            .when(is_parsing && is_usual_method, Command::Method, "method")
            .when(
                can_step && model.place() == 0,
                Command::Practice,
                "practice",
            )
            .when(can_step, Command::Play, "play")
    }

    pub(super) fn draw_footer(&self, canvas: &mut Canvas<'_>, area: Rect) {
        if let Some(prompt) = &self.prompt {
            return prompt.draw(canvas, area);
        }
        let always = Rich::hints(
            &Hints::default()
                .with(Command::Help, "help")
                .with(Command::Quit, "quit")
                .0,
        );
        let mut line = Rich::default();
        for hint in self.hints().0.into_iter().take(MOST_HINTS) {
            let next = Rich::hints(&[hint]);
            if canvas.width(&line) + canvas.width(&next) + canvas.width(&always)
                <= area.width.into()
            {
                line = line.join(next);
            }
        }
        canvas.line(area, &line.join(always));
    }
}
