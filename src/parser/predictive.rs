//! The table-driven predictive parser, with recovery on synch tokens.

use super::input::Input;
use super::settings::Recovery;
use super::shortcuts::Shortcuts;
use super::stack::Stack;
use super::step::{Action, Halt, Progress, Step};
use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::lexer::Token;
use crate::source::{Span, limits};

#[derive(Clone)]
pub(crate) struct Predictive {
    pub(super) stack: Stack<Symbol>,
    pub(super) progress: Progress,
    /// An error was reported, and no token has been matched since.
    recovering: bool,
    /// The stack as it stood after the last match is `displaced`, reversed, on top of this many of today's symbols.
    settled_depth: usize,
    displaced: Stack<Symbol>,
    here: AtThisToken,
}

/// The top of the stack as it stood after the last match, down to the first symbol that is not nullable.
pub(crate) struct Pending {
    pub symbols: Vec<Symbol>,
    /// How many symbols lay under the last of them.
    pub depth_of_last: usize,
}

/// What has happened since the lookahead last changed, kept so that the parser never loops.
#[derive(Clone, Default)]
struct AtThisToken {
    restarted: bool,

    predictions: u64,
    /// Unfinished predictions that could recur, each with the depth of the stack when it was made.
    open: Vec<(Nonterminal, usize)>,
}

impl Predictive {
    pub(super) fn new(input: &mut Input) -> Self {
        let mut stack = Stack::new();
        stack.push_all(&[input.analysis.grammar.start.into(), Symbol::END]);
        Self {
            settled_depth: stack.len(),
            stack,
            progress: Progress::new(input.token(0)),
            recovering: false,
            displaced: Stack::new(),
            here: AtThisToken::default(),
        }
    }

    pub(super) fn top(&self) -> Symbol {
        self.stack.top().copied().unwrap_or(Symbol::END)
    }

    /// The textbook's case analysis on the top of the stack and the lookahead.
    pub(super) fn decide(&self, input: &Input) -> Step {
        let top = self.top();
        let token = self.progress.lookahead;
        let step = |action| Step {
            action,
            top,
            token,
            error: false,
            conflict: false,
        };
        match (top, token.terminal) {
            (Symbol::END, Some(Terminal::END)) if self.progress.errors == 0 => {
                return step(Action::Accept);
            }
            (Symbol::END, Some(Terminal::END)) => return step(Action::Reject),
            (Symbol::Terminal(wanted), Some(found)) if wanted == found => {
                return step(Action::Match);
            }
            (Symbol::Nonterminal(head), Some(found)) => {
                if let Some(usual) = input.analysis.choice(head, found) {
                    let cell = input.analysis.cell(head, found);
                    return Step {
                        conflict: cell.len() > 1,
                        ..step(self.predict(head, cell, usual, input))
                    };
                }
            }
            _ => {}
        }
        let action = match input.settings.recovery {
            Recovery::Panic | Recovery::Repair => self.synchronize(&input.analysis),
            Recovery::None => Action::Reject,
        };
        Step {
            error: !self.recovering,
            ..step(action)
        }
    }

    fn predict(
        &self,
        head: Nonterminal,
        cell: &[ProductionId],
        usual: ProductionId,
        input: &Input,
    ) -> Action {
        let chosen = input
            .settings
            .choices
            .get(&self.progress.steps)
            .filter(|chosen| cell.contains(chosen));
        let recurs = || {
            self.here
                .open
                .iter()
                .any(|&(open, depth)| open == head && depth <= self.stack.len())
        };
        if let Some(&chosen) = chosen {
            Action::Predict(chosen)
        } else if self.could_recur(head, &input.analysis) && recurs() {
            // `%prefer` can make recovery pop its way round a loop that is not left recursion.
            let loops_in_recovery =
                self.recovering && !input.analysis.health.is_left_recursive(head);
            match (loops_in_recovery, self.progress.lookahead.is_end()) {
                (true, true) => Action::Pop,
                (true, false) => Action::Skip,
                (false, _) => Action::Halt(Halt::LeftRecursion(head)),
            }
        } else if self.stack.len() > limits::STACK_DEPTH {
            Action::Halt(Halt::TooDeep)
        } else if self.here.predictions
            > limits::PREDICTIONS_PER_TOKEN + 16 * self.displaced.len() as u64
        {
            Action::Halt(Halt::TooManyPredictions)
        } else {
            Action::Predict(usual)
        }
    }

    fn could_recur(&self, head: Nonterminal, analysis: &Analysis) -> bool {
        analysis.health.is_left_recursive(head)
            || (self.recovering && !analysis.table.conflicts.is_empty())
    }

