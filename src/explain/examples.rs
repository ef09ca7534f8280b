//! Inputs that reach a conflict: a shortest prefix, and for each rival a sentence that needs it.

use super::shortest::{Derivation, Lengths, Shortest, Site, cheapest};
use crate::analysis::{Analysis, Conflict};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::monitor::Budget;

/// The terminal is looked for this far into a body, so that huge bodies stay cheap.
const LONGEST_EDGE: usize = 256;

pub(crate) struct Examples {
    /// The terminals before the choice.
    pub prefix: Vec<Terminal>,
    /// For each rival that some sentence uses: a derivation, and the index in it of the choice.
    pub derivations: Vec<(Derivation, usize)>,
}

/// Finds the examples for the cells of one column.
pub(crate) struct Finder<'a> {
    analysis: &'a Analysis,
    shortest: &'a Shortest<'a>,
    terminal: Terminal,
    /// Per nonterminal: the shortest string that starts with the terminal, and the site that gives it.
    openings: Vec<Option<(u32, Site)>>,
    /// Per [`place`]: the shortest way there.
    ways: Vec<Option<(Lengths, Option<Descent>)>>,
}

/// What has to come right after a nonterminal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Next {
    Anything,
    Terminal,
}

/// A step down into a production.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Descent {
    site: Site,
    after_head: Next,
}

/// Each nonterminal is two places: with anything after it, and with the terminal right after it.
fn place(head: Nonterminal, next: Next) -> usize {
    head.index() * 2 + usize::from(next == Next::Terminal)
}

fn next_at(place: usize) -> Next {
    if place % 2 == 1 {
        Next::Terminal
    } else {
        Next::Anything
    }
}

impl<'a> Finder<'a> {
    pub(crate) fn new(
        analysis: &'a Analysis,
        shortest: &'a Shortest<'a>,
        terminal: Terminal,
    ) -> Self {
        let grammar = &analysis.grammar;
        let opening = |site: Site, length: u32| {
            (
                length.saturating_add(shortest.around(site).after),
                grammar[site.production].head.index(),
                site,
            )
        };
        let direct = grammar
            .productions()
            .filter(|&id| shortest.derives(id))
            .filter_map(|production| {
                let edge = analysis.sets.left_edge(&grammar[production].body);
                (edge.last() == Some(&terminal.into())).then(|| {
                    opening(
                        Site {
                            production,
                            position: edge.len() - 1,
                        },
                        1,
                    )
                })
            });
        let count = grammar.nonterminals().len();
        let openings = cheapest(count, direct, |inner, length, offer| {
            for &site in shortest.sites[inner]
                .iter()
                .filter(|&&site| shortest.around(site).before == 0)
            {
                let (length, head, site) = opening(site, length);
                offer(length, head, site);
            }
        });
        let mut finder = Self {
            analysis,
            shortest,
            terminal,
            openings,
            ways: Vec::new(),
        };
        let after_start = if terminal == Terminal::END {
            Next::Terminal
        } else {
            Next::Anything
        };
        let starts = [Next::Anything, after_start]
            .map(|next| (Lengths::default(), place(grammar.start, next), None));
        finder.ways = cheapest(count * 2, starts, |from, so_far: Lengths, offer| {
            let after_head = next_at(from);
            for (site, inner) in shortest.sites_in(Nonterminal::new(from / 2)) {
                let Lengths { before, after } = shortest.around(site);
                let mut go = |next, after: u32| {
                    let lengths = Lengths {
                        before: so_far.before.saturating_add(before),
                        after: so_far.after.saturating_add(after),
                    };
                    offer(
                        lengths,
                        place(inner, next),
                        Some(Descent { site, after_head }),
                    );
                };
                if after_head == Next::Anything {
                    go(Next::Anything, after);
                    if let Some((length, _)) = finder.opening(site.production, site.position + 1) {
                        go(Next::Terminal, length);
                    }
                } else if after == 0 {
                    go(Next::Terminal, 0);
                }
            }
        });
        finder
    }

