//! The Table pane.

use super::grid::{self, Grid};
use super::pane::{Export, Pane, Reply, Size};
use crate::explain::Question;
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::source::{Diagnostic, text};
use crate::tui::canvas::{Canvas, Cursor, Frame};
use crate::tui::effect::{Effect, Topic};
use crate::tui::keys::Command;
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::tui::stages::Stage;
use crate::wording::sheet::Room;
use crate::wording::tables;

struct Cells<'a> {
    model: &'a Model,
    in_use: Option<(Nonterminal, Terminal)>,
}

impl Cells<'_> {
    /// A cell after `place` steps of the Table stage.
    fn entry(&self, at: Cursor, place: u64) -> Rich {
        let analysis = self.model.session.analysis();
        let grammar = &analysis.grammar;
        let head = Nonterminal::new(at.row);
        let terminal = grammar.terminal_at(at.column);
        let cell = analysis.cell(head, terminal);
        let entered =
            &cell[..cell.partition_point(|production| production.number() as u64 <= place)];
        let body = |production: ProductionId| {
            Rich::symbols(grammar, &grammar[production].body, self.model.hit)
        };
        match entered {
            [] if place > grammar.productions().len() as u64
                && analysis.is_synch(head, terminal) =>
            {
                Rich::faint("synch")
            }
            [] => Rich::faint("·"),
            [only] => body(*only),
            [first, rivals @ ..] => {
                let is_settled = analysis
                    .conflicts
                    .at(head, terminal)
                    .is_some_and(|conflict| conflict.settled);
                let all = rivals.iter().take(4).fold(body(*first), |all, &rival| {
                    all.then(" | ", Tone::Plain).join(body(rival))
                });
                let more = if rivals.len() > 4 { " | …" } else { "" };
                Rich::plain("!")
                    .join(all)
                    .then(more, Tone::Plain)
                    .toned(Some(if is_settled {
                        Tone::Warning
                    } else {
                        Tone::Error
                    }))
            }
        }
    }

    fn title(&self, symbol: Symbol, in_use: bool) -> Rich {
        let tone = match () {
            () if self.model.hit == Some(symbol) => Tone::Hit,
            () if in_use => Tone::Key,
            () => Tone::Strong,
        };
        Rich::new(self.model.session.grammar().label(symbol), tone)
    }
}

impl Grid for Cells<'_> {
    fn row_title(&self, row: usize) -> Rich {
        let in_use = self.in_use.is_some_and(|(head, _)| head.index() == row);
        Rich::new(if in_use { "▸" } else { " " }, Tone::Key)
            .join(self.title(Nonterminal::new(row).into(), in_use))
    }

    fn column_title(&self, column: usize) -> Rich {
        let terminal = self.model.session.grammar().terminal_at(column);
        let in_use = self.model.stage() == Stage::Parse
            && self.in_use.is_some_and(|(_, found)| found == terminal);
        Rich::plain(" ").join(self.title(terminal.into(), in_use))
    }

    fn cell(&self, at: Cursor) -> Rich {
        let analysis = self.model.session.analysis();
        let place = self.model.table_place();
        let head = Nonterminal::new(at.row);
        let terminal = analysis.grammar.terminal_at(at.column);
        let entry = self.entry(at, place);
        let is_new = self.model.stage() == Stage::Table
            && match self.model.production_in_use() {
                Some(production) => analysis.cell(head, terminal).contains(&production),
                None => place > 0 && analysis.is_synch(head, terminal),
            };
        let is_conflict = analysis
            .cell(head, terminal)
            .get(1)
            .is_some_and(|second| second.number() as u64 <= place);
        if is_new {
            Rich::new("•", Tone::New).join(entry.toned((!is_conflict).then_some(Tone::New)))
        } else if self.model.stage() == Stage::Parse && self.in_use == Some((head, terminal)) {
            Rich::plain("▸").join(entry).toned(Some(Tone::Lit))
        } else {
            Rich::plain(" ").join(entry)
        }
    }

    fn widest_column(&self, room: usize) -> usize {
        (room / 8).max(9)
    }

    fn eventually(&self, at: Cursor) -> Option<Rich> {
        (self.model.table_place() < self.model.last_place(Stage::Table))
            .then(|| Rich::plain(" ").join(self.entry(at, u64::MAX)))
    }
}

fn draw(canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
    let conflicts = model.session.analysis().conflicts.len();
    let is_complete = model.table_place() + 1 >= model.last_place(Stage::Table);
    let detail = if conflicts > 0 && is_complete {
        format!("! marks {}", text::count(conflicts, "conflict"))
    } else {
        String::new()
    };
    let inner = canvas.pane(frame, "Table", &detail);
    if model.growth().is_some() {
        return canvas.paragraph(inner, &Rich::faint(" fills in stage 4"));
    }
    grid::draw(
        canvas,
        frame,
        inner,
        &Cells {
            model,
            in_use: model.cell_in_use(),
        },
    );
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
        draw(canvas, model, frame);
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
