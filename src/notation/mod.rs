//! Text to grammar, and back. Each notation's reader makes a [`draft::Draft`], which is lowered once.
//!
//! Read [`read_among`] first, then `draft`, `native` (the smallest reader) and `lower`. `tools` reads other
//! tools' files, and `textbook` all the rest, by way of `guesses`. Then `audit` and `slips` doubt the result.

mod audit;
mod body;
mod directives;
mod draft;
mod guesses;
mod lower;
mod native;
mod options;
mod patch;
mod questions;
mod slips;
mod textbook;
mod tools;
mod words;
mod write;

use std::sync::Arc;

use draft::Draft;
pub(crate) use guesses::Guess;
use guesses::Guesses;
use options::Neighbours;
pub(crate) use options::{Notation, ReadOptions};
use rustc_hash::FxHashSet;
use tools::{antlr, coco, foreign, javacc, jflap, yacc};
pub(crate) use words::is_empty_mark;
pub(crate) use write::{matcher as write_matcher, token_lines};

use crate::grammar::{Grammar, ProductionId};
use crate::source::{Diagnostic, Severity, Source};

#[derive(Debug)]
pub(crate) struct Reading {
    pub grammar: Grammar,
    /// How the file was read, in a few words.
    pub notation: String,
    pub guesses: Vec<Guess>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What the user has said about how to read a file: in its directives, or by a flag.
struct Told {
    notation: Option<Notation>,
    epsilon: Option<String>,
    guesses: Guesses,
}

impl Told {
    fn new(text: &str, options: &ReadOptions) -> Self {
        let own_lines = text
            .contains('%')
            .then(|| text.lines())
            .into_iter()
            .flatten();
        let lines = own_lines.chain(options.answers.iter().map(String::as_str));
        let directives: Vec<_> = lines
            .filter_map(|line| line.trim_start().strip_prefix('%'))
            .collect();
        let arguments = |name: &'static str| {
            directives.iter().filter_map(move |line| {
                line.strip_prefix(name)
                    .filter(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace))
            })
        };
        let notation = match options
            .notation
            .or_else(|| arguments("notation").find_map(Notation::named))
        {
            None | Some(Notation::Native) if arguments("ebnf").next().is_some() => {
                Some(Notation::Ebnf)
            }
            stated => stated,
        };
        let mut guesses = Guesses::default();
        for &(question, word) in notation.map_or(&[][..], textbook::implied_answers) {
            guesses.imply(question, word);
        }
        arguments("read").for_each(|answer| guesses.state(answer));
        let own_epsilon = arguments("epsilon")
            .filter_map(|rest| rest.split_whitespace().next())
            .next_back()
            .map(str::to_owned);
        let was_flipped = options
            .answers
            .iter()
            .any(|answer| answer.starts_with("%epsilon"));
        let epsilon = options
            .epsilon
            .clone()
            .filter(|_| !was_flipped)
            .or(own_epsilon);
        Self {
            notation,
            epsilon,
            guesses,
        }
    }

    fn answered(&self) -> audit::Answered {
        audit::Answered {
            empty_mark: self.epsilon.is_some(),
            terminator: self.guesses.is_stated(&questions::TERMINATOR),
            spacing: self.guesses.is_stated(&questions::SPACING),
            grammars: self.guesses.is_stated(&questions::GRAMMARS),
            comments: self.guesses.is_stated(&questions::COMMENTS),
        }
    }
}

/// The tool whose file this plainly is, or the refusal of a notation that is not read.
fn recognise(text: &str) -> Result<Option<Notation>, Diagnostic> {
    Ok(if jflap::is_jflap(text) {
        Some(Notation::Jflap)
    } else if antlr::is_antlr(text) {
        Some(Notation::Antlr)
    } else if javacc::is_javacc(text) {
        Some(Notation::Javacc)
    } else if coco::is_coco(text) {
        Some(Notation::Coco)
    } else if let Some(refusal) = foreign::refusal(text) {
        return Err(refusal);
    } else {
        yacc::is_yacc(text).then_some(Notation::Yacc)
    })
}

pub(crate) fn is_for_a_tool(text: &str) -> bool {
    matches!(recognise(text), Ok(Some(_)))
}

fn draft(
    source: &Source,
    told: Told,
    answered: audit::Answered,
    neighbours: &Neighbours<'_>,
) -> Result<Draft, Diagnostic> {
    let text = &source.text;
    let notation = match told.notation {
        None => recognise(text)?,
        stated => stated,
    };
    let epsilon = told.epsilon.as_deref();
    let mut draft = match notation {
        Some(Notation::Native) => native::read(text),
        Some(Notation::Yacc) => yacc::read(text, &source.name, told.guesses),
        Some(Notation::Antlr) => antlr::read(text, neighbours),
        Some(Notation::Coco) => coco::read(text),
        Some(Notation::Javacc) => javacc::read(text),
        Some(Notation::Jflap) => jflap::read(text),
        _ => {
            let mut draft = textbook::read(text, &source.name, told.guesses, epsilon);
            if !draft.diagnostics.iter().any(Diagnostic::is_error) {
                draft
                    .diagnostics
                    .extend(audit::doubts_about_text(&draft, text, answered));
            }
            draft
        }
    };
    draft.empty_mark = epsilon.map(Into::into).or(draft.empty_mark);
    Ok(draft)
}

