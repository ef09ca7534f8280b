//! The chain of productions behind a set member, and a derivation that shows it.

use std::collections::VecDeque;

use super::shortest::{Shortest, Site};
use crate::analysis::{Analysis, SetKind};
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fact {
    Nullable(Nonterminal),
    First(Nonterminal, Terminal),
    Follow(Nonterminal, Terminal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Member(Fact),
    Cell(Nonterminal, Terminal),
}

/// One step of a proof: `fact` holds by the production at `site`, given the fact of the next link.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub fact: Fact,
    /// `None` for the end marker following the start symbol.
    pub site: Option<Site>,
    /// For FOLLOW: the later symbol of the body that supplies the terminal, if it is not inherited from the head.
    pub supplier: Option<usize>,
}

/// The part of a sentential form that is near the symbols of interest.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub symbols: Vec<Symbol>,
    pub is_cut: (bool, bool),
    /// It comes from the form before it by erasing nullable symbols, in however many steps.
    pub by_erasing: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Proof {
    pub links: Vec<Link>,
    pub forms: Vec<Form>,
}

impl Fact {
    /// That `terminal` is in a set of `head`. Being nullable takes no terminal.
    pub(crate) fn member(kind: SetKind, head: Nonterminal, terminal: Terminal) -> Self {
        match kind {
            SetKind::Nullable => Self::Nullable(head),
            SetKind::First => Self::First(head, terminal),
            SetKind::Follow => Self::Follow(head, terminal),
        }
    }
    pub(crate) fn holds(self, analysis: &Analysis) -> bool {
        match self {
            Self::Nullable(head) => analysis.sets.nullable[head],
            Self::First(head, terminal) => analysis.sets.first[head].contains(terminal),
            Self::Follow(head, terminal) => analysis.sets.follow[head].contains(terminal),
        }
    }

    /// A shortest proof; empty if the fact does not hold.
    pub(crate) fn proof(self, analysis: &Analysis) -> Proof {
        let mut prover = Prover {
            analysis,
            proof: Proof::default(),
            form: Vec::new(),
        };
        match self {
            _ if !self.holds(analysis) => {}
            Self::Nullable(head) => prover.nullable(head),
            Self::First(head, terminal) => {
                prover.begin(head);
                prover.first(0, terminal);
            }
            Self::Follow(head, terminal) => prover.follow(head, terminal),
        }
        prover.proof
    }
}

impl Question {
    /// Reads `nullable A`, `first A t`, `follow A t` or `cell A t`.
    pub(crate) fn read<S: AsRef<str>>(grammar: &Grammar, words: &[S]) -> Result<Self, String> {
        let words: Vec<_> = words.iter().map(AsRef::as_ref).collect();
        let nonterminal = |word: &str| {
            grammar
                .find_nonterminal(word)
                .ok_or_else(|| format!("the grammar has no nonterminal `{word}`"))
        };
        let terminal = |word: &str| {
            grammar
                .find_terminal(word)
                .ok_or_else(|| format!("the grammar has no terminal `{word}`"))
        };
        match (
            words.first().map(|kind| kind.to_lowercase()).as_deref(),
            words.get(1..).unwrap_or(&[]),
        ) {
            (Some("nullable"), [head]) => Ok(Self::Member(Fact::Nullable(nonterminal(head)?))),
            (Some("first"), [head, empty @ ("ε" | "eps" | "epsilon")])
                if terminal(empty).is_err() =>
            {
                Ok(Self::Member(Fact::Nullable(nonterminal(head)?)))
            }
            (Some("first"), [head, member]) => Ok(Self::Member(Fact::First(
                nonterminal(head)?,
                terminal(member)?,
            ))),
            (Some("follow"), [head, member]) => Ok(Self::Member(Fact::Follow(
                nonterminal(head)?,
                terminal(member)?,
            ))),
            (Some("cell"), [head, member]) => Ok(Self::Cell(nonterminal(head)?, terminal(member)?)),
            _ => Err("ask `nullable A`, `first A t`, `follow A t` or `cell A t`".to_owned()),
        }
    }
}

/// Symbols kept on either side of the place where a form changed.
const FORM_REACH: usize = 7;
/// A derivation of ε shows this many steps, and takes the rest at once.
const MOST_ERASING_STEPS: usize = 8;

/// How a form comes from the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Expansion,
    Erasure,
}

struct Prover<'a> {
    analysis: &'a Analysis,
    proof: Proof,
    form: Vec<Symbol>,
}

/// A shortest path from `from` that ends in an edge to nowhere, as its edges.
fn path<E: Copy, I: Iterator<Item = (E, Option<Nonterminal>)>>(
    grammar: &Grammar,
    from: Nonterminal,
    edges: impl Fn(Nonterminal) -> I,
) -> Vec<E> {
    let mut came_by: Vec<Option<(E, Nonterminal)>> = grammar.per_nonterminal(None);
    let mut queue = VecDeque::from([from]);
    while let Some(here) = queue.pop_front() {
        for (edge, next) in edges(here) {
            let Some(next) = next else {
                let mut path: Vec<_> =
                    std::iter::successors(Some((edge, here)), |&(_, at)| came_by[at])
                        .map(|(edge, _)| edge)
                        .collect();
                path.reverse();
                return path;
            };
            if next != from && came_by[next].is_none() {
                came_by[next] = Some((edge, here));
                queue.push_back(next);
            }
        }
    }
    Vec::new()
}