    /// The shortest string starting with the terminal that a body derives from position `from` on, and where it starts.
    fn opening(&self, production: ProductionId, from: usize) -> Option<(u32, usize)> {
        let rest = &self.analysis.grammar[production].body[from..];
        let edge = self
            .analysis
            .sets
            .left_edge(&rest[..rest.len().min(LONGEST_EDGE)]);
        let candidates = (from..).zip(edge).filter_map(|(position, &symbol)| {
            let length = match symbol {
                Symbol::Terminal(terminal) => (terminal == self.terminal).then_some(1)?,
                Symbol::Nonterminal(inner) => self.openings[inner]?.0,
            };
            Some((
                length.saturating_add(
                    self.shortest
                        .around(Site {
                            production,
                            position,
                        })
                        .after,
                ),
                position,
            ))
        });
        candidates.min()
    }

    /// Derives a body from position `from` on: starting with the terminal if `must_open`, else as short as can be.
    fn derive(
        &self,
        production: ProductionId,
        from: usize,
        must_open: bool,
        derivation: &mut Derivation,
    ) -> Option<()> {
        let grammar = &self.analysis.grammar;
        if !must_open {
            return self
                .shortest
                .derive(&grammar[production].body[from..], derivation);
        }
        let outer = Site {
            production,
            position: self.opening(production, from)?.1,
        };
        let inward =
            |site: &Site| self.openings[site.symbol(grammar).nonterminal()?].map(|(_, site)| site);
        let sites: Vec<_> = std::iter::successors(Some(outer), inward).collect();
        self.shortest
            .derive(&outer.before(grammar)[from..], derivation)?;
        self.shortest
            .descend(sites[1..].iter().copied(), derivation)?;
        sites
            .iter()
            .rev()
            .try_for_each(|site| self.shortest.derive(site.after(grammar), derivation))
    }

    pub(crate) fn examples(
        &self,
        conflict: &Conflict,
        budget: &mut Budget<'_>,
    ) -> Option<Examples> {
        let grammar = &self.analysis.grammar;
        let opens = |rival| self.opening(rival, 0).is_some();
        let is_usable = |&rival: &ProductionId| {
            self.shortest.derives(rival)
                && (opens(rival) || self.analysis.sets.all_nullable(&grammar[rival].body))
        };
        let rivals: Vec<_> = conflict
            .productions
            .iter()
            .copied()
            .filter(is_usable)
            .collect();
        // If one rival is there only through FOLLOW, the terminal has to come next in the context.
        let next = if rivals.iter().all(|&rival| opens(rival)) {
            Next::Anything
        } else {
            Next::Terminal
        };
        let mut at = place(conflict.nonterminal, next);
        // Each site on the way out, and whether what stands after it has to start with the terminal.
        let mut way = Vec::new();
        while let Some(Descent { site, after_head }) = self.ways[at]?.1 {
            let must_open = next_at(at) == Next::Terminal && after_head == Next::Anything;
            way.push((site, must_open));
            at = place(grammar[site.production].head, after_head);
        }
        let mut before = Derivation::default();
        self.shortest
            .descend(way.iter().rev().map(|&(site, _)| site), &mut before)?;
        let derive = |&rival: &ProductionId| {
            let mut derivation = before.clone();
            derivation.0.push(rival);
            self.derive(rival, 0, opens(rival), &mut derivation)?;
            for &(site, must_open) in &way {
                self.derive(
                    site.production,
                    site.position + 1,
                    must_open,
                    &mut derivation,
                )?;
            }
            let size: usize = derivation
                .0
                .iter()
                .map(|&production| grammar[production].body.len() + 1)
                .sum();
            budget.spend(size).then_some((derivation, before.0.len()))
        };
        let derivations = rivals.iter().map(derive).collect::<Option<Vec<_>>>()?;
        let (mut prefix, places) = derivations.first()?.0.run(grammar);
        prefix.truncate(places[before.0.len()]);
        Some(Examples {
            prefix,
            derivations,
        })
    }
}
