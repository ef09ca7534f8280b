//! Nullable, FIRST and FOLLOW.

use super::fixpoint::{Agenda, Observer, SetKind};
use crate::grammar::{Grammar, Patch, ProductionId, Symbol, Terminal, TerminalSet};

/// Each vector is indexed by nonterminal. FIRST holds terminals only; ε is `nullable`.
#[derive(Debug)]
pub(crate) struct Sets {
    pub nullable: Vec<bool>,
    pub first: Vec<TerminalSet>,
    pub follow: Vec<TerminalSet>,
}

impl Sets {
    pub(super) fn solve(grammar: &Grammar, observer: &mut impl Observer) -> Self {
        let mut sets = Self {
            nullable: grammar.per_nonterminal(false),
            first: grammar.per_nonterminal(grammar.empty_set()),
            follow: grammar.per_nonterminal(grammar.empty_set()),
        };
        let uses = grammar.uses();
        sets.solve_nullable(grammar, &uses, observer);
        sets.solve_first(grammar, &uses, observer);
        sets.solve_follow(grammar, observer);
        sets
    }

    /// A is nullable if some body of A is all nullable.
    fn solve_nullable(
        &mut self,
        grammar: &Grammar,
        uses: &[Vec<ProductionId>],
        observer: &mut impl Observer,
    ) {
        let mut agenda = Agenda::new(grammar);
        while let Some(visit) = agenda.next() {
            let production = &grammar[visit.production];
            if !self.nullable[production.head] && self.vanishes(&production.body) {
                self.nullable[production.head] = true;
                observer.gained(
                    SetKind::Nullable,
                    visit,
                    production.head,
                    std::iter::once(Patch::default()),
                );
                agenda.wake(visit, &uses[production.head.index()]);
            }
        }
    }

    /// For A → α, FIRST(A) gains FIRST(α).
    fn solve_first(
        &mut self,
        grammar: &Grammar,
        uses: &[Vec<ProductionId>],
        observer: &mut impl Observer,
    ) {
        let mut agenda = Agenda::new(grammar);
        let mut found = grammar.empty_set();
        while let Some(visit) = agenda.next() {
            let production = &grammar[visit.production];
            found.clear();
            self.add_first(production.body.iter().copied(), &mut found);
            let first = &mut self.first[production.head];
            if !found.is_subset(first) {
                observer.gained(SetKind::First, visit, production.head, found.beyond(first));
                first.add(&found);
                agenda.wake(visit, &uses[production.head.index()]);
            }
        }
    }

    /// For A → α B β, FOLLOW(B) gains FIRST(β), and FOLLOW(A) too if β is nullable.
    ///
    /// Going right to left keeps a long body linear. To end each visit with the sets that going
    /// left to right gives, FOLLOW(A) is handed on only after A has gained its own FIRST(β).
    fn solve_follow(&mut self, grammar: &Grammar, observer: &mut impl Observer) {
        self.follow[grammar.start].insert(Terminal::END);
        let mut agenda = Agenda::new(grammar);
        let mut after = grammar.empty_set();
        while let Some(visit) = agenda.next() {
            let production = &grammar[visit.production];
            let mut gain =
                |follow: &mut Vec<TerminalSet>, symbol: Symbol, members: &TerminalSet| {
                    if let Symbol::Nonterminal(target) = symbol
                        && !members.is_subset(&follow[target])
                    {
                        observer.gained(
                            SetKind::Follow,
                            visit,
                            target,
                            members.beyond(&follow[target]),
                        );
                        follow[target].add(members);
                        agenda.wake(visit, &grammar[target].productions);
                    }
                };
            // FIRST is final by now, so only the first iteration can gain from it.
            if visit.iteration == 1 {
                after.clear();
                for &symbol in production.body.iter().rev() {
                    gain(&mut self.follow, symbol, &after);
                    if !self.is_nullable(symbol) {
                        after.clear();
                    }
                    self.add_first([symbol], &mut after);
                }
            }
            if production
                .body
                .last()
                .is_none_or(|last| last.terminal().is_some())
            {
                continue;
            }
            after.clear();
            after.add(&self.follow[production.head]);
            for &symbol in self.right_edge(&production.body) {
                gain(&mut self.follow, symbol, &after);
            }
        }
    }

    pub(crate) fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol
            .nonterminal()
            .is_some_and(|nonterminal| self.nullable[nonterminal])
    }

    pub(crate) fn vanishes(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that can come first: up to and including the first that is not nullable.
    pub(crate) fn left_edge<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |at| &symbols[..=at])
    }

    /// The symbols that can come last.
    pub(crate) fn right_edge<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        &symbols[symbols
            .iter()
            .rposition(|&symbol| !self.is_nullable(symbol))
            .unwrap_or(0)..]
    }

    /// Adds FIRST(`symbols`) to `found`.
    pub(crate) fn add_first(
        &self,
        symbols: impl IntoIterator<Item = Symbol>,
        found: &mut TerminalSet,
    ) {
        for symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => found.insert(terminal),
                Symbol::Nonterminal(nonterminal) => found.add(&self.first[nonterminal]),
            }
            if !self.is_nullable(symbol) {
                break;
            }
        }
    }

    /// Whether `terminal` is in FIRST(`symbols`).
    pub(crate) fn can_start(&self, symbols: &[Symbol], terminal: Terminal) -> bool {
        self.left_edge(symbols).iter().any(|&symbol| match symbol {
            Symbol::Terminal(other) => other == terminal,
            Symbol::Nonterminal(nonterminal) => self.first[nonterminal].contains(terminal),
        })
    }
}
