//! The last stage: pieces become symbols. `spacing` says where each ends, and `names` and `empty` what it means.

mod candidates;
pub(super) mod empty;
pub(super) mod names;
pub(super) mod spacing;
mod splitting;
pub(super) mod subscripts;
