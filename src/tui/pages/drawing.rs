//! Lays a page out, and draws it.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};

use super::page::{Flow, Page};
use crate::tui::canvas::{Border, Canvas, Target, columns, row};
use crate::tui::rich::{Rich, Tone};
use crate::tui::ruler::Ruler;

/// Prose wider than this is hard to read.
const WIDEST_PROSE: usize = 110;
/// The column at which text after a tab starts.
pub(super) const TAB_STOP: usize = 14;
/// Columns on the left for the marks of links.
const GUTTER: usize = 2;

fn text_width(inner: Rect) -> usize {
    usize::from(inner.width).saturating_sub(GUTTER + 1)
}

impl Page {
    fn rows_of(&self, ruler: Ruler, index: usize, width: usize) -> Vec<Rich> {
        let line = &self.lines[index];
        let mut text = Rich::default();
        for (part, tone) in &line.text.0 {
            text.push(part.trim_end_matches('\t'), *tone);
            if part.ends_with('\t') {
                text.push(
                    " ".repeat(TAB_STOP.saturating_sub(ruler.width(&text)).max(1)),
                    Tone::Plain,
                );
            }
        }
        match line.flow {
            Flow::Prose => ruler.wrap(&text, width.min(WIDEST_PROSE)),
            Flow::Hanging(indent) => ruler.hang(&text, indent, width),
            Flow::Fixed => vec![ruler.scrolled(text, self.left)],
        }
    }

    /// The lines that show whole when the page is drawn in `area`.
    pub(crate) fn visible(&self, ruler: Ruler, area: Rect) -> Range<usize> {
        let inner = area.inner(Margin::new(1, 1));
        let height = usize::from(inner.height);
        let rows = |index| self.rows_of(ruler, index, text_width(inner)).len();
        let mut top = self.top.min(self.lines.len());
        // Lines that wrap may have pushed the one that was just selected off the end.
        if let Some(selected) = self
            .selected
            .filter(|selected| self.top > 0 && (top..top + height).contains(selected))
        {
            while top < selected && (top..=selected).map(rows).sum::<usize>() > height {
                top += 1;
            }
        }
        let mut used = 0;
        let fitting = (top..self.lines.len()).take_while(|&index| {
            used += rows(index);
            used <= height || index == top
        });
        top..top + fitting.count()
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let inner = canvas.frame(
            area,
            Rich::new(self.title.as_str(), Tone::Strong),
            Border::Thick,
        );
        let width = text_width(inner);
        let visible = self.visible(canvas.ruler(), area);
        let mut used = 0;
        // The line after the last whole one may show in part.
        for index in visible.start..self.lines.len().min(visible.end + 1) {
            let is_link = self.lines[index].link.is_some();
            let is_selected = self.selected == Some(index);
            if is_link {
                canvas.line(
                    row(inner, used),
                    &if is_selected {
                        Rich::new("▸", Tone::Key)
                    } else {
                        Rich::faint("›")
                    },
                );
            }
            for text in self.rows_of(canvas.ruler(), index, width) {
                canvas.line(
                    columns(row(inner, used), GUTTER, width),
                    &text.toned(is_selected.then_some(Tone::Cursor)),
                );
                if is_link {
                    canvas.target(row(inner, used), Target::PageLine(index));
                }
                used += 1;
            }
        }
        canvas.more_rows(inner, &visible, self.lines.len());
    }
}
