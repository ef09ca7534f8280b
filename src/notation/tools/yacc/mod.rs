//! yacc, bison and ocamlyacc files: rules, tokens, `%start` and precedence. Code is stepped over.
//!
//! Read [`read`] first. `declarations` reads the `%` lines, and `terminals` says which words are one token.

mod declarations;
mod terminals;

use declarations::{Declarations, name, symbol};
use rustc_hash::FxHashSet;
use terminals::Terminals;

use super::scanner::Scanner;
use super::vocabulary::token;
use crate::grammar::Matcher;
use crate::notation::draft::{Alternative, Directive, Draft, Item, Marking, Rule, Word};
use crate::notation::guesses::{Evidence, Guesses};
use crate::notation::questions::{LEADING_BAR, LeadingBar};
use crate::source::{Diagnostic, Doubt, Span};

/// Whether `text` has yacc's `%%`, or else opens with a yacc rule and has code that sets `$$`.
pub(crate) fn is_yacc(text: &str) -> bool {
    if text.contains("%%") {
        let after_dividers = text
            .lines()
            .filter_map(|line| line.trim_start().strip_prefix("%%"));
        let has_divider = after_dividers
            .map(str::trim)
            .any(|rest| rest.is_empty() || rest.starts_with('/'));
        // Some courses' own files have the divider too, under a line that is no declaration.
        let opens_with_word = text.trim_start().starts_with(char::is_alphabetic);
        let has_declarations = text
            .lines()
            .any(|line| line.starts_with('%') && !line.starts_with("%%"));
        return has_divider && (has_declarations || !opens_with_word || text.contains("$$"));
    }
    let mut scanner = Scanner::new(text);
    name(&mut scanner).is_some()
        && scanner.eat(":").is_some()
        && !scanner.rest().starts_with([':', '='])
        && text
            .split("$$")
            .skip(1)
            .any(|after| after.trim_start().starts_with('='))
}

#[derive(Default)]
struct Production {
    words: Vec<Word>,
    /// The colon or bar before it.
    opener: Span,
    /// What `%prec` names.
    precedence: Option<Word>,
    has_action: bool,
}

struct YaccRule {
    head: Word,
    productions: Vec<Production>,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    declarations: Declarations,
    rules: Vec<YaccRule>,
}

pub(crate) fn read(text: &str, file_name: &str, guesses: Guesses) -> Draft {
    let mut draft = Draft {
        guesses,
        ..super::empty_draft("yacc")
    };
    let mut reader = Reader {
        scanner: Scanner::new(text),
        declarations: Declarations::default(),
        rules: Vec::new(),
    };
    let declared = if text.contains("%%") {
        reader.first_section()
    } else {
        Ok(())
    };
    draft.note(declared.and_then(|()| reader.second_section()));
    let Reader {
        mut declarations,
        mut rules,
        ..
    } = reader;
    let is_ocaml = file_name.ends_with(".mly") || looks_like_ocaml(text, &rules);
    if is_ocaml {
        declarations.end = declarations
            .tokens
            .iter()
            .find(|token| token.is("EOF"))
            .cloned();
    }
    let bar = rules
        .iter()
        .find(|rule| has_leading_bar(rule))
        .map(|rule| rule.productions[1].opener);
    let evidence = || {
        Some(Evidence::new(
            LeadingBar::Nothing,
            bar.filter(|_| is_ocaml)?,
            Doubt::Slight,
            "this is an ocamlyacc file, in which a rule may open with `|`",
        ))
    };
    if draft.guesses.decide(&LEADING_BAR, evidence) == LeadingBar::Nothing {
        for rule in rules.iter_mut().filter(|rule| has_leading_bar(rule)) {
            rule.productions.remove(0);
        }
    }
    add_rules(&declarations, rules, &mut draft);
    draft
}

fn has_leading_bar(rule: &YaccRule) -> bool {
    matches!(&rule.productions[..], [first, _, ..] if first.words.is_empty() && !first.has_action)
}

/// There every production has an action, which is an expression and so never sets `$$`.
fn looks_like_ocaml(text: &str, rules: &[YaccRule]) -> bool {
    let has_actions = |rule: &YaccRule| {
        rule.productions[usize::from(has_leading_bar(rule))..]
            .iter()
            .all(|production| production.has_action)
    };
    text.contains("%start")
        && text.contains("%type")
        && text.contains("$1")
        && !text.contains("$$")
        && !text.contains("#include")
        && rules.iter().all(has_actions)
}

