//! The Sets pane once the sets are finished: FIRST and FOLLOW of each nonterminal.

use ratatui::layout::Rect;

use super::canvas::{Canvas, columns, row, window};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::source::text;
use crate::tui::app::{App, Cursor, Member, Pane, Stage, Target};
use crate::tui::rich::{Rich, Tone};

fn label(grammar: &Grammar, member: Member) -> &str {
    match member {
        Member::First(terminal) | Member::Follow(terminal) => grammar.label(terminal),
        Member::Empty => "ε",
    }
}

/// The members of FIRST, or of FOLLOW, each with its column in the row.
fn half(
    app: &App,
    head: Nonterminal,
    follow: bool,
) -> Box<dyn Iterator<Item = (usize, Member)> + '_> {
    let sets = &app.session.analysis().sets;
    let in_first = sets.first[head].len() + usize::from(sets.nullable[head]);
    match follow {
        false => Box::new(app.members(head).enumerate().take(in_first)),
        true => Box::new((in_first..).zip(sets.follow[head].iter().map(Member::Follow))),
    }
}

/// The columns that the names, FIRST and FOLLOW of these rows would like.
fn widths(app: &App, rows: std::ops::Range<usize>) -> [usize; 3] {
    let grammar = app.session.grammar();
    let heads = rows.map(Nonterminal::new);
    let set = |follow| {
        let width = |head| {
            half(app, head, follow)
                .take(24)
                .map(|(_, member)| text::width(label(grammar, member)) + 1)
                .sum()
        };
        heads.clone().map(width).max().unwrap_or(0).max(6) + usize::from(!follow)
    };
    [
        heads
            .clone()
            .map(|head| text::width(grammar.label(head)))
            .max()
            .unwrap_or(0)
            + 3,
        set(false),
        set(true),
    ]
}

pub(crate) fn natural_width(app: &App) -> usize {
    widths(app, 0..app.session.grammar().nonterminals().len().min(12))
        .iter()
        .sum::<usize>()
        + 2
}

/// Whether this member is why the production in use stands where it does.
fn is_reason(app: &App, head: Nonterminal, member: Member) -> bool {
    let (analysis, Some(production)) = (app.session.analysis(), app.production_in_use()) else {
        return false;
    };
    let sets = &analysis.sets;
    let production = &analysis.grammar[production];
    let counts = |terminal| {
        app.stage == Stage::Table
            || app
                .cell_in_use()
                .is_some_and(|(_, found)| found == terminal)
    };
    match member {
        Member::First(terminal) if counts(terminal) => {
            let edge = sets.left_edge(&production.body);
            edge.contains(&head.into())
                || (head == production.head && edge.contains(&terminal.into()))
        }
        Member::Follow(terminal) => {
            head == production.head && counts(terminal) && sets.vanishes(&production.body)
        }
        Member::First(_) | Member::Empty => false,
    }
}

fn draw_half(canvas: &mut Canvas<'_>, app: &App, area: Rect, head: Nonterminal, follow: bool) {
    let grammar = app.session.grammar();
    let room = usize::from(area.width);
    let cursor = app
        .cursor(Pane::Sets)
        .filter(|cursor| cursor.row == head.index())
        .map(|cursor| cursor.column);
    // Scrolls along a long set just far enough to show the cursor.
    let up_to_cursor: Vec<_> = half(app, head, follow)
        .take_while(|&(column, _)| Some(column) <= cursor)
        .collect();
    let mut used = 3;
    let fitting = up_to_cursor.iter().rev().take_while(|&&(_, member)| {
        used += canvas.width_of(label(grammar, member)) + 1;
        used <= room
    });
    let has_cursor = up_to_cursor.last().map(|&(column, _)| column) == cursor;
    let skipped = if has_cursor {
        up_to_cursor.len().saturating_sub(fitting.count().max(1))
    } else {
        0
    };
    let mut line = Rich::faint(if skipped > 0 { "…" } else { "" });
    let mut left = canvas.width(&line);
    for (column, member) in half(app, head, follow).skip(skipped) {
        let symbol = match member {
            Member::First(terminal) | Member::Follow(terminal) => Some(Symbol::from(terminal)),
            Member::Empty => None,
        };
        let tone = match symbol {
            _ if cursor == Some(column) => Tone::Cursor,
            _ if is_reason(app, head, member) => Tone::Lit,
            Some(symbol) => Tone::of(symbol, app.hit),
            None => Tone::Plain,
        };
        let gap = usize::from(left > 0);
        let width = canvas.width_of(label(grammar, member));
        line = line
            .then(" ".repeat(gap), Tone::Plain)
            .then(label(grammar, member), tone);
        canvas.drawn.targets.push((
            columns(area, left + gap, width),
            Target::Cell(
                Pane::Sets,
                Cursor {
                    row: head.index(),
                    column,
                },
            ),
        ));
        left += gap + width;
        if left > room {
            break;
        }
    }
    canvas.line(area, &line);
}

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, area: Rect) {
    let inner = canvas.pane(app, Pane::Sets, area, "Sets", "");
    let grammar = app.session.grammar();
    let room = usize::from(inner.width);
    let count = grammar.nonterminals().len();
    let shown = window(
        app.in_view(Pane::Sets).row,
        count,
        usize::from(inner.height).saturating_sub(1),
    );
    let [names, first, follow] = widths(app, shown.clone());
    let names = names.min(room * 2 / 5);
    let first = first.min(((room - names) / 2).max((room - names).saturating_sub(follow)));
    canvas.line(
        columns(row(inner, 0), names, first),
        &Rich::new("FIRST", Tone::Strong),
    );
    canvas.line(
        columns(row(inner, 0), names + first, room),
        &Rich::new("FOLLOW", Tone::Strong),
    );
    for (offset, head) in shown.clone().map(Nonterminal::new).enumerate() {
        let line = row(inner, offset + 1);
        let is_cursor = app
            .cursor(Pane::Sets)
            .is_some_and(|cursor| cursor.row == head.index());
        let name = Rich::new(if is_cursor { "▸" } else { " " }, Tone::Key).then(
            text::abridge(grammar.label(head), names.saturating_sub(2)),
            Tone::of(head.into(), app.hit),
        );
        canvas.line(columns(line, 0, names.saturating_sub(1)), &name);
        draw_half(
            canvas,
            app,
            columns(line, names, first.saturating_sub(1)),
            head,
            false,
        );
        draw_half(canvas, app, columns(line, names + first, room), head, true);
    }
    canvas.more_rows(inner, &shown, count);
}