    /// Panic mode: what to give up so that the stack and the input can fit again.
    fn synchronize(&self, analysis: &Analysis) -> Action {
        let Some(found) = self.progress.lookahead.terminal else {
            return Action::Skip;
        };
        let could_start = analysis.sets.first[analysis.grammar.start].contains(found);
        let is_alone = self.stack.iter().nth(1) == Some(&Symbol::END);
        match self.top() {
            Symbol::END if could_start && !self.here.restarted => Action::Restart,
            Symbol::END => Action::Skip,
            Symbol::Terminal(_) => Action::Pop,
            Symbol::Nonterminal(_) if found == Terminal::END => Action::Pop,
            Symbol::Nonterminal(head) if analysis.is_synch(head, found) && !is_alone => Action::Pop,
            Symbol::Nonterminal(_) => Action::Skip,
        }
    }

    pub(super) fn apply(&mut self, step: Step, input: &mut Input) {
        self.recovering |= step.error && !step.action.is_repair();
        match step.action {
            Action::Predict(production) => {
                let production = &input.analysis.grammar[production];
                let depth = self.stack.len();
                while self
                    .here
                    .open
                    .pop_if(|&mut (_, opened_at)| opened_at > depth)
                    .is_some()
                {}
                if self.could_recur(production.head, &input.analysis) {
                    self.here.open.push((production.head, depth));
                }
                self.here.predictions += 1;
                self.pop();
                self.stack.push_all(&production.body);
            }
            Action::Match => {
                self.stack.pop();
                self.advance(input);
                self.settle();
            }
            Action::Skip | Action::Delete => self.advance(input),
            // The inserted token is empty, so the one after it is the lookahead of now.
            Action::Insert(terminal) => {
                self.progress.lookahead = Token {
                    terminal: Some(terminal),
                    span: Span::at(step.token.span.start),
                }
            }
            Action::Replace(terminal) => self.progress.lookahead.terminal = Some(terminal),
            Action::Pop => self.pop(),
            Action::Restart => {
                while self.stack.len() > 1 {
                    self.pop();
                }
                self.stack.push(input.analysis.grammar.start.into());
                self.here.restarted = true;
                self.here.open.clear();
            }
            Action::Accept
            | Action::Reject
            | Action::Halt(_)
            | Action::Try(_)
            | Action::Backtrack { .. } => {}
        }
        self.progress.count(step);
    }

    fn pop(&mut self) {
        if let Some(symbol) = self.stack.pop()
            && self.stack.len() < self.settled_depth
        {
            self.settled_depth -= 1;
            self.displaced.push(symbol);
        }
    }

    fn advance(&mut self, input: &mut Input) {
        self.progress.lookahead = input.token(self.progress.lookahead.span.end);
        self.here = AtThisToken::default();
    }

    /// Takes up to `most_steps` steps at once, as far as they are plain progress from one match to another.
    pub(super) fn leap(&mut self, input: &mut Input, shortcuts: &mut Shortcuts, most_steps: u64) {
        let has_choices_ahead = input
            .settings
            .choices
            .last_key_value()
            .is_some_and(|(&last, _)| last >= self.progress.steps);
        if self.recovering
            || self.here.predictions > 0
            || has_choices_ahead
            || !shortcuts.is_worthwhile
        {
            return;
        }
        let Input {
            analysis,
            source,
            lexer,
            ..
        } = input;
        let leap = shortcuts.leap(
            analysis,
            &mut self.stack,
            lexer,
            source.text.as_bytes(),
            self.progress.lookahead.span.start,
            most_steps,
        );
        self.progress.steps += leap.steps;
        self.progress.conflicts += leap.conflicts;
        self.progress.lookahead = input.token(leap.end);
        self.settle();
    }

    /// Records that a token has just been matched.
    fn settle(&mut self) {
        self.recovering = false;
        self.settled_depth = self.stack.len();
        self.displaced.clear();
    }

    pub(super) fn pending(&self, analysis: &Analysis) -> Pending {
        let displaced: Vec<_> = self.displaced.iter().collect();
        let untouched = self
            .stack
            .iter()
            .skip(self.stack.len() - self.settled_depth);
        let mut symbols = Vec::new();
        for &symbol in displaced.into_iter().rev().chain(untouched) {
            symbols.push(symbol);
            if !analysis.sets.is_nullable(symbol) {
                break;
            }
        }
        Pending {
            depth_of_last: self.settled_depth + self.displaced.len() - symbols.len(),
            symbols,
        }
    }

    pub(super) fn share(&mut self) {
        self.stack.share();
        self.displaced.share();
    }
}
