//! Drawing lines and boxes. All text passes through here, where it is made safe and cut to fit.

use std::borrow::Cow;
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::symbols::border;
use ratatui::widgets::{Block, Clear, Widget};

use crate::source::text::{self, Charset};
use crate::tui::app::{App, Drawn, Pane, Target};
use crate::tui::rich::{Rich, Tone};
use crate::tui::theme::Theme;

const ASCII_BORDER: border::Set<'static> = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

pub(crate) struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: Theme,
    pub drawn: Drawn,
}

/// The `height` rows out of `count` to show so that `wanted` is in the middle, or as near as can be.
pub(crate) fn window(wanted: usize, count: usize, height: usize) -> Range<usize> {
    let start = wanted
        .saturating_sub(height / 2)
        .min(count.saturating_sub(height));
    start..count.min(start + height)
}

/// Row `index` of `area`; empty if there is none.
pub(crate) fn row(area: Rect, index: usize) -> Rect {
    Rect {
        y: area
            .y
            .saturating_add(index.min(usize::from(area.height)) as u16),
        height: 1,
        ..area
    }
    .intersection(area)
}

/// `width` columns of `area`, from `left` on.
pub(crate) fn columns(area: Rect, left: usize, width: usize) -> Rect {
    let left = left.min(usize::from(area.width));
    Rect {
        x: area.x + left as u16,
        width: width.min(usize::from(area.width) - left) as u16,
        ..area
    }
}

