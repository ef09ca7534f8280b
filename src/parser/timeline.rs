//! Any step of a parse on demand, without storing the steps: keep a few states, and replay from the nearest.

use std::cell::{RefCell, RefMut};
use std::collections::BTreeMap;

use super::machine::{Context, Parser};
use super::step::{Progress, Step};

/// This many steps lie between two stored states.
const STRIDE: u64 = 4096;
const NEARBY_STRIDE: u64 = 64;
const MOST_NEARBY: usize = 64;

pub(crate) struct Timeline {
    /// Replaying fills the lexer's cache, which no caller can observe.
    context: RefCell<Context>,
    /// In step order. The last is as far as the parse is known.
    marks: Vec<Parser>,
    /// Closer-set states around the places last asked for, which the next frame will ask for again.
    nearby: RefCell<BTreeMap<u64, Parser>>,
}

/// A parser borrowed from a timeline, to step forwards.
pub(crate) struct Replay<'a> {
    pub parser: Parser,
    pub context: RefMut<'a, Context>,
}

impl Replay<'_> {
    pub(crate) fn steps(&self) -> u64 {
        self.parser.progress().steps
    }

    pub(crate) fn step(&mut self) -> Option<Step> {
        self.parser.step(&mut self.context)
    }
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
    pub(crate) fn new(mut context: Context) -> Self {
        let marks = vec![Parser::new(&mut context)];
        Self {
            context: RefCell::new(context),
            marks,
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
        let mut parser = self.marks[self.marks.len() - 1].clone();
        let goal = parser.progress().steps + STRIDE;
        parser.hurry(self.context.get_mut(), goal, |_, _, _| {});
        parser.share();
        self.marks.push(parser);
        true
    }

    fn mark_before(&self, steps: u64) -> usize {
        self.marks
            .partition_point(|mark| mark.progress().steps <= steps)
            - 1
    }

    /// The parser after `steps` steps, or at the end if that comes first.
    pub(crate) fn replay(&self, steps: u64) -> Replay<'_> {
        let mut context = self.context.borrow_mut();
        let mut nearby = self.nearby.borrow_mut();
        if nearby.len() > MOST_NEARBY {
            nearby.clear();
        }
        let near = steps - steps % NEARBY_STRIDE;
        let start = nearby.entry(near).or_insert_with(|| {
            let mut parser = self.marks[self.mark_before(near)].clone();
            parser.hurry(&mut context, near, |_, _, _| {});
            parser.share();
            parser
        });
        let mut replay = Replay {
            parser: start.clone(),
            context,
        };
        while replay.steps() < steps && replay.step().is_some() {}
        replay
    }

    /// Looks through one stretch for the nearest `wanted` step after, or before, step `from`.
    /// `possible` sees the progress at both ends of a stretch, and may rule it out.
    pub(crate) fn search(
        &mut self,
        from: u64,
        forward: bool,
        possible: impl Fn(&Progress, &Progress) -> bool,
        wanted: impl Fn(&Step) -> bool,
    ) -> Search {
        let exhausted = if forward {
            from >= self.known().steps && !self.explore()
        } else {
            from < 2
        };
        if exhausted {
            return Search::Exhausted;
        }
        let index = self.mark_before(if forward { from } else { from - 2 });
        let Some([start, end]) = self.marks.get(index..index + 2) else {
            return Search::Exhausted;
        };
        let start = start.progress();
        let end = end.progress();
        let (after, last) = if forward {
            (from, end.steps)
        } else {
            (start.steps, from - 1)
        };
        if possible(start, end) {
            let mut replay = self.replay(after);
            let mut hits =
                (after + 1..=last).filter(|_| replay.step().is_some_and(|step| wanted(&step)));
            if let Some(number) = if forward {
                hits.next()
            } else {
                hits.fold(None, |_, hit| Some(hit))
            } {
                return Search::Found(number);
            }
        }
        Search::Continue(if forward { last } else { after + 1 })
    }
}
