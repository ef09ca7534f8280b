//! Which panes a stage has, and where they go. It is worked out from the state and the size alone.
//!
//! The stage's own pane goes below, next to the sentence about it, and the others share the top.
//! What fits is given the room that it needs. What does not is given room for one rule in full.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::canvas::{BORDER, Cursor};
use super::model::Model;
use super::panes::{PaneId, iterations, sets, table, trace};
use super::stages::Stage;
use crate::parser::Workings;

/// A smaller screen shows one pane at a time.
const LEAST_WIDTH: usize = 60;
const LEAST_HEIGHT: usize = 13;
/// The fewest rows for the panes at the top, and for the one below.
const LEAST_TOP: usize = 7;
const LEAST_BOTTOM: usize = 7;
/// The fewest columns for a pane that wraps its lines, and for the Parse pane beside others.
const LEAST_WRAPPING: usize = 36;
const LEAST_PARSE: usize = 46;
/// The fewest columns for a tree, beyond its longest name.
const TREE_BRANCHES: usize = 8;
const LEAST_TREE: usize = 30;
const LEAST_STACK: usize = 20;
/// The rows for a Grammar pane that shows one production, and those that a rule with large sets may take from the parse.
const LEAST_RULE: usize = 5;
const CROWDED_EXTRA: usize = 2;
/// From this width on, a textbook's trace leaves room for the tree.
const TREE_FITS: usize = 100;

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
    /// The rows that the status line always has.
    pub(crate) fn usual_status(screen: Rect) -> u16 {
        const USUAL_HEIGHT: u16 = 24;
        if screen.height >= USUAL_HEIGHT { 3 } else { 2 }
    }

    /// A long sentence may take up to twice that, so that it is not cut.
    pub(crate) fn of(screen: Rect, status_lines: usize) -> Self {
        let usual = Self::usual_status(screen);
        let status = status_lines.clamp(
            usual.into(),
            usize::from(2 * usual)
                .min(usize::from(screen.height / 4))
                .max(usual.into()),
        ) as u16;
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

fn width(area: Rect) -> usize {
    area.width.into()
}

fn height(area: Rect) -> usize {
    area.height.into()
}

/// The first `columns` of `area`, and the rest.
fn left_and_rest(area: Rect, columns: usize) -> (Rect, Rect) {
    let columns = columns.min(width(area)) as u16;
    (
        Rect {
            width: columns,
            ..area
        },
        Rect {
            x: area.x + columns,
            width: area.width - columns,
            ..area
        },
    )
}

fn rest_and_right(area: Rect, columns: usize) -> (Rect, Rect) {
    left_and_rest(area, width(area).saturating_sub(columns))
}

/// The first `rows` of `area`, and the rest.
fn top_and_rest(area: Rect, rows: usize) -> (Rect, Rect) {
    (
        Rect {
            height: rows.min(height(area)) as u16,
            ..area
        },
        super::canvas::below(area, rows),
    )
}

struct Planner<'a> {
    model: &'a Model,
    focus: &'a Focus,
    panes: Vec<(PaneId, Rect)>,
}

pub(crate) fn arrange(model: &Model, focus: &Focus, body: Rect) -> Vec<(PaneId, Rect)> {
    if focus.zoomed || width(body) < LEAST_WIDTH || height(body) < LEAST_HEIGHT {
        let wants_tree = focus.zoomed
            && focus.wants_tree
            && model.stage() == Stage::Parse
            && model.session.timeline.is_some();
        let usual = if wants_tree {
            PaneId::Tree
        } else {
            main_pane(model)
        };
        return vec![(focus.pane().unwrap_or(usual), body)];
    }
    let mut planner = Planner {
        model,
        focus,
        panes: Vec::new(),
    };
    match model.stage() {
        Stage::Nullable | Stage::First | Stage::Follow => planner.set_stage(body),
        Stage::Table => planner.table_stage(body),
        Stage::Parse => planner.parse_stage(body),
    }
    planner.panes
}

