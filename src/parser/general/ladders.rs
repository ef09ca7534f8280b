//! Keeps right recursion linear, after Leo (1991).
//!
//! With `L → a L | ε`, each `a` may complete every `L` before it, one by the other. Where each of
//! those has only one thing to do, they form a *ladder*. Its top is remembered, and reached in one move.

use rustc_hash::FxHashMap;

use super::agenda::urgency;
use super::chart::Chart;
use super::dots::Outlook;
use super::forest::Tree;
use super::item::{Edges, Item, Trees};
use crate::grammar::Terminal;

/// A shorter climb is quicker done than looked up. The tests' short inputs should meet ladders too.
pub(super) const LONG_CLIMB: usize = if cfg!(test) { 0 } else { 6 };
const MOST_REMEMBERED: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Foot {
    place: u32,
    dot: u32,
    edges: Edges,
    lookahead: Option<Terminal>,
}

/// For each foot, the complete item at the top, with the ladder as its tree.
#[derive(Default)]
pub(super) struct Ladders(FxHashMap<Foot, Item>);

impl Chart {
    /// The item that `complete` completes in its turn, if it does nothing else.
    fn next_rung(&mut self, complete: Item, lookahead: Option<Terminal>) -> Option<Item> {
        let mut takers = 0;
        let mut rung = None;
        self.for_each_taker(
            Item {
                trees: Trees::One,
                ..complete
            },
            lookahead,
            |chart, item| match chart.dots.outlook(&chart.analysis, item.dot, lookahead) {
                Outlook::Dies => {}
                Outlook::GoesOn => takers += 1,
                Outlook::Completes { end, is_ambiguous } => {
                    takers += 1;
                    let head = chart.dots[end].head;
                    rung = Some(Item {
                        dot: chart.dots.missing[head],
                        trees: item
                            .trees
                            .max(Trees::several_if(is_ambiguous || chart.dots[end].is_cyclic)),
                        ..item
                    });
                }
            },
        );
        rung.filter(|&rung| {
            takers == 1 && urgency(&self.dots, rung) < urgency(&self.dots, complete)
        })
    }

    /// The complete item at the top of the ladder on which `complete` stands, if it stands on one.
    #[inline(never)]
    pub(super) fn climb_ladder(
        &mut self,
        complete: Item,
        lookahead: Option<Terminal>,
    ) -> Option<Item> {
        let mut path = Vec::new();
        let mut here = complete;
        let mut top = loop {
            let foot = Foot {
                place: self.places[here.origin as usize].serial,
                dot: here.dot,
                edges: here.edges,
                lookahead,
            };
            if let Some(&top) = self.ladders.0.get(&foot) {
                break top;
            }
            match self.next_rung(here, lookahead) {
                Some(rung) => {
                    path.push((foot, rung));
                    here = rung;
                }
                None if path.is_empty() => return None,
                None => {
                    break Item {
                        tree: Tree::EMPTY,
                        trees: Trees::One,
                        ..here
                    };
                }
            }
        };
        if self.ladders.0.len() > MOST_REMEMBERED {
            self.ladders.0.clear();
        }
        // Later climbs start near the foot, so only those rungs are remembered.
        for (height, (foot, rung)) in path.into_iter().enumerate().rev() {
            top.tree = self.forest.rung(rung.tree, top.tree);
            top.trees = top.trees.max(rung.trees);
            if height < MOST_REMEMBERED / 16 {
                self.ladders.0.insert(foot, top);
            }
        }
        Some(Item {
            tree: self.forest.climb(complete.tree, top.tree),
            trees: top.trees.max(complete.trees),
            ..top
        })
    }
}
