//! The fast path: everything that the predictive parser does for one token, as one lookup.
//!
//! The stack is cut into short segments, and what a segment becomes on a terminal is worked out
//! once and remembered. Anything but plain progress is left to [`super::parser`].

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::feed::{Fed, feed};
use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::lexer::{BATCH, Ending, Lexer};
use crate::parser::stack::Stack;
use crate::source::limits;

/// Longer segments would save few lookups, and there would be many more of them.
const LONGEST_MERGE: usize = 24;
/// The first batch of a leap, in bytes, and the first loan from the parser's stack, in symbols.
const SMALLEST_BATCH: usize = 64;
const SMALLEST_LOAN: usize = 4;
/// However wide the table, there is room for this many rows.
const LEAST_ROWS: usize = 16;
/// Cells and symbols remembered before all is forgotten.
const CAPACITY: usize = 1 << 19;
pub(crate) const LONGEST_LEAP: u64 = 1 << 18;

/// A segment, as the index of its row in the table.
type Segment = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Unknown,
    /// The terminal is matched, and the first `count` of `into` replace the segment.
    Matched,
    /// Every symbol derives ε, and the terminal goes on to the segment below.
    Vanished,
    Stuck,
}

#[derive(Clone, Copy)]
struct Cell {
    into: [Segment; 2],
    steps: u16,
    conflicts: u16,
    count: u8,
    outcome: Outcome,
}

impl Cell {
    const UNKNOWN: Self = Self {
        into: [0; 2],
        steps: 0,
        conflicts: 0,
        count: 0,
        outcome: Outcome::Unknown,
    };
}

/// How far a leap came. It always ends right after a match.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leap {
    pub steps: u64,
    pub conflicts: u64,
    /// Where the last matched token ends.
    pub end: usize,
    pub stop: Stop,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It has taken as many steps as were wanted, or as it has room for.
    #[default]
    Paused,
    /// The next token is the end marker, or may go on past the end of the text.
    TextEnded,
    /// The next token is an error, or too much work.
    Stuck,
}

pub(crate) struct Shortcuts {
    columns: usize,
    longest_body: usize,
    cells: Vec<Cell>,
    /// Bottom first.
    segments: Vec<Rc<[Symbol]>>,
    ids: FxHashMap<Rc<[Symbol]>, Segment>,
    size: usize,
    /// Steps leapt since all was last forgotten.
    earned: u64,
    /// With a very large table, working cells out can cost more than they save.
    pub(super) is_worthwhile: bool,
    /// The top of the stack during a leap: `depth` segments, and spare room above them.
    top: Vec<Segment>,
    depth: usize,
    /// Symbols taken from the parser's stack in this leap. Each loan doubles them.
    borrowed: usize,
    pub(super) conflicts_used: BTreeSet<(Nonterminal, Terminal)>,
}

impl Shortcuts {
    pub(super) fn new(analysis: &Analysis) -> Self {
        let grammar = &analysis.grammar;
        Self {
            columns: grammar.terminals().len(),
            longest_body: grammar
                .productions()
                .map(|id| grammar[id].body.len())
                .max()
                .unwrap_or(0),
            cells: Vec::new(),
            segments: Vec::new(),
            ids: FxHashMap::default(),
            size: 0,
            earned: 0,
            is_worthwhile: true,
            top: Vec::new(),
            depth: 0,
            borrowed: 0,
            conflicts_used: BTreeSet::new(),
        }
    }

