//! The parsing methods, and one parser type for them all.
//!
//! To add a method, write a module with a [`Machine`], name it in `settings::Method`, and give it
//! an entry in [`Method::traits`]. Everything else asks those traits, and never which method it is.

use std::rc::Rc;
use std::sync::Arc;

use super::input::Input;
use super::machine::Machine;
use super::settings::{Method, Settings};
use super::step::{Progress, Step};
use super::{backtracking, descent, general, predictive};
use crate::analysis::Analysis;
use crate::source::{Diagnostic, Source};

/// What there is to see of a method at work, beside its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Workings {
    /// The cells of the table.
    Table,
    /// Procedures, which make the table's choices.
    Procedures,
    /// Open choices and abandoned attempts. It uses no table, and has no recovery.
    Search,
}

pub(crate) struct Traits {
    /// For a title; empty for the usual method.
    pub title: &'static str,
    pub workings: Workings,
    /// The quickest method that takes the same steps. The two share a place in the stepper.
    pub steps_of: Method,
    start: fn(Rc<Input>) -> Box<dyn Machine>,
}

impl Method {
    pub(crate) fn traits(self) -> Traits {
        match self {
            Self::Table => Traits {
                title: "",
                workings: Workings::Table,
                steps_of: Self::Table,
                start: predictive::start,
            },
            Self::Descent => Traits {
                title: "recursive descent",
                workings: Workings::Procedures,
                steps_of: Self::Table,
                start: descent::start,
            },
            Self::Backtrack => Traits {
                title: "backtracking",
                workings: Workings::Search,
                steps_of: Self::Backtrack,
                start: backtracking::start,
            },
            Self::General => Traits {
                title: "general",
                workings: Workings::Table,
                steps_of: Self::General,
                start: general::start,
            },
        }
    }

    /// The quickest method that takes the same steps with this grammar.
    pub(crate) fn quickest(self, analysis: &Analysis) -> Self {
        if self == Self::General && general::is_needless(analysis) {
            Self::Table
        } else {
            self.traits().steps_of
        }
    }

    pub(crate) fn workings(self) -> Workings {
        self.traits().workings
    }
}

/// A parser of any method. As an iterator, it takes one step at a time.
pub(crate) struct Parser(Box<dyn Machine>);

impl Parser {
    pub(crate) fn new(
        analysis: &Arc<Analysis>,
        source: &Arc<Source>,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        Ok(Self((settings.method.traits().start)(Input::new(
            analysis, source, settings,
        )?)))
    }

    pub(crate) fn steps(&self) -> u64 {
        self.progress().steps
    }

    /// Goes on to the next notable step, or until `goal` steps are taken, and gives the last step.
    pub(crate) fn next_notable(&mut self, goal: u64) -> Option<Step> {
        (self.progress().ending.is_none() && self.steps() < goal).then(|| self.0.run(goal))
    }

    /// Goes on until `goal` steps are taken or the parse is over.
    pub(crate) fn run_to(&mut self, goal: u64) -> Progress {
        while self.next_notable(goal).is_some() {}
        *self.progress()
    }

    pub(crate) fn keep_tally(&mut self) {
        self.0.keep_tally();
    }

    pub(super) fn share(&mut self) {
        self.0.share();
    }
}

impl Iterator for Parser {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        self.next_notable(self.steps() + 1)
    }
}

impl Clone for Parser {
    fn clone(&self) -> Self {
        Self(self.0.fork())
    }
}

impl std::ops::Deref for Parser {
    type Target = dyn Machine;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}
