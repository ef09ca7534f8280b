//! The trace in the Parse pane: the state before each step, and its action.

use std::ops::Range;

use ratatui::layout::Rect;

use crate::parser::{Action, Step, Timeline};
use crate::source::{Source, text};
use crate::tui::canvas::{Canvas, Cursor, Frame, Target, columns, row, window};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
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
    let mut tracer = Tracer::new(&replay);
    let mut found = Vec::new();
    for index in replay.steps()..rows.end as u64 {
        let state = (index >= rows.start as u64).then(|| tracer.state(&replay, widths));
        let step = replay.next().filter(|_| index < taken);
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

pub(super) fn draw_trace(
    canvas: &mut Canvas<'_>,
    model: &Model,
    frame: Frame,
    timeline: &Timeline,
    source: &Source,
) {
    let area = frame.area;
    let place = model.parse_place();
    let height = usize::from(area.height).saturating_sub(1);
    // One more row than steps taken shows where the last step has led.
    let count = place as usize
        + usize::from(place < timeline.known().steps || model.session.is_exploring());
    let cursor = frame.cursor.filter(|_| place > 0).map(|cursor| cursor.row);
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
    let has_long_names =
        text::width(model.session.grammar().label(model.session.grammar().start)) > 2;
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
                    trace::action(model.session.grammar(), source, step)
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
        canvas.targets.push((
            line,
            Target::Cell(Cursor {
                row: index,
                column: 0,
            }),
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
