//! How output is to look.

use std::borrow::Cow;

use crate::source::text;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Csv,
    Dot,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Look {
    pub format: Format,
    pub ascii: bool,
}

impl Look {
    /// `words` in the characters that the user's terminal has.
    pub(crate) fn spell(self, words: &str) -> Cow<'_, str> {
        if self.ascii {
            text::ascii(words).into()
        } else {
            words.into()
        }
    }

    /// Whether the user allows colour; see <https://no-color.org>.
    pub(crate) fn allows_colour() -> bool {
        std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    }
}
