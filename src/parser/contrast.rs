//! Two trees of one sentence, cut down to where they differ.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::outline::Outline;
use crate::grammar::Symbol;

impl Outline {
    /// For each row, a hash of its subtree.
    fn shapes(&self) -> Vec<u64> {
        let mut shapes = vec![0; self.rows.len()];
        for (index, row) in self.rows.iter().enumerate().rev() {
            shapes[index] = FxBuildHasher.hash_one((shapes[index], row.symbol));
            if let Some(parent) = row.parent() {
                shapes[parent] = FxBuildHasher.hash_one((shapes[parent], shapes[index]));
            }
        }
        shapes
    }

    fn below(&self, index: usize) -> impl Iterator<Item = usize> + '_ {
        (index + 1..self.rows.len())
            .take_while(move |&row| self.rows[row].depth > self.rows[index].depth)
    }

    fn children(&self, index: usize) -> Vec<usize> {
        self.below(index)
            .filter(|&row| self.rows[row].parent() == Some(index))
            .collect()
    }

    /// The subtree at `root`. Of a part that `is_shared`, only its top and its terminals are kept.
    fn abridged(&self, root: usize, is_shared: impl Fn(usize) -> bool) -> Self {
        let mut short = Self::default();
        let mut todo = vec![(root, 0)];
        while let Some((index, depth)) = todo.pop() {
            short.push(depth, self.rows[index]);
            let terminals = || {
                self.below(index)
                    .filter(|&row| matches!(self.rows[row].symbol, Some(Symbol::Terminal(_))))
                    .collect()
            };
            let children: Vec<_> = if is_shared(index) {
                terminals()
            } else {
                self.children(index)
            };
            todo.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
        }
        short
    }

    /// Both trees from the lowest node that holds all their differences.
    pub(crate) fn contrasted(trees: &[Self; 2]) -> [Self; 2] {
        let shapes = trees.each_ref().map(Self::shapes);
        let mut roots = [0, 0];
        loop {
            let [left, right] = [0, 1].map(|side| trees[side].children(roots[side]));
            let same_rule = left
                .iter()
                .map(|&row| trees[0].rows[row].symbol)
                .eq(right.iter().map(|&row| trees[1].rows[row].symbol));
            let differing: Vec<_> = left
                .into_iter()
                .zip(right)
                .filter(|&(left, right)| shapes[0][left] != shapes[1][right])
                .collect();
            match differing[..] {
                [only] if same_rule => roots = only.into(),
                _ => break,
            }
        }
        [0, 1].map(|side| {
            let others: FxHashSet<_> = shapes[1 - side].iter().collect();
            trees[side].abridged(roots[side], |row| {
                row != roots[side] && others.contains(&shapes[side][row])
            })
        })
    }
}
