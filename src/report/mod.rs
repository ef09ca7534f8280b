//! Results to text and other formats. Nothing here touches a file or the terminal.

pub(crate) mod conflicts;
pub(crate) mod diagnostics;
pub(crate) mod diagram;
pub(crate) mod dot;
pub(crate) mod equations;
pub(crate) mod errors;
mod expected;
pub(crate) mod export;
pub(crate) mod findings;
pub(crate) mod generate;
pub(crate) mod json;
pub(crate) mod labelled;
pub(crate) mod latex;
mod look;
pub(crate) mod narration;
pub(crate) mod prose;
pub(crate) mod rewrites;
pub(crate) mod sheet;
pub(crate) mod spellings;
pub(crate) mod tables;
pub(crate) mod top_down;
pub(crate) mod trace;
pub(crate) mod tree;
pub(crate) mod why;

pub(crate) use look::{Format, Look};
