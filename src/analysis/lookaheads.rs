//! FIRSTₖ and FOLLOWₖ: the sets for k tokens of lookahead. Their members are strings of terminals.
//!
//! With `S → 0 S 1 | 0 1` and k = 2, FIRST₂(S) = { 0 0, 0 1 } and FOLLOW₂(S) = { 1 1, 1 $, $ }.
//! A string is shorter than k where the derivation, or the input, ends before that.

use std::collections::{BTreeMap, BTreeSet};

use smallvec::{SmallVec, smallvec};

use super::{Agenda, Analysis};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal, TerminalSet};

pub(crate) type Lookahead = SmallVec<[Terminal; 4]>;
pub(crate) type Strings = BTreeSet<Lookahead>;

/// Every method gives `None` once more strings have been made than were allowed.
pub(crate) struct Lookaheads<'a> {
    pub analysis: &'a Analysis,
    pub k: usize,
    /// For k = 1 it stays empty, since the usual sets say the same.
    first: Vec<Strings>,
    allowed: usize,
}

fn singles(set: &TerminalSet) -> Strings {
    set.iter().map(|terminal| smallvec![terminal]).collect()
}

impl<'a> Lookaheads<'a> {
    pub(crate) fn new(analysis: &'a Analysis, k: usize, allowed: usize) -> Option<Self> {
        let grammar = &analysis.grammar;
        let mut sets = Self {
            analysis,
            k,
            first: grammar.per_nonterminal(Strings::new()),
            allowed,
        };
        let uses = grammar.uses();
        let mut agenda = Agenda::new(grammar);
        while k > 1
            && let Some(visit) = agenda.next()
        {
            let production = &grammar[visit.production];
            let found = sets.first_of(&production.body)?;
            if !found.is_subset(&sets.first[production.head]) {
                sets.first[production.head].extend(found);
                agenda.wake(visit, &uses[production.head.index()]);
            }
        }
        Some(sets)
    }

    fn is_full(&self, string: &Lookahead) -> bool {
        string.len() == self.k || string.last() == Some(&Terminal::END)
    }

    /// Each of `left` followed by each of `right`, cut to k terminals.
    pub(crate) fn join(&mut self, left: Strings, right: &Strings) -> Option<Strings> {
        self.allowed = self.allowed.checked_sub(left.len() + 1)?;
        let (mut joined, short): (Strings, Strings) =
            left.into_iter().partition(|string| self.is_full(string));
        for start in short {
            self.allowed = self.allowed.checked_sub(right.len())?;
            joined.extend(
                right
                    .iter()
                    .map(|end| start.iter().chain(end).take(self.k).copied().collect()),
            );
        }
        Some(joined)
    }

    /// It has the empty string if `symbols` are nullable.
    pub(crate) fn first_of(&mut self, symbols: &[Symbol]) -> Option<Strings> {
        if self.k == 1 {
            let mut first = singles(&self.analysis.first_of(symbols));
            first.extend(
                self.analysis
                    .sets
                    .all_nullable(symbols)
                    .then(Lookahead::new),
            );
            return Some(first);
        }
        let mut strings = Strings::from([Lookahead::new()]);
        for &symbol in symbols {
            if strings.iter().all(|string| self.is_full(string)) {
                break;
            }
            strings = match symbol {
                Symbol::Terminal(terminal) => {
                    self.join(strings, &Strings::from([smallvec![terminal]]))?
                }
                Symbol::Nonterminal(inner) => {
                    let first = std::mem::take(&mut self.first[inner]);
                    let joined = self.join(strings, &first);
                    self.first[inner] = first;
                    joined?
                }
            };
        }
        Some(strings)
    }

    /// FIRSTₖ of `symbols` and then one of `behind`.
    pub(crate) fn before(&mut self, symbols: &[Symbol], behind: &Strings) -> Option<Strings> {
        let first = self.first_of(symbols)?;
        self.join(first, behind)
    }

    /// What follows the start symbol.
    pub(crate) fn end() -> Strings {
        Strings::from([smallvec![Terminal::END]])
    }

    /// For each nonterminal.
    pub(crate) fn follow(&mut self) -> Option<Vec<Strings>> {
        let grammar = &self.analysis.grammar;
        let mut follow = grammar.per_nonterminal(Strings::new());
        follow[grammar.start] = Self::end();
        let mut agenda = Agenda::new(grammar);
        while let Some(visit) = agenda.next() {
            let production = &grammar[visit.production];
            for (at, symbol) in production.body.iter().enumerate() {
                let Some(inner) = symbol.nonterminal() else {
                    continue;
                };
                let found = self.before(&production.body[at + 1..], &follow[production.head])?;
                if !found.is_subset(&follow[inner]) {
                    follow[inner].extend(found);
                    agenda.wake(visit, &grammar[inner].productions);
                }
            }
        }
        Some(follow)
    }

    /// The strong LL(k) table: for each nonterminal, the productions under each lookahead.
    pub(crate) fn table(&mut self) -> Option<Vec<StrongRow>> {
        let grammar = &self.analysis.grammar;
        let follow = if self.k > 1 {
            self.follow()?
        } else {
            Vec::new()
        };
        let mut rows = grammar.per_nonterminal(StrongRow::new());
        for id in grammar.productions() {
            let head: Nonterminal = grammar[id].head;
            let predict = if self.k > 1 {
                self.before(&grammar[id].body, &follow[head])?
            } else {
                singles(&self.analysis.columns(id))
            };
            self.allowed = self.allowed.checked_sub(predict.len())?;
            predict
                .into_iter()
                .for_each(|string| rows[head].entry(string).or_default().push(id));
        }
        Some(rows)
    }
}

pub(crate) type StrongRow = BTreeMap<Lookahead, SmallVec<[ProductionId; 2]>>;
