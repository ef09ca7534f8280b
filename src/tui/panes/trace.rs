//! The trace in the Parse pane: the state before each step, and its action.

use std::ops::Range;

use ratatui::layout::Rect;

use crate::parser::{Action, Step, Timeline};
use crate::source::Source;
use crate::tui::canvas::{Canvas, Cursor, Frame, Target, below, columns, row, window};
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
        let step = (index < taken).then(|| replay.next()).flatten();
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

/// With longer names than this, the stack does not fit in a column of the trace.
const LONGEST_NAME: usize = 6;
const LEAST_WIDTH: usize = 46;

/// Whether a Parse pane of this width shows the stack and the input at every step, as books do.
pub(crate) fn has_columns(model: &Model, width: usize) -> bool {
    model.measures.longest_head <= LONGEST_NAME / 2
        && model.measures.longest_name <= LONGEST_NAME
        && width >= LEAST_WIDTH
}

/// The fullest way to say `step` that fits in `width`.
fn action(model: &Model, source: &Source, step: Step, is_current: bool, width: usize) -> Rich {
    let grammar = model.session.grammar();
    let (mark, tone) = appearance(step);
    let mut forms = vec![trace::action(grammar, source, step)];
    if let Some(production) = step.action.production() {
        let verb = step.action.name();
        let head = grammar.label(step.top);
        let number = production.number();
        forms.extend([
            format!("{verb} {number}: {head}"),
            format!("{verb} {head}"),
            format!("{verb} {number}"),
        ]);
    }
    let fitting = forms
        .iter()
        .find(|form| model.ruler().width_of(mark) + model.ruler().width_of(form) <= width);
    Rich::new(
        format!("{mark}{}", fitting.unwrap_or(&forms[0])),
        if is_current && tone == Tone::Plain {
            Tone::Strong
        } else {
            tone
        },
    )
}

fn number(frame: Frame, index: usize, is_current: bool, gutter: usize) -> Rich {
    Rich::new(if is_current { "▸" } else { " " }, Tone::Key)
        .then(format!("{:>1$}", index + 1, gutter - 2), Tone::Faint)
        .toned(frame.selection(index))
}

/// The next tokens, and under them the actions alone. The stack has a pane of its own.
pub(super) fn draw_actions(
    canvas: &mut Canvas<'_>,
    model: &Model,
    frame: Frame,
    timeline: &Timeline,
    source: &Source,
) {
    const LEAD: &str = " Next ";
    let place = model.parse_place() as usize;
    let width = usize::from(frame.area.width);
    let parser = timeline.replay(place as u64);
    let [_, _, next] = Tracer::new(&parser).state(
        &parser,
        Widths([
            0,
            0,
            width.saturating_sub(LEAD.len() + canvas.width_of(" …")),
        ]),
    );
    canvas.line(
        row(frame.area, 0),
        &Rich::faint(LEAD).then(next, Tone::Terminal),
    );
    let area = below(frame.area, 1);
    let shown = window(
        frame.cursor.map_or(place, |cursor| cursor.row),
        place,
        area.height.into(),
    );
    let gutter = place.max(10).ilog10() as usize + 3;
    for (offset, (index, step)) in shown
        .clone()
        .zip(timeline.replay(shown.start as u64))
        .enumerate()
    {
        let is_current = index + 1 == place;
        let action = action(
            model,
            source,
            step,
            is_current,
            width.saturating_sub(gutter),
        );
        canvas.line(
            row(area, offset),
            &number(frame, index, is_current, gutter)
                .then(" ", Tone::Plain)
                .join(action.toned(frame.selection(index))),
        );
        canvas.target(
            row(area, offset),
            Target::Cell(Cursor {
                row: index,
                column: 0,
            }),
        );
    }
    canvas.more_rows(area, &shown, place);
}

/// The book's table: the matched input, the stack and the remaining input before each action.
pub(super) fn draw_columns(
    canvas: &mut Canvas<'_>,
    model: &Model,
    frame: Frame,
    timeline: &Timeline,
    source: &Source,
) {
    /// The shares of the first three columns. With fewer than `FOR_MATCHED` columns, the first is left out.
    const PERCENTS: [usize; 3] = [13, 29, 30];
    const FOR_MATCHED: usize = 60;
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

    let matched = if room < FOR_MATCHED {
        0
    } else {
        room * PERCENTS[0] / 100
    };
    let widths = [
        matched,
        (room - matched) * PERCENTS[1] / 100,
        (room - matched) * PERCENTS[2] / 100,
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
            action(
                model,
                source,
                step,
                is_current,
                usize::from(area.width).saturating_sub(lefts[3]),
            )
        });
        let tone = match step {
            _ if is_current => Tone::Strong,
            None if place > 0 => Tone::Faint,
            _ => Tone::Plain,
        };
        let [matched, stack, remaining] = state.map(|cell| Rich::new(cell, tone));
        let number = number(frame, index, is_current, gutter);
        let selected = (cursor == Some(index)).then_some(Tone::Cursor);
        canvas.line(line, &number.toned(selected));
        put(
            canvas,
            line,
            [matched, stack, remaining, action.toned(selected)],
        );
        canvas.target(
            line,
            Target::Cell(Cursor {
                row: index,
                column: 0,
            }),
        );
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
