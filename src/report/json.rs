//! The JSON answers. Fields are written one by one, so a long trace or tree is never held twice.

use std::cell::Cell;
use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::errors::{SyntaxError, token_name};
use super::prose::Prose;
use super::tree::Labelled;
use crate::analysis::{Analysis, Conflict, History, SetKind, Visit};
use crate::explain::{self, Ambiguity, Derivation, GroupFinding, Lookahead, Question};
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal, TerminalSet};
use crate::parser::{Action, Context, Mark, Parser};
use crate::rewrite::Fix;
use crate::source::Diagnostic;

/// The fields between `"format"` and `"diagnostics"` of the one object that a command prints.
pub(crate) struct Fields<'a>(pub &'a mut dyn Write);

impl Fields<'_> {
    pub(crate) fn open(&mut self) -> io::Result<()> {
        write!(self.0, "{{\"format\":1")
    }

    pub(crate) fn put(&mut self, name: &str, value: impl Serialize) -> io::Result<()> {
        write!(self.0, ",\n\"{name}\":")?;
        Ok(serde_json::to_writer(&mut *self.0, &value)?)
    }

    pub(crate) fn close(&mut self, diagnostics: &[Diagnostic]) -> io::Result<()> {
        self.put("diagnostics", list(diagnostics.iter().map(DiagnosticJson::new)))?;
        writeln!(self.0, "}}")
    }
}

struct List<I>(Cell<Option<I>>);
struct Map<I>(Cell<Option<I>>);

/// An array whose items are made as they are written.
pub(crate) fn list<I: Iterator<Item: Serialize>>(items: I) -> impl Serialize {
    List(Cell::new(Some(items)))
}

fn map<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)>>(entries: I) -> impl Serialize {
    Map(Cell::new(Some(entries)))
}

impl<I: Iterator<Item: Serialize>> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().into_iter().flatten())
    }
}

impl<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)>> Serialize for Map<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.take().into_iter().flatten())
    }
}

#[derive(Serialize)]
struct DiagnosticJson<'a> {
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    help: Option<&'a str>,
}

impl<'a> DiagnosticJson<'a> {
    fn new(diagnostic: &'a Diagnostic) -> Self {
        let position = diagnostic.position();
        Self {
            severity: diagnostic.severity.name(),
            code: diagnostic.code,
            message: &diagnostic.message,
            file: diagnostic.source.as_ref().map(|source| source.name.as_str()),
            line: position.map(|position| position.line),
            column: position.map(|position| position.column),
            help: diagnostic.help.as_deref(),
        }
    }
}

pub(crate) fn names<S: Into<Symbol>>(grammar: &Grammar, symbols: impl IntoIterator<Item = S>) -> Vec<&str> {
    symbols.into_iter().map(|symbol| grammar.name(symbol)).collect()
}

fn numbers(productions: &[ProductionId]) -> Vec<usize> {
    productions.iter().map(|production| production.number()).collect()
}

fn names_where(grammar: &Grammar, wanted: impl Fn(Nonterminal) -> bool) -> Vec<&str> {
    names(grammar, grammar.nonterminals().filter(|&head| wanted(head)))
}

fn per_nonterminal<V: Serialize>(grammar: &Grammar, value: impl Fn(Nonterminal) -> V) -> impl Serialize {
    map(grammar.nonterminals().map(move |head| (grammar.name(head), value(head))))
}

#[derive(Serialize)]
struct ProductionJson<'a> {
    head: &'a str,
    body: Vec<&'a str>,
}

#[derive(Serialize)]
pub(crate) struct ConflictJson<'a> {
    nonterminal: &'a str,
    terminal: &'a str,
    productions: Vec<usize>,
    kind: &'a str,
    settled: bool,
}

impl<'a> ConflictJson<'a> {
    pub(crate) fn new(grammar: &'a Grammar, conflict: &Conflict) -> Self {
        Self {
            nonterminal: grammar.name(conflict.nonterminal),
            terminal: grammar.name(conflict.terminal),
            productions: numbers(&conflict.productions),
            kind: conflict.kind.name(),
            settled: conflict.settled,
        }
    }
}

/// Everything that `check` says but the conflicts.
pub(crate) fn grammar(fields: &mut Fields<'_>, analysis: &Analysis) -> io::Result<()> {
    let Analysis { grammar, health, .. } = analysis;
    let production = |id: ProductionId| ProductionJson {
        head: grammar.name(grammar[id].head),
        body: names(grammar, grammar[id].body.iter().copied()),
    };
    fields.put("ll1", analysis.is_ll1())?;
    fields.put("start", grammar.name(grammar.start))?;
    fields.put("nonterminals", names(grammar, grammar.nonterminals()))?;
    fields.put(
        "terminals",
        names(grammar, grammar.terminals().filter(|&terminal| terminal != Terminal::END)),
    )?;
    fields.put("productions", list(grammar.productions().map(production)))?;
    fields.put("unreachable", names_where(grammar, |head| !health.reachable[head]))?;
    fields.put("unproductive", names_where(grammar, |head| !health.productive[head]))?;
    fields.put("left_recursive", names_where(grammar, |head| health.is_left_recursive(head)))
}