    /// Parses on from `from` for at most `most_steps`, changing `stack` as the steps would.
    pub(super) fn leap(
        &mut self,
        analysis: &Analysis,
        stack: &mut Stack<Symbol>,
        lexer: &mut Lexer,
        text: &[u8],
        from: usize,
        most_steps: u64,
    ) -> Leap {
        // Short of every limit, so that only the stepping parser ever has to report one.
        let room = limits::STACK_DEPTH.saturating_sub(stack.len()) / self.longest_body.max(1);
        let most_steps = most_steps.min(LONGEST_LEAP).min(room as u64);
        let mut leap = Leap {
            end: from,
            ..Leap::default()
        };
        let mut batch_size = SMALLEST_BATCH;
        leap.stop = loop {
            let base = leap.end;
            let mut endings = lexer.batch(&text[..text.len().min(leap.end + batch_size)], leap.end);
            let single;
            if endings.is_empty() {
                let token = lexer.token(text, base);
                let terminal = match token.terminal {
                    _ if token.is_end() || lexer.needs_more_text() => break Stop::TextEnded,
                    Some(terminal) => terminal,
                    None => break Stop::Stuck,
                };
                single = [Ending {
                    terminal,
                    end: (token.span.end - base) as u32,
                }];
                endings = &single;
            }
            let (taken, stop) = self.take(analysis, stack, endings, most_steps, &mut leap);
            leap.end = endings[..taken]
                .last()
                .map_or(base, |last| base + last.end as usize);
            if let Some(stop) = stop {
                break stop;
            }
            // Batches start small, so that little is lexed in vain between errors.
            batch_size = BATCH.min(batch_size * 2);
        };
        self.earned += leap.steps;
        self.hand_back(stack);
        leap
    }

    /// Takes tokens until one cannot be taken. Gives how many, and why not all.
    fn take(
        &mut self,
        analysis: &Analysis,
        stack: &mut Stack<Symbol>,
        endings: &[Ending],
        most_steps: u64,
        leap: &mut Leap,
    ) -> (usize, Option<Stop>) {
        let mut taken = 0;
        loop {
            self.top
                .resize(self.top.len().max(self.depth + endings.len() + 1), 0);
            let (count, blocker) = self.run(&endings[taken..], most_steps, leap);
            taken += count;
            let Some(ending) = endings.get(taken) else {
                return (taken, None);
            };
            match blocker.map(|segment| {
                (
                    segment,
                    self.cells[segment as usize + ending.terminal.index()].outcome,
                )
            }) {
                _ if self.is_full() => return (taken, Some(Stop::Paused)),
                None => self.borrow(stack),
                Some((segment, Outcome::Unknown)) => {
                    self.cells[segment as usize + ending.terminal.index()] =
                        self.work_out(analysis, segment, ending.terminal)
                }
                Some((_, Outcome::Stuck)) => return (taken, Some(Stop::Stuck)),
                Some(_) => return (taken, Some(Stop::Paused)),
            }
        }
    }