impl Prover<'_> {
    fn begin(&mut self, head: Nonterminal) {
        self.form = vec![head.into()];
        self.record(0, Change::Expansion);
    }

    fn record(&mut self, near: usize, change: Change) {
        let from = near.saturating_sub(FORM_REACH).min(self.form.len());
        let to = self.form.len().min(near + FORM_REACH + 1);
        self.proof.forms.push(Form {
            symbols: self.form[from..to].to_vec(),
            is_cut: (from > 0, to < self.form.len()),
            by_erasing: change == Change::Erasure,
        });
    }

    /// Applies the production of `site` to the symbol at `at`, and gives the new place of the site's symbol.
    fn expand(&mut self, at: usize, site: Site) -> usize {
        self.form.splice(
            at..=at,
            self.analysis.grammar[site.production].body.iter().copied(),
        );
        self.record(at + site.position, Change::Expansion);
        at + site.position
    }

    fn erase(&mut self, at: usize, count: usize) {
        if count > 0 {
            self.form.drain(at..at + count);
            self.record(at, Change::Erasure);
        }
    }

    fn nullable(&mut self, head: Nonterminal) {
        let grammar = &self.analysis.grammar;
        let shortest = Shortest::new(&self.analysis.grammar);
        let site_of = |head| {
            shortest
                .production(head)
                .map(|production: ProductionId| Site {
                    production,
                    position: 0,
                })
        };
        let mut seen = grammar.per_nonterminal(false);
        let mut queue = VecDeque::from([head]);
        while let Some(head) = queue.pop_front() {
            if !std::mem::replace(&mut seen[head], true) {
                self.proof.links.push(Link {
                    fact: Fact::Nullable(head),
                    site: site_of(head),
                    supplier: None,
                });
                queue.extend(
                    site_of(head)
                        .into_iter()
                        .flat_map(|site| grammar[site.production].nonterminals()),
                );
            }
        }
        self.begin(head);
        for _ in 0..MOST_ERASING_STEPS {
            if let Some(site) = self
                .form
                .first()
                .and_then(|first| site_of(first.nonterminal()?))
            {
                self.expand(0, site);
            }
        }
        self.erase(0, self.form.len());
    }

    /// Derives `terminal` as the start of the symbol at `at`.
    fn first(&mut self, at: usize, terminal: Terminal) {
        let Analysis { grammar, sets, .. } = self.analysis;
        let Some(from) = self.form[at].nonterminal() else {
            return;
        };
        let corners = |head: Nonterminal| {
            let edges = grammar[head].productions.iter().flat_map(|&production| {
                sets.left_edge(&grammar[production].body)
                    .iter()
                    .enumerate()
                    .map(move |(position, &symbol)| {
                        (
                            Site {
                                production,
                                position,
                            },
                            symbol,
                        )
                    })
            });
            edges
                .filter(|&(_, symbol)| sets.can_start(&[symbol], terminal))
                .map(|(site, symbol)| (site, symbol.nonterminal()))
        };
        for site in path(grammar, from, corners) {
            self.proof.links.push(Link {
                fact: Fact::First(grammar[site.production].head, terminal),
                site: Some(site),
                supplier: None,
            });
            self.expand(at, site);
            self.erase(at, site.position);
        }
    }

    fn follow(&mut self, head: Nonterminal, terminal: Terminal) {
        let Analysis {
            grammar,
            sets,
            health,
            ..
        } = self.analysis;
        let sites = Site::per_nonterminal(grammar);
        let reasons = |inner: Nonterminal, only_reachable: bool| {
            let link = move |site, supplier| Link {
                fact: Fact::Follow(inner, terminal),
                site,
                supplier,
            };
            let at_start = (inner == grammar.start && terminal == Terminal::END)
                .then(|| (link(None, None), None));
            let usable = sites[inner].iter().filter(move |site| {
                !only_reachable || health.reachable[grammar[site.production].head]
            });
            at_start.into_iter().chain(usable.filter_map(move |&site| {
                let after = site.after(grammar);
                match sets
                    .left_edge(after)
                    .iter()
                    .position(|&symbol| sets.can_start(&[symbol], terminal))
                {
                    Some(gap) => Some((link(Some(site), Some(site.position + 1 + gap)), None)),
                    None => sets
                        .all_nullable(after)
                        .then(|| (link(Some(site), None), Some(grammar[site.production].head))),
                }
            }))
        };
        // Unreachable rules count only when nothing else explains the member.
        let mut links = Vec::new();
        for only_reachable in [true, false] {
            links = path(grammar, head, |inner| reasons(inner, only_reachable));
            if !links.is_empty() {
                break;
            }
        }
        let Some(&origin) = links.last() else { return };

        let outermost = origin
            .site
            .map_or(grammar.start, |site| grammar[site.production].head);
        let inward = |outer: Nonterminal| {
            let sites = grammar[outer]
                .productions
                .iter()
                .flat_map(|&id| Site::all(grammar, id));
            sites.map(move |(site, inner)| (site, (inner != outermost).then_some(inner)))
        };
        let way_in = if outermost == grammar.start {
            Vec::new()
        } else {
            path(grammar, grammar.start, inward)
        };
        self.begin(if way_in.is_empty() {
            outermost
        } else {
            grammar.start
        });
        if origin.site.is_none() {
            self.proof.forms[0].symbols.push(Symbol::END);
            self.form.push(Symbol::END);
        }
        let mut at = way_in.into_iter().fold(0, |at, site| self.expand(at, site));
        for (site, supplier) in links
            .iter()
            .rev()
            .filter_map(|link| Some((link.site?, link.supplier)))
        {
            at = self.expand(at, site);
            self.erase(
                at + 1,
                supplier.unwrap_or(grammar[site.production].body.len()) - site.position - 1,
            );
        }
        self.proof.links = links;
        self.first(at + 1, terminal);
    }
}
