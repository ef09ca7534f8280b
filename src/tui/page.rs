//! A page of text over the panes, some of whose lines lead somewhere.

use std::ops::Range;
use std::sync::Arc;

use super::rich::{Rich, Tone};
use crate::files::Origin;
use crate::wording::prose::{Lead, Prose, Voice};

#[derive(Clone, Debug)]
pub(crate) enum Link {
    Lead(Lead),
    /// The grammar after each rewrite, with the rewrite's title, and how many of them to take.
    Rewrites(Arc<[(String, Origin)]>, usize),
    /// A built-in grammar, and one of its samples.
    Example(&'static str, &'static str),
    TakeGuesses,
    SaveGuesses,
}

impl Link {
    /// What following it does.
    pub(crate) fn verb(&self) -> &'static str {
        match self {
            Self::Lead(Lead::Place(_) | Lead::Production(_)) => "go there",
            Self::Lead(Lead::Answer(_) | Lead::Conflict(_)) => "explain",
            Self::Lead(Lead::Parse(..)) => "step through this input",
            Self::Lead(Lead::Fix) => "fix",
            Self::TakeGuesses => "use the guesses",
            Self::SaveGuesses => "save",
            Self::Rewrites(all, count) if *count < all.len() => "rewrite only this far",
            Self::Rewrites(..) => "use the result",
            Self::Lead(Lead::Example(_)) | Self::Example(..) => "open",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PageLine {
    pub text: Rich,
    /// Prose is wrapped to the page; a drawing is scrolled sideways.
    pub wraps: bool,
    pub link: Option<Link>,
}

#[derive(Debug, Default)]
pub(crate) struct Page {
    pub title: String,
    pub lines: Vec<PageLine>,
    pub top: usize,
    pub left: usize,
    pub selected: Option<usize>,
}

impl Page {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            ..Self::default()
        }
    }

    pub(crate) fn of(title: &str, prose: Prose) -> Self {
        let mut page = Self::new(title);
        page.add(prose);
        page
    }

    pub(crate) fn add(&mut self, prose: Prose) {
        for passage in prose.0 {
            let text = Rich::new(
                passage.text,
                if passage.voice == Voice::Heading {
                    Tone::Strong
                } else {
                    Tone::Plain
                },
            );
            match (passage.lead, passage.voice) {
                (Some(lead), _) => self.link(text, Link::Lead(lead)),
                (None, Voice::Drawing) => self.drawing(text),
                (None, _) => self.prose(text),
            }
        }
    }

    pub(crate) fn prose(&mut self, text: Rich) {
        self.lines.push(PageLine {
            text,
            wraps: true,
            link: None,
        });
    }

    pub(crate) fn drawing(&mut self, text: Rich) {
        self.lines.push(PageLine {
            text,
            wraps: false,
            link: None,
        });
    }

    pub(crate) fn link(&mut self, text: Rich, link: Link) {
        self.selected.get_or_insert(self.lines.len());
        self.lines.push(PageLine {
            text,
            wraps: true,
            link: Some(link),
        });
    }

    /// A blank line, unless the page is empty so far.
    pub(crate) fn gap(&mut self) {
        if !self.lines.is_empty() {
            self.lines.push(PageLine::default());
        }
    }

    pub(crate) fn heading(&mut self, text: &str) {
        self.gap();
        self.prose(Rich::new(text, Tone::Strong));
    }

    pub(crate) fn selected_link(&self) -> Option<&Link> {
        self.lines.get(self.selected?)?.link.as_ref()
    }

    /// Selects the next link if it is `visible`, and scrolls otherwise.
    pub(crate) fn down(&mut self, visible: &mut Range<usize>) {
        let after = self
            .selected
            .map_or(0, |selected| selected + 1)
            .max(visible.start);
        let mut next = (after..visible.end).find(|&line| self.lines[line].link.is_some());
        if next.is_none() && visible.end < self.lines.len() {
            next = self.lines[visible.end].link.as_ref().map(|_| visible.end);
            *visible = visible.start + 1..visible.end + 1;
        }
        self.top = visible.start;
        self.selected = next.or(self.selected);
    }

    pub(crate) fn up(&mut self, visible: &mut Range<usize>) {
        let before = self.selected.unwrap_or(0).min(visible.end);
        let mut next = (visible.start..before).rfind(|&line| self.lines[line].link.is_some());
        if next.is_none() && visible.start > 0 {
            *visible = visible.start - 1..visible.end - 1;
            next = self.lines[visible.start]
                .link
                .as_ref()
                .map(|_| visible.start);
        }
        self.top = visible.start;
        self.selected = next.or(self.selected);
    }
}
