//! Moving the cursor about in a pane, and from pane to pane.

use ratatui::layout::Rect;

use super::App;
use crate::parser::Direction;
use crate::tui::canvas::{Cursor, Frame};
use crate::tui::keys::Command;
use crate::tui::layout;
use crate::tui::panes::{PaneId, Reply};

/// The rows of a pane that are its border and its header.
const TRIM: u16 = 3;

impl App {
    /// Gives `pane` the cursor, if it can have it and does not yet.
    pub(super) fn inspect(&mut self, pane: PaneId) {
        if self.focus.pane() != Some(pane) && layout::inspectable(&self.model).contains(&pane) {
            self.inspect_spotlight(pane);
        }
    }

    pub(super) fn inspect_spotlight(&mut self, id: PaneId) {
        let pane = self.panes.get_mut(id);
        pane.prepare(&self.model, self.screen.width.into());
        self.focus.inspecting = Some((id, pane.spotlight(&self.model)));
    }

    /// The next or previous pane; after the last comes none.
    pub(super) fn cycle_panes(&mut self, direction: Direction) {
        let panes = layout::inspectable(&self.model);
        let at = panes
            .iter()
            .position(|&pane| Some(pane) == self.focus.pane())
            .unwrap_or(panes.len());
        let next =
            (at + if direction == Direction::Forward {
                1
            } else {
                panes.len()
            }) % (panes.len() + 1);
        match panes.get(next) {
            Some(&pane) => self.inspect_spotlight(pane),
            None => self.focus.inspecting = None,
        }
    }

    /// What a pane in `area` is to show.
    pub(super) fn frame(&self, id: PaneId, area: Rect) -> Frame {
        let pane = self.panes.get(id);
        let last = |row| {
            let size = pane.size(&self.model, row);
            Cursor {
                row: size.rows.saturating_sub(1),
                column: size.columns.saturating_sub(1),
            }
        };
        let within = |cursor: Cursor| Cursor {
            row: cursor.row.min(last(0).row),
            column: cursor.column.min(last(cursor.row).column),
        };
        let cursor = self
            .focus
            .inspecting
            .filter(|&(inspected, _)| inspected == id)
            .map(|(_, cursor)| within(cursor));
        Frame {
            area,
            cursor,
            in_view: cursor
                .or_else(|| self.following(id))
                .unwrap_or_else(|| pane.spotlight(&self.model)),
            last: last(0),
        }
    }

    /// The grammar and the sets keep to the row of the table that has the cursor.
    fn following(&self, id: PaneId) -> Option<Cursor> {
        let Some((PaneId::Table, cursor)) = self.focus.inspecting else {
            return None;
        };
        let grammar = self.model.session.grammar();
        let head = grammar.nonterminals().nth(cursor.row)?;
        let row = match id {
            PaneId::Grammar => grammar[head].productions.first()?.index(),
            PaneId::Sets => head.index(),
            _ => return None,
        };
        Some(Cursor { row, column: 0 })
    }

    /// Handles `command` if it means something in the pane that has the cursor.
    pub(super) fn pane_takes(&mut self, command: Command) -> bool {
        use Command::{Down, End, Enter, Left, PageDown, PageUp, Right, Start, Up};
        let Some(id) = self.focus.pane() else {
            return false;
        };
        self.panes
            .get_mut(id)
            .prepare(&self.model, self.screen.width.into());
        let frame = self.frame(id, self.area_of(id).unwrap_or_default());
        let pane = self.panes.get_mut(id);
        let moves = matches!(
            command,
            Up | Down | PageUp | PageDown | Left | Right | Enter
        );
        let cursor = if moves {
            pane.start_moving(&self.model, frame.in_view)
        } else {
            frame.in_view
        };
        let Cursor { row, column } = cursor;
        let page = usize::from(frame.area.height.saturating_sub(TRIM).max(1));
        let has_own_ends = !pane.follows_steps() && id != layout::main_pane(&self.model);
        let next = match (pane.key(command, &self.model, cursor), command) {
            (Some(Reply::Do(effect)), _) => {
                self.apply(effect);
                return true;
            }
            (Some(Reply::MoveTo(cursor)), _) => cursor,
            (None, Up) => Cursor {
                row: row.saturating_sub(1),
                column,
            },
            (None, Down) => Cursor {
                row: row + 1,
                column,
            },
            (None, PageUp) => Cursor {
                row: row.saturating_sub(page),
                column,
            },
            (None, PageDown) => Cursor {
                row: row + page,
                column,
            },
            (None, Start) if has_own_ends => Cursor::default(),
            (None, End) if has_own_ends => Cursor {
                row: frame.last.row,
                column,
            },
            (None, Left) if !pane.follows_steps() => Cursor {
                row,
                column: column.saturating_sub(1),
            },
            (None, Right) if !pane.follows_steps() => Cursor {
                row,
                column: column + 1,
            },
            (None, _) => return false,
        };
        self.focus.inspecting = Some((id, next));
        true
    }
}
