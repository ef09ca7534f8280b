//! The table as a grid, with bodies or with production numbers in its cells.

use ratatui::layout::Rect;

use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::tui::canvas::{Canvas, Cursor, Frame, Target, below, columns, row, window};
use crate::tui::measures::{self, Cells, Column, Grid};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::tui::stages::Stage;

/// The productions of a cell that have been entered so far.
pub(super) fn entered(model: &Model, head: Nonterminal, terminal: Terminal) -> &[ProductionId] {
    let cell = model.session.analysis().cell(head, terminal);
    &cell[..cell.partition_point(|production| production.number() as u64 <= model.table_place())]
}

pub(super) fn has_synch_cells(model: &Model) -> bool {
    model.table_place() == model.last_place(Stage::Table)
}

pub(super) fn conflict_tone(model: &Model, head: Nonterminal, terminal: Terminal) -> Tone {
    let conflict = model.session.analysis().conflicts.at(head, terminal);
    if conflict.is_some_and(|conflict| conflict.settled) {
        Tone::Warning
    } else {
        Tone::Conflict
    }
}

/// What a cell holds, with `!` before a conflict.
pub(super) fn entry(model: &Model, head: Nonterminal, terminal: Terminal, cells: Cells) -> Rich {
    /// A cell is spelt out with at most this many rivals.
    const MOST_RIVALS: usize = 12;
    let grammar = model.session.grammar();
    let productions = entered(model, head, terminal);
    let text = match (productions, cells) {
        ([], _) if has_synch_cells(model) && model.session.analysis().is_synch(head, terminal) => {
            return Rich::faint(if cells == Cells::Bodies { "synch" } else { "s" });
        }
        ([], _) => return Rich::faint("·"),
        (_, Cells::Numbers) => Rich::plain(measures::numbers(productions)),
        (_, Cells::Bodies) => {
            let bodies = productions
                .iter()
                .take(MOST_RIVALS)
                .map(|&id| Rich::symbols(grammar, &grammar[id].body, model.hit));
            bodies
                .reduce(|all, body| all.then(" | ", Tone::Plain).join(body))
                .unwrap_or_default()
        }
    };
    if productions.len() > 1 {
        Rich::plain("!")
            .join(text)
            .toned(Some(conflict_tone(model, head, terminal)))
    } else {
        text
    }
}

/// The entry with the mark before it.
fn cell(model: &Model, head: Nonterminal, terminal: Terminal, cells: Cells) -> Rich {
    let entry = entry(model, head, terminal, cells);
    let productions = entered(model, head, terminal);
    let is_new = model.stage() == Stage::Table
        && match model.production_in_use() {
            Some(production) => productions.contains(&production),
            None => {
                has_synch_cells(model)
                    && cells == Cells::Bodies
                    && model.session.analysis().is_synch(head, terminal)
            }
        };
    if is_new {
        Rich::new("•", Tone::New).join(entry.toned((productions.len() < 2).then_some(Tone::New)))
    } else if model.stage() == Stage::Parse && model.cell_in_use() == Some((head, terminal)) {
        Rich::plain("▸").join(entry).toned(Some(Tone::Lit))
    } else {
        Rich::plain(" ").join(entry)
    }
}

fn title(model: &Model, symbol: Symbol, in_use: bool) -> Rich {
    let tone = match () {
        () if model.hit == Some(symbol) => Tone::Hit,
        () if in_use => Tone::Key,
        () => Tone::Strong,
    };
    Rich::new(model.session.grammar().label(symbol), tone)
}

