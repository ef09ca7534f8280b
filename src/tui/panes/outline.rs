//! A tree as an outline. Only the depths that are on screen are indented, so that a deep branch
//! does not spend its width on the bars of ancestors that are out of sight.

use ratatui::layout::Rect;

use super::tree_view::TreeView;
use crate::parser::Mark;
use crate::tui::canvas::{Canvas, Frame, window};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::wording::labelled::Labelled;

pub(super) fn tone(model: &Model, view: &TreeView, index: usize) -> Tone {
    let row = &view.outline.rows[index];
    match (row.mark, row.symbol) {
        (Mark::Missing | Mark::Inserted, _) => Tone::Warning,
        (Mark::Abandoned, _) => Tone::Abandoned,
        _ if view.outline.latest == Some(index) => Tone::Lit,
        (Mark::Pending, _) => Tone::Faint,
        (Mark::Done, Some(symbol)) => Tone::of(symbol, model.hit),
        (Mark::Done, None) => Tone::Plain,
    }
}

fn label(model: &Model, view: &TreeView, tree: Labelled<'_>, position: usize) -> Rich {
    let index = view.visible[position];
    let is_folded =
        view.outline.has_children(index) && view.visible.get(position + 1) != Some(&(index + 1));
    Rich::new(
        tree.label(&view.outline.rows[index]),
        tone(model, view, index),
    )
    .then(if is_folded { " […]" } else { "" }, Tone::Key)
    .then(
        if view.outline.latest == Some(index) {
            " ◂"
        } else {
            ""
        },
        Tone::Key,
    )
}

pub(super) fn draw(
    canvas: &mut Canvas<'_>,
    model: &Model,
    frame: Frame,
    inner: Rect,
    view: &TreeView,
    tree: Labelled<'_>,
) {
    let shown = window(frame.in_view.row, view.visible.len(), inner.height.into());
    let rows: Vec<_> = shown
        .clone()
        .map(|position| &view.outline.rows[view.visible[position]])
        .collect();
    let labels: Vec<_> = shown
        .clone()
        .map(|position| label(model, view, tree, position))
        .collect();
    let mut depths: Vec<_> = rows.iter().map(|row| row.depth).collect();
    depths.sort_unstable();
    depths.dedup();
    let level_of = |depth: u32| depths.partition_point(|&other| other < depth);
    let width = usize::from(inner.width);
    let fits = |unit: &usize| {
        rows.iter()
            .zip(&labels)
            .all(|(row, label)| (level_of(row.depth) + 1) * unit + canvas.width(label) <= width)
    };
    let unit = [3, 2].into_iter().find(fits).unwrap_or(1);

    // For each level, whether a sibling is still to come.
    let mut goes_on = vec![true; depths.len()];
    let mut lines = Vec::new();
    for (offset, (node, label)) in rows.iter().zip(labels).enumerate() {
        let level = level_of(node.depth);
        goes_on[level] = !node.is_last;
        let mut guides = String::new();
        for &is_open in &goes_on[usize::from(depths[0] == 0).min(level)..level] {
            guides += &format!("{:unit$}", if is_open { "│" } else { " " });
        }
        if node.depth > 0 {
            guides.extend(
                [if node.is_last { '└' } else { '├' }]
                    .into_iter()
                    .chain(['─', ' '].into_iter().skip(3 - unit)),
            );
        }
        // A name keeps its room, and the bars give way.
        let excess = (guides.chars().count() + canvas.width(&label)).saturating_sub(width);
        let guides: String = guides.chars().skip(excess).collect();
        let position = shown.start + offset;
        let line = Rich::faint(guides).join(label.toned(frame.selection(position)));
        lines.push(model.ruler().hang(&line, 2, width));
    }
    canvas.list_ready(frame, inner, view.visible.len(), shown.start, &lines);
    if depths.first().is_some_and(|&depth| depth > 1) {
        canvas.caption(frame.area, Rich::faint(format!("from depth {}", depths[0])));
    }
}
