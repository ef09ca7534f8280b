//! The panes. Each has its own state, keys and drawing, and reads the model.
//!
//! Read `pane` first, then `equations`, the smallest. To add a pane, write its module, list it
//! here, and give it room in `layout`.

mod choices;
mod descent;
mod equations;
mod grammar;
mod growth;
pub(crate) mod iterations;
mod outline;
mod overview;
mod pane;
pub(crate) mod parse;
mod procedures;
pub(crate) mod sets;
mod source;
mod stack;
pub(crate) mod table;
mod table_grid;
mod table_rows;
pub(crate) mod trace;
pub(crate) mod tree;
mod tree_view;

pub(crate) use pane::{Export, Pane, Reply};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PaneId {
    Grammar,
    Equations,
    Iterations,
    Sets,
    Table,
    Parse,
    Choices,
    Tree,
    Stack,
    Overview,
}

#[derive(Default)]
pub(crate) struct Panes {
    grammar: grammar::GrammarPane,
    equations: equations::EquationsPane,
    iterations: iterations::IterationsPane,
    sets: sets::SetsPane,
    table: table::TablePane,
    pub parse: parse::ParsePane,
    choices: choices::ChoicesPane,
    pub tree: tree::TreePane,
    stack: stack::StackPane,
    pub overview: overview::OverviewPane,
}

/// The field for an id, borrowed in the way that `borrow` says.
macro_rules! field {
    ($panes:ident, $id:ident, $($borrow:tt)+) => {
        match $id {
            PaneId::Grammar => $($borrow)+ $panes.grammar,
            PaneId::Equations => $($borrow)+ $panes.equations,
            PaneId::Iterations => $($borrow)+ $panes.iterations,
            PaneId::Sets => $($borrow)+ $panes.sets,
            PaneId::Table => $($borrow)+ $panes.table,
            PaneId::Parse => $($borrow)+ $panes.parse,
            PaneId::Choices => $($borrow)+ $panes.choices,
            PaneId::Tree => $($borrow)+ $panes.tree,
            PaneId::Stack => $($borrow)+ $panes.stack,
            PaneId::Overview => $($borrow)+ $panes.overview,
        }
    };
}

impl Panes {
    pub(crate) fn get(&self, id: PaneId) -> &dyn Pane {
        field!(self, id, &)
    }

    pub(crate) fn get_mut(&mut self, id: PaneId) -> &mut dyn Pane {
        field!(self, id, &mut)
    }
}
