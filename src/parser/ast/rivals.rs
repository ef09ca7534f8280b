//! Whether a node's punctuation goes without saying.
//!
//! In `for ( opt ; opt ; opt )`, the children `for` and `a` could have come from `for(a;;)` or from
//! `for(;a;)`. Such a second way to punctuate the same children is a *rival*, and a node that
//! has one must show more.

use rustc_hash::{FxHashMap, FxHashSet};

use super::roles::{Role, Roles};
use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, Symbol, Terminal};

/// A search that passes this many states for each part takes it that there is a rival.
const STATES_PER_PART: usize = 400;
/// The answer for a node with more parts than this is not remembered.
const LONGEST_REMEMBERED: usize = 24;

/// A part of a node, with its tail rules dissolved.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Punctuation(Terminal),
    /// An optional symbol that is absent, and is shown as ε.
    Absent,
    Child {
        /// The symbol that the rule has in its place.
        slot: Symbol,
        /// The symbol at the bottom of its chain, where it took its present form.
        origin: Symbol,
        /// On the way up that chain it lost a separator.
        is_trimmed: bool,
    },
}

/// A symbol that a rival has yet to derive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    Dissolved(Nonterminal),
    Whole(Symbol),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    goals: Vec<Goal>,
    /// The next of the parts. Once `differs`, it is never at punctuation.
    at: usize,
    differs: bool,
    /// Its only child does not take the node's place.
    encloses: bool,
}

pub(super) struct Rivals<'a> {
    analysis: &'a Analysis,
    roles: Roles<'a>,
    /// For a symbol, the origins that a child in its place can have.
    origins: FxHashMap<Symbol, FxHashSet<Symbol>>,
    answers: FxHashMap<(Nonterminal, Vec<Part>), bool>,
}

impl<'a> Rivals<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Self {
        Self {
            analysis,
            roles: Roles::new(&analysis.grammar),
            origins: FxHashMap::default(),
            answers: FxHashMap::default(),
        }
    }

    pub(super) fn exist(&mut self, head: Nonterminal, parts: Vec<Part>) -> bool {
        let key = (head, parts);
        if let Some(&known) = self.answers.get(&key) {
            return known;
        }
        let answer = self.search(head, &key.1);
        if key.1.len() <= LONGEST_REMEMBERED {
            self.answers.insert(key, answer);
        }
        answer
    }

    fn is_bracket(&self, terminal: Terminal) -> bool {
        matches!(self.roles.of(terminal), Role::Parenthesis | Role::Bracket)
    }

    /// Derives the children from `head` in every way, and looks for one that differs from `parts`.
    fn search(&mut self, head: Nonterminal, parts: &[Part]) -> bool {
        let grammar = &self.analysis.grammar;
        let is_punctuation = |at: usize| matches!(parts.get(at), Some(Part::Punctuation(_)));
        let next_child = |at: usize| (at..).find(|&at| !is_punctuation(at)).unwrap_or(at);
        let shows_absence = parts.contains(&Part::Absent);
        // An only child takes the node's place if just separators follow it, and then looks like no node that encloses it.
        let first_child = next_child(0);
        let has_only_child = first_child < parts.len()
            && next_child(first_child + 1) == parts.len()
            && !shows_absence;
        let encloses = first_child > 0
            || parts
                .iter()
                .any(|&part| matches!(part, Part::Punctuation(mark) if self.is_bracket(mark)));

        let mut seen = FxHashSet::default();
        let mut todo = vec![State {
            goals: vec![Goal::Dissolved(head)],
            at: 0,
            differs: false,
            encloses: false,
        }];
        while let Some(mut state) = todo.pop() {
            if !seen.insert(state.clone()) {
                continue;
            }
            if seen.len() > STATES_PER_PART * (parts.len() + 1)
                || state.goals.len() > STATES_PER_PART
            {
                return true;
            }
            let child = next_child(state.at);
            match state.goals.pop() {
                None => {
                    let differs = state.differs || state.at < child;
                    if child == parts.len()
                        && differs
                        && !parts.is_empty()
                        && (!has_only_child || state.encloses == encloses)
                    {
                        return true;
                    }
                }
                Some(Goal::Dissolved(inner)) => {
                    for &production in &grammar[inner].productions {
                        let body = &grammar[production].body;
                        let is_outermost = seen.len() == 1;
                        if is_outermost && (body.is_empty() || self.roles.is_grouping(production)) {
                            continue;
                        }
                        let mut next = state.clone();
                        next.goals.extend(body.iter().enumerate().rev().map(
                            |(position, &symbol)| match symbol {
                                Symbol::Nonterminal(tail)
                                    if self.roles.dissolves(production, position, head.into()) =>
                                {
                                    Goal::Dissolved(tail)
                                }
                                _ => Goal::Whole(symbol),
                            },
                        ));
                        todo.push(next);
                    }
                }
                Some(Goal::Whole(Symbol::END)) => todo.push(state),
                Some(Goal::Whole(Symbol::Terminal(mark)))
                    if self.roles.of(mark).is_punctuation() =>
                {
                    state.encloses |= self.is_bracket(mark) || state.at <= first_child;
                    state.differs |= parts.get(state.at) != Some(&Part::Punctuation(mark));
                    state.at = if state.differs { child } else { state.at + 1 };
                    todo.push(state);
                }
                Some(Goal::Whole(symbol)) => {
                    let is_nullable = self.analysis.sets.is_nullable(symbol);
                    if is_nullable && !shows_absence {
                        todo.push(state.clone());
                    }
                    state.differs |= state.at < child;
                    match parts.get(child) {
                        Some(Part::Absent) if is_nullable => {}
                        Some(&Part::Child {
                            slot,
                            origin,
                            is_trimmed,
                        }) if slot == symbol || self.can_be(symbol, origin) => {
                            state.differs |= is_trimmed && slot != symbol;
                        }
                        _ => continue,
                    }
                    state.at = if state.differs {
                        next_child(child + 1)
                    } else {
                        child + 1
                    };
                    todo.push(state);
                }
            }
        }
        false
    }

    /// Whether a chain of only children leads from `symbol` down to `origin`.
    fn can_be(&mut self, symbol: Symbol, origin: Symbol) -> bool {
        let Analysis { grammar, sets, .. } = self.analysis;
        let roles = &self.roles;
        let is_mark = |symbol: &Symbol| {
            symbol
                .terminal()
                .is_some_and(|mark| matches!(roles.of(mark), Role::Separator | Role::Parenthesis))
        };
        let may_vanish = |symbol: Symbol| match symbol {
            Symbol::Terminal(_) => is_mark(&symbol),
            Symbol::Nonterminal(head) => {
                sets.nullable[head]
                    || grammar[head]
                        .productions
                        .iter()
                        .any(|&id| grammar[id].body.iter().all(is_mark))
            }
        };
        let origins = self.origins.entry(symbol).or_insert_with(|| {
            let mut found = FxHashSet::default();
            let mut todo = vec![symbol];
            while let Some(next) = todo.pop() {
                let Some(head) = next.nonterminal().filter(|_| !found.contains(&next)) else {
                    found.insert(next);
                    continue;
                };
                found.insert(next);
                for body in grammar[head]
                    .productions
                    .iter()
                    .map(|&id| &grammar[id].body)
                {
                    match body
                        .iter()
                        .filter(|&&symbol| !may_vanish(symbol))
                        .collect::<Vec<_>>()[..]
                    {
                        [] => todo.extend(body),
                        [&only] => todo.push(only),
                        _ => {}
                    }
                }
            }
            found
        });
        origins.contains(&origin)
    }
}
