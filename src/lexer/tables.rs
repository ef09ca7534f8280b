//! The lexer as small tables over characters, for a generated parser to carry.

use std::collections::{BTreeMap, BTreeSet};

use regex_syntax::hir::{Class, Hir, HirKind};

use super::automaton::{Automaton, START, StateId};
use super::line_ends::line_ends_for;
use super::patterns::{self, Literal, Meaning};
use crate::grammar::{Grammar, Terminal};
use crate::source::{Diagnostic, LineEnds, limits};

/// For one state and one class of characters: the next state, and the pattern that ends before the character.
pub(crate) type Cell = (Option<usize>, Option<usize>);

pub(crate) struct Tables<'a> {
    /// One of these wins a tie with a pattern.
    pub literals: Vec<Literal<'a>>,
    pub line_ends: LineEnds,
    /// What each pattern matches; `None` for text to skip.
    pub patterns: Vec<Option<Terminal>>,
    /// From each of these code points up to the next, characters are of that class. Class 0 is the end of the text.
    pub classes: Vec<(u32, usize)>,
    /// By state, then class. State 0 is the start.
    pub cells: Vec<Vec<Cell>>,
}

/// Code points between which no pattern tells characters apart.
fn boundaries(expressions: &[Hir]) -> Vec<char> {
    let mut found = BTreeSet::from([0, 0xE000]);
    let mut add = |first: u32, last: u32| found.extend([first, last + 1]);
    let mut todo: Vec<_> = expressions.iter().collect();
    while let Some(part) = todo.pop() {
        match part.kind() {
            HirKind::Literal(bytes) => String::from_utf8_lossy(&bytes.0)
                .chars()
                .for_each(|only| add(only.into(), only.into())),
            HirKind::Class(Class::Unicode(class)) => class
                .iter()
                .for_each(|range| add(range.start().into(), range.end().into())),
            HirKind::Class(Class::Bytes(class)) => class
                .iter()
                .for_each(|range| add(range.start().into(), range.end().into())),
            HirKind::Look(_) => (0..128).for_each(|ascii| add(ascii, ascii)),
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
        let (mut states, mut numbers): (Vec<StateId>, _) =
            (vec![START], BTreeMap::from([(START, 0)]));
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
            columns[0].push((None, automaton.edge(state, None).matched));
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
                column.push((next, automaton.edge(state, Some(bytes[0])).matched));
            }
        }
        let mut distinct = vec![&columns[0]];
        let mut class_of = BTreeMap::new();
        let mut classes = Vec::new();
        for (&sample, column) in samples.iter().zip(&columns[1..]) {
            let class = *class_of.entry(column).or_insert(distinct.len());
            distinct.extend((class == distinct.len()).then_some(column));
            classes.push((sample.into(), class));
        }
        classes.dedup_by_key(|&mut (_, class)| class);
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
