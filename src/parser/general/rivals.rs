//! How far the parser had to look: each rival is put on the stack, and followed until it dies.

use super::chart::{Chart, OldPlaces};
use super::dots::is_productive;
use super::forest::Tree;
use super::walk::Walk;
use crate::grammar::{ProductionId, Symbol};
use crate::lexer::Token;
use crate::parser::input::Input;
use crate::parser::machine::{Fate, Rival};
use crate::source::limits;

/// The work for one rival.
const MOST_WORK: usize = 50_000;
/// So many symbols of the stack are taken at first, and at most.
const LEAST_DEPTH: usize = 8;
const MOST_DEPTH: usize = 2048;
/// Most rivals die within this many tokens. Only then is it asked whether one has met the way taken.
const EARLY: usize = 3;

/// A choice that has just been made.
pub(super) struct Choice<'a> {
    pub input: &'a Input,
    pub walk: &'a Walk,
    /// Has the trees of the walk.
    pub chart: &'a mut Chart,
    /// Another chart, for following rivals.
    pub scout: &'a mut Chart,
    pub taken: ProductionId,
    pub token: Token,
}

impl Choice<'_> {
    pub(super) fn rivals(&mut self) -> Vec<Rival> {
        let analysis = &self.input.analysis;
        let Some(next) = self.token.terminal else {
            return Vec::new();
        };
        let taken = self.taken;
        let mut ends = None;
        let others = analysis
            .cell(analysis.grammar[taken].head, next)
            .iter()
            .filter(|&&other| other != taken);
        others
            .map(|&production| {
                let mut depths = std::iter::successors(Some(LEAST_DEPTH), |depth| Some(depth * 4))
                    .take_while(|&depth| depth <= MOST_DEPTH);
                Rival {
                    production,
                    fate: depths
                        .find_map(|depth| self.follow(production, depth, &mut ends))
                        .unwrap_or(Fate::Unknown),
                }
            })
            .collect()
    }

    /// On the way taken: after how many tokens the body ends, and each symbol under it, as far as the bounds allow.
    fn ends(&mut self) -> Vec<usize> {
        let body = self.input.grammar()[self.taken].body.len();
        let mut trees = self.walk.trees.iter();
        let mut subtrees = Vec::new();
        let mut ends = vec![0];
        let mut tokens = 0;
        let mut work = 0;
        for symbol in self.walk.stack.iter() {
            let mut todo: Vec<_> = symbol
                .nonterminal()
                .and_then(|_| trees.next().copied())
                .into_iter()
                .collect();
            tokens += usize::from(todo.is_empty());
            while work <= MOST_DEPTH
                && let Some(tree) = todo.pop()
            {
                work += 1;
                if tree != Tree::EMPTY && tree != Tree::MISSING {
                    let production = self
                        .chart
                        .forest
                        .open(&self.chart.dots, tree, &mut subtrees);
                    tokens += self.input.grammar()[production].body.len() - subtrees.len();
                    todo.extend(&subtrees);
                }
            }
            if work > MOST_DEPTH || tokens > limits::LOOKAHEAD_TOKENS {
                break;
            }
            ends.push(tokens);
        }
        ends.split_off(body.min(ends.len()))
    }

    /// `None` if the fate of `rival` depends on more than `depth` symbols of the stack.
    fn follow(
        &mut self,
        rival: ProductionId,
        depth: usize,
        ends: &mut Option<Vec<usize>>,
    ) -> Option<Fate> {
        let grammar = self.input.grammar();
        if !is_productive(&self.input.analysis, rival) {
            return Some(Fate::Dies {
                token: self.token,
                distance: 1,
            });
        }
        let body = &grammar[rival].body;
        let under = self
            .walk
            .stack
            .iter()
            .skip(grammar[self.taken].body.len())
            .take(depth);
        let goal: Vec<Symbol> = body.iter().chain(under).copied().collect();
        let mut frontier = self.scout.begin(&goal);
        let most_work = self.scout.work() + MOST_WORK;
        let mut token = self.token;
        for read in 0..limits::LOOKAHEAD_TOKENS {
            if self.scout.work() > most_work
                || self
                    .walk
                    .next_fault()
                    .is_some_and(|fault| fault.token == token)
            {
                break;
            }
            let fits = token.terminal.is_some_and(|terminal| {
                self.scout.take(&mut frontier, terminal, OldPlaces::Dropped)
            });
            if self.scout.done.is_some() {
                return None;
            }
            if !fits {
                return Some(Fate::Dies {
                    token,
                    distance: read + 1,
                });
            }
            if token.is_end() {
                return Some(Fate::HasTree);
            }
            if read >= EARLY {
                let ends = match ends {
                    Some(ends) => ends,
                    None => ends.insert(self.ends()),
                };
                // With the same stack at the same token, the two have the same future.
                let has_met = |&reached: &u32| {
                    (reached as usize)
                        .checked_sub(body.len())
                        .and_then(|symbols| ends.get(symbols))
                        == Some(&read)
                };
                if self.scout.goals_reached.iter().any(has_met) {
                    return Some(Fate::HasTree);
                }
            }
            token = self.input.token(token.span.end);
        }
        Some(Fate::Unknown)
    }
}
