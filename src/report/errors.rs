//! What is said about the errors of a parse.

use super::findings;
use crate::analysis::{Analysis, Conflict};
use crate::grammar::{Grammar, Terminal, TerminalSet};
use crate::lexer::Token;
use crate::parser::{Action, Context, Edit, Halt, Method, Parser, Progress, Step};
use crate::source::{Diagnostic, Source, Span, limits, text};

pub(crate) struct SyntaxError {
    /// The terminal's name, or the text itself if it matches none.
    pub found: String,
    pub expected: TerminalSet,
    pub diagnostic: Diagnostic,
}

/// The name of a token's terminal, or its text if it has none.
pub(crate) fn token_name<'a>(grammar: &'a Grammar, source: &'a Source, token: Token) -> &'a str {
    token.terminal.map_or(token.span.slice(&source.text), |terminal| grammar.name(terminal))
}

/// [`token_name`] for people.
pub(crate) fn token_label(grammar: &Grammar, source: &Source, token: Token) -> String {
    match token.terminal {
        Some(terminal) => grammar.label(terminal).to_owned(),
        None => text::clip(token.span.slice(&source.text), 24),
    }
}

/// Where to point at a token. The end of the input is just after its last word, not on a blank line below.
pub(crate) fn place(source: &Source, token: Token) -> Span {
    if token.is_end() { Span::at(source.text.trim_end().len()) } else { token.span }
}

fn mention(grammar: &Grammar, terminal: Terminal) -> String {
    match terminal {
        Terminal::END => "the end of the input".to_owned(),
        _ => format!("`{}`", grammar.label(terminal)),
    }
}

/// "`)` or `+`".
pub(crate) fn alternatives(grammar: &Grammar, terminals: &TerminalSet) -> String {
    let mut sorted: Vec<_> = terminals.iter().collect();
    sorted.sort_by_key(|&terminal| (terminal == Terminal::END, grammar.name(terminal)));
    match sorted[..] {
        [] => "nothing that can be derived".to_owned(),
        _ => text::list(sorted.into_iter().map(|terminal| mention(grammar, terminal)), "or", 12),
    }
}

/// What a person would say about the mistake that `edit` repairs.
fn repaired(edit: &Edit, grammar: &Grammar, source: &Source) -> Diagnostic {
    let written = |token: Token| format!("`{}`", text::clip(token.span.slice(&source.text), 24));
    let (code, message) = match (edit.action, edit.previous) {
        (Action::Insert(missing), previous) => {
            let neighbour = match previous {
                Some(previous) => format!(" after {}", written(previous)),
                None if edit.token.is_end() => String::new(),
                None => format!(" before {}", written(edit.token)),
            };
            let unclosed = edit.opener.map(|opener| {
                format!(
                    "{} on line {} is never closed: ",
                    written(opener),
                    source.position(opener.span.start).line
                )
            });
            (
                "missing",
                format!("{}missing {}{neighbour}", unclosed.unwrap_or_default(), mention(grammar, missing)),
            )
        }
        (Action::Replace(meant), _) if edit.is_typo => {
            ("misspelt", format!("{}: did you mean {}?", written(edit.token), mention(grammar, meant)))
        }
        (Action::Replace(meant), _) => {
            ("wrong", format!("{} should be {}", written(edit.token), mention(grammar, meant)))
        }
        _ if edit.token.terminal.is_none() => {
            ("extra", format!("extra {}, which matches no terminal", written(edit.token)))
        }
        _ => ("extra", format!("extra {}", written(edit.token))),
    };
    let gap = edit.previous.filter(|_| code == "missing").map(|previous| Span::at(previous.span.end));
    let diagnostic = Diagnostic::error(code, message).at(gap.unwrap_or_else(|| place(source, edit.token)));
    edit.opener
        .into_iter()
        .fold(diagnostic, |diagnostic, opener| diagnostic.label(opener.span, "opened here"))
}

fn unexpected(token: Token, expected: &TerminalSet, grammar: &Grammar, source: &Source) -> Diagnostic {
    let wanted = alternatives(grammar, expected);
    let diagnostic = match token.terminal {
        Some(found) => {
            Diagnostic::error("syntax", format!("expected {wanted}, found {}", mention(grammar, found)))
        }
        None => {
            let found = token_label(grammar, source, token);
            Diagnostic::error(
                "stray-text",
                format!("expected {wanted}, found `{found}`, which matches no terminal"),
            )
            .help("if this text is meant to be there, describe it with a %token or %skip line in the grammar")
        }
    };
    diagnostic.at(place(source, token))
}