impl Planner<'_> {
    fn put(&mut self, pane: PaneId, area: Rect) {
        self.panes.push((pane, area));
    }

    /// Gives the top what the grammar needs, as far as the pane below can spare it. That one would like `needed` rows.
    fn split(&self, body: Rect, needed: usize, top_percent: usize) -> (Rect, Rect) {
        let grammar = self.model.session.grammar();
        let wanted = grammar
            .productions()
            .len()
            .max(grammar.nonterminals().len() + 1)
            + BORDER;
        let spare = height(body)
            .saturating_sub(needed)
            .max(height(body) * top_percent / 100);
        top_and_rest(
            body,
            wanted
                .min(spare)
                .max(LEAST_TOP)
                .min(height(body) - LEAST_BOTTOM),
        )
    }

    /// Puts the grammar on the left, in at most half of `area`, and gives the rest.
    fn beside_grammar(&mut self, area: Rect) -> Rect {
        let (left, rest) = left_and_rest(
            area,
            (self.model.measures.grammar + BORDER)
                .max(LEAST_STACK)
                .min(width(area) / 2),
        );
        self.put(PaneId::Grammar, left);
        rest
    }

    fn set_stage(&mut self, body: Rect) {
        let (top, bottom) = self.split(
            body,
            iterations::natural_height(self.model, width(body)),
            36,
        );
        let rest = self.beside_grammar(top);
        self.put(PaneId::Equations, rest);
        self.put(PaneId::Iterations, bottom);
    }

    fn table_stage(&mut self, body: Rect) {
        let analysis = self.model.session.analysis();
        let grid = self.model.measures.whole_table(width(body) - BORDER);
        let needed = grid.map_or(usize::MAX, |grid| {
            analysis.grammar.nonterminals().len() + grid.header_rows + BORDER
        });
        let (top, mut bottom) = self.split(body, needed, 36);
        let rest = self.beside_grammar(top);
        self.put(PaneId::Sets, rest);
        // A table whose columns all show is its own overview.
        if needed == usize::MAX && !analysis.conflicts.is_empty() {
            let overview;
            (bottom, overview) = rest_and_right(bottom, width(body) * 3 / 10);
            self.put(PaneId::Overview, overview);
        }
        self.put(PaneId::Table, bottom);
    }

    fn parse_stage(&mut self, mut body: Rect) {
        let model = self.model;
        if model.session.timeline.is_none() {
            /// One line asks for an input.
            const ASKING: usize = BORDER + 1;
            let (top, bottom) = top_and_rest(body, height(body) - ASKING);
            self.grammar_and_tables(top);
            return self.put(PaneId::Parse, bottom);
        }
        let tree_width = (model.measures.longest_name + TREE_BRANCHES + BORDER).max(LEAST_TREE);
        let is_search = model.workings() == Workings::Search;
        let has_room_for_tree = width(body) >= LEAST_PARSE + tree_width;
        // A search is best seen in its tree, so that gets the whole height too.
        let is_tree_tall = self.focus.wants_tree
            || self.focus.pane() == Some(PaneId::Tree)
            || is_search && has_room_for_tree && trace::has_columns(model, width(body) * 3 / 5);
        if is_tree_tall {
            let tree;
            (body, tree) = rest_and_right(
                body,
                tree_width.max(width(body) * 2 / 5).min(width(body) / 2),
            );
            self.put(PaneId::Tree, tree);
        }
        let (mut top, mut bottom) =
            self.split(body, usize::MAX, if height(body) < 24 { 55 } else { 45 });
        if !is_search && !is_tree_tall && self.is_crowded(top) {
            (top, bottom) = top_and_rest(
                body,
                (height(top) + CROWDED_EXTRA).min(height(body) - LEAST_BOTTOM),
            );
        }
        if is_search {
            let rest = if width(top) < LEAST_PARSE {
                self.put(PaneId::Grammar, top);
                None
            } else {
                Some(self.beside_grammar(top))
            };
            self.panes.extend(rest.map(|rest| (PaneId::Choices, rest)));
        } else {
            self.grammar_and_tables(top);
        }
        let has_columns =
            trace::has_columns(model, width(bottom)) && model.workings() != Workings::Procedures;
        let stack_width = if has_columns {
            0
        } else {
            (model.measures.longest_name + BORDER + "▸()".chars().count())
                .max(LEAST_STACK)
                .min(width(bottom) / 2)
        };
        let shows_tree = if has_columns {
            width(bottom) >= TREE_FITS
        } else {
            width(bottom) >= LEAST_PARSE + stack_width + tree_width
        };
        if shows_tree && !is_tree_tall {
            let tree;
            (bottom, tree) = rest_and_right(
                bottom,
                tree_width
                    .max(width(bottom) * 3 / 10)
                    .min(width(bottom) - LEAST_PARSE - stack_width),
            );
            self.put(PaneId::Tree, tree);
        }
        let least_parse = if is_tree_tall {
            LEAST_PARSE
        } else {
            LEAST_WRAPPING
        };
        if !has_columns && width(bottom) >= least_parse + stack_width {
            let stack;
            (bottom, stack) = rest_and_right(bottom, stack_width);
            self.put(PaneId::Stack, stack);
        }
        self.put(PaneId::Parse, bottom);
    }

    /// Whether the sets and the row of the rule in view are too much for one column beside the grammar.
    fn is_crowded(&self, area: Rect) -> bool {
        let grammar_width = (self.model.measures.grammar + BORDER)
            .max(LEAST_STACK)
            .min(width(area) / 2);
        let columns = width(area).saturating_sub(grammar_width + BORDER);
        width(area) < 3 * LEAST_WRAPPING
            && sets::natural_height(self.model, columns)
                + table::least_height(self.model, columns)
                + 2 * BORDER
                > height(area)
    }

    /// The grammar, the sets and the table, for the parser to refer to.
    fn grammar_and_tables(&mut self, area: Rect) {
        let measures = &self.model.measures;
        let grammar_width = measures.grammar + BORDER;
        let sets_width = measures.sets() + BORDER;
        let room = width(area).saturating_sub(grammar_width + sets_width + BORDER);
        let inspected = self.focus.pane();
        if let Some(grid) = measures.whole_table(room) {
            let spare = ((room - grid.width) / 3).min(8);
            let (grammar, rest) = left_and_rest(area, grammar_width + spare);
            let (sets, table) = left_and_rest(rest, sets_width + spare);
            self.panes.extend([
                (PaneId::Grammar, grammar),
                (PaneId::Sets, sets),
                (PaneId::Table, table),
            ]);
        } else if inspected == Some(PaneId::Table) {
            self.put(PaneId::Table, area);
        } else if width(area) < LEAST_WIDTH {
            let has_room = measures
                .whole_table(width(area).saturating_sub(grammar_width + BORDER))
                .is_some()
                && inspected != Some(PaneId::Sets);
            let rest = if has_room {
                self.beside_grammar(area)
            } else {
                area
            };
            self.put(
                match inspected {
                    Some(PaneId::Sets) => PaneId::Sets,
                    _ if has_room => PaneId::Table,
                    _ => PaneId::Grammar,
                },
                rest,
            );
        } else if width(area) >= 3 * LEAST_WRAPPING {
            let (grammar, rest) = left_and_rest(area, grammar_width.min(width(area) * 36 / 100));
            let (sets, table) = left_and_rest(rest, width(rest) / 2);
            self.panes.extend([
                (PaneId::Grammar, grammar),
                (PaneId::Sets, sets),
                (PaneId::Table, table),
            ]);
        } else if inspected.is_none() && self.is_crowded(area) && height(area) >= 2 * LEAST_RULE {
            let (left, sets) = left_and_rest(area, width(area) / 2);
            let for_table = table::least_height(self.model, width(left) - BORDER) + BORDER;
            let (grammar, table) =
                top_and_rest(left, height(left).saturating_sub(for_table).max(LEAST_RULE));
            self.panes.extend([
                (PaneId::Grammar, grammar),
                (PaneId::Sets, sets),
                (PaneId::Table, table),
            ]);
        } else {
            let rest = self.beside_grammar(area);
            if inspected == Some(PaneId::Sets) {
                return self.put(PaneId::Sets, rest);
            }
            // Each gets what the rule in view needs, and they share what is left or lacking.
            let for_sets = sets::natural_height(self.model, width(rest) - BORDER);
            let for_table = table::natural_height(self.model, width(rest) - BORDER);
            let least_table = table::least_height(self.model, width(rest) - BORDER);
            let rows = height(rest).saturating_sub(2 * BORDER);
            let most = for_sets
                .max(rows / 2)
                .min(rows.saturating_sub(least_table).max(rows / 2));
            let share = rows.saturating_sub(for_table).max(for_sets).min(most);
            let (sets, table) = top_and_rest(rest, share + BORDER);
            self.panes
                .extend([(PaneId::Sets, sets), (PaneId::Table, table)]);
        }
    }
}
