//! Going on after an error: skip some tokens and pop some symbols, as few as will do.
//!
//! The symbols come from the *way out*: those that would finish the open productions, innermost first.

use rustc_hash::FxHashMap;

use super::chart::{Chart, Frontier, OldPlaces};
use super::dots::Next;
use crate::grammar::{Symbol, TerminalSet};
use crate::lexer::Token;
use crate::parser::input::Input;

/// So many symbols are popped at most, but at the end of the input.
const MOST_POPS: usize = 24;
/// A way to go on costs one for each edit, and one for each of this many tokens that do not fit after it.
const PROOF: usize = 4;
/// So many ways are put to that proof, the cheapest first.
const MOST_TRIED: usize = 32;

/// An error, and what is done about it.
pub(super) struct Fault {
    pub token: Token,
    pub expected: TerminalSet,
    pub skips: usize,
    pub pops: usize,
}

/// A point on the way out.
struct Stop {
    frontier: Frontier,
    expected: TerminalSet,
}

#[derive(Clone, Copy)]
struct Way {
    skips: usize,
    pops: usize,
    token: Token,
}

#[derive(Default)]
struct WayOut {
    /// How often each item has been followed. Left recursion offers the same ones again and again.
    followed: FxHashMap<(u32, u32), u32>,
}

impl WayOut {
    /// Moves `frontier` past one more missing symbol. False if there is none to add.
    fn pop(&mut self, chart: &mut Chart, frontier: &mut Frontier) -> bool {
        chart.close(frontier, None);
        let needs = |dot: u32| match chart.dots[dot].next {
            Next::Terminal(terminal) => Some(Symbol::from(terminal)),
            Next::Nonterminal(inner) => {
                Some(Symbol::from(inner)).filter(|&symbol| !chart.analysis.sets.is_nullable(symbol))
            }
            Next::End | Next::Done => None,
        };
        let to_go = |dot: u32| {
            (dot..)
                .take(MOST_POPS)
                .take_while(|&dot| !matches!(chart.dots[dot].next, Next::End | Next::Done))
                .filter_map(needs)
                .count()
        };
        let items = chart
            .for_terminal
            .list
            .iter()
            .chain(&chart.for_nonterminal.list);
        let outermost = items
            .filter_map(|item| Some((item, needs(item.dot)?)))
            .min_by_key(|(item, _)| {
                (
                    item.origin,
                    self.followed.get(&(item.dot, item.origin)).copied(),
                    to_go(item.dot),
                )
            });
        let Some((item, symbol)) = outermost.filter(|&(_, symbol)| symbol != Symbol::END) else {
            return false;
        };
        *self.followed.entry((item.dot, item.origin)).or_default() += 1;
        chart.make_up(frontier, symbol)
    }
}

/// How many tokens from `token` on fit after `frontier`, up to [`PROOF`].
fn fitting(chart: &mut Chart, input: &Input, mut frontier: Frontier, mut token: Token) -> usize {
    for count in 0..PROOF {
        if !token
            .terminal
            .is_some_and(|terminal| chart.take(&mut frontier, terminal, OldPlaces::Kept))
        {
            return count;
        }
        if token.is_end() {
            break;
        }
        token = input.token(token.span.end);
    }
    PROOF
}

/// Pops symbols until the input may end, and gives their number.
pub(super) fn finish(chart: &mut Chart, frontier: &mut Frontier, most_work: usize) -> usize {
    let mut way_out = WayOut::default();
    let mut pops = 0;
    while chart.work() <= most_work && !chart.is_full() && way_out.pop(chart, frontier) {
        pops += 1;
    }
    pops
}

/// Gets `frontier` past the error at `token`. Gives the fault, and the token to go on with.
pub(super) fn recover(
    chart: &mut Chart,
    input: &Input,
    frontier: &mut Frontier,
    token: Token,
    most_work: usize,
) -> (Fault, Token) {
    let mut stops = Vec::new();
    let mut way_out = WayOut::default();
    let mut ahead = frontier.clone();
    while stops.is_empty() || stops.len() <= MOST_POPS && way_out.pop(chart, &mut ahead) {
        stops.push(Stop {
            expected: chart.expected(&ahead),
            frontier: ahead.clone(),
        });
    }

    let mut ways: Vec<Way> = Vec::new();
    let mut next = token;
    let mut skips = 0;
    loop {
        let fits = |&pops: &usize| {
            next.terminal
                .is_some_and(|terminal| stops[pops].expected.contains(terminal))
        };
        ways.extend(
            (0..stops.len())
                .filter(fits)
                .filter(|&pops| skips + pops > 0)
                .map(|pops| Way {
                    skips,
                    pops,
                    token: next,
                }),
        );
        if next.is_end()
            || ways
                .first()
                .is_some_and(|first| skips >= first.skips + MOST_POPS / 2)
        {
            break;
        }
        next = input.token(next.span.end);
        skips += 1;
    }
    ways.sort_by_key(|way| way.skips + way.pops);
    let mut best: Option<(usize, Way)> = None;
    for &way in ways.iter().take(MOST_TRIED) {
        let edits = way.skips + way.pops;
        if best.is_some_and(|(cost, _)| edits > cost) {
            break;
        }
        let cost =
            edits + PROOF - fitting(chart, input, stops[way.pops].frontier.clone(), way.token);
        // At the same cost, the way with more edits has fewer errors ahead of it.
        if best.is_none_or(|(least, _)| cost < least || cost == least && cost == edits) {
            best = Some((cost, way));
        }
        if cost == edits {
            break;
        }
    }
    let way = match best {
        Some((_, way)) => {
            *frontier = std::mem::take(&mut stops[way.pops].frontier);
            way
        }
        None => Way {
            skips,
            pops: finish(chart, frontier, most_work),
            token: next,
        },
    };

    (
        Fault {
            token,
            expected: stops.swap_remove(0).expected,
            skips: way.skips,
            pops: way.pops,
        },
        way.token,
    )
}
