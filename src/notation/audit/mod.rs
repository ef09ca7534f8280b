//! Doubts a grammar, knowing nothing of how its file was read.
//!
//! Whatever a reader does not understand ends up as a terminal, or is lost. So [`doubts`] looks for terminals that
//! smell of notation; quoting one, or giving it a `%token` line, says that it is meant. And [`doubts_about_text`]
//! compares the rules with the file's text.

mod brackets;
mod empty;
mod exceptions;
mod losses;
mod marks;
mod names;
mod operators;
mod prose;
mod repeats;
mod spelling;
mod start;
mod written;

use std::cell::OnceCell;

use compact_str::CompactString;
use rustc_hash::FxHashSet;
use written::Written;

use super::draft::Draft;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::source::{Diagnostic, Span, text};

/// Quoting so many marks is a habit.
const QUOTES_IN_A_HABIT: usize = 3;
const LONGEST_SHOWN: usize = 40;
const WRITE_EPSILON: &str = "if it means empty, write ε";

struct Smell {
    terminal: Terminal,
    span: Span,
    what: &'static str,
    advice: &'static str,
}

struct Audit<'a> {
    grammar: &'a Grammar,
    /// The names that the file lists as tokens.
    declared: &'a FxHashSet<CompactString>,
    text: &'a str,
    heads: FxHashSet<&'a str>,
    /// Only a name that ends in `opt` needs these.
    terminal_names: OnceCell<FxHashSet<&'a str>>,
    /// How often each terminal stands in a body.
    uses: Vec<usize>,
    /// How often it is a whole body.
    alone: Vec<usize>,
}

/// The doubts that the user has laid to rest already.
#[derive(Clone, Copy, Default)]
pub(super) struct Answered {
    pub empty_mark: bool,
    pub terminator: bool,
    pub spacing: bool,
    pub grammars: bool,
    pub comments: bool,
}

/// Doubts the rules as they stand in `text`, before their words become symbols.
pub(super) fn doubts_about_text(draft: &Draft, text: &str, answered: Answered) -> Vec<Diagnostic> {
    let written = Written::new(draft, text);
    let found = [
        written.idle_group(),
        written.idle_quotes(),
        written.quoted_name(),
        written.blank_alternative(),
        written.cut_name(),
        written.wrapped_terminals(),
        written.lost_rule(),
        written.repeated_list(),
        written.kept_parentheses(),
        written.dropped_parentheses(),
        written.lopsided_choice(),
        written.closing_mark(),
        written.namesake(),
        (!answered.grammars)
            .then(|| written.second_rule())
            .flatten(),
    ];
    found.into_iter().flatten().collect()
}

pub(super) fn doubts(
    grammar: &Grammar,
    declared: &FxHashSet<CompactString>,
    text: &str,
    answered: Answered,
) -> Vec<Diagnostic> {
    let mut audit = Audit {
        grammar,
        declared,
        text,
        heads: grammar
            .nonterminals()
            .map(|head| grammar.name(head))
            .collect(),
        terminal_names: OnceCell::new(),
        uses: vec![0; grammar.terminals().len()],
        alone: vec![0; grammar.terminals().len()],
    };
    for id in grammar.productions() {
        for terminal in grammar[id]
            .body
            .iter()
            .filter_map(|symbol| symbol.terminal())
        {
            audit.uses[terminal] += 1;
            audit.alone[terminal] += usize::from(grammar[id].body.len() == 1);
        }
    }
    let mut smells = audit.odd_names();
    if !answered.spacing {
        smells.extend(audit.stuck_heads());
    }
    if !answered.terminator {
        smells.extend(audit.ending_mark());
        smells.extend(audit.ending_comma());
    }
    if !answered.empty_mark {
        smells.extend(audit.lone_marks());
        smells.extend(audit.stand_ins());
        smells.extend(audit.bare_among_quoted());
        smells.extend(audit.stray_e());
        smells.extend(audit.ways_out());
    }
    smells.extend(audit.unquoted_marks());
    smells.extend(audit.in_rows());
    smells.extend(audit.mark_everywhere());
    smells.extend(audit.hidden_heads());
    smells.extend(audit.postfix_marks());
    smells.extend(audit.action_mark());
    smells.extend(audit.numbered_marks());
    smells.extend(audit.numbers_in_rows());
    smells.extend(audit.rows_of_operators());
    smells.extend(audit.ellipses());
    smells.extend(audit.unknown_marks());
    smells.extend(audit.opening_numbers());
    smells.extend(audit.marks_among_names());
    smells.extend(audit.small_among_capitals());
    smells.extend(audit.fused_brackets());
    smells.extend(audit.unpaired_brackets());
    smells.extend(audit.in_every_rule());
    smells.extend(audit.inner_dollar());
    smells.extend(audit.spaced_range());
    if !answered.comments {
        smells.extend(audit.trailing_hash());
    }

    smells.sort_by_key(|smell| smell.terminal);
    smells.dedup_by_key(|smell| smell.terminal);
    let warning = |smell: Smell| {
        let label = text::clip(grammar.label(smell.terminal), LONGEST_SHOWN);
        Diagnostic::warning(
            "doubtful-terminal",
            format!("`{label}` is read as a terminal, but {}", smell.what),
        )
        .at(smell.span)
        .help(format!("{}; if it is a terminal, quote it", smell.advice))
    };
    smells
        .into_iter()
        .map(warning)
        .chain(start::barren(grammar))
        .chain(start::listing(grammar))
        .collect()
}

