//! Chooses edits by where they lead.
//!
//! Many edits get past an error. A wrong one, such as an extra `{`, may not show until after the
//! next mistake. So each round gives the trials that are stuck one more edit and runs them side
//! by side, until one is alone in front or reaches the end. That one needs the fewest edits.

use std::cmp::Reverse;
use std::rc::Rc;

use super::edits::{self, Cost};
use super::stacks::{StackId, Stacks};
use crate::grammar::{Symbol, Terminal};
use crate::lexer::Token;
use crate::parser::input::Input;
use crate::parser::predictive::state::State;
use crate::parser::step::Action;

/// How many tokens before an error an edit may lie. It never lies before the previous edit.
pub(super) const LOOK_BACK: usize = 512;
/// Only this many of the trials in front look back so far; the others try this many tokens.
const LEADERS: usize = 6;
const SHORT_LOOK_BACK: usize = 2;
/// Only the cheapest so many trials run at once.
const MOST_RUNNING: usize = 2000;
/// An edit that gets fewer tokens past the error than this is no repair.
const LEAST_PROGRESS: usize = 2;

/// How hard to search.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The trials that go on to the next round.
    trials: usize,
    rounds: usize,
    /// Getting this many tokens past an error is as good as getting to the end.
    far_enough: usize,
    /// The same for using up this many symbols of the stack.
    deep_enough: usize,
    /// After this many stack operations, no new edit is tried.
    work: usize,
}

impl Effort {
    pub(super) const THOROUGH: Self = Self {
        trials: 200,
        rounds: 12,
        far_enough: 2048,
        deep_enough: 4096,
        work: 20_000_000,
    };
    pub(super) const QUICK: Self = Self {
        trials: 1,
        rounds: 1,
        far_enough: 64,
        deep_enough: 64,
        work: 200_000,
    };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub action: Action,
    pub token: Token,
    pub is_typo: bool,
    /// The top of the stack and the lookahead where the parser got stuck.
    pub noticed: (Symbol, Token),
}

/// The edits of a trial, the latest first. There is one for each round, so the chain is short.
struct Edits {
    last: Found,
    before: Option<Rc<Edits>>,
}

/// A stack, and the index of the token that is next.
#[derive(Clone, Copy)]
struct Place {
    stack: StackId,
    at: usize,
}

#[derive(Clone)]
struct Trial {
    edits: Option<Rc<Edits>>,
    cost: Cost,
    /// The first place after its last edit.
    edited: Place,
    /// It is no repair unless it gets to this token.
    must_reach: usize,
    stack: StackId,
}

struct Stuck {
    trial: Trial,
    at: usize,
    top: Symbol,
}

/// A stuck trial, on its way to its error again so that edits can branch off it.
struct Parent<'a> {
    stuck: &'a Stuck,
    place: Place,
}

enum Round {
    Won(Trial),
    /// The best first.
    AllStuck(Vec<Stuck>),
}

struct Search<'a> {
    input: &'a Input,
    stacks: Stacks<'a>,
    /// Lexed as far as needed.
    tokens: Vec<Token>,
    effort: Effort,
}

