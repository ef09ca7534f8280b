//! Which nonterminals can derive one another alone, as in `E → T`, or `A → B C` with C nullable.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::analysis::Analysis;
use crate::grammar::Nonterminal;

pub(super) struct Units {
    /// B comes before A if A can derive B alone. Those on one cycle have the same number.
    pub order: Vec<u32>,
    /// It can derive itself, so whatever it derives has endless trees.
    pub is_cyclic: Vec<bool>,
}

impl Units {
    pub(super) fn new(analysis: &Analysis) -> Self {
        let Analysis { grammar, sets, .. } = analysis;
        let mut units = Self {
            order: grammar.per_nonterminal(0),
            is_cyclic: grammar.per_nonterminal(false),
        };
        let mut graph = DiGraph::<(), ()>::new();
        for _ in grammar.nonterminals() {
            graph.add_node(());
        }
        for id in grammar.productions() {
            let production = &grammar[id];
            let solid = production
                .body
                .iter()
                .filter(|&&symbol| !sets.is_nullable(symbol))
                .count();
            let can_stand_alone =
                |&inner: &Nonterminal| solid == usize::from(!sets.nullable[inner]);
            for inner in production.nonterminals().filter(can_stand_alone) {
                units.is_cyclic[inner] |= inner == production.head;
                graph.add_edge(
                    NodeIndex::new(production.head.index()),
                    NodeIndex::new(inner.index()),
                    (),
                );
            }
        }
        for (order, group) in kosaraju_scc(&graph).iter().enumerate() {
            for member in group {
                units.order[member.index()] = order as u32;
                units.is_cyclic[member.index()] |= group.len() > 1;
            }
        }
        units
    }
}
