//! A draft to a grammar: names become symbols, and directives take effect.

use super::draft::{Directive, Draft, Dress, Rule, Word};
use super::{ReadOptions, words};
use crate::grammar::{Builder, Grammar, Level, Nonterminal, Pattern, Production, Symbol, Terminal};
use crate::source::{Diagnostic, Span, limits, text};

struct Lowering {
    builder: Builder,
    /// The spellings of the end marker that this file uses as such.
    end_markers: Vec<&'static str>,
}

pub(crate) fn lower(draft: &mut Draft, options: &ReadOptions) -> Option<Grammar> {
    if draft.rules.is_empty() {
        if !draft.diagnostics.iter().any(Diagnostic::is_error) {
            let help = "write one rule a line, such as `S -> a S | ε`; `ll1-tui examples expr` prints a whole grammar";
            draft.diagnostics.push(Diagnostic::error("no-rules", "there is no rule in this file").help(help));
        }
        return None;
    }
    let mut builder = Builder::new();
    for rule in &draft.rules {
        builder.nonterminal(&rule.head.text, rule.head.span);
    }
    let start = draft.note(start_symbol(&builder, draft, options))?;
    let mut lowering = Lowering { end_markers: end_markers(&builder, &draft.rules, start), builder };
    let lowered = draft.rules.iter().try_for_each(|rule| lowering.rule(rule));
    draft.note(lowered)?;
    // Patterns first, since they may bring in terminals that other directives name.
    draft.directives.sort_by_key(|directive| !matches!(directive, Directive::Pattern { .. }));
    for directive in &draft.directives {
        draft.diagnostics.extend(lowering.directive(directive).err());
    }
    Some(lowering.builder.finish(start))
}

fn start_symbol(builder: &Builder, draft: &Draft, options: &ReadOptions) -> Result<Nonterminal, Diagnostic> {
    let declared = draft.directives.iter().rev().find_map(|directive| match directive {
        Directive::Start(word) => Some(word.clone()),
        _ => None,
    });
    let asked = options.start.as_deref().map(|name| {
        Word::new(words::angled(name).map_or(name, |(inner, _)| inner), Dress::Bare, draft.rules[0].head.span)
    });
    let start = asked.or(declared).unwrap_or_else(|| draft.rules[0].head.clone());
    builder.find_nonterminal(&start.text).ok_or_else(|| {
        let mut heads: Vec<_> = draft.rules.iter().map(|rule| &rule.head.text).collect();
        heads.dedup();
        Diagnostic::error("unknown-start", format!("the start symbol `{}` has no rule", start.text))
            .at(start.span)
            .help(format!("choose {}", text::list(heads, "or", 8)))
    })
}

/// `$`, `EOF` or `eof` is the end marker if it stands only at the end of the start symbol's productions.
fn end_markers(builder: &Builder, rules: &[Rule], start: Nonterminal) -> Vec<&'static str> {
    let mut markers = vec!["$", "EOF", "eof"];
    for rule in rules {
        let is_start = builder.find_nonterminal(&rule.head.text) == Some(start);
        for alternative in &rule.alternatives {
            let inner = &alternative.items[..alternative.items.len().saturating_sub(usize::from(is_start))];
            inner.iter().for_each(|word| markers.retain(|marker| !word.is(marker)));
        }
    }
    markers
}

impl Lowering {
    fn nonterminal(&self, word: &Word) -> Option<Nonterminal> {
        self.builder.find_nonterminal(&word.text).filter(|_| word.dress != Dress::Quoted)
    }

    /// What `word` stands for in a body; `None` for a mark that means empty.
    fn symbol(&mut self, word: &Word) -> Option<Symbol> {
        if let Some(nonterminal) = self.nonterminal(word) {
            Some(nonterminal.into())
        } else if word.text.is_empty() || (word.dress != Dress::Quoted && words::is_empty_mark(&word.text)) {
            None
        } else if self.end_markers.iter().any(|marker| word.is(marker)) {
            Some(Symbol::END)
        } else {
            Some(self.terminal(word).into())
        }
    }

    fn terminal(&mut self, word: &Word) -> Terminal {
        self.builder.terminal(&word.text, word.dress == Dress::Quoted, word.span)
    }

    fn rule(&mut self, rule: &Rule) -> Result<(), Diagnostic> {
        let head = self.builder.nonterminal(&rule.head.text, rule.head.span);
        for alternative in &rule.alternatives {
            let body = alternative.items.iter().filter_map(|word| self.symbol(word)).collect();
            self.push(head, body, alternative.span)?;
        }
        Ok(())
    }

    fn push(&mut self, head: Nonterminal, body: Vec<Symbol>, span: Span) -> Result<(), Diagnostic> {
        if self.builder.productions.len() == limits::PRODUCTIONS {
            let help = "split the grammar, and look at one part at a time";
            return Err(limits::exceeded("the grammar", limits::PRODUCTIONS, "productions", help).at(span));
        }
        self.builder.productions.push(Production { head, body, span, preferred: false });
        Ok(())
    }

    fn directive(&mut self, directive: &Directive) -> Result<(), Diagnostic> {
        match directive {
            Directive::Start(_) => {}
            Directive::Pattern { name, regex, ignore_case, span } => {
                if let Some(name) = name.as_ref().filter(|name| self.nonterminal(name).is_some()) {
                    return Err(Diagnostic::error(
                        "bad-directive",
                        format!("`{}` has a rule, so it cannot have a pattern", name.text),
                    )
                    .at(name.span)
                    .help("remove the rule or the %token line"));
                }
                let terminal = name.as_ref().map(|name| self.terminal(name));
                let pattern =
                    Pattern { terminal, regex: regex.clone(), ignore_case: *ignore_case, span: *span };
                self.builder.declarations.patterns.push(pattern);
            }
            Directive::Prefer { head, body, span } => {
                let body: Vec<_> = body.iter().filter_map(|word| self.symbol(word)).collect();
                let head = self.builder.find_nonterminal(&head.text);
                let mut productions = self.builder.productions.iter_mut();
                let named =
                    productions.find(|production| Some(production.head) == head && production.body == body);
                let unknown = Diagnostic::error(
                    "bad-directive",
                    "`%prefer` names a production that the grammar does not have",
                );
                named
                    .ok_or_else(|| unknown.at(*span).help("copy one alternative, symbol for symbol"))?
                    .preferred = true;
            }
            Directive::Level(associativity, operators) => {
                let operators =
                    operators.iter().filter_map(|word| self.builder.find_terminal(&word.text)).collect();
                self.builder.declarations.levels.push(Level { associativity: *associativity, operators });
            }
        }
        Ok(())
    }
}
