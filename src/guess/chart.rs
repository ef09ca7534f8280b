//! Which terminals can come next, for any grammar: Earley's algorithm without the trees.
//!
//! States are never changed, so rival readings of an input share them and each goes on from its own.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, Symbol, Terminal};

/// Items looked at before a chart counts as full.
const MOST_WORK: usize = 6_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct State(u32);

/// A production with a dot in it, and the state in which it was predicted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    dot: u32,
    origin: State,
}

/// What stands after a dot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Next {
    Symbol(Symbol),
    EndOf(Nonterminal),
    Accept,
}

/// The first dots are those of `start $`.
const BEFORE_START: u32 = 0;
const BEFORE_END: u32 = 1;

pub(super) struct Chart<'a> {
    nullable: &'a Vec<bool>,
    dots: Vec<Next>,
    /// For each nonterminal, the first dot of each of its productions.
    first_dots: Vec<Vec<u32>>,
    /// The unfinished items of all states; those of one state are sorted by their next symbol.
    items: Vec<Item>,
    states: Vec<Range<usize>>,
    moves: FxHashMap<(State, Terminal), Option<State>>,
    seen: FxHashSet<Item>,
    /// For each nonterminal, the last state that predicted it.
    predicted_in: Vec<Option<State>>,
    pub work: usize,
}

impl<'a> Chart<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Self {
        let grammar = &analysis.grammar;
        let mut dots = vec![
            Next::Symbol(grammar.start.into()),
            Next::Symbol(Symbol::END),
            Next::Accept,
        ];
        let mut first_dots = grammar.per_nonterminal(Vec::new());
        for id in grammar.productions() {
            first_dots[grammar[id].head].push(dots.len() as u32);
            dots.extend(grammar[id].body.iter().copied().map(Next::Symbol));
            dots.push(Next::EndOf(grammar[id].head));
        }
        let mut chart = Self {
            nullable: &analysis.sets.nullable,
            dots,
            first_dots,
            items: Vec::new(),
            states: Vec::new(),
            moves: FxHashMap::default(),
            seen: FxHashSet::default(),
            predicted_in: grammar.per_nonterminal(None),
            work: 0,
        };
        chart.close(vec![Item {
            dot: BEFORE_START,
            origin: chart.start(),
        }]);
        chart.close(
            (0..chart.dots.len() as u32)
                .map(|dot| Item {
                    dot,
                    origin: chart.anywhere(),
                })
                .collect(),
        );
        chart.seen = FxHashSet::default();
        chart
    }

    pub(super) fn start(&self) -> State {
        State(0)
    }

    /// The state from which the rest of any sentence can be read. Reading goes on from it after an error.
    pub(super) fn anywhere(&self) -> State {
        State(1)
    }

    pub(super) fn is_full(&self) -> bool {
        self.work > MOST_WORK
    }

    pub(super) fn is_half_full(&self) -> bool {
        self.work > MOST_WORK / 2
    }

    pub(super) fn expected(&self, state: State) -> Vec<Terminal> {
        let mut terminals = Vec::new();
        for item in &self.items[self.states[state.0 as usize].clone()] {
            // Terminals are sorted before the rest.
            let Next::Symbol(Symbol::Terminal(terminal)) = self.dots[item.dot as usize] else {
                break;
            };
            terminals.push(terminal);
        }
        terminals.dedup();
        terminals
    }

    /// The state after `terminal`, if that can come next.
    pub(super) fn after(&mut self, state: State, terminal: Terminal) -> Option<State> {
        if let Some(&known) = self.moves.get(&(state, terminal)) {
            return known;
        }
        let scanned: Vec<_> = self.advanced(state, terminal.into()).collect();
        let next = (!scanned.is_empty()).then(|| self.close(scanned));
        self.moves.insert((state, terminal), next);
        next
    }

    pub(super) fn can_end(&mut self, state: State) -> bool {
        // A rule may have the end marker written out.
        let after_marker = self.after(state, Terminal::END);
        let is_done = |state| {
            self.advanced(state, Symbol::END)
                .any(|item| item.dot == BEFORE_END + 1)
        };
        is_done(state) || after_marker.is_some_and(is_done)
    }

    /// The items of `state` that wait for `symbol`, with their dots moved past it.
    fn advanced(&self, state: State, symbol: Symbol) -> impl Iterator<Item = Item> {
        let items = &self.items[self.states[state.0 as usize].clone()];
        let next = move |item: &Item| self.dots[item.dot as usize];
        let from = items.partition_point(|item| next(item) < Next::Symbol(symbol));
        items[from..]
            .iter()
            .take_while(move |item| next(item) == Next::Symbol(symbol))
            .map(|item| Item {
                dot: item.dot + 1,
                ..*item
            })
    }

    /// A new state: `todo`, with all that those items predict and complete.
    fn close(&mut self, mut todo: Vec<Item>) -> State {
        let state = State(self.states.len() as u32);
        let from = self.items.len();
        self.seen.clear();
        while let Some(item) = todo.pop() {
            self.work += 1;
            if !self.seen.insert(item) {
                continue;
            }
            match self.dots[item.dot as usize] {
                Next::Symbol(Symbol::Terminal(_)) => self.items.push(item),
                Next::Symbol(Symbol::Nonterminal(head)) => {
                    self.items.push(item);
                    if self.predicted_in[head].replace(state) != Some(state) {
                        todo.extend(
                            self.first_dots[head]
                                .iter()
                                .map(|&dot| Item { dot, origin: state }),
                        );
                    }
                    // Stepping over a nullable symbol at once stands for completing it within this state.
                    if self.nullable[head] {
                        todo.push(Item {
                            dot: item.dot + 1,
                            ..item
                        });
                    }
                }
                Next::EndOf(head) if item.origin != state => {
                    todo.extend(self.advanced(item.origin, head.into()))
                }
                Next::EndOf(_) | Next::Accept => {}
            }
        }
        self.items[from..].sort_unstable_by_key(|item| self.dots[item.dot as usize]);
        self.states.push(from..self.items.len());
        state
    }
}
