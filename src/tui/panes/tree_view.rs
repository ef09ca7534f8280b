//! The part of the tree that the Tree pane has worked out.

use std::collections::BTreeSet;

use crate::parser::{Forms, Outline, Side, Timeline, Tree};
use crate::tui::model::Model;

/// Up to this step, the tree is whole.
const WHOLE_TREE: u64 = 1024;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum TreeKind {
    #[default]
    Parse,
    Abstract,
    Derivation(Side),
}

/// How much of a large tree is built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Extent {
    /// Little, so that a key costs the same anywhere.
    #[default]
    Stepping,
    /// Much, because the user is moving in it.
    Browsing,
}

impl Extent {
    /// The tree holds between one and two such spans of steps.
    fn span(self) -> u64 {
        match self {
            Self::Stepping => 256,
            Self::Browsing => 512 * 1024,
        }
    }
}

impl TreeKind {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Parse => "Tree",
            Self::Abstract => "Abstract syntax tree",
            Self::Derivation(Side::Left) => "Leftmost derivation",
            Self::Derivation(Side::Right) => "Rightmost derivation",
        }
    }

    pub(super) fn next(self) -> Self {
        match self {
            Self::Parse => Self::Abstract,
            Self::Abstract => Self::Derivation(Side::Left),
            Self::Derivation(Side::Left) => Self::Derivation(Side::Right),
            Self::Derivation(Side::Right) => Self::Parse,
        }
    }
}

pub(super) struct TreeView {
    pub tree: Tree,
    pub kind: TreeKind,
    pub extent: Extent,
    /// How many rows the pane has.
    pub rows: usize,
    /// Empty for a derivation.
    pub outline: Outline,
    /// The steps that came before the part shown.
    pub steps_before: u64,
    /// The rows that no fold hides.
    pub visible: Vec<usize>,
}

impl TreeView {
    pub(super) fn grow(model: &Model, timeline: &Timeline, kind: TreeKind, extent: Extent) -> Self {
        let grammar = model.session.grammar();
        let place = model.parse_place();
        let steps_before = if place <= WHOLE_TREE {
            0
        } else {
            (place / extent.span()).saturating_sub(1) * extent.span()
        };
        let parser = timeline.replay(steps_before);
        let mut tree = Tree::new(
            parser
                .stack()
                .top()
                .copied()
                .unwrap_or(grammar.start.into()),
        );
        parser
            .take((place - steps_before) as usize)
            .for_each(|step| tree.grow(grammar, step));
        let (outline, rows) = match kind {
            TreeKind::Parse => (tree.outline_with_attempts(grammar), 0),
            TreeKind::Abstract => (tree.abstracted(model.session.analysis()), 0),
            TreeKind::Derivation(side) => (
                Outline::default(),
                1 + Forms::new(&tree, grammar, side).count(),
            ),
        };
        Self {
            tree,
            kind,
            extent,
            rows,
            outline,
            steps_before,
            visible: Vec::new(),
        }
    }

    /// Hides the branches under `folds`.
    pub(super) fn fold(&mut self, folds: &BTreeSet<usize>) {
        // Folds name rows, which mean something else once the tree's beginning has moved.
        let folds_apply = self.steps_before == 0 || self.extent == Extent::Browsing;
        self.rows -= self.visible.len();
        self.visible.clear();
        let mut folded_at = u32::MAX;
        for (index, row) in self.outline.rows.iter().enumerate() {
            if row.depth <= folded_at {
                self.visible.push(index);
                folded_at = if folds_apply && folds.contains(&index) {
                    row.depth
                } else {
                    u32::MAX
                };
            }
        }
        self.rows += self.visible.len();
    }

    /// The row at which the last step shows.
    pub(super) fn latest(&self) -> usize {
        let after = self.outline.latest.map_or(self.rows, |latest| {
            self.visible.partition_point(|&row| row <= latest)
        });
        after.saturating_sub(1)
    }
}
