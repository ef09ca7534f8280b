//! Reads the lexemes from left to right, and keeps the cheapest few readings alive.
//!
//! At a text that a reading has not met, it branches: once for each terminal that can stand there
//! and may match that text. A reading with no good way on pays for a syntax error, and goes on.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::chart::{Chart, State};
use super::lexemes::{Cut, Lexeme, Shape, Text};
use super::prices::{Price, Profiles, RELATED};
use crate::analysis::Analysis;
use crate::grammar::Terminal;

/// Dearer than a few doubtful spellings.
const ERROR: Price = 100;
/// A reading this much dearer than the best is given up.
const HOPELESS: Price = 2 * ERROR;
/// Of two readings that are alike otherwise, the one that skips less is right.
const COMMENT: Price = 10;
/// The branches that stay alive when work is running out.
const LEAST_WIDTH: usize = 4;
/// Working a price out takes about as long as this many chart items.
const PRICE_WORK: usize = 50;
/// Only the places of the first errors are kept.
const ERRORS_KEPT: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Binding<'a> {
    pub text: Text<'a>,
    pub terminal: Terminal,
}

pub(super) struct Reading<'a> {
    pub cut: Cut<'a>,
    pub bindings: Vec<Binding<'a>>,
    /// The offsets of the first errors.
    pub errors: Vec<usize>,
    /// Readings were dropped for want of room, so a wider search may find a better one.
    pub was_narrowed: bool,
    /// The search ran out of work before the last lexeme.
    was_cut_short: bool,
    price: Price,
}

impl Reading<'_> {
    pub(super) fn is_better_than(&self, other: &Self) -> bool {
        !self.was_cut_short && self.price < other.price
    }
}

#[derive(Clone)]
struct Branch<'a> {
    state: State,
    price: Price,
    bindings: Rc<Vec<Binding<'a>>>,
    errors: Rc<Vec<usize>>,
}

impl<'a> Branch<'a> {
    fn terminal_of(&self, text: Text<'a>) -> Option<Terminal> {
        self.bindings
            .iter()
            .find(|binding| binding.text == text)
            .map(|binding| binding.terminal)
    }

    fn with_error(mut self, offset: usize, state: State) -> Self {
        if self.errors.len() < ERRORS_KEPT {
            Rc::make_mut(&mut self.errors).push(offset);
        }
        Self {
            state,
            price: self.price + ERROR,
            ..self
        }
    }
}

/// One way for a branch to read a lexeme.
struct Choice<'a> {
    terminal: Terminal,
    price: Price,
    /// The text that `terminal` matches from now on.
    binds: Option<Text<'a>>,
}

