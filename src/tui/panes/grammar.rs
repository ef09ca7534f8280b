//! The Grammar pane: the numbered productions, and how the file was read.

use ratatui::layout::Rect;

use super::pane::{Pane, Reply, SIDEWAYS, Size};
use crate::grammar::{Grammar, ProductionId, Terminal};
use crate::source::text;
use crate::tui::canvas::{Canvas, Cursor, Frame, row, window};
use crate::tui::effect::{Effect, Topic};
use crate::tui::keys::Command;
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};

/// Rows for the start symbol and the terminals.
pub(crate) const FACTS_HEIGHT: usize = 2;
/// Heads longer than `widest` are not lined up with the others.
fn head_width(
    grammar: &Grammar,
    productions: impl Iterator<Item = ProductionId>,
    widest: usize,
) -> usize {
    let widths = productions.map(|production| text::width(grammar.label(grammar[production].head)));
    widths.filter(|&width| width <= widest).max().unwrap_or(1)
}

fn line(model: &Model, production: ProductionId, head_width: usize, starts_rule: bool) -> Rich {
    let grammar = model.session.grammar();
    let head = grammar[production].head;
    let digits = grammar.productions().len().ilog10() as usize + 1;
    let in_use = model.production_in_use() == Some(production);
    // The changes of one step are in file order.
    let has_added = model
        .fresh_changes()
        .binary_search_by_key(&production, |change| change.visit.production)
        .is_ok();
    let mark = match (in_use, has_added) {
        (true, _) => Rich::new("▸", Tone::Key),
        (false, true) => Rich::new("•", Tone::New),
        (false, false) => Rich::plain(" "),
    };
    let (name, arrow) = if starts_rule || in_use || has_added {
        (grammar.label(head), "→")
    } else {
        ("", "|")
    };
    let rule = Rich::new(name, Tone::of(head.into(), model.hit))
        .then(
            " ".repeat(head_width.saturating_sub(text::width(name))),
            Tone::Plain,
        )
        .then(format!(" {arrow} "), Tone::Faint)
        .join(Rich::symbols(grammar, &grammar[production].body, model.hit));
    let tone = in_use
        .then_some(Tone::Lit)
        .or(has_added.then_some(Tone::New));
    mark.then(format!("{:>digits$} ", production.number()), Tone::Faint)
        .join(rule.toned(tone))
}

pub(crate) fn natural_width(model: &Model) -> usize {
    let grammar = model.session.grammar();
    let sample = grammar.productions().take(60);
    let heads = head_width(grammar, sample.clone(), 16);
    let width = |production: ProductionId| {
        let body: usize = grammar[production]
            .body
            .iter()
            .take(40)
            .map(|&symbol| text::width(grammar.label(symbol)) + 1)
            .sum();
        body + heads.max(text::width(grammar.label(grammar[production].head)))
    };
    (sample.map(width).max().unwrap_or(0) + grammar.productions().len().ilog10() as usize + 9)
        .max(20)
}

fn draw(canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
    let area = frame.area;
    let grammar = model.session.grammar();
    let notation = &model.session.loaded.notation;
    let inner = canvas.pane(
        frame,
        "Grammar",
        notation.split(',').next().unwrap_or(notation),
    );
    let count = grammar.productions().len();
    let height = usize::from(inner.height);
    let facts_height = if height >= count + FACTS_HEIGHT || height >= 12 {
        FACTS_HEIGHT
    } else {
        0
    };
    let list = Rect {
        height: (height - facts_height) as u16,
        ..inner
    };
    let shown = window(frame.in_view.row, count, list.height.into());
    let heads = head_width(
        grammar,
        shown.clone().map(ProductionId::new),
        usize::from(inner.width) * 2 / 7,
    );
    canvas.list(frame, list, count, |index| {
        let head = |index| grammar[ProductionId::new(index)].head;
        line(
            model,
            ProductionId::new(index),
            heads,
            index == shown.start || head(index) != head(index - 1),
        )
    });
    let terminals = grammar
        .terminals()
        .filter(|&terminal| terminal != Terminal::END)
        .map(|terminal| grammar.label(terminal));
    let start = Rich::faint(" start ").then(grammar.label(grammar.start), Tone::Plain);
    let terminals = Rich::new(text::fit(terminals, inner.width.into()), Tone::Terminal);
    if facts_height > 0 {
        canvas.line(row(inner, height - 2), &start);
        canvas.line(
            row(inner, height - 1),
            &Rich::faint(" terminals ").join(terminals),
        );
    } else {
        canvas.on_border(
            row(area, usize::from(area.height).saturating_sub(1)),
            &start.then("; ", Tone::Faint).join(terminals),
        );
    }
}

#[derive(Default)]
pub(crate) struct GrammarPane;

impl Pane for GrammarPane {
    fn size(&self, model: &Model, _: usize) -> Size {
        Size {
            rows: model.session.grammar().productions().len(),
            columns: SIDEWAYS,
        }
    }

    fn spotlight(&self, model: &Model) -> Cursor {
        Cursor {
            row: model.production_in_view().map_or(0, ProductionId::index),
            column: 0,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        draw(canvas, model, frame);
    }

    fn key(&mut self, command: Command, _: &Model, cursor: Cursor) -> Option<Reply> {
        (command == Command::Enter).then(|| {
            Reply::Do(Effect::Explain(Topic::Production(ProductionId::new(
                cursor.row,
            ))))
        })
    }
}
