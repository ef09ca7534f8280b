//! Helpers for the unit tests: random grammars, and definitions written without the code under test.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, Symbol, Terminal};
use crate::notation::{self, ReadOptions};
use crate::parser::{Parser, Settings, Step};
use crate::source::Source;

pub(crate) type Sentence = Vec<Terminal>;

/// The same cases on every run. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` try others.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_global_rejects: 1 << 20,
        ..ProptestConfig::default()
    }
}

pub(crate) fn grammar(rules: &str) -> Grammar {
    notation::read(&Source::new("test.g", rules), &ReadOptions::default())
        .unwrap()
        .grammar
}

pub(crate) fn analysis(rules: &str) -> Arc<Analysis> {
    Arc::new(Analysis::new(grammar(rules)).unwrap())
}

pub(crate) fn parser(analysis: &Arc<Analysis>, text: &str, settings: &Settings) -> Parser {
    Parser::new(analysis, &Source::new("input", text), settings).unwrap()
}

/// Every step of a small parse. A parser that loops fails here, and does not hang.
pub(crate) fn steps(parser: Parser) -> Vec<Step> {
    const MOST: usize = 5_000_000;
    let steps: Vec<_> = parser.take(MOST).collect();
    assert!(steps.len() < MOST, "the parse does not end");
    steps
}

/// The text of a small grammar, rich in ε, cycles and useless rules.
pub(crate) fn any_rules() -> impl Strategy<Value = String> {
    (1..=4_usize).prop_flat_map(|count| {
        let heads = &["S", "A", "B", "C"][..count];
        let symbol = prop::sample::select([heads, &["a", "b", "c", "a", "b"]].concat());
        let body = prop::collection::vec(symbol, 0..4).prop_map(|body| {
            if body.is_empty() {
                "ε".into()
            } else {
                body.join(" ")
            }
        });
        let rule = prop::collection::btree_set(body, 1..4)
            .prop_map(Vec::from_iter)
            .prop_shuffle();
        prop::collection::vec(rule, count).prop_map(move |rules| {
            heads
                .iter()
                .zip(rules)
                .map(|(head, bodies)| format!("{head} -> {}\n", bodies.join(" | ")))
                .collect()
        })
    })
}

/// Like [`any_rules`], where the analysis is `wanted`.
pub(crate) fn rules_where(wanted: fn(&Analysis) -> bool) -> impl Strategy<Value = String> {
    any_rules().prop_filter("not the kind of grammar wanted", move |rules| {
        wanted(&analysis(rules))
    })
}

pub(crate) fn is_reduced(analysis: &Analysis) -> bool {
    analysis
        .health
        .productive
        .iter()
        .chain(&analysis.health.reachable)
        .all(|&useful| useful)
}

/// Every sentence of at most `longest` terminals, by brute force.
pub(crate) fn language(grammar: &Grammar, longest: usize) -> BTreeSet<Sentence> {
    let mut derived = grammar.per_nonterminal(BTreeSet::<Sentence>::new());
    loop {
        let before = derived.clone();
        for production in grammar.productions() {
            let mut strings = BTreeSet::from([Vec::new()]);
            for &symbol in &grammar[production].body {
                let endings = match symbol {
                    Symbol::END => continue,
                    Symbol::Terminal(terminal) => &BTreeSet::from([vec![terminal]]),
                    Symbol::Nonterminal(inner) => &derived[inner],
                };
                let pairs = strings
                    .iter()
                    .flat_map(|start| endings.iter().map(move |end| (start, end)));
                strings = pairs
                    .filter(|(start, end)| start.len() + end.len() <= longest)
                    .map(|(start, end)| [&start[..], end].concat())
                    .collect();
            }
            derived[grammar[production].head].extend(strings);
        }
        if before == derived {
            return derived.swap_remove(grammar.start.index());
        }
    }
}

/// Every string of at most `longest` terminals.
pub(crate) fn strings(grammar: &Grammar, longest: usize) -> Vec<Sentence> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while all.get(next).is_some_and(|string| string.len() < longest) {
        let terminals = grammar
            .terminals()
            .filter(|&terminal| terminal != Terminal::END);
        let longer: Vec<_> = terminals
            .map(|terminal| [&all[next][..], &[terminal]].concat())
            .collect();
        all.extend(longer);
        next += 1;
    }
    all
}

pub(crate) fn spell(grammar: &Grammar, sentence: &[Terminal]) -> String {
    sentence
        .iter()
        .map(|&terminal| grammar.name(terminal))
        .collect::<Vec<_>>()
        .join(" ")
}

/// A small seeded source of sentences and mistakes.
pub(crate) struct Dice(u64);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(seed)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    /// A random sentence that heads for its end after `expansions`, with `mistakes` tokens deleted, inserted or replaced.
    pub(crate) fn near_sentence(
        &mut self,
        grammar: &Grammar,
        mut expansions: usize,
        mistakes: usize,
    ) -> Sentence {
        let mut heights = grammar.per_nonterminal(usize::MAX);
        let height = |heights: &Vec<usize>, id: ProductionId| {
            grammar[id]
                .nonterminals()
                .map(|inner| heights[inner])
                .max()
                .unwrap_or(0)
                .saturating_add(1)
        };
        for id in grammar.nonterminals().flat_map(|_| grammar.productions()) {
            heights[grammar[id].head] = heights[grammar[id].head].min(height(&heights, id));
        }
        let mut sentence = Vec::new();
        let mut stack = vec![Symbol::from(grammar.start)];
        while let Some(symbol) = stack.pop() {
            let Symbol::Nonterminal(head) = symbol else {
                sentence.extend(
                    symbol
                        .terminal()
                        .filter(|&terminal| terminal != Terminal::END),
                );
                continue;
            };
            let most = if expansions > 0 {
                usize::MAX - 1
            } else {
                heights[head]
            };
            let choices: Vec<_> = grammar[head]
                .productions
                .iter()
                .filter(|&&id| height(&heights, id) <= most)
                .collect();
            stack.extend(
                grammar[*choices[self.below(choices.len())]]
                    .body
                    .iter()
                    .rev(),
            );
            expansions = expansions.saturating_sub(1);
        }
        for _ in (0..mistakes).filter(|_| grammar.terminals().len() > 1) {
            let at = self.below(sentence.len() + 1);
            let (removed, added) = [(1, 0), (0, 1), (1, 1)][self.below(3)];
            let terminal = grammar.terminal_at(self.below(grammar.terminals().len() - 1));
            sentence.splice(
                at..sentence.len().min(at + removed),
                std::iter::repeat_n(terminal, added),
            );
        }
        sentence
    }
}
