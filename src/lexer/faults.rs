//! What is wrong with a grammar's token lines, found without building the whole lexer.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::patterns::{at_rule, expression};
use super::{Lexer, Lexing};
use crate::grammar::{Grammar, Matcher};
use crate::source::Diagnostic;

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
