//! What is wrong with a grammar's token lines, found without building the whole lexer.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::patterns::{at_rule, expression};
use super::{Lexer, Lexing};
use crate::grammar::{Grammar, Matcher, Terminal};
use crate::source::Diagnostic;

/// Only this many lines and terminals are compared with each other for likely slips.
const MOST_CHECKED: usize = 300;

pub(crate) fn check_token_rules(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    let mut size = 0;
    for rule in &grammar.declarations.token_rules {
        // Measured one by one, so that a huge file is refused early and at the right line.
        match expression(grammar, rule).map(|expression| Automaton::measure(&expression, size)) {
            Ok(Ok(total)) => size = total,
            Ok(Err(too_large)) => return vec![at_rule(too_large, rule)],
            Err(invalid) => faults.push(invalid),
        }
    }
    faults.extend(shared_spellings(grammar));
    faults.extend(swallowed_line_end(grammar));
    faults.extend(hiding_comments(grammar));
    faults.extend(misspelt_names(grammar));
    faults
}

fn shared_spellings(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut owners = FxHashMap::default();
    let mut warnings = Vec::new();
    for rule in &grammar.declarations.token_rules {
        if let (Some(terminal), Matcher::Spelling(text)) = (rule.terminal, &rule.matcher) {
            let owner = *owners.entry(text).or_insert(terminal);
            if owner != terminal {
                let message = format!(
                    "`{text}` is always read as `{}`, and never as `{}`",
                    grammar.label(owner),
                    grammar.label(terminal)
                );
                let help = "one text is one terminal: use the same name for it in every rule";
                warnings.push(at_rule(
                    Diagnostic::warning("shared-spelling", message).help(help),
                    rule,
                ));
            }
        }
    }
    warnings
}

fn hiding_comments(grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
    grammar
        .declarations
        .token_rules
        .iter()
        .take(MOST_CHECKED)
        .filter_map(|rule| {
            let Matcher::Comment { open, close: None } = &rule.matcher else {
                return None;
            };
            let hidden = grammar.terminals().find(|&terminal| {
                terminal != Terminal::END && grammar[terminal].spelling() == Some(open)
            })?;
            let message = format!(
                "`{open}` starts a comment, which hides the terminal `{}`",
                grammar.label(hidden)
            );
            Some(at_rule(
                Diagnostic::warning("skipped-terminal", message)
                    .help("choose another mark for comments"),
                rule,
            ))
        })
}

/// A spelling for a name that no rule uses, where the rules have a name much like it.
fn misspelt_names(grammar: &Grammar) -> Vec<Diagnostic> {
    /// Shorter names are too often one edit apart by design.
    const SHORTEST: usize = 4;
    let spellings = grammar
        .declarations
        .token_rules
        .iter()
        .filter(|rule| matches!(rule.matcher, Matcher::Spelling(_)));
    let mut warnings = Vec::new();
    for rule in spellings.take(MOST_CHECKED) {
        let Some(named) = rule.terminal else { continue };
        let name = &grammar[named].text;
        let is_near = |&other: &Terminal| {
            let text = &grammar[other].text;
            grammar[other].matchers.is_empty()
                && text.len().abs_diff(name.len()) <= 1
                && (text.eq_ignore_ascii_case(name)
                    || name.len() >= SHORTEST && strsim::osa_distance(text, name) == 1)
        };
        let is_used = || {
            grammar
                .productions()
                .any(|id| grammar[id].body.contains(&named.into()))
        };
        if let Some(meant) = grammar
            .terminals()
            .take(MOST_CHECKED)
            .find(is_near)
            .filter(|_| !is_used())
        {
            let message = format!(
                "no rule uses `{}`; did you mean `{}`?",
                grammar.label(named),
                grammar.label(meant)
            );
            warnings.push(at_rule(
                Diagnostic::warning("typo", message).help("correct the name, or remove the line"),
                rule,
            ));
        }
    }
    warnings
}

/// The longest match wins, so `%skip /\s+/` takes a line end along with the space before it.
fn swallowed_line_end(grammar: &Grammar) -> Option<Diagnostic> {
    if !grammar.declarations.replaces_white_space() {
        return None;
    }
    let line_end = grammar
        .terminals()
        .find(|&terminal| grammar[terminal].spelling() == Some("\n"))?;
    let mut lexer = Lexer::new(grammar, Lexing::Text).ok()?;
    let is_skipped = lexer.token(b" \n", 0).is_end();
    let message = format!(
        "a %skip pattern also takes the line ends that `{}` needs",
        grammar.label(line_end)
    );
    let warning = Diagnostic::warning("skipped-terminal", message).at(grammar[line_end].span);
    is_skipped.then(|| warning.help(r"skip only /[ \t]+/, or use %comment in place of %skip"))
}
