//! A text together with the grammar and the lexer that it is read with.

use std::sync::Arc;

use super::settings::Settings;
use crate::analysis::Analysis;
use crate::lexer::{Lexer, Token};
use crate::source::{Diagnostic, Source};

pub(crate) struct Input {
    pub analysis: Arc<Analysis>,
    pub source: Arc<Source>,
    pub settings: Settings,
    pub(super) lexer: Lexer,
}

impl Input {
    pub(super) fn new(
        analysis: &Arc<Analysis>,
        source: &Arc<Source>,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        let lexer = Lexer::new(&analysis.grammar, settings.lexing)?;
        Ok(Self {
            analysis: Arc::clone(analysis),
            source: Arc::clone(source),
            settings: settings.clone(),
            lexer,
        })
    }

    /// The first token at or after `offset`.
    pub(crate) fn token(&mut self, offset: usize) -> Token {
        self.lexer.token(self.source.text.as_bytes(), offset)
    }
}
