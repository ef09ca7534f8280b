//! The second stage: lines become rules, each with a head and the text of its right side.
//!
//! Read `rules` first. `lines` and `long_arrows` find the arrows, and `odd_heads`, `labels`, `arrowless` and `lost`
//! the rules that hide theirs.
//! `header`, `headings` and `parts` settle which lines count. `habits` is what the whole file says about one line.

mod arrowless;
mod habits;
mod header;
mod headings;
mod labels;
mod lines;
mod long_arrows;
mod lost;
mod odd;
mod odd_heads;
mod parts;
pub(super) mod raw;
pub(super) mod rules;
mod strays;
mod surroundings;
pub(super) mod terminators;
mod titles;
mod unbarred;
mod wholes;
