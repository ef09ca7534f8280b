//! The Parse pane: the input, and the trace so far.

use ratatui::layout::Rect;

use super::pane::{Export, Pane, Reply, Size, no_input};
use super::procedures::{Procedures, running_line};
use super::source;
pub(crate) use super::source::Editing;
use crate::parser::{Action, Method, Recovery, Step, Workings};
use crate::source::{Diagnostic, text};
use crate::tui::canvas::{Canvas, Cursor, Frame, columns, row};
use crate::tui::effect::Effect;
use crate::tui::keys::{Command, Hints};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::wording::errors::token_label;
use crate::wording::sheet::Room;
use crate::wording::trace::{self};

/// The method, the recovery and the input, as much of them as fits in the title.
fn detail(canvas: &Canvas<'_>, model: &Model, area: Rect) -> String {
    let known = model
        .session
        .timeline
        .as_ref()
        .map(|timeline| timeline.known());
    let (steps, errors) = known.map_or((0, 0), |known| (known.steps, known.errors));
    let title = model.session.settings.method.traits().title;
    let mut facts = Vec::from_iter(match model.session.predictive {
        Some(end) if end.ending == Some(Action::Accept) => {
            Some(format!("{title}: {steps} steps, predictive: {}", end.steps))
        }
        Some(_) => Some(format!("{title}: {steps} steps, predictive fails")),
        None => (!title.is_empty()).then(|| title.to_owned()),
    });
    facts.extend((errors > 0).then(|| text::count(errors as usize, "error")));
    facts.extend(match model.session.settings.recovery {
        _ if model.workings() == Workings::Search => None,
        Recovery::Panic | Recovery::Repair
            if model
                .session
                .settings
                .method
                .quickest(model.session.analysis())
                == Method::General =>
        {
            None
        }
        Recovery::Panic => (errors > 0).then(|| "panic mode".to_owned()),
        Recovery::Repair => Some("repair".to_owned()),
        Recovery::None => Some("no recovery".to_owned()),
    });
    facts.extend(
        model
            .session
            .input
            .as_ref()
            .and_then(|input| input.name.rsplit(['/', '\\']).next())
            .map(str::to_owned),
    );
    while canvas.width_of(&facts.join(", ")) + 12 > area.width.into() && facts.pop().is_some() {}
    facts.join(", ")
}

fn draw(canvas: &mut Canvas<'_>, model: &Model, frame: Frame, pane: &ParsePane) {
    let area = frame.area;
    let inner = canvas.pane(frame, "Parse", &detail(canvas, model, area));

    let Some((timeline, source)) = model
        .session
        .timeline
        .as_ref()
        .zip(model.session.input.as_ref())
    else {
        match &pane.editing {
            Some(editing) => canvas.field(columns(row(inner, 0), 1, usize::MAX), &editing.field),
            None => canvas.paragraph(
                inner,
                &Rich::plain(" Press ")
                    .then(Command::TypeInput.key(), Tone::Key)
                    .then(" and type something to parse.", Tone::Plain),
            ),
        }
        return;
    };
    let step = model.moment().map(|moment| moment.step);
    let token = step.map_or_else(
        || timeline.replay(0).progress().lookahead,
        |step| step.token,
    );
    let name = if token.is_end() {
        "the end".to_owned()
    } else {
        token_label(model.session.grammar(), source, token)
    };
    let (remark, tone) = match step {
        Some(Step {
            action: Action::Skip,
            ..
        }) => (format!("{name} is skipped"), Tone::Error),
        Some(Step {
            action: Action::Insert(missing),
            ..
        }) => (
            format!("{} is inserted", model.session.grammar().label(missing)),
            Tone::Warning,
        ),
        Some(Step {
            action: Action::Delete,
            ..
        }) => (format!("{name} is deleted"), Tone::Error),
        Some(Step {
            action: Action::Replace(meant),
            ..
        }) => (
            format!("read as {}", model.session.grammar().label(meant)),
            Tone::Warning,
        ),
        Some(Step { error: true, .. }) => (format!("{name} is unexpected"), Tone::Error),
        _ => (name, Tone::Key),
    };
    let height = source::natural_height(source, inner.height).min(inner.height);
    source::draw(
        canvas,
        pane.editing.as_ref(),
        Rect { height, ..inner },
        source,
        &source::Caret {
            token,
            remark: &remark,
            tone,
            looked_until: model.moment().map_or(0, |moment| moment.looked_until()),
        },
    );
    let below = Rect {
        y: inner.y + height,
        height: inner.height - height,
        ..inner
    };
    if model.workings() == Workings::Procedures {
        super::descent::draw(
            canvas,
            model,
            Frame {
                area: below,
                ..frame
            },
            &pane.procedures,
        )
    } else if super::trace::has_columns(model, area.width.into()) {
        super::trace::draw_columns(
            canvas,
            model,
            Frame {
                area: below,
                ..frame
            },
            timeline,
            source,
        )
    } else {
        super::trace::draw_actions(
            canvas,
            model,
            Frame {
                area: below,
                ..frame
            },
            timeline,
            source,
        )
    }
}

/// A longer trace is for the command line.
pub(crate) const MOST_STEPS_SAVED: usize = 100_000;

#[derive(Default)]
pub(crate) struct ParsePane {
    /// The line that is shown in place of its text.
    pub editing: Option<Editing>,
    procedures: Procedures,
    /// The parse that `procedures` are for.
    parse: Option<u64>,
}

impl Pane for ParsePane {
    fn prepare(&mut self, model: &Model, _: usize) {
        if model.workings() == Workings::Procedures
            && self.parse.replace(model.session.parses) != Some(model.session.parses)
        {
            self.procedures = Procedures::new(model.session.grammar());
        }
    }

    fn size(&self, model: &Model, _: usize) -> Size {
        let rows = if model.workings() == Workings::Procedures {
            self.procedures.line_count()
        } else {
            model.parse_place() as usize
        };
        Size { rows, columns: 1 }
    }

    fn spotlight(&self, model: &Model) -> Cursor {
        let row = if model.workings() == Workings::Procedures {
            running_line(model).map_or(0, |(line, _)| {
                self.procedures.index_of(model.session.grammar(), line)
            })
        } else {
            model.parse_place().saturating_sub(1) as usize
        };
        Cursor { row, column: 0 }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        draw(canvas, model, frame, self);
    }

    fn follows_steps(&self) -> bool {
        true
    }

    fn key(&mut self, command: Command, model: &Model, cursor: Cursor) -> Option<Reply> {
        let reply = if model.workings() == Workings::Procedures {
            Reply::MoveTo(cursor)
        } else {
            Reply::Do(Effect::GoTo(cursor.row as u64 + 1))
        };
        (command == Command::Enter).then_some(reply)
    }

    fn hints(&self, model: &Model, hints: Hints) -> Hints {
        hints.when(
            model.workings() != Workings::Procedures,
            Command::Enter,
            "go there",
        )
    }

    fn file_name(&self, _: &Model) -> Option<String> {
        Some("trace.md".to_owned())
    }

    fn export<'a>(&'a mut self, model: &'a Model, room: Room) -> Result<Export<'a>, Diagnostic> {
        let parser = model
            .session
            .timeline
            .as_ref()
            .ok_or_else(no_input)?
            .replay(0);
        Ok(Export::Sheet(
            trace::sheet(parser, room).first(MOST_STEPS_SAVED),
        ))
    }
}
