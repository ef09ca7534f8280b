//! Finding a symbol, an error or a conflict.

use ratatui::layout::Rect;

use super::App;
use super::work::{Goal, Seek};
use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::parser::Direction;
use crate::tui::canvas::Cursor;
use crate::tui::panes::PaneId;
use crate::tui::stages::Stage;

fn symbol_named(grammar: &Grammar, typed: &str) -> Option<Symbol> {
    grammar
        .find_nonterminal(typed)
        .map(Symbol::from)
        .or_else(|| grammar.find_terminal(typed).map(Symbol::from))
}

/// The first symbol whose name contains `typed`.
fn symbol_like(grammar: &Grammar, typed: &str) -> Option<Symbol> {
    let mut all = grammar
        .nonterminals()
        .map(Symbol::from)
        .chain(grammar.terminals().map(Symbol::from));
    all.find(|&symbol| {
        grammar
            .name(symbol)
            .to_lowercase()
            .contains(&typed.to_lowercase())
    })
}

/// The place that comes next after `here`, going round at the end.
fn next_of(places: &[Cursor], here: Option<Cursor>, direction: Direction) -> Option<Cursor> {
    let next = match direction {
        Direction::Forward => places
            .iter()
            .find(|&&place| Some(place) > here)
            .or(places.first()),
        Direction::Backward => places
            .iter()
            .rfind(|&&place| Some(place) < here)
            .or(places.last()),
    };
    next.copied()
}

impl App {
    /// A symbol's whole name comes first, then text in the input, then a part of a name.
    pub(super) fn search(&mut self, typed: &str) {
        self.model.end_search();
        if typed.is_empty() {
            return;
        }
        let model = &mut self.model;
        let named = symbol_named(model.session.grammar(), typed);
        let is_in_input = model
            .session
            .input
            .as_ref()
            .is_some_and(|input| input.text.contains(typed));
        let like = symbol_like(model.session.grammar(), typed);
        if named.is_none() && is_in_input && (model.stage() == Stage::Parse || like.is_none()) {
            model.text_hit = Some(typed.to_owned());
        } else {
            model.hit = named.or(like);
        }
        if self.model.is_searching() {
            self.find(Direction::Forward);
        } else {
            self.complain(format!("Neither the grammar nor the input has `{typed}`."));
        }
    }

    /// Goes to the next or previous search hit, or else error or conflict.
    pub(super) fn find(&mut self, direction: Direction) {
        let in_parse = self.model.stage() == Stage::Parse && self.model.session.timeline.is_some();
        match self.model.hit {
            _ if let Some(text) = self.model.text_hit.clone() => self.find_text(&text, direction),
            _ if in_parse
                && self
                    .focus
                    .pane()
                    .is_none_or(|pane| self.panes.get(pane).follows_steps()) =>
            {
                self.seek(Seek::Find {
                    from: self.model.place(),
                    direction,
                    goal: self.model.hit.map_or(Goal::Trouble, Goal::Symbol),
                })
            }
            Some(symbol) => self.find_symbol(symbol, direction),
            None => self.find_conflict(direction),
        }
    }

    fn cursor_in(&self, pane: PaneId) -> Option<Cursor> {
        self.frame(pane, Rect::default()).cursor
    }

    fn find_symbol(&mut self, symbol: Symbol, direction: Direction) {
        let in_own_pane = self.focus.pane().and_then(|id| {
            Some((
                id,
                self.panes
                    .get(id)
                    .place_of(&self.model, symbol, self.cursor_in(id)?)?,
            ))
        });
        let in_grammar = || {
            let grammar = self.model.session.grammar();
            let mentions = |&id: &ProductionId| {
                symbol == grammar[id].head.into() || grammar[id].body.contains(&symbol)
            };
            let rows: Vec<_> = grammar
                .productions()
                .filter(mentions)
                .map(|id| Cursor {
                    row: id.index(),
                    column: 0,
                })
                .collect();
            Some((
                PaneId::Grammar,
                next_of(&rows, self.cursor_in(PaneId::Grammar), direction)?,
            ))
        };
        match in_own_pane.or_else(in_grammar) {
            None => self.tell("No production mentions that symbol."),
            found => self.focus.inspecting = found,
        }
    }

    fn find_conflict(&mut self, direction: Direction) {
        let analysis = self.model.session.analysis();
        let cells: Vec<_> = analysis
            .conflicts
            .unsettled()
            .map(|cell| Cursor {
                row: cell.nonterminal.index(),
                column: analysis.grammar.column_of(cell.terminal),
            })
            .collect();
        match next_of(&cells, self.cursor_in(PaneId::Table), direction) {
            Some(cursor) => self.show_cell(cursor),
            None => self.tell("The table has no conflict that is not settled."),
        }
    }

    /// Puts the cursor on a cell of the finished table.
    pub(super) fn show_cell(&mut self, cursor: Cursor) {
        if self.model.stage() != Stage::Parse {
            self.enter_at(Stage::Table, u64::MAX);
        }
        self.focus.inspecting = Some((PaneId::Table, cursor));
    }
}