pub(crate) fn conflicts(fields: &mut Fields<'_>, analysis: &Analysis) -> io::Result<()> {
    fields.put(
        "conflicts",
        list(analysis.table.conflicts.iter().map(|conflict| ConflictJson::new(&analysis.grammar, conflict))),
    )
}

#[derive(Serialize)]
struct ExampleJson<'a> {
    production: usize,
    sentence: Vec<&'a str>,
}

#[derive(Serialize)]
struct AmbiguityJson<'a> {
    sentence: Vec<&'a str>,
    derivations: [Vec<usize>; 2],
}

impl<'a> AmbiguityJson<'a> {
    fn new(grammar: &'a Grammar, derivations: &[Derivation; 2]) -> Self {
        Self {
            sentence: names(grammar, derivations[0].sentence(grammar)),
            derivations: derivations.each_ref().map(|derivation| numbers(&derivation.0)),
        }
    }
}

#[derive(Serialize)]
struct ExplainedJson<'a> {
    #[serde(flatten)]
    conflict: ConflictJson<'a>,
    cause: String,
    prefix: Option<Vec<&'a str>>,
    examples: Vec<ExampleJson<'a>>,
    k: Option<u8>,
    ambiguous: Option<AmbiguityJson<'a>>,
    searched_up_to: Option<u32>,
}

pub(crate) fn explained_conflicts(
    fields: &mut Fields<'_>,
    analysis: &Analysis,
    findings: &[GroupFinding<'_>],
) -> io::Result<()> {
    let grammar = &analysis.grammar;
    let mut cells: Vec<_> =
        findings.iter().flat_map(|group| group.cells.iter().map(move |cell| (group, cell))).collect();
    cells.sort_by_key(|(_, cell)| (cell.conflict.nonterminal, grammar.column_of(cell.conflict.terminal)));
    let explained = cells.into_iter().map(|(group, cell)| {
        let example = |(derivation, choice): &(Derivation, usize)| ExampleJson {
            production: derivation.0[*choice].number(),
            sentence: names(grammar, derivation.sentence(grammar)),
        };
        let (k, ambiguous, searched_up_to) = match (cell.lookahead, &group.ambiguity) {
            (Lookahead::Decides(k), _) => (Some(k), None, None),
            (_, Some(Ambiguity::Found(derivations))) => {
                (None, Some(AmbiguityJson::new(grammar, derivations)), None)
            }
            (_, Some(Ambiguity::NotWithin(length))) => (None, None, Some(*length)),
            (_, None) => (None, None, None),
        };
        ExplainedJson {
            conflict: ConflictJson::new(grammar, cell.conflict),
            cause: super::conflicts::cause(analysis, cell.conflict, &group.cause),
            prefix: cell.examples.as_ref().map(|examples| names(grammar, examples.prefix.iter().copied())),
            examples: cell.examples.iter().flat_map(|examples| &examples.derivations).map(example).collect(),
            k,
            ambiguous,
            searched_up_to,
        }
    });
    fields.put("conflicts", list(explained))?;
    fields.put("k", explain::least_k(analysis, findings))?;
    fields.put(
        "ambiguous",
        super::conflicts::first_ambiguity(findings)
            .map(|derivations| AmbiguityJson::new(grammar, derivations)),
    )
}

pub(crate) fn why(
    fields: &mut Fields<'_>,
    analysis: &Analysis,
    question: Question,
    answer: &Prose,
) -> io::Result<()> {
    let (holds, productions) = match question {
        Question::Member(fact) => (
            fact.holds(analysis),
            fact.proof(analysis).links.iter().filter_map(|link| Some(link.site?.production)).collect(),
        ),
        Question::Cell(head, terminal) => {
            (!analysis.cell(head, terminal).is_empty(), analysis.cell(head, terminal).to_vec())
        }
    };
    fields.put("holds", holds)?;
    fields.put("productions", numbers(&productions))?;
    fields.put("explanation", list(answer.lines().map(str::trim).filter(|line| !line.is_empty())))
}

#[derive(Serialize)]
struct RewriteJson<'a> {
    title: &'a str,
    before: Vec<String>,
    after: Vec<String>,
    conflicts: usize,
}

pub(crate) fn fix(fields: &mut Fields<'_>, fix: &Fix, text: &str) -> io::Result<()> {
    fields.put("grammar", text)?;
    fields.put(
        "steps",
        list(fix.changes().map(|(old, step)| {
            let [before, after] = super::rewrites::changed_rules(&old.grammar, &step.analysis.grammar);
            RewriteJson {
                title: &step.title,
                before,
                after,
                conflicts: step.analysis.table.unsettled().count(),
            }
        })),
    )?;
    grammar(fields, fix.result())?;
    conflicts(fields, fix.result())
}

pub(crate) fn sets(fields: &mut Fields<'_>, analysis: &Analysis) -> io::Result<()> {
    let Analysis { grammar, sets, .. } = analysis;
    fields.put("nullable", names_where(grammar, |head| sets.nullable[head]))?;
    fields.put("first", per_nonterminal(grammar, |head| names(grammar, sets.first[head].iter())))?;
    fields.put("follow", per_nonterminal(grammar, |head| names(grammar, sets.follow[head].iter())))
}

