//! yacc and bison files: the rules, `%start` and precedence. Code is stepped over.

use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::FlatRule;
use super::code::Scanner;
use super::draft::{Directive, Draft, Marking, Word};
use super::{body, words};
use crate::grammar::Associativity;
use crate::source::Diagnostic;

/// Whether a line that starts with `%%` and goes on with `rest` divides the sections.
pub(crate) fn is_divider(rest: &str) -> bool {
    rest.trim().is_empty() || rest.trim_start().starts_with('/')
}

/// Whether `text` opens with a yacc rule and has code that sets `$$`, as rules pasted without their `%%` do.
pub(crate) fn has_actions(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    name(&mut scanner).is_some()
        && scanner.eat(":").is_some()
        && !scanner.rest().starts_with([':', '='])
        && !text.contains("%%")
        && text
            .split("$$")
            .skip(1)
            .any(|after| after.trim_start().starts_with('='))
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    draft: Draft,
    /// `%token PLUS "+"`: the name by its other spelling.
    aliases: FxHashMap<CompactString, Word>,
    rules: Vec<FlatRule>,
}

pub(crate) fn read(text: &str) -> Draft {
    let draft = Draft {
        notation: "yacc".to_owned(),
        quotes_are_literal: true,
        ..Draft::default()
    };
    let mut reader = Reader {
        scanner: Scanner::new(text),
        draft,
        aliases: FxHashMap::default(),
        rules: Vec::new(),
    };
    let declared = if text.contains("%%") {
        reader.declarations()
    } else {
        Ok(())
    };
    let outcome = declared.and_then(|()| reader.rules());
    reader.draft.note(outcome);
    reader.finish()
}

/// A name, which here may have dots and hyphens inside and primes after it.
fn name(scanner: &mut Scanner<'_>) -> Option<Word> {
    let rest = scanner.rest();
    let letters = rest
        .find(|next: char| !words::is_letter(next) && !".-".contains(next))
        .unwrap_or(rest.len());
    let opens_quote = matches!(rest.as_bytes()[letters..], [b'\'', inner, b'\'', ..] if !inner.is_ascii_whitespace() && inner != b'\'')
        || rest[letters..].starts_with("'\\");
    let length = if opens_quote {
        letters
    } else {
        rest.len() - rest[letters..].trim_start_matches('\'').len()
    };
    rest.starts_with(words::is_letter)
        .then(|| Word::new(&rest[..length], Marking::Bare, scanner.take(length)))
}

impl Reader<'_> {
    fn symbol(&mut self) -> Result<Option<Word>, Diagnostic> {
        Ok(self.scanner.quoted()?.or_else(|| name(&mut self.scanner)))
    }

    fn declarations(&mut self) -> Result<(), Diagnostic> {
        while self.scanner.eat("%%").is_none() {
            if self.scanner.skip_between("%{", "%}")?
                || self.scanner.skip_between("%lex\n", "/lex")?
            {
                continue;
            }
            let keyword = self
                .scanner
                .eat("%")
                .and_then(|_| name(&mut self.scanner))
                .ok_or_else(|| self.scanner.unexpected("a declaration or `%%`"))?;
            let symbols = self.arguments()?;
            match keyword.text.as_str() {
                "start" => self
                    .draft
                    .directives
                    .extend(symbols.into_iter().take(1).map(Directive::Start)),
                "token" | "left" | "right" | "nonassoc" | "precedence" => {
                    self.draft
                        .declared
                        .extend(symbols.iter().map(|symbol| symbol.text.clone()));
                    if keyword.is("token") {
                        let aliased = symbols.windows(2).filter(|pair| {
                            pair[0].marking == Marking::Bare && pair[1].marking == Marking::Quoted
                        });
                        self.aliases
                            .extend(aliased.map(|pair| (pair[1].text.clone(), pair[0].clone())));
                    } else {
                        self.draft.directives.push(Directive::Level(
                            if keyword.is("right") {
                                Associativity::Right
                            } else {
                                Associativity::Left
                            },
                            symbols,
                        ));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The symbols up to the next `%`, without types, numbers and code.
    fn arguments(&mut self) -> Result<Vec<Word>, Diagnostic> {
        let mut symbols = Vec::new();
        while let Some(next) = self
            .scanner
            .rest()
            .chars()
            .next()
            .filter(|&next| next != '%')
        {
            if let Some(symbol) = self.symbol()? {
                if !next.is_ascii_digit() {
                    symbols.push(symbol);
                }
            } else if self.scanner.rest().starts_with("/*") {
                return Err(self.scanner.unexpected("a symbol"));
            } else if !(self.scanner.skip_code('{', '}')? || self.scanner.skip_code('<', '>')?) {
                self.scanner.take(next.len_utf8());
            }
        }
        Ok(symbols)
    }

    fn rules(&mut self) -> Result<(), Diagnostic> {
        while !self.scanner.rest().is_empty() && self.scanner.eat("%%").is_none() {
            let scanner = &mut self.scanner;
            if scanner.eat(";").is_some()
                || scanner.skip_between("%{", "%}")?
                || scanner.eat("%?").is_some()
                || scanner.skip_code('{', '}')?
                || scanner.skip_code('<', '>')?
            {
                continue;
            }
            let word = if let Some(bar) = scanner.eat("|") {
                Word::new("|", Marking::Operator, bar)
            } else if scanner.eat("%").is_some() {
                let keyword =
                    name(scanner).ok_or_else(|| scanner.unexpected("`%empty` or `%prec`"))?;
                if keyword.is("prec") || keyword.is("dprec") || keyword.is("expect") {
                    self.symbol()?;
                }
                continue;
            } else {
                self.symbol()?
                    .ok_or_else(|| self.scanner.unexpected("a symbol, `|` or `;`"))?
            };
            self.scanner.skip_between("[", "]")?;
            match (
                self.scanner
                    .eat(":")
                    .filter(|_| word.marking == Marking::Bare),
                self.rules.last_mut(),
            ) {
                (Some(colon), _) => self.rules.push(FlatRule {
                    head: word,
                    arrow: colon,
                    words: Vec::new(),
                }),
                (None, Some(rule)) => rule.words.push(word),
                (None, None) => return Err(self.scanner.unexpected("`:`")),
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Draft {
        let bodies = self.rules.iter().flat_map(|rule| &rule.words);
        let named: FxHashSet<_> = bodies
            .filter(|word| word.marking == Marking::Bare)
            .map(|word| word.text.clone())
            .collect();
        // A token with two spellings is one terminal: its name if the rules use that, else its text.
        let texts: FxHashMap<_, _> = self
            .aliases
            .iter()
            .map(|(text, name)| (&name.text, text))
            .collect();
        let unify = |word: &mut Word| match (
            word.marking,
            self.aliases.get(&word.text),
            texts.get(&word.text),
        ) {
            (Marking::Quoted, Some(name), _) if named.contains(&name.text) => {
                *word = Word {
                    span: word.span,
                    ..name.clone()
                }
            }
            (Marking::Bare, _, Some(text)) if !named.contains(&word.text) => {
                *word = Word::new(text, Marking::Quoted, word.span)
            }
            _ => {}
        };
        for directive in &mut self.draft.directives {
            if let Directive::Level(_, operators) = directive {
                operators.iter_mut().for_each(unify);
            }
        }
        for FlatRule {
            head,
            arrow,
            mut words,
        } in self.rules
        {
            words.iter_mut().for_each(unify);
            body::add_rule(&mut self.draft, head, arrow, words);
        }
        self.draft
    }
}
