//! JavaCC's `.jj` and `.jjt` files: tokens and productions. Java code and `LOOKAHEAD` are stepped over.
//!
//! Read [`read`] first. `tokens` reads the lexer's blocks, `actions` looks at their code, and `states` does away with its states.

mod actions;
mod states;
mod tokens;

use actions::Effect;
use compact_str::format_compact;
use rustc_hash::FxHashSet;
use states::StateRule;

use super::embedded_code;
use super::patterns::LexerRule;
use super::scanner::Scanner;
use super::vocabulary::{self, Vocabulary};
use crate::notation::body::{self, FlatRule};
use crate::notation::draft::{Directive, Draft, Marking, Word};
use crate::source::{Diagnostic, Span};

/// The lexical state in which the lexer starts.
const DEFAULT: &str = "DEFAULT";

pub(crate) fn is_javacc(text: &str) -> bool {
    text.contains("PARSER_BEGIN") && text.contains("PARSER_END")
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    lexer_rules: Vec<StateRule>,
    /// In these a token's name is [`Marking::Angled`], since a production may have the same one.
    rules: Vec<FlatRule>,

    ignore_case: bool,
    unicode_escapes: Option<Span>,
    first_code: Option<Span>,
}

pub(crate) fn read(text: &str) -> Draft {
    let mut draft = super::empty_draft("JavaCC");
    let mut reader = Reader {
        scanner: Scanner::new(text),
        lexer_rules: Vec::new(),
        rules: Vec::new(),

        ignore_case: false,
        unicode_escapes: None,
        first_code: None,
    };
    if draft.note(reader.file()).is_none() {
        return draft;
    }
    let Reader {
        mut lexer_rules,
        mut rules,
        ignore_case,
        unicode_escapes,
        first_code,
        ..
    } = reader;
    keep_one_for_each_text(&mut lexer_rules, ignore_case);
    let mut lexer_rules = states::flatten(&lexer_rules, &mut draft);
    draft.diagnostics.extend(first_code.map(embedded_code));
    draft.diagnostics.extend(unicode_escapes.map(escapes_stay));
    let heads: FxHashSet<_> = rules.iter().map(|rule| rule.head.text.clone()).collect();
    let name_token = |word: &mut Word| {
        word.marking = Marking::Bare;
        if heads.contains(&word.text) {
            word.text = format_compact!("<{}>", word.text);
        }
    };
    for rule in &mut lexer_rules {
        rule.ignore_case |= ignore_case;
        rule.words
            .iter_mut()
            .chain([&mut rule.head])
            .filter(|word| word.marking == Marking::Bare)
            .for_each(name_token);
    }
    rules
        .iter_mut()
        .flat_map(|rule| &mut rule.words)
        .filter(|word| word.marking == Marking::Angled)
        .for_each(name_token);
    let vocabulary = Vocabulary::new(&lexer_rules, &rules, ignore_case, &mut draft);
    vocabulary::keep_white_space(&mut draft, Span::default());
    for rule in rules {
        body::add_rule(
            &mut draft,
            rule.head,
            rule.arrow,
            rule.words
                .iter()
                .map(|word| vocabulary.terminal(word))
                .collect(),
        );
    }
    draft.directives.push(Directive::End(Word::new(
        "EOF",
        Marking::Bare,
        Span::default(),
    )));
    draft
}

/// A text in a production is a token of its own where it first stands, unless some other rule is for that text.
fn keep_one_for_each_text(rules: &mut Vec<StateRule>, ignore_case: bool) {
    let text = |own: &StateRule| {
        let text = &own.rule.literal()?.text;
        Some(if ignore_case {
            text.to_lowercase()
        } else {
            text.clone()
        })
    };
    let declared = rules.iter().filter(|own| !own.is_implied);
    let mut known: FxHashSet<_> = declared.map(text).collect();
    rules.retain(|own| !own.is_implied || known.insert(text(own)));
}

fn escapes_stay(option: Span) -> Diagnostic {
    Diagnostic::warning(
        "untranslated",
        "this option is not followed: `\\u0041` in an input stays six characters",
    )
    .at(option)
    .help("the sets and the table are not affected; in an input, write the character itself")
}

