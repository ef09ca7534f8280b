//! The third stage: rules that only say what a token looks like are taken out, and their heads become terminals.
//!
//! `patterns` takes regular expressions, and `descriptions` prose and whatever `informal` finds.

pub(super) mod descriptions;
mod informal;
pub(super) mod patterns;
