//! Sizes past which the program refuses, rather than hang or run out of memory.

use super::Diagnostic;

const MIB: usize = 1 << 20;

pub(crate) const GRAMMAR_BYTES: usize = 8 * MIB;
/// For an input that has to be held whole.
pub(crate) const INPUT_BYTES: usize = 256 * MIB;
pub(crate) const PRODUCTIONS: usize = 100_000;
/// Names and marks in a file whose notation has to be worked out.
pub(crate) const SYMBOLS: usize = 3_000_000;
pub(crate) const EBNF_NESTING: usize = 100;
/// Nonterminals times terminals.
pub(crate) const TABLE_CELLS: usize = 50_000_000;
/// Productions in conflicting cells, summed over the table.
pub(crate) const CONFLICT_ENTRIES: usize = 4_000_000;
pub(crate) const HISTORY_CHANGES: usize = 12_000_000;
pub(crate) const AUTOMATON_BYTES: usize = 16 * MIB;
pub(crate) const GENERATED_LEXER_STATES: usize = 2000;
/// Lookaheads tested, summed over a generated parser's functions.
pub(crate) const GENERATED_CASES: usize = 2_000_000;
pub(crate) const TREE_NODES: usize = 10_000_000;
/// Symbols on the parser's stack.
pub(crate) const STACK_DEPTH: usize = 16_000_000;
/// Predictions at one token, beyond those that clear the stack.
pub(crate) const PREDICTIONS_PER_TOKEN: u64 = 2_000_000;

/// Items and subtrees that the general parser may look at: so many, and so many more for each byte.
pub(crate) const GENERAL_WORK: usize = 300_000_000;
pub(crate) const GENERAL_WORK_PER_BYTE: usize = 100;
/// What it may hold. Each is just under a power of two, so that a growing vector stays that small.
pub(crate) const CHART_SUBTREES: usize = 32_000_000;
pub(crate) const CHART_ITEMS: usize = 8_000_000;
pub(crate) const CHART_PREDICTION_BYTES: usize = 64 * MIB;
/// How far a rival production is followed.
pub(crate) const LOOKAHEAD_TOKENS: usize = 100;
/// Strings made on the way to the sets for `--k`, and the largest k.
pub(crate) const LOOKAHEAD_STRINGS: usize = 5_000_000;
pub(crate) const LARGEST_K: usize = 8;

/// The refusal for `what` going past `limit`, given in `unit`.
pub(crate) fn exceeded(what: &str, limit: usize, unit: &str, help: &str) -> Diagnostic {
    let amount = match unit {
        "bytes" => format!("{} MiB", limit / MIB),
        _ => format!("{} {unit}", super::text::thousands(limit as u64)),
    };
    Diagnostic::error("limit", format!("{what} is past the limit of {amount}")).help(help)
}
