//! The Parse pane for recursive descent: the procedures, with the running statement lit.

use super::procedures::{CodeLine, Procedures, running_line};
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use crate::source::text;
use crate::tui::canvas::{Canvas, Frame, Place};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};

/// Statements shown before the one that is running, when the line is too long for the pane.
const LEAD: usize = 1;
/// The lookaheads of a case are cut to about this many columns.
const LABELS_WIDTH: usize = 28;

/// Punctuation is quoted, or it would read as the code's own.
fn token(grammar: &Grammar, terminal: Terminal) -> String {
    let label = grammar.label(terminal);
    if terminal == Terminal::END || label.contains(char::is_alphanumeric) {
        label.to_owned()
    } else {
        format!("'{label}'")
    }
}

fn case(
    model: &Model,
    production: ProductionId,
    running: Option<Option<usize>>,
    room: usize,
) -> Rich {
    let analysis = model.session.analysis();
    let grammar = model.session.grammar();
    let head = grammar[production].head;
    let body = &grammar[production].body;
    let columns = analysis.columns(production);
    let lookahead = model
        .moment()
        .and_then(|moment| moment.step.token.terminal)
        .filter(|&found| running == Some(None) && columns.contains(found));
    let taken = columns.iter().filter(|&terminal| {
        analysis.choice(head, terminal) == Some(production) && Some(terminal) != lookahead
    });
    let labels = text::fit(
        lookahead
            .into_iter()
            .chain(taken)
            .map(|terminal| token(grammar, terminal)),
        LABELS_WIDTH,
    );
    let label = if labels.is_empty() {
        "never:".to_owned()
    } else {
        format!("case {labels}:")
    };
    let statement = |symbol: Symbol| match symbol {
        Symbol::Terminal(terminal) => format!("match({})", token(grammar, terminal)),
        Symbol::Nonterminal(_) => format!("{}()", grammar.label(symbol)),
    };
    let up_to = |at: usize| {
        body[..=at]
            .iter()
            .take(200)
            .map(|&symbol| text::width(&statement(symbol)) + 2)
            .sum::<usize>()
    };
    let skipped = running
        .flatten()
        .filter(|&at| up_to(at) + text::width(&label) + 5 > room)
        .map_or(0, |at| at.saturating_sub(LEAD));
    let mut line = Rich::plain("  ")
        .then(
            label,
            if running == Some(None) {
                Tone::Lit
            } else {
                Tone::Terminal
            },
        )
        .then(if skipped > 0 { " … " } else { " " }, Tone::Faint);
    for (at, &symbol) in body.iter().enumerate().skip(skipped).take(100) {
        line = line
            .then(
                statement(symbol),
                if running == Some(Some(at)) {
                    Tone::Lit
                } else {
                    Tone::Plain
                },
            )
            .then(if at + 1 < body.len() { "; " } else { "" }, Tone::Faint);
    }
    line.then(if body.is_empty() { "return" } else { "" }, Tone::Plain)
}

pub(super) fn draw(canvas: &mut Canvas<'_>, model: &Model, frame: Frame, procedures: &Procedures) {
    let width = usize::from(frame.area.width);
    let grammar = model.session.grammar();
    let running = running_line(model);
    canvas.list(
        frame,
        frame.area,
        procedures.line_count(),
        |index, place| {
            let line = procedures.line(grammar, index);
            let statement = running
                .filter(|&(running, _)| running == line)
                .map(|(_, statement)| statement);
            let opening =
                |head: Nonterminal| Rich::new(format!("{}():", grammar.label(head)), Tone::Strong);
            // The first line on screen says whose it is.
            let owner = match line {
                CodeLine::Case(production) if place == Place::First => {
                    Some(grammar[production].head)
                }
                CodeLine::Default(head) if place == Place::First => Some(head),
                _ => None,
            };
            let mut lines = Vec::from_iter(owner.map(|head| Rich::plain(" ").join(opening(head))));
            let text = match line {
                CodeLine::Opening(head) => opening(head),
                CodeLine::Case(production) => case(
                    model,
                    production,
                    statement,
                    width * usize::from(frame.area.height).saturating_sub(1).max(1) / 2,
                ),
                CodeLine::Default(_) => Rich::plain("  ").then(
                    "default: error",
                    if statement.is_some() {
                        Tone::Error
                    } else {
                        Tone::Faint
                    },
                ),
            };
            let mark = Rich::new(if statement.is_some() { "▸" } else { " " }, Tone::Key);
            lines.extend(model.ruler().hang(
                &mark.join(text.toned(frame.selection(index))),
                5,
                width,
            ));
            lines
        },
    );
}
