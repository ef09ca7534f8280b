//! The Table pane.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use super::grid::{self, Grid};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::source::text;
use crate::tui::app::{App, Cursor, Pane, Stage};
use crate::tui::rich::{Rich, Tone};

struct Cells<'a> {
    app: &'a App,
    in_use: Option<(Nonterminal, Terminal)>,
}

impl Cells<'_> {
    /// A cell after `place` steps of the Table stage.
    fn entry(&self, at: Cursor, place: u64) -> Rich {
        let analysis = self.app.session.analysis();
        let grammar = &analysis.grammar;
        let head = Nonterminal::new(at.row);
        let terminal = grammar.terminal_at(at.column);
        let cell = analysis.cell(head, terminal);
        let entered =
            &cell[..cell.partition_point(|production| production.number() as u64 <= place)];
        let body = |production: ProductionId| {
            Rich::symbols(grammar, &grammar[production].body, self.app.hit)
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
                    .conflict(head, terminal)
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
            () if self.app.hit == Some(symbol) => Tone::Hit,
            () if in_use => Tone::Key,
            () => Tone::Strong,
        };
        Rich::new(self.app.session.grammar().label(symbol), tone)
    }
}

impl Grid for Cells<'_> {
    fn row_title(&self, row: usize) -> Rich {
        let in_use = self.in_use.is_some_and(|(head, _)| head.index() == row);
        Rich::new(if in_use { "▸" } else { " " }, Tone::Key)
            .join(self.title(Nonterminal::new(row).into(), in_use))
    }

    fn column_title(&self, column: usize) -> Rich {
        let terminal = self.app.session.grammar().terminal_at(column);
        let in_use = self.app.stage == Stage::Parse
            && self.in_use.is_some_and(|(_, found)| found == terminal);
        Rich::plain(" ").join(self.title(terminal.into(), in_use))
    }

    fn cell(&self, at: Cursor) -> Rich {
        let analysis = self.app.session.analysis();
        let place = self.app.table_place();
        let head = Nonterminal::new(at.row);
        let terminal = analysis.grammar.terminal_at(at.column);
        let entry = self.entry(at, place);
        let is_new = self.app.stage == Stage::Table
            && match self.app.production_in_use() {
                Some(production) => analysis.cell(head, terminal).contains(&production),
                None => place > 0 && analysis.is_synch(head, terminal),
            };
        let is_conflict = analysis
            .cell(head, terminal)
            .get(1)
            .is_some_and(|second| second.number() as u64 <= place);
        if is_new {
            Rich::new("•", Tone::New).join(entry.toned((!is_conflict).then_some(Tone::New)))
        } else if self.app.stage == Stage::Parse && self.in_use == Some((head, terminal)) {
            Rich::plain("▸").join(entry).toned(Some(Tone::Lit))
        } else {
            Rich::plain(" ").join(entry)
        }
    }

    fn widest_column(&self, room: usize) -> usize {
        (room / 8).max(9)
    }

    fn eventually(&self, at: Cursor) -> Option<Rich> {
        (self.app.table_place() < self.app.last_place(Stage::Table))
            .then(|| Rich::plain(" ").join(self.entry(at, u64::MAX)))
    }
}

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let conflicts = app.session.analysis().table.conflicts.len();
    let is_complete = app.table_place() + 1 >= app.last_place(Stage::Table);
    let detail = if conflicts > 0 && is_complete {
        format!("! marks {}", text::count(conflicts, "conflict"))
    } else {
        String::new()
    };
    let inner = canvas.pane(app, Pane::Table, area, "Table", &detail);
    if app.set_kind().is_some() {
        return canvas.paragraph(inner, &Rich::faint(" fills in stage 4"));
    }
    grid::draw(
        canvas,
        app,
        Pane::Table,
        inner,
        &Cells {
            app,
            in_use: app.cell_in_use(),
        },
    );
}
