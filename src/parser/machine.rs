//! The three methods behind one interface.

use std::sync::Arc;

use super::backtracking::{Backtracker, Choice};
use super::calls::{Call, Calls};
use super::input::Input;
use super::predictive::{Pending, Predictive};
use super::repair::{Edit, Plan};
use super::settings::{Method, Recovery, Settings};
use super::shortcuts::Shortcuts;
use super::stack::Stack;
use super::step::{Action, Progress, Step};
use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, Symbol, Terminal, TerminalSet};
use crate::lexer::Token;
use crate::source::{Diagnostic, Source};

/// What all the states of one parse share.
pub(crate) struct Context {
    pub input: Input,
    plan: Option<Plan>,
    shortcuts: Shortcuts,
}

impl Context {
    pub(crate) fn new(
        analysis: &Arc<Analysis>,
        source: &Arc<Source>,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        let mut input = Input::new(analysis, source, settings)?;
        Ok(Self {
            plan: (settings.recovery == Recovery::Repair).then(|| Plan::new(&mut input)),
            input,
            shortcuts: Shortcuts::new(analysis),
        })
    }

    /// The conflicting cells that leaps have gone through, without any step to show for it.
    pub(crate) fn conflicts_leapt(&self) -> impl Iterator<Item = (Nonterminal, Terminal)> + '_ {
        self.shortcuts.conflicts_used.iter().copied()
    }
}

/// A parser between two steps. After [`Parser::share`] it is cheap to clone, however deep its stack.
#[derive(Clone)]
pub(crate) enum Parser {
    Predictive {
        machine: Predictive,
        /// Kept for recursive descent only.
        calls: Option<Calls>,
        edits_made: usize,
    },
    Backtracking(Backtracker),
}

impl Parser {
    pub(crate) fn new(Context { input, .. }: &mut Context) -> Self {
        match input.settings.method {
            Method::Backtrack => Self::Backtracking(Backtracker::new(input)),
            method => Self::Predictive {
                machine: Predictive::new(input),
                calls: (method == Method::Descent).then(|| Calls(Stack::new())),
                edits_made: 0,
            },
        }
    }

    /// How a parse ends, or where it stands after about `most_steps`.
    pub(crate) fn outcome(
        analysis: &Arc<Analysis>,
        source: &Arc<Source>,
        settings: &Settings,
        most_steps: u64,
    ) -> Result<Progress, Diagnostic> {
        let mut context = Context::new(analysis, source, settings)?;
        let mut parser = Self::new(&mut context);
        parser.hurry(&mut context, most_steps, |_, _, _| {});
        Ok(*parser.progress())
    }

    /// Takes a step, unless the parse is over.
    pub(crate) fn step(&mut self, Context { input, plan, .. }: &mut Context) -> Option<Step> {
        match self {
            _ if self.progress().ending.is_some() => None,
            Self::Backtracking(machine) => Some(machine.step(input)),
            Self::Predictive {
                machine,
                calls,
                edits_made,
            } => {
                let edit = plan
                    .as_mut()
                    .and_then(|plan| plan.step_for(*edits_made, machine, input));
                *edits_made += usize::from(edit.is_some());
                let step = edit.unwrap_or_else(|| machine.decide(input));
                machine.apply(step, input);
                calls
                    .iter_mut()
                    .for_each(|calls| calls.follow(&input.analysis.grammar, step));
                Some(step)
            }
        }
    }

    /// Goes on until `goal` steps are taken or the parse is over, leaping where it can.
    /// `visit` sees the steps that are taken singly, among them every error and the last.
    pub(crate) fn hurry(
        &mut self,
        context: &mut Context,
        goal: u64,
        mut visit: impl FnMut(Step, &Self, &Context),
    ) {
        // After a leap that gets nowhere, single steps pay for the next try.
        const PAUSE: u64 = 32;
        let mut next_leap = 0;
        while self.progress().steps < goal
            && let Some(step) = self.step(context)
        {
            visit(step, self, context);
            let before = self.progress().steps;
            if let (
                Self::Predictive {
                    machine,
                    calls: None,
                    ..
                },
                None,
                Action::Match,
            ) = (&mut *self, &context.plan, step.action)
                && before >= next_leap
            {
                machine.leap(&mut context.input, &mut context.shortcuts, goal - before);
                next_leap = before + PAUSE;
            }
        }
    }

    pub(crate) fn share(&mut self) {
        match self {
            Self::Backtracking(machine) => machine.share(),
            Self::Predictive { machine, calls, .. } => {
                machine.share();
                calls.iter_mut().for_each(|calls| calls.0.share());
            }
        }
    }

    pub(crate) fn progress(&self) -> &Progress {
        match self {
            Self::Predictive { machine, .. } => &machine.progress,
            Self::Backtracking(machine) => &machine.progress,
        }
    }

    pub(crate) fn lookahead(&self) -> Token {
        self.progress().lookahead
    }

    /// The stack, top first.
    pub(crate) fn stack(&self) -> impl Iterator<Item = Symbol> + '_ {
        let stack = match self {
            Self::Predictive { machine, .. } => &machine.stack,
            Self::Backtracking(machine) => machine.stack(),
        };
        stack.iter().copied()
    }

    pub(super) fn depth(&self) -> usize {
        match self {
            Self::Predictive { machine, .. } => machine.stack.len(),
            Self::Backtracking(machine) => machine.stack().len(),
        }
    }

    /// What the parser was waiting for at the last error. Backtracking has no one answer.
    pub(crate) fn pending(&self, analysis: &Analysis) -> Option<Pending> {
        match self {
            Self::Predictive { machine, .. } => Some(machine.pending(analysis)),
            Self::Backtracking(_) => None,
        }
    }

    /// The terminals that could have come where the last error was found.
    pub(crate) fn expected(&self, analysis: &Analysis) -> TerminalSet {
        match self {
            Self::Predictive { machine, .. } => {
                analysis.first_of(&machine.pending(analysis).symbols)
            }
            Self::Backtracking(machine) => TerminalSet::clone(&machine.wanted),
        }
    }

    /// In recursive descent: the running procedures, innermost first.
    pub(crate) fn calls(&self) -> impl Iterator<Item = Call> + '_ {
        let calls = if let Self::Predictive { calls, .. } = self {
            calls.as_ref()
        } else {
            None
        };
        calls.into_iter().flat_map(|calls| calls.0.iter().copied())
    }

    /// In backtracking: how many choices have alternatives left, and those choices, the latest first.
    pub(crate) fn open_choices(&self) -> (usize, impl Iterator<Item = &Choice>) {
        let choices = if let Self::Backtracking(machine) = self {
            Some(&machine.choices)
        } else {
            None
        };
        (
            choices.map_or(0, Stack::len),
            choices.into_iter().flat_map(Stack::iter),
        )
    }

    pub(crate) fn last_edit<'a>(&self, context: &'a Context) -> Option<&'a Edit> {
        let Self::Predictive { edits_made, .. } = self else {
            return None;
        };
        context.plan.as_ref()?.edits.get(edits_made.checked_sub(1)?)
    }
}
