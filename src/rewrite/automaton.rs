//! An EBNF rule as a deterministic automaton over its symbols, with a nonterminal for each state that branches.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::rules::Rules;
use super::steps::conflicted;
use crate::analysis::Analysis;
use crate::grammar::{Grammar, Nonterminal, Symbol};

/// The subset construction can grow exponentially.
const MOST_STATES: usize = 2000;
/// In the remainders of all the states, since a few states can be huge too.
const MOST_SYMBOLS: usize = 500 * MOST_STATES;

/// What is left to read of the rule, next symbol last. Its helpers recur only at their ends, so there are finitely many.
type Remainder = Vec<Symbol>;

struct State {
    accepts: bool,
    edges: Vec<(Symbol, usize)>,
}

/// The rules that have helpers, and a conflict in the rule or in one of those.
pub(crate) fn candidates(analysis: &Analysis) -> Vec<Nonterminal> {
    let grammar = &analysis.grammar;
    let owners: BTreeSet<_> = grammar
        .nonterminals()
        .filter_map(|head| grammar[head].owner)
        .collect();
    let in_conflict: BTreeSet<_> = conflicted(analysis)
        .into_iter()
        .map(|head| grammar[head].owner.unwrap_or(head))
        .collect();
    owners.intersection(&in_conflict).copied().collect()
}

/// Opens up the helpers at the front of each remainder. Sets `overlaps` if two ways lead to the same one.
fn closure(
    grammar: &Grammar,
    owner: Nonterminal,
    mut todo: Vec<Remainder>,
    overlaps: &mut bool,
) -> Option<Vec<Remainder>> {
    let mut seen = BTreeSet::new();
    let mut found = Vec::new();
    todo.reverse();
    while let Some(mut remainder) = todo.pop() {
        if !seen.insert(remainder.clone()) {
            *overlaps = true;
        } else if seen.len() > MOST_STATES {
            return None;
        } else if let Some(Symbol::Nonterminal(helper)) = remainder.pop_if(|next| {
            next.nonterminal()
                .is_some_and(|next| grammar[next].owner == Some(owner))
        }) {
            todo.extend(grammar[helper].productions.iter().rev().map(|&id| {
                remainder
                    .iter()
                    .chain(grammar[id].body.iter().rev())
                    .copied()
                    .collect()
            }));
        } else {
            found.push(remainder);
        }
    }
    Some(found)
}

/// The subset construction; `None` if the rule is deterministic as it is, or the automaton too large.
fn automaton(rules: &Rules<'_>, owner: Nonterminal) -> Option<Vec<State>> {
    let grammar = &rules.before.grammar;
    let mut overlaps = false;
    let bodies = rules
        .of(owner)
        .iter()
        .map(|production| production.body.iter().rev().copied().collect())
        .collect();
    let mut subsets = vec![closure(grammar, owner, bodies, &mut overlaps)?];
    let key = |subset: &[Remainder]| subset.iter().cloned().collect::<BTreeSet<_>>();
    let mut ids = FxHashMap::from_iter([(key(&subsets[0]), 0)]);
    let mut states = Vec::new();
    let mut size = 0;
    while let Some(subset) = subsets.get_mut(states.len()).map(std::mem::take) {
        size += subset.iter().map(Vec::len).sum::<usize>();
        if states.len() > MOST_STATES || size > MOST_SYMBOLS {
            return None;
        }
        let mut state = State {
            accepts: subset.iter().any(Vec::is_empty),
            edges: Vec::new(),
        };
        for &symbol in subset.iter().filter_map(|remainder| remainder.last()) {
            if state.edges.iter().any(|&(taken, _)| taken == symbol) {
                overlaps = true;
                continue;
            }
            let moved = subset
                .iter()
                .filter_map(|remainder| remainder.strip_suffix(&[symbol]))
                .map(<[Symbol]>::to_vec)
                .collect();
            let next = closure(grammar, owner, moved, &mut overlaps)?;
            let id = *ids.entry(key(&next)).or_insert(subsets.len());
            if id == subsets.len() {
                subsets.push(next);
            }
            state.edges.push((symbol, id));
        }
        states.push(state);
    }
    overlaps.then_some(states)
}

/// For each state, the first of those that accept the same strings.
fn representatives(states: &[State]) -> Vec<usize> {
    let mut class = vec![0; states.len()];
    loop {
        let mut first_like = FxHashMap::default();
        let refined = states.iter().enumerate().map(|(index, state)| {
            let edges: BTreeSet<_> = state
                .edges
                .iter()
                .map(|&(symbol, to)| (symbol, class[to]))
                .collect();
            *first_like.entry((state.accepts, edges)).or_insert(index)
        });
        let refined: Vec<_> = refined.collect();
        if refined == class {
            return class;
        }
        class = refined;
    }
}

pub(crate) fn determinize(rules: &mut Rules<'_>, owner: Nonterminal) -> bool {
    let Some(states) = automaton(rules, owner) else {
        return false;
    };
    let class = representatives(&states);
    let mut heads = FxHashMap::from_iter([(0, owner)]);
    let mut todo = VecDeque::from([0]);
    while let Some(from) = todo.pop_front() {
        let mut bodies = Vec::new();
        for &(symbol, mut to) in &states[from].edges {
            let mut body = vec![symbol];
            // A state with only one way on needs no rule of its own.
            while !states[to].accepts
                && class[to] != 0
                && let [(symbol, next)] = states[to].edges[..]
            {
                body.push(symbol);
                to = next;
            }
            if !states[to].edges.is_empty() {
                let head = heads.entry(class[to]).or_insert_with(|| {
                    todo.push_back(class[to]);
                    rules.add(owner, "_")
                });
                body.push((*head).into());
            }
            bodies.push(body);
        }
        if states[from].accepts {
            bodies.push(Vec::new());
        }
        let productions: Vec<_> = bodies
            .into_iter()
            .map(|body| rules.production(heads[&from], body))
            .collect();
        rules.set(heads[&from], productions);
    }
    true
}