/// The columns around the one in view that fit in `inner`, with numbers in their cells.
pub(super) fn scrolled(model: &Model, frame: Frame, inner: Rect) -> Grid {
    let measures = &model.measures;
    let grammar = model.session.grammar();
    let rows = window(
        frame.in_view.row,
        frame.last.row + 1,
        usize::from(inner.height).saturating_sub(1),
    );
    let width_of = |index: usize| {
        let numbers = |row| {
            model
                .session
                .analysis()
                .cell(Nonterminal::new(row), grammar.terminal_at(index))
        };
        let widest = rows
            .clone()
            .map(numbers)
            .map(|cell| measures::numbers(cell).len() + usize::from(cell.len() > 1));
        widest.fold(measures.titles[index], usize::max) + 1
    };
    // The names keep their room, as long as the column in view has its own.
    let start = measures
        .row_titles()
        .min(usize::from(inner.width).saturating_sub(width_of(frame.in_view.column)));
    let room = usize::from(inner.width) - start;
    // The columns on the left get two thirds of the room.
    let mut first = frame.in_view.column;
    let mut used = width_of(first);
    while first > 0 && used + width_of(first - 1) <= room * 2 / 3 {
        first -= 1;
        used += width_of(first);
    }
    let mut columns = Vec::new();
    let mut left = start;
    for index in first..=frame.last.column {
        let width = width_of(index);
        if left + width > start + room && index > frame.in_view.column {
            break;
        }
        columns.push(Column {
            index,
            left,
            width,
            level: 0,
        });
        left += width;
    }
    Grid {
        cells: Cells::Numbers,
        columns,
        header_rows: 1,
        width: left,
    }
}

pub(super) fn draw(canvas: &mut Canvas<'_>, model: &Model, frame: Frame, inner: Rect, grid: &Grid) {
    let grammar = model.session.grammar();
    let body = below(inner, grid.header_rows);
    let count = frame.last.row + 1;
    let rows = window(frame.in_view.row, count, body.height.into());
    let spare = if grid.header_rows == 1 {
        (usize::from(inner.width).saturating_sub(grid.width) / grid.columns.len().max(1)).min(3)
    } else {
        0
    };
    let in_use = model.cell_in_use();
    for (offset, head) in rows.clone().map(Nonterminal::new).enumerate() {
        let is_used = in_use.is_some_and(|(used, _)| used == head);
        let name = Rich::new(if is_used { "▸" } else { " " }, Tone::Key).join(title(
            model,
            head.into(),
            is_used,
        ));
        canvas.line(
            columns(
                row(body, offset),
                0,
                grid.columns.first().map_or(0, |column| column.left),
            ),
            &name,
        );
    }
    // A title that stands higher has a line down to its column, where no lower title is in the way.
    let is_covered = |level, left| {
        grid.columns.iter().any(|other| {
            other.level == level
                && (other.left..=other.left + model.measures.titles[other.index]).contains(&left)
        })
    };
    for column in &grid.columns {
        for level in (0..column.level).filter(|&level| !is_covered(level, column.left)) {
            canvas.line(
                columns(row(inner, grid.header_rows - 1 - level), column.left + 1, 1),
                &Rich::faint("│"),
            );
        }
    }
    for (position, column) in grid.columns.iter().enumerate() {
        let terminal = grammar.terminal_at(column.index);
        let left = column.left + spare * (position + 1);
        let is_used =
            model.stage() == Stage::Parse && in_use.is_some_and(|(_, used)| used == terminal);
        canvas.line(
            columns(
                row(inner, grid.header_rows - 1 - column.level),
                left + 1,
                usize::MAX,
            ),
            &title(model, terminal.into(), is_used),
        );
        for (offset, index) in rows.clone().enumerate() {
            let at = Cursor {
                row: index,
                column: column.index,
            };
            let area = columns(row(body, offset), left, column.width);
            let entry = cell(model, Nonterminal::new(index), terminal, grid.cells);
            canvas.line(
                area,
                &entry.toned((frame.cursor == Some(at)).then_some(Tone::Cursor)),
            );
            canvas.target(area, Target::Cell(at));
        }
    }
    canvas.more_rows(body, &rows, count);
    if grid.columns.first().is_some_and(|column| column.index > 0) {
        canvas.mark_border(inner.x.saturating_sub(1), inner.y, "‹");
    }
    if grid
        .columns
        .last()
        .is_some_and(|column| column.index < frame.last.column)
    {
        canvas.mark_border(inner.right(), inner.y, "›");
    }
}
