//! The trees that the chart builds, and which of two is to be taken.
//!
//! A tree is a list that grows at its end: first the dot at which its production was begun, and
//! then a subtree for each nonterminal. Terminals are left out, since the input has them.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::dots::{Dot, Dots};
use super::empty::rank;
use crate::analysis::Analysis;
use crate::grammar::{ProductionId, Symbol, Terminal};

/// A comparison of more steps than this is remembered.
const WORTH_REMEMBERING: usize = 4;
/// Past this many, the older ones are forgotten at the next token. A small map is much the quicker.
const MANY_REMEMBERED: usize = 4096;

/// Comparing two roots takes as long as looking at this many items.
const WORK_PER_COMPARISON: usize = 4;

/// A kind in its top two bits, and a number below them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tree(u32);

const NUMBER: u32 = (1 << 30) - 1;
/// The number is a dot.
const BEGUN: u32 = 0;
/// The number is that of a pair: a list, and one more subtree.
const GROWN: u32 = 1 << 30;
/// The number is that of a pair: a subtree, and the ladder of lists that it completes in turn.
const CLIMBED: u32 = 2 << 30;

impl Tree {
    /// Derives ε.
    pub(super) const EMPTY: Self = Self(u32::MAX);
    /// Was made up, to get past an error.
    pub(super) const MISSING: Self = Self(u32::MAX - 1);

