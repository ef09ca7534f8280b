//! The trace of a parse: matched input, stack, remaining input and action.

use std::collections::VecDeque;

use super::errors::token_label;
use super::sheet::{Room, Sheet};
use crate::grammar::{Grammar, Terminal};
use crate::lexer::Token;
use crate::parser::{Action, Halt, Input, Parser, Step};
use crate::source::{Source, text};

/// Columns for the matched input, the stack and the remaining input; longer ones are shortened.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Widths(pub [usize; 3]);

/// Follows a parser, and describes where it stands.
pub(crate) struct Tracer {
    /// The last few terminals matched.
    matched: VecDeque<Terminal>,
    /// Some matched input lies before those.
    more_matched: bool,
    upcoming: VecDeque<Token>,
}

/// More than any column can show.
const MOST_TOKENS: usize = 128;

impl Tracer {
    pub(crate) fn new(parser: &Parser) -> Self {
        Self {
            matched: VecDeque::new(),
            more_matched: parser.progress().steps > 0,
            upcoming: VecDeque::new(),
        }
    }

    pub(crate) fn observe(&mut self, step: Step) {
        if let Action::Backtrack { matches, .. } = step.action {
            self.matched
                .truncate(self.matched.len().saturating_sub(matches as usize));
        }
        if step.action == Action::Match {
            self.matched.extend(step.top.terminal());
            if self.matched.len() > MOST_TOKENS {
                self.matched.pop_front();
                self.more_matched = true;
            }
        }
    }

    /// The matched input, the stack and the remaining input.
    pub(crate) fn state(&mut self, parser: &Parser, Widths(widths): Widths) -> [String; 3] {
        let remaining = self.remaining(parser.progress().lookahead, parser.input(), widths[2]);
        let grammar = parser.input().grammar();
        let stack = text::fit(
            parser.stack().iter().map(|&symbol| grammar.label(symbol)),
            widths[1],
        );
        [self.matched(grammar, widths[0]), stack, remaining]
    }

    fn matched(&self, grammar: &Grammar, columns: usize) -> String {
        let mut used = 0;
        let newest_first = self
            .matched
            .iter()
            .rev()
            .map(|&terminal| grammar.label(terminal));
        let mut words: Vec<_> = newest_first
            .take_while(|word| {
                used += text::width(word) + 1;
                used <= columns + 1
            })
            .collect();
        words.extend((self.more_matched || words.len() < self.matched.len()).then_some("…"));
        words.reverse();
        words.join(" ")
    }

    fn remaining(&mut self, lookahead: Token, input: &Input, columns: usize) -> String {
        while self
            .upcoming
            .front()
            .is_some_and(|&token| token != lookahead)
        {
            self.upcoming.pop_front();
        }
        if self.upcoming.is_empty() {
            self.upcoming.push_back(lookahead);
        }
        while let Some(&last) = self
            .upcoming
            .back()
            .filter(|last| !last.is_end() && self.upcoming.len() < columns / 2 + 2)
        {
            self.upcoming.push_back(input.token(last.span.end));
        }
        let grammar = input.grammar();
        let source = &input.source;
        let label = |token: &Token| match token.terminal {
            Some(terminal) => std::borrow::Cow::Borrowed(grammar.label(terminal)),
            None => token_label(grammar, source, *token).into(),
        };
        text::fit(self.upcoming.iter().map(label), columns)
    }
}

/// "predict E → T E'", "skip )".
pub(crate) fn action(grammar: &Grammar, source: &Source, step: Step) -> String {
    let object = match step.action {
        Action::Predict(production) | Action::Try(production) => {
            grammar.show_production(production)
        }
        Action::Insert(terminal) => grammar.label(terminal).to_owned(),
        Action::Replace(terminal) => format!(
            "{} with {}",
            text::clip(step.token.span.slice(&source.text), 24),
            grammar.label(terminal)
        ),
        Action::Backtrack { .. } => {
            format!("at {}", token_label(grammar, source, step.token))
        }
        Action::Match | Action::Pop => grammar.label(step.top).to_owned(),
        Action::Skip | Action::Delete => token_label(grammar, source, step.token),
        Action::Restart => grammar.label(grammar.start).to_owned(),
        Action::Halt(Halt::LeftRecursion(head)) => {
            format!("in the left recursion of {}", grammar.label(head))
        }
        Action::Halt(_) => "at a limit".to_owned(),
        Action::Accept | Action::Reject => return step.action.name().to_owned(),
    };
    format!("{} {object}", step.action.name())
}

pub(crate) fn sheet(mut parser: Parser, room: Room) -> Sheet<'static> {
    let widths = Widths(room.trace);

    let mut tracer = Tracer::new(&parser);
    let has_calls = parser.calls().is_some();
    let rows = std::iter::from_fn(move || {
        let [matched, mut stack, remaining] = tracer.state(&parser, widths);
        let step = parser.next()?;
        tracer.observe(step);
        let grammar = parser.input().grammar();
        if let Some(calls) = parser.calls() {
            stack = text::fit(
                calls
                    .iter()
                    .map(|call| format!("{}()", grammar.label(grammar[call.production].head))),
                widths.0[1],
            );
        }
        let mut action = action(grammar, &parser.input().source, step);
        if let Some(rivals) = parser.rivals(step) {
            action += &format!(
                "  ({})",
                super::looking::briefly(crate::parser::Need::of(&rivals))
            );
        }
        let action = if step.error {
            format!("error: {action}")
        } else {
            action
        };
        Some(vec![
            parser.progress().steps.to_string(),
            matched,
            stack,
            remaining,
            action,
        ])
    });
    Sheet::new(
        [
            "Step",
            "Matched",
            if has_calls { "Call stack" } else { "Stack" },
            "Remaining input",
            "Action",
        ],
        rows,
    )
    .right_aligned(&[0, 2, 3])
}
