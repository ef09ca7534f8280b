//! Any step of a parse on demand, without storing the steps: keep a few states, and replay from the nearest.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::method::Parser;
use super::step::{Progress, Step};

/// This many steps lie between two stored states.
const STRIDE: u64 = 4096;
/// A few milliseconds of a method's reading before its first step.
const STUDY_SLICE: usize = 100_000;
const NEARBY_STRIDE: u64 = 64;
const MOST_NEARBY: usize = 64;

pub(crate) struct Timeline {
    /// In step order. The last is as far as the parse is known.
    marks: Vec<Parser>,
    /// Closer-set states around the places last asked for, which the next frame will ask for again.
    nearby: RefCell<BTreeMap<u64, Parser>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Search {
    /// The number of the step.
    Found(u64),
    /// Nothing in this stretch; ask again from this step.
    Continue(u64),
    Exhausted,
}

impl Timeline {
    pub(crate) fn new(start: Parser) -> Self {
        Self {
            marks: vec![start],
            nearby: RefCell::default(),
        }
    }

    /// How far the parse is known.
    pub(crate) fn known(&self) -> &Progress {
        self.marks[self.marks.len() - 1].progress()
    }

    /// Learns one more stretch of the parse. False when there was no more.
    pub(crate) fn explore(&mut self) -> bool {
        if self.known().ending.is_some() {
            return false;
        }
        if self.marks[0].study(STUDY_SLICE).is_some() {
            return true;
        }
        let mut parser = self.marks[self.marks.len() - 1].clone();
        parser.run_to(parser.steps() + STRIDE);
        parser.share();
        self.marks.push(parser);
        true
    }

    /// The offset up to which the input has been worked through.
    pub(crate) fn reached(&self) -> usize {
        self.marks[0]
            .study(0)
            .unwrap_or(self.known().lookahead.span.end)
    }

    /// Learns the parse up to step `number`, or to its end.
    pub(crate) fn explore_to(&mut self, number: u64) {
        while self.known().steps < number && self.explore() {}
    }

    fn mark_before(&self, steps: u64) -> usize {
        self.marks.partition_point(|mark| mark.steps() <= steps) - 1
    }

    /// The parser after `steps` steps, or at the end if that comes first.
    pub(crate) fn replay(&self, steps: u64) -> Parser {
        let mut nearby = self.nearby.borrow_mut();
        if nearby.len() > MOST_NEARBY {
            nearby.clear();
        }
        let near = steps - steps % NEARBY_STRIDE;
        let start = nearby.entry(near).or_insert_with(|| {
            let mut parser = self.marks[self.mark_before(near)].clone();
            parser.run_to(near);
            parser.share();
            parser
        });
        let mut parser = start.clone();
        while parser.steps() < steps && parser.next().is_some() {}
        parser
    }

    /// Looks through one stretch for the nearest `wanted` step after, or before, step `from`.
    /// `possible` sees the progress at both ends of a stretch, and may rule it out.
    pub(crate) fn search(
        &mut self,
        from: u64,
        direction: Direction,
        possible: impl Fn(&Progress, &Progress) -> bool,
        wanted: impl Fn(&Step, &Parser) -> bool,
    ) -> Search {
        let inside = match direction {
            Direction::Forward => (from < self.known().steps || self.explore()).then_some(from),
            Direction::Backward => from.checked_sub(2),
        };
        let Some(index) = inside.map(|steps| self.mark_before(steps)) else {
            return Search::Exhausted;
        };
        let Some([start, end]) = self.marks.get(index..index + 2) else {
            // There are no steps yet while a method studies the input.
            return if self.marks[0].study(0).is_some() {
                Search::Continue(from)
            } else {
                Search::Exhausted
            };
        };
        let (after, last) = match direction {
            Direction::Forward => (from, end.steps()),
            Direction::Backward => (start.steps(), from - 1),
        };
        let mut hit = None;
        if possible(start.progress(), end.progress()) {
            let mut parser = self.replay(after);
            while parser.steps() < last
                && let Some(step) = parser.next()
            {
                if wanted(&step, &parser) {
                    hit = Some(parser.steps());
                    if direction == Direction::Forward {
                        break;
                    }
                }
            }
        }
        match (hit, direction) {
            (Some(number), _) => Search::Found(number),
            (None, Direction::Forward) => Search::Continue(last),
            (None, Direction::Backward) => Search::Continue(after + 1),
        }
    }
}