fn is_mark(name: &str) -> bool {
    !name.contains(|character: char| character.is_alphanumeric() || character == '_')
}

impl Audit<'_> {
    /// Whether nothing in the file says that `terminal` is meant.
    fn is_bare(&self, terminal: Terminal) -> bool {
        terminal != Terminal::END
            && !self.grammar[terminal].quoted
            && !self.declared.contains(self.name(terminal))
            && self.grammar[terminal].matchers.is_empty()
    }

    /// The characters of a range count as quoted, and yet show no habit of quoting.
    fn is_in_quotes(&self, terminal: Terminal) -> bool {
        let written = self
            .text
            .get(self.grammar[terminal].span.start..)
            .unwrap_or_default();
        self.grammar[terminal].quoted
            && !written.starts_with(|first: char| first == '[' || first.is_alphanumeric())
    }

    fn bare(&self) -> impl Iterator<Item = Terminal> {
        self.grammar
            .terminals()
            .filter(|&terminal| self.is_bare(terminal))
    }

    fn marks(&self) -> impl Iterator<Item = Terminal> {
        self.grammar
            .terminals()
            .filter(|&terminal| terminal != Terminal::END && is_mark(self.name(terminal)))
    }

    fn name(&self, terminal: Terminal) -> &str {
        &self.grammar[terminal].text
    }

    /// The name of a terminal, and nothing for a nonterminal.
    fn terminal_name(&self, symbol: Symbol) -> &str {
        symbol.terminal().map_or("", |terminal| self.name(terminal))
    }

    fn has_terminal(&self, name: &str) -> bool {
        let grammar = self.grammar;
        let all = || {
            grammar
                .terminals()
                .map(|terminal| grammar[terminal].text.as_str())
                .collect()
        };
        self.terminal_names.get_or_init(all).contains(name)
    }

    /// The bare mark with this `name`, if the grammar has no other punctuation.
    fn only_mark(&self, name: &str) -> Option<Terminal> {
        let mut marks = self.marks();
        marks
            .next()
            .filter(|&mark| self.name(mark) == name && self.is_bare(mark) && marks.next().is_none())
    }

    fn only_stands_alone(&self, terminal: Terminal) -> bool {
        self.alone[terminal] == self.uses[terminal]
    }

    fn has_empty(&self) -> bool {
        self.all_bodies().any(<[Symbol]>::is_empty)
    }

    fn smell(&self, terminal: Terminal, what: &'static str, advice: &'static str) -> Smell {
        Smell {
            terminal,
            span: self.grammar[terminal].span,
            what,
            advice,
        }
    }

    fn all_bodies(&self) -> impl Iterator<Item = &[Symbol]> {
        self.grammar
            .productions()
            .map(|id| &self.grammar[id].body[..])
    }

    fn bodies(&self, head: Nonterminal) -> impl Iterator<Item = &[Symbol]> {
        self.grammar[head]
            .productions
            .iter()
            .map(|&id| &self.grammar[id].body[..])
    }

    /// The marks that are whole alternatives of `head`.
    fn lone_marks_of(&self, head: Nonterminal) -> impl Iterator<Item = Terminal> {
        self.bodies(head).filter_map(|body| match *body {
            [Symbol::Terminal(only)] if is_mark(self.name(only)) => Some(only),
            _ => None,
        })
    }

    /// In a file that quotes its punctuation, what is not quoted is the notation's own.
    fn unquoted_marks(&self) -> Vec<Smell> {
        let quoted = self
            .marks()
            .filter(|&mark| self.grammar[mark].quoted && self.name(mark) != "|")
            .count();
        let bare: Vec<_> = self.marks().filter(|&mark| self.is_bare(mark)).collect();
        let quotes_words = self.bare().count() == bare.len()
            && self
                .grammar
                .terminals()
                .filter(|&word| self.is_in_quotes(word))
                .count()
                > bare.len() + QUOTES_IN_A_HABIT;
        if !(quoted >= QUOTES_IN_A_HABIT && quoted >= bare.len() || quotes_words) {
            return Vec::new();
        }
        let advice = "the operators of EBNF are ( ) [ ] { } ? * +, and `%ebnf` turns them on; write anything else out";
        // Each of `op -> + | -` can only be a terminal.
        let is_operator = |mark: Terminal| {
            self.name(mark)
                .chars()
                .all(|part| "+-*/%<>=".contains(part))
        };
        bare.into_iter()
            .filter(|&mark| !self.only_stands_alone(mark) || !is_operator(mark))
            .map(|mark| self.smell(mark, "this file quotes its other terminals", advice))
            .collect()
    }
}
