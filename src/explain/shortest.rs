//! The shortest string that each nonterminal derives, the shortest way to reach it, and derivations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

/// The length of what derives nothing. Sums saturate at it.
pub(crate) const ENDLESS: u32 = u32::MAX;
/// A derivation with more productions than this is no use as an example.
const LONGEST_DERIVATION: usize = 20_000;

/// One position in the body of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site {
    pub production: ProductionId,
    pub position: usize,
}

impl Site {
    pub(crate) fn all(
        grammar: &Grammar,
        production: ProductionId,
    ) -> impl Iterator<Item = (Self, Nonterminal)> + '_ {
        let symbols = grammar[production].body.iter().enumerate();
        symbols.filter_map(move |(position, symbol)| {
            Some((
                Self {
                    production,
                    position,
                },
                symbol.nonterminal()?,
            ))
        })
    }

    /// For each nonterminal, where it stands.
    pub(crate) fn per_nonterminal(grammar: &Grammar) -> Vec<Vec<Self>> {
        let mut sites = grammar.per_nonterminal(Vec::new());
        for (site, inner) in grammar.productions().flat_map(|id| Self::all(grammar, id)) {
            sites[inner].push(site);
        }
        sites
    }

    pub(crate) fn before(self, grammar: &Grammar) -> &[Symbol] {
        &grammar[self.production].body[..self.position]
    }

    pub(crate) fn symbol(self, grammar: &Grammar) -> Symbol {
        grammar[self.production].body[self.position]
    }

    pub(crate) fn after(self, grammar: &Grammar) -> &[Symbol] {
        &grammar[self.production].body[self.position + 1..]
    }
}

/// A leftmost derivation from the start symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Derivation(pub Vec<ProductionId>);

impl Derivation {
    /// The sentence, and for each production the number of terminals before it.
    pub(crate) fn run(&self, grammar: &Grammar) -> (Vec<Terminal>, Vec<usize>) {
        let mut stack = vec![Symbol::from(grammar.start)];
        let mut sentence = Vec::new();
        let mut places = Vec::new();
        for &production in &self.0 {
            places.push(sentence.len());
            stack.pop();
            stack.extend(grammar[production].body.iter().rev());
            while let Some(Symbol::Terminal(terminal)) =
                stack.pop_if(|top| top.terminal().is_some())
            {
                if terminal != Terminal::END {
                    sentence.push(terminal);
                }
            }
        }
        (sentence, places)
    }

    pub(crate) fn sentence(&self, grammar: &Grammar) -> Vec<Terminal> {
        self.run(grammar).0
    }
}

/// The cheapest way to each of `count` nodes, and its last edge, by Dijkstra's algorithm.
pub(crate) fn cheapest<Cost: Ord + Copy, Edge: Ord + Copy>(
    count: usize,
    sources: impl IntoIterator<Item = (Cost, usize, Edge)>,
    mut edges: impl FnMut(usize, Cost, &mut dyn FnMut(Cost, usize, Edge)),
) -> Vec<Option<(Cost, Edge)>> {
    let mut best = vec![None; count];
    let mut queue: BinaryHeap<_> = sources.into_iter().map(Reverse).collect();
    while let Some(Reverse((cost, node, edge))) = queue.pop() {
        if best[node].is_none() {
            best[node] = Some((cost, edge));
            edges(node, cost, &mut |cost, node, edge| {
                queue.push(Reverse((cost, node, edge)))
            });
        }
    }
    best
}

/// Numbers of terminals on either side of a place. They compare by `before` first, so a shorter prefix always wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lengths {
    pub before: u32,
    pub after: u32,
}

/// What is known so far of the shortest length of a body.
struct Tally {
    /// Its nonterminals whose length is not known yet.
    unknown: usize,
    length: u32,
}

pub(crate) struct Shortest<'a> {
    pub grammar: &'a Grammar,
    /// Per nonterminal: its shortest length, and the production that gives it.
    yields: Vec<Option<(u32, ProductionId)>>,
    /// Per production and position: the shortest length of the body from there on.
    tails: Vec<Vec<u32>>,
    /// Per nonterminal: the fewest terminals around it in a sentence, and the site that gives that.
    contexts: Vec<Option<(u32, Option<Site>)>>,
    /// Per nonterminal: where it stands in productions that derive something.
    pub sites: Vec<Vec<Site>>,
}

