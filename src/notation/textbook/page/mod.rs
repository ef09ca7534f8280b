//! The first stage: what a document puts around and between its rules becomes spaces.
//!
//! Read `document` first. It calls on the others, each of which finds one kind of thing.

mod annotations;
mod commented;
mod comments;
mod document;
mod escapes;
mod fences;
mod frames;
mod latex;
mod markup;
mod tables;
mod wrappers;

pub(super) use commented::rules_in_comments;
pub(super) use document::rules_alone;
