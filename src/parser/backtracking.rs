//! The parser that tries every alternative in turn, and backs up from dead ends, into finished rules too.

use std::rc::Rc;

use super::input::Input;
use super::stack::Stack;
use super::step::{Action, Halt, Progress, Step};
use crate::grammar::{Nonterminal, Symbol, Terminal, TerminalSet};
use crate::lexer::Token;
use crate::source::limits;

/// Left recursion goes round this often before the parser stops, so that the loop can be seen.
const LAPS: usize = 3;

/// Everything that backing up restores.
#[derive(Clone)]
pub(crate) struct Choice {
    stack: Stack<Symbol>,
    pub token: Token,
    /// The next alternative to try for the top of the stack.
    pub alternative: usize,
    /// Tries and matches on the way here, and the matches alone.
    moves: u32,
    matches: u32,
    /// Unfinished tries of left-recursive rules at this token, with the depth of the stack at each.
    open: Stack<(Nonterminal, usize)>,
}

impl Choice {
    pub(crate) fn top(&self) -> Symbol {
        self.stack.top().copied().unwrap_or(Symbol::END)
    }
}

#[derive(Clone)]
pub(crate) struct Backtracker {
    now: Choice,
    pub(super) choices: Stack<Choice>,
    pub(super) progress: Progress,
    /// The last token at which there was a dead end, and what was wanted there.
    furthest: Token,
    pub(super) wanted: Rc<TerminalSet>,
}

impl Backtracker {
    pub(super) fn new(input: &mut Input) -> Self {
        let token = input.token(0);
        let mut stack = Stack::new();
        stack.push_all(&[input.analysis.grammar.start.into(), Symbol::END]);
        let now = Choice {
            stack,
            token,
            alternative: 0,
            moves: 0,
            matches: 0,
            open: Stack::new(),
        };
        Self {
            now,
            choices: Stack::new(),
            progress: Progress::new(token),
            furthest: token,
            wanted: Rc::new(input.analysis.grammar.empty_set()),
        }
    }

    pub(super) fn stack(&self) -> &Stack<Symbol> {
        &self.now.stack
    }

    pub(super) fn step(&mut self, input: &mut Input) -> Step {
        let top = self.now.top();
        let token = self.now.token;
        let action = match top {
            _ if self.progress.steps >= input.settings.budget => Action::Halt(Halt::OverBudget),
            _ if self.now.stack.len() + 8 * self.choices.len() > limits::STACK_DEPTH => {
                Action::Halt(Halt::TooDeep)
            }
            Symbol::END if token.is_end() => Action::Accept,
            Symbol::Terminal(wanted) if token.terminal == Some(wanted) => self.advance(input),
            Symbol::Terminal(wanted) => self.back_up(wanted),
            Symbol::Nonterminal(head) => self.try_next(head, input),
        };
        self.progress.lookahead = self.now.token;
        let error = action == Action::Reject;
        let step = Step {
            action,
            top,
            token: if error { self.furthest } else { token },
            error,
            conflict: false,
        };
        self.progress.count(step);
        step
    }

    fn try_next(&mut self, head: Nonterminal, input: &Input) -> Action {
        let analysis = &input.analysis;
        let now = &mut self.now;
        while now
            .open
            .top()
            .is_some_and(|&(_, depth)| depth > now.stack.len())
        {
            now.open.pop();
        }
        let is_left_recursive = analysis.health.is_left_recursive(head);
        if is_left_recursive
            && now
                .open
                .iter()
                .take(1024)
                .filter(|&&(open, _)| open == head)
                .count()
                >= LAPS
        {
            return Action::Halt(Halt::LeftRecursion(head));
        }
        let alternatives = &analysis.grammar[head].productions;
        let production = alternatives[now.alternative];
        if now.alternative + 1 < alternatives.len() {
            now.stack.share();
            now.open.share();
            self.choices.push(Choice {
                alternative: now.alternative + 1,
                ..now.clone()
            });
        }
        if is_left_recursive {
            now.open.push((head, now.stack.len()));
        }
        now.stack.pop();
        now.stack.push_all(&analysis.grammar[production].body);
        now.alternative = 0;
        now.moves = now.moves + 1;
        Action::Try(production)
    }

    fn advance(&mut self, input: &mut Input) -> Action {
        let now = &mut self.now;
        now.stack.pop();
        now.open.clear();
        now.token = input.token(now.token.span.end);
        now.moves = now.moves + 1;
        now.matches = now.matches + 1;
        Action::Match
    }

    fn back_up(&mut self, wanted: Terminal) -> Action {
        if self.now.token.span.start > self.furthest.span.start {
            self.furthest = self.now.token;
            Rc::make_mut(&mut self.wanted).clear();
        }
        if self.now.token == self.furthest {
            Rc::make_mut(&mut self.wanted).insert(wanted);
        }
        let Some(choice) = self.choices.pop() else {
            return Action::Reject;
        };
        let dead_end = std::mem::replace(&mut self.now, choice);
        Action::Backtrack {
            moves: dead_end.moves - self.now.moves,
            matches: dead_end.matches - self.now.matches,
        }
    }

    pub(super) fn share(&mut self) {
        self.now.stack.share();
        self.now.open.share();
        self.choices.share();
    }
}
