//! How each nullable nonterminal derives ε. That needs no input, so the chart never works it out.

use super::units::Units;
use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, ProductionId, Terminal};

pub(super) struct EmptyTrees {
    /// For each nonterminal, the productions that lead to ε without going round a cycle.
    ways: Vec<Vec<ProductionId>>,
    /// It derives ε with more than one tree.
    pub is_ambiguous: Vec<bool>,
}

/// Sorts the productions of a cell as the table parser would take them.
pub(super) fn rank(
    analysis: &Analysis,
    id: ProductionId,
    lookahead: Option<Terminal>,
) -> impl Ord + use<> {
    let production = &analysis.grammar[id];
    let is_through_first =
        lookahead.is_none_or(|next| analysis.sets.can_start(&production.body, next));
    (!production.preferred, !is_through_first, id)
}

impl EmptyTrees {
    pub(super) fn new(analysis: &Analysis, units: &Units) -> Self {
        let grammar = &analysis.grammar;
        let nullable: Vec<_> = grammar
            .productions()
            .filter(|&id| analysis.sets.all_nullable(&grammar[id].body))
            .collect();
        let mut counts = grammar.per_nonterminal(0);
        let mut uses = grammar.per_nonterminal(Vec::new());
        for &id in &nullable {
            counts[grammar[id].head] += 1;
            grammar[id]
                .nonterminals()
                .for_each(|inner| uses[inner].push(id));
        }
        let mut trees = Self {
            ways: grammar.per_nonterminal(Vec::new()),
            is_ambiguous: grammar.per_nonterminal(false),
        };
        // A production is ready once every symbol of its body has a way.
        let mut unready: Vec<_> = grammar
            .productions()
            .map(|id| grammar[id].body.len())
            .collect();
        let mut ready: Vec<_> = nullable
            .into_iter()
            .filter(|&id| unready[id] == 0)
            .collect();
        while let Some(id) = ready.pop() {
            let head = grammar[id].head;
            if trees.ways[head].is_empty() {
                trees.ways[head].push(id);
                trees.is_ambiguous[head] = counts[head] > 1
                    || grammar[id]
                        .nonterminals()
                        .any(|inner| trees.is_ambiguous[inner]);
                for &user in &uses[head] {
                    unready[user] -= 1;
                    if unready[user] == 0 {
                        ready.push(user);
                    }
                }
            } else if !grammar[id]
                .nonterminals()
                .any(|inner| units.order[inner] == units.order[head])
            {
                trees.ways[head].push(id);
            }
        }
        trees
    }

    /// The production with which the nullable `head` vanishes before `lookahead`.
    pub(super) fn choice(
        &self,
        analysis: &Analysis,
        head: Nonterminal,
        lookahead: Option<Terminal>,
    ) -> ProductionId {
        match self.ways[head][..] {
            [only] => only,
            ref ways => ways
                .iter()
                .copied()
                .min_by_key(|&id| rank(analysis, id, lookahead))
                .unwrap_or(analysis.grammar[head].productions[0]),
        }
    }
}
