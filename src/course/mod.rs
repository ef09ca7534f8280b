//! Checking sets and cells that someone has worked out. Practice in the stepper uses the same marking.
//!
//! Read `summary` first: it takes answers from `reading` and hands them to `marking`.
//! `members` and `entries` read what is written for a set and for a cell.

mod entries;
mod marking;
mod members;
mod reading;
mod summary;

pub(crate) use entries::productions;
pub(crate) use marking::{Mistake, cell, nullable_set, terminal_set};
pub(crate) use summary::Grades;

#[cfg(test)]
mod tests;
