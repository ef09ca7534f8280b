//! The Grammar pane: the numbered productions. A long one is wrapped between its symbols.

use std::ops::Range;

use super::pane::{Export, Pane, Reply, Size};
use crate::grammar::{Grammar, ProductionId, Terminal};
use crate::source::{Diagnostic, text};
use crate::tui::canvas::{Canvas, Cursor, Frame, Place};
use crate::tui::effect::{Effect, Topic};
use crate::tui::keys::Command;
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};
use crate::wording::sheet::Room;

/// With longer names than this, a rule's head gets a line of its own unless the pane is wide enough for all.
const SHORT_HEAD: usize = 10;

fn lines(
    model: &Model,
    frame: Frame,
    production: ProductionId,
    place: Place,
    width: usize,
) -> Vec<Rich> {
    let grammar = model.session.grammar();
    let measures = &model.measures;
    let head = grammar[production].head;
    let starts_rule = place == Place::First
        || production.index() == 0
        || grammar[ProductionId::new(production.index() - 1)].head != head;
    let in_use = model.production_in_use() == Some(production);
    // The changes of one step are in file order.
    let has_added = model
        .fresh_changes()
        .binary_search_by_key(&production, |change| change.visit.production)
        .is_ok();
    let (mark, tone) = match (in_use, has_added) {
        (true, _) => (Rich::new("▸", Tone::Key), Some(Tone::Lit)),
        (false, true) => (Rich::new("•", Tone::New), Some(Tone::New)),
        (false, false) => (Rich::plain(" "), None),
    };
    let number = mark.then(
        format!("{:>1$} ", production.number(), measures.digits),
        Tone::Faint,
    );
    let name = Rich::new(grammar.label(head), Tone::of(head.into(), model.hit));
    let body = Rich::symbols(grammar, &grammar[production].body, model.hit);
    let tone = frame.selection(production.index()).or(tone);

    let mut lines = Vec::new();
    let lead = if measures.longest_head <= SHORT_HEAD || measures.grammar <= width {
        let shows_head = starts_rule || tone.is_some();
        let name = if shows_head { name } else { Rich::default() };
        let gap = measures
            .longest_head
            .saturating_sub(model.ruler().width(&name));
        name.then(" ".repeat(gap), Tone::Plain)
            .then(if shows_head { " → " } else { " | " }, Tone::Faint)
    } else {
        if starts_rule {
            let name = name.toned((model.hit != Some(head.into())).then_some(Tone::Strong));
            lines = model.ruler().wrap(&Rich::plain(" ").join(name), width);
        }
        Rich::faint(if grammar[head].productions[0] == production {
            "→ "
        } else {
            "| "
        })
    };
    let indent = model.ruler().width(&number) + model.ruler().width(&lead);
    lines.extend(
        model
            .ruler()
            .hang(&number.join(lead.join(body).toned(tone)), indent, width),
    );
    lines
}

/// The rows from the first to the last production with the same head as the one in `row`.
fn rule_around(grammar: &Grammar, row: usize) -> Range<usize> {
    let own = &grammar[grammar[ProductionId::new(row)].head].productions;
    own.first().map_or(row, |first| first.index())..own.last().map_or(row, |last| last.index()) + 1
}

#[derive(Default)]
pub(crate) struct GrammarPane;

impl Pane for GrammarPane {
    fn size(&self, model: &Model, _: usize) -> Size {
        Size {
            rows: model.session.grammar().productions().len(),
            columns: 1,
        }
    }

    fn spotlight(&self, model: &Model) -> Cursor {
        Cursor {
            row: model.production_in_view().map_or(0, ProductionId::index),
            column: 0,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        let grammar = model.session.grammar();
        let notation = &model.session.loaded.notation;
        let inner = canvas.pane(
            frame,
            "Grammar",
            notation.split(',').next().unwrap_or(notation),
        );
        let width = usize::from(inner.width);
        let lines_of = |index, place| lines(model, frame, ProductionId::new(index), place, width);
        let count = grammar.productions().len();
        // The whole rule shows if it can, and else the production in view.
        let rule = rule_around(grammar, frame.in_view.row);
        let fits = rule.len() <= inner.height.into()
            && lines_of(rule.start, Place::First).len()
                + rule
                    .clone()
                    .skip(1)
                    .map(|index| lines_of(index, Place::Later).len())
                    .sum::<usize>()
                <= inner.height.into();
        if fits {
            canvas.list_around(rule, frame, inner, count, lines_of);
        } else {
            canvas.list(frame, inner, count, lines_of);
        }
        let terminals = grammar
            .terminals()
            .filter(|&terminal| terminal != Terminal::END);
        let terminals = text::fit(terminals.map(|terminal| grammar.label(terminal)), width);
        let start = Rich::faint("start ").then(grammar.label(grammar.start), Tone::Plain);
        let both = start
            .clone()
            .then("; terminals ", Tone::Faint)
            .then(terminals, Tone::Terminal);
        if let Some(caption) = [both, start]
            .into_iter()
            .find(|caption| canvas.width(caption) + 2 <= width)
        {
            canvas.caption(frame.area, caption);
        }
    }

    fn key(&mut self, command: Command, _: &Model, cursor: Cursor) -> Option<Reply> {
        (command == Command::Enter).then(|| {
            Reply::Do(Effect::Explain(Topic::Production(ProductionId::new(
                cursor.row,
            ))))
        })
    }

    fn file_name(&self, _: &Model) -> Option<String> {
        Some("grammar.md".to_owned())
    }

    fn export<'a>(&'a mut self, model: &'a Model, _: Room) -> Result<Export<'a>, Diagnostic> {
        Ok(Export::Sheet(crate::wording::tables::productions(
            model.session.grammar(),
        )))
    }
}
