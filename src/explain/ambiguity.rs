//! The search for a sentence with two trees that part at a conflict.
//!
//! Two parsers take different rivals, and then look for input that both accept. A state is what each
//! still has on its stack. The context around the conflict is added only when one stack runs out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::shortest::{Derivation, Shortest, Site};
use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, ProductionId, Symbol, TerminalSet};
use crate::monitor::Budget;

/// A state costs one more step for each this many alternatives on its stacks.
const ALTERNATIVES_PER_STEP: usize = 32;

/// A longer sentence would be too long to read as an example.
const LONGEST_SENTENCE: u32 = 60;

#[derive(Clone, Debug)]
pub(crate) enum Ambiguity {
    /// Two derivations of one sentence.
    Found([Derivation; 2]),
    /// Every sentence of up to this many tokens was ruled out.
    NotWithin(u32),
}

/// `A → A α | β` is read as β and then any number of α. Guessing that number up front would swamp the search.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entry {
    Symbol(Symbol),
    Repeats(Nonterminal),
}

fn entries(symbols: &[Symbol]) -> impl Iterator<Item = Entry> + '_ {
    symbols.iter().map(|&symbol| Entry::Symbol(symbol))
}

fn symbols(entries: &[Entry]) -> Vec<Symbol> {
    entries
        .iter()
        .filter_map(|entry| {
            if let Entry::Symbol(symbol) = entry {
                Some(*symbol)
            } else {
                None
            }
        })
        .collect()
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// Top first.
    stacks: [Vec<Entry>; 2],
    /// The nonterminal that both parsers are finishing.
    root: Nonterminal,
}

#[derive(Clone, Copy)]
enum Move {
    Part([ProductionId; 2]),
    /// One side takes a production, and perhaps leaves `Repeats` below its body.
    Expand {
        side: usize,
        production: ProductionId,
        repeats: bool,
    },
    /// One side takes one more α, or with `None` no more.
    Repeat {
        side: usize,
        production: Option<ProductionId>,
    },
    /// Both stacks have this on top, and both derive the same from it.
    Cancel(Entry),
    /// The root turns out to stand here.
    Widen(Site),
}

struct Node {
    state: Rc<State>,
    /// Terminals in the sentence so far, within the root.
    consumed: u32,
    /// The shortest sentence that this state could lead to.
    length: u32,
    parent: Option<usize>,
    came_by: Move,
}

/// The lowest priority goes first, then the oldest node.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    priority: usize,
    index: usize,
}

struct Search<'a> {
    analysis: &'a Analysis,
    shortest: &'a Shortest<'a>,
    nodes: Vec<Node>,
    least_consumed: FxHashMap<Rc<State>, u32>,
    queue: BinaryHeap<Reverse<Queued>>,
    /// States considered, the large ones counting for more.
    work: usize,
    allowance: usize,
}

pub(crate) fn search(
    analysis: &Analysis,
    shortest: &Shortest<'_>,
    rivals: &[ProductionId],
    allowance: usize,
    budget: &mut Budget<'_>,
) -> Ambiguity {
    let grammar = &analysis.grammar;
    let mut search = Search {
        analysis,
        shortest,
        nodes: Vec::new(),
        least_consumed: FxHashMap::default(),
        queue: BinaryHeap::new(),
        work: 0,
        allowance,
    };
    for (index, &second) in rivals.iter().enumerate() {
        for pair in rivals[..index].iter().map(|&first| [first, second]) {
            if !budget.spend(1) || search.is_spent() {
                return Ambiguity::NotWithin(0);
            }
            search.offer(
                State {
                    stacks: pair.map(|rival| entries(&grammar[rival].body).collect()),
                    root: grammar[second].head,
                },
                0,
                None,
                Move::Part(pair),
            );
        }
    }
    let mut paid_for = 0;
    while let Some(&Reverse(Queued { index, .. })) = search.queue.peek() {
        let Node {
            state, consumed, ..
        } = &search.nodes[index];
        if state.stacks[0] == state.stacks[1] {
            return search
                .derivations(index)
                .map_or(Ambiguity::NotWithin(0), Ambiguity::Found);
        }
        if !budget.spend(search.work - paid_for) || search.is_spent() {
            break;
        }
        let is_best_way_here = search.least_consumed[state] == *consumed;
        paid_for = search.work;
        search.queue.pop();
        if is_best_way_here {
            search.expand(index);
        }
        // It may have been left half expanded, and then it still bounds what was ruled out.
        if search.is_spent() {
            search.queue.push(Reverse(Queued {
                priority: usize::MAX,
                index,
            }));
        }
    }
    let untried = search
        .queue
        .iter()
        .map(|&Reverse(Queued { index, .. })| search.nodes[index].length)
        .min();
    Ambiguity::NotWithin(untried.map_or(LONGEST_SENTENCE, |length| length.saturating_sub(1)))
}

