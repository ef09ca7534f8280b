//! The fifth stage: which brackets and marks are EBNF's operators.
//!
//! `brackets` weighs the evidence for a style, `operators` and `slides` mark them, and `intents` makes the exceptions.

pub(super) mod brackets;
pub(super) mod intents;
pub(super) mod leftovers;
pub(super) mod operators;
mod pairs;
mod places;
mod slides;
