//! Results to text and other formats. Nothing here touches a file or the terminal.

pub(crate) mod conflicts;
pub(crate) mod diagnostics;
pub(crate) mod diagram;
pub(crate) mod dot;
pub(crate) mod equations;
pub(crate) mod errors;
pub(crate) mod findings;
pub(crate) mod generate;
pub(crate) mod json;
pub(crate) mod narration;
pub(crate) mod prose;
pub(crate) mod rewrites;
pub(crate) mod sheet;
pub(crate) mod tables;
pub(crate) mod top_down;
pub(crate) mod trace;
pub(crate) mod tree;
pub(crate) mod why;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    Dot,
}

/// How output is to look.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Look {
    pub format: Format,
    pub ascii: bool,
}

impl Look {
    /// `text` in the characters that the user's terminal has.
    pub(crate) fn spell(self, text: &str) -> std::borrow::Cow<'_, str> {
        if self.ascii { crate::source::text::ascii(text).into() } else { text.into() }
    }
}
