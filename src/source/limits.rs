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

/// The refusal for `what` going past `limit`, given in `unit`.
pub(crate) fn exceeded(what: &str, limit: usize, unit: &str, help: &str) -> Diagnostic {
    let amount = match unit {
        "bytes" => format!("{} MiB", limit / MIB),
        _ => format!("{} {unit}", super::text::thousands(limit as u64)),
    };
    Diagnostic::error("limit", format!("{what} is past the limit of {amount}")).help(help)
}
