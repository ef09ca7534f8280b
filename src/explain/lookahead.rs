//! Whether two or three tokens decide a conflict: the strong LL(k) test.
//!
//! FIRST₃ can have billions of members, so it is never built. For one prefix at a time, this works
//! out which terminals can come next, which takes sets no larger than FIRST and FOLLOW.

use std::collections::BTreeMap;

use crate::analysis::{Agenda, Analysis, Conflict};
use crate::grammar::{ProductionId, Symbol, Terminal, TerminalSet};
use crate::monitor::Budget;

/// Making a set costs a step of the budget for each this many terminals.
const TERMINALS_PER_STEP: usize = 256;
/// Reading a body costs a step for each this many symbols.
const SYMBOLS_PER_STEP: usize = 8;

/// Ordered from the easiest to the hardest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lookahead {
    Decides(u8),
    /// The work allowed ran out first.
    Unknown,
    MoreThanThree,
}

/// A set of positions in the prefix, one bit each.
type Positions = u8;

/// Facts about one prefix, for each position in it and each nonterminal.
struct PrefixSets<'a> {
    analysis: &'a Analysis,
    prefix: &'a [Terminal],
    /// The positions up to which the nonterminal derives the prefix exactly.
    ends: Vec<Vec<Positions>>,
    /// What can come next, inside the nonterminal, after the rest of the prefix.
    inside: Vec<Vec<TerminalSet>>,
    /// The same, in what follows the nonterminal.
    behind: Vec<Vec<TerminalSet>>,
}

impl<'a> PrefixSets<'a> {
    fn solve(
        analysis: &'a Analysis,
        uses: &[Vec<ProductionId>],
        prefix: &'a [Terminal],
        budget: &mut Budget<'_>,
    ) -> Option<Self> {
        let grammar = &analysis.grammar;
        if !budget.spend(
            grammar.nonterminals().len() * (1 + grammar.terminals().len() / TERMINALS_PER_STEP),
        ) {
            return None;
        }
        let empty = vec![grammar.per_nonterminal(grammar.empty_set()); prefix.len()];
        let mut prefix_sets = Self {
            analysis,
            prefix,
            ends: vec![grammar.per_nonterminal(0); prefix.len()],
            inside: empty.clone(),
            behind: empty,
        };
        let mut agenda = Agenda::new(grammar);
        let mut next = grammar.empty_set();
        while let Some(visit) = agenda.next() {
            let head = grammar[visit.production].head;
            let body = &grammar[visit.production].body;
            if !budget.spend(1 + body.len() / SYMBOLS_PER_STEP) {
                return None;
            }
            for from in 0..prefix.len() {
                next.clear();
                let ends = prefix_sets.run(body, from, &mut next);
                if ends & !prefix_sets.ends[from][head] != 0
                    || !next.is_subset(&prefix_sets.inside[from][head])
                {
                    prefix_sets.ends[from][head] |= ends;
                    prefix_sets.inside[from][head].add(&next);
                    agenda.wake(visit, &uses[head.index()]);
                }
            }
        }
        let mut agenda = Agenda::new(grammar);
        while let Some(visit) = agenda.next() {
            for (at, inner) in grammar[visit.production]
                .body
                .iter()
                .enumerate()
                .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
            {
                if !budget.spend(1 + at / SYMBOLS_PER_STEP) {
                    return None;
                }
                for from in 0..prefix.len() {
                    prefix_sets.continuations(visit.production, at + 1, from, &mut next);
                    if !next.is_subset(&prefix_sets.behind[from][inner]) {
                        prefix_sets.behind[from][inner].add(&next);
                        agenda.wake(visit, &grammar[inner].productions);
                    }
                }
            }
        }
        Some(prefix_sets)
    }

    fn members(&self, positions: Positions) -> impl Iterator<Item = usize> + use<> {
        (0..=self.prefix.len()).filter(move |at| positions & (1 << at) != 0)
    }

    /// Matches `symbols` against the prefix from `from` on. Adds to `next` what can come after the
    /// whole prefix within them, and gives the positions at which they can end.
    fn run(&self, symbols: &[Symbol], from: usize, next: &mut TerminalSet) -> Positions {
        let mut here: Positions = 1 << from;
        for &symbol in symbols {
            for at in self.members(std::mem::take(&mut here)) {
                match (symbol, self.prefix.get(at)) {
                    (_, None) => {
                        self.analysis.sets.add_first([symbol], next);
                        here |= Positions::from(self.analysis.sets.is_nullable(symbol)) << at;
                    }
                    (Symbol::Terminal(terminal), Some(&wanted)) => {
                        here |= Positions::from(terminal == wanted) << (at + 1)
                    }
                    (Symbol::Nonterminal(inner), Some(_)) => {
                        next.add(&self.inside[at][inner]);
                        here |= self.ends[at][inner];
                    }
                }
            }
            if here == 0 {
                break;
            }
        }
        here
    }

    /// Sets `next` to what can come after the prefix, from `from` on, in a body past `skipped` symbols and in what follows its head.
    fn continuations(
        &self,
        production: ProductionId,
        skipped: usize,
        from: usize,
        next: &mut TerminalSet,
    ) {
        let production = &self.analysis.grammar[production];
        next.clear();
        for at in self.members(self.run(&production.body[skipped..], from, next)) {
            next.add(&self.behind.get(at).unwrap_or(&self.analysis.sets.follow)[production.head]);
        }
    }

    /// The terminals that can follow the prefix with two or more of the rivals.
    fn contested(&self, rivals: &[ProductionId]) -> TerminalSet {
        let grammar = &self.analysis.grammar;
        let mut next = grammar.empty_set();
        let mut taken = grammar.empty_set();
        let mut contested = grammar.empty_set();
        for &rival in rivals {
            self.continuations(rival, 0, 0, &mut next);
            contested.add_common(&next, &taken);
            taken.add(&next);
        }
        contested
    }
}

/// The lookahead that each of `conflicts` needs.
pub(crate) fn needed(
    analysis: &Analysis,
    conflicts: &[&Conflict],
    budget: &mut Budget<'_>,
) -> Vec<Lookahead> {
    let uses = analysis.grammar.uses();
    let mut answers = vec![Lookahead::Decides(2); conflicts.len()];
    // The conflicts that are still open after each prefix.
    let mut open: BTreeMap<Vec<Terminal>, Vec<usize>> = BTreeMap::new();
    for (index, conflict) in conflicts.iter().enumerate() {
        // Nothing comes after the end marker to tell the rivals apart.
        if conflict.terminal == Terminal::END {
            answers[index] = Lookahead::MoreThanThree;
        } else {
            open.entry(vec![conflict.terminal]).or_default().push(index);
        }
    }
    while let Some((prefix, mut indices)) = open.pop_first() {
        indices.retain(|&index| answers[index] < Lookahead::Unknown);
        let prefix_sets = indices
            .first()
            .and_then(|_| PrefixSets::solve(analysis, &uses, &prefix, budget));
        for index in indices {
            let Some(contested) = prefix_sets
                .as_ref()
                .map(|prefix_sets| prefix_sets.contested(&conflicts[index].productions))
            else {
                answers[index] = Lookahead::Unknown;
                continue;
            };
            if contested.contains(Terminal::END) || (prefix.len() == 2 && !contested.is_empty()) {
                answers[index] = Lookahead::MoreThanThree;
            } else if !contested.is_empty() {
                answers[index] = Lookahead::Decides(3);
                for second in contested.iter() {
                    open.entry(vec![prefix[0], second]).or_default().push(index);
                }
            }
        }
    }
    answers
}
