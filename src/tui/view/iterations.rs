//! The Sets pane in a set stage: the sets after each iteration so far.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use super::grid::{self, Grid};
use crate::analysis::{SetKind, Visit};
use crate::grammar::Nonterminal;
use crate::source::text;
use crate::tui::app::{App, Cursor, Pane};
use crate::tui::rich::{Rich, Tone};

struct Iterations<'a> {
    app: &'a App,
    kind: SetKind,
    /// Columns for one set, past which only its new members are sure to show.
    room: usize,
}

impl Iterations<'_> {
    fn iteration_title(&self, iteration: usize) -> Rich {
        let is_current = iteration == self.app.iteration() as usize;
        let (mark, tone) = if is_current {
            ("▸", Tone::Key)
        } else {
            (" ", Tone::Faint)
        };
        let title = Rich::new(format!("{mark}{iteration} "), tone);
        let is_last = is_current && self.app.place() == self.app.last_place(self.app.stage);
        if is_last {
            title.then("no change", Tone::Good)
        } else {
            title
        }
    }

    fn head_title(&self, index: usize) -> Rich {
        let head = Nonterminal::new(index);
        let analysis = self.app.session.analysis();
        let title = Rich::new(
            analysis.grammar.label(head),
            if self.app.hit == Some(head.into()) {
                Tone::Hit
            } else {
                Tone::Strong
            },
        );
        if self.kind != SetKind::Nullable && analysis.sets.nullable[head] {
            title.then(" (ε)", Tone::Faint)
        } else {
            title
        }
    }
}

impl Grid for Iterations<'_> {
    fn row_title(&self, row: usize) -> Rich {
        if self.app.sets_are_turned() {
            Rich::plain(" ").join(self.head_title(row))
        } else {
            self.iteration_title(row)
        }
    }

    fn column_title(&self, column: usize) -> Rich {
        if self.app.sets_are_turned() {
            self.iteration_title(column)
        } else {
            self.head_title(column)
        }
    }

    fn cell(&self, at: Cursor) -> Rich {
        let (iteration, head) = self.app.iteration_cell(at);
        let grammar = self.app.session.grammar();
        let history = &self.app.session.history;
        let from = Visit::opening(iteration);
        let until = Visit::opening(iteration + 1).min(self.app.visit_after(self.app.place()));
        let old_tone = if iteration == self.app.iteration() {
            Tone::Plain
        } else {
            Tone::Faint
        };
        let new_tone = if iteration == self.app.iteration() {
            Tone::New
        } else {
            Tone::Plain
        };
        if self.kind == SetKind::Nullable {
            return match (
                history.was_nullable(head, from),
                history.was_nullable(head, until),
            ) {
                (false, true) => Rich::new("•yes", new_tone),
                (true, _) => Rich::new("yes", old_tone),
                (false, false) => Rich::faint("no"),
            };
        }
        if history
            .log(self.kind)
            .of(head)
            .next()
            .is_none_or(|first| first.visit >= until)
            && (self.kind, head) != (SetKind::Follow, grammar.start)
        {
            return Rich::faint("{ }");
        }
        let [before, now] =
            [from, until].map(|visit| history.set_before(grammar, self.kind, head, visit));
        let is_long = now
            .iter()
            .scan(0, |used, member| {
                *used += text::width(grammar.label(member)) + 1;
                Some(*used)
            })
            .any(|used| used > self.room);
        let only_new = is_long && before != now && !before.is_empty();
        let mut cell = Rich::new(if only_new { "{ … " } else { "{ " }, Tone::Faint);
        for member in now
            .iter()
            .filter(|&member| !(only_new && before.contains(member)))
            .take(self.room)
        {
            let (mark, tone) = if before.contains(member) {
                ("", old_tone)
            } else {
                ("•", new_tone)
            };
            cell.push(
                format!("{mark}{} ", grammar.label(member)),
                if self.app.hit == Some(member.into()) {
                    Tone::Hit
                } else {
                    tone
                },
            );
        }
        cell.then("}", Tone::Faint)
    }

    fn widest_column(&self, room: usize) -> usize {
        (room / 3).max(14)
    }
}

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, kind: SetKind, area: Rect) {
    let mut detail = format!("{}, iteration {}", kind.name(), app.iteration());
    if let Some(visit) = app.fine_visit() {
        detail += &format!(", production {}", visit.production.number());
    }
    let inner = canvas.pane(app, Pane::Sets, area, "Sets", &detail);
    grid::draw(
        canvas,
        app,
        Pane::Sets,
        inner,
        &Iterations {
            app,
            kind,
            room: usize::from(inner.width) / 3,
        },
    );
    let legend = if kind == SetKind::Nullable {
        " • new "
    } else {
        " • new  (ε) nullable "
    };
    canvas.on_border(
        super::canvas::row(area, usize::from(area.height).saturating_sub(1)),
        &Rich::faint(legend),
    );
}