impl<'a> Shortest<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        let mut sites = Site::per_nonterminal(grammar);
        let tally = |id: ProductionId| {
            let unknown = grammar[id].nonterminals().count();
            Tally {
                unknown,
                length: (grammar[id].body.len() - unknown) as u32,
            }
        };
        let mut tallies: Vec<_> = grammar.productions().map(tally).collect();
        let ready: Vec<_> = grammar
            .productions()
            .filter(|&id| tallies[id].unknown == 0)
            .map(|id| (tallies[id].length, grammar[id].head.index(), id))
            .collect();
        let yields = cheapest(sites.len(), ready, |head, length, offer| {
            for &Site { production, .. } in &sites[head] {
                let tally = &mut tallies[production];
                tally.unknown -= 1;
                tally.length = tally.length.saturating_add(length);
                if tally.unknown == 0 {
                    offer(tally.length, grammar[production].head.index(), production);
                }
            }
        });
        let mut shortest = Self {
            grammar,
            yields,
            tails: Vec::new(),
            contexts: Vec::new(),
            sites: Vec::new(),
        };
        let tails = |id: ProductionId| {
            let mut tails = vec![0_u32; grammar[id].body.len() + 1];
            for (at, &symbol) in grammar[id].body.iter().enumerate().rev() {
                tails[at] = tails[at + 1].saturating_add(shortest.length(&[symbol]));
            }
            tails
        };
        shortest.tails = grammar.productions().map(tails).collect();
        for uses in &mut sites {
            uses.retain(|site| shortest.derives(site.production));
        }
        shortest.contexts = cheapest(
            sites.len(),
            [(0_u32, grammar.start.index(), None)],
            |head, around, offer| {
                for (site, inner) in shortest.sites_in(Nonterminal::new(head)) {
                    let Lengths { before, after } = shortest.around(site);
                    offer(
                        around.saturating_add(before).saturating_add(after),
                        inner.index(),
                        Some(site),
                    );
                }
            },
        );
        Self { sites, ..shortest }
    }

    pub(crate) fn length(&self, symbols: &[Symbol]) -> u32 {
        let one = |symbol: &Symbol| {
            symbol.nonterminal().map_or(1, |inner| {
                self.yields[inner].map_or(ENDLESS, |(length, _)| length)
            })
        };
        symbols.iter().map(one).fold(0, u32::saturating_add)
    }

    pub(crate) fn derives(&self, production: ProductionId) -> bool {
        self.tails[production][0] < ENDLESS
    }

    /// The shortest lengths of what stands before and after `site`.
    pub(crate) fn around(&self, site: Site) -> Lengths {
        let tails = &self.tails[site.production];
        Lengths {
            before: tails[0] - tails[site.position],
            after: tails[site.position + 1],
        }
    }

    /// The nonterminals in those productions of `head` that derive something.
    pub(crate) fn sites_in(
        &self,
        head: Nonterminal,
    ) -> impl Iterator<Item = (Site, Nonterminal)> + '_ {
        self.grammar[head]
            .productions
            .iter()
            .filter(|&&id| self.derives(id))
            .flat_map(|&id| Site::all(self.grammar, id))
    }

    /// The fewest terminals around `head` in a sentence.
    pub(crate) fn context_length(&self, head: Nonterminal) -> u32 {
        self.contexts[head].map_or(ENDLESS, |(length, _)| length)
    }

    /// The sites that lead from `head` out to the start symbol.
    pub(crate) fn way_out(&self, head: Nonterminal) -> impl Iterator<Item = Site> + '_ {
        let site_of = |head: Nonterminal| self.contexts[head].and_then(|(_, site)| site);
        std::iter::successors(site_of(head), move |site| {
            site_of(self.grammar[site.production].head)
        })
    }

    pub(crate) fn production(&self, head: Nonterminal) -> Option<ProductionId> {
        self.yields[head].map(|(_, production)| production)
    }

    /// Goes on with `derivation` by the shortest derivation of `symbols`; `None` if there is none of a useful size.
    pub(crate) fn derive(&self, symbols: &[Symbol], derivation: &mut Derivation) -> Option<()> {
        let mut todo: Vec<_> = symbols
            .iter()
            .rev()
            .filter_map(|symbol| symbol.nonterminal())
            .collect();
        while let Some(head) = todo.pop() {
            let production = self
                .production(head)
                .filter(|_| derivation.0.len() < LONGEST_DERIVATION)?;
            derivation.0.push(production);
            todo.extend(
                self.grammar[production]
                    .body
                    .iter()
                    .rev()
                    .filter_map(|symbol| symbol.nonterminal()),
            );
        }
        Some(())
    }

    /// Goes on with `derivation` down through `sites`, outermost first, finishing what stands before each.
    pub(crate) fn descend(
        &self,
        sites: impl Iterator<Item = Site>,
        derivation: &mut Derivation,
    ) -> Option<()> {
        for site in sites {
            derivation.0.push(site.production);
            self.derive(site.before(self.grammar), derivation)?;
        }
        Some(())
    }
}
