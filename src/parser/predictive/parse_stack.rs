//! The parser's stack, which also remembers how it stood after the last match.
//!
//! An error's expected set is FIRST of that earlier stack. The row of the table would be wrong:
//! by the time the parser is stuck, it may have predicted ε for rules that could have gone on.

use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, Symbol};
use crate::parser::machine::Expectation;
use crate::parser::stack::Stack;

#[derive(Clone)]
pub(super) struct ParseStack {
    symbols: Stack<Symbol>,
    /// How many symbols at the bottom have been there since the last match.
    untouched: usize,
    /// The others that were there then, in the order in which they were popped.
    popped: Stack<Symbol>,
}

impl ParseStack {
    pub(super) fn new(start: Nonterminal) -> Self {
        let mut symbols = Stack::new();
        symbols.push_all(&[start.into(), Symbol::END]);
        Self {
            untouched: symbols.len(),
            symbols,
            popped: Stack::new(),
        }
    }

    pub(super) fn symbols(&self) -> &Stack<Symbol> {
        &self.symbols
    }

    pub(super) fn top(&self) -> Symbol {
        self.symbols.top().copied().unwrap_or(Symbol::END)
    }

    /// Whether the top symbol is alone above the end marker.
    pub(super) fn has_one_symbol(&self) -> bool {
        self.symbols.iter().nth(1) == Some(&Symbol::END)
    }

    pub(super) fn popped_since_match(&self) -> usize {
        self.popped.len()
    }

    pub(super) fn push_all(&mut self, symbols: &[Symbol]) {
        self.symbols.push_all(symbols);
    }

    pub(super) fn pop(&mut self) {
        if let Some(symbol) = self.symbols.pop()
            && self.symbols.len() < self.untouched
        {
            self.untouched -= 1;
            self.popped.push(symbol);
        }
    }

    pub(super) fn pop_matched(&mut self) {
        self.match_many(Stack::pop);
    }

    /// Makes a `change` that ends with a match.
    pub(super) fn match_many<T>(&mut self, change: impl FnOnce(&mut Stack<Symbol>) -> T) -> T {
        let outcome = change(&mut self.symbols);
        self.untouched = self.symbols.len();
        self.popped.clear();
        outcome
    }

    pub(super) fn expectation(&self, analysis: &Analysis) -> Expectation {
        let popped: Vec<_> = self.popped.iter().collect();
        let untouched = self
            .symbols
            .iter()
            .skip(self.symbols.len() - self.untouched);
        let mut pending = Vec::new();
        for &symbol in popped.into_iter().rev().chain(untouched) {
            pending.push(symbol);
            if !analysis.sets.is_nullable(symbol) {
                break;
            }
        }
        Expectation {
            terminals: analysis.first_of(&pending),
            depth_of_last: self.untouched + self.popped.len() - pending.len(),
            pending,
        }
    }

    pub(super) fn share(&mut self) {
        self.symbols.share();
        self.popped.share();
    }
}
