//! Tries each edit at each recent token, and sees how far the parse gets.

use std::cmp::Reverse;
use std::collections::VecDeque;

use crate::analysis::Analysis;
use crate::grammar::{Symbol, Terminal};
use crate::lexer::{Token, is_literal};
use crate::parser::input::Input;
use crate::parser::predictive::Predictive;
use crate::parser::stack::Stack;
use crate::parser::step::Action;

/// Getting this many tokens past the error is as good as getting to the end.
const FAR_ENOUGH: usize = 256;
/// An edit that gets fewer tokens past the error than this is no repair.
const LEAST_PROGRESS: usize = 2;
/// Stack operations allowed for one error, for each token since the one before.
const WORK_PER_TOKEN: usize = 20_000;

/// The scout just after a match.
#[derive(Clone)]
pub(super) struct Stop {
    pub machine: Predictive,
    pub previous: Option<Token>,
    pub openers: Stack<Token>,
}

pub(super) struct Found {
    /// The index of the stop at which to edit.
    pub stop: usize,
    pub action: Action,
    pub is_typo: bool,
}

struct Trials<'a> {
    input: &'a mut Input,
    /// From the oldest stop's token on, lexed as far as needed.
    tokens: Vec<Token>,
    work_left: usize,
}

/// Takes `terminal` as the predictive parser would; false if it cannot.
fn feed(analysis: &Analysis, stack: &mut Stack<Symbol>, terminal: Terminal, work_left: &mut usize) -> bool {
    while let Some(left) = work_left.checked_sub(1) {
        *work_left = left;
        match stack.pop() {
            Some(Symbol::Nonterminal(head)) if let Some(production) = analysis.choice(head, terminal) => {
                stack.push_all(&analysis.grammar[production].body);
                if analysis.health.is_left_recursive(head) && stack.top() == Some(&head.into()) {
                    return false;
                }
            }
            top => return top == Some(terminal.into()),
        }
    }
    false
}

impl Trials<'_> {
    fn token(&mut self, index: usize) -> Token {
        while self.tokens.len() <= index {
            let next = self.input.token(self.tokens[self.tokens.len() - 1].span.end);
            self.tokens.push(next);
        }
        self.tokens[index]
    }

    /// The index of the first token that the parser cannot take after this edit, or `goal` if it gets there.
    fn reach(&mut self, mut stack: Stack<Symbol>, at: usize, action: Action, goal: usize) -> usize {
        if let Action::Insert(terminal) | Action::Replace(terminal) = action
            && !feed(&self.input.analysis, &mut stack, terminal, &mut self.work_left)
        {
            return at;
        }
        for index in at + usize::from(!matches!(action, Action::Insert(_)))..goal {
            match self.token(index).terminal {
                Some(terminal) if !feed(&self.input.analysis, &mut stack, terminal, &mut self.work_left) => {
                    return index;
                }
                Some(Terminal::END) => break,
                Some(_) => {}
                None => return index,
            }
        }
        goal
    }
}

fn is_typo(written: &str, meant: &str) -> bool {
    let allowed = if meant.len() > 5 { 2 } else { 1 };
    let is_word = meant.len() > 1
        && written.len() > 1
        && meant.starts_with(char::is_alphabetic)
        && written.len().abs_diff(meant.len()) <= allowed;
    is_word && (written.eq_ignore_ascii_case(meant) || strsim::osa_distance(written, meant) <= allowed)
}

/// The edits that could be made at a stop, with their costs. People forget separators most, and other punctuation more often
/// than they add it, and do either more often than they forget or add a keyword, and still less a name or a number.
fn candidates(stop: &Stop, input: &Input) -> Vec<(u8, Action)> {
    let (grammar, token) = (&input.analysis.grammar, stop.machine.progress.lookahead);
    let cost = |terminal: Option<Terminal>, base: u8| match terminal {
        Some(terminal) if !is_literal(grammar, terminal) => base + 2,
        Some(terminal) if grammar[terminal].text.contains(char::is_alphanumeric) => base + 1,
        _ => base,
    };
    let mut all = Vec::from_iter((!token.is_end()).then(|| (cost(token.terminal, 3), Action::Delete)));
    let mut expected = grammar.empty_set();
    input.analysis.sets.add_first(stop.machine.stack.iter().copied().take(256), &mut expected);
    for terminal in expected.iter().filter(|&terminal| terminal != Terminal::END) {
        let is_separator = matches!(grammar[terminal].text.as_str(), "," | ";" | ")" | "]" | "}");
        all.push((cost(Some(terminal), if is_separator { 1 } else { 2 }), Action::Insert(terminal)));
        if !token.is_end() && token.terminal != Some(terminal) {
            let is_near = is_typo(token.span.slice(&input.source.text), &grammar[terminal].text)
                && is_literal(grammar, terminal);
            all.push((if is_near { 0 } else { cost(Some(terminal), 6) }, Action::Replace(terminal)));
        }
    }
    all.sort_by_key(|&(cost, _)| cost);
    all
}

/// Of the edits that get furthest, the cheapest, and then the nearest. The last of `stops` is at the error.
pub(super) fn cheapest(stops: &VecDeque<Stop>, input: &mut Input) -> Option<Found> {
    let error = stops.len().checked_sub(1)?;
    let tokens = stops.iter().map(|stop| stop.machine.progress.lookahead).collect();
    let mut trials = Trials { input, tokens, work_left: WORK_PER_TOKEN * stops.len() };
    let (goal, mut best) = (error + FAR_ENOUGH, None);
    for (index, stop) in stops.iter().enumerate().rev() {
        for (cost, action) in candidates(stop, trials.input) {
            // Where the parser got stuck is the likeliest place.
            let rank = |reach| (reach, Reverse(if index == error || cost == 0 { cost } else { cost + 2 }));
            if trials.work_left == 0 || best.as_ref().is_some_and(|(best, _)| *best >= rank(goal)) {
                break;
            }
            let reach = trials.reach(stop.machine.stack.clone(), index, action, goal);
            if reach >= error + LEAST_PROGRESS && best.as_ref().is_none_or(|(best, _)| *best < rank(reach)) {
                best = Some((rank(reach), Found { stop: index, action, is_typo: cost == 0 }));
            }
        }
    }
    best.map(|(_, found)| found)
}
