//! The Table pane. It shows every column if it can, with numbers for bodies if it must. If even
//! those do not fit, it lists the rows around the step, or scrolls under the user's cursor.

use super::pane::{Export, Pane, Reply, Size};
use super::{table_grid, table_rows};
use crate::explain::Question;
use crate::grammar::{Nonterminal, Symbol};
use crate::source::{Diagnostic, text};
use crate::tui::canvas::{BORDER, Canvas, Cursor, Frame};
use crate::tui::effect::{Effect, Topic};
use crate::tui::keys::Command;
use crate::tui::measures::{Cells, Grid};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::tui::stages::Stage;
use crate::wording::sheet::Room;
use crate::wording::tables;

/// With this many columns left over, a row's entries stand beside its name.
const LEAST_BESIDE: usize = 44;

/// The lines that the row in view takes.
pub(crate) fn natural_height(model: &Model, width: usize) -> usize {
    table_rows::lines(model, model.head_in_view(), width, usize::MAX).len()
}

/// The fewest that show all its productions.
pub(crate) fn least_height(model: &Model, width: usize) -> usize {
    table_rows::least_height(model, model.head_in_view(), width)
}

fn detail(model: &Model) -> String {
    let conflicts = model.session.analysis().conflicts.len();
    let is_complete = model.table_place() + 1 >= model.last_place(Stage::Table);
    if conflicts > 0 && is_complete {
        format!("! marks {}", text::count(conflicts, "conflict"))
    } else {
        String::new()
    }
}

/// What may stand under a table of numbers, the best first: the cell in view spelt out, or else what the numbers are.
fn captions(model: &Model, frame: Frame, grid: &Grid) -> Vec<Rich> {
    let grammar = model.session.grammar();
    let under_cursor = frame
        .cursor
        .map(|at| (Nonterminal::new(at.row), grammar.terminal_at(at.column)));
    let mut captions = Vec::new();
    if let Some((head, terminal)) = under_cursor.or(model.cell_in_use()) {
        let entry = table_grid::entry(model, head, terminal, Cells::Bodies);
        captions.push(
            Rich::plain(format!("{} = ", grammar.show_cell(head, terminal))).join(entry.clone()),
        );
        captions.push(entry);
    }
    if grid.header_rows > 1 {
        captions.push(Rich::faint(
            "a name starts over its column; numbers are productions; s is synch",
        ));
    }
    captions.extend(["numbers are productions; s is synch", "s is synch"].map(Rich::faint));
    captions
}

/// `lines` indented by `indent`, with `name` before the first.
fn beside(model: &Model, name: Rich, lines: Vec<Rich>, indent: usize) -> Vec<Rich> {
    let gap = indent - model.ruler().width(&name);
    let mut lines = lines.into_iter();
    let first = name
        .then(" ".repeat(gap), Tone::Plain)
        .join(lines.next().unwrap_or_default());
    std::iter::once(first)
        .chain(lines.map(|line| Rich::plain(" ".repeat(indent)).join(line)))
        .collect()
}

fn draw_rows(canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
    let grammar = model.session.grammar();
    let width = usize::from(frame.area.width).saturating_sub(BORDER);
    let height = usize::from(frame.area.height).saturating_sub(BORDER);
    let head = Nonterminal::new(frame.in_view.row);
    let own = table_rows::lines(model, head, width, height);
    // With room for one row only, the title says whose it is.
    if height < 2 * (own.len() + 1) && model.stage() == Stage::Parse {
        let name = grammar.label(head);
        let inner = canvas.pane(
            frame,
            "Table",
            if canvas.title_fits(frame.area, "Table", name) {
                name
            } else {
                "its row"
            },
        );
        return canvas.lines(inner, &own);
    }
    let detail = Some(detail(model)).filter(|detail| !detail.is_empty());
    let inner = canvas.pane(frame, "Table", detail.as_deref().unwrap_or("row by row"));
    let titles = model.measures.row_titles() + 1;
    let is_beside = width >= titles + LEAST_BESIDE;
    canvas.list(frame, inner, frame.last.row + 1, |index, _| {
        let row = Nonterminal::new(index);
        let is_used = row == head && model.production_in_view().is_some();
        let name = Rich::new(if is_used { "▸" } else { " " }, Tone::Key)
            .then(grammar.label(row), Tone::Strong);
        if is_beside && model.ruler().width(&name) < titles {
            return beside(
                model,
                name,
                table_rows::packed(model, row, width - titles),
                titles,
            );
        }
        let mut lines = model.ruler().wrap(&name, width);
        let entries = table_rows::lines(
            model,
            row,
            width.saturating_sub(1),
            height.saturating_sub(lines.len()),
        );
        lines.extend(
            entries
                .into_iter()
                .map(|entry| Rich::plain(" ").join(entry)),
        );
        lines
    });
    canvas.caption(frame.area, Rich::faint("production: its columns"));
}

#[derive(Default)]
pub(crate) struct TablePane;

impl Pane for TablePane {
    fn size(&self, model: &Model, _: usize) -> Size {
        let grammar = model.session.grammar();
        Size {
            rows: grammar.nonterminals().len(),
            columns: grammar.terminals().len(),
        }
    }

    fn spotlight(&self, model: &Model) -> Cursor {
        let column = model.cell_in_view().map_or(0, |(_, terminal)| {
            model.session.grammar().column_of(terminal)
        });
        Cursor {
            row: model.head_in_view().index(),
            column,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        let height = usize::from(frame.area.height).saturating_sub(BORDER);
        let whole = model
            .measures
            .whole_table(usize::from(frame.area.width).saturating_sub(BORDER));
        let whole = whole.filter(|grid| height > 2 * grid.header_rows);
        if whole.is_none() && frame.cursor.is_none() {
            return draw_rows(canvas, model, frame);
        }
        let inner = canvas.pane(frame, "Table", &detail(model));
        let grid = whole.unwrap_or_else(|| table_grid::scrolled(model, frame, inner));
        table_grid::draw(canvas, model, frame, inner, &grid);
        if grid.cells == Cells::Numbers
            && let Some(caption) = captions(model, frame, &grid)
                .into_iter()
                .find(|caption| canvas.width(caption) + 2 <= inner.width.into())
        {
            canvas.caption(frame.area, caption);
        }
    }

    fn key(&mut self, command: Command, model: &Model, cursor: Cursor) -> Option<Reply> {
        let cell = Question::Cell(
            Nonterminal::new(cursor.row),
            model.session.grammar().terminal_at(cursor.column),
        );
        (command == Command::Enter).then_some(Reply::Do(Effect::Explain(Topic::Question(cell))))
    }

    fn place_of(&self, model: &Model, symbol: Symbol, here: Cursor) -> Option<Cursor> {
        Some(match symbol {
            Symbol::Terminal(terminal) => Cursor {
                column: model.session.grammar().column_of(terminal),
                ..here
            },
            Symbol::Nonterminal(head) => Cursor {
                row: head.index(),
                ..here
            },
        })
    }

    fn file_name(&self, _: &Model) -> Option<String> {
        Some("table.md".to_owned())
    }

    fn export<'a>(&'a mut self, model: &'a Model, room: Room) -> Result<Export<'a>, Diagnostic> {
        Ok(Export::Sheet(tables::table(model.session.analysis(), room)))
    }
}
