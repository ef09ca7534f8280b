//! Repair: at an error, the cheapest change to one token that lets the parse run on.
//!
//! The best place may lie before the error, so a scout runs ahead and plans the edits. The parser
//! that the user sees makes each edit when it gets there, and never has to take a step back.

mod search;

use std::collections::VecDeque;

use super::input::Input;
use super::predictive::Predictive;
use super::stack::Stack;
use super::step::{Action, Step};
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::lexer::Token;
use search::Stop;

/// How many tokens before an error an edit may lie. It never lies before the previous error.
const LOOK_BACK: usize = 64;
const BRACKETS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("{", "}"), ("begin", "end")];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edit {
    /// `Insert`, `Delete` or `Replace`.
    pub action: Action,
    pub token: Token,
    pub previous: Option<Token>,
    /// The bracket that an inserted one closes.
    pub opener: Option<Token>,
    /// The token's text is nearly that of its replacement.
    pub is_typo: bool,
    /// The top of the stack and the lookahead where the parser got stuck.
    pub noticed: (Symbol, Token),
}

pub(crate) struct Plan {
    pub(super) edits: Vec<Edit>,
    scout: Stop,
    /// Where an edit could still be made, oldest first.
    recent: VecDeque<Stop>,
}

fn closes(grammar: &Grammar, opener: Token, closer: Terminal) -> bool {
    opener.terminal.is_some_and(|opener| BRACKETS.contains(&(&grammar[opener].text, &grammar[closer].text)))
}

impl Plan {
    pub(super) fn new(input: &mut Input) -> Self {
        let scout = Stop { machine: Predictive::new(input), previous: None, openers: Stack::new() };
        Self { edits: Vec::new(), recent: VecDeque::from([scout.clone()]), scout }
    }

    /// The step for edit number `index`, if `machine` has come to it.
    pub(super) fn step_for(&mut self, index: usize, machine: &Predictive, input: &mut Input) -> Option<Step> {
        let token = machine.progress.lookahead;
        let horizon = |plan: &Self| plan.recent.front().unwrap_or(&plan.scout).machine.progress.steps;
        while self.edits.len() <= index && horizon(self) <= machine.progress.steps && self.advance(input) {}
        let edit = self.edits.get(index).filter(|edit| edit.token == token)?;
        Some(Step { action: edit.action, top: machine.top(), token, error: true, conflict: false })
    }

    /// Takes the scout one step on. False at the end.
    fn advance(&mut self, input: &mut Input) -> bool {
        if self.scout.machine.progress.ending.is_some() {
            return false;
        }
        let mut step = self.scout.machine.decide(input);
        if step.error {
            if let Some(found) = search::cheapest(&self.recent, input) {
                self.scout = self.recent[found.stop].clone();
                let (token, grammar) = (self.scout.machine.progress.lookahead, &input.analysis.grammar);
                let opener = self.scout.openers.top().copied().filter(|&opener| matches!(found.action, Action::Insert(closer) if closes(grammar, opener, closer)));
                self.edits.push(Edit {
                    action: found.action,
                    token,
                    previous: self.scout.previous,
                    opener,
                    is_typo: found.is_typo,
                    noticed: (step.top, step.token),
                });
                step = Step { action: found.action, token, ..step };
            }
            self.recent.clear();
        }
        self.scout.machine.apply(step, input);
        if let (Action::Match, Some(terminal)) = (step.action, step.token.terminal) {
            self.stop_after(step.token, terminal, &input.analysis.grammar);
        }
        true
    }

    fn stop_after(&mut self, token: Token, terminal: Terminal, grammar: &Grammar) {
        let Stop { machine, previous, openers } = &mut self.scout;
        if BRACKETS.iter().any(|&(opener, _)| grammar[terminal].text == opener) {
            openers.push(token);
        } else if openers.top().is_some_and(|&opener| closes(grammar, opener, terminal)) {
            openers.pop();
        }
        // An inserted token has no text to name in a message.
        *previous = Some(token).filter(|token| token.span.start < token.span.end).or(*previous);
        machine.share();
        openers.share();
        self.recent.push_back(self.scout.clone());
        self.recent.drain(..self.recent.len().saturating_sub(LOOK_BACK));
    }
}
