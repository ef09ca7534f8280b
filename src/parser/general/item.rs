//! Earley's items, and lists of them in which each stands once.

use rustc_hash::FxHashMap;

use super::dots::{Dots, Level, Operand, TIGHTEST};
use super::forest::Tree;

/// The loosest operators that a tree has open to its left, and to its right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edges {
    left: Level,
    right: Level,
}

/// A production under way.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub dot: u32,
    /// The place at which it was begun.
    pub origin: u32,
    /// The best tree for what stands before the dot.
    pub tree: Tree,
    pub edges: Edges,
    pub trees: Trees,
}

/// How many trees there are for what stands before a dot. It fills a word, since an item with padding is slow to copy.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u32)]
pub(super) enum Trees {
    One,
    Several,
}

impl Trees {
    #[inline]
    pub(super) fn several_if(is_ambiguous: bool) -> Self {
        if is_ambiguous {
            Self::Several
        } else {
            Self::One
        }
    }
}

impl Item {
    /// Everything before `dot` derives ε.
    pub(super) fn begun(dots: &Dots, dot: u32, origin: u32) -> Self {
        Self {
            dot,
            origin,
            tree: Tree::begun(dot),
            edges: Edges {
                left: TIGHTEST,
                right: TIGHTEST,
            },
            trees: Trees::several_if(dots[dot].skips_ambiguously),
        }
    }

    #[inline]
    pub(super) fn note_ambiguity(&mut self, is_ambiguous: bool) {
        self.trees = self.trees.max(Trees::several_if(is_ambiguous));
    }

    pub(super) fn advanced(self) -> Self {
        Self {
            dot: self.dot + 1,
            ..self
        }
    }

    /// Moves the dot past the nonterminal that `complete` has derived, unless precedence forbids it. The tree is left as it is.
    ///
    /// No sentence is lost by that, since operators can always be regrouped. For the same reason,
    /// an operand that is open towards its operator means a second tree.
    #[inline(always)]
    pub(super) fn past(mut self, dots: &Dots, complete: Self) -> Option<Self> {
        let dot = &dots[self.dot];
        let Edges { left, right } = complete.edges;
        match dot.operand {
            Operand::No => {}
            Operand::Left(least) if right < least => return None,
            Operand::Right(least) if left < least => return None,
            Operand::Left(_) => {
                self.edges.left = dot.level.min(left);
                self.note_ambiguity(right != TIGHTEST);
            }
            Operand::Right(_) => {
                self.edges.right = dot.level.min(right);
                self.note_ambiguity(left != TIGHTEST);
            }
        }
        self.trees = self.trees.max(complete.trees);
        Some(self.advanced())
    }

    #[inline]
    fn key(self) -> Key {
        Key {
            dot: self.dot,
            origin: self.origin,
            edges: self.edges,
        }
    }
}

/// Items with the same key have the same future.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    dot: u32,
    origin: u32,
    edges: Edges,
}

/// Up to this many items are searched one by one.
const FEW: usize = 12;

#[derive(Default)]
pub(super) struct Items {
    pub list: Vec<Item>,
    /// Made anew whenever the list grows past a few.
    index: FxHashMap<Key, usize>,
}

impl Items {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.list.clear();
    }

    /// Adds `item`, or else gives the one like it that is here already.
    #[inline(always)]
    pub(super) fn add(&mut self, item: Item) -> Option<&mut Item> {
        self.list.push(item);
        if self.list.len() == 1 {
            None
        } else {
            self.find_last()
        }
    }

    /// Takes the last item off again if there is one like it, and gives that.
    #[inline(never)]
    fn find_last(&mut self) -> Option<&mut Item> {
        let (last, earlier) = self.list.split_last()?;
        if earlier.len() == FEW {
            self.index.clear();
            self.index.extend(
                earlier
                    .iter()
                    .enumerate()
                    .map(|(index, other)| (other.key(), index)),
            );
        }
        let index = if earlier.len() < FEW {
            earlier.iter().position(|other| other.key() == last.key())?
        } else {
            Some(*self.index.entry(last.key()).or_insert(earlier.len()))
                .filter(|&index| index < earlier.len())?
        };
        self.list.pop();
        Some(&mut self.list[index])
    }
}
