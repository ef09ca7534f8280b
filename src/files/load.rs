//! From a grammar's origin to its analysis, with everything there is to say on the way.

use std::sync::Arc;

use super::Origin;
use crate::analysis::Analysis;
use crate::notation::{self, ReadOptions};
use crate::report::{diagnostics, findings};
use crate::source::{Diagnostic, Source, limits};

#[derive(Clone, Debug, Default)]
pub(crate) struct LoadOptions {
    pub read: ReadOptions,
}

#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub source: Arc<Source>,
    pub notation: String,
    pub analysis: Arc<Analysis>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Loaded {
    pub(crate) fn new(origin: &Origin, options: &LoadOptions) -> Result<Self, Vec<Diagnostic>> {
        let source = origin.read(limits::GRAMMAR_BYTES)?;
        let place = |all: Vec<Diagnostic>| {
            diagnostics::thin_out(all.into_iter().map(|one| one.within(&source)).collect())
        };
        let reading = notation::read(&source, &options.read).map_err(place)?;
        let mut said = reading.diagnostics;
        said.extend(crate::lexer::check_patterns(&reading.grammar));
        let analysis = Analysis::new(reading.grammar).map_err(|fault| said.push(fault));
        let Some(analysis) = analysis.ok().filter(|_| !said.iter().any(Diagnostic::is_error)) else {
            return Err(place(said));
        };
        said.extend(findings::useless_rules(&analysis));
        Ok(Self {
            diagnostics: place(said),
            notation: reading.notation,
            analysis: Arc::new(analysis),
            source,
        })
    }

    /// The file's name without its folders.
    pub(crate) fn name(&self) -> &str {
        self.source.name.rsplit(['/', '\\']).next().unwrap_or(&self.source.name)
    }
}
