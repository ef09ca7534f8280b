//! Inputs that reach a conflict: a shortest prefix, and for each rival a sentence that needs it.

use super::shortest::{Derivation, Shortest, Site, cheapest};
use crate::analysis::{Analysis, Conflict};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::monitor::Budget;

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

/// The terminals before a place, then those after it, so that a shorter prefix always wins.
type Lengths = (u32, u32);
/// A site, and whether the terminal is to follow the head of its production.
type Descent = (Site, bool);

/// Each nonterminal is two places: with anything after it, and with the terminal right after it.
fn place(head: Nonterminal, is_followed: bool) -> usize {
    head.index() * 2 + usize::from(is_followed)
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
                length.saturating_add(shortest.around(site).1),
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
                .filter(|&&site| shortest.around(site).0 == 0)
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
        let starts = [false, terminal == Terminal::END]
            .map(|is_followed| ((0, 0), place(grammar.start, is_followed), None));
        finder.ways = cheapest(
            count * 2,
            starts,
            |from, (prefix, suffix): Lengths, offer| {
                let is_followed = from % 2 == 1;
                for (site, inner) in shortest.sites_in(Nonterminal::new(from / 2)) {
                    let (before, after) = shortest.around(site);
                    let mut go = |to_followed, after: u32| {
                        offer(
                            (prefix.saturating_add(before), suffix.saturating_add(after)),
                            place(inner, to_followed),
                            Some((site, is_followed)),
                        );
                    };
                    if !is_followed {
                        go(false, after);
                        finder
                            .opening(site.production, site.position + 1)
                            .into_iter()
                            .for_each(|(length, _)| go(true, length));
                    } else if after == 0 {
                        go(true, 0);
                    }
                }
            },
        );
        finder
    }

    /// The shortest string starting with the terminal that a body derives from position `from` on, and where it starts.
    fn opening(&self, production: ProductionId, from: usize) -> Option<(u32, usize)> {
        let rest = &self.analysis.grammar[production].body[from..];
        let edge = self.analysis.sets.left_edge(&rest[..rest.len().min(256)]);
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
                        .1,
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
                && (opens(rival) || self.analysis.sets.vanishes(&grammar[rival].body))
        };
        let rivals: Vec<_> = conflict
            .productions
            .iter()
            .copied()
            .filter(is_usable)
            .collect();
        // If one rival is there only through FOLLOW, the terminal has to come next in the context.
        let mut at = place(
            conflict.nonterminal,
            !rivals.iter().all(|&rival| opens(rival)),
        );
        // Each site on the way out, and whether what stands after it has to start with the terminal.
        let mut way = Vec::new();
        while let Some((site, outer_is_followed)) = self.ways[at]?.1 {
            way.push((site, at % 2 == 1 && !outer_is_followed));
            at = place(grammar[site.production].head, outer_is_followed);
        }
        let mut before = Derivation::default();
        self.shortest
            .descend(way.iter().rev().map(|&(site, _)| site), &mut before)?;
        let derive = |&rival: &ProductionId| {
            let mut derivation = before.clone();
            derivation.0.push(rival);
            self.derive(rival, 0, opens(rival), &mut derivation)?;
            way.iter().try_for_each(|&(site, must_open)| {
                self.derive(
                    site.production,
                    site.position + 1,
                    must_open,
                    &mut derivation,
                )
            })?;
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
