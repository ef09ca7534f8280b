//! The source text with the lookahead marked.

use ratatui::layout::Rect;

use crate::lexer::Token;
use crate::parser::Direction;
use crate::source::{Source, Span, text};
use crate::tui::canvas::{Canvas, Target, columns, row};
use crate::tui::keys::Command;
use crate::tui::rich::{Rich, Tone};
use crate::wording::errors;

/// A line of the input that is being typed anew.
#[derive(Clone)]
pub(crate) struct Editing {
    pub line: Span,
    pub field: tui_input::Input,
}

/// The rows that the text would like: its lines, up to a few, and one for the caret.
pub(crate) fn natural_height(source: &Source, pane_height: u16) -> u16 {
    const MOST_LINES: u16 = 15;
    let most = (pane_height * 2 / 5).clamp(1, MOST_LINES);
    let start = &source.text[..source.text.floor_char_boundary(4096)];
    start.trim_end().lines().take(most.into()).count().max(1) as u16 + 1
}

/// `count` whole lines before, or after, `line`; fewer at the ends of the text or of a line that was cut.
fn neighbours(
    source: &Source,
    line: Span,
    direction: Direction,
    count: usize,
    reach: usize,
) -> Vec<Span> {
    let next = |&line: &Span| {
        let (cut_before, cut_after) = source.is_cut(line);
        let offset = match direction {
            Direction::Forward => {
                Some(line.end + 1).filter(|&offset| !cut_after && offset < source.text.len())
            }
            Direction::Backward => line.start.checked_sub(1).filter(|_| !cut_before),
        };
        offset.map(|offset| source.line_around(offset, reach))
    };
    std::iter::successors(next(&line), next)
        .take(count)
        .collect()
}

/// Lets each character of `line`, drawn in `area`, be clicked.
fn add_targets(canvas: &mut Canvas<'_>, area: Rect, source: &Source, line: Span) {
    let mut left = 0;
    for (at, character) in line
        .slice(&source.text)
        .char_indices()
        .take(area.width.into())
    {
        let width = canvas.width_of(&text::escape_line(character.encode_utf8(&mut [0; 4])));
        canvas.target(columns(area, left, width), Target::Source(line.start + at));
        left += width;
    }
}

/// The token in hand, and what is said under it.
pub(crate) struct Caret<'a> {
    pub token: Token,
    pub remark: &'a str,
    pub tone: Tone,
    /// The text after the token is lit up to this offset.
    pub looked_until: usize,
}

/// Draws the lines around the `caret`.
pub(crate) fn draw(
    canvas: &mut Canvas<'_>,
    editing: Option<&Editing>,
    area: Rect,
    source: &Source,
    caret: &Caret<'_>,
) {
    let &Caret {
        token,
        remark,
        tone,
        looked_until,
    } = caret;
    let editing = editing.map(|editing| (editing.line, &editing.field));
    let room = usize::from(area.width);
    let reach = usize::from(area.width) * 4;
    let span = editing.map_or(errors::place(source, token), |(line, _)| {
        Span::at(line.start)
    });
    let line = source.line_around(span.start, reach);
    let position = source.position(span.start);
    let spare = usize::from(area.height).saturating_sub(2);
    let mut below = neighbours(source, line, Direction::Forward, spare, reach);
    let above = neighbours(
        source,
        line,
        Direction::Backward,
        spare - below.len().min(spare / 2),
        reach,
    );
    below.truncate(spare - above.len());

    let is_multiline = line.start > 0 || line.end < source.text.trim_end().len();
    let gutter = if is_multiline {
        (position.line + below.len()).ilog10() as usize + 3
    } else {
        1
    };
    let number = |line: usize| {
        Rich::faint(if is_multiline {
            format!("{line:>0$} ", gutter - 1)
        } else {
            " ".to_owned()
        })
    };
    let printable = |span: Span| text::escape_line(span.slice(&source.text));
    let ahead = |span: Span| {
        let middle = looked_until.clamp(span.start, span.end);
        let looked_at = printable(Span::new(span.start, middle));
        let inked = looked_at.trim_start();
        Rich::plain(&looked_at[..looked_at.len() - inked.len()])
            .then(inked, Tone::Hit)
            .then(printable(Span::new(middle, span.end)), Tone::Plain)
    };
    if canvas.targets.is_some() {
        for (index, &other) in above.iter().rev().enumerate() {
            add_targets(
                canvas,
                columns(row(area, index), gutter, room),
                source,
                other,
            );
        }
        for (index, &other) in below.iter().enumerate() {
            add_targets(
                canvas,
                columns(row(area, above.len() + 2 + index), gutter, room),
                source,
                other,
            );
        }
    }
    for (distance, &other) in (1..).zip(&above) {
        canvas.line(
            row(area, above.len() - distance),
            &number(position.line - distance).then(printable(other), Tone::Faint),
        );
    }
    for (distance, &other) in (1..).zip(&below) {
        canvas.line(
            row(area, above.len() + 1 + distance),
            &number(position.line + distance).join(ahead(other)),
        );
    }
    let text_row = row(area, above.len());
    let caret_row = row(area, above.len() + 1);
    if let Some((_, typed)) = editing {
        canvas.line(text_row, &number(position.line));
        canvas.field(columns(text_row, gutter, room), typed);
        return canvas.line(
            columns(caret_row, gutter, room),
            &Rich::faint(format!(
                "Type the input; {} parses it.",
                Command::Enter.key()
            )),
        );
    }
    let end = span.end.min(line.end);
    let before = printable(Span::new(line.start, span.start));
    let marked = text::clip(&printable(Span::new(span.start, end)), room / 3);
    let whole_fits = gutter + text::width(&printable(line)) < room;
    let shown = if whole_fits {
        &before
    } else {
        {
            let tail = text::tail(&before, room / 2);
            if tail.len() < before.len() {
                tail.find(' ').map_or(tail, |at| &tail[at..])
            } else {
                tail
            }
        }
    };
    let is_cut = shown.len() < before.len() || source.is_cut(line).0;
    let lead = number(position.line)
        .then(if is_cut { "…" } else { "" }, Tone::Faint)
        .then(shown, Tone::Faint);
    let left = canvas.width(&lead);
    if canvas.targets.is_some() {
        // The text before the token may have lost its beginning.
        let hidden = source.text[line.start..span.start]
            .char_indices()
            .map(|(at, _)| line.start + at);
        let start = hidden
            .chain([span.start])
            .find(|&at| printable(Span::new(at, span.start)).len() <= shown.len())
            .unwrap_or(span.start);
        let indent = left
            - canvas
                .width_of(&printable(Span::new(start, span.start)))
                .min(left);
        add_targets(
            canvas,
            columns(text_row, indent, room),
            source,
            Span::new(start, line.end),
        );
    }
    let carets = "^".repeat(canvas.width_of(&marked).max(1));
    let mark = if tone == Tone::Key { Tone::Lit } else { tone };
    canvas.line(
        text_row,
        &lead
            .then(marked, mark)
            .join(ahead(Span::new(end, line.end))),
    );
    let words = format!("{} at {}:{}", remark, position.line, position.column);
    let indent = |columns| " ".repeat(columns);
    let caret = match left.checked_sub(canvas.width_of(&words) + 1) {
        Some(start) if left + carets.len() + canvas.width_of(&words) >= room => {
            Rich::new(format!("{}{words} {carets}", indent(start)), tone)
        }
        _ => Rich::new(format!("{}{carets} {words}", indent(left)), tone),
    };
    canvas.line(caret_row, &caret);
}
