//! What each `%` line does to a grammar whose rules are in place.

use super::Lowering;
use crate::grammar::{CellMessage, Level, Matcher, Terminal, TokenRule};
use crate::notation::draft::{Directive, Word};
use crate::source::{Diagnostic, Severity, Span};

impl Lowering<'_> {
    pub(super) fn directive(&mut self, directive: &Directive) -> Result<(), Diagnostic> {
        match directive {
            Directive::Start(_) | Directive::Notation => {}
            Directive::IgnoreCase => self.builder.declarations.ignore_case = true,
            Directive::Token {
                name,
                matchers,
                span,
                file,
            } => {
                if let Some(name) = name
                    .as_ref()
                    .filter(|name| self.nonterminal(name).is_some())
                {
                    // Files of format 1 may have a spelling here, and they open.
                    let severity = match matchers[0] {
                        Matcher::Spelling(_) => Severity::Warning,
                        _ => Severity::Error,
                    };
                    let message = format!(
                        "`{}` has a rule, so it cannot have a %token line",
                        name.text
                    );
                    let fault = Diagnostic::new(severity, "bad-directive", message)
                        .at(name.span)
                        .help("remove the rule or the %token line");
                    return Err(Diagnostic {
                        source: file.clone(),
                        ..fault
                    });
                }
                let own_span = |name: &Word| {
                    if file.is_none() {
                        name.span
                    } else {
                        Span::default()
                    }
                };
                let terminal = name.as_ref().map(|name| {
                    self.terminal(&Word {
                        span: own_span(name),
                        ..name.clone()
                    })
                });
                for matcher in matchers {
                    let rule = TokenRule {
                        terminal,
                        matcher: matcher.clone(),
                        span: *span,
                        file: file.clone(),
                    };
                    self.builder.declarations.token_rules.push(rule);
                }
            }
            Directive::Prefer { head, body, span } => {
                let body: Vec<_> = body.iter().filter_map(|word| self.symbol(word)).collect();
                let head = self.builder.find_nonterminal(&head.text);
                let mut productions = self.builder.productions.iter_mut();
                let named = productions
                    .find(|production| Some(production.head) == head && production.body == body);
                let unknown = Diagnostic::error(
                    "bad-directive",
                    "`%prefer` names a production that the grammar does not have",
                );
                named
                    .ok_or_else(|| {
                        unknown
                            .at(*span)
                            .help("copy one alternative, symbol for symbol")
                    })?
                    .preferred = true;
            }
            Directive::Error {
                head,
                terminal,
                message,
                span,
            } => {
                let unknown = |word: &Word, kind| {
                    Diagnostic::error(
                        "bad-directive",
                        format!("the grammar has no {kind} `{}`", word.text),
                    )
                    .at(word.span)
                    .help("%error names a row and a column of the table")
                };
                let head = self
                    .builder
                    .find_nonterminal(&head.text)
                    .ok_or_else(|| unknown(head, "nonterminal"))?;
                let is_end =
                    terminal.is("$") || self.end_markers.iter().any(|marker| terminal.is(marker));
                let terminal = if is_end {
                    Terminal::END
                } else {
                    self.builder
                        .find_terminal(&terminal.text)
                        .ok_or_else(|| unknown(terminal, "terminal"))?
                };
                self.builder.declarations.messages.push(CellMessage {
                    head,
                    terminal,
                    text: message.clone(),
                    span: *span,
                });
            }
            Directive::Level(associativity, operators) => {
                let operators = operators
                    .iter()
                    .filter_map(|word| self.builder.find_terminal(&word.text))
                    .collect();
                self.builder.declarations.levels.push(Level {
                    associativity: *associativity,
                    operators,
                });
            }
        }
        Ok(())
    }
}
