//! Draws a page over the panes.

use ratatui::layout::Rect;

use super::canvas::{Canvas, columns, row};
use crate::tui::app::Target;
use crate::tui::page::Page;
use crate::tui::rich::{Rich, Tone};

/// Prose wider than this is hard to read.
const WIDEST_PROSE: usize = 110;
/// The column at which text after a tab starts.
const TAB_STOP: usize = 14;

fn rows_of(canvas: &Canvas<'_>, page: &Page, index: usize, width: usize) -> Vec<Rich> {
    let line = &page.lines[index];
    let mut text = Rich::default();
    for (part, tone) in &line.text.0 {
        text.push(part.trim_end_matches('\t'), *tone);
        if part.ends_with('\t') {
            text.push(
                " ".repeat(TAB_STOP.saturating_sub(canvas.width(&text)).max(1)),
                Tone::Plain,
            );
        }
    }
    if line.wraps {
        canvas.wrap(&text, width.min(WIDEST_PROSE))
    } else {
        vec![canvas.scrolled(text, page.left)]
    }
}

pub(crate) fn draw(canvas: &mut Canvas<'_>, page: &Page, area: Rect) {
    let inner = canvas.frame(area, Rich::new(page.title.as_str(), Tone::Strong), true);
    let height = usize::from(inner.height);
    let width = usize::from(inner.width).saturating_sub(3);
    let mut top = page.top.min(page.lines.len());
    // Lines that wrap may have pushed the one that was just selected off the end.
    if let Some(selected) = page
        .selected
        .filter(|&selected| page.top > 0 && (top..top + height).contains(&selected))
    {
        while top < selected
            && (top..=selected)
                .map(|index| rows_of(canvas, page, index, width).len())
                .sum::<usize>()
                > height
        {
            top += 1;
        }
    }
    let mut used = 0;
    let mut end = top;
    for index in top..page.lines.len() {
        let rows = rows_of(canvas, page, index, width);
        let is_selected = page.selected == Some(index);
        if page.lines[index].link.is_some() {
            canvas.line(
                row(inner, used),
                &Rich::new(
                    if is_selected { "▸" } else { "›" },
                    if is_selected { Tone::Key } else { Tone::Faint },
                ),
            );
        }
        for text in rows {
            canvas.line(
                columns(row(inner, used), 2, width),
                &text.toned(is_selected.then_some(Tone::Cursor)),
            );
            canvas.drawn.targets.extend(
                page.lines[index]
                    .link
                    .as_ref()
                    .map(|_| (row(inner, used), Target::PageLine(index))),
            );
            used += 1;
        }
        end += usize::from(used <= height || index == top);
        if used >= height {
            break;
        }
    }
    canvas.more_rows(inner, &(top..end), page.lines.len());
    canvas.drawn.page_lines = top..end;
}
