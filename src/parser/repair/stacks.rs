//! Many parser stacks at once. Equal stacks have one number, so trials that meet are seen to.

use rustc_hash::FxHashMap;

use crate::analysis::Analysis;
use crate::grammar::{Symbol, Terminal, TerminalSet};

/// More predictions than this for one token are left to the parser, which knows its limits.
const MOST_PREDICTIONS: usize = 4096;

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
        let Analysis {
            grammar, health, ..
        } = self.analysis;
        self.pushed.clear();
        let mut top = Symbol::END;
        for _ in 0..MOST_PREDICTIONS {
            self.work += 1;
            match self.pushed.pop() {
                Some(symbol) => top = symbol,
                None if stack == StackId::EMPTY => return Ok(stack),
                None => (top, stack) = self.cells[stack.0 as usize],
            }
            match (top, terminal) {
                (Symbol::END, Some(Terminal::END)) => return Ok(StackId::EMPTY),
                (Symbol::Terminal(wanted), Some(found)) if wanted == found => {
                    return Ok(self.number_pushed(stack));
                }
                (Symbol::Nonterminal(head), Some(found))
                    if let Some(production) = self.analysis.choice(head, found) =>
                {
                    let body = &grammar[production].body;
                    if health.is_left_recursive(head) && body.first() == Some(&top) {
                        break;
                    }
                    self.work += body.len();
                    self.pushed.extend(body.iter().rev());
                }
                _ => break,
            }
        }
        Err(top)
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
