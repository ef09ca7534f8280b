//! The Equations pane: what the iterations are solving.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use crate::analysis::{Change, SetKind};
use crate::grammar::Nonterminal;
use crate::tui::app::{App, Pane};
use crate::tui::rich::{Rich, Tone};
use crate::wording::equations;

pub(crate) fn draw(canvas: &mut Canvas<'_>, app: &App, kind: SetKind, area: Rect) {
    let inner = canvas.pane(app, Pane::Equations, area, "Equations", "");
    let analysis = app.session.analysis();
    let changes = app.fresh_changes();
    canvas.list(
        app,
        Pane::Equations,
        inner,
        analysis.grammar.nonterminals().len(),
        |index| {
            let head = Nonterminal::new(index);
            let (left, right) = equations::equation(analysis, &app.session.uses[head], kind, head);
            let is_fresh = app
                .session
                .history
                .log(kind)
                .of(head)
                .any(|change| is_among(changes, change));
            let (mark, tone) = if is_fresh {
                ("•", Tone::New)
            } else {
                (" ", Tone::Plain)
            };
            Rich::new(format!("{mark}{left}"), tone)
                .then(" = ", Tone::Faint)
                .then(right, Tone::Plain)
        },
    );
}

/// Whether `change` lies in the stretch of history that `changes` covers.
fn is_among(changes: &[Change], change: &Change) -> bool {
    changes
        .first()
        .zip(changes.last())
        .is_some_and(|(first, last)| (first.visit..=last.visit).contains(&change.visit))
}