struct Search<'a, 'b> {
    analysis: &'b Analysis,
    chart: Chart,
    profiles: &'b Profiles,
    /// For each word met so far, its price as an identifier.
    words: FxHashMap<&'a str, Option<Price>>,
    /// The prices for terminals that hold nothing yet, which most branches ask for.
    first_prices: FxHashMap<(Terminal, Text<'a>), Option<Price>>,
    /// Work outside the chart.
    work: usize,
}

impl<'a> Search<'a, '_> {
    fn choices(&mut self, branch: &Branch<'a>, lexeme: Lexeme<'a>) -> Vec<Choice<'a>> {
        let settled = |terminal| Choice {
            terminal,
            price: 0,
            binds: None,
        };
        if let Some(terminal) = branch.terminal_of(lexeme.text) {
            return vec![settled(terminal)];
        }
        let Text::Word(word) = lexeme.text else {
            return lexeme.declared.map_or_else(
                || self.bindings(branch, lexeme.text),
                |terminal| vec![settled(terminal)],
            );
        };
        let met_before = self.words.get(word).copied();
        let Some(price) = met_before.unwrap_or_else(|| self.profiles.price_as_identifier(word))
        else {
            let mut choices = self.bindings(branch, lexeme.text);
            choices.extend(
                lexeme
                    .declared
                    .filter(|&terminal| self.analysis.grammar[terminal].spelling().is_some())
                    .map(settled),
            );
            return choices;
        };
        let shape = Text::Shape(Shape::of_word(word));
        let mut choices = match lexeme.declared.or(branch.terminal_of(shape)) {
            Some(terminal) => vec![settled(terminal)],
            None => self.bindings(branch, shape),
        };
        // A word that has been an identifier stays one.
        if met_before.is_none() {
            choices.iter_mut().for_each(|choice| choice.price += price);
            choices.extend(self.bindings(branch, lexeme.text));
        }
        choices
    }

    /// The terminals that can stand here and may match `text`.
    fn bindings(&mut self, branch: &Branch<'a>, text: Text<'a>) -> Vec<Choice<'a>> {
        let mut choices = Vec::new();
        for terminal in self.chart.expected(branch.state) {
            let held = branch
                .bindings
                .iter()
                .filter(|binding| binding.terminal == terminal);
            let holds: Vec<_> = held.map(|binding| binding.text).collect();
            self.work += branch.bindings.len();
            let known = self
                .first_prices
                .get(&(terminal, text))
                .copied()
                .filter(|_| holds.is_empty());
            let price = known.unwrap_or_else(|| {
                self.work += PRICE_WORK;
                self.profiles.price(terminal, &holds, text)
            });
            if holds.is_empty() {
                self.first_prices.insert((terminal, text), price);
            }

            if let Some(price) = price {
                choices.push(Choice {
                    terminal,
                    price,
                    binds: Some(text),
                });
            }
        }
        choices
    }

    fn branch_out(&mut self, branch: &Branch<'a>, lexeme: Lexeme<'a>, next: &mut Vec<Branch<'a>>) {
        let mut has_good_way = false;
        self.work += branch.bindings.len() / 2;
        for Choice {
            terminal,
            price,
            binds,
        } in self.choices(branch, lexeme)
        {
            let Some(state) = self.chart.after(branch.state, terminal) else {
                continue;
            };
            let mut taken = Branch {
                state,
                price: branch.price + price,
                ..branch.clone()
            };
            if let Some(text) = binds {
                Rc::make_mut(&mut taken.bindings).push(Binding { text, terminal });
            }
            has_good_way |= price <= RELATED;
            next.push(taken);
        }
        if !has_good_way {
            next.push(branch.clone().with_error(lexeme.offset, State::ANYWHERE));
        }
    }

    fn work(&self) -> usize {
        self.chart.work() + self.work
    }
}

/// The cheapest reading found with `width` branches alive at once, within the `work` that is left.
pub(super) fn run<'a>(
    analysis: &Arc<Analysis>,
    profiles: &Profiles,
    mut cut: Cut<'a>,
    width: usize,
    work: &mut usize,
) -> Reading<'a> {
    let mut search = Search {
        analysis,
        chart: Chart::new(analysis),
        profiles,
        words: FxHashMap::default(),
        first_prices: FxHashMap::default(),
        work: 0,
    };
    cut.comments.sort_by_key(|comment| comment.open);
    cut.comments.dedup();
    let price = cut.comments.len() as Price * COMMENT;
    let mut branches = vec![Branch {
        state: State::START,
        price,
        bindings: Rc::default(),
        errors: Rc::default(),
    }];
    let mut was_narrowed = false;
    let mut was_cut_short = false;
    for &lexeme in &cut.lexemes {
        was_cut_short = search.chart.is_full() || search.work() > *work;
        if was_cut_short {
            break;
        }
        let mut next = Vec::new();
        for branch in &branches {
            search.branch_out(branch, lexeme, &mut next);
        }
        if let Text::Word(word) = lexeme.text {
            search
                .words
                .entry(word)
                .or_insert_with(|| profiles.price_as_identifier(word));
        }
        next.sort_by_key(|branch| branch.price);
        let cheapest = next[0].price;
        next.retain(|branch| branch.price < cheapest + HOPELESS);
        was_narrowed |= next.len() > width;
        // Most spellings show early, and the work has to last to the end.
        next.truncate(if search.chart.is_half_full() {
            LEAST_WIDTH
        } else {
            width
        });
        branches = next;
    }
    if let Some(end) = cut.end.filter(|_| !was_cut_short) {
        for branch in &mut branches {
            if !search.chart.can_end(branch.state) {
                *branch = branch.clone().with_error(end, branch.state);
            }
        }
        branches.sort_by_key(|branch| branch.price);
    }
    *work = work.saturating_sub(search.work() + cut.lexemes.len());
    let best = &branches[0];
    Reading {
        cut,
        bindings: best.bindings.to_vec(),
        errors: best.errors.to_vec(),
        was_narrowed,
        was_cut_short,
        price: best.price,
    }
}
