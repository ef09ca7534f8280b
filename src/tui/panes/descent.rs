//! The Parse pane for recursive descent: the procedures, and the call stack beside them.

use ratatui::layout::Rect;

use super::procedures::{CodeLine, Procedures, running_line};
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use crate::source::text;
use crate::tui::canvas::{Canvas, Frame, columns, row};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};

/// Statements shown before the one that is running, when the line is too long for the pane.
const LEAD: usize = 1;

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
        (room / 3).max(12),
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

fn draw_calls(canvas: &mut Canvas<'_>, model: &Model, area: Rect) {
    let grammar = model.session.grammar();
    let calls = model.moment().map_or(&[][..], |moment| &moment.calls);
    let name = |head: Nonterminal| format!("{}()", grammar.label(head));
    let height = usize::from(area.height).saturating_sub(1);
    canvas.line(row(area, 0), &Rich::new("Call stack", Tone::Strong));
    let names = calls
        .iter()
        .take(height)
        .map(|call| text::width(&name(grammar[call.production].head)))
        .max()
        .unwrap_or(0);
    for (index, call) in calls.iter().take(height).enumerate() {
        let head = grammar[call.production].head;
        let body = &grammar[call.production].body;
        let begun = call.begun as usize;
        let place = [
            &body[begun.saturating_sub(2)..begun],
            &body[begun..body.len().min(begun + 8)],
        ]
        .map(|part| {
            if part.is_empty() {
                String::new()
            } else {
                grammar.show(part)
            }
        });
        let line = Rich::new(
            text::pad(&name(head), names),
            if index == 0 {
                Tone::Strong
            } else {
                Tone::Plain
            },
        )
        .then(
            format!(
                "  {}",
                format!(
                    "{}{} • {}",
                    if begun > 2 { "… " } else { "" },
                    place[0],
                    place[1]
                )
                .trim()
            ),
            Tone::Faint,
        );
        canvas.line(
            row(area, index + 1),
            &if index + 1 == height && calls.len() > height {
                Rich::faint("… and its callers")
            } else {
                line
            },
        );
    }
}

pub(super) fn draw(canvas: &mut Canvas<'_>, model: &Model, frame: Frame, procedures: &Procedures) {
    let area = frame.area;
    let width = usize::from(area.width);
    let code = columns(area, 0, width - (width * 3 / 10).min(44));
    let grammar = model.session.grammar();
    let running = running_line(model);
    canvas.list(
        frame,
        Rect {
            width: code.width.saturating_sub(1),
            ..code
        },
        procedures.line_count(),
        |index| {
            let line = procedures.line(grammar, index);
            let statement = running
                .filter(|&(running, _)| running == line)
                .map(|(_, statement)| statement);
            Rich::new(if statement.is_some() { "▸" } else { " " }, Tone::Key).join(match line {
                CodeLine::Opening(head) => {
                    Rich::new(format!("{}():", grammar.label(head)), Tone::Strong)
                        .then(" switch lookahead", Tone::Plain)
                }
                CodeLine::Case(production) => case(model, production, statement, code.width.into()),
                CodeLine::Default(_) => Rich::plain("  ").then(
                    "default: error",
                    if statement.is_some() {
                        Tone::Error
                    } else {
                        Tone::Faint
                    },
                ),
            })
        },
    );
    draw_calls(
        canvas,
        model,
        columns(area, usize::from(code.width) + 1, width),
    );
}
