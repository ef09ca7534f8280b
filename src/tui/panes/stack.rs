//! The Stack pane: the parser's stack after this step, top first, or the calls of recursive descent.

use super::pane::Pane;
use crate::grammar::Symbol;
use crate::parser::Call;
use crate::source::text;
use crate::tui::canvas::{Canvas, Frame, below};
use crate::tui::model::Model;
use crate::tui::rich::{Rich, Tone};

/// How many symbols of a running body are shown before its dot, and after it.
const BEFORE_DOT: usize = 2;
const AFTER_DOT: usize = 8;

/// `E()`, and how far it has come if there is room to say.
fn call_line(model: &Model, call: Call, tone: Tone, width: usize) -> Rich {
    let grammar = model.session.grammar();
    let production = &grammar[call.production];
    let begun = call.begun as usize;
    let labels = |symbols: &[Symbol]| {
        symbols
            .iter()
            .map(|&symbol| format!("{} ", grammar.label(symbol)))
            .collect::<String>()
    };
    let done = labels(&production.body[begun.saturating_sub(BEFORE_DOT)..begun]);
    let to_do = labels(&production.body[begun..production.body.len().min(begun + AFTER_DOT)]);
    let name = Rich::new(
        text::pad(
            &format!("{}()", grammar.label(production.head)),
            model.measures.longest_head + 2,
        ),
        tone,
    );
    let whole = name.clone().then(
        format!(
            " {}{done}• {}",
            if begun > BEFORE_DOT { "… " } else { "" },
            to_do.trim_end()
        ),
        Tone::Faint,
    );
    if model.ruler().width(&whole) < width {
        whole
    } else {
        name
    }
}

#[derive(Default)]
pub(crate) struct StackPane;

impl Pane for StackPane {
    fn draw(&self, canvas: &mut Canvas<'_>, model: &Model, frame: Frame) {
        let Some(timeline) = &model.session.timeline else {
            return;
        };
        let grammar = model.session.grammar();
        let parser = timeline.replay(model.parse_place());
        let (name, depth) = parser
            .calls()
            .map_or(("Stack", parser.stack().len()), |calls| {
                ("Call stack", calls.len())
            });
        let inner = canvas.pane(
            frame,
            name,
            &format!("{} deep", text::thousands(depth as u64)),
        );
        let height = usize::from(inner.height);
        let lines: Vec<_> = match parser.calls() {
            Some(calls) => {
                let tones = std::iter::once(Tone::Strong).chain(std::iter::repeat(Tone::Plain));
                calls
                    .iter()
                    .zip(tones)
                    .take(height)
                    .map(|(&call, tone)| call_line(model, call, tone, inner.width.into()))
                    .collect()
            }
            None => parser
                .stack()
                .iter()
                .take(height)
                .map(|&symbol| Rich::new(grammar.label(symbol), Tone::of(symbol, model.hit)))
                .collect(),
        };
        let mut rest = inner;
        let mut shown = 0;
        for line in lines {
            let marked = Rich::new(if shown == 0 { "▸" } else { " " }, Tone::Key).join(line);
            let wrapped = model.ruler().wrap(&marked, inner.width.into());
            if wrapped.len() > rest.height.into() && shown > 0 {
                break;
            }
            canvas.lines(rest, &wrapped);
            rest = below(rest, wrapped.len());
            shown += 1;
        }
        canvas.more_rows(inner, &(0..shown), depth);
    }
}
