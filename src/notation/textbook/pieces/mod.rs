//! The fourth stage: a right side becomes a row of names, quoted terminals, ranges, bars and single marks.
//!
//! Read `scanned` first, then `atoms`.

mod angles;
pub(super) mod atoms;
pub(super) mod bars;
mod classes;
mod misquoted;
pub(super) mod other_bars;
mod quotes;
pub(super) mod ranges;
pub(super) mod scanned;
pub(super) mod width;