impl SyntaxError {
    /// The error that `step` reports; `parser` has just taken that step.
    pub(crate) fn new(step: Step, parser: &Parser, context: &Context) -> Self {
        let (analysis, source) = (&context.input.analysis, &context.input.source);
        let (grammar, expected) = (&analysis.grammar, parser.expected(analysis));
        let edit = parser.last_edit(context).filter(|_| step.action.is_repair());
        let mut diagnostic = edit.map_or_else(
            || unexpected(step.token, &expected, grammar, source),
            |edit| repaired(edit, grammar, source),
        );
        let (top, token) = edit.map_or((step.top, step.token), |edit| edit.noticed);
        if let Some(own) = grammar
            .declarations
            .messages
            .iter()
            .find(|own| (top, token.terminal) == (own.head.into(), Some(own.terminal)))
        {
            diagnostic.labels[0].text = std::mem::replace(&mut diagnostic.message, own.text.clone());
        } else if context.input.settings.method == Method::Backtrack {
            diagnostic.labels[0].text = "the furthest point that any attempt reached".to_owned();
        }
        Self {
            found: token_name(grammar, source, step.token).to_owned(),
            expected,
            diagnostic: diagnostic.within(source),
        }
    }
}

/// Why the parser gave no answer. Left recursion is placed in the grammar, anything else in the input.
pub(crate) fn halted(halt: Halt, token: Token, context: &Context) -> Diagnostic {
    let (analysis, source) = (&context.input.analysis, &context.input.source);
    let limit = |what, limit, unit, help| {
        limits::exceeded(what, limit, unit, help).at(place(source, token)).within(source)
    };
    match halt {
        Halt::LeftRecursion(head) => left_recursion(analysis, head),
        Halt::TooDeep => limit("the stack", limits::STACK_DEPTH, "symbols", "nest the input less deeply"),
        Halt::OverBudget => {
            let help = "backtracking can take exponential time; raise --budget, or make the grammar LL(1) with `ll1-tui fix`";
            limit(
                "backtracking has no answer yet, and",
                context.input.settings.budget as usize,
                "steps",
                help,
            )
        }
        Halt::TooManyPredictions => {
            let help = "look for nullable rules that each use the next one twice";
            limit("the work on this token", limits::PREDICTIONS_PER_TOKEN as usize, "predictions", help)
        }
    }
}

pub(crate) fn left_recursion(analysis: &Analysis, head: crate::grammar::Nonterminal) -> Diagnostic {
    let grammar = &analysis.grammar;
    let message = format!(
        "`{}` is left recursive, so a top-down parser would loop: {}",
        grammar.label(head),
        findings::cycle(analysis, head)
    );
    let cycle = analysis.health.left_cycle(grammar, &analysis.sets, head);
    let diagnostic = Diagnostic::error("left-recursion", message)
        .help("`ll1-tui fix` rewrites the grammar without left recursion");
    cycle.iter().take(6).fold(diagnostic, |diagnostic, &production| diagnostic.at(grammar[production].span))
}

/// The warning for a parse that went through an unsettled cell.
pub(crate) fn conflict_used(grammar: &Grammar, conflict: &Conflict) -> Diagnostic {
    let cell = grammar.show_cell(conflict.nonterminal, conflict.terminal);
    let taken = grammar.show_production(conflict.choice);
    let warning = Diagnostic::warning(
        "conflict",
        format!("{cell} is a conflict; the parser takes {taken}, and may reject a valid input"),
    )
    .label(grammar[conflict.choice].span, "taken")
    .help("`ll1-tui check --explain` says why; a %prefer line makes the choice yours");
    let rivals = conflict.productions.iter().filter(|&&rival| rival != conflict.choice).take(3);
    rivals.fold(warning, |warning, &rival| warning.label(grammar[rival].span, "not taken"))
}

/// "the predictive parser takes 17", to set beside the steps of backtracking.
pub(crate) fn predictive_comparison(end: &Progress) -> String {
    let steps = text::thousands(end.steps);
    match end.ending {
        Some(Action::Accept) => format!("the predictive parser takes {steps}"),
        Some(Action::Reject) => format!("the predictive parser rejects in {steps}"),
        Some(_) => "the predictive parser loops".to_owned(),
        None => format!("the predictive parser takes over {steps}"),
    }
}