impl Search<'_> {
    fn is_spent(&self) -> bool {
        self.work > self.allowance
    }
    fn is_recursive(&self, production: ProductionId) -> bool {
        let production = &self.analysis.grammar[production];
        production.body.first() == Some(&production.head.into())
    }

    /// What a stack can start with; `None` if it can be empty, which rules nothing out.
    fn starts(&self, stack: &[Entry]) -> Option<TerminalSet> {
        let Analysis { grammar, sets, .. } = self.analysis;
        let mut found = grammar.empty_set();
        for &entry in stack {
            match entry {
                Entry::Symbol(symbol) => sets.add_first([symbol], &mut found),
                Entry::Repeats(head) => {
                    let recursive = grammar[head]
                        .productions
                        .iter()
                        .filter(|&&id| self.is_recursive(id));
                    for &id in recursive {
                        sets.add_first(grammar[id].body[1..].iter().copied(), &mut found);
                    }
                }
            }
            if matches!(entry, Entry::Symbol(symbol) if !sets.is_nullable(symbol)) {
                return Some(found);
            }
        }
        None
    }

    fn could_agree(&self, [left, right]: &[Vec<Entry>; 2]) -> bool {
        self.starts(left)
            .zip(self.starts(right))
            .is_none_or(|(left, right)| left.overlaps(&right))
    }

    fn offer(&mut self, state: State, consumed: u32, parent: Option<usize>, came_by: Move) {
        let [left, right] = &state.stacks;
        let alternatives = |entry: &Entry| {
            if let Entry::Repeats(head) = entry {
                self.analysis.grammar[*head].productions.len()
            } else {
                1
            }
        };
        self.work +=
            1 + left.iter().chain(right).map(alternatives).sum::<usize>() / ALTERNATIVES_PER_STEP;
        let rest = self
            .shortest
            .length(&symbols(left))
            .max(self.shortest.length(&symbols(right)));
        let length = consumed
            .saturating_add(rest)
            .saturating_add(self.shortest.context_length(state.root));
        if length > LONGEST_SENTENCE
            || !self.could_agree(&state.stacks)
            || self
                .least_consumed
                .get(&state)
                .is_some_and(|&least| least <= consumed)
        {
            return;
        }
        // Counting the symbols too keeps nullable ones from piling up for free.
        let priority = if left == right {
            0
        } else {
            2 * length as usize + left.len() + right.len()
        };
        let state = Rc::new(state);
        self.least_consumed.insert(Rc::clone(&state), consumed);
        self.queue.push(Reverse(Queued {
            priority,
            index: self.nodes.len(),
        }));
        self.nodes.push(Node {
            state,
            consumed,
            length,
            parent,
            came_by,
        });
    }

    fn expand(&mut self, index: usize) {
        let grammar = &self.analysis.grammar;
        let shortest = self.shortest;
        let state = Rc::clone(&self.nodes[index].state);
        let consumed = self.nodes[index].consumed;
        let State { stacks, root } = &*state;
        let tops = state.stacks.each_ref().map(|stack| stack.first().copied());
        if let [Some(top), Some(same)] = tops
            && top == same
        {
            let stacks = stacks.each_ref().map(|stack| stack[1..].to_vec());
            self.offer(
                State {
                    stacks,
                    root: *root,
                },
                consumed.saturating_add(shortest.length(&symbols(&[top]))),
                Some(index),
                Move::Cancel(top),
            );
        }
        let has_run_out = tops.contains(&None);
        if has_run_out {
            for &site in &shortest.sites[*root] {
                if self.is_spent() {
                    return;
                }
                let stacks = stacks.each_ref().map(|stack| {
                    stack
                        .iter()
                        .copied()
                        .chain(entries(site.after(grammar)))
                        .collect()
                });
                self.offer(
                    State {
                        stacks,
                        root: grammar[site.production].head,
                    },
                    consumed.saturating_add(shortest.around(site).before),
                    Some(index),
                    Move::Widen(site),
                );
            }
        }
        let Some(side) = tops
            .iter()
            .position(|top| !matches!(top, None | Some(Entry::Symbol(Symbol::Terminal(_)))))
        else {
            return;
        };
        let replace_top = |search: &mut Self, body: &[Symbol], then: Option<Entry>, step| {
            if search.is_spent() {
                return;
            }
            let mut stacks = stacks.clone();
            stacks[side].splice(..1, entries(body).chain(then));
            search.offer(
                State {
                    stacks,
                    root: *root,
                },
                consumed,
                Some(index),
                step,
            );
        };
        let (Some(Entry::Repeats(head)) | Some(Entry::Symbol(Symbol::Nonterminal(head)))) =
            tops[side]
        else {
            return;
        };
        let (recursive, others): (Vec<ProductionId>, Vec<_>) = grammar[head]
            .productions
            .iter()
            .partition(|&&id| self.is_recursive(id));
        let then = (!recursive.is_empty()).then_some(Entry::Repeats(head));
        // Against an empty stack, the only way on but widening is to vanish.
        if tops[side] == then {
            replace_top(
                self,
                &[],
                None,
                Move::Repeat {
                    side,
                    production: None,
                },
            );
            for production in recursive.into_iter().filter(|_| !has_run_out) {
                replace_top(
                    self,
                    &grammar[production].body[1..],
                    then,
                    Move::Repeat {
                        side,
                        production: Some(production),
                    },
                );
            }
        } else {
            for production in others.into_iter().filter(|&id: &ProductionId| {
                !has_run_out || shortest.length(&grammar[id].body) == 0
            }) {
                replace_top(
                    self,
                    &grammar[production].body,
                    then,
                    Move::Expand {
                        side,
                        production,
                        repeats: then.is_some(),
                    },
                );
            }
        }
    }

    fn derivations(&self, goal: usize) -> Option<[Derivation; 2]> {
        let shortest = self.shortest;
        let State { stacks, root } = &*self.nodes[goal].state;
        let back = std::iter::successors(Some(goal), |&index| self.nodes[index].parent);
        let mut moves: Vec<_> = back.map(|index| self.nodes[index].came_by).collect();
        let way_out: Vec<_> = shortest.way_out(*root).collect();
        let widenings = moves.iter().filter_map(|step| {
            if let Move::Widen(site) = step {
                Some(*site)
            } else {
                None
            }
        });
        let mut before = Derivation::default();
        shortest.descend(way_out.iter().rev().copied().chain(widenings), &mut before)?;
        moves.reverse();
        let derive = |side: usize| {
            // For each `Repeats` on the stack: where its productions go, which is before that of its β.
            let mut derivation = before.clone();
            let mut open = Vec::new();
            for step in &moves {
                match *step {
                    Move::Part(rivals) => derivation.0.push(rivals[side]),
                    Move::Expand { side: other, .. } | Move::Repeat { side: other, .. }
                        if other != side => {}
                    Move::Expand {
                        production,
                        repeats,
                        ..
                    } => {
                        if repeats {
                            open.push(derivation.0.len());
                        }
                        derivation.0.push(production);
                    }
                    Move::Repeat {
                        production: Some(production),
                        ..
                    } => derivation.0.insert(*open.last()?, production),
                    Move::Repeat {
                        production: None, ..
                    }
                    | Move::Cancel(Entry::Repeats(_)) => {
                        open.pop()?;
                    }
                    Move::Cancel(Entry::Symbol(symbol)) => {
                        shortest.derive(&[symbol], &mut derivation)?
                    }
                    Move::Widen(_) => {}
                }
            }
            shortest.derive(&symbols(&stacks[side]), &mut derivation)?;
            for site in &way_out {
                shortest.derive(site.after(shortest.grammar), &mut derivation)?;
            }
            Some(derivation)
        };
        Some([derive(0)?, derive(1)?])
    }
}
