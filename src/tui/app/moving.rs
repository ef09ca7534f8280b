//! Moving through the parse as in a debugger: by rule, by token, and to a place in the input.

use super::App;
use super::work::{Goal, Seek};
use crate::parser::Direction;
use crate::tui::stages::Stage;

impl App {
    fn move_until(&mut self, from: u64, direction: Direction, goal: Goal) {
        if self.model.session.timeline.is_none() {
            return self.tell("There is no input yet.");
        }
        if self.model.stage() != Stage::Parse {
            self.enter(Stage::Parse);
        }
        self.seek(Seek::Find {
            from,
            direction,
            goal,
        });
    }

    pub(super) fn step_over(&mut self) {
        let place = self.model.parse_place();
        let depth = self
            .model
            .session
            .timeline
            .as_ref()
            .map_or(0, |timeline| timeline.replay(place).stack().len());
        self.move_until(
            place,
            Direction::Forward,
            Goal::Depth(depth.saturating_sub(1)),
        );
    }

    pub(super) fn step_out(&mut self) {
        let place = self.model.parse_place();
        match self
            .model
            .session
            .timeline
            .as_ref()
            .map(|timeline| timeline.depth_under_rule(place))
        {
            Some(None) if place > 0 => {
                self.tell("No rule around this step was found within the bound.")
            }
            depth => self.move_until(
                place,
                Direction::Forward,
                Goal::Depth(depth.flatten().unwrap_or(0)),
            ),
        }
    }

    pub(super) fn step_by_token(&mut self, direction: Direction) {
        self.move_until(self.model.parse_place(), direction, Goal::TokenTaken);
    }

    /// Goes to the first step that has the token at `offset` as its lookahead.
    pub(super) fn go_to_token(&mut self, offset: usize) {
        self.move_until(0, Direction::Forward, Goal::Offset(offset));
    }

    /// Goes to the next or previous place in the input that has `wanted`, going round at its ends.
    pub(super) fn find_text(&mut self, wanted: &str, direction: Direction) {
        let Some(input) = &self.model.session.input else {
            return;
        };
        let here = self
            .model
            .moment()
            .map(|moment| moment.step.token.span)
            .unwrap_or_default();
        let text = &input.text;
        // A hit in a comment leads to the token after it, so going back starts before that comment.
        let found = match direction {
            Direction::Forward => text[here.end..]
                .find(wanted)
                .map(|at| here.end + at)
                .or_else(|| text.find(wanted)),
            Direction::Backward => {
                let parser = self
                    .model
                    .session
                    .timeline
                    .as_ref()
                    .map(|timeline| timeline.replay(0));
                let is_earlier = |&at: &usize| {
                    parser
                        .as_ref()
                        .is_some_and(|parser| parser.input().token(at).span.start < here.start)
                };
                text[..here.start]
                    .rmatch_indices(wanted)
                    .map(|(at, _)| at)
                    .find(is_earlier)
                    .or_else(|| text.rfind(wanted))
            }
        };
        if let Some(offset) = found {
            self.go_to_token(offset);
        }
    }
}