impl Search<'_> {
    fn token(&mut self, index: usize) -> Token {
        while self.tokens.len() <= index {
            let next = self
                .input
                .token(self.tokens[self.tokens.len() - 1].span.end);
            self.tokens.push(next);
        }
        self.tokens[index]
    }

    /// Takes `place` on to the token at `until`, or to the token that stops it.
    fn advance(&mut self, place: &mut Place, until: usize) -> Result<(), Symbol> {
        while place.at < until && place.stack != StackId::EMPTY {
            let terminal = self.token(place.at).terminal;
            *place = Place {
                stack: self.stacks.feed(place.stack, terminal)?,
                at: place.at + 1,
            };
        }
        Ok(())
    }

    /// Adds a trial for each edit of the token at `parent`'s place that the next token does not rule out.
    fn branch(&mut self, parent: &Parent<'_>, trials: &mut Vec<Trial>) {
        let Place { stack, at } = parent.place;
        let token = self.token(at);
        let next = self.token(at + 1).terminal;
        let mut outcomes = Vec::from_iter((!token.is_end()).then_some((Action::Delete, stack)));
        for terminal in self
            .stacks
            .expected(stack)
            .iter()
            .filter(|&terminal| terminal != Terminal::END)
        {
            let Ok(after) = self.stacks.feed(stack, Some(terminal)) else {
                continue;
            };
            outcomes.extend(
                self.stacks
                    .feed(after, token.terminal)
                    .map(|stack| (Action::Insert(terminal), stack)),
            );
            if !token.is_end() && token.terminal != Some(terminal) {
                outcomes.push((Action::Replace(terminal), after));
            }
        }
        let Stuck {
            trial,
            at: error,
            top,
        } = parent.stuck;
        for (action, stack) in outcomes {
            if self.stacks.feed(stack, next).is_err() {
                continue;
            }
            let cost = edits::cost(
                &self.input.analysis.grammar,
                action,
                token,
                token.span.slice(&self.input.source.text),
            );
            let is_typo = cost == edits::MISSPELT;
            let last = Found {
                action,
                token,
                is_typo,
                noticed: (*top, self.token(*error)),
            };
            trials.push(Trial {
                edits: Some(Rc::new(Edits {
                    last,
                    before: trial.edits.clone(),
                })),
                cost: trial.cost
                    + cost
                    + if at == *error || is_typo {
                        0
                    } else {
                        edits::EARLIER
                    },
                edited: Place { stack, at: at + 1 },
                must_reach: error + LEAST_PROGRESS,
                stack,
            });
        }
    }

    /// Gives each of `stuck` one more edit in every way, and runs the new trials through the tokens together.
    fn round(&mut self, stuck: &[Stuck]) -> Round {
        let mut parents = Vec::new();
        for (rank, stuck) in stuck.iter().enumerate() {
            let look_back = if rank < LEADERS {
                LOOK_BACK
            } else {
                SHORT_LOOK_BACK
            };
            let mut place = stuck.trial.edited;
            if self
                .advance(&mut place, stuck.at.saturating_sub(look_back))
                .is_ok()
            {
                parents.push(Parent { stuck, place });
            }
        }
        let first = parents
            .iter()
            .map(|parent| parent.place.at)
            .min()
            .unwrap_or(0);
        let last_error = stuck.iter().map(|stuck| stuck.at).max().unwrap_or(0);
        let mut running: Vec<Trial> = Vec::new();
        let mut stopped = Vec::new();
        for at in first..last_error + self.effort.far_enough {
            let terminal = self.token(at).terminal;
            let mut next = Vec::new();
            for parent in parents.iter_mut().filter(|parent| parent.place.at == at) {
                if self.stacks.work < self.effort.work || at == parent.stuck.at {
                    self.branch(parent, &mut next);
                }
                // At its error it stays behind for good.
                let _ = self.advance(&mut parent.place, at + 1);
            }
            for trial in running {
                match self.stacks.feed(trial.stack, terminal) {
                    Ok(stack) => next.push(Trial { stack, ..trial }),
                    Err(top) if at >= trial.must_reach => stopped.push(Stuck { trial, at, top }),
                    Err(_) => {}
                }
            }
            // Trials that have met have one future, so only the cheapest matters, and then the latest edit.
            next.sort_by_key(|trial| (trial.stack, trial.cost));
            next.dedup_by_key(|trial| trial.stack);
            next.sort_by_key(|trial| trial.cost);
            next.truncate(MOST_RUNNING);
            running = next;
            let is_past_errors = at + 1 >= last_error + LEAST_PROGRESS;
            if is_past_errors && (running.len() <= 1 || self.stacks.work > 2 * self.effort.work) {
                break;
            }
        }
        if let Some(best) = running.into_iter().next() {
            return Round::Won(best);
        }
        stopped.sort_by_key(|stuck| (Reverse(stuck.at), stuck.trial.cost));
        stopped.truncate(self.effort.trials);
        Round::AllStuck(stopped)
    }
}

pub(super) struct Outcome {
    /// In the order of the input; empty if no edit helps.
    pub edits: Vec<Found>,
    pub work: usize,
}

/// The best edits for the next error of `machine`, which has just matched a token, and perhaps for later errors.
pub(super) fn best_edits(machine: &State, effort: Effort) -> Outcome {
    let input = &*machine.input;
    let mut search = Search {
        input,
        stacks: Stacks::new(&input.analysis),
        tokens: vec![machine.progress.lookahead],
        effort,
    };
    let stack = search.stacks.of(machine
        .stack
        .symbols()
        .iter()
        .copied()
        .take(effort.deep_enough + LOOK_BACK));
    let mut best = Trial {
        edits: None,
        cost: 0,
        edited: Place { stack, at: 0 },
        must_reach: 0,
        stack,
    };
    let mut place = best.edited;
    let error = search.advance(&mut place, LOOK_BACK + 1).err();
    let mut stuck = Vec::from_iter(error.map(|top| Stuck {
        trial: best.clone(),
        at: place.at,
        top,
    }));
    for _ in 0..effort.rounds {
        if stuck.is_empty() || search.stacks.work > effort.work {
            break;
        }
        match search.round(&stuck) {
            Round::Won(trial) => {
                best = trial;
                break;
            }
            Round::AllStuck(trials) => {
                // A round that gets no further than the last has only spent an edit.
                let Some(leader) = trials.first().filter(|leader| leader.at > stuck[0].at) else {
                    break;
                };
                best = leader.trial.clone();
                stuck = trials;
            }
        }
    }
    let chain = std::iter::successors(best.edits.as_deref(), |edits| edits.before.as_deref());
    let mut edits: Vec<_> = chain.map(|edits| edits.last).collect();
    edits.reverse();
    Outcome {
        edits,
        work: search.stacks.work,
    }
}
