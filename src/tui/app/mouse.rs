//! Clicks and the wheel.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, Notice};
use crate::tui::canvas::Target;
use crate::tui::keys::Command;
use crate::tui::layout;

impl App {
    /// True if the screen is now stale.
    pub(super) fn mouse(&mut self, event: MouseEvent) -> bool {
        let at = Position::new(event.column, event.row);
        match event.kind {
            MouseEventKind::ScrollUp => self.scroll(at, Command::Up),
            MouseEventKind::ScrollDown => self.scroll(at, Command::Down),
            MouseEventKind::ScrollLeft => self.scroll(at, Command::Left),
            MouseEventKind::ScrollRight => self.scroll(at, Command::Right),
            MouseEventKind::Down(MouseButton::Left) => self.click(at),
            _ => return false,
        }
        true
    }

    /// The pane at a place, if it can have the cursor.
    fn pane_at(&self, at: Position) -> Option<crate::tui::panes::PaneId> {
        let (pane, _) = self
            .arrangement()
            .into_iter()
            .find(|(_, area)| area.contains(at))?;
        (self.pages.is_empty() && layout::inspectable(&self.model).contains(&pane)).then_some(pane)
    }

    fn scroll(&mut self, at: Position, command: Command) {
        self.notice = Notice::None;
        match self.pane_at(at) {
            Some(pane) => self.inspect(pane),
            None if self.pages.is_empty() => return,
            None => {}
        }
        self.run(command);
    }

    fn click(&mut self, at: Position) {
        // Drawing is what says where things are, so the screen is drawn once more, aside.
        self.prepare(self.screen);
        let targets = self.targets();
        let target = targets
            .iter()
            .rfind(|(area, _)| area.contains(at))
            .map(|&(_, target)| target);
        self.notice = Notice::None;
        match (target, self.pane_at(at)) {
            (Some(Target::Source(offset)), _) => self.go_to_token(offset),
            (Some(Target::Tab(index)), _) => self.choose_stage(index),
            (Some(Target::PageLine(line)), _) => {
                if let Some(effect) = self.pages.last_mut().and_then(|page| page.click(line)) {
                    self.apply(effect);
                }
            }
            (Some(Target::Cell(cursor)), Some(pane))
                if self.frame(pane, self.screen).cursor == Some(cursor) =>
            {
                self.run(Command::Enter)
            }
            (Some(Target::Cell(cursor)), Some(pane)) => {
                self.focus.inspecting = Some((pane, cursor))
            }
            (_, Some(pane)) => self.inspect(pane),
            (_, None) => {}
        }
    }
}