/// Reads a grammar that names no other file.
pub(crate) fn read(
    source: &Arc<Source>,
    options: &ReadOptions,
) -> Result<Reading, Vec<Diagnostic>> {
    read_among(source, options, &|_| Ok(None))
}

/// Reads a grammar, or says everything that stops it.
pub(crate) fn read_among(
    source: &Arc<Source>,
    options: &ReadOptions,
    neighbours: &Neighbours<'_>,
) -> Result<Reading, Vec<Diagnostic>> {
    let told = Told::new(&source.text, options);
    let is_strict = told.notation == Some(Notation::Native);
    let answered = told.answered();
    let mut draft =
        draft(source, told, answered, neighbours).map_err(|refusal| refusal.within(source))?;
    for lexer in &options.lexers {
        directives::read_lexer_file(lexer, &mut draft);
    }
    let grammar = lower::lower(&mut draft, options);
    let mut diagnostics: Vec<_> = draft
        .guesses
        .made
        .iter()
        .filter_map(Guess::report)
        .collect();
    diagnostics.append(&mut draft.diagnostics);
    if let Some(grammar) = &grammar {
        diagnostics.extend(slips::find(grammar, &draft, &source.text, options));
        if !is_strict && !diagnostics.iter().any(Diagnostic::is_error) {
            let doubts = audit::doubts(grammar, &draft.declared, &source.text, answered);
            // One message about a terminal is enough.
            let place = |said: &Diagnostic| said.labels.first().map(|label| label.span);
            let slips = diagnostics
                .iter()
                .filter(|said| matches!(said.code, "typo" | "undefined"));
            let reported: FxHashSet<_> = slips.map(place).collect();
            diagnostics.extend(
                doubts
                    .into_iter()
                    .filter(|doubt| !reported.contains(&place(doubt))),
            );
        }
    }
    let mut diagnostics: Vec<_> = diagnostics
        .into_iter()
        .map(|diagnostic| diagnostic.within(source))
        .collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span.start));
    match grammar {
        Some(grammar) if !diagnostics.iter().any(Diagnostic::is_error) => Ok(Reading {
            grammar,
            notation: draft.notation,
            guesses: draft.guesses.made,
            diagnostics,
        }),
        _ => Err(diagnostics),
    }
}

/// The grammar in the native notation, such that it reads back the same and with no guess.
pub(crate) fn write(grammar: &Grammar) -> Result<String, Diagnostic> {
    write_with(grammar, "ε")
}

fn heads(grammar: &Grammar) -> std::collections::BTreeSet<&str> {
    grammar
        .nonterminals()
        .map(|head| grammar.name(head))
        .collect()
}

/// The same, with one of the usual marks for `empty`.
pub(crate) fn write_with(grammar: &Grammar, empty: &str) -> Result<String, Diagnostic> {
    let plain = write::native(grammar, empty);
    let reads_back = |text: &String| {
        read(&Source::new("", text.as_str()), &ReadOptions::default()).is_ok_and(|again| {
            !again
                .diagnostics
                .iter()
                .any(|diagnostic| diagnostic.code.starts_with("guess"))
                && write::native(&again.grammar, empty) == plain
                && heads(&again.grammar) == heads(grammar)
        })
    };
    let texts = [plain.clone(), format!("%notation native\n{plain}")];
    texts.into_iter().find(reads_back).ok_or_else(|| {
        Diagnostic::error(
            "unwritable",
            "this grammar cannot be written so that it reads back the same",
        )
        .help("rename the symbols that have quotes, bars or arrows in their names")
    })
}

/// `new` as the text of `source`, from which `old` was read, with only the rules that differ written anew.
/// If that would not read back as `new`, it is all written in the native notation.
pub(crate) fn rewrite(source: &Source, old: &Grammar, new: &Grammar) -> Result<String, Diagnostic> {
    let essence = |grammar: &Grammar| {
        let speller = write::Speller::new(grammar, "ε");
        let mut lines = speller.directives();
        lines.retain(|line| !line.starts_with("%start"));
        lines.extend(
            grammar
                .nonterminals()
                .flat_map(|head| speller.rules(&[head], 0)),
        );
        lines.sort();
        (grammar.name(grammar.start).to_owned(), lines)
    };
    let wanted = essence(new);
    let reading = |text: &str| read(&Source::new("", text), &ReadOptions::default()).ok();
    let doubts = |reading: &Reading| {
        reading
            .diagnostics
            .iter()
            .filter(|said| said.severity > Severity::Note && said.code.starts_with("guess"))
            .count()
    };
    // Another tool's file, or one that needs flags, is not patched.
    let before = matches!(recognise(&source.text), Ok(None))
        .then(|| reading(&source.text))
        .flatten();
    let reads_back = |text: &String| {
        before
            .as_ref()
            .zip(reading(text))
            .is_some_and(|(before, again)| {
                doubts(&again) <= doubts(before) && essence(&again.grammar) == wanted
            })
    };
    let styles = patch::Style::candidates(&source.text, old)
        .into_iter()
        .filter(|_| before.is_some());
    styles
        .map(|style| patch::patched(source, old, new, style))
        .find(reads_back)
        .map_or_else(|| write(new), Ok)
}

/// The `%prefer` line that makes `production` win its conflicts.
pub(crate) fn preference(grammar: &Grammar, production: ProductionId) -> String {
    write::Speller::new(grammar, "ε").preference(production)
}

#[cfg(test)]
mod tests;