#[derive(Serialize)]
struct IterationsJson<N, S> {
    nullable: N,
    first: S,
    follow: S,
}

pub(crate) fn iterations(fields: &mut Fields<'_>, grammar: &Grammar, history: &History) -> io::Result<()> {
    let row_ends = |kind| (0..=history.log(kind).iterations()).map(|iteration| Visit::opening(iteration + 1));
    let nullable = row_ends(SetKind::Nullable)
        .map(|until| names_where(grammar, |head| history.was_nullable(head, until)));
    let rows = |kind: SetKind| {
        let members = move |set: TerminalSet| names(grammar, set.iter());
        list(row_ends(kind).map(move |until| {
            per_nonterminal(grammar, move |head| members(history.set_before(grammar, kind, head, until)))
        }))
    };
    fields.put(
        "iterations",
        IterationsJson {
            nullable: list(nullable),
            first: rows(SetKind::First),
            follow: rows(SetKind::Follow),
        },
    )
}

pub(crate) fn table(fields: &mut Fields<'_>, analysis: &Analysis) -> io::Result<()> {
    let grammar = &analysis.grammar;
    let cells = |head: Nonterminal| {
        let filled = grammar.terminals().filter(move |&terminal| !analysis.cell(head, terminal).is_empty());
        map(filled.map(move |terminal| (grammar.name(terminal), numbers(analysis.cell(head, terminal)))))
    };
    let synch = |head: Nonterminal| {
        names(
            grammar,
            analysis.sets.follow[head].iter().filter(|&terminal| analysis.is_synch(head, terminal)),
        )
    };
    fields.put("cells", per_nonterminal(grammar, cells))?;
    fields.put("synch", per_nonterminal(grammar, synch))
}

#[derive(Serialize)]
struct ErrorJson<'a> {
    line: Option<usize>,
    column: Option<usize>,
    found: &'a str,
    expected: Vec<&'a str>,
    message: &'a str,
}

pub(crate) fn errors(fields: &mut Fields<'_>, grammar: &Grammar, errors: &[SyntaxError]) -> io::Result<()> {
    fields.put(
        "errors",
        list(errors.iter().map(|error| {
            let DiagnosticJson { line, column, message, .. } = DiagnosticJson::new(&error.diagnostic);
            ErrorJson {
                line,
                column,
                found: &error.found,
                expected: names(grammar, error.expected.iter()),
                message,
            }
        })),
    )
}

#[derive(Serialize)]
struct StepJson {
    action: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    production: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    symbol: Option<String>,
}

pub(crate) fn steps(fields: &mut Fields<'_>, mut context: Context) -> io::Result<()> {
    let mut parser = Parser::new(&mut context);
    let steps = std::iter::from_fn(|| {
        let step = parser.step(&mut context)?;
        let grammar = &context.input.analysis.grammar;
        let symbol = match step.action {
            Action::Match | Action::Pop => Some(grammar.name(step.top)),
            Action::Skip | Action::Delete => Some(token_name(grammar, &context.input.source, step.token)),
            Action::Insert(terminal) | Action::Replace(terminal) => Some(grammar.name(terminal)),
            Action::Restart => Some(grammar.name(grammar.start)),
            _ => None,
        };
        let production = step.action.production().map(ProductionId::number);
        Some(StepJson { action: step.action.name(), production, symbol: symbol.map(str::to_owned) })
    });
    fields.put("steps", list(steps))
}

#[derive(Serialize)]
struct NodeJson<'a> {
    symbol: Option<&'a str>,
    parent: Option<usize>,
    #[serde(skip_serializing_if = "str::is_empty")]
    text: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    missing: bool,
}

/// A flat list in reading order, since most JSON readers cannot take deep nesting.
pub(crate) fn tree(fields: &mut Fields<'_>, tree: Labelled<'_>) -> io::Result<()> {
    fields.put(
        "tree",
        list(tree.outline.rows.iter().map(|row| NodeJson {
            symbol: row.symbol.map(|symbol| tree.grammar.name(symbol)),
            parent: row.parent(),
            text: row.text().slice(&tree.source.text),
            missing: row.mark != Mark::Done,
        })),
    )
}

#[derive(Serialize)]
struct EdgeJson<'a> {
    from: usize,
    to: usize,
    symbol: Option<&'a str>,
}

pub(crate) fn diagrams(fields: &mut Fields<'_>, grammar: &Grammar, heads: &[Nonterminal]) -> io::Result<()> {
    let edge = |edge: super::diagram::Edge| EdgeJson {
        from: edge.from,
        to: edge.to,
        symbol: edge.symbol.map(|symbol| grammar.name(symbol)),
    };
    let edges =
        |head| list(super::diagram::Diagram::new(grammar, head).paths.into_iter().flatten().map(edge));
    fields.put("diagrams", map(heads.iter().map(|&head| (grammar.name(head), edges(head)))))
}
