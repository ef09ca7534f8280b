//! Which construct an error lies in, and where that began.
//!
//! The stack says what is still to come, and not what has begun. So the steps before the error
//! are replayed, from further and further back until they include the construct's prediction.

use super::step::Action;
use super::timeline::Timeline;
use crate::analysis::Analysis;
use crate::grammar::Nonterminal;
use crate::source::Span;

/// How many steps back each try begins. A construct that began before the last is not named.
const LOOK_BACK: [u64; 3] = [256, 8192, 262_144];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Construct {
    pub head: Nonterminal,
    /// Its first token.
    pub start: Span,
    /// How many symbols lie under its body on the stack.
    depth: usize,
}

impl Timeline {
    /// The innermost construct that has begun and cannot end where step `number` finds an error.
    pub(crate) fn construct_at(&self, number: u64) -> Option<Construct> {
        let mut parser = self.replay(number.checked_sub(1)?);
        let error = parser.next().filter(|step| step.error)?.token.span;
        let analysis = &parser.input().analysis;
        let expectation =
            Some(parser.expectation()).filter(|expectation| !expectation.pending.is_empty())?;
        let required_at = expectation.depth_of_last;
        for back in LOOK_BACK {
            let open =
                self.open_constructs(analysis, number.saturating_sub(back), number - 1, error);
            let is_wanted = |construct: &&Construct| {
                construct.depth <= required_at && stands_alone(analysis, construct.head)
            };
            let found = open.iter().rfind(is_wanted).copied();
            if found.is_some() || back >= number {
                return found;
            }
        }
        None
    }

    /// How many symbols lie under the rule that the top of the stack is part of, after `steps` steps.
    pub(crate) fn depth_under_rule(&self, steps: u64) -> Option<usize> {
        let parser = self.replay(steps);
        let everything = Span::at(usize::MAX);
        LOOK_BACK.into_iter().find_map(|back| {
            let open = self.open_constructs(
                &parser.input().analysis,
                steps.saturating_sub(back),
                steps,
                everything,
            );
            open.iter()
                .map(|construct| construct.depth)
                .rfind(|&depth| depth < parser.stack().len())
        })
    }

    /// What was predicted in steps `from` to `until` before the token at `error`, and is not finished.
    fn open_constructs(
        &self,
        analysis: &Analysis,
        from: u64,
        until: u64,
        error: Span,
    ) -> Vec<Construct> {
        let mut open: Vec<Construct> = Vec::new();
        let mut replay = self.replay(from);
        while replay.steps() < until {
            let depth = replay.stack().len().saturating_sub(1);
            let Some(step) = replay
                .next()
                .filter(|step| step.token.span.start < error.start)
            else {
                break;
            };
            while open
                .pop_if(|construct| construct.depth > depth || step.action == Action::Restart)
                .is_some()
            {}
            if let Some(production) = step.action.production() {
                open.push(Construct {
                    head: analysis.grammar[production].head,
                    start: step.token.span,
                    depth,
                });
            }
        }
        open
    }
}

/// Whether `head` is a thing that a person would name, and not a list or the rest of another rule.
fn stands_alone(analysis: &Analysis, head: Nonterminal) -> bool {
    !analysis.sets.nullable[head] && !analysis.grammar.is_continuation(head)
}
