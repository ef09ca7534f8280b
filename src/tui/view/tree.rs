//! The Tree pane: the parse tree, the abstract tree, or a derivation.

use ratatui::layout::Rect;

use super::canvas::{Canvas, columns, row, window};
use crate::parser::{Forms, Mark, Side};
use crate::tui::app::{App, Pane, TreeKind, TreeView};
use crate::tui::rich::{Rich, Tone};
use crate::wording::labelled::Labelled;
use crate::wording::top_down::{self, Stroke};

fn tone(app: &App, view: &TreeView, index: usize) -> Tone {
    let row = &view.outline.rows[index];
    match (row.mark, row.symbol) {
        (Mark::Missing | Mark::Inserted, _) => Tone::Warning,
        (Mark::Abandoned, _) => Tone::Abandoned,
        _ if view.outline.latest == Some(index) => Tone::Lit,
        (Mark::Pending, _) => Tone::Faint,
        (Mark::Done, Some(symbol)) => Tone::of(symbol, app.hit),
        (Mark::Done, None) => Tone::Plain,
    }
}

fn draw_top_down(
    canvas: &mut Canvas<'_>,
    app: &App,
    inner: Rect,
    view: &TreeView,
    lines: &[Vec<Stroke>],
) {
    let width = lines
        .iter()
        .flatten()
        .map(|stroke| stroke.column + canvas.width_of(&stroke.text))
        .max()
        .unwrap_or(0);
    let left = usize::from(inner.width).saturating_sub(width) / 2;
    for (index, stroke) in lines
        .iter()
        .enumerate()
        .flat_map(|(index, line)| line.iter().map(move |stroke| (index, stroke)))
    {
        let text = Rich::new(
            stroke.text.as_str(),
            stroke.row.map_or(Tone::Faint, |row| tone(app, view, row)),
        );
        canvas.line(
            columns(row(inner, index), left + stroke.column, usize::MAX),
            &text,
        );
    }
}

fn draw_outline(
    canvas: &mut Canvas<'_>,
    app: &App,
    inner: Rect,
    view: &TreeView,
    tree: Labelled<'_>,
) {
    let rows = &view.outline.rows;
    let in_view = app.in_view(Pane::Tree).row;
    // A deep branch slides to the left, so that what is in view keeps its room.
    let levels = (usize::from(inner.width).saturating_sub(16) / 3).max(2);
    let hidden = view
        .visible
        .get(in_view)
        .map_or(0, |&index| rows[index].depth as usize)
        .saturating_sub(levels);
    canvas.list(app, Pane::Tree, inner, view.visible.len(), |position| {
        let index = view.visible[position];
        let shown_levels = (rows[index].depth as usize)
            .saturating_sub(hidden)
            .min(inner.width.into());
        let is_folded = view.outline.has_children(index)
            && view.visible.get(position + 1) != Some(&(index + 1));
        Rich::faint(format!(
            "{}{}",
            if hidden > 0 { "‹" } else { " " },
            tree.guides(index, shown_levels)
        ))
        .then(tree.label(&rows[index]), tone(app, view, index))
        .then(if is_folded { " […]" } else { "" }, Tone::Key)
        .then(
            if rows[index].mark == Mark::Pending {
                " …"
            } else {
                ""
            },
            Tone::Faint,
        )
        .then(
            if view.outline.latest == Some(index) {
                " ◂"
            } else {
                ""
            },
            Tone::Key,
        )
    });
}

fn draw_derivation(canvas: &mut Canvas<'_>, app: &App, inner: Rect, view: &TreeView, side: Side) {
    let count = view.rows;
    let mut forms = Forms::new(&view.tree, app.session.grammar(), side);
    let shown = window(app.in_view(Pane::Tree).row, count, inner.height.into());
    forms.by_ref().take(shown.start).for_each(drop);
    let mut lines = Vec::new();
    for index in shown.clone() {
        let reaches = [64, 12, 8, 6, 4, 3, 2]
            .into_iter()
            .map(|reach| forms.show(reach));
        let form = reaches.reduce(|wider, narrower| {
            if canvas.width_of(&wider) + 3 > inner.width.into() {
                narrower
            } else {
                wider
            }
        });
        let tone = if index + 1 == count {
            Tone::Strong
        } else {
            Tone::Plain
        };
        lines.push(
            Rich::faint(if index == 0 { "   " } else { " ⇒ " })
                .then(form.unwrap_or_default(), tone),
        );
        forms.next();
    }
    canvas.list(app, Pane::Tree, inner, count, |index| {
        lines[index - shown.start].clone()
    });
}

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let (Some(view), Some(source)) = (app.tree(), &app.session.input) else {
        return;
    };
    let detail = match app.tree_kind {
        _ if view.steps_before > 0 => format!("from step {}", view.steps_before + 1),
        TreeKind::Derivation(Side::Right) => "reductions, read upwards".to_owned(),
        _ => String::new(),
    };
    let mut inner = canvas.pane(app, Pane::Tree, area, app.tree_kind.name(), &detail);
    if let TreeKind::Derivation(side) = app.tree_kind {
        return draw_derivation(canvas, app, inner, view, side);
    }
    let tree = Labelled {
        outline: &view.outline,
        grammar: app.session.grammar(),
        source,
    };
    if app.tree_kind == TreeKind::Abstract && inner.height > 3 && view.outline.rows.len() < 200 {
        let line = Rich::plain(format!(" {}", tree.bracketed()));
        let height = canvas
            .wrap(&line, inner.width.into())
            .len()
            .min(usize::from(inner.height) / 4) as u16;
        inner.height -= height;
        canvas.paragraph(
            Rect {
                y: inner.bottom(),
                height,
                ..inner
            },
            &line,
        );
    }
    let may_be_drawn = !app.browsing_tree
        && view.visible.len() == view.outline.rows.len()
        && view
            .outline
            .rows
            .iter()
            .all(|row| 2 * row.depth < inner.height.into());
    match may_be_drawn
        .then(|| top_down::draw(tree, inner.width.into(), app.charset))
        .flatten()
        .filter(|lines| lines.len() <= inner.height.into())
    {
        Some(lines) => draw_top_down(canvas, app, inner, view, &lines),
        None => draw_outline(canvas, app, inner, view, tree),
    }
}
