//! The Tree pane.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use crate::parser::{Mark, Row};
use crate::report::tree::Labelled;
use crate::tui::app::{App, Pane, TreeView};
use crate::tui::rich::{Rich, Tone};

fn tone(app: &App, row: &Row, is_latest: bool) -> Tone {
    match (row.mark, row.symbol) {
        (Mark::Missing, _) => Tone::Warning,
        _ if is_latest => Tone::Lit,
        (Mark::Pending, _) => Tone::Faint,
        (Mark::Done, Some(symbol)) => Tone::of(symbol, app.hit),
        (Mark::Done, None) => Tone::Plain,
    }
}

fn draw_outline(canvas: &mut Canvas<'_>, app: &App, inner: Rect, view: &TreeView, tree: Labelled<'_>) {
    let rows = &view.outline.rows;
    // A deep branch slides to the left, so that what is in view keeps its room.
    let levels = (usize::from(inner.width).saturating_sub(16) / 3).max(2);
    let hidden = (rows[view.visible[app.in_view(Pane::Tree).row]].depth as usize).saturating_sub(levels);
    canvas.list(app, Pane::Tree, inner, view.visible.len(), |position| {
        let index = view.visible[position];
        let (row, is_latest) = (&rows[index], view.outline.latest == Some(index));
        let shown_levels = (row.depth as usize).saturating_sub(hidden).min(inner.width.into());
        let is_folded =
            view.outline.has_children(index) && view.visible.get(position + 1) != Some(&(index + 1));
        Rich::faint(format!("{}{}", if hidden > 0 { "‹" } else { " " }, tree.guides(index, shown_levels)))
            .then(tree.label(row), tone(app, row, is_latest))
            .then(if is_folded { " […]" } else { "" }, Tone::Key)
            .then(if row.mark == Mark::Pending { " …" } else { "" }, Tone::Faint)
            .then(if is_latest { " ◂" } else { "" }, Tone::Key)
    });
}

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let (Some(view), Some(source)) = (app.tree(), &app.session.input) else { return };
    let detail =
        if view.steps_before > 0 { format!("from step {}", view.steps_before + 1) } else { String::new() };
    let inner = canvas.pane(app, Pane::Tree, area, "Tree", &detail);
    draw_outline(
        canvas,
        app,
        inner,
        view,
        Labelled { outline: &view.outline, grammar: app.session.grammar(), source },
    );
}
