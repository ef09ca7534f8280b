//! What is worked out about the parser's current step, once, when a pane first asks.

use super::App;
use crate::grammar::{Nonterminal, Terminal};
use crate::parser::{Call, Forms, Outline, Side, Step, Timeline, Tree};
use crate::wording::narration;

/// While stepping, the tree holds between one and two such spans of steps, so a key costs the same anywhere.
const TREE_SPAN: u64 = 256;
/// Up to this step, the tree is whole.
const WHOLE_TREE: u64 = 1024;
/// The same while the user moves in the tree.
const BROWSING_SPAN: u64 = 512 * 1024;

pub(crate) struct Moment {
    pub step: Step,
    pub sentence: String,
    /// The cell that the parser looked at last, if that was a few steps ago.
    pub last_cell: Option<(Nonterminal, Terminal)>,
    /// The innermost calls of recursive descent.
    pub calls: Vec<Call>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TreeKind {
    Parse,
    Abstract,
    Derivation(Side),
}

impl TreeKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Parse => "Tree",
            Self::Abstract => "Abstract syntax tree",
            Self::Derivation(Side::Left) => "Leftmost derivation",
            Self::Derivation(Side::Right) => "Rightmost derivation",
        }
    }

    pub(crate) fn next(self) -> Self {
        match self {
            Self::Parse => Self::Abstract,
            Self::Abstract => Self::Derivation(Side::Left),
            Self::Derivation(Side::Left) => Self::Derivation(Side::Right),
            Self::Derivation(Side::Right) => Self::Parse,
        }
    }
}

pub(crate) struct TreeView {
    pub tree: Tree,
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
    /// The row at which the last step shows.
    pub(crate) fn latest(&self) -> usize {
        self.outline
            .latest
            .map_or(self.rows, |latest| {
                self.visible.partition_point(|&row| row <= latest)
            })
            .saturating_sub(1)
    }
}

impl App {
    /// Forgets what was worked out for the old place.
    pub(crate) fn refresh(&mut self) {
        self.moment.take();
        self.tree.take();
    }

    pub(crate) fn moment(&self) -> Option<&Moment> {
        let work_out = || {
            let place = self.parse_place();
            let mut last = None;
            let mut last_cell = None;
            let timeline = self.session.timeline.as_ref()?;
            let construct = timeline.construct_at(place);
            let mut replay = timeline.replay(place.saturating_sub(16));
            while replay.steps() < place
                && let Some(step) = replay.step()
            {
                last = Some(step);
                last_cell = step
                    .top
                    .nonterminal()
                    .zip(step.token.terminal)
                    .or(last_cell);
            }
            let calls = replay.parser.calls().take(256).collect();
            last.map(|step| Moment {
                calls,
                step,
                last_cell,
                sentence: narration::step(step, &replay.parser, &replay.context, construct),
            })
        };
        self.moment.get_or_init(work_out).as_ref()
    }

    pub(crate) fn tree(&self) -> Option<&TreeView> {
        self.tree
            .get_or_init(|| Some(self.grow_tree(self.session.timeline.as_ref()?)))
            .as_ref()
    }

    fn grow_tree(&self, timeline: &Timeline) -> TreeView {
        let grammar = self.session.grammar();
        let place = self.parse_place();
        let span = if self.browsing_tree {
            BROWSING_SPAN
        } else {
            TREE_SPAN
        };
        let steps_before = if place <= WHOLE_TREE {
            0
        } else {
            (place / span).saturating_sub(1) * span
        };
        let mut replay = timeline.replay(steps_before);
        let mut tree = Tree::new(replay.parser.stack().next().unwrap_or(grammar.start.into()));
        while replay.steps() < place
            && let Some(step) = replay.step()
        {
            tree.grow(grammar, step);
        }
        let (outline, forms) = match self.tree_kind {
            TreeKind::Parse => (tree.outline(grammar, true), 0),
            TreeKind::Abstract => (tree.abstracted(self.session.analysis()), 0),
            TreeKind::Derivation(side) => (
                Outline::default(),
                1 + Forms::new(&tree, grammar, side).count(),
            ),
        };
        // Folds name rows, which mean something else once the tree's beginning has moved.
        let folds_apply = steps_before == 0 || self.browsing_tree;
        let mut folded_at = u32::MAX;
        let is_shown = |&index: &usize| {
            let depth = outline.rows[index].depth;
            let shown = depth <= folded_at;
            if shown {
                folded_at = if folds_apply && self.folds.contains(&index) {
                    depth
                } else {
                    u32::MAX
                };
            }
            shown
        };
        let visible: Vec<_> = (0..outline.rows.len()).filter(is_shown).collect();
        TreeView {
            rows: visible.len() + forms,
            visible,
            tree,
            outline,
            steps_before,
        }
    }
}
