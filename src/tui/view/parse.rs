//! The Parse pane: the input, and the trace so far.

use std::ops::Range;

use ratatui::layout::Rect;

use super::canvas::{Canvas, columns, row, window};
use super::input;
use crate::parser::{Action, Method, Recovery, Step, Timeline};
use crate::source::{Source, text};
use crate::tui::app::{App, Cursor, Pane, Purpose, Stage, Target};
use crate::tui::rich::{Rich, Tone};
use crate::wording::errors::token_label;
use crate::wording::trace::{self, Tracer, Widths};

/// Steps replayed before the first row, so that it knows what was matched lately.
const RUN_UP: u64 = 128;

/// The state before a step, and the step if it has been taken.
struct TraceRow {
    state: [String; 3],
    step: Option<Step>,
}

fn trace_rows(
    timeline: &Timeline,
    rows: &Range<usize>,
    taken: u64,
    widths: Widths,
) -> Vec<TraceRow> {
    let mut replay = timeline.replay((rows.start as u64).saturating_sub(RUN_UP));
    let mut tracer = Tracer::new(&replay.parser);
    let mut found = Vec::new();
    for index in replay.steps()..rows.end as u64 {
        let state = (index >= rows.start as u64)
            .then(|| tracer.state(&replay.parser, &mut replay.context, widths));
        let step = replay.step().filter(|_| index < taken);
        step.into_iter().for_each(|step| tracer.observe(step));
        found.extend(state.map(|state| TraceRow { state, step }));
    }
    found
}

/// A mark and a tone that tell recovery, conflicts and endings from ordinary steps.
fn appearance(step: Step) -> (&'static str, Tone) {
    match step.action {
        Action::Accept => ("✓ ", Tone::Good),
        Action::Skip
        | Action::Delete
        | Action::Backtrack { .. }
        | Action::Reject
        | Action::Halt(_) => ("✗ ", Tone::Error),
        Action::Pop | Action::Restart | Action::Insert(_) | Action::Replace(_) => {
            ("✗ ", Tone::Warning)
        }
        Action::Predict(_) if step.conflict => ("! ", Tone::Warning),
        Action::Match => ("", Tone::Terminal),
        Action::Predict(_) | Action::Try(_) => ("", Tone::Plain),
    }
}

fn draw_trace(
    canvas: &mut Canvas<'_>,
    app: &App,
    area: Rect,
    timeline: &Timeline,
    source: &Source,
) {
    let place = app.parse_place();
    let height = usize::from(area.height).saturating_sub(1);
    // One more row than steps taken shows where the last step has led.
    let count = place as usize + usize::from(place < timeline.known().steps || app.is_exploring());
    let cursor = app
        .cursor(Pane::Parse)
        .filter(|_| place > 0)
        .map(|cursor| cursor.row);
    let shown = window(
        cursor.unwrap_or(if height > 1 {
            count
        } else {
            place.saturating_sub(1) as usize
        }),
        count,
        height,
    );
    let gutter = count.max(10).ilog10() as usize + 3;
    let room = usize::from(area.width).saturating_sub(gutter);
    let has_long_names = text::width(app.session.grammar().label(app.session.grammar().start)) > 2;
    let percents = if has_long_names {
        [12, 36, 21]
    } else {
        [16, 29, 28]
    };
    let matched = if room < 60 {
        0
    } else {
        room * percents[0] / 100
    };
    let widths = [
        matched,
        (room - matched) * percents[1] / 100,
        (room - matched) * percents[2] / 100,
    ];
    let lefts = [
        gutter,
        gutter + widths[0],
        gutter + widths[0] + widths[1],
        gutter + widths.iter().sum::<usize>() + 1,
    ];
    let put = |canvas: &mut Canvas<'_>, line: Rect, cells: [Rich; 4]| {
        canvas.line(
            columns(line, lefts[0], widths[0].saturating_sub(1)),
            &cells[0],
        );
        canvas.line_right(
            columns(line, lefts[1], widths[1].saturating_sub(1)),
            &cells[1],
        );
        canvas.line_right(
            columns(line, lefts[2], widths[2].saturating_sub(1)),
            &cells[2],
        );
        canvas.line(columns(line, lefts[3], room), &cells[3]);
    };
    let remaining = if widths[2] > 15 {
        "Remaining input"
    } else {
        "Remaining"
    };
    put(
        canvas,
        row(area, 0),
        ["Matched", "Stack", remaining, "Action"].map(|title| Rich::new(title, Tone::Strong)),
    );
    let margin = 2 + canvas.width_of("…");
    let rows = trace_rows(
        timeline,
        &shown,
        place,
        Widths(widths.map(|width| width.saturating_sub(margin))),
    );
    for (offset, (index, TraceRow { state, step })) in shown.clone().zip(rows).enumerate() {
        let line = row(area, offset + 1);
        let is_current = index as u64 + 1 == place;
        let action = step.map_or_else(Rich::default, |step| {
            let (mark, tone) = appearance(step);
            let tone = if is_current && tone == Tone::Plain {
                Tone::Strong
            } else {
                tone
            };
            Rich::new(
                format!(
                    "{mark}{}",
                    trace::action(app.session.grammar(), source, step)
                ),
                tone,
            )
        });
        let tone = match step {
            _ if is_current => Tone::Strong,
            None if place > 0 => Tone::Faint,
            _ => Tone::Plain,
        };
        let [matched, stack, remaining] = state.map(|cell| Rich::new(cell, tone));
        let number = Rich::new(if is_current { "▸" } else { " " }, Tone::Key)
            .then(format!("{:>1$}", index + 1, gutter - 2), Tone::Faint);
        let selected = (cursor == Some(index)).then_some(Tone::Cursor);
        canvas.line(line, &number.toned(selected));
        put(
            canvas,
            line,
            [matched, stack, remaining, action.toned(selected)],
        );
        canvas.drawn.targets.push((
            line,
            Target::Cell(
                Pane::Parse,
                Cursor {
                    row: index,
                    column: 0,
                },
            ),
        ));
    }
    canvas.more_rows(
        Rect {
            y: area.y + 1,
            height: height as u16,
            ..area
        },
        &shown,
        count,
    );
}

