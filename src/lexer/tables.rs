//! The lexer as small tables over characters, for a generated parser to carry.

use std::collections::{BTreeMap, BTreeSet};

use regex_syntax::hir::{Class, Hir, HirKind};

use super::automaton::{Automaton, START, StateId};
use super::line_ends::line_ends_for;
use super::patterns::{self, Literal, Meaning};
use crate::grammar::{Grammar, Terminal};
use crate::source::{Diagnostic, LineEnds, limits};

/// Surrogates are no characters, so a range that would start among them starts here.
const AFTER_SURROGATES: u32 = 0xE000;
/// Assertions such as `\b` tell only ASCII characters apart.
const ASCII_END: u32 = 128;

/// For one state and one class of characters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell {
    pub next: Option<usize>,
    /// The pattern that ends before the character.
    pub matched: Option<usize>,
}

/// The code points from `start` up to the next range are of one class.
pub(crate) struct ClassRange {
    pub start: u32,
    pub class: usize,
}

pub(crate) struct Tables<'a> {
    /// One of these wins a tie with a pattern.
    pub literals: Vec<Literal<'a>>,
    pub line_ends: LineEnds,
    /// What each pattern matches; `None` for text to skip.
    pub patterns: Vec<Option<Terminal>>,
    /// In ascending order. Class 0 is the end of the text.
    pub classes: Vec<ClassRange>,
    /// By state, then class. State 0 is the start.
    pub cells: Vec<Vec<Cell>>,
}

/// Code points between which no pattern tells characters apart.
fn boundaries(expressions: &[Hir]) -> Vec<char> {
    let mut found = BTreeSet::from([0, AFTER_SURROGATES]);
    let mut add = |first: u32, last: u32| found.extend([first, last + 1]);
    let mut todo: Vec<_> = expressions.iter().collect();
    while let Some(part) = todo.pop() {
        match part.kind() {
            HirKind::Literal(bytes) => {
                for only in String::from_utf8_lossy(&bytes.0).chars() {
                    add(only.into(), only.into());
                }
            }
            HirKind::Class(Class::Unicode(class)) => {
                for range in class.iter() {
                    add(range.start().into(), range.end().into());
                }
            }
            HirKind::Class(Class::Bytes(class)) => {
                for range in class.iter() {
                    add(range.start().into(), range.end().into());
                }
            }
            HirKind::Look(_) => {
                for ascii in 0..ASCII_END {
                    add(ascii, ascii);
                }
            }
            kind => todo.extend(kind.subs()),
        }
    }
    found.into_iter().filter_map(char::from_u32).collect()
}

impl<'a> Tables<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Result<Self, Diagnostic> {
        let literals = patterns::literals(grammar);
        let (meanings, expressions): (Vec<_>, Vec<_>) =
            patterns::patterns(grammar)?.into_iter().unzip();
        let mut automaton = Automaton::new(&expressions)?;
        let samples = boundaries(&expressions);
        let mut states: Vec<StateId> = vec![START];
        let mut numbers = BTreeMap::from([(START, 0)]);
        // A column for the end of the text, then one for each sample.
        let mut columns: Vec<Vec<Cell>> = vec![Vec::new(); samples.len() + 1];
        while let Some(&state) = states.get(columns[0].len()) {
            if states.len() > limits::GENERATED_LEXER_STATES || automaton.is_overfull() {
                return Err(limits::exceeded(
                    "the generated lexer",
                    limits::GENERATED_LEXER_STATES,
                    "states",
                    "simplify the %token patterns",
                ));
            }
            columns[0].push(Cell {
                next: None,
                matched: automaton.edge(state, None).matched,
            });
            for (sample, column) in samples.iter().zip(&mut columns[1..]) {
                let bytes = sample.to_string().into_bytes();
                let next = bytes
                    .iter()
                    .try_fold(state, |state, &byte| automaton.edge(state, Some(byte)).next)
                    .map(|next| {
                        *numbers.entry(next).or_insert_with(|| {
                            states.push(next);
                            states.len() - 1
                        })
                    });
                column.push(Cell {
                    next,
                    matched: automaton.edge(state, Some(bytes[0])).matched,
                });
            }
        }
        let mut distinct = vec![&columns[0]];
        let mut class_of = BTreeMap::new();
        let mut classes = Vec::new();
        for (&sample, column) in samples.iter().zip(&columns[1..]) {
            let class = *class_of.entry(column).or_insert(distinct.len());
            if class == distinct.len() {
                distinct.push(column);
            }
            classes.push(ClassRange {
                start: sample.into(),
                class,
            });
        }
        classes.dedup_by_key(|range| range.class);
        let cells = (0..states.len())
            .map(|state| distinct.iter().map(|column| column[state]).collect())
            .collect();
        let patterns = meanings
            .into_iter()
            .map(|meaning| {
                if let Meaning::Terminal(terminal) = meaning {
                    Some(terminal)
                } else {
                    None
                }
            })
            .collect();
        Ok(Self {
            line_ends: line_ends_for(grammar),
            literals,
            patterns,
            classes,
            cells,
        })
    }
}