    pub(super) fn begun(dot: u32) -> Self {
        Self(BEGUN | dot)
    }
    fn kind(self) -> u32 {
        self.0 & !NUMBER
    }
    fn number(self) -> usize {
        (self.0 & NUMBER) as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keeps {
    Trees,
    Nothing,
}

pub(super) struct Forest {
    keeps: Keeps,
    pairs: Vec<[Tree; 2]>,
    compared: FxHashMap<[Tree; 2], Ordering>,
    compared_before: FxHashMap<[Tree; 2], Ordering>,
    /// Kept between comparisons for their memory.
    todo: Vec<[Tree; 2]>,
    subtrees: [Vec<Tree>; 2],
    pub work: usize,
}

#[inline(never)]
fn fill_out(subtrees: &mut Vec<Tree>, begun_at: &Dot) {
    let at_the_end = begun_at.after as usize - subtrees.len();
    subtrees.splice(0..0, std::iter::repeat_n(Tree::EMPTY, at_the_end));
    subtrees.resize((begun_at.before + begun_at.after) as usize, Tree::EMPTY);
}

impl Forest {
    pub(super) fn new(keeps: Keeps) -> Self {
        Self {
            keeps,
            pairs: Vec::new(),
            compared: FxHashMap::default(),
            compared_before: FxHashMap::default(),
            todo: Vec::new(),
            subtrees: Default::default(),
            work: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.pairs.len()
    }

    #[inline]
    fn pair(&mut self, kind: u32, pair: [Tree; 2]) -> Tree {
        if self.keeps == Keeps::Nothing {
            return Tree::EMPTY;
        }
        self.pairs.push(pair);
        Tree(kind | (self.pairs.len() - 1) as u32)
    }

    #[inline]
    pub(super) fn grow(&mut self, list: Tree, subtree: Tree) -> Tree {
        self.pair(GROWN, [list, subtree])
    }

    /// A ladder with `list` as its lowest rung. The ladder without rungs is [`Tree::EMPTY`].
    pub(super) fn rung(&mut self, list: Tree, above: Tree) -> Tree {
        self.pair(GROWN, [list, above])
    }

    /// The tree at the top of `ladder`. It is built only if someone looks into it.
    pub(super) fn climb(&mut self, subtree: Tree, ladder: Tree) -> Tree {
        self.pair(CLIMBED, [subtree, ladder])
    }

    #[cold]
    fn build(&mut self, climbed: Tree) -> Tree {
        let [mut tree, mut ladder] = self.pairs[climbed.number()];
        while ladder != Tree::EMPTY {
            let [list, above] = self.pairs[ladder.number()];
            tree = self.grow(list, tree);
            ladder = above;
            self.work += 1;
        }
        self.pairs[climbed.number()] = [tree, Tree::EMPTY];
        tree
    }

    /// Gives the production of `tree`, and sets `subtrees` to those of its nonterminals, the last first.
    pub(super) fn open(
        &mut self,
        dots: &Dots,
        mut tree: Tree,
        subtrees: &mut Vec<Tree>,
    ) -> ProductionId {
        subtrees.clear();
        if tree.kind() == CLIMBED {
            tree = self.build(tree);
        }
        while tree.kind() == GROWN {
            let [list, subtree] = self.pairs[tree.number()];
            subtrees.push(subtree);
            tree = list;
        }
        // Empty subtrees at either end may have been left out.
        let dot = &dots[tree.number() as u32];
        if subtrees.len() < (dot.before + dot.after) as usize {
            fill_out(subtrees, dot);
        }
        dot.production
    }

    /// The production of a tree in which nothing is left out or unbuilt. Its subtrees can then be taken with [`Self::take_last`].
    #[inline(always)]
    pub(super) fn plain_production(&self, dots: &Dots, mut tree: Tree) -> Option<ProductionId> {
        let mut count = 0;
        while tree.kind() == GROWN {
            tree = self.pairs[tree.number()][0];
            count += 1;
        }
        let dot = (tree.kind() == BEGUN).then(|| &dots[tree.number() as u32])?;
        (count == dot.before + dot.after).then_some(dot.production)
    }

    /// Shortens `list` by its last subtree, and gives that.
    #[inline(always)]
    pub(super) fn take_last(&self, list: &mut Tree) -> Tree {
        let [rest, subtree] = self.pairs[list.number()];
        *list = rest;
        subtree
    }

    fn first_terminal(
        &mut self,
        analysis: &Analysis,
        dots: &Dots,
        mut tree: Tree,
    ) -> Option<Terminal> {
        let mut subtrees = Vec::new();
        while tree != Tree::MISSING {
            self.work += 1;
            let production = self.open(dots, tree, &mut subtrees);
            for &symbol in &analysis.grammar[production].body {
                if let Symbol::Terminal(terminal) = symbol {
                    return Some(terminal);
                }
                tree = subtrees.pop()?;
                if tree != Tree::EMPTY {
                    break;
                }
            }
            if tree == Tree::EMPTY {
                break;
            }
        }
        None
    }

    /// Compares the productions at the roots of two different trees. If they are the same, the subtrees are left to do.
    fn compare_roots(&mut self, analysis: &Analysis, dots: &Dots, trees: [Tree; 2]) -> Ordering {
        if trees.contains(&Tree::MISSING) {
            return (trees[0] == Tree::MISSING).cmp(&(trees[1] == Tree::MISSING));
        }
        let mut subtrees = std::mem::take(&mut self.subtrees);
        let mut productions = [ProductionId::new(0); 2];
        let mut lookahead = None;
        for side in (0..2).filter(|&side| trees[side] != Tree::EMPTY) {
            productions[side] = self.open(dots, trees[side], &mut subtrees[side]);
        }
        if let Some(empty) = trees.iter().position(|&tree| tree == Tree::EMPTY) {
            let other = 1 - empty;
            lookahead = self.first_terminal(analysis, dots, trees[other]);
            productions[empty] = dots.empty.choice(
                analysis,
                analysis.grammar[productions[other]].head,
                lookahead,
            );
            subtrees[empty] = vec![Tree::EMPTY; subtrees[other].len()];
        }
        let ordering = if productions[0] == productions[1] {
            self.todo.extend(
                subtrees[0]
                    .iter()
                    .zip(&subtrees[1])
                    .filter(|(one, other)| one != other)
                    .map(|(&one, &other)| [one, other]),
            );
            Ordering::Equal
        } else {
            rank(analysis, productions[0], lookahead).cmp(&rank(
                analysis,
                productions[1],
                lookahead,
            ))
        };
        self.subtrees = subtrees;
        ordering
    }

    #[inline]
    pub(super) fn forget_old_comparisons(&mut self) {
        if self.compared.len() > MANY_REMEMBERED {
            std::mem::swap(&mut self.compared, &mut self.compared_before);
            self.compared.clear();
        }
    }

    /// Of two trees that begin at the same place, the lesser is the one that the table parser
    /// would take at the first step where their leftmost derivations differ.
    pub(super) fn compare(
        &mut self,
        analysis: &Analysis,
        dots: &Dots,
        trees: [Tree; 2],
    ) -> Ordering {
        if trees[0] == trees[1] || self.keeps == Keeps::Nothing {
            return Ordering::Equal;
        }
        self.todo.clear();
        let mut ordering = self.compare_roots(analysis, dots, trees);
        // The first subtrees that differ will be met again in the trees of longer texts.
        let first_subtrees = self.todo.last().copied();
        let others = self.todo.len().saturating_sub(1);
        let mut is_within_first = true;
        let mut was_recalled = false;
        let mut steps = 0;
        while ordering.is_eq()
            && let Some(pair) = self.todo.pop()
        {
            is_within_first &= self.todo.len() >= others;
            steps += 1;
            ordering = match self
                .compared_before
                .get(&pair)
                .or_else(|| self.compared.get(&pair))
            {
                Some(&known) => {
                    was_recalled = true;
                    known
                }
                None => self.compare_roots(analysis, dots, pair),
            };
        }
        self.work += WORK_PER_COMPARISON * (steps + 1);
        if let Some(pair) = first_subtrees
            .filter(|_| is_within_first && (was_recalled || steps > WORTH_REMEMBERING))
        {
            self.compared.insert(pair, ordering);
        }
        ordering
    }
}
