//! Parsing, one small step at a time. The trace, the tree and stepping back are views of those steps.
//!
//! Read `step` first, then `predictive/parser.rs` and `predictive/panic_mode.rs`. `method` lists
//! the parsers, `timeline` goes to any step, and `tree` grows a tree from the steps.

mod ast;
mod backtracking;
mod construct;
mod contrast;
mod derivation;
mod descent;
mod general;
mod input;
mod machine;
mod method;
mod opinion;
mod outline;
mod predictive;
mod settings;
mod stack;
mod step;
mod timeline;
mod tree;

pub(crate) use construct::Construct;
pub(crate) use derivation::{Forms, Side};
pub(crate) use general::{Frontier, Recogniser};
pub(crate) use input::Input;
pub(crate) use machine::{Call, Edit, Fate, Meeting, Need, Rival};
pub(crate) use method::{Parser, Workings};
pub(crate) use opinion::{Opinion, WrongTurn};
pub(crate) use outline::{Mark, Outline, Row};
pub(crate) use predictive::stream;
pub(crate) use settings::{DEFAULT_BUDGET, Method, Recovery, Settings};
pub(crate) use step::{Action, Halt, Progress, Step};
pub(crate) use timeline::{Direction, Search, Timeline};
pub(crate) use tree::Tree;

#[cfg(test)]
mod tests;