impl Reader<'_> {
    fn skip_prologue(&mut self) -> Result<bool, Diagnostic> {
        // The code need not be C, and then its quotes and slashes may mislead.
        let mut as_code = self.scanner.clone();
        if as_code.skip_code("%{", "%}").unwrap_or(false) {
            self.scanner = as_code;
            return Ok(true);
        }
        self.scanner.skip_between("%{", "%}")
    }

    fn first_section(&mut self) -> Result<(), Diagnostic> {
        while self.scanner.eat("%%").is_none() {
            if self.skip_prologue()?
                || self.scanner.skip_between("%lex\n", "/lex")?
                || self.scanner.skip_between("(*", "*)")?
                || self.scanner.eat(";").is_some()
            {
                continue;
            }
            let keyword = self
                .scanner
                .eat("%")
                .and_then(|_| name(&mut self.scanner))
                .ok_or_else(|| self.scanner.unexpected("a declaration or `%%`"))?;
            self.declarations.read(&keyword.text, &mut self.scanner)?;
        }
        Ok(())
    }

    fn second_section(&mut self) -> Result<(), Diagnostic> {
        while !self.scanner.rest().is_empty() && self.scanner.eat("%%").is_none() {
            if self.scanner.eat(";").is_some()
                || self.skip_prologue()?
                || self.scanner.eat("%?").is_some()
                || self.scanner.skip_code("<", ">")?
                || self.scanner.skip_between("[", "]")?
                || self.scanner.skip_between("(*", "*)")?
            {
                continue;
            }
            // Old files put `=` before an action.
            if self
                .scanner
                .rest()
                .strip_prefix('=')
                .is_some_and(|after| after.trim_start().starts_with('{'))
            {
                self.scanner.take(1);
            }
            if self.scanner.skip_code("{", "}")? {
                self.production()?.has_action = true;
            } else if let Some(opener) = self.scanner.eat("|") {
                self.rule()?.productions.push(Production {
                    opener,
                    ..Production::default()
                });
            } else if self.scanner.eat("%").is_some() {
                self.directive()?;
            } else {
                self.symbol_or_head()?;
            }
        }
        Ok(())
    }

    fn rule(&mut self) -> Result<&mut YaccRule, Diagnostic> {
        self.rules
            .last_mut()
            .ok_or_else(|| self.scanner.unexpected("a rule's head and `:`"))
    }

    fn production(&mut self) -> Result<&mut Production, Diagnostic> {
        let productions = &mut self.rule()?.productions;
        let last = productions.len() - 1;
        Ok(&mut productions[last])
    }

    fn directive(&mut self) -> Result<(), Diagnostic> {
        let keyword = name(&mut self.scanner)
            .ok_or_else(|| self.scanner.unexpected("`%empty` or `%prec`"))?;
        match keyword.text.as_str() {
            "prec" => self.production()?.precedence = symbol(&mut self.scanner)?,
            "dprec" | "expect" | "expect-rr" => drop(symbol(&mut self.scanner)?),
            // An `%empty` that is written out is no leading bar.
            "empty" => self.production()?.has_action = true,
            "merge" | "inline" | "public" => {}
            declaration => self.declarations.read(declaration, &mut self.scanner)?,
        }
        Ok(())
    }

    fn symbol_or_head(&mut self) -> Result<(), Diagnostic> {
        let word = symbol(&mut self.scanner)?
            .ok_or_else(|| self.scanner.unexpected("a symbol, `|` or `;`"))?;
        self.scanner.skip_between("[", "]")?;
        if word.marking == Marking::Bare
            && let Some(opener) = self.scanner.eat(":")
        {
            self.rules.push(YaccRule {
                head: word,
                productions: vec![Production {
                    opener,
                    ..Production::default()
                }],
            });
            return Ok(());
        }
        // Menhir gives a symbol a name with `name = symbol`.
        let is_label = self
            .scanner
            .rest()
            .strip_prefix('=')
            .is_some_and(|after| !after.trim_start().starts_with('{'));
        if is_label {
            self.scanner.take(1);
        } else {
            self.production()?.words.push(word);
        }
        Ok(())
    }
}

fn add_rules(declarations: &Declarations, rules: Vec<YaccRule>, draft: &mut Draft) {
    let heads: FxHashSet<_> = rules.iter().map(|rule| rule.head.text.clone()).collect();
    let used: Vec<_> = rules
        .iter()
        .flat_map(|rule| &rule.productions)
        .flat_map(|production| &production.words)
        .collect();
    let terminals = Terminals::new(declarations, &used);
    let terminal = |word: &Word| terminals.of(word, |name| !heads.contains(name));
    draft.directives.extend(terminals.directives());
    draft
        .declared
        .extend(declarations.tokens.iter().map(|token| token.text.clone()));
    let mut seen = FxHashSet::default();
    for word in used
        .into_iter()
        .filter(|word| seen.insert((word.marking == Marking::Quoted, &word.text)))
    {
        let meant = terminal(word);
        if word.marking == Marking::Quoted && meant.text == format!("'{}'", word.text) {
            draft.directives.push(token(
                Some(meant),
                Matcher::Spelling(word.text.to_string()),
                word.span,
            ));
        }
        // yacc's own token for recovery stands in no input.
        else if word.is("error") && !heads.contains("error") {
            draft
                .directives
                .push(token(Some(meant), Matcher::nothing(), word.span));
        } else if word.is("YYEOF") {
            draft.directives.push(Directive::End(meant));
        } else if word.marking == Marking::Bare
            && !declarations.tokens.is_empty()
            && !heads.contains(&word.text)
            && draft.declared.insert(word.text.clone())
        {
            draft.diagnostics.push(super::undefined(word));
        }
    }

    draft
        .directives
        .extend(declarations.start.clone().map(Directive::Start));
    for level in &declarations.levels {
        draft.directives.push(Directive::Level(
            level.associativity,
            level.operators.iter().map(terminal).collect(),
        ));
    }
    let level_of = |named: &Word| {
        let named = terminal(named);
        declarations.levels.iter().position(|level| {
            level
                .operators
                .iter()
                .any(|operator| terminal(operator).text == named.text)
        })
    };
    for YaccRule { head, productions } in &rules {
        let alternative = |production: &Production| {
            let span = match &production.words[..] {
                [] => production.opener,
                [first, .., last] | [first @ last] => first.span.to(last.span),
            };
            let items = production
                .words
                .iter()
                .map(|word| Item::Word(terminal(word)))
                .collect();
            Alternative {
                level: production
                    .precedence
                    .as_ref()
                    .and_then(level_of)
                    .map(|level| level as u32),
                ..Alternative::new(items, span)
            }
        };
        draft.rules.push(Rule {
            head: head.clone(),
            alternatives: productions.iter().map(alternative).collect(),
        });
    }
}
