//! A grid whose header row and first column stay put while the rest scrolls. Only what shows is computed.

use std::ops::Range;

use ratatui::layout::Rect;

use crate::tui::canvas::{Canvas, Cursor, Frame, Target, columns, row, window};
use crate::tui::rich::{Rich, Tone};

pub(crate) trait Grid {
    fn row_title(&self, row: usize) -> Rich;
    fn column_title(&self, column: usize) -> Rich;
    fn cell(&self, at: Cursor) -> Rich;
    /// What the cell will hold in the end, if that may be more, so that columns do not shift as it fills.
    fn eventually(&self, _at: Cursor) -> Option<Rich> {
        None
    }
    /// The most of `room` for a column that is not the one in view.
    fn widest_column(&self, room: usize) -> usize;
}

const GAP: usize = 1;

pub(super) fn draw(canvas: &mut Canvas<'_>, frame: Frame, inner: Rect, grid: &impl Grid) {
    let last = frame.last;
    let in_view = frame.in_view;
    let cursor = frame.cursor;
    let rows = window(
        in_view.row,
        last.row + 1,
        usize::from(inner.height).saturating_sub(1),
    );
    let titles: Vec<_> = rows.clone().map(|index| grid.row_title(index)).collect();
    let title_width = titles
        .iter()
        .map(|title| canvas.width(title))
        .max()
        .unwrap_or(0)
        .min(usize::from(inner.width) * 2 / 5)
        + GAP;
    let room = usize::from(inner.width).saturating_sub(title_width);
    let mut cells_of = rustc_hash::FxHashMap::default();
    let width_of = |column| {
        let places = rows.clone().map(|row| Cursor { row, column });
        let cells: &mut Vec<Rich> = cells_of
            .entry(column)
            .or_insert_with(|| places.clone().map(|at| grid.cell(at)).collect());
        let widths = places
            .zip(cells)
            .map(|(at, cell)| canvas.width(grid.eventually(at).as_ref().unwrap_or(cell)));
        let most = if column == in_view.column {
            room
        } else {
            grid.widest_column(room)
        };
        widths
            .chain([canvas.width(&grid.column_title(column)), 2])
            .max()
            .unwrap_or(0)
            .min(most)
            + GAP
    };
    let (shown, mut widths) =
        fitting_columns(in_view.column, last.column + 1, room + GAP, width_of);
    let spare = (room + GAP).saturating_sub(widths.iter().sum()) / widths.len();
    widths.iter_mut().for_each(|width| *width += spare.min(2));

    for (offset, title) in titles.iter().enumerate() {
        canvas.line(columns(row(inner, offset + 1), 0, title_width - GAP), title);
    }
    let mut left = title_width;
    for (column, width) in shown.clone().zip(widths) {
        canvas.line(
            columns(row(inner, 0), left, width - GAP),
            &grid.column_title(column),
        );
        for (offset, (index, mut cell)) in rows
            .clone()
            .zip(cells_of.remove(&column).unwrap_or_default())
            .enumerate()
        {
            let at = Cursor { row: index, column };
            let area = columns(row(inner, offset + 1), left, width - GAP);

            if cursor == Some(at) {
                let blank = " ".repeat(usize::from(area.width).saturating_sub(canvas.width(&cell)));
                cell = cell.then(blank, Tone::Plain).toned(Some(Tone::Cursor));
            }
            canvas.line(area, &cell);
            canvas.targets.push((area, Target::Cell(at)));
        }
        left += width;
    }
    canvas.more_rows(
        Rect {
            y: inner.y + 1,
            height: inner.height.saturating_sub(1),
            ..inner
        },
        &rows,
        last.row + 1,
    );
    canvas.mark_border(shown.start > 0, inner.x.saturating_sub(1), inner.y, "‹");
    canvas.mark_border(shown.end <= last.column, inner.right(), inner.y, "›");
}

/// The columns around `wanted` that fit in `room`, with their widths. The left side gets first pick of half of it.
fn fitting_columns(
    wanted: usize,
    count: usize,
    room: usize,
    mut width_of: impl FnMut(usize) -> usize,
) -> (Range<usize>, Vec<usize>) {
    let mut shown = wanted..wanted + 1;
    let mut widths = std::collections::VecDeque::from([width_of(wanted)]);
    for (leftwards, budget) in [(true, room * 2 / 3), (false, room), (true, room)] {
        while let Some(next) = if leftwards {
            shown.start.checked_sub(1)
        } else {
            Some(shown.end).filter(|&next| next < count)
        } {
            let width = width_of(next);
            if widths.iter().sum::<usize>() + width > budget {
                break;
            }
            if leftwards {
                widths.push_front(width)
            } else {
                widths.push_back(width)
            }
            shown = shown.start.min(next)..shown.end.max(next + 1);
        }
    }
    (shown, widths.into())
}
