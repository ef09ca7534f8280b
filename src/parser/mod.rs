//! Parsing, one small step at a time. The trace, the tree and stepping back are views of those steps.

mod ast;
mod backtracking;
mod calls;
mod construct;
mod contrast;
mod derivation;
mod input;
mod machine;
mod outline;
mod predictive;
mod repair;
mod settings;
mod shortcuts;
mod stack;
mod step;
pub(crate) mod stream;
mod timeline;
mod tree;

pub(crate) use calls::Call;
pub(crate) use construct::Construct;
pub(crate) use derivation::{Forms, Side};
pub(crate) use machine::{Context, Parser};
pub(crate) use outline::{Mark, Outline, Row};
pub(crate) use repair::Edit;
pub(crate) use settings::{DEFAULT_BUDGET, Method, Recovery, Settings};
pub(crate) use step::{Action, Halt, Progress, Step};
pub(crate) use timeline::{Search, Timeline};
pub(crate) use tree::Tree;

#[cfg(test)]
mod tests;
