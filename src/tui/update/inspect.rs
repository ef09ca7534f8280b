//! Moving about inside a pane, and finding things.

use super::stepping;
use crate::grammar::{Nonterminal, ProductionId, Symbol};
use crate::parser::Method;
use crate::tui::app::{App, Cursor, Pane, Seek, Stage};
use crate::tui::keys::Command;

pub(crate) fn focus(app: &mut App, pane: Pane) {
    if app.cursor(pane).is_none() && app.panes().contains(&pane) {
        app.inspecting = Some((pane, app.spotlight(pane)));
    }
}

/// The next or previous pane; after the last comes none.
pub(crate) fn cycle(app: &mut App, forward: bool) {
    let panes = app.panes();
    let at = app
        .inspecting
        .and_then(|(pane, _)| panes.iter().position(|&other| other == pane))
        .unwrap_or(panes.len());
    let next = (at + if forward { 1 } else { panes.len() }) % (panes.len() + 1);
    app.inspecting = panes.get(next).map(|&pane| (pane, app.spotlight(pane)));
}

/// Handles `command` if it means something in the pane being inspected.
pub(crate) fn in_pane(app: &mut App, command: Command) -> bool {
    let Some((pane, _)) = app.inspecting else {
        return false;
    };
    let moves = matches!(
        command,
        Command::Up
            | Command::Down
            | Command::PageUp
            | Command::PageDown
            | Command::Left
            | Command::Right
            | Command::Enter
    );
    if pane == Pane::Tree && moves {
        browse_tree(app);
    }
    let Cursor { row, column } = app.in_view(pane);
    let page = app.pane_height(pane);
    let follows_steps = matches!(pane, Pane::Parse | Pane::Tree);
    let (row, column) = match command {
        Command::Up => (row.saturating_sub(1), column),
        Command::Down => (row + 1, column),
        Command::PageUp => (row.saturating_sub(page), column),
        Command::PageDown => (row + page, column),
        Command::Start if !follows_steps && pane != app.main_pane() => (0, 0),
        Command::End if !follows_steps && pane != app.main_pane() => {
            (app.extent(pane, 0).row, column)
        }
        Command::Left | Command::Right | Command::Enter if pane == Pane::Tree => {
            (fold(app, row, command), 0)
        }
        Command::Left if !follows_steps => (row, column.saturating_sub(1)),
        Command::Right if !follows_steps => (row, column + 1),
        Command::Enter if pane == Pane::Parse && app.method() != Method::Descent => {
            stepping::go_to(app, row as u64 + 1);
            return true;
        }
        _ => return false,
    };
    app.inspecting = Some((pane, Cursor { row, column }));
    true
}

/// Builds more of the tree than stepping needs, keeping the cursor as far from the last step as it was.
pub(crate) fn browse_tree(app: &mut App) {
    if app.browsing_tree {
        return;
    }
    let offset = app.in_view(Pane::Tree).row as isize - app.spotlight(Pane::Tree).row as isize;
    app.browsing_tree = true;
    app.refresh();
    let row = app.spotlight(Pane::Tree).row.saturating_add_signed(offset);
    app.inspecting = Some((Pane::Tree, Cursor { row, column: 0 }));
}

/// Folds or unfolds a branch; Left on a leaf goes to its parent. Gives the cursor's new row.
fn fold(app: &mut App, row: usize, command: Command) -> usize {
    let Some((tree, &node)) = app
        .tree()
        .and_then(|tree| Some((tree, tree.visible.get(row)?)))
    else {
        return row;
    };
    let is_open = tree.outline.has_children(node) && !app.folds.contains(&node);
    match (command, is_open) {
        (Command::Left, false) => {
            return tree.outline.rows[node].parent().map_or(row, |parent| {
                tree.visible.partition_point(|&other| other < parent)
            });
        }
        (Command::Right, true) => return row + 1,
        (_, true) => app.folds.insert(node),
        (_, false) => app.folds.remove(&node),
    };
    app.refresh();
    row
}

/// Goes to the next or previous search hit, or else error or conflict.
pub(crate) fn find(app: &mut App, forward: bool) {
    let pane = app.inspecting.map(|(pane, _)| pane);
    let in_parse = app.stage == Stage::Parse && app.session.timeline.is_some();
    match (app.hit, pane) {
        (_, None | Some(Pane::Parse | Pane::Tree)) if in_parse => stepping::seek(
            app,
            Seek::Find {
                from: app.place(),
                forward,
            },
        ),
        (Some(symbol), _) => find_symbol(app, symbol, forward),
        (None, _) => find_conflict(app, forward),
    }
}

/// The place that comes next after `here`, going round at the end.
fn next_of(places: &[Cursor], here: Option<Cursor>, forward: bool) -> Option<Cursor> {
    let key = |cursor: &Cursor| (cursor.row, cursor.column);
    let here = here.as_ref().map(key);
    let next = match forward {
        true => places
            .iter()
            .find(|place| Some(key(place)) > here)
            .or(places.first()),
        false => places
            .iter()
            .rfind(|place| Some(key(place)) < here)
            .or(places.last()),
    };
    next.copied()
}

fn find_symbol(app: &mut App, symbol: Symbol, forward: bool) {
    let grammar = app.session.grammar();
    let pane = app.inspecting.map_or(Pane::Grammar, |(pane, _)| pane);
    let here = app.in_view(pane);
    let row_of = |head: Nonterminal| Cursor {
        row: head.index(),
        ..here
    };
    let (pane, cursor) = match (pane, symbol) {
        (Pane::Table, Symbol::Terminal(terminal)) => (
            pane,
            Some(Cursor {
                column: grammar.column_of(terminal),
                ..here
            }),
        ),
        (Pane::Sets, Symbol::Nonterminal(head))
            if app.set_kind().is_some() && !app.sets_are_turned() =>
        {
            (
                pane,
                Some(Cursor {
                    column: head.index(),
                    ..here
                }),
            )
        }
        (Pane::Table | Pane::Sets | Pane::Equations, Symbol::Nonterminal(head)) => {
            (pane, Some(row_of(head)))
        }
        _ => {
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
            (
                Pane::Grammar,
                next_of(&rows, app.cursor(Pane::Grammar), forward),
            )
        }
    };
    match cursor {
        Some(cursor) => app.inspecting = Some((pane, cursor)),
        None => app.tell("No production mentions that symbol."),
    }
}

fn find_conflict(app: &mut App, forward: bool) {
    let grammar = app.session.grammar();
    let conflicts = &app.session.analysis().table.conflicts;
    let cells: Vec<_> = conflicts
        .iter()
        .map(|cell| Cursor {
            row: cell.nonterminal.index(),
            column: grammar.column_of(cell.terminal),
        })
        .collect();
    match next_of(&cells, app.cursor(Pane::Table), forward) {
        Some(cursor) => show_cell(app, cursor),
        None => app.tell("The table has no conflict."),
    }
}

/// Puts the cursor on a cell of the finished table.
pub(crate) fn show_cell(app: &mut App, cursor: Cursor) {
    if app.stage != Stage::Parse {
        stepping::enter(app, Stage::Table);
        app.set_place(Stage::Table, u64::MAX);
    }
    app.inspecting = Some((Pane::Table, cursor));
}
