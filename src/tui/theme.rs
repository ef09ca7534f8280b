//! How each tone looks. Only the terminal's own palette is used, so dark and light both work.

use ratatui::style::{Color, Modifier, Style};

use super::rich::Tone;
use crate::source::text::{Charset, Colour};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Theme {
    pub colour: Colour,
    pub charset: Charset,
}

impl Theme {
    pub(crate) fn style(self, tone: Tone) -> Style {
        let (colour, modifier) = match tone {
            Tone::Plain => (None, Modifier::empty()),
            Tone::Faint => (None, Modifier::DIM),
            Tone::Strong => (None, Modifier::BOLD),
            Tone::Terminal => (Some(Color::Cyan), Modifier::empty()),
            Tone::New | Tone::Good => (Some(Color::Green), Modifier::BOLD),
            Tone::Lit => (Some(Color::Cyan), Modifier::REVERSED | Modifier::BOLD),
            Tone::Cursor => (None, Modifier::REVERSED),
            Tone::Warning => (Some(Color::Magenta), Modifier::BOLD),
            Tone::Error => (Some(Color::Red), Modifier::BOLD),
            Tone::Abandoned => (Some(Color::Red), Modifier::empty()),
            Tone::Key => (Some(Color::Cyan), Modifier::BOLD),
            Tone::Hit => (Some(Color::Magenta), Modifier::BOLD | Modifier::UNDERLINED),
        };
        // Under NO_COLOR crossterm would drop a coloured cell's reverse video too, so none is set.
        Style {
            fg: colour.filter(|_| self.colour == Colour::Coloured),
            ..Style::new().add_modifier(modifier)
        }
    }
}