impl Canvas<'_> {
    fn spell<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let printable = text::escape(text);
        match self.theme.charset {
            Charset::Ascii => Charset::Ascii.spell(&printable).into_owned().into(),
            Charset::Unicode => printable,
        }
    }

    pub(crate) fn width_of(&self, text: &str) -> usize {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            text.len()
        } else {
            text::width(&self.spell(text))
        }
    }

    pub(crate) fn width(&self, line: &Rich) -> usize {
        line.0.iter().map(|(text, _)| self.width_of(text)).sum()
    }

    /// Draws the first row of `area`, ending in a mark if the line is too long.
    pub(crate) fn line(&mut self, area: Rect, line: &Rich) {
        if area.is_empty() {
            return;
        }
        let cut = if self.width(line) > usize::from(area.width) {
            self.spell("…")
        } else {
            "".into()
        };
        let end = area
            .right()
            .saturating_sub(text::width(&cut) as u16)
            .max(area.x);
        let mut x = area.x;
        for (part, tone) in &line.0 {
            let part = self.spell(part);
            let room = usize::from(end - x);
            x = self
                .buffer
                .set_stringn(x, area.y, &part, room, self.theme.style(*tone))
                .0;
            if text::width(&part) > room {
                break;
            }
        }
        self.buffer.set_stringn(
            x,
            area.y,
            &cut,
            usize::from(area.right() - x),
            self.theme.style(Tone::Faint),
        );
    }

    pub(crate) fn line_right(&mut self, area: Rect, line: &Rich) {
        self.line(
            columns(
                area,
                usize::from(area.width).saturating_sub(self.width(line)),
                usize::MAX,
            ),
            line,
        );
    }

    /// `line` without its first `skipped` columns, the loss marked.
    pub(crate) fn scrolled(&self, line: Rich, mut skipped: usize) -> Rich {
        if skipped == 0 {
            return line;
        }
        let mut rest = Rich::faint("‹");
        for (part, tone) in line.0 {
            let part = self.spell(&part);
            let width = text::width(&part);
            rest.push(text::tail(&part, width.saturating_sub(skipped)), tone);
            skipped = skipped.saturating_sub(width);
        }
        rest
    }

    /// Breaks `line` at spaces into lines of at most `width`, which keep its indentation.
    pub(crate) fn wrap(&self, line: &Rich, width: usize) -> Vec<Rich> {
        let indent = line
            .0
            .first()
            .map_or(0, |(text, _)| {
                text.len() - text.trim_start_matches(' ').len()
            })
            .min(width / 2);
        let mut lines = Vec::new();
        let mut current = Rich::default();
        let mut used = 0;
        for (word, tone) in line
            .0
            .iter()
            .flat_map(|(part, tone)| part.split_inclusive(' ').map(move |word| (word, *tone)))
        {
            if used > indent && used + self.width_of(word.trim_end()) > width {
                lines.push(std::mem::replace(
                    &mut current,
                    Rich::plain(" ".repeat(indent)),
                ));
                used = indent;
            }
            let word = if used + self.width_of(word) > width {
                word.trim_end()
            } else {
                word
            };
            if word != " " || used > indent || lines.is_empty() {
                used += self.width_of(word);
                current.push(word, tone);
            }
        }
        lines.push(current);
        lines
    }

    /// Fills `area` with wrapped text; the last row is cut if there is more.
    pub(crate) fn paragraph(&mut self, area: Rect, text: &Rich) {
        let mut lines = self.wrap(text, area.width.into());
        let overflow = lines.split_off(lines.len().min(area.height.into()));
        if let Some(last) = lines.last_mut().filter(|_| !overflow.is_empty()) {
            last.push(" ", Tone::Plain);
            last.0.extend(overflow.into_iter().flat_map(|line| line.0));
        }
        lines
            .iter()
            .enumerate()
            .for_each(|(index, line)| self.line(row(area, index), line));
    }

    /// Draws a box, and gives the room inside it.
    pub(crate) fn frame(&mut self, area: Rect, title: Rich, active: bool) -> Rect {
        let set = match (self.theme.charset == Charset::Ascii, active) {
            (true, false) => ASCII_BORDER,
            (true, true) => border::Set {
                horizontal_top: "=",
                horizontal_bottom: "=",
                ..ASCII_BORDER
            },
            (false, false) => border::ROUNDED,
            (false, true) => border::THICK,
        };
        let style = self
            .theme
            .style(if active { Tone::Terminal } else { Tone::Faint });
        Clear.render(area, self.buffer);
        Block::bordered()
            .border_set(set)
            .border_style(style)
            .render(area, self.buffer);
        self.on_border(
            row(area, 0),
            &Rich::plain(" ").join(title).then(" ", Tone::Plain),
        );
        area.inner(Margin::new(1, 1))
    }

    /// Writes over a box's top or bottom `edge`, between its corners.
    pub(crate) fn on_border(&mut self, edge: Rect, line: &Rich) {
        let place = columns(
            edge,
            1,
            self.width(line)
                .min(usize::from(edge.width.saturating_sub(2))),
        );
        Clear.render(place, self.buffer);
        self.line(place, line);
    }

    /// A pane's box, titled with `name` and, if it fits, `detail`.
    pub(crate) fn pane(
        &mut self,
        app: &App,
        pane: Pane,
        area: Rect,
        name: &str,
        detail: &str,
    ) -> Rect {
        self.drawn.targets.push((area, Target::Pane(pane)));
        let mut title = Rich::new(name, Tone::Strong);
        if !detail.is_empty()
            && self.width_of(name) + self.width_of(detail) + 7 <= area.width.into()
        {
            title.push(format!(" · {detail}"), Tone::Plain);
        }
        self.frame(area, title, app.cursor(pane).is_some())
    }

    /// Marks the border around `inner` on each side where there is more than `shown`.
    pub(crate) fn more_rows(&mut self, inner: Rect, shown: &Range<usize>, count: usize) {
        for (more, y, mark) in [
            (shown.start > 0, inner.y, "↑"),
            (shown.end < count, inner.bottom().saturating_sub(1), "↓"),
        ] {
            self.mark_border(more, inner.right(), y, mark);
        }
    }

    pub(crate) fn mark_border(&mut self, wanted: bool, x: u16, y: u16, mark: &str) {
        let place = Rect::new(x, y, 1, 1).intersection(self.buffer.area);
        if wanted {
            Clear.render(place, self.buffer);
            self.line(place, &Rich::new(mark, Tone::Key));
        }
    }

    /// Fills a pane with one line for each of `count` rows.
    pub(crate) fn list(
        &mut self,
        app: &App,
        pane: Pane,
        inner: Rect,
        count: usize,
        line: impl Fn(usize) -> Rich,
    ) {
        let in_view = app.in_view(pane);
        let cursor = app.cursor(pane);
        let shown = window(in_view.row, count, inner.height.into());
        for (offset, index) in shown.clone().enumerate() {
            let is_cursor = cursor.is_some_and(|cursor| cursor.row == index);
            let text = self
                .scrolled(line(index), in_view.column * 8)
                .toned(is_cursor.then_some(Tone::Cursor));
            self.line(row(inner, offset), &text);
            self.drawn.targets.push((
                row(inner, offset),
                Target::Cell(
                    pane,
                    crate::tui::app::Cursor {
                        row: index,
                        ..in_view
                    },
                ),
            ));
        }
        self.more_rows(inner, &shown, count);
    }
}
