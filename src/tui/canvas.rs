//! Drawing lines and boxes. All text passes through here, where it is made safe and cut to fit.

use std::borrow::Cow;
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::symbols::border;
use ratatui::widgets::{Block, Clear, Widget};

use crate::source::text::{self, Charset};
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
    /// What a click can land on. Later targets lie on top.
    pub targets: Vec<(Rect, Target)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cursor {
    pub row: usize,
    pub column: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    /// The tab of the stage with this index.
    Tab(usize),
    Cell(Cursor),
    PageLine(usize),
}

/// Where a pane is drawn, and what it is to keep in view.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub area: Rect,
    /// The user's cursor, if it is in this pane.
    pub cursor: Option<Cursor>,
    /// That cursor, or else what the step points at.
    pub in_view: Cursor,
    /// The last row, and the last column of the first row.
    pub last: Cursor,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Border {
    Thin,
    /// For what has the keys.
    Thick,
}

/// Moving a column to the side in a pane of plain lines scrolls this far.
pub(crate) const SIDE_STEP: usize = 8;

/// Measures and breaks text as it will be drawn.
#[derive(Clone, Copy)]
pub(crate) struct Ruler(pub Charset);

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

impl Ruler {
    fn spell(self, text: &str) -> Cow<'_, str> {
        let printable = text::escape(text);
        match self.0 {
            Charset::Ascii => Charset::Ascii.spell(&printable).into_owned().into(),
            Charset::Unicode => printable,
        }
    }

    pub(crate) fn width_of(self, text: &str) -> usize {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            text.len()
        } else {
            text::width(&self.spell(text))
        }
    }

    pub(crate) fn width(self, line: &Rich) -> usize {
        line.0.iter().map(|(text, _)| self.width_of(text)).sum()
    }

    /// `line` without its first `skipped` columns, the loss marked.
    pub(crate) fn scrolled(self, line: Rich, mut skipped: usize) -> Rich {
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
    pub(crate) fn wrap(self, line: &Rich, width: usize) -> Vec<Rich> {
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
}

impl Canvas<'_> {
    pub(crate) fn ruler(&self) -> Ruler {
        Ruler(self.theme.charset)
    }

    pub(crate) fn width_of(&self, text: &str) -> usize {
        self.ruler().width_of(text)
    }

    pub(crate) fn width(&self, line: &Rich) -> usize {
        self.ruler().width(line)
    }

    /// Draws the first row of `area`, ending in a mark if the line is too long.
    pub(crate) fn line(&mut self, area: Rect, line: &Rich) {
        if area.is_empty() {
            return;
        }
        let ruler = self.ruler();
        let cut = ruler.spell(if ruler.width(line) > usize::from(area.width) {
            "…"
        } else {
            ""
        });
        let end = area
            .right()
            .saturating_sub(text::width(&cut) as u16)
            .max(area.x);
        let mut x = area.x;
        for (part, tone) in &line.0 {
            let part = ruler.spell(part);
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

    /// Draws a line that is being typed, with its cursor in view.
    pub(crate) fn field(&mut self, area: Rect, field: &tui_input::Input) {
        /// Columns kept for the cursor and what follows it.
        const AHEAD: usize = 8;
        let value = field.value();
        let (before, rest) = value.split_at(
            value
                .char_indices()
                .nth(field.cursor())
                .map_or(value.len(), |(at, _)| at),
        );
        let (under, after) = rest.split_at(rest.ceil_char_boundary(1));
        let before = text::escape_line(before);
        let shown = text::tail(&before, usize::from(area.width).saturating_sub(AHEAD));
        let line = Rich::faint(if shown.len() < before.len() {
            "…"
        } else {
            ""
        })
        .then(shown, Tone::Plain)
        .then(
            text::escape_line(if under.is_empty() { " " } else { under }),
            Tone::Cursor,
        )
        .then(
            text::escape_line(text::head(after, area.width.into())),
            Tone::Plain,
        );
        self.line(area, &line);
    }

    /// Fills `area` with wrapped text; the last row is cut if there is more.
    pub(crate) fn paragraph(&mut self, area: Rect, text: &Rich) {
        let mut lines = self.ruler().wrap(text, area.width.into());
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
    pub(crate) fn frame(&mut self, area: Rect, title: Rich, weight: Border) -> Rect {
        let set = match (self.theme.charset, weight) {
            (Charset::Ascii, Border::Thin) => ASCII_BORDER,
            (Charset::Ascii, Border::Thick) => border::Set {
                horizontal_top: "=",
                horizontal_bottom: "=",
                ..ASCII_BORDER
            },
            (Charset::Unicode, Border::Thin) => border::ROUNDED,
            (Charset::Unicode, Border::Thick) => border::THICK,
        };
        let style = self.theme.style(if weight == Border::Thick {
            Tone::Terminal
        } else {
            Tone::Faint
        });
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
    pub(crate) fn pane(&mut self, frame: Frame, name: &str, detail: &str) -> Rect {
        /// The corners, the spaces and the dot.
        const TRIM: usize = 7;
        let area = frame.area;
        let mut title = Rich::new(name, Tone::Strong);
        if !detail.is_empty()
            && self.width_of(name) + self.width_of(detail) + TRIM <= area.width.into()
        {
            title.push(format!(" · {detail}"), Tone::Plain);
        }
        self.frame(
            area,
            title,
            if frame.cursor.is_some() {
                Border::Thick
            } else {
                Border::Thin
            },
        )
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
        frame: Frame,
        inner: Rect,
        count: usize,
        line: impl Fn(usize) -> Rich,
    ) {
        let Frame {
            in_view, cursor, ..
        } = frame;
        let shown = window(in_view.row, count, inner.height.into());
        for (offset, index) in shown.clone().enumerate() {
            let is_cursor = cursor.is_some_and(|cursor| cursor.row == index);
            let text = self
                .ruler()
                .scrolled(line(index), in_view.column * SIDE_STEP)
                .toned(is_cursor.then_some(Tone::Cursor));
            self.line(row(inner, offset), &text);
            self.targets.push((
                row(inner, offset),
                Target::Cell(Cursor {
                    row: index,
                    ..in_view
                }),
            ));
        }
        self.more_rows(inner, &shown, count);
    }
}
