//! From a grammar's origin to its analysis, with everything there is to say on the way.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::Encoding;

use super::Origin;
use crate::analysis::Analysis;
use crate::guess::Guess;
use crate::lexer;
use crate::notation::{self, ReadOptions};
use crate::source::{Decoded, Diagnostic, Hint, LineEnds, Severity, Source, limits};
use crate::wording::{diagnostics, findings};

#[derive(Clone, Debug, Default)]
pub(crate) struct LoadOptions {
    pub read: ReadOptions,
    pub encoding: Option<&'static Encoding>,
    pub prune: bool,
    /// Files of token lines, which are read anew with the grammar.
    pub lexers: Vec<Origin>,
}

impl LoadOptions {
    /// An input in Unicode is read as such, whatever the grammar was saved in.
    pub(crate) fn read_input(
        &self,
        origin: &Origin,
        line_ends: LineEnds,
    ) -> Result<Decoded, Diagnostic> {
        origin.read(
            limits::INPUT_BYTES,
            self.encoding.map_or(Hint::None, Hint::Legacy),
            line_ends,
        )
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub source: Arc<Source>,
    pub notation: String,
    /// The questions that its text left open.
    pub guesses: Vec<notation::Guess>,
    /// The files that it names, such as an ANTLR grammar's lexer, whether they are there or not.
    pub neighbours: Vec<Origin>,
    pub analysis: Arc<Analysis>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Loaded {
    pub(crate) fn new(origin: &Origin, options: &LoadOptions) -> Result<Self, Vec<Diagnostic>> {
        let Decoded { source, remark } = origin.read(
            limits::GRAMMAR_BYTES,
            options.encoding.map_or(Hint::None, Hint::Certain),
            LineEnds::LineFeeds,
        )?;
        let mut read = options.read.clone();
        for lexer in &options.lexers {
            let hint = options.encoding.map_or(Hint::None, Hint::Legacy);
            read.lexers.push(
                lexer
                    .read(limits::GRAMMAR_BYTES, hint, LineEnds::LineFeeds)?
                    .source,
            );
        }
        let place = |all: Vec<Diagnostic>| {
            diagnostics::thin_out(
                remark
                    .iter()
                    .cloned()
                    .chain(all)
                    .map(|one| one.within(&source)),
            )
        };
        let neighbours = RefCell::new(Vec::new());
        let read_neighbour = |name: &str| {
            let file = Origin::File(Path::new(&source.name).with_file_name(name));
            neighbours.borrow_mut().push(file.clone());
            let hint = options.encoding.map_or(Hint::None, Hint::Legacy);
            file.regular_file()
                .map(|_| {
                    Ok(file
                        .read(limits::GRAMMAR_BYTES, hint, LineEnds::LineFeeds)?
                        .source)
                })
                .transpose()
        };
        let reading = notation::read_among(&source, &read, &read_neighbour).map_err(place)?;
        let mut grammar = reading.grammar;
        let mut said = reading.diagnostics;
        said.extend(lexer::check_token_rules(&grammar));
        if options.prune {
            match grammar.pruned() {
                Some(pruned) => grammar = pruned,
                None => said.push(findings::derives_nothing(&grammar)),
            }
        }
        let analysis = Analysis::new(grammar).map_err(|fault| said.push(fault));
        let Some(analysis) = analysis
            .ok()
            .filter(|_| !said.iter().any(Diagnostic::is_error))
        else {
            return Err(place(said));
        };
        said.extend(
            findings::useless_rules(&analysis)
                .into_iter()
                .chain(findings::useless_messages(&analysis)),
        );
        Ok(Self {
            diagnostics: place(said),
            notation: reading.notation,
            guesses: reading.guesses,
            neighbours: neighbours.into_inner(),
            analysis: Arc::new(analysis),
            source,
        })
    }

    /// Like [`Self::new`], but notices when the grammar and the input have changed places.
    pub(crate) fn for_input(
        grammar: &Origin,
        input: Option<&Origin>,
        options: &LoadOptions,
    ) -> Result<Self, Vec<Diagnostic>> {
        let loaded = Self::new(grammar, options);
        // A program such as `x = 1;` reads as a grammar too, though not as a convincing one.
        let has_arrows = |loaded: &Self| {
            let text = &loaded.source.text;
            ["->", "→", "::="].iter().any(|arrow| text.contains(arrow))
                || notation::is_for_a_tool(text)
        };
        let is_sound = |loaded: &Self| {
            loaded
                .diagnostics
                .iter()
                .all(|diagnostic| diagnostic.severity == Severity::Note)
        };
        let is_suspect = match &loaded {
            Ok(loaded) => !is_sound(loaded) && !has_arrows(loaded),
            Err(faults) => faults
                .iter()
                .any(|fault| matches!(fault.code, "no-rules" | "not-a-rule" | "unclosed-quote")),
        };
        let other = match input.filter(|_| is_suspect) {
            Some(Origin::File(path)) => Some(Origin::grammar(path))
                .filter(|other| other.regular_file().is_some() || !path.exists()),
            _ => None,
        };
        let Some(other) = other
            .and_then(|other| Self::new(&other, options).ok())
            .filter(|other| has_arrows(other) || is_sound(other) && loaded.is_err())
        else {
            return loaded;
        };
        let name = &other.source.name;
        Err(Diagnostic::error(
            "wrong-order",
            format!("{name} is the grammar, but it was given as the input: the two are in the wrong order"),
        )
        .at(other.analysis.grammar[other.analysis.grammar.start].span)
        .help("name the grammar first, then the input")
        .within(&other.source)
        .into())
    }

    /// The same grammar, as if it had the guessed lines too.
    pub(crate) fn with_guess(&self, guess: &Guess) -> Result<Self, Diagnostic> {
        let grammar = self
            .analysis
            .grammar
            .with_token_rules(&guess.rules, guess.ignore_case);
        Ok(Self {
            analysis: Arc::new(Analysis::new(grammar)?),
            ..self.clone()
        })
    }

    /// How the line ends of its inputs are to be read.
    pub(crate) fn line_ends(&self) -> LineEnds {
        lexer::line_ends_for(&self.analysis.grammar)
    }

    /// The file's name without its folders.
    pub(crate) fn name(&self) -> &str {
        self.source
            .name
            .rsplit(['/', '\\'])
            .next()
            .unwrap_or(&self.source.name)
    }
}
