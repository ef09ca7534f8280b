//! Many parser stacks at once. Equal stacks have one number, so trials that meet are seen to.

use rustc_hash::FxHashMap;

use crate::analysis::Analysis;
use crate::grammar::{ProductionId, Symbol, Terminal, TerminalSet};
use crate::parser::predictive::feed::{Fed, feed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct StackId(u32);

impl StackId {
    /// All that was known of the stack is used up: the input has ended well, or the trial has gone far enough.
    pub(super) const EMPTY: Self = Self(0);
}

pub(super) struct Stacks<'a> {
    analysis: &'a Analysis,
    /// Each stack's top, and the stack under that.
    cells: Vec<(Symbol, StackId)>,
    ids: FxHashMap<(Symbol, StackId), StackId>,
    /// Symbols that are pushed and have no number yet.
    pushed: Vec<Symbol>,
    /// Stack operations so far.
    pub work: usize,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Self {
        Self {
            analysis,
            cells: vec![(Symbol::END, StackId::EMPTY)],
            ids: FxHashMap::default(),
            pushed: Vec::new(),
            work: 0,
        }
    }

    pub(super) fn of(&mut self, top_first: impl Iterator<Item = Symbol>) -> StackId {
        self.pushed = top_first.collect();
        self.pushed.reverse();
        self.number_pushed(StackId::EMPTY)
    }

    fn number_pushed(&mut self, mut stack: StackId) -> StackId {
        self.work += self.pushed.len();
        for cell in self.pushed.drain(..) {
            stack = *self.ids.entry((cell, stack)).or_insert_with_key(|&cell| {
                self.cells.push(cell);
                StackId(self.cells.len() as u32 - 1)
            });
        }
        stack
    }

    /// The stack after `terminal` is matched, or the symbol on top where the parser gets stuck.
    pub(super) fn feed(
        &mut self,
        mut stack: StackId,
        terminal: Option<Terminal>,
    ) -> Result<StackId, Symbol> {
        let Some(terminal) = terminal else {
            return if stack == StackId::EMPTY {
                Ok(stack)
            } else {
                Err(self.cells[stack.0 as usize].0)
            };
        };
        self.pushed.clear();
        self.work += 1;
        let below = || {
            let (symbol, rest) = (stack != StackId::EMPTY).then(|| self.cells[stack.0 as usize])?;
            stack = rest;
            Some(symbol)
        };
        let count = |production: ProductionId| {
            self.work += 1 + self.analysis.grammar[production].body.len()
        };
        match feed(self.analysis, terminal, &mut self.pushed, below, count) {
            Fed::Matched if terminal != Terminal::END => Ok(self.number_pushed(stack)),
            Fed::Matched | Fed::Vanished => Ok(StackId::EMPTY),
            Fed::Stuck(top) => Err(top),
        }
    }

    pub(super) fn expected(&self, stack: StackId) -> TerminalSet {
        let cell = |stack: StackId| (stack != StackId::EMPTY).then(|| self.cells[stack.0 as usize]);
        let cells = std::iter::successors(cell(stack), |&(_, below)| cell(below));
        let mut expected = self.analysis.grammar.empty_set();
        self.analysis
            .sets
            .add_first(cells.map(|(symbol, _)| symbol), &mut expected);
        expected
    }
}
