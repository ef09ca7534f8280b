//! The leftmost and the rightmost derivation of a tree.

use super::tree::{Fate, NodeId, Tree};
use crate::grammar::{Grammar, ProductionId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Side {
    /// Always rewrite the leftmost nonterminal, as a top-down parser does
    Left,
    /// Always the rightmost; read backwards, these are a bottom-up parser's reductions
    Right,
}

/// Goes through the sentential forms; each item is the production that leads to the next.
pub(crate) struct Forms<'a> {
    tree: &'a Tree,
    grammar: &'a Grammar,
    side: Side,
    /// The symbols that are final, from the outer end inwards.
    done: Vec<Symbol>,
    /// The others, the next to look at last.
    todo: Vec<NodeId>,
}

impl<'a> Forms<'a> {
    pub(crate) fn new(tree: &'a Tree, grammar: &'a Grammar, side: Side) -> Self {
        let mut todo = tree.roots.clone();
        if side == Side::Left {
            todo.reverse();
        }
        Self {
            tree,
            grammar,
            side,
            done: Vec::new(),
            todo,
        }
    }

    /// The current form, cut to `reach` symbols on either side of the last change.
    pub(crate) fn show(&self, reach: usize) -> String {
        let done = &self.done[self.done.len().saturating_sub(reach)..];
        let todo = self
            .todo
            .iter()
            .rev()
            .take(reach)
            .map(|&id| self.tree.nodes[id as usize].symbol);
        let labels = done
            .iter()
            .copied()
            .chain(todo)
            .map(|symbol| self.grammar.label(symbol));
        let dots = |length| (length > reach).then_some("…");
        let mut words: Vec<_> = dots(self.done.len())
            .into_iter()
            .chain(labels)
            .chain(dots(self.todo.len()))
            .collect();
        if self.side == Side::Right {
            words.reverse();
        }
        if words.is_empty() {
            "ε".to_owned()
        } else {
            words.join(" ")
        }
    }
}

impl Iterator for Forms<'_> {
    type Item = ProductionId;

    fn next(&mut self) -> Option<ProductionId> {
        loop {
            let id = self.todo.pop()?;
            let node = self.tree.nodes[id as usize];
            let children = self.tree.children(self.grammar, id);
            if let Fate::Expanded { production, .. } = node.fate {
                match self.side {
                    Side::Left => self.todo.extend(children.rev()),
                    Side::Right => self.todo.extend(children),
                }
                return Some(production);
            }
            self.done.push(node.symbol);
        }
    }
}