/// The method, the recovery and the input, as much of them as fits in the title.
fn detail(canvas: &Canvas<'_>, app: &App, area: Rect) -> String {
    let known = app
        .session
        .timeline
        .as_ref()
        .map(|timeline| timeline.known());
    let (steps, errors) = known.map_or((0, 0), |known| (known.steps, known.errors));
    let mut facts = Vec::from_iter(
        match (
            app.method(),
            (app.method() == Method::Backtrack)
                .then(|| app.session.predictive())
                .flatten(),
        ) {
            (Method::Table, _) => None,
            (Method::Descent, _) => Some("recursive descent".to_owned()),
            (Method::Backtrack, Some(end)) if end.ending == Some(Action::Accept) => Some(format!(
                "backtracking: {steps} steps, predictive: {}",
                end.steps
            )),
            (Method::Backtrack, Some(_)) => {
                Some(format!("backtracking: {steps} steps, predictive fails"))
            }
            (Method::Backtrack, None) => Some("backtracking".to_owned()),
        },
    );
    facts.extend((errors > 0).then(|| text::count(errors as usize, "error")));
    facts.extend(match app.session.settings.recovery {
        _ if app.method() == Method::Backtrack => None,
        Recovery::Panic => (errors > 0).then(|| "panic mode".to_owned()),
        Recovery::Repair => Some("repair".to_owned()),
        Recovery::None => Some("no recovery".to_owned()),
    });
    facts.extend(
        app.session
            .input
            .as_ref()
            .and_then(|input| input.name.rsplit(['/', '\\']).next())
            .map(str::to_owned),
    );
    while canvas.width_of(&facts.join(", ")) + 12 > area.width.into() && facts.pop().is_some() {}
    facts.join(", ")
}

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let inner = canvas.pane(app, Pane::Parse, area, "Parse", &detail(canvas, app, area));
    if app.stage != Stage::Parse {
        return canvas.paragraph(inner, &Rich::faint(" runs in stage 5"));
    }
    let Some((timeline, source)) = app
        .session
        .timeline
        .as_ref()
        .zip(app.session.input.as_ref())
    else {
        match app
            .prompt
            .as_ref()
            .filter(|prompt| matches!(prompt.purpose, Purpose::Input(_)))
        {
            Some(prompt) => {
                input::field(canvas, columns(row(inner, 0), 1, usize::MAX), &prompt.field)
            }
            None => canvas.paragraph(
                inner,
                &Rich::plain(" Press ")
                    .then("i", Tone::Key)
                    .then(" and type something to parse.", Tone::Plain),
            ),
        }
        return;
    };
    let step = app.moment().map(|moment| moment.step);
    let token = step.map_or_else(|| timeline.replay(0).parser.lookahead(), |step| step.token);
    let name = if token.is_end() {
        "the end".to_owned()
    } else {
        token_label(app.session.grammar(), source, token)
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
            format!("{} is inserted", app.session.grammar().label(missing)),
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
            format!("read as {}", app.session.grammar().label(meant)),
            Tone::Warning,
        ),
        Some(Step { error: true, .. }) => (format!("{name} is unexpected"), Tone::Error),
        _ => (name, Tone::Key),
    };
    let height = input::natural_height(source, inner.height).min(inner.height);
    input::draw(
        canvas,
        app,
        Rect { height, ..inner },
        source,
        token,
        (&remark, tone),
    );
    let below = Rect {
        y: inner.y + height,
        height: inner.height - height,
        ..inner
    };
    if app.method() == Method::Descent {
        super::descent::draw(canvas, app, below)
    } else {
        draw_trace(canvas, app, below, timeline, source)
    }
}
