//! Sets of terminals, as bits.

use fixedbitset::FixedBitSet;

use super::Terminal;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TerminalSet(FixedBitSet);

impl Clone for TerminalSet {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }

    /// Unlike the derived one, this allocates nothing.
    fn clone_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }
}

/// One machine word of a set: the unit in which a change to a set is stored.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Patch {
    word: usize,
    bits: usize,
}

impl Patch {
    pub(crate) fn members(self) -> impl Iterator<Item = Terminal> {
        let lower_bits_cleared =
            std::iter::successors(Some(self.bits), |bits| Some(bits & bits.wrapping_sub(1)));
        let base = self.word * usize::BITS as usize;
        lower_bits_cleared
            .take_while(|&bits| bits != 0)
            .map(move |bits| Terminal::new(base + bits.trailing_zeros() as usize))
    }
}

impl TerminalSet {
    pub(super) fn with_capacity(terminals: usize) -> Self {
        Self(FixedBitSet::with_capacity(terminals))
    }

    pub(crate) fn contains(&self, terminal: Terminal) -> bool {
        self.0.contains(terminal.index())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        // No early exit, so that this compiles to vector instructions.
        self.0
            .as_slice()
            .iter()
            .zip(other.0.as_slice())
            .fold(0, |beyond, (ours, theirs)| beyond | (ours & !theirs))
            == 0
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    pub(crate) fn insert(&mut self, terminal: Terminal) {
        self.0.insert(terminal.index());
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    /// Adds the members that `left` and `right` share.
    pub(crate) fn add_common(&mut self, left: &Self, right: &Self) {
        let pairs = left.0.as_slice().iter().zip(right.0.as_slice());
        for (word, (left, right)) in self.0.as_mut_slice().iter_mut().zip(pairs) {
            *word |= left & right;
        }
    }

    pub(crate) fn retain(&mut self, other: &Self) {
        self.0.intersect_with(&other.0);
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    pub(crate) fn apply(&mut self, patch: Patch) {
        self.0.as_mut_slice()[patch.word] |= patch.bits;
    }

    /// The members that `other` lacks.
    pub(crate) fn beyond<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Patch> + 'a {
        let words = self.0.as_slice().iter().zip(other.0.as_slice()).enumerate();
        words
            .map(|(word, (ours, theirs))| Patch {
                word,
                bits: ours & !theirs,
            })
            .filter(|patch| patch.bits != 0)
    }

    /// The members as people list them: the end marker last.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Terminal> + '_ {
        let end = self.contains(Terminal::END).then_some(Terminal::END);
        self.0
            .ones()
            .map(Terminal::new)
            .filter(|&terminal| terminal != Terminal::END)
            .chain(end)
    }
}
