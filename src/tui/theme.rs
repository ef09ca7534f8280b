//! How each tone looks.
//!
//! The colours are of middle brightness, so that each has a contrast of about 4 to 1 on both white
//! and black. A terminal's own cyan and its dim text are too pale for a projector.

use ratatui::style::{Color, Modifier, Style};

use super::rich::Tone;
use crate::source::text::{Charset, Colour};

pub(crate) const GREY: Color = Color::Indexed(243);
pub(crate) const BLUE: Color = Color::Indexed(31);
pub(crate) const GREEN: Color = Color::Indexed(28);
pub(crate) const PURPLE: Color = Color::Indexed(133);
pub(crate) const RED: Color = Color::Indexed(161);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Theme {
    pub colour: Colour,
    pub charset: Charset,
}

impl Theme {
    pub(crate) fn style(self, tone: Tone) -> Style {
        let (colour, modifier) = match tone {
            Tone::Plain => (None, Modifier::empty()),
            Tone::Faint if self.colour == Colour::Plain => (None, Modifier::DIM),
            Tone::Faint => (Some(GREY), Modifier::empty()),
            Tone::Strong => (None, Modifier::BOLD),
            Tone::Terminal => (Some(BLUE), Modifier::empty()),
            Tone::Symbol | Tone::Key => (Some(BLUE), Modifier::BOLD),
            Tone::New | Tone::Good => (Some(GREEN), Modifier::BOLD),
            Tone::Lit => (Some(BLUE), Modifier::REVERSED | Modifier::BOLD),
            Tone::Cursor => (None, Modifier::REVERSED),
            Tone::Warning => (Some(PURPLE), Modifier::BOLD),
            Tone::Error => (Some(RED), Modifier::BOLD),
            Tone::Conflict => (Some(RED), Modifier::BOLD | Modifier::REVERSED),
            Tone::Abandoned => (Some(RED), Modifier::empty()),
            Tone::Hit => (Some(PURPLE), Modifier::BOLD | Modifier::UNDERLINED),
        };
        // Under NO_COLOR crossterm would drop a coloured cell's reverse video too, so none is set.
        Style {
            fg: colour.filter(|_| self.colour == Colour::Coloured),
            ..Style::new().add_modifier(modifier)
        }
    }
}