    /// The inner loop. Gives the tokens taken and the segment at which the next one stopped, `None` if it ran out of them.
    fn run(
        &mut self,
        endings: &[Ending],
        most_steps: u64,
        leap: &mut Leap,
    ) -> (usize, Option<Segment>) {
        let cells = &self.cells[..];
        let top = &mut self.top[..];
        let mut depth = self.depth;
        let mut steps = leap.steps;
        let mut conflicts = leap.conflicts;
        let mut stopped = (endings.len(), None);
        'tokens: for (index, ending) in endings.iter().enumerate() {
            let mut below = depth;
            let mut new_steps = steps;
            let mut new_conflicts = conflicts;
            let cell = loop {
                let Some(next) = below.checked_sub(1) else {
                    stopped = (index, None);
                    break 'tokens;
                };
                let cell = cells[top[next] as usize + ending.terminal.index()];
                below = next;
                new_steps += u64::from(cell.steps);
                new_conflicts += u64::from(cell.conflicts);
                match cell.outcome {
                    Outcome::Matched if new_steps <= most_steps => break cell,
                    Outcome::Vanished if new_steps <= most_steps => {}
                    _ => {
                        stopped = (index, Some(top[next]));
                        break 'tokens;
                    }
                }
            };
            top[below..below + 2].copy_from_slice(&cell.into);
            depth = below + usize::from(cell.count);
            steps = new_steps;
            conflicts = new_conflicts;
        }
        self.depth = depth;
        leap.steps = steps;
        leap.conflicts = conflicts;
        stopped
    }

    /// Moves more of the parser's stack under the segments; the end marker at its bottom never vanishes.
    fn borrow(&mut self, stack: &mut Stack<Symbol>) {
        let count = self
            .borrowed
            .clamp(SMALLEST_LOAN, SMALLEST_LOAN + CAPACITY / self.columns);
        let mut borrowed: Vec<_> = std::iter::from_fn(|| stack.pop())
            .take(count)
            .map(|symbol| self.intern(&[symbol]))
            .collect();
        self.borrowed += count;
        borrowed.reverse();
        self.depth += borrowed.len();
        self.top.splice(..0, borrowed);
    }

    fn is_full(&self) -> bool {
        self.size > CAPACITY.max(LEAST_ROWS * self.columns)
    }

    fn hand_back(&mut self, stack: &mut Stack<Symbol>) {
        for &segment in &self.top[..std::mem::take(&mut self.depth)] {
            self.segments[segment as usize / self.columns]
                .iter()
                .for_each(|&symbol| stack.push(symbol));
        }
        self.top.clear();
        self.borrowed = 0;
        if self.is_full() {
            self.is_worthwhile = self.earned > self.size as u64;
            self.cells.clear();
            self.segments.clear();
            self.ids.clear();
            self.size = 0;
            self.earned = 0;
        }
    }

    fn intern(&mut self, symbols: &[Symbol]) -> Segment {
        self.ids.get(symbols).copied().unwrap_or_else(|| {
            let segment = self.cells.len() as Segment;
            let symbols = Rc::<[Symbol]>::from(symbols);
            self.cells
                .resize(self.cells.len() + self.columns, Cell::UNKNOWN);
            self.size += self.columns + symbols.len();
            self.segments.push(Rc::clone(&symbols));
            self.ids.insert(symbols, segment);
            segment
        })
    }

    fn work_out(&mut self, analysis: &Analysis, segment: Segment, terminal: Terminal) -> Cell {
        let mut before = self.segments[segment as usize / self.columns].to_vec();
        let mut pushed = Vec::new();
        let mut cell = Cell::UNKNOWN;
        let count = |production: ProductionId| {
            let head = analysis.grammar[production].head;
            cell.steps += 1;
            if analysis.cell(head, terminal).len() > 1 {
                cell.conflicts += 1;
                self.conflicts_used.insert((head, terminal));
            }
        };
        cell.outcome = match feed(analysis, terminal, &mut pushed, || before.pop(), count) {
            Fed::Matched => Outcome::Matched,
            Fed::Vanished => Outcome::Vanished,
            Fed::Stuck(_) => Outcome::Stuck,
        };
        if cell.outcome == Outcome::Matched {
            cell.steps += 1;
            let untouched = before.len();
            let symbols = [before, pushed].concat();
            // A symbol that is there twice is recursion, which would make new segments without end.
            let merges = symbols.len() <= LONGEST_MERGE
                && (1..symbols.len()).all(|at| !symbols[..at].contains(&symbols[at]));
            for part in <[_; 2]>::from(symbols.split_at(if merges { 0 } else { untouched }))
                .into_iter()
                .filter(|part| !part.is_empty())
            {
                cell.into[usize::from(cell.count)] = self.intern(part);
                cell.count += 1;
            }
        }
        cell
    }

    /// Takes the end marker, which accepts.
    pub(super) fn finish(
        &mut self,
        analysis: &Analysis,
        stack: &mut Stack<Symbol>,
    ) -> Option<Leap> {
        let mut leap = Leap::default();
        let (taken, _) = self.take(
            analysis,
            stack,
            &[Ending {
                terminal: Terminal::END,
                end: 0,
            }],
            LONGEST_LEAP,
            &mut leap,
        );
        (taken == 1).then_some(leap)
    }
}