impl Reader<'_> {
    fn file(&mut self) -> Result<(), Diagnostic> {
        while !self.scanner.rest().is_empty() {
            let rest = self.scanner.rest();
            if self.scanner.keyword("options").is_some() {
                self.options()?;
            } else if self.scanner.skip_code("PARSER_BEGIN", "PARSER_END")? {
                self.scanner.skip_between("(", ")")?;
            } else if self.scanner.keyword("TOKEN_MGR_DECLS").is_some() {
                self.scanner.expect(":")?;
                self.scanner.skip_code("{", "}")?;
            } else if rest.starts_with('<')
                || tokens::KINDS
                    .iter()
                    .any(|kind| self.scanner.clone().keyword(kind).is_some())
            {
                self.lexer_rules.extend(tokens::block(&mut self.scanner)?);
            } else {
                self.production()?;
            }
        }
        Ok(())
    }

    fn options(&mut self) -> Result<(), Diagnostic> {
        self.scanner.expect("{")?;
        while self.scanner.eat("}").is_none() {
            let name = self.scanner.expect_name("an option or `}`")?;
            self.scanner.expect("=")?;
            if self.scanner.keyword("true").is_some() {
                match name.text.to_ascii_uppercase().as_str() {
                    "IGNORE_CASE" => self.ignore_case = true,
                    "JAVA_UNICODE_ESCAPE" => self.unicode_escapes = Some(name.span),
                    _ => {}
                }
            }
            self.scanner.skip_between("", ";")?;
        }
        Ok(())
    }

    /// JJTree's `#Node(2)`.
    fn skip_node(&mut self) -> Result<bool, Diagnostic> {
        if self.scanner.eat("#").is_none() {
            return Ok(false);
        }
        self.scanner.name();
        self.scanner.skip_code("(", ")").map(|_| true)
    }

    /// `Type name(parameters) throws X : { declarations } { expansion }`.
    fn production(&mut self) -> Result<(), Diagnostic> {
        let javacode = self.scanner.keyword("JAVACODE");
        let head = loop {
            let name = self.scanner.expect_name("a production")?;
            if self.scanner.skip_code("(", ")")? {
                break name;
            }
            while self.scanner.skip_code("<", ">")?
                || self.scanner.skip_code("[", "]")?
                || self.scanner.eat(".").is_some()
            {}
        };
        while self.skip_node()?
            || self.scanner.name().is_some()
            || self.scanner.operator(&[".", ","]).is_some()
        {}
        let arrow = javacode.map_or_else(|| self.scanner.expect(":"), Ok)?;
        self.scanner.skip_code("{", "}")?;
        self.first_code = self.first_code.or(javacode);
        let words = if javacode.is_some() {
            Vec::new()
        } else {
            self.expansion()?
        };
        self.rules.push(FlatRule { head, arrow, words });
        Ok(())
    }

    fn expansion(&mut self) -> Result<Vec<Word>, Diagnostic> {
        self.scanner.expect("{")?;
        let mut words = Vec::new();
        let mut open_tries = 0_usize;
        loop {
            let rest = self.scanner.rest();
            if let Some(close) = self.scanner.eat("}") {
                let Some(fewer) = open_tries.checked_sub(1) else {
                    return Ok(words);
                };
                open_tries = fewer;
                words.push(Word::operator(")", close));
                while self
                    .scanner
                    .keyword("catch")
                    .or_else(|| self.scanner.keyword("finally"))
                    .is_some()
                {
                    self.scanner.skip_code("(", ")")?;
                    self.scanner.skip_code("{", "}")?;
                }
            } else if self.scanner.keyword("try").is_some() {
                open_tries += 1;
                words.push(Word::operator("(", self.scanner.expect("{")?));
            } else if let Some(lookahead) = self.scanner.keyword("LOOKAHEAD") {
                self.lookahead(lookahead)?;
            } else if rest.starts_with(['<', '"']) {
                words.push(self.token()?);
            } else if let Some(operator) = self
                .scanner
                .operator(&["(", ")", "[", "]", "|", "*", "+", "?"])
            {
                words.push(operator);
            } else if !(self.scanner.skip_code("{", "}")? || self.skip_node()?) {
                words.extend(self.call()?);
            }
        }
    }

    /// Steps over the parentheses after `LOOKAHEAD`. A text in them is a token from there on.
    fn lookahead(&mut self, keyword: Span) -> Result<(), Diagnostic> {
        let mut inside = self.scanner.clone();
        self.scanner.skip_code("(", ")")?;
        while inside.here().start < self.scanner.here().start {
            if inside.skip_code("{", "}")? {
                self.first_code.get_or_insert(keyword);
            } else if inside.rest().starts_with('"') {
                let rule = tokens::expression(&mut inside)?;
                self.define(rule);
            } else {
                inside.skip_token();
            }
        }
        Ok(())
    }

    /// Adds a token that an expansion defines on the spot.
    fn define(&mut self, rule: LexerRule) {
        self.lexer_rules.push(StateRule {
            is_implied: !rule.has_name(),
            rule,
            states: Vec::new(),
            next: None,
            action: Effect::None,
            is_more: false,
        });
    }

    /// A token that an expansion names, or defines on the spot.
    fn token(&mut self) -> Result<Word, Diagnostic> {
        let rule = tokens::expression(&mut self.scanner)?;
        // As in `<ID>.image`.
        if self.scanner.eat(".").is_some() {
            self.scanner.name();
        }
        let mut word = rule.head.clone();
        if !matches!(&rule.words[..], [only] if only.is(&word.text)) {
            self.define(rule);
        }
        if word.marking != Marking::Quoted {
            word.marking = Marking::Angled;
        }
        Ok(word)
    }

    /// `name(arguments)`, or `None` for the left side of an assignment.
    fn call(&mut self) -> Result<Option<Word>, Diagnostic> {
        let name = self.scanner.expect_name("a token, a production or `}`")?;
        if self.scanner.skip_code("(", ")")? {
            return Ok(Some(name));
        }
        while self.scanner.eat(".").is_some()
            || self.scanner.name().is_some()
            || self.scanner.skip_code("[", "]")?
            || self.scanner.skip_code("(", ")")?
        {}
        self.scanner.expect("=").map(|_| None)
    }
}
