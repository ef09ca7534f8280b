//! Useless and left-recursive nonterminals.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, ProductionId};

/// Each vector is indexed by nonterminal.
#[derive(Debug)]
pub(crate) struct Health {
    pub reachable: Vec<bool>,
    pub productive: Vec<bool>,
    /// Groups of nonterminals that are left recursive through each other, in file order.
    pub recursive_groups: Vec<Vec<Nonterminal>>,
    group_of: Vec<Option<usize>>,
}

impl Health {
    pub(super) fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let recursive_groups = recursive_groups(grammar, sets);
        let mut group_of = grammar.per_nonterminal(None);
        for (index, group) in recursive_groups.iter().enumerate() {
            group
                .iter()
                .for_each(|&member| group_of[member] = Some(index));
        }
        Self {
            reachable: grammar.reachable(grammar.start, |_| true),
            productive: grammar.productive(),
            recursive_groups,
            group_of,
        }
    }

    pub(crate) fn has_left_recursion(&self) -> bool {
        !self.recursive_groups.is_empty()
    }

    pub(crate) fn is_left_recursive(&self, nonterminal: Nonterminal) -> bool {
        self.group_of[nonterminal].is_some()
    }

    /// Whether the two are left recursive through each other.
    pub(crate) fn in_same_group(&self, one: Nonterminal, other: Nonterminal) -> bool {
        self.is_left_recursive(one) && self.group_of[one] == self.group_of[other]
    }

    /// The fewest productions that lead from `start` back to itself at the left edge; empty if none do.
    pub(crate) fn left_cycle(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        start: Nonterminal,
    ) -> Vec<ProductionId> {
        let mut came_by = rustc_hash::FxHashMap::default();
        let mut queue = VecDeque::from_iter(self.is_left_recursive(start).then_some(start));
        while let Some(head) = queue.pop_front() {
            for &production in &grammar[head].productions {
                for corner in left_corners(grammar, sets, production) {
                    if corner == start {
                        let back = |&step: &ProductionId| came_by.get(&grammar[step].head).copied();
                        let mut cycle: Vec<_> =
                            std::iter::successors(Some(production), back).collect();
                        cycle.reverse();
                        return cycle;
                    }
                    if self.in_same_group(start, corner) && !came_by.contains_key(&corner) {
                        came_by.insert(corner, production);
                        queue.push_back(corner);
                    }
                }
            }
        }
        Vec::new()
    }
}

fn left_corners<'a>(
    grammar: &'a Grammar,
    sets: &Sets,
    production: ProductionId,
) -> impl Iterator<Item = Nonterminal> + use<'a> {
    sets.left_edge(&grammar[production].body)
        .iter()
        .filter_map(|symbol| symbol.nonterminal())
}

fn recursive_groups(grammar: &Grammar, sets: &Sets) -> Vec<Vec<Nonterminal>> {
    let node = |nonterminal: Nonterminal| NodeIndex::new(nonterminal.index());
    let graph = DiGraph::<(), ()>::from_edges(grammar.productions().flat_map(|production| {
        left_corners(grammar, sets, production)
            .map(move |corner| (node(grammar[production].head), node(corner)))
    }));
    let mut recursive_groups: Vec<Vec<Nonterminal>> = kosaraju_scc(&graph)
        .into_iter()
        .filter(|component| component.len() > 1 || graph.contains_edge(component[0], component[0]))
        .map(|component| {
            component
                .iter()
                .map(|node| Nonterminal::new(node.index()))
                .collect()
        })
        .collect();
    recursive_groups.iter_mut().for_each(|group| group.sort());
    recursive_groups.sort();
    recursive_groups
}
