//! Drawing lines and boxes. All text passes through here, where it is made safe and cut to fit.

use std::collections::VecDeque;
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::symbols::border;
use ratatui::widgets::{Block, Clear, Widget};

use super::rich::{Rich, Tone};
use super::ruler::Ruler;
use super::theme::Theme;
use crate::source::text::{self, Charset};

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
    /// What a click can land on, if someone wants to know. Later targets lie on top.
    pub targets: Option<Vec<(Rect, Target)>>,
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
    /// This offset in the input.
    Source(usize),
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

impl Frame {
    /// The tone of `row`, if the cursor is on it.
    pub(crate) fn selection(&self, row: usize) -> Option<Tone> {
        self.cursor
            .filter(|cursor| cursor.row == row)
            .map(|_| Tone::Cursor)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Border {
    Thin,
    /// For what has the keys.
    Thick,
}

/// The columns, or the rows, that a pane's border takes.
pub(crate) const BORDER: usize = 2;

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

/// `area` without its first `count` rows.
pub(crate) fn below(area: Rect, count: usize) -> Rect {
    let count = count.min(area.height.into()) as u16;
    Rect {
        y: area.y + count,
        height: area.height - count,
        ..area
    }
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
    pub(crate) fn ruler(&self) -> Ruler {
        Ruler(self.theme.charset)
    }

    pub(crate) fn width_of(&self, text: &str) -> usize {
        self.ruler().width_of(text)
    }

    pub(crate) fn width(&self, line: &Rich) -> usize {
        self.ruler().width(line)
    }

    pub(crate) fn target(&mut self, area: Rect, target: Target) {
        if let Some(targets) = &mut self.targets {
            targets.push((area, target));
        }
    }

    /// Draws the first row of `area`, ending in a mark if the line is too long.
    pub(crate) fn line(&mut self, area: Rect, line: &Rich) {
        if area.is_empty() {
            return;
        }
        let ruler = self.ruler();
        let mut x = area.x;
        for (part, tone) in &ruler.cut(line, area.width.into()).0 {
            x = self
                .buffer
                .set_stringn(
                    x,
                    area.y,
                    ruler.spell(part),
                    usize::from(area.right() - x),
                    self.theme.style(*tone),
                )
                .0;
        }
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
        );
        self.line(area, &line);
        self.line(
            columns(area, self.width(&line), usize::MAX),
            &Rich::plain(text::escape_line(text::head(after, area.width.into()))),
        );
    }

    /// Fills `area` with `lines`. If there are more, the last row says so.
    pub(crate) fn lines(&mut self, area: Rect, lines: &[Rich]) {
        let height = usize::from(area.height);
        for (index, line) in lines.iter().enumerate().take(height) {
            if index + 1 == height && lines.len() > height {
                self.line(row(area, index), &line.clone().then(" …", Tone::Faint));
            } else {
                self.line(row(area, index), line);
            }
        }
    }

    pub(crate) fn paragraph(&mut self, area: Rect, text: &Rich) {
        self.lines(area, &self.ruler().wrap(text, area.width.into()));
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
    fn on_border(&mut self, edge: Rect, line: &Rich) {
        let line = self
            .ruler()
            .cut(line, usize::from(edge.width).saturating_sub(BORDER));
        let place = columns(
            edge,
            1,
            self.width(&line)
                .min(usize::from(edge.width).saturating_sub(BORDER)),
        );
        Clear.render(place, self.buffer);
        self.line(place, &line);
    }

    /// Writes on the bottom edge of the box at `area`.
    pub(crate) fn caption(&mut self, area: Rect, line: Rich) {
        self.on_border(
            row(area, usize::from(area.height).saturating_sub(1)),
            &Rich::plain(" ").join(line).then(" ", Tone::Plain),
        );
    }

    /// Whether a pane's title has room for `detail`.
    pub(crate) fn title_fits(&self, area: Rect, name: &str, detail: &str) -> bool {
        /// The corners, the first space and the dot.
        const TRIM: usize = 6;
        self.width_of(name) + self.width_of(detail) + TRIM <= area.width.into()
    }

    /// A pane's box, titled with `name` and, if it fits, `detail`.
    pub(crate) fn pane(&mut self, frame: Frame, name: &str, detail: &str) -> Rect {
        let mut title = Rich::new(name, Tone::Strong);
        if !detail.is_empty() && self.title_fits(frame.area, name, detail) {
            title.push(format!(" · {detail}"), Tone::Plain);
        }
        self.frame(
            frame.area,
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
        if shown.start > 0 {
            self.mark_border(inner.right(), inner.y, "↑");
        }
        if shown.end < count {
            self.mark_border(inner.right(), inner.bottom().saturating_sub(1), "↓");
        }
    }

    pub(crate) fn mark_border(&mut self, x: u16, y: u16, mark: &str) {
        let place = Rect::new(x, y, 1, 1).intersection(self.buffer.area);
        Clear.render(place, self.buffer);
        self.line(place, &Rich::new(mark, Tone::Key));
    }

    /// Fills a pane with rows of any height: the one in view, and as many whole ones around it as fit.
    /// `lines_of` gives a row's lines, and is told if the row is the first on screen.
    pub(crate) fn list(
        &mut self,
        frame: Frame,
        inner: Rect,
        count: usize,
        lines_of: impl Fn(usize, Place) -> Vec<Rich>,
    ) {
        if let Some(last) = count.checked_sub(1) {
            let row = frame.in_view.row.min(last);
            self.list_around(row..row + 1, frame, inner, count, lines_of);
        }
    }

    /// The same, where only the rows from `first` on have been worked out, as `ready`.
    pub(crate) fn list_ready(
        &mut self,
        frame: Frame,
        inner: Rect,
        count: usize,
        first: usize,
        ready: &[Vec<Rich>],
    ) {
        // Any other row is taken to be too tall to add.
        let too_tall = || vec![Rich::default(); usize::from(inner.height) + 1];
        self.list(frame, inner, count, |row, _| {
            row.checked_sub(first)
                .and_then(|at| ready.get(at).cloned())
                .unwrap_or_else(too_tall)
        });
    }

    /// The same, around the rows in `shown`, of which there is at least one.
    pub(crate) fn list_around(
        &mut self,
        mut shown: Range<usize>,
        frame: Frame,
        inner: Rect,
        count: usize,
        lines_of: impl Fn(usize, Place) -> Vec<Rich>,
    ) {
        let height = usize::from(inner.height);
        let mut rows: VecDeque<_> = shown
            .clone()
            .map(|row| lines_of(row, Place::Later))
            .collect();
        // The first row may be taller than it would be further down, so room is kept for that.
        let mut first = lines_of(shown.start, Place::First);
        let mut after_first: usize = rows.iter().skip(1).map(Vec::len).sum();
        let taken = first.len() + after_first;
        for room_above in [height.saturating_sub(taken) / 2 + taken, height] {
            while shown.start > 0 {
                let earlier = lines_of(shown.start - 1, Place::First);
                if earlier.len() + rows[0].len() + after_first > room_above {
                    break;
                }
                after_first += rows[0].len();
                shown.start -= 1;
                rows.push_front(lines_of(shown.start, Place::Later));
                first = earlier;
            }
            while shown.end < count {
                let later = lines_of(shown.end, Place::Later);
                if first.len() + after_first + later.len() > height {
                    break;
                }
                after_first += later.len();
                shown.end += 1;
                rows.push_back(later);
            }
        }
        rows[0] = first;
        let mut rest = inner;
        for (index, lines) in shown.clone().zip(rows) {
            self.lines(rest, &lines);
            self.target(
                Rect {
                    height: rest.height.min(lines.len() as u16),
                    ..rest
                },
                Target::Cell(Cursor {
                    row: index,
                    ..frame.in_view
                }),
            );
            rest = below(rest, lines.len());
        }
        // A tall row that comes next shows its beginning, where a gap would be.
        if shown.end < count && rest.height > 1 {
            let mut lines = lines_of(shown.end, Place::Later);
            lines.truncate(usize::from(rest.height) - 1);
            lines.push(Rich::faint("  …"));
            self.lines(rest, &lines);
        }
        self.more_rows(inner, &shown, count);
    }
}

/// Where a row of a list stands on screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    First,
    Later,
}
