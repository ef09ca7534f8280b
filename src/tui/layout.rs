//! Which panes a stage has, and where they go. It is worked out from the state and the size alone.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::canvas::Cursor;
use super::model::Model;
use super::panes::{PaneId, grammar, iterations, sets};
use super::stages::Stage;
use crate::parser::Workings;

/// From this width on, the tree has room beside the trace.
const TREE_FITS: u16 = 100;

/// What the user has asked to see.
#[derive(Default)]
pub(crate) struct Focus {
    /// The pane that has the cursor.
    pub inspecting: Option<(PaneId, Cursor)>,
    pub zoomed: bool,
    /// The tree shows on a narrow screen too.
    pub wants_tree: bool,
}

impl Focus {
    pub(crate) fn pane(&self) -> Option<PaneId> {
        self.inspecting.map(|(pane, _)| pane)
    }
}

pub(crate) struct Parts {
    pub header: Rect,
    pub body: Rect,
    pub status: Rect,
    pub footer: Rect,
}

impl Parts {
    pub(crate) fn of(screen: Rect) -> Self {
        /// A screen with this many rows has three for the sentence, and a smaller one two.
        const USUAL_HEIGHT: u16 = 24;
        let status = if screen.height >= USUAL_HEIGHT { 3 } else { 2 };
        let [header, body, status, footer] =
            Layout::vertical([Length(1), Fill(1), Length(status), Length(1)]).areas(screen);
        Self {
            header,
            body,
            status,
            footer,
        }
    }
}

/// The pane in which the stage happens.
pub(crate) fn main_pane(model: &Model) -> PaneId {
    match model.stage() {
        Stage::Nullable | Stage::First | Stage::Follow => PaneId::Iterations,
        Stage::Table => PaneId::Table,
        Stage::Parse => PaneId::Parse,
    }
}

/// The panes that can have the cursor, in the order in which they get it.
pub(crate) fn inspectable(model: &Model) -> &'static [PaneId] {
    use PaneId::{Equations, Grammar, Iterations, Parse, Sets, Table, Tree};
    match model.stage() {
        Stage::Nullable | Stage::First | Stage::Follow => &[Grammar, Equations, Iterations],
        Stage::Parse if model.session.timeline.is_some() => match model.workings() {
            Workings::Table | Workings::Procedures => &[Grammar, Sets, Table, Parse, Tree],
            Workings::Search => &[Grammar, Parse, Tree],
        },
        Stage::Table | Stage::Parse => &[Grammar, Sets, Table],
    }
}

/// The stage's own pane goes below, next to the sentence about it; the others share the top.
pub(crate) fn arrange(model: &Model, focus: &Focus, body: Rect) -> Vec<(PaneId, Rect)> {
    let inspected = focus.pane();
    if focus.zoomed || body.width < 60 || body.height < 13 {
        return vec![(inspected.unwrap_or(main_pane(model)), body)];
    }
    let grammar = model.session.grammar();
    let wanted = grammar
        .productions()
        .len()
        .max(grammar.nonterminals().len() + 1)
        + 2
        + grammar::FACTS_HEIGHT;
    let height = usize::from(body.height);
    let heads = grammar.nonterminals().len();
    let needed_below = match model.stage() {
        _ if let Some(growth) = model.growth().filter(|_| !iterations::are_turned(model)) => {
            model.session.history.log(growth.kind).iterations() as usize + 4
        }
        Stage::Nullable | Stage::First | Stage::Follow | Stage::Table => heads + 3,
        Stage::Parse => height,
    };
    let top_height = wanted
        .clamp(
            8,
            (height * 9 / 20)
                .max(height.saturating_sub(needed_below))
                .max(8),
        )
        .min(height - 7) as u16;
    let [top, bottom] = Layout::vertical([Length(top_height), Fill(1)]).areas(body);
    // The pane being inspected may take more than its share.
    let share = |pane, wanted: usize, percent: usize| {
        let percent = if inspected == Some(pane) {
            percent + 18
        } else {
            percent
        };
        Length(wanted.min(usize::from(body.width) * percent / 100) as u16)
    };
    let grammar_width = share(
        PaneId::Grammar,
        grammar::natural_width(model),
        if model.stage() == Stage::Parse {
            32
        } else {
            38
        },
    );
    match model.stage() {
        Stage::Nullable | Stage::First | Stage::Follow => {
            let [left, middle, right] =
                Layout::horizontal([grammar_width, Fill(1), Length(12)]).areas(top);
            let [upper, lower] = Layout::vertical([Fill(1), Fill(1)]).areas(right);
            vec![
                (PaneId::Grammar, left),
                (PaneId::Equations, middle),
                (PaneId::Table, upper),
                (PaneId::Parse, lower),
                (PaneId::Iterations, bottom),
            ]
        }
        Stage::Table => {
            let [left, middle, right] =
                Layout::horizontal([grammar_width, Fill(1), Length(12)]).areas(top);
            vec![
                (PaneId::Grammar, left),
                (PaneId::Sets, middle),
                (PaneId::Parse, right),
                (PaneId::Table, bottom),
            ]
        }
        // Backtracking uses neither the sets nor the table, and its tree is what there is to see.
        Stage::Parse
            if model.workings() == Workings::Search && model.session.timeline.is_some() =>
        {
            let [left, tree] = Layout::horizontal([Fill(1), Length(body.width / 3)]).areas(body);
            let [upper, trace] = Layout::vertical([Length(top_height), Fill(1)]).areas(left);
            let [rules, choices] = Layout::horizontal([grammar_width, Fill(1)]).areas(upper);
            vec![
                (PaneId::Grammar, rules),
                (PaneId::Choices, choices),
                (PaneId::Parse, trace),
                (PaneId::Tree, tree),
            ]
        }
        Stage::Parse if focus.wants_tree && model.session.timeline.is_some() => {
            let [left, tree] =
                Layout::horizontal([Fill(1), Length(body.width * 2 / 5)]).areas(body);
            let [upper, trace] = Layout::vertical([Length(top_height), Fill(1)]).areas(left);
            let [rules, other] = Layout::horizontal([grammar_width, Fill(1)]).areas(upper);
            let beside = if inspected == Some(PaneId::Sets) {
                PaneId::Sets
            } else {
                PaneId::Table
            };
            vec![
                (PaneId::Grammar, rules),
                (beside, other),
                (PaneId::Parse, trace),
                (PaneId::Tree, tree),
            ]
        }
        Stage::Parse => {
            let sets_width = share(
                PaneId::Sets,
                sets::natural_width(model),
                if inspected == Some(PaneId::Table) {
                    22
                } else {
                    32
                },
            );
            let [left, middle, right] =
                Layout::horizontal([grammar_width, sets_width, Fill(1)]).areas(top);
            let mut panes = vec![
                (PaneId::Grammar, left),
                (PaneId::Sets, middle),
                (PaneId::Table, right),
            ];
            let tree_percent = match inspected {
                Some(PaneId::Tree) => 50,
                _ if body.width >= TREE_FITS && model.session.timeline.is_some() => 32,
                _ => 0,
            };
            let [trace, tree] = Layout::horizontal([
                Fill(1),
                Length((u32::from(body.width) * tree_percent / 100) as u16),
            ])
            .areas(bottom);
            panes.push((PaneId::Parse, trace));
            panes.extend((tree_percent > 0).then_some((PaneId::Tree, tree)));
            panes
        }
    }
}
